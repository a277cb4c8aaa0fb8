//! Boxwood finds every real solution of a system of equations and inequalities inside a box.

mod answer;
mod error;
mod evaluator;
mod interval;
mod kernel;
mod lanes;
mod options;
mod strategy;
mod vm;

pub use answer::{Answer, Kind, Region, Stats, Status};
pub use boxwood_frontend::{Layout, Model};
pub use boxwood_isa as isa;
pub use error::Error;
pub use evaluator::{Evaluation, Evaluator, Gradient};
pub use interval::Interval;
pub use lanes::Backend;
pub use options::{Monitor, Options};
pub use strategy::{Shaving, Strategy};
