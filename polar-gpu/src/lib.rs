//! A polar-code decoder for GPUs, on Vulkan, Metal and DX12.
//!
//! [`GpuDecoder`] runs Fast-SSC without SPC nodes on `f32` LLRs, one workgroup a frame, as in
//! Giard et al., *Low-Latency Software Polar Decoders*. It is tested on a software Vulkan device;
//! its speed has not been measured on a GPU.
//!
//! ```no_run
//! use polar_gpu::{Code, GpuDecoder};
//!
//! let code = Code::from_frozen(8, [0, 1, 2, 4])?;
//! let mut decoder = GpuDecoder::new(&code)?;
//!
//! let llrs = [[2.5_f32; 8], [-2.5; 8]]; // two frames; a positive LLR means bit 0
//! let mut messages = [[0_u8; 4]; 2];
//! decoder.decode_batch(llrs.as_flattened(), messages.as_flattened_mut())?;
//! assert_eq!(messages, [[0, 0, 0, 0], [0, 0, 0, 1]]);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod decoder;
mod device;
mod error;
mod kernel;
mod layout;
mod message;
mod settings;
mod stream;
mod table;

pub use decoder::GpuDecoder;
pub use error::GpuError;
pub use polar_code::Code;
pub use settings::{GpuMemory, GpuSettings};

#[cfg(doctest)]
#[doc = include_str!("../manual.md")]
struct Manual;
