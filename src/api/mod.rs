//! What a program calls: the solver, the builder and the evaluators.

mod bounder;
mod builder;
mod collector;
pub mod contractors;
mod each;
mod evaluator;
mod inner;
mod inspector;
mod optimizer;
mod solver;
mod sweep;
mod timing;

pub use bounder::Bounder;
pub use builder::{Condition, Expr, ModelBuilder, Operand};
pub use collector::Collector;
pub use evaluator::{Evaluator, Gradient, compile};
pub use inner::{InnerOptions, inner};
pub use inspector::Inspector;
pub use optimizer::{OptimizeOptions, Optimizer, OptimizerState, optimize};
pub use solver::{Solver, solve};
pub use sweep::sweep;
