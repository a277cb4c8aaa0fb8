//! Boxwood finds every real solution of a system of equations and inequalities inside a box.

mod answer;
mod interval;

pub use answer::{Answer, Kind, Region, Stats, Status};
pub use boxwood_frontend::Model;
pub use boxwood_isa as isa;
pub use interval::Interval;
