use polar_runtime::polar_decoder;

polar_decoder!(name = A, N = 8, K = 4, construct = "rm", precoder = 0o7, systematic = true);
polar_decoder!(name = B, N = 8, K = 5, frozen = "checked.txt", precoder = "0o7");
polar_decoder!(name = C, N = 8, K = 4, construct = "rm", precoder = 0o7, algorithm = "sc");

fn main() {}
