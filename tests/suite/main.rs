//! The integration tests, in one binary.

#[cfg(feature = "cli")]
mod command;
mod complex;
mod counting;
mod embedding;
mod extensions;
mod formats;
mod ieee1788;
mod language;
mod large_systems;
mod layers;
mod operators;
mod optimum;
mod practice;
mod properties;
mod random_systems;
mod released;
mod search;
mod sets;
mod special;
mod values;
