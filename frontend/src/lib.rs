//! From a model's text to bytecode.
//!
//! A reader turns text into a [`Model`]: scalar constraints over a [`Graph`] of expressions, kept as they were written
//! and with exact numbers. Lowering turns a model into one or more programs.

pub mod enclosure;
mod graph;
mod lower;
mod model;
mod number;

pub use graph::{Expr, Graph, Node};
pub use lower::Layout;
pub use model::{Comparison, Constraint, Domain, Model, Quantity};
pub use number::Number;
