//! Sweeps: the solutions of n equations in n variables, as one more variable runs through a range.
//!
//! That one is the last, and the solutions form curves. The [`cover`] proves pieces of them that are functions of the
//! swept variable, and leaves undecided cells where a curve turns, meets another or leaves the domain. The pieces are
//! joined into [`branches`], and the undecided cells into [`events`]. Between two events, each branch is one solution.

mod branches;
mod cover;
mod events;

use std::ops::ControlFlow;
use std::sync::OnceLock;

use cover::{Cover, Resolution};
use events::Spans;

use crate::contract::UserContractors;
use crate::search::Driver;
use crate::system::System;
use crate::{Interval, Kind, Options, Reason, Region, Stats, Status, Sweep};

// Tuning chose the constants of this file.

/// The resolution of the first round and the default one of the last, as shares of the range.
const COARSEST: f64 = 1.0 / 64.0;
const FINEST: f64 = 1e-8;
/// How many times finer each round is than the one before.
const REFINEMENT: f64 = 8.0;

/// The default limit on the boxes that are held, or on their intervals if that is less.
const MAX_BOXES: usize = 500_000;
const MAX_INTERVALS: usize = 10_000_000;
/// An event is refined no further once it has more than one in this many of those boxes.
const CROWDED: usize = 50;
/// With no precision asked for, one that has this share of the range or less is crowded at this many boxes already.
const NARROW: f64 = 1e-5;
const CROWDED_IF_NARROW: usize = 500;

/// Sweeps the last variable of a system through its domain.
pub(crate) fn sweep(system: System, options: &Options) -> Sweep {
    let mut rounds = Rounds { system, options, pieces: Vec::new(), undecided: Vec::new(), stats: Stats::default() };
    let (status, resolution) = rounds.run();
    let Rounds { pieces, mut undecided, stats, .. } = rounds;
    let (branches, unjoined) = branches::join(system, pieces);
    let is_cut_short = unjoined.iter().any(|region| region.kind == Kind::Pending);
    undecided.extend(unjoined);
    let (ranges, events, mut branches) = events::summarise(system, resolution, undecided, branches);
    branches::sample(system, &mut branches);
    let mut variables: Vec<_> = system.problem.model.variables.iter().map(|each| each.name.to_string()).collect();
    let over = variables.pop().expect("the swept variable is the last");
    let status = system.stop.reason().filter(|_| is_cut_short).unwrap_or(status);
    Sweep { status, over, variables, ranges, events, branches, stats }
}

/// Searches what is undecided again and again, each time more finely. So an early stop leaves the whole range coarsely
/// done, and a branch that is singular throughout is given up before it takes all the work.
struct Rounds<'a> {
    system: System<'a>,
    options: &'a Options,
    pieces: Vec<Vec<Interval>>,
    /// The cells that no later round will search.
    undecided: Vec<Region>,
    stats: Stats,
}

impl Rounds<'_> {
    /// Returns why they ended, and the resolution of the last.
    fn run(&mut self) -> (Status, Resolution) {
        let (system, options, swept) = (self.system, self.options, self.system.variables - 1);
        let range = system.outer(swept);
        let finest = options.eps.map_or(FINEST, |eps| eps / range.width()).max(f64::EPSILON);
        let max_boxes = options.max_boxes.unwrap_or(MAX_BOXES.min(MAX_INTERVALS / system.variables));
        let (family, user_contractors) = (OnceLock::new(), &UserContractors::default());
        let mut resolution = Resolution { share: COARSEST, relative: options.rel_eps };
        let mut open = vec![system.whole()[..system.variables].to_vec()];
        loop {
            let max_nodes = options.max_nodes.map(|limit| limit.saturating_sub(self.stats.nodes));
            let driver = Driver {
                options: &Options { max_nodes, first: false, ..options.clone() },
                stop: system.stop,
                max_boxes: max_boxes.saturating_sub(self.pieces.len() + self.undecided.len()),
                variables: system.variables,
                user_contractors,
            };
            let cells = open.drain(..).filter_map(|bounds| system.cell_in_domain(&bounds)).collect();
            let progress = driver.run(cells, || Cover::new(system, resolution, &family), &mut |region| {
                if region.kind == Kind::Manifold { &mut self.pieces } else { &mut open }.push(region.bounds);
                ControlFlow::Continue(())
            });
            self.stats.absorb(&progress.stats);
            self.undecided.extend(progress.pending.into_iter().map(|bounds| Region::new(Kind::Pending, bounds)));
            if progress.status != Status::Complete {
                self.undecided.extend(open.into_iter().map(|bounds| Region::new(Kind::Pending, bounds)));
                return (progress.status, resolution);
            }
            self.give_up_crowded(&mut open, max_boxes.max(MAX_BOXES) / CROWDED);
            if open.is_empty() || resolution.share <= finest {
                self.undecided.extend(open.into_iter().map(|bounds| Region::unknown(Reason::Precision, bounds)));
                return (Status::Complete, Resolution { share: finest.min(COARSEST), ..resolution });
            }
            resolution.share = (resolution.share / REFINEMENT).max(finest);
        }
    }

    /// Takes out the cells of each span that has more than `most`, or many and is narrow.
    fn give_up_crowded(&mut self, open: &mut Vec<Vec<Interval>>, most: usize) {
        let swept = self.system.variables - 1;
        let spans = Spans::of(open.iter().map(|bounds| bounds[swept]), |_| 0.0);
        let mut counts = vec![0; spans.0.len()];
        open.iter().for_each(|bounds| counts[spans.place_of(bounds[swept])] += 1);
        let narrow = if self.options.eps.is_none() { NARROW * self.system.outer(swept).width() } else { 0.0 };
        let is_crowded =
            |span: usize| counts[span] > if spans.0[span].width() < narrow { CROWDED_IF_NARROW } else { most };
        let crowded = open.extract_if(.., |bounds| is_crowded(spans.place_of(bounds[swept])));
        self.undecided.extend(crowded.map(|bounds| Region::unknown(Reason::Effort, bounds)));
    }
}
