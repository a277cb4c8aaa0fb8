//! The result of a sweep for people. Counted ranges are rounded inward, and events outward.

use std::io::{self, Write};

use crate::base::counted;
use crate::io::format::decimal::inward;
use crate::io::format::{Format, Outward};
use crate::{Event, EventKind, Status, Sweep};

/// How many variables of an event are shown, and how many events of a range, unless all are asked for.
const SHOWN: usize = 10;
/// How many ranges a brief text shows.
const BRIEF_RANGES: usize = 41;

pub(super) fn write(out: &mut dyn Write, sweep: &Sweep, format: Format) -> io::Result<()> {
    let shown = if format == Format::Listing { usize::MAX } else { SHOWN };
    let most_ranges = if format == Format::Brief { BRIEF_RANGES } else { usize::MAX };
    let (over, mut later) = (&sweep.over, &sweep.events[..]);
    for range in sweep.ranges.iter().take(most_ranges) {
        if let Some(roots) = range.roots {
            let roots = if roots == 0 { "no solution".into() } else { counted(roots, "solution") };
            writeln!(out, "{over} in [{}]: {roots}", inward(range.bounds).join(", "))?;
            continue;
        }
        let is_inside = |event: &&Event| event.bounds.last().is_some_and(|part| part.lo() <= range.bounds.hi());
        let own;
        (own, later) = later.split_at(later.iter().take_while(is_inside).count());
        for Event { kind, bounds } in own.iter().take(shown) {
            let (name, cause) = describe(*kind);
            writeln!(out, "  {name} at {over} in {}{cause}", Outward(range.bounds))?;
            for (name, &part) in sweep.variables.iter().zip(bounds).take(shown) {
                writeln!(out, "    {name} in {}", Outward(part))?;
            }
            if sweep.variables.len() > shown {
                writeln!(out, "    and {} more", sweep.variables.len() - shown)?;
            }
        }
        if own.len() > shown {
            writeln!(out, "  and {} there", counted(own.len() - shown, "more event"))?;
        }
    }
    if sweep.ranges.len() > most_ranges {
        writeln!(out, "and {}", counted(sweep.ranges.len() - most_ranges, "more range"))?;
    }
    writeln!(out, "\n{}", verdict(sweep))
}

/// The words before the place of an event, and those after it.
fn describe(kind: EventKind) -> (&'static str, &'static str) {
    match kind {
        EventKind::Pending => ("Not searched", ""),
        EventKind::Effort => ("Undecided", ": the roots may be multiple, or very close together"),
        EventKind::Crossing => ("Crossing", ""),
        EventKind::Fold => ("Fold", ""),
        EventKind::Exit => ("Exit from the domain", ""),
        EventKind::Unbounded => ("Undecided", ": a solution may run off to infinity, which finite domains rule out"),
        EventKind::Undefined => ("Undecided", ": a constraint may be undefined"),
        EventKind::Discontinuous => ("Undecided", ": a constraint may jump"),
        EventKind::Singular => ("Singular point", ""),
    }
}

fn verdict(sweep: &Sweep) -> String {
    let (over, open) = (&sweep.over, sweep.ranges.iter().filter(|range| range.roots.is_none()).count());
    let (stopped, opening) = match sweep.status {
        Status::Complete => ("Complete", "Proved"),
        Status::Timeout => ("Out of time", "Out of time, but proved"),
        Status::Interrupted => ("Interrupted", "Interrupted, but proved"),
        Status::Limit => ("Stopped early", "Stopped early, but proved"),
    };
    match open {
        _ if open == sweep.ranges.len() => format!("{stopped}, but the solutions were counted for no value of {over}."),
        0 => format!("{opening}: the number of solutions is the same for every value of {over}."),
        1 => format!("{opening}: the number of solutions for every value of {over}, but for the indented range."),
        _ => {
            format!("{opening}: the number of solutions for every value of {over}, but for the {open} indented ranges.")
        }
    }
}
