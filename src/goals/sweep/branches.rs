//! Joining the pieces of a sweep into branches.
//!
//! Two pieces that have the same root at one value have the same root at all values that they share, since each root
//! is continuous and alone in its surroundings. So one value decides whether they are of one branch.

use crate::base::{components, encloses, include, meets};
use crate::prove::ParametricNewton;
use crate::system::System;
use crate::{Branch, Interval, Kind, Reason, Region};

// Tuning chose the constants of this file.

/// The work that each step of this file gets however late it is.
const ASSURED_WORK: u64 = 50_000_000;

/// The greatest step between two points of a branch, as a share of the extent of all branches in each coordinate.
const STEP: f64 = 1.0 / 128.0;

/// Finds the roots of pieces at single values of the swept variable.
pub(super) struct Sections<'a> {
    system: System<'a>,
    pub parametric: ParametricNewton,
}

impl<'a> Sections<'a> {
    pub(super) fn new(system: System<'a>) -> Self {
        Self { system, parametric: ParametricNewton::new(system, system.equations().collect()).thorough() }
    }

    /// A thin box around the root of a piece at one value.
    pub(super) fn at(&mut self, piece: &[Interval], value: f64) -> Vec<Interval> {
        self.narrow_until(piece, value, |_| false)
    }

    fn narrow_until(
        &mut self,
        piece: &[Interval],
        value: f64,
        is_enough: impl Fn(&[Interval]) -> bool,
    ) -> Vec<Interval> {
        let (swept, mut section) = (self.system.variables - 1, self.system.cell(piece));
        section[swept] = Interval::point(value);
        let outcome = self.parametric.contract_until(&mut section, |input| input < swept, is_enough);
        debug_assert!(outcome.is_ok(), "a piece holds a root for each of its values");
        section.truncate(swept + 1);
        section
    }

    /// Whether two pieces have the same root at one value, if that can be told.
    fn agree(&mut self, a: &[Interval], b: &[Interval], value: f64) -> Option<bool> {
        let swept = self.system.variables - 1;
        let is_decided = |root: &[Interval]| !meets(root, b) || encloses(b, root);
        let first = self.narrow_until(a, value, is_decided);
        if is_decided(&first) {
            return Some(meets(&first, b));
        }
        let mut both = self.at(b, value);
        if !meets(&first, &both) {
            return Some(false);
        }
        include(&mut both, &first);
        self.parametric.is_regular(&self.system.cell(&both), |input| input < swept).then_some(true)
    }

    fn is_out_of_time(&self) -> bool {
        self.parametric.work() > ASSURED_WORK && self.system.stop.is_due()
    }
}

/// The branches, with no points yet, and the pieces that could not be placed on one.
pub(super) fn join(system: System, mut pieces: Vec<Vec<Interval>>) -> (Vec<Branch>, Vec<Region>) {
    let (swept, mut sections) = (system.variables - 1, Sections::new(system));
    pieces.sort_by(|a, b| a[swept].lo().total_cmp(&b[swept].lo()).then(a[0].lo().total_cmp(&b[0].lo())));
    let (mut placed, mut neighbours, mut unplaced) =
        (Vec::<Vec<Interval>>::new(), Vec::<Vec<usize>>::new(), Vec::new());
    let mut current = Vec::new();
    for piece in pieces {
        if sections.is_out_of_time() {
            unplaced.push(Region::new(Kind::Pending, piece));
            continue;
        }
        let start = piece[swept].lo();
        current.retain(|&earlier: &usize| placed[earlier][swept].hi() >= start);
        let near = current.iter().copied().filter(|&earlier| meets(&placed[earlier], &piece));
        let verdicts = near.map(|earlier| Some((earlier, sections.agree(&placed[earlier], &piece, start)?)));
        let Some(verdicts) = verdicts.collect::<Option<Vec<_>>>() else {
            unplaced.push(Region::unknown(Reason::Precision, piece));
            continue;
        };
        let same: Vec<_> = verdicts.into_iter().filter_map(|(earlier, is_same)| is_same.then_some(earlier)).collect();
        same.iter().for_each(|&earlier| neighbours[earlier].push(placed.len()));
        neighbours.push(same);
        current.push(placed.len());
        placed.push(piece);
    }
    let mut groups = components(placed.len(), |piece| &neighbours[piece]);
    groups.iter_mut().for_each(|group| group.sort_unstable());
    groups.sort_unstable();
    let branch = |group: Vec<usize>| tile(group.into_iter().map(|piece| std::mem::take(&mut placed[piece])), swept);
    (groups.into_iter().map(branch).collect(), unplaced)
}

/// Trims the pieces of one branch, which are in order, so that each begins where the one before it ends.
fn tile(pieces: impl Iterator<Item = Vec<Interval>>, swept: usize) -> Branch {
    let mut boxes = Vec::<Vec<Interval>>::new();
    for mut piece in pieces {
        match boxes.last().map(|last| last[swept].hi()) {
            Some(end) if piece[swept].hi() <= end => continue,
            Some(end) => piece[swept] = Interval::new(end, piece[swept].hi()),
            None => {}
        }
        boxes.push(piece);
    }
    Branch { boxes, points: Vec::new() }
}

/// Gives each branch its points.
pub(super) fn sample(system: System, branches: &mut [Branch]) {
    let (swept, mut sections) = (system.variables - 1, Sections::new(system));
    let mut extent = vec![Interval::EMPTY; system.variables];
    branches.iter().flat_map(|branch| &branch.boxes).for_each(|piece| include(&mut extent, piece));
    for branch in branches {
        let mut line = vec![sections.at(&branch.boxes[0], branch.range().lo())];
        for (index, piece) in branch.boxes.iter().enumerate() {
            let is_near =
                |last: &[Interval]| (0..=swept).all(|k| last[k].hull(piece[k]).width() <= STEP * extent[k].width());
            let is_skipped = is_near(&line[line.len() - 1]) || sections.is_out_of_time();
            if is_skipped && index + 1 < branch.boxes.len() {
                continue;
            }
            let mut ahead = vec![sections.at(piece, piece[swept].hi())];
            while let Some(next) = ahead.pop() {
                let last = &line[line.len() - 1];
                let is_far = (0..=swept).any(|k| (next[k] - last[k]).mignitude() > STEP * extent[k].width());
                let between = Interval::new(last[swept].lo().max(piece[swept].lo()), next[swept].lo());
                if is_far && between.lo().next_up() < between.hi() && !sections.is_out_of_time() {
                    let start = if last[swept].lo() < between.lo() { between.lo() } else { between.mid() };
                    ahead.extend([next, sections.at(piece, start)]);
                } else {
                    line.push(next);
                }
            }
        }
        branch.points = line.iter().map(|section| section.iter().map(|part| part.mid()).collect()).collect();
    }
}
