//! The reference interpreter: scalar, safe, slow and obvious. It shares no arithmetic with the virtual machine.
//!
//! A [`Function`] is read either from bytecode or straight from a model's expression graph, so comparing the two checks
//! the compiler. Its passes are generic over a [`Scalar`] interval: the plain [`Enclosure`] in every build, and
//! `inari::Interval` with the feature `inari`.
//!
//! ```
//! use boxwood::Interval;
//! use boxwood::isa::Program;
//! use boxwood::reference::{Enclosure, Function};
//!
//! let program: Program = r#"boxwood bytecode 1
//!     r0 = variable "x"
//!     constraint 0 "x^2 = 4"
//!       r1 = sqr r0
//!       r2 = linear -4 + 1*r1
//!       require r2 = 0"#
//!     .parse()?;
//! let function = Function::from_program(&program, 0);
//! let forward = function.forward::<Enclosure>(&[Interval::new(1.0, 3.0)]);
//! assert_eq!(forward.image().value, Enclosure::new(-3.0, 5.0));
//! assert_eq!(forward.adjoint().unwrap().input(0), Some(Enclosure::new(2.0, 6.0)));
//! assert_eq!(forward.project(Enclosure::point(0.0)).unwrap().input(0), Some(Enclosure::point(2.0)));
//! # Ok::<(), boxwood::isa::ReadError>(())
//! ```

mod derivative;
mod function;
#[cfg(feature = "inari")]
mod inari;
mod passes;
mod reverse;
mod scalar;
mod trace;
mod transform;

pub use boxwood_frontend::enclosure::{Enclosure, Image};
pub use function::Function;
pub use passes::{Forward, Registers};
pub use scalar::Scalar;
pub use trace::trace;

pub(crate) use function::Assignment;
pub(crate) use scalar::Set;

#[cfg(test)]
mod tests;
