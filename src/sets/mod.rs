//! Solution sets: regions, curves and surfaces, and roots that move with interval parameters.
//!
//! The [`Paver`] takes eight open cells at a time. The [`sieve`] trims from each what certainly fails a constraint, and
//! finds the hull of what may; all outside that hull is inner. Constraints with parameters are tested in Kaucher
//! arithmetic, or by [`coupled`] if a parameter occurs twice. Equations without them get a [`chart`]. What is left is
//! split until it meets the [`Grain`].
//!
//! A square system with parameters goes through the search for roots, which stops splitting at their [`Spread`].
//! [`branch`] then turns each cluster of boxes into proved branches.

mod branch;
mod chart;
mod coupled;
mod extent;
mod grain;
mod mean_value;
mod paver;
mod pilot;
mod sieve;
mod spread;
mod system;

pub(crate) use branch::resolve_branches;
pub use extent::{Extent, Pieces};
pub(crate) use grain::Grain;
pub(crate) use paver::Paver;
pub(crate) use pilot::Pilot;
pub(crate) use spread::Spread;
pub(crate) use system::System;

use crate::Interval;

/// Grows a box to hold another.
fn include(hull: &mut [Interval], other: &[Interval]) {
    hull.iter_mut().zip(other).for_each(|(part, &other)| *part = part.hull(other));
}
