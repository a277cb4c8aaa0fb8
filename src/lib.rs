//! Boxwood finds every real solution of a system of equations and inequalities inside a box, and proves what
//! it reports.
//!
//! ```
//! use boxwood::{Kind, Model, Options};
//!
//! let model = Model::parse("variables x in [-2, 2]; y in [-2, 2]; constraints x^2 + y^2 = 1; y = x^2; end")?;
//! let answer = boxwood::solve(&model, &Options::default())?;
//! assert_eq!(answer.boxes.len(), 2);
//! for root in &answer.boxes {
//!     assert_eq!(root.kind, Kind::Unique);
//!     println!("x in {}, y in {}", root.bounds[0], root.bounds[1]);
//! }
//! # Ok::<(), boxwood::Error>(())
//! ```
//!
//! Every solution lies in some box of the [`Answer`], also after an early stop. Each box's [`Kind`] says what is proved
//! about it.
//!
//! | To | Use |
//! |---|---|
//! | read a model | [`Model::parse`], [`read_file`], [`read_inline`] |
//! | build one from Rust expressions | [`ModelBuilder`] |
//! | compile once and solve often, or get each root as it is found | [`Solver`] |
//! | find a global optimum | [`optimize()`], [`Solver::optimize`] |
//! | see how the solutions change with a constant | [`sweep()`], [`Solver::solve_each`] |
//! | set a precision or a budget, or cancel | [`Options`], [`Monitor`] |
//! | have complex unknowns, or get derived values, more digits or the Jacobian at a root | [`Reader`], [`Inspector`] |
//! | evaluate, contract and differentiate boxes | [`Evaluator`] |
//! | add a contractor of your own | [`contractors`] |
//! | walk the bytecode | [`compile`], [`isa`] |
//! | write and read results, or check one | [`format`](mod@format), [`verify`] |
//!
//! The library never prints, exits or changes the rounding mode. It refuses to read, compile or search on a thread
//! whose rounding mode was changed, or that flushes subnormal numbers to zero.
//!
//! The default feature `cli` builds the command. Set `default-features = false` to leave out its dependencies.

mod api;
mod base;
#[cfg(feature = "bench")]
#[doc(hidden)]
pub mod bench;
mod check;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;
mod contract;
pub mod fuzz;
mod goals;
mod io;
mod linear;
mod prove;
mod search;
mod system;
mod vm;

pub use api::{
    Bounder, Collector, Condition, Evaluator, Expr, Gradient, InnerOptions, Inspector, ModelBuilder, Operand, Solver,
    compile, contractors, inner, solve, sweep,
};
pub use api::{OptimizeOptions, Optimizer, OptimizerState, optimize};
pub use base::{
    Answer, Branch, ContractorStats, Error, Event, EventKind, Extent, Interval, Kind, Monitor, Pieces, Reason, Region,
    RootCount, Stats, Status, Sweep, SweepRange, Value,
};
pub use base::{Obstacle, Optimum, Outcome};
pub use boxwood_frontend::{
    Cse, Derived, Diagnostic, Domain, Language, Layout, Model, ModelError, Parsed, Quantity, Reader, read,
    read_expression, read_file, read_inline, read_with_parameter,
};
pub use boxwood_isa as isa;
pub use check::{reference, verify};
pub use contract::extension::{Extension, Occurrence};
pub use goals::range::TrueRange;
#[doc(hidden)]
pub use io::notes;
pub use io::{Checkpoint, OptimizerCheckpoint, format, plot};
pub use search::Progress;
pub use system::{Contractor, Options, Shaving, Strategy};
pub use vm::Evaluation;
pub use vm::lanes::Backend;

#[cfg(doctest)]
#[doc = include_str!("../docs/embedding.md")]
struct Manual;

#[cfg(doctest)]
#[doc = include_str!("../docs/values.md")]
struct ManualOfValues;
