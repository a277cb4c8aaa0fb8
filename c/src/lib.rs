//! The C interface. `include/boxwood.h` is generated from this crate, comments included.
//!
//! A pointer to an object crosses as an `Option` of a reference or a box, so only texts and arrays need `unsafe`.

#![allow(unsafe_code)]
#![allow(clippy::missing_safety_doc, reason = "the top of the header states the one rule for all pointers")]

mod answer;
mod boundary;
mod evaluate;
mod optimum;
mod search;
mod solver;
