//! The paper's 0/1 program, which puts each occurrence wholly in one group. It is NP-hard, so the search has limits.

use crate::Interval;
use crate::vm::grouping::Group;

/// A variable with more occurrences gets the naive grouping.
const MAX_OCCURRENCES: usize = 256;
/// After this many steps, the best grouping so far will do. It is enough to try all for ten occurrences.
const MAX_STEPS: usize = 100_000;

/// The group for something with this derivative, if it is monotonic by itself.
pub(super) fn own_group(slope: Interval) -> Option<Group> {
    if slope.lo() >= 0.0 { Some(Group::Rising) } else { (slope.hi() <= 0.0).then_some(Group::Falling) }
}

/// The group of each occurrence, given the derivatives by them. Both groups are certainly monotonic.
pub(super) fn solve(slopes: &[Interval]) -> Vec<Option<Group>> {
    let best: Vec<_> = slopes.iter().map(|&slope| own_group(slope)).collect();
    if slopes.len() > MAX_OCCURRENCES {
        return best;
    }
    let least = slopes.iter().zip(&best).map(|(&slope, &group)| cost(slope, group)).sum();
    let mut search = Search { slopes, chosen: Vec::new(), best, least, steps: 0 };
    search.extend(Interval::ZERO, Interval::ZERO, 0.0);
    search.best
}

/// What an occurrence adds to the paper's objective G.
fn cost(slope: Interval, group: Option<Group>) -> f64 {
    match group {
        Some(Group::Rising) => slope.hi(),
        Some(Group::Falling) => -slope.lo(),
        None => slope.magnitude(),
    }
}

struct Search<'a> {
    slopes: &'a [Interval],
    /// The groups of the first occurrences.
    chosen: Vec<Option<Group>>,
    best: Vec<Option<Group>>,
    least: f64,
    steps: usize,
}

impl Search<'_> {
    /// Tries each way to go on from groups with these derivatives, and this cost.
    fn extend(&mut self, rising: Interval, falling: Interval, spent: f64) {
        self.steps += 1;
        let rest = &self.slopes[self.chosen.len()..];
        let sum = |part: fn(Interval) -> f64| rest.iter().copied().map(part).sum::<f64>();
        // With no occurrences left, this is the check that the groups are monotonic.
        let promising = rising.lo() + sum(|slope| slope.lo().max(0.0)) >= 0.0
            && falling.hi() + sum(|slope| slope.hi().min(0.0)) <= 0.0
            && spent + sum(|slope| slope.hi().min(-slope.lo())) < self.least;
        if !promising || self.steps > MAX_STEPS {
            return;
        }
        let Some(&slope) = rest.first() else {
            self.best.clone_from(&self.chosen);
            self.least = spent;
            return;
        };
        for (group, rising, falling) in [
            (Some(Group::Rising), rising + slope, falling),
            (Some(Group::Falling), rising, falling + slope),
            (None, rising, falling),
        ] {
            self.chosen.push(group);
            self.extend(rising, falling, spent + cost(slope, group));
            self.chosen.pop();
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_papers_first_example_reaches_22() {
        let slopes = [Interval::new(-12.0, 0.0), Interval::new(-8.0, 4.0), Interval::point(14.0)];
        let groups = solve(&slopes);
        assert_eq!(groups, [Some(Group::Rising), None, Some(Group::Rising)]);
        assert_eq!(slopes.iter().zip(groups).map(|(&slope, group)| cost(slope, group)).sum::<f64>(), 22.0);
    }
}
