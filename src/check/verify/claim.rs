//! The claims `unique`, `boundary` and `manifold`: for each value of the parameters and the free variables, the box
//! holds a root, and its proof box holds no other.

use std::cell::OnceCell;
use std::collections::VecDeque;
use std::sync::Arc;

use super::Verdict;
use super::budget::Budget;
use super::cases::{self, Case};
use super::cell;
use super::condition::{Condition, propagate};
use super::part::Part;
use super::problem::Problem;
use super::root::Root;
use crate::reference::{Enclosure, Set};
use crate::{Interval, Kind, Region};

/// How many boxes of the unknowns are searched before the other inputs are split instead. It doubles with each such
/// split, at most `MAX_DOUBLINGS` times. Tuning chose all three.
const FIRST_BOXES: usize = 16;
const MAX_DOUBLINGS: usize = 10;
/// How many boxes are searched for a refutation at one value of the other inputs.
const REFUTING_BOXES: usize = 1000;

/// Up to this many parameters and free variables, subdividing them is cheap enough. Tuning chose it.
const FEW_INPUTS: usize = 1;

/// The box in which a region claims that its root is the only one.
pub(super) fn alone_in(region: &Region) -> Vec<Interval> {
    let proof = region.proof.as_ref().unwrap_or(&region.bounds);
    proof.iter().zip(&region.bounds).map(|(proof, &bounds)| proof.hull(bounds)).collect()
}

/// Proves the claim for one part, and returns a cell that holds the root for all values of the other inputs.
///
/// `proof` is the region's [`alone_in`], and `is_free` tells its free variables.
pub(super) fn check(
    part: &Part,
    region: &Region,
    proof: &[Interval],
    is_free: &[bool],
    budget: &Budget,
) -> Result<Vec<Enclosure>, Verdict> {
    let (unknowns, others) = (0..part.inputs.len()).partition(|&k| k < part.variables && !is_free[part.inputs[k]]);
    let problem = Problem::new(part, unknowns, budget);
    let whole = propagate(&problem.restrictions, &part.cell(&region.bounds), budget).ok_or_else(no_root)?;
    let proof = part.cell(proof);
    let proof = problem.system.with_unknowns(&whole, |_, k| proof[k]);
    let implied = problem.implied_equations(&proof, &whole);
    let is_complete = !implied.is_empty() && problem.system.equations.len() >= problem.system.unknowns.len();
    let mut claim = Claim { problem, region, whole, others, proof };
    // A `boundary` root need not satisfy the inequalities, even where they amount to an equation.
    if is_complete
        && region.kind == Kind::Boundary
        && let Ok(roots) = claim.check()
    {
        return Ok(roots);
    }
    claim.problem.restate(implied, &claim.proof, &claim.whole);
    claim.check()
}

struct Claim<'a> {
    problem: Problem<'a>,
    region: &'a Region,
    whole: Vec<Enclosure>,
    /// The parameters and the free variables.
    others: Vec<usize>,
    proof: Vec<Enclosure>,
}

impl<'a> Claim<'a> {
    fn check(&self) -> Result<Vec<Enclosure>, Verdict> {
        let budget = self.problem.system.budget;
        let mut roots = vec![Enclosure::EMPTY; self.whole.len()];
        let mut queue = VecDeque::from([(self.whole.clone(), 0)]);
        while let Some((cell, depth)) = queue.pop_front() {
            let Some(cell) = propagate(&self.problem.restrictions, &cell, budget) else { continue };
            let halves = cell::split(&cell, &self.others, &self.whole);
            // While the other inputs can still be split, that is likelier to help than a long search of the unknowns.
            let max_boxes = if halves.is_some() { FIRST_BOXES << depth.min(MAX_DOUBLINGS) } else { usize::MAX };
            let outcome = match self.examine(&cell, max_boxes) {
                Err(doubt @ Verdict::Undecided(_)) => self.examine_lifted(&cell).ok_or(doubt),
                outcome => outcome,
            };
            match (outcome, halves) {
                (Ok(root), _) => roots.iter_mut().zip(root).for_each(|(hull, x)| *hull = hull.join(x)),
                (Err(refuted @ Verdict::Refuted(_)), _) if self.admits(&cell) => return Err(refuted),
                (Err(_), Some(halves)) if !budget.is_spent() => {
                    if depth == 0 {
                        self.try_one_value(&cell)?;
                    }
                    queue.extend(halves.map(|half| (half, depth + 1)));
                }
                (Err(verdict), _) => return Err(Verdict::Undecided(verdict.reason().unwrap_or_default().into())),
            }
        }
        if self.region.kind == Kind::Boundary {
            self.problem.check_nearly_solution(&roots)?;
        }
        Ok(roots)
    }

    /// Whether the cell certainly has true values of the parameters, whose domains need not end at doubles.
    fn admits(&self, cell: &[Enclosure]) -> bool {
        let Problem { part, restrictions, .. } = &self.problem;
        let is_whole = |k: usize| cell[k] == self.whole[k];
        (part.variables..cell.len()).all(|k| is_whole(k) || cell[k].meets(cell::inner(part.domain(k))))
            && restrictions.iter().flat_map(|restriction| restriction.function.reads()).all(|&k| is_whole(k))
    }

    /// Looks harder for a refutation at the middle values of the inputs that are not unknowns.
    fn try_one_value(&self, cell: &[Enclosure]) -> Result<(), Verdict> {
        let sample = cell::replaced(cell, &self.others, &cell::centre(cell));
        match self.examine(&sample, REFUTING_BOXES) {
            Err(refuted @ Verdict::Refuted(_)) if self.admits(&sample) => Err(refuted),
            _ => Ok(()),
        }
    }

    /// Proves or refutes the claim for all the cell's values of the other inputs at once.
    fn examine(&self, cell: &[Enclosure], max_boxes: usize) -> Result<Vec<Enclosure>, Verdict> {
        let system = &self.problem.system;
        let proof = system.with_unknowns(cell, |_, k| self.proof[k]);
        let mut root = match system.is_exact_root(cell) {
            true => Some(self.problem.root(cell.to_vec(), &[], &system.equations)),
            false => self.find(cell, cell, &proof, true)?,
        };
        let is_settled = root.as_ref().is_some_and(|root| system.is_alone_in(&root.enclosure, &proof));
        let mut queue = VecDeque::from_iter((!is_settled).then(|| (proof.clone(), system.equations.clone())));
        let is_singular = OnceCell::new();
        for visited in 0..max_boxes {
            let Some((piece, case)) = queue.pop_front() else {
                let root = root.ok_or_else(no_root)?;
                return self.check_solution(&root).map(|()| root.enclosure);
            };
            let is_done = |piece: &[Enclosure], root: &Option<Root<'_>>| {
                root.as_ref().is_some_and(|root| system.holds_no_other(&root.enclosure, piece))
            };
            if visited > 0 && is_done(&piece, &root) {
                continue;
            }
            let Some((piece, case)) = self.contract(&piece, &case) else { continue };
            match &root {
                Some(_) if is_done(&piece, &root) => continue,
                Some(root) => self.look_for_another(root, &piece, &proof)?,
                None => root = self.find(&piece, cell, &proof, visited.is_power_of_two())?,
            }
            if let Some(root) = &root {
                let is_singular = *is_singular.get_or_init(|| !system.is_regular(&root.enclosure, &root.enclosure));
                if (is_singular || !self.is_as_written(&case)) && self.is_alone_in_case(root, &case, &piece) {
                    continue;
                }
            }
            // No split of the unknowns helps to prove a root that the other inputs move too far.
            if system.budget.is_spent() || (root.is_none() && visited >= FIRST_BOXES && max_boxes < usize::MAX) {
                break;
            }
            if let Some(branches) = cases::branch(&case, &piece, system.budget) {
                queue.extend(branches.into_iter().map(|branch| (piece.clone(), branch)));
            } else if let Some(halves) = cell::split(&piece, &system.unknowns, &proof) {
                queue.extend(halves.map(|half| (half, case.clone())));
            } else if !is_done(&piece, &root) {
                break;
            }
        }
        let reason = if root.is_some() { "a second root could not be ruled out" } else { "no root could be proved" };
        Err(Verdict::Undecided(reason.into()))
    }

    /// Proves the claim on a cell in which too many other inputs vary to subdivide them all.
    fn examine_lifted(&self, cell: &[Enclosure]) -> Option<Vec<Enclosure>> {
        let problem @ Problem { system, .. } = &self.problem;
        let is_wide = |&&k: &&usize| cell[k].lo().next_up() < cell[k].hi();
        (self.others.iter().filter(is_wide).count() > FEW_INPUTS).then_some(())?;
        let proof = system.with_unknowns(cell, |_, k| self.proof[k]);
        let (enclosure, is_alone) = system.lifted_root(cell, &proof)?;
        let root = problem.root(enclosure, &[], &system.equations);
        let is_solution = self.check_solution(&root).is_ok();
        (is_solution && (is_alone || system.is_alone_in(&root.enclosure, &proof))).then_some(root.enclosure)
    }

    /// The part of a piece that holds the roots of a case, and the case as far as that part decides it.
    fn contract(&self, piece: &[Enclosure], case: &Case) -> Option<(Vec<Enclosure>, Case)> {
        let system = &self.problem.system;
        let mut piece = system.contract(piece)?;
        if !self.is_as_written(case) {
            piece = system.contract_by(case, &piece)?;
        }
        let case = cases::simplify(case, &piece, system.budget)?;
        Some((piece, case))
    }

    fn is_as_written(&self, case: &Case) -> bool {
        let address = |condition: &Condition| Arc::as_ptr(&condition.function);
        case.iter().map(address).eq(self.problem.system.equations.iter().map(address))
    }

    /// Whether those equations of a case that the root satisfies have no other root in a piece.
    fn is_alone_in_case(&self, root: &Root<'_>, case: &Case, piece: &[Enclosure]) -> bool {
        let shared = case.iter().filter(|condition| condition.is_equation() && root.satisfies(condition));
        let system = self.problem.system.with_equations(shared.cloned().collect());
        system.holds_no_other(&root.enclosure, piece) || system.isolates(root, piece)
    }

    /// Seeks a root from the centre of `start`, and places it in the cell. Only a `thorough` search finds one that
    /// Newton's method does not.
    fn find(
        &self,
        start: &[Enclosure],
        cell: &[Enclosure],
        proof: &[Enclosure],
        thorough: bool,
    ) -> Result<Option<Root<'a>>, Verdict> {
        let Problem { system, .. } = &self.problem;
        let is_wanted = |root: &Root<'a>| cell::within(&root.enclosure, cell) && self.check_solution(root).is_ok();
        let degenerate = |near: &[Enclosure]| {
            let near = system.with_unknowns(cell, |_, k| near[k].meet(cell[k]));
            self.problem.degenerate_root(Some(&near).filter(|near| cell::meets(near, cell))?, cell, is_wanted)
        };
        let Some(enclosure) = system.locate(start).filter(|root| cell::meets(root, proof)) else {
            return Ok(thorough.then(|| degenerate(start)).flatten());
        };
        let as_root = |enclosure: Vec<Enclosure>| self.problem.root(enclosure, &[], &system.equations);
        let root = as_root(system.tighten(enclosure, cell, |enclosure| is_wanted(&as_root(enclosure.to_vec()))));
        let root = if is_wanted(&root) { root } else { degenerate(&root.enclosure).unwrap_or(root) };
        if cell::within(&root.enclosure, cell) {
            Ok(Some(root))
        } else if cell::meets(&root.enclosure, cell) {
            Err(Verdict::Undecided("the root could not be placed inside the box".into()))
        } else if cell::within(&root.enclosure, proof) {
            Err(Verdict::Refuted("its proof box holds a root that the box does not".into()))
        } else {
            Ok(None)
        }
    }

    fn look_for_another(&self, root: &Root<'_>, start: &[Enclosure], proof: &[Enclosure]) -> Result<(), Verdict> {
        let system = &self.problem.system;
        let distinct = |other: &Vec<Enclosure>| cell::meets(other, proof) && !cell::meets(other, &root.enclosure);
        let Some(other) = system.locate(start).filter(distinct) else { return Ok(()) };
        let other = system.tighten(other, proof, |other| cell::within(other, proof));
        if !cell::within(&other, proof) {
            return Ok(());
        }
        // Without a proof box, the claim is about solutions, which a root need not be.
        let other = self.problem.root(other, &[], &system.equations);
        let both_solve = || self.check_solution(root).and(self.check_solution(&other)).is_ok();
        Err(match &self.region.proof {
            Some(_) => Verdict::Refuted("its proof box holds two roots".into()),
            None if both_solve() => Verdict::Refuted("it holds two roots".into()),
            None => Verdict::Undecided("it holds two roots of the equations, of which one may be no solution".into()),
        })
    }

    /// Checks the domains and the inequalities at a root, unless the claim leaves them open.
    fn check_solution(&self, root: &Root<'_>) -> Result<(), Verdict> {
        if self.region.kind == Kind::Boundary { Ok(()) } else { self.problem.check_solution(root) }
    }
}

fn no_root() -> Verdict {
    Verdict::Refuted("it holds no root".into())
}
