//! Almost any numbers decode to something. This check says when they are not what the receiver
//! takes them for: bits or probabilities, another order, sign or alignment, or mere noise. The
//! `polar` command and the Python package print its doubts as warnings.
//!
//! It is a part of those two, and not a stable interface.
//!
//! ```
//! use polar_check::{Input, Watch, Wording};
//! use polar_runtime::{Code, Construction};
//!
//! let code = Code::construct(64, 32, Construction::Nr5g)?;
//! let mut watch = Watch::of_code(&code, Input::new(Wording::Command));
//! let bits = [0.0_f32, 1.0].repeat(32);
//! let doubt = watch.observe(&bits, &[], &()).or_else(|| watch.finish(&()));
//! assert!(doubt.unwrap().to_string().contains("all 0 or 1"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod doubt;
mod fit;
mod input;
mod levels;
mod offset;
mod reading;
mod signs;
mod watch;

pub use doubt::{Doubt, Wording};
pub use input::{Bytes, Input};
pub use signs::doubt_signs;
pub use watch::Watch;
