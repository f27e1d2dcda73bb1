use polar_runtime::polar_decoder;

polar_decoder!(name = Decimal, N = 8, K = 4, construct = "rm", precoder = 133);
polar_decoder!(name = Zero, N = 8, K = 4, construct = "rm", precoder = 0o0);
polar_decoder!(name = Even, N = 8, K = 4, construct = "rm", precoder = 0o132);
polar_decoder!(name = Long, N = 8, K = 4, construct = "rm", precoder = 0o200001);
polar_decoder!(name = Flag, N = 8, K = 4, construct = "rm", precoder = true);

fn main() {}
