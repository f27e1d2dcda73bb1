use polar_runtime::polar_decoder;

polar_decoder!(N = 8, K = 5, frozen = [0, 1, 4], crc = "crc33");

fn main() {
    let _ = Polar8x5::decode(&[1.0; Polar8x5::N]);
}
