//! From the undecided cells of a sweep to its events, and to the ranges between them.
//!
//! Every solution is on a branch or in an undecided cell. Each end of a branch is made part of an event too, so between
//! two events the number of solutions is that of the branches.

use super::branches::Sections;
use super::cover::{Resolution, is_inside};
use crate::base::cut::is_vast;
use crate::base::{cluster, encloses, include, padded};
use crate::contract::ConstraintTester;
use crate::prove::SolutionTest;
use crate::system::System;
use crate::{Branch, Event, EventKind, Interval, Kind, Reason, Region, SweepRange};

// Tuning chose the constants of this file. They decide only how events are grouped and named.

/// A span reaches this share of the resolution past its undecided values, so that its ends print as short numbers.
const MARGIN: f64 = 0.01;
/// Undecided values are one span if no more than this many times the resolution parts them.
const LEAST_GAP: f64 = 16.0;
/// A span also takes in what lies within its own width, up to this share of the swept range.
const WIDEST_GAP: f64 = 1e-6;
/// Cells of one span are one event if they are within this share of their magnitude, or of their domain if less.
const NEARBY: f64 = 1e-4;
/// A crowded event that has more than this share of the swept range is not taken for one point.
const WIDE: f64 = 1e-3;

/// Intervals of the swept variable that are in order and apart.
pub(super) struct Spans(pub Vec<Interval>);

impl Spans {
    /// Joins intervals that touch, and then those that are within the `reach` of one of them.
    pub(super) fn of(intervals: impl Iterator<Item = Interval>, reach: impl Fn(Interval) -> f64) -> Self {
        let mut spans: Vec<_> = intervals.collect();
        spans.sort_by(|a, b| a.lo().total_cmp(&b.lo()));
        for reach in [&|_| 0.0, &reach as &dyn Fn(Interval) -> f64] {
            spans.dedup_by(|next, last| {
                let is_near = next.lo() - last.hi() <= reach(*last).max(reach(*next));
                *last = if is_near { last.hull(*next) } else { *last };
                is_near
            });
        }
        Self(spans)
    }

    /// The number of the first span that does not end before an interval does.
    pub(super) fn place_of(&self, interval: Interval) -> usize {
        self.0.partition_point(|span| span.hi() < interval.hi())
    }
}

/// What lies in one span.
#[derive(Clone, Default)]
struct Contents {
    cells: Vec<Region>,
    /// The boxes in which branches end that come from lower values, and from higher ones.
    ends: [Vec<Vec<Interval>>; 2],
}

/// The ranges, the events, and the branches that are no mere part of an event.
pub(super) fn summarise(
    system: System,
    resolution: Resolution,
    undecided: Vec<Region>,
    mut branches: Vec<Branch>,
) -> (Vec<SweepRange>, Vec<Event>, Vec<Branch>) {
    let swept = system.variables - 1;
    let whole = system.outer(swept);
    let ends = branches.iter().flat_map(|branch| inner_ends(branch, whole)).map(|(_, _, end)| Interval::point(end));
    let finest = Resolution { share: resolution.share.min(WIDEST_GAP), ..resolution };
    // A counted range shares its ends with the spans beside it, so those ends must be decided.
    let widen = |part: Interval| {
        let margin = MARGIN * finest.width(system, swept, part);
        Interval::new((part.lo() - margin).next_down(), (part.hi() + margin).next_up()).intersection(whole)
    };
    let reach = |span: Interval| {
        (LEAST_GAP * finest.width(system, swept, span)).max(span.width().min(WIDEST_GAP * whole.width()))
    };
    let spans = Spans::of(undecided.iter().map(|region| region.bounds[swept]).chain(ends).map(widen), reach);
    let holder =
        |part: Interval| Some(spans.place_of(part)).filter(|&k| k < spans.0.len() && spans.0[k].encloses(part));

    let (mut contents, mut diagnosis) = (vec![Contents::default(); spans.0.len()], Diagnosis::new(system));
    undecided.into_iter().for_each(|region| contents[spans.place_of(region.bounds[swept])].cells.push(region));
    branches.retain(|branch| {
        let (range, boxes) = (branch.range(), &branch.boxes);
        if let Some(span) = holder(range).filter(|&span| spans.0[span].width() <= WIDE * whole.width()) {
            let mut hull = boxes[0].clone();
            boxes.iter().for_each(|piece| include(&mut hull, piece));
            contents[span].cells.push(Region::unknown(Reason::Precision, hull));
            return false;
        }
        for (side, piece, end) in inner_ends(branch, whole) {
            let (section, contents) =
                (diagnosis.sections.at(piece, end), &mut contents[spans.place_of(Interval::point(end))]);
            contents.cells.push(Region::unknown(Reason::Precision, section.clone()));
            contents.ends[side].push(section);
        }
        true
    });
    let events: Vec<_> =
        contents.into_iter().zip(&spans.0).map(|(contents, &span)| diagnosis.events(contents, span)).collect();
    (ranges(whole, &spans, &events, &branches), events.concat(), branches)
}

/// The ends at which a branch stops short of the whole range. Each has its side as in [`Contents::ends`], and its box.
fn inner_ends(branch: &Branch, whole: Interval) -> impl Iterator<Item = (usize, &Vec<Interval>, f64)> {
    let (range, boxes) = (branch.range(), &branch.boxes);
    let upper = (range.hi() < whole.hi()).then(|| (0, &boxes[boxes.len() - 1], range.hi()));
    upper.into_iter().chain((whole.lo() < range.lo()).then(|| (1, &boxes[0], range.lo())))
}

fn ranges(whole: Interval, spans: &Spans, events: &[Vec<Event>], branches: &[Branch]) -> Vec<SweepRange> {
    let [starts, ends] = [Interval::lo, Interval::hi].map(|bound| {
        let mut bounds: Vec<_> = branches.iter().map(|branch| bound(branch.range())).collect();
        bounds.sort_by(f64::total_cmp);
        bounds
    });
    let counted = |lo: f64, hi: f64| {
        let roots = starts.partition_point(|&start| start <= lo) - ends.partition_point(|&end| end < lo);
        SweepRange { bounds: Interval::new(lo, hi), roots: Some(roots), event: None }
    };
    let (mut ranges, mut reached) = (Vec::new(), whole.lo());
    for (&bounds, events) in spans.0.iter().zip(events) {
        ranges.extend((reached < bounds.lo()).then(|| counted(reached, bounds.lo())));
        ranges.push(SweepRange { bounds, roots: None, event: events.iter().map(|event| event.kind).min() });
        reached = bounds.hi();
    }
    ranges.extend((reached < whole.hi() || ranges.is_empty()).then(|| counted(reached, whole.hi())));
    ranges
}

/// Groups undecided cells into events, and names each.
struct Diagnosis<'a> {
    system: System<'a>,
    sections: Sections<'a>,
    tester: ConstraintTester<'a>,
    test: SolutionTest<'a>,
}

impl<'a> Diagnosis<'a> {
    fn new(system: System<'a>) -> Self {
        let (sections, tester) = (Sections::new(system), ConstraintTester::new(system));
        Self { system, sections, tester, test: SolutionTest::new(system) }
    }

    fn events(&mut self, Contents { cells, ends }: Contents, span: Interval) -> Vec<Event> {
        let (system, swept) = (self.system, self.system.variables - 1);
        if cells.iter().any(|cell| cell.kind == Kind::Pending) {
            let mut bounds = vec![Interval::EMPTY; system.variables];
            cells.iter().for_each(|cell| include(&mut bounds, &cell.bounds));
            return vec![Event { kind: EventKind::Pending, bounds }];
        }
        let is_crowded = cells.iter().any(|cell| cell.reason == Some(Reason::Effort))
            && span.width() > WIDE * system.outer(swept).width();
        let reach = |variable: usize, part: Interval| match part.mignitude().min(system.outer(variable).width()) {
            _ if variable == swept => span.width(),
            scale => part.width().min(scale.max(1.0)) + NEARBY * scale,
        };
        let mut events = Vec::new();
        for Region { mut bounds, .. } in cluster(cells, reach) {
            bounds[swept] = span;
            let ends = ends.each_ref().map(|ends| ends.iter().filter(|end| encloses(&bounds, end)).count());
            events.push(Event { kind: self.kind(&bounds, ends, is_crowded), bounds });
        }
        events.sort_by(|a, b| a.bounds[0].lo().total_cmp(&b.bounds[0].lo()));
        events
    }

    /// `ends` has the number of branches that end in the box from each side.
    fn kind(&mut self, bounds: &[Interval], ends: [usize; 2], is_crowded: bool) -> EventKind {
        let (system, n) = (self.system, self.system.variables);
        let cell = system.cell(bounds);
        match self.test.undecided(bounds, Reason::Singular).reason {
            _ if bounds.iter().copied().any(is_vast) => return EventKind::Unbounded,
            Some(Reason::Overflow) => return EventKind::Unbounded,
            Some(Reason::Undefined) => return EventKind::Undefined,
            Some(Reason::Discontinuous) => return EventKind::Discontinuous,
            _ if is_crowded => return EventKind::Effort,
            _ => {}
        }
        let is_function = self.sections.parametric.is_regular(&cell, |input| input < n - 1);
        let is_curve = is_function || self.sections.parametric.is_regular(&cell, |input| input < n);
        let roomy = system.cell(&padded(bounds, 0.1, f64::MIN_POSITIVE));
        match ends {
            [2, 0] | [0, 2] if is_curve && !is_function => EventKind::Fold,
            _ if is_curve && !is_inside(system, &mut self.tester, &roomy) => EventKind::Exit,
            _ if is_function => EventKind::Effort,
            [below, above] if below + above >= 3 && !is_curve => EventKind::Crossing,
            _ => EventKind::Singular,
        }
    }
}
