//! The attempts to prove a cell's one root, and to narrow what was proved block by block.

use crate::base::{Refuted, encloses, include, meets};
use crate::contract::budget::Account;
use crate::contract::{Newton, SecondOrderNewton};
use crate::prove::{Prover, Root, SolutionTest, Verdict};
use crate::system::{Stage, System};
use crate::{Interval, Region};

// Tuning chose the constants of this file.

/// The share of the search's work that the second-order operator may take while it proves nothing.
const SECOND_ORDER_SHARE: f64 = 0.25;

/// An image is inflated by this share of its width, at most this many times.
const INFLATION: f64 = 0.1;
const MAX_INFLATIONS: usize = 16;

pub(super) struct Proofs<'a> {
    system: System<'a>,
    prover: Prover,
    pub test: SolutionTest<'a>,
    /// Made on the first use, if the system suits it.
    second_order: Option<Option<SecondOrderNewton<'a>>>,
    account: Account,
}

impl<'a> Proofs<'a> {
    pub(super) fn new(system: System<'a>) -> Self {
        let (prover, test) = (Prover::new(system.variables, system.domains), SolutionTest::new(system));
        Self { system, prover, test, second_order: None, account: Account::with_debt(0.0) }
    }

    /// Tries to prove the one root that a cell can hold, which refutes the rest of it.
    pub(super) fn attempt(
        &mut self,
        newton: &mut Newton,
        cell: &[Interval],
        found: &mut Vec<Region>,
    ) -> Result<(), Refuted> {
        if self.system.problem.equations().len() < self.system.variables {
            return Ok(());
        }
        match self.prover.attempt(newton, self.system.problem.equations(), cell) {
            Verdict::Open => return Ok(()),
            Verdict::Empty => {}
            Verdict::Root(root) => found.push(self.test.root(&root)?),
        }
        Err(Refuted)
    }

    /// As [`attempt`](Self::attempt), to second order in the parameters. `work` is that of the search so far.
    pub(super) fn attempt_with_parameters(
        &mut self,
        cell: &[Interval],
        work: u64,
        found: &mut Vec<Region>,
    ) -> Result<(), Refuted> {
        let system = self.system;
        if !self.account.affords_from_share(SECOND_ORDER_SHARE, work) {
            return Ok(());
        }
        let Some(newton) = self.second_order.get_or_insert_with(|| SecondOrderNewton::new(system)) else {
            return Ok(());
        };
        let (cell, start) = (&cell[..system.variables], newton.work());
        let Some([bounds, proof]) = enclose_sole_root(newton, cell) else {
            self.account.spend(newton.work() - start);
            return Ok(());
        };
        if meets(&bounds, cell) {
            found.push(self.test.root(&Root {
                bounds: &bounds,
                proof: &proof,
                equations: system.problem.equations(),
            })?);
        }
        Err(Refuted)
    }
}

/// A box that holds a root for each value of the parameters, and one around it and the cell that holds no other.
fn enclose_sole_root(newton: &mut SecondOrderNewton, cell: &[Interval]) -> Option<[Vec<Interval>; 2]> {
    newton.image(cell).filter(|_| newton.is_regular())?;
    let mut trial: Vec<_> = cell.iter().map(|part| Interval::point(part.mid())).collect();
    for round in 0..MAX_INFLATIONS {
        let image = newton.image(&trial)?;
        if encloses(&trial, &image) {
            include(&mut trial, cell);
            return newton.image(&trial).filter(|_| newton.is_regular()).map(|_| [image, trial]);
        }
        // The first rounds only move the centre towards the root.
        let share = if round < MAX_INFLATIONS / 4 { 0.0 } else { 0.5 + INFLATION };
        trial = image.iter().map(|part| Interval::around(part.mid(), share * part.width())).collect();
    }
    None
}

/// Narrows the variables of some leading stages together.
///
/// Solved one after another, each block encloses the boxes before it in a larger box, so that the widths grow
/// exponentially along a chain. One step on all of them has no such wrapping.
pub(super) fn narrow_together(newton: &mut Newton, stages: &[Stage], cell: &mut [Interval]) -> Result<(), Refuted> {
    let equations: Vec<_> = stages.iter().flat_map(|stage| stage.block.equations()).copied().collect();
    let mut is_unknown = vec![false; cell.len()];
    stages.iter().flat_map(|stage| &stage.block.variables).for_each(|&variable| is_unknown[variable] = true);
    for _ in 0..2 {
        newton.jacobian.evaluate(&equations, cell);
        newton.precondition(|input| is_unknown[input]);
        newton.spare_no_work();
        newton.contract(cell)?;
    }
    Ok(())
}
