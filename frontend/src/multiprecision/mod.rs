//! Interval arithmetic with as many bits as are asked for, on `dashu`'s integers.
//!
//! Every rounding is an outward shift or division of integers, and every series ends with a bound on its tail. So
//! nothing rests on the accuracy of a library's functions. As with [`Enclosure`](crate::enclosure::Enclosure), a result
//! holds the true value wherever that is defined.

mod elementary;
mod evaluate;
mod interval;

pub use evaluate::{Obstacle, evaluate, exact_parameters};
pub use interval::BigInterval;

#[cfg(test)]
mod tests;
