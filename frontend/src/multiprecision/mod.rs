//! Interval arithmetic with as many bits as are asked for, on `dashu`'s integers.
//!
//! Every rounding is an outward shift or division of integers, and every series ends with a bound on its tail. So
//! nothing rests on the accuracy of a library's functions, but for the slopes of Bessel's and the first bounds on
//! Lambert's W, which are taken in doubles. As with [`Enclosure`](crate::enclosure::Enclosure), a result
//! holds the true value wherever that is defined.

mod bessel;
mod elementary;
mod evaluate;
mod interval;
mod special;

pub use evaluate::{Obstacle, evaluate, exact_parameters};
pub use interval::BigInterval;

#[cfg(test)]
mod tests;
