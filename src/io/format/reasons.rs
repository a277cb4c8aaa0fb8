//! Why boxes are undecided, in words, and what to do about it.

use std::collections::BTreeMap;
use std::sync::Arc;

use crate::{Reason, Region};

/// One line with the cause, the constraint that it concerns, and the remedy.
pub fn explain(reason: Reason, constraint: Option<&str>) -> String {
    let (cause, remedy) = match reason {
        Reason::Overflow => ("values leave the range of doubles here", "bound each variable, or rescale it"),
        Reason::Undefined => ("possibly undefined here", "keep the domain off this place, or clear the denominator"),
        Reason::Discontinuous => ("possibly discontinuous here", "solve on each side of the jump"),
        Reason::Overdetermined => {
            ("more equations than variables", "drop those that follow from the others, or give them a tolerance")
        }
        Reason::Singular => {
            ("possibly singular here", "look for a multiple root, or an equation that is missing or repeats another")
        }
        Reason::Precision => ("at the limit of the precision", "a smaller eps narrows it"),
        Reason::Effort => {
            ("the work allowed for it ran out", "search it again with a narrower domain or a smaller eps")
        }
    };
    match constraint {
        Some(constraint) => format!("{cause}, {constraint}; {remedy}"),
        None => format!("{cause}; {remedy}"),
    }
}

/// How many boxes have each reason.
#[derive(Default)]
pub struct Reasons(BTreeMap<Reason, ReasonTally>);

struct ReasonTally {
    count: usize,
    /// The constraint that all of them name, if there is one.
    constraint: Option<Arc<str>>,
}

impl Reasons {
    pub fn add(&mut self, region: &Region) {
        let Some(reason) = region.reason else { return };
        let tally =
            self.0.entry(reason).or_insert_with(|| ReasonTally { count: 0, constraint: region.constraint.clone() });
        tally.count += 1;
        if tally.constraint != region.constraint {
            tally.constraint = None;
        }
    }

    /// Each reason with its count and its explanation, the commonest first.
    pub fn by_count(&self) -> Vec<(Reason, usize, String)> {
        let explained = |(&reason, tally): (&Reason, &ReasonTally)| {
            (reason, tally.count, explain(reason, tally.constraint.as_deref()))
        };
        let mut reasons: Vec<_> = self.0.iter().map(explained).collect();
        reasons.sort_by_key(|&(_, count, _)| std::cmp::Reverse(count));
        reasons
    }
}
