//! The claims of a sweep: each branch is a solution for every value that it covers, no two are the same solution, and
//! each range has as many branches as it counts.
//!
//! With the swept constant as one more variable, a box of a branch is a `manifold` box with that one free.

use std::ops::Range;

use super::{OtherModel, Verdict, Verifier, stopped};
use crate::base::{Stop, encloses, meets, with_last_variable};
use crate::{Interval, Kind, Region, Sweep, SweepRange};

/// The most parts that the common values of two boxes are cut into, to tell their roots apart. Tuning chose it.
const MAX_PARTS: usize = 2000;

/// What became of the claims of a sweep.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct SweepVerdicts {
    /// For each branch, whether it is a solution for each value that it covers, and one that no earlier branch is.
    pub branches: Vec<Verdict>,
    /// For each range, whether it has at least as many solutions as it counts. Only a new search could show that it
    /// has no more.
    pub ranges: Vec<Verdict>,
}

impl Verifier<'_> {
    /// Checks the branches of a sweep, and its counts against them. The model is as [`sweep`](crate::sweep()) takes it.
    pub fn sweep(&self, sweep: &Sweep) -> Result<SweepVerdicts, OtherModel> {
        if let Some(fault) = sweep.fault().or(self.fault.clone().err()) {
            return Err(OtherModel(fault));
        }
        let model = with_last_variable(self.model, &sweep.over, sweep.range().into());
        let model = model.map_err(|error| OtherModel(error.to_string()))?;
        let Self { effort, threads, .. } = *self;
        let verifier = Verifier { effort, threads, monitor: self.monitor.clone(), ..Verifier::new(&model) };
        verifier.check_names(&sweep.variables.iter().chain([&sweep.over]).collect::<Vec<_>>())?;
        let branches = verifier.check_branches(sweep, &self.stop());
        let ranges = sweep.ranges.iter().map(|range| check_count(range, sweep, &branches)).collect();
        Ok(SweepVerdicts { branches, ranges })
    }

    fn check_branches(&self, sweep: &Sweep, stop: &Stop) -> Vec<Verdict> {
        let boxes: Vec<_> = sweep.branches.iter().flat_map(|branch| &branch.boxes).cloned().map(piece).collect();
        let mut outcomes = self.check_all(&boxes, stop).into_iter();
        let mut verdicts = Vec::new();
        for branch in &sweep.branches {
            let own: Vec<_> = (1..).zip(outcomes.by_ref().take(branch.boxes.len())).collect();
            verdicts.push(worst(own.into_iter().map(|(number, verdict)| match verdict {
                Verdict::Refuted(reason) => Verdict::Refuted(format!("in its box {number}, {reason}")),
                Verdict::Undecided(reason) if !stop.is_due() => {
                    Verdict::Undecided(format!("in its box {number}, {reason}"))
                }
                other => other,
            })));
        }
        for (later, branch) in sweep.branches.iter().enumerate() {
            for (earlier, other) in sweep.branches[..later].iter().enumerate() {
                if verdicts[later].passes() && verdicts[earlier].passes() {
                    let pairs = beside(&branch.boxes, &other.boxes).filter(|(a, b)| meets(a, b));
                    let apart = pairs.map(|(a, b)| self.check_apart(a, b, earlier + 1, stop));
                    verdicts[later] = stopped(stop).unwrap_or_else(|| worst(apart));
                }
            }
        }
        verdicts
    }

    /// Proves that two confirmed boxes have different roots at each value that they share. `b` is of branch `number`.
    fn check_apart(&self, a: &[Interval], b: &[Interval], number: usize, stop: &Stop) -> Verdict {
        let swept = a.len() - 1;
        let mut parts = vec![a[swept].intersection(b[swept])];
        for _ in 0..MAX_PARTS {
            let Some(part) = parts.pop() else { return Verdict::Confirmed };
            let root = |bounds: &[Interval]| self.check(&piece([&bounds[..swept], &[part]].concat()), stop).1;
            let (Some(first), Some(second)) = (root(a), root(b)) else { break };
            if encloses(b, &first) || encloses(a, &second) {
                return Verdict::Refuted(format!("branch {number} holds the same solution"));
            }
            if meets(&first, &second) {
                parts.extend([Interval::new(part.lo(), part.mid()), Interval::new(part.mid(), part.hi())]);
            }
        }
        stopped(stop).unwrap_or(Verdict::Undecided(format!("branch {number} may hold the same solution")))
    }
}

fn piece(bounds: Vec<Interval>) -> Region {
    Region { free: vec![bounds.len() - 1], ..Region::new(Kind::Manifold, bounds) }
}

/// Each pair of a box of one branch and a box of another that have a value in common.
fn beside<'a>(
    boxes: &'a [Vec<Interval>],
    others: &'a [Vec<Interval>],
) -> impl Iterator<Item = (&'a Vec<Interval>, &'a Vec<Interval>)> {
    let values = |bounds: &Vec<Interval>| bounds[bounds.len() - 1];
    let over = move |boxes: &[Vec<Interval>], part: Interval| Range {
        start: boxes.partition_point(|bounds| values(bounds).hi() < part.lo()),
        end: boxes.partition_point(|bounds| values(bounds).lo() <= part.hi()),
    };
    let whole = values(&others[0]).hull(values(&others[others.len() - 1]));
    boxes[over(boxes, whole)].iter().flat_map(move |a| others[over(others, values(a))].iter().map(move |b| (a, b)))
}

/// The first refutation, or else the first doubt.
fn worst(verdicts: impl Iterator<Item = Verdict>) -> Verdict {
    let rank = |verdict: &Verdict| (!matches!(verdict, Verdict::Refuted(_)), verdict.passes());
    verdicts.min_by_key(rank).unwrap_or(Verdict::Confirmed)
}

fn check_count(range: &SweepRange, sweep: &Sweep, verdicts: &[Verdict]) -> Verdict {
    let Some(roots) = range.roots else { return Verdict::NoClaim };
    let confirmed = || sweep.branches.iter().zip(verdicts).filter(|pair| pair.1.passes()).map(|pair| pair.0.range());
    let covering = confirmed().filter(|values| values.encloses(range.bounds)).count();
    let meeting = confirmed().filter(|values| !values.intersection(range.bounds).is_empty()).count();
    // The covering branches and any one other have a value in common.
    let at_once = covering + usize::from(meeting > covering);
    if at_once > roots {
        Verdict::Refuted(format!("it counts {roots}, and {at_once} branches have a value in it"))
    } else if covering < roots {
        let cut_short = verdicts.iter().find(|verdict| verdict.was_cut_short()).cloned();
        cut_short
            .unwrap_or(Verdict::Undecided(format!("it counts {roots}, and the confirmed branches show {covering}")))
    } else {
        Verdict::Confirmed
    }
}
