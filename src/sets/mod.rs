//! Solution sets: regions, curves and surfaces, and roots that move with interval parameters.
//!
//! The [`Paver`] takes eight open cells at a time. The [`sieve`] trims from each what certainly fails a constraint, and
//! finds the hull of what may; all outside that hull is inner. Constraints with parameters are tested in Kaucher
//! arithmetic, or by [`coupled`] if a parameter occurs twice. Equations without them get a [`chart`]. What is left is
//! split until it meets the [`Grain`].

mod chart;
mod coupled;
mod extent;
mod grain;
mod mean_value;
mod paver;
mod pilot;
mod sieve;
mod system;

pub use extent::Extent;
pub(crate) use grain::Grain;
pub(crate) use paver::Paver;
pub(crate) use pilot::choose_grain;
pub(crate) use system::System;

use crate::Interval;

/// Grows a box to hold another.
fn include(hull: &mut [Interval], other: &[Interval]) {
    hull.iter_mut().zip(other).for_each(|(part, &other)| *part = part.hull(other));
}
