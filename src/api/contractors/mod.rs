//! Contractors of your own, and ways to combine them.
//!
//! A contractor narrows a box. Run one by itself, or give it to
//! [`Solver::add_contractor`](crate::Solver::add_contractor) and it runs at every node of the search, and on each box
//! that is found. A closure over a box is a contractor:
//!
//! ```
//! use boxwood::{Interval, Options, Solver};
//!
//! let model = boxwood::read_inline("x + y = 5; x*y = 6", &[])?.model;
//! let mut solver = Solver::new(&model, &Options::default())?;
//! // The model is symmetric, so look only where x ≤ y.
//! solver.add_contractor(|bounds: &mut [Interval]| {
//!     bounds[0] = Interval::new(bounds[0].lo(), bounds[0].hi().min(bounds[1].hi()));
//! })?;
//! let answer = solver.solve()?;
//! assert_eq!(answer.boxes.len(), 1);
//! assert!(answer.boxes[0].bounds[0].contains(2.0));
//! # Ok::<(), boxwood::Error>(())
//! ```
//!
//! # The guarantee
//!
//! Boxwood takes a contractor's word for what it discards: the answer holds every solution *that no contractor
//! discarded*. A contractor cannot cause a false proof. Each [`Kind`](crate::Kind) still says what it says about the
//! model alone, and a box that a contractor widens is cut back.
//!
//! A contractor is not a constraint. A box that is found is dropped if a contractor discards all of it, and is
//! otherwise reported whole. So it may hold points that the contractor would have discarded from a smaller box.

mod combine;
mod propagation;

pub use combine::{fixed_point, q_intersection, sequence, union};
pub use propagation::propagation;

pub use crate::contract::Contract;
