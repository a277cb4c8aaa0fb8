//! Boxwood finds every real solution of a system of equations and inequalities inside a box.

mod answer;
mod binary;
mod blocks;
mod checkpoint;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;
mod contract;
mod cut;
mod error;
mod evaluator;
mod extension;
pub mod format;
pub mod fuzz;
mod inner;
mod interval;
mod kernel;
mod lanes;
mod linear;
mod options;
pub mod plot;
mod problem;
mod prove;
pub mod reference;
mod relax;
mod replace;
mod search;
mod sets;
mod solver;
mod strategy;
pub mod verify;
mod vm;

pub use answer::{Answer, ContractorStats, Kind, Region, Stats, Status};
pub use boxwood_frontend::{Cse, Layout, Model};
pub use boxwood_isa as isa;
pub use checkpoint::Checkpoint;
pub use error::Error;
pub use evaluator::{Evaluation, Evaluator, Gradient};
pub use extension::{Bounder, Extension, Occurrence, TrueRange};
pub use interval::Interval;
pub use lanes::Backend;
pub use options::{Monitor, Options};
pub use search::{Collector, Progress};
pub use sets::Extent;
pub use solver::{Solver, solve};
pub use strategy::{Contractor, Shaving, Strategy};

macro_rules! knob {
    ($name:literal, $default:expr) => {{
        static VALUE: std::sync::LazyLock<f64> =
            std::sync::LazyLock::new(|| std::env::var($name).ok().and_then(|v| v.parse().ok()).unwrap_or($default));
        *VALUE
    }};
}
pub(crate) use knob;
