//! What is written and read: results, pictures and checkpoints.

mod binary;
mod checkpoint;
pub mod format;
pub mod plot;
pub(crate) mod replace;

pub use checkpoint::Checkpoint;
