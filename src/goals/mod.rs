//! What a search is for. Each goal says what becomes of a cell, and leaves the rest to the driver.
//!
//! Roots and pavings share two helpers for the places where splitting never ends: [`exact_points`] and [`tails`].

mod blow_up;
pub(crate) mod branches;
pub(crate) mod count;
mod exact_points;
pub(crate) mod inner;
pub(crate) mod optimum;
pub(crate) mod paving;
pub(crate) mod range;
pub(crate) mod roots;
pub(crate) mod summary;
pub(crate) mod sweep;
mod tails;
