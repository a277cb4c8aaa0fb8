//! The virtual machine: it runs one constraint of a program on eight unrelated boxes, one in each lane.
//!
//! The caller puts the boxes in the input registers of a [`Machine`], and then runs passes:
//!
//! - [`forward`](Machine::forward) gives every register an enclosure of its value, and [`Flags`];
//! - [`project`](Machine::project) narrows the constraint's value to a target and pushes that back to the inputs;
//! - [`adjoint`](Machine::adjoint) gives the derivative of the value by every register;
//! - [`grouping`] groups the occurrences of each variable by those derivatives, and patches their slots.
//!
//! Both backward passes need the forward values of the same constraint. Projection narrows them in place, which keeps
//! the frame small enough for the first-level cache, so an adjoint pass must come before it or after a new forward
//! pass.

mod adjoint;
pub(crate) mod complex;
mod evaluation;
mod executable;
mod forward;
pub(crate) mod grouping;
pub(crate) mod kernel;
pub(crate) mod lanes;
pub(crate) mod point;
mod project;
pub(crate) mod scalar;

use std::sync::Arc;

use boxwood_isa::{Program, Reg};
pub use evaluation::Evaluation;
pub(crate) use executable::Executable;

use crate::vm::kernel::{Flags, Packed};
use crate::vm::lanes::{LaneSet, with_lanes};
use crate::{Backend, Interval};

/// What an occurrence instruction does.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Slots {
    /// It copies its input, and projection narrows the input with it.
    #[default]
    Copied,
    /// Nothing: the caller has patched the slot's register, and decides what its narrowing means for the input.
    Patched,
}

/// The registers in which one thread runs a program.
#[derive(Clone, Debug)]
pub(crate) struct Machine {
    code: Arc<Executable>,
    backend: Backend,
    /// The registers, the inputs first.
    pub values: Vec<Packed>,
    flags: Vec<Flags>,
    /// The lanes in which a register has to be projected onto its operands.
    pending: Vec<LaneSet>,
    /// For a linear instruction, its forward value.
    sums: Vec<Packed>,
    adjoints: Vec<Packed>,
    /// Whether the adjoint pass has reached a register yet.
    reached: Vec<bool>,
    /// Room for one interval for each term of the longest sum.
    term_bounds: Vec<Packed>,
    pub slots: Slots,
    /// The cost of all passes so far, in units of roughly a nanosecond. Unlike time, it is repeatable.
    pub work: u64,
}

impl Machine {
    pub(crate) fn new(code: &Arc<Executable>, backend: Backend) -> Self {
        let size = code.program().frame_size();
        Self {
            code: Arc::clone(code),
            backend,
            values: vec![Packed::default(); size],
            flags: vec![Flags::CLEAR; size],
            pending: vec![0; size],
            sums: vec![Packed::default(); size - code.program().inputs().len()],
            adjoints: vec![Packed::default(); size],
            reached: vec![false; size],
            term_bounds: vec![Packed::default(); code.longest_sum()],
            slots: Slots::Copied,
            work: 0,
        }
    }

    #[inline]
    pub(crate) fn code(&self) -> &Arc<Executable> {
        &self.code
    }

    #[inline]
    pub(crate) fn program(&self) -> &Program {
        self.code.program()
    }

    #[inline]
    pub(crate) fn backend(&self) -> Backend {
        self.backend
    }

    /// Puts one box in every lane. Intervals beyond the program's inputs are ignored.
    pub(crate) fn broadcast(&mut self, inputs: &[Interval]) {
        let count = self.program().inputs().len();
        for (register, &interval) in self.values[..count].iter_mut().zip(inputs) {
            *register = Packed::splat(interval);
        }
    }

    /// The register that holds a constraint's value.
    #[inline]
    pub(crate) fn value(&self, constraint: usize) -> &Packed {
        &self.values[self.program().constraints()[constraint].value.index()]
    }

    /// The flags that the last forward pass left on a register.
    #[cfg(feature = "cli")]
    pub(crate) fn flags(&self, register: Reg) -> Flags {
        self.flags[register.index()]
    }

    /// The lanes in which the last projection narrowed a register of its constraint.
    #[inline]
    pub(crate) fn narrowed(&self, register: Reg) -> LaneSet {
        self.pending[register.index()]
    }

    /// The derivative that the last adjoint pass left for a register of its constraint.
    #[inline]
    pub(crate) fn derivative(&self, register: Reg) -> &Packed {
        &self.adjoints[register.index()]
    }

    /// Evaluates a constraint's expression, and returns the flags of its value.
    #[inline]
    pub(crate) fn forward(&mut self, constraint: usize) -> Flags {
        with_lanes!(self.backend, L => self.forward_on::<L>(constraint))
    }

    /// After a forward pass, narrows the inputs to where the expression is defined and its value is in `target`.
    ///
    /// Returns the lanes of `live` that may still hold such a point. The registers of other lanes mean nothing.
    #[inline]
    pub(crate) fn project(&mut self, constraint: usize, target: &Packed, live: LaneSet) -> LaneSet {
        with_lanes!(self.backend, L => self.project_on::<L>(constraint, Some(target), live))
    }

    /// After a forward pass, projects onto what the constraint requires.
    #[inline]
    pub(crate) fn enforce(&mut self, constraint: usize, live: LaneSet) -> LaneSet {
        with_lanes!(self.backend, L => self.project_on::<L>(constraint, None, live))
    }

    /// HC4-Revise: a forward pass, and then a projection onto what the constraint requires.
    #[inline]
    pub(crate) fn revise(&mut self, constraint: usize, live: LaneSet) -> LaneSet {
        with_lanes!(self.backend, L => self.revise_on::<L>(constraint, live))
    }

    /// After a forward pass, differentiates the expression. The result holds in the lanes whose flags are clear.
    #[inline]
    pub(crate) fn adjoint(&mut self, constraint: usize) {
        with_lanes!(self.backend, L => self.adjoint_on::<L>(constraint));
    }
}
