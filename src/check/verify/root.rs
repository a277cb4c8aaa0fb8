//! The claims `unique`, `boundary` and `manifold`: for each value of the parameters and the free variables, the box
//! holds a root, and its proof box holds no other.

use std::collections::VecDeque;

use super::cell::{self, Budget};
use super::condition::propagate;
use super::system::System;
use super::{Verdict, Verifier};
use crate::reference::{Enclosure, Set};
use crate::{Kind, Region};

/// How many boxes are tried for a first root, while the inputs that are not unknowns can still be split.
const SEEKING: usize = 16;

/// The box in which a region claims that its root is the only one.
pub(super) fn alone_in(region: &Region) -> Vec<Enclosure> {
    let proof = region.proof.as_ref().unwrap_or(&region.bounds);
    proof.iter().zip(&region.bounds).map(|(proof, &bounds)| proof.hull(bounds).into()).collect()
}

/// Proves the claim, and returns a box that holds the root for all values of the parameters.
pub(super) fn check(verifier: &Verifier<'_>, region: &Region, budget: &Budget) -> Result<Vec<Enclosure>, Verdict> {
    let whole = verifier.cell(region);
    let is_free = |k: &usize| region.kind == Kind::Manifold && region.free.contains(k);
    let (unknowns, mut others): (Vec<_>, Vec<_>) =
        (0..whole.len()).partition(|k| *k < region.bounds.len() && !is_free(k));
    others.retain(|k| is_free(k) || verifier.conditions.iter().any(|condition| condition.function.reads().contains(k)));
    let equations = verifier.conditions.iter().filter(|condition| condition.is_equation()).collect();
    let claim = Claim { verifier, region, system: System { equations, unknowns, budget }, proof: alone_in(region) };

    let mut roots = vec![Enclosure::EMPTY; region.bounds.len()];
    let mut queue = VecDeque::from([(whole.clone(), 0)]);
    while let Some((cell, depth)) = queue.pop_front() {
        let halves = cell::split(&cell, &others, &whole);
        // While the parameters can still be split, that is likelier to help than a long search among the unknowns.
        let patience = if halves.is_some() { 16 << depth.min(10) } else { usize::MAX };
        match (claim.examine(&cell, patience), halves) {
            (Ok(root), _) => roots.iter_mut().zip(root).for_each(|(hull, x)| *hull = hull.join(x)),
            (Err(refuted @ Verdict::Refuted(_)), _) if claim.admits(&cell) => return Err(refuted),
            (Err(_), Some(halves)) if !budget.is_spent() => {
                if depth == 0 {
                    claim.try_one_value(&cell, &others)?;
                }
                queue.extend(halves.map(|half| (half, depth + 1)));
            }
            (Err(verdict), _) => return Err(Verdict::Undecided(verdict.reason().unwrap_or_default().into())),
        }
    }
    Ok(roots)
}

struct Claim<'a> {
    verifier: &'a Verifier<'a>,
    region: &'a Region,
    system: System<'a>,
    proof: Vec<Enclosure>,
}

impl Claim<'_> {
    /// Whether the cell certainly has true values of the parameters, whose domains need not end at doubles.
    fn admits(&self, cell: &[Enclosure]) -> bool {
        (self.region.bounds.len()..cell.len()).all(|k| {
            let domain = self.verifier.domain(k);
            cell[k] == cell::outer(domain) || cell[k].meets(cell::inner(domain))
        })
    }

    /// Looks harder for a refutation at the middle values of the inputs that are not unknowns.
    fn try_one_value(&self, cell: &[Enclosure], others: &[usize]) -> Result<(), Verdict> {
        let mut sample = cell.to_vec();
        others.iter().for_each(|&k| sample[k] = cell::middle(cell[k]));
        match self.examine(&sample, 1000) {
            Err(refuted @ Verdict::Refuted(_)) if self.admits(&sample) => Err(refuted),
            _ => Ok(()),
        }
    }

    /// Proves or refutes the claim for all the cell's parameter values at once, in a search of at most `patience` boxes.
    fn examine(&self, cell: &[Enclosure], patience: usize) -> Result<Vec<Enclosure>, Verdict> {
        let system = &self.system;
        let proof = system.with_unknowns(cell, |_, k| self.proof[k]);
        let mut root = match system.is_exact_root(cell) {
            true => Some(cell.to_vec()),
            false => self.find(cell, cell, &proof)?,
        };
        let mut queue = VecDeque::from([proof.clone()]);
        for visited in 0..patience {
            let Some(part) = queue.pop_front() else {
                let root = root.ok_or_else(no_root)?;
                return self.check_solution(&root).map(|()| root);
            };
            let is_done = |part: &[Enclosure]| root.as_ref().is_some_and(|root| system.holds_no_other(root, part));
            let by_blocks = |root: &Vec<Enclosure>| system.holds_no_other_by_blocks(root, &part);
            if is_done(&part) || (visited == 0 && root.as_ref().is_some_and(by_blocks)) {
                continue;
            }
            let Some(part) = system.contract(&part).filter(|part| !is_done(part)) else { continue };
            match &root {
                Some(root) => self.look_for_another(root, &part, &proof)?,
                None => root = self.find(&part, cell, &proof)?,
            }
            match cell::split(&part, &system.unknowns, &proof) {
                _ if system.budget.is_spent() => break,
                // No split of the unknowns helps to prove a root that the other inputs move too far.
                _ if root.is_none() && visited >= SEEKING && patience < usize::MAX => break,
                Some(halves) => queue.extend(halves),
                None if root.as_ref().is_some_and(|root| system.holds_no_other(root, &part)) => {}
                None => break,
            }
        }
        let reason = if root.is_some() { "a second root could not be ruled out" } else { "no root could be proved" };
        Err(Verdict::Undecided(reason.into()))
    }

    /// Seeks a root from the centre of `start`, and places it in the cell.
    fn find(
        &self,
        start: &[Enclosure],
        cell: &[Enclosure],
        proof: &[Enclosure],
    ) -> Result<Option<Vec<Enclosure>>, Verdict> {
        let good = |root: &[Enclosure]| cell::within(root, cell) && self.check_solution(root).is_ok();
        let Some(root) = self.system.locate(start).filter(|root| cell::meets(root, proof)) else { return Ok(None) };
        let mut root = self.system.tighten(root, cell, good);
        if cell::meets(&root, cell) && !good(&root) {
            root = self.system.root_with_exact_parts(&root, cell).unwrap_or(root);
        }
        if cell::within(&root, cell) {
            Ok(Some(root))
        } else if cell::meets(&root, cell) {
            Err(Verdict::Undecided("the root could not be placed inside the box".into()))
        } else if cell::within(&root, proof) {
            Err(Verdict::Refuted("its proof box holds a root that the box does not".into()))
        } else {
            Ok(None)
        }
    }

    fn look_for_another(&self, root: &[Enclosure], start: &[Enclosure], proof: &[Enclosure]) -> Result<(), Verdict> {
        let distinct = |other: &Vec<Enclosure>| cell::meets(other, proof) && !cell::meets(other, root);
        let Some(other) = self.system.locate(start).filter(distinct) else { return Ok(()) };
        let other = self.system.tighten(other, proof, |other| cell::within(other, proof));
        if !cell::within(&other, proof) {
            return Ok(());
        }
        // Without a proof box, the claim is about solutions, which a root need not be.
        let both_solve = || self.check_solution(root).and(self.check_solution(&other)).is_ok();
        Err(match &self.region.proof {
            Some(_) => Verdict::Refuted("its proof box holds two roots".into()),
            None if both_solve() => Verdict::Refuted("it holds two roots".into()),
            None => Verdict::Undecided("it holds two roots of the equations, of which one may be no solution".into()),
        })
    }

    /// Checks the domains and the inequalities at a root, unless the claim leaves them open.
    fn check_solution(&self, root: &[Enclosure]) -> Result<(), Verdict> {
        if self.region.kind == Kind::Boundary {
            return Ok(());
        }
        self.verifier.check_domains(root, |root, domain| !root.meets(domain))?;
        let budget = self.system.budget;
        let mut inequalities = self.verifier.conditions.iter().filter(|condition| !condition.is_equation());
        match inequalities.find(|inequality| !inequality.holds(root, budget)) {
            None => Ok(()),
            Some(failed) if propagate(&[failed], root, budget).is_none() => {
                Err(Verdict::Refuted(format!("the root breaks {}", failed.source)))
            }
            Some(failed) => Err(Verdict::Undecided(format!("the root may break {}", failed.source))),
        }
    }
}

fn no_root() -> Verdict {
    Verdict::Refuted("it holds no root".into())
}
