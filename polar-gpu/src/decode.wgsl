// One workgroup decodes one frame by running the rows of a table.
//
// kernel.rs adds the constants N, LENGTH, REORDERED and THREADS, and one of the two memory files,
// which define load, store and synchronize. The rest of a code is data, so a driver's cache serves
// all of one length.
//
// A frame has 2N words of state. A node of length len has its α at len..2·len, except the root,
// which reads the channel. β follows at N..2N, as +0.0 or −0.0. Floats are kept as their bits, so
// that a driver's fast arithmetic has nothing to change but G's single addition.

// The order of table.rs.
const F = 0u;
const G = 1u;
const G_0R = 2u;
const COMBINE = 3u;
const COMBINE_0R = 4u;
const FROZEN = 5u;
const INFO = 6u;
const P_01 = 7u;
const REPETITION = 8u;
const PACK = 9u;
const TRANSFORM = 10u;
const GATHER = 11u;
const END_PASS = 12u;

const SIGN = 0x80000000u;
const MAGNITUDE = 0x7fffffffu;
// The float 2^127 / N: no sum of N such values overflows, so ∞ − ∞ never arises.
const LARGEST_LLR = (254u - firstTrailingBit(N)) << 23u;

struct Row {
    opcode: u32,
    start: u32,
    len: u32,
    first: u32,
    end: u32,
}

// What a submission decodes.
struct Job {
    serial: u32,
    first_frame: u32,
}

@group(0) @binding(0) var<storage, read> channel: array<u32>;
@group(0) @binding(1) var<storage, read_write> results: array<u32>;
@group(0) @binding(2) var<uniform> job: Job;
@group(1) @binding(0) var<storage, read> table: array<Row>;
@group(1) @binding(1) var<storage, read> information_positions: array<u32>;
// If REORDERED, the place in a frame of each bit that is sent.
@group(1) @binding(2) var<storage, read> places: array<u32>;

var<private> frame: u32;

fn k() -> u32 {
    return arrayLength(&information_positions);
}

// A frame's result is the serial number of its last whole pass, then its message.
fn result_start() -> u32 {
    return frame * (1u + (k() + 31u) / 32u);
}

fn alpha(index: u32) -> u32 {
    if index < N {
        return load(index);
    }
    var place = index - N;
    // A shortened bit is known to be 0.
    if LENGTH < N && place >= LENGTH {
        return LARGEST_LLR;
    }
    if REORDERED {
        place = places[place];
    }
    let llr = channel[frame * LENGTH + place];
    return (llr & SIGN) | min(llr & MAGNITUDE, LARGEST_LLR);
}

// sgn(lo)·sgn(hi)·min(|lo|, |hi|). Magnitudes order as their bits do.
fn f(lo: u32, hi: u32) -> u32 {
    return ((lo ^ hi) & SIGN) | min(lo & MAGNITUDE, hi & MAGNITUDE);
}

// hi + lo where beta is +0.0, and hi − lo where it is −0.0.
fn g(lo: u32, hi: u32, beta: u32) -> u32 {
    return bitcast<u32>(bitcast<f32>(hi) + bitcast<f32>(lo ^ beta));
}

// Item i of a step that makes one value of α[i] and α[i + len/2].
fn fold(row: Row, i: u32) {
    let mid = row.len / 2u;
    let lo = alpha(row.len + i);
    let hi = alpha(row.len + mid + i);
    let left = N + row.start + i;
    switch row.opcode {
        case F: { store(mid + i, f(lo, hi)); }
        case G: { store(mid + i, g(lo, hi, load(left))); }
        case G_0R: { store(mid + i, g(lo, hi, 0u)); }
        case P_01, default: {
            let beta = g(lo, hi, 0u) & SIGN;
            store(left, beta);
            store(left + mid, beta);
        }
    }
}

// Item i of any row but PACK and GATHER.
fn decode(row: Row, i: u32) {
    let mid = row.len / 2u;
    let left = N + row.start + i;
    switch row.opcode {
        case F, G, G_0R, P_01: { fold(row, i); }
        case COMBINE: { store(left, load(left) ^ load(left + mid)); }
        case COMBINE_0R: { store(left, load(left + mid)); }
        case FROZEN: { store(left, 0u); }
        case INFO: { store(left, alpha(row.len + i) & SIGN); }
        // G_0R rows have summed the node down to two values.
        case REPETITION: { store(left, g(alpha(2u), alpha(3u), 0u) & SIGN); }
        // One stage of u = x·F^⊗n, on packed words.
        case TRANSFORM: {
            let word = i + (i & ~(mid - 1u));
            store(word, load(word) ^ load(word + mid));
        }
        case END_PASS, default: {
            let at = result_start();
            results[at] = select(results[at] + 1u, job.serial, row.start == 0u);
        }
    }
}

// Packs 32 bits of the codeword into the spent α, and may do the stages of x·F^⊗n within a word.
fn pack(word: u32, transform: bool) {
    const BITS = min(N, 32u);
    var x = 0u;
    for (var turn = 0u; turn < BITS; turn++) {
        // Neighbouring threads start one bit apart, to read from different memory banks.
        let bit = (word + turn) % BITS;
        x |= load(N + 32u * word + bit) >> (31u - bit);
    }
    if transform {
        x ^= (x >> 1u) & 0x55555555u;
        x ^= (x >> 2u) & 0x33333333u;
        x ^= (x >> 4u) & 0x0f0f0f0fu;
        x ^= (x >> 8u) & 0x00ff00ffu;
        x ^= x >> 16u;
    }
    store(word, x);
}

// Collects 32 bits of the message, the first of each byte in its top bit.
fn gather(word: u32) {
    var message = 0u;
    for (var bit = 0u; bit < min(32u, k() - 32u * word); bit++) {
        let position = information_positions[32u * word + bit];
        message |= ((load(position / 32u) >> (position % 32u)) & 1u) << (bit ^ 7u);
    }
    results[result_start() + 1u + word] = message;
}

@compute @workgroup_size(THREADS)
fn main(@builtin(workgroup_id) workgroup: vec3u, @builtin(local_invocation_index) thread: u32) {
    frame = job.first_frame + workgroup.x;
    for (var index = 0u; index < arrayLength(&table); index++) {
        let row = table[index];
        let first = row.first + thread;
        if row.opcode == PACK {
            for (var i = first; i < row.end; i += THREADS) { pack(i, row.len > 1u); }
        } else if row.opcode == GATHER {
            for (var i = first; i < row.end; i += THREADS) { gather(i); }
        } else {
            for (var i = first; i < row.end; i += THREADS) { decode(row, i); }
        }
        synchronize();
    }
}
