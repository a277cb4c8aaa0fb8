//! The independent checks. Nothing that searches or proves may import them, so that a fault cannot cancel out.

pub mod reference;
pub mod verify;
