//! Boxwood's bytecode: what the compiler writes and the virtual machine runs.
//!
//! A [`Program`] is a flat array of fixed-size [`Instruction`]s, and each [`Constraint`] is a slice of it. The first
//! registers hold the program's [`Input`]s. Instruction `k` of a slice writes register `inputs + k`, so every value of
//! a constraint has a register of its own, which the backward passes need, and all constraints share one small frame.
//!
//! With the inputs `x` (r0) and `y` (r1), the constraint `x*y - x = 1` is:
//!
//! ```text
//! r2 = occurrence r0
//! r3 = mul r2 r1
//! r4 = occurrence r0
//! r5 = linear -1 + 1*r3 - 1*r4
//! require r5 = 0
//! ```
//!
//! A `Program` exists only once the verifier has accepted it, so no program reads out of bounds.

mod facts;
mod instruction;
mod operator;
mod order;
mod program;
mod text;
mod verify;

#[doc(hidden)]
pub use facts::{Monotonicity, NaturalDomain};
pub use instruction::{Constant, ConstantId, Instruction, Reg, Term, Terms};
pub use operator::{Binary, Unary};
#[doc(hidden)]
pub use order::Order;
pub use program::{Constraint, Draft, Input, Program, Relation, Role};
pub use text::{Line, ReadError};
pub use verify::InvalidProgram;
