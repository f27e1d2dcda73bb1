@group(0) @binding(3) var<storage, read_write> states: array<u32>;

fn load(index: u32) -> u32 {
    return states[frame * 2u * N + index];
}

fn store(index: u32, value: u32) {
    states[frame * 2u * N + index] = value;
}

fn synchronize() {
    storageBarrier();
}
