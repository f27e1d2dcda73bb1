//! Encodes and decodes without `std` and without an allocator.

#![no_std]

use polar_runtime::{Decode, InlineDecoder, polar_decoder};
use spin::mutex::SpinMutex;

polar_decoder!(name = Link, N = 256, K = 128, construct = "5g");
polar_decoder!(name = Listed, N = 128, K = 75, construct = "5g", crc = "crc11", list = 8);

static DECODER: SpinMutex<InlineDecoder<Link, i8>> = SpinMutex::new(InlineDecoder::new());

#[unsafe(no_mangle)]
pub extern "C" fn link_encode(packet: &[u8; 16], codeword: &mut [u8; 256]) -> bool {
    Link::encode_packed(packet, codeword).is_ok()
}

#[unsafe(no_mangle)]
pub extern "C" fn link_decode(llrs: &[i8; 256], packet: &mut [u8; 16]) -> bool {
    DECODER.lock().decode_packed(llrs, packet).is_ok()
}

#[unsafe(no_mangle)]
pub extern "C" fn link_decode_floats(llrs: &[f32; 256], message: &mut [u8; 128]) {
    *message = Link::decode(llrs);
}

#[unsafe(no_mangle)]
pub extern "C" fn listed_decode(llrs: &[i8; 128], message: &mut [u8; 64]) -> bool {
    Listed::decode(llrs).map(|decoded| *message = decoded).is_ok()
}

#[panic_handler]
fn panic(_: &core::panic::PanicInfo) -> ! {
    loop {}
}
