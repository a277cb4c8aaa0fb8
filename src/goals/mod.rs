//! What a search is for. Each goal says what becomes of a cell, and leaves the rest to the driver.

pub(crate) mod branches;
pub(crate) mod inner;
pub(crate) mod paving;
pub(crate) mod range;
pub(crate) mod roots;
