use polar_runtime::polar_decoder;

polar_decoder!(N = 8, K = 5, construct = "5g", length = 9, codeword_order = "reversed");

fn main() {
    let _ = Polar8x5::decode(&[1.0; Polar8x5::N]);
}
