//! Key reconciliation in rounds, as in quantum key distribution.
//!
//! [`Alice`] has a key and [`Bob`] a noisy copy. Both make the same [`Plan`]. She then sends
//! messages, each of which discloses a little more of her key's syndrome, until he has her key.
//! Carrying the bytes is the caller's job.
//!
//! ```
//! use polar_reconcile::Plan;
//!
//! let key: Vec<u8> = (0..5000_u32).map(|i| (i * i % 11 % 2) as u8).collect();
//! let mut noisy = key.clone();
//! noisy.iter_mut().step_by(50).for_each(|bit| *bit ^= 1);
//!
//! let plan = Plan::new(key.len(), 0.02, 8)?;
//! let mut bob = plan.bob(&noisy)?;
//! for message in plan.alice(&key)? {
//!     if bob.receive(&message)? {
//!         break;
//!     }
//! }
//! assert_eq!((bob.key(), bob.corrected()), (Some(&key[..]), Some(100)));
//! println!("{} bits disclosed in {} rounds", bob.disclosed(), bob.rounds());
//! # Ok::<(), polar_reconcile::Error>(())
//! ```
//!
//! This is neither authentication, nor the verification hash of a security proof, nor privacy
//! amplification. A link needs all three as well.

mod alice;
mod bits;
mod bob;
mod check;
mod error;
mod message;
mod plan;
mod search;

pub use alice::Alice;
pub use bob::Bob;
pub use error::{Error, MessageError};
pub use plan::Plan;

#[cfg(doctest)]
#[doc = include_str!("../manual.md")]
mod manual {}
