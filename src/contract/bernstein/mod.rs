//! Narrowing a small block by the Bernstein coefficients of its constraints (after Mourrain and Pavone).
//!
//! The constraints are [multiplied out](expand) once, as polynomials in the variables or in their sines and cosines. On
//! each cell their [`net`] of coefficients bounds them almost exactly, however often a variable occurs. The equations
//! are combined by [`regression`] *before* they are bounded, so that what they have in common cancels at every order.

mod axis;
mod contractor;
mod expand;
mod form;
mod net;
mod regression;

pub(super) use contractor::BernsteinContractor;
use expand::Expansion;
use form::MAX_AXES;
use net::Net;
use regression::Weights;

use crate::base::Refuted;
use crate::system::{Block, System};
use crate::vm::lanes::{LaneSet, Lanes, with_lanes};
use crate::{Backend, Interval};

// Tuning chose the constants of this file.

/// A variable is left as it is if it would keep more than this share of its t.
const WORTH_NARROWING: f64 = 0.98;
const NARROWING_WORK: u64 = 60;

/// The constraints of one block, multiplied out.
pub(crate) struct Bernstein {
    net: Net,
    variables: Vec<usize>,
    constraints: usize,
    equations: usize,
}

impl Bernstein {
    /// It serves the cells whose inputs outside the block lie within this one's. There is none if the block is too
    /// large, if no constraint is a polynomial, or if that takes more work than `limit`. The work is added to `work`.
    pub(crate) fn new(system: System, block: &Block, cell: &[Interval], work: &mut u64, limit: u64) -> Option<Self> {
        let axes = Some(block.variables.len()).filter(|axes| (1..=MAX_AXES).contains(axes))?;
        let expansion = Expansion::new(system, block, cell, work, limit).filter(|found| !found.forms.is_empty())?;
        Some(Self {
            net: Net::new(&expansion, axes),
            variables: block.variables.clone(),
            constraints: expansion.forms.len(),
            equations: expansion.equations,
        })
    }

    /// Returns the gain.
    pub(crate) fn narrow(&mut self, backend: Backend, cell: &mut [Interval]) -> Result<f64, Refuted> {
        if !self.net.axes.iter().zip(&self.variables).all(|(axis, &variable)| axis.admits(cell[variable])) {
            return Ok(0.0);
        }
        for (axis, &variable) in self.net.axes.iter_mut().zip(&self.variables) {
            self.net.work += axis.set(cell[variable]);
        }
        let mut parts = [Interval::new(0.0, 1.0); MAX_AXES];
        with_lanes!(backend, L => self.narrow_parts::<L>(&mut parts))?;
        let mut gain = 0.0;
        for ((axis, part), &variable) in self.net.axes.iter().zip(parts).zip(&self.variables) {
            if part.width() < WORTH_NARROWING {
                let (old, new) = (cell[variable], axis.part(part));
                gain += if new == old { 0.0 } else { 1.0 - new.width() / old.width() };
                cell[variable] = new;
                self.net.work += NARROWING_WORK;
            }
        }
        Ok(gain)
    }

    /// Narrows each axis's t.
    fn narrow_parts<L: Lanes>(&mut self, parts: &mut [Interval]) -> Result<(), Refuted> {
        let (net, first) = (&mut self.net, |count: usize| ((1u16 << count) - 1) as LaneSet);
        if net.place::<L>().is_none() {
            return Ok(());
        }
        let weights = (self.equations > 1).then(|| Weights::new::<L>(net, self.equations)).flatten();
        // Beside their combinations, the equations themselves tell too little to be worth a pass.
        if weights.is_none() || self.constraints > self.equations {
            net.narrow::<L>(first(self.constraints), first(self.equations), parts)?;
        }
        if let Some(weights) = weights {
            net.combine::<L>(&weights);
            net.narrow::<L>(LaneSet::MAX, LaneSet::MAX, parts)?;
        }
        Ok(())
    }
}
