//! From a model's text to bytecode.
//!
//! A reader turns text into a [`Model`]: scalar constraints over a [`Graph`] of expressions, kept as they were written
//! and with exact numbers. Lowering turns a model into one or more programs.

#[doc(hidden)]
pub mod algebra;
mod arithmetic;
mod check;
mod complex;
mod derived;
pub mod enclosure;
mod exact;
mod graph;
mod lint;
mod logic;
mod lower;
mod model;
#[doc(hidden)]
pub mod multiprecision;
mod number;
mod presolve;
mod read;
mod rewrite;

pub use arithmetic::check_arithmetic;
#[doc(hidden)]
pub use complex::{ComplexForm, PART_SUFFIXES, Parts, Splitter};
pub use derived::Derived;
#[doc(hidden)]
pub use exact::ExactNumber;
#[doc(hidden)]
pub use graph::Copies;
pub use graph::{Expr, Graph, Node, Symbol};
#[doc(hidden)]
pub use logic::{Formula, Logic};
pub use lower::Layout;
pub use model::{Comparison, Constraint, Domain, Model, Quantity};
pub use number::Number;
#[doc(hidden)]
pub use presolve::Presolved;
pub use read::{
    Diagnostic, Language, ModelError, Parsed, Reader, decode, read, read_bound, read_expression, read_file,
    read_inline, read_with_parameter,
};
#[doc(hidden)]
pub use read::{NlHeader, read_loaded, read_nl};
pub use rewrite::{Cse, Rewriting, Rewritten};
