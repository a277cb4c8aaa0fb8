//! What is written and read: results, pictures and checkpoints.

mod binary;
mod checkpoint;
pub mod format;
mod lock;
#[doc(hidden)]
pub mod notes;
pub mod plot;
pub(crate) mod replace;

pub use checkpoint::{Checkpoint, OptimizerCheckpoint};
