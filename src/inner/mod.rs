//! Inner boxes for constraints with interval parameters.

mod kaucher;
mod project;
mod quantifier;

pub(crate) use quantifier::Quantifier;
