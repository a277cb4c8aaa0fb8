//! An optimum for people.

use std::io::{self, Write};

use crate::base::counted;
use crate::io::format::rows::{Row, write_rows};
use crate::io::format::{Format, Outward};
use crate::{Interval, Obstacle, Optimum, Outcome, Status};

/// The text shows at least this many digits of the bounds on the optimum.
const DIGITS: i32 = 8;

/// The text lists this many boxes of optimisers, and a brief one this many variables.
const LISTED: usize = 20;

pub(super) fn write(out: &mut dyn Write, format: Format, optimum: &Optimum) -> io::Result<()> {
    let shown =
        &optimum.variables[..optimum.variables.len().min(if format == Format::Brief { LISTED } else { usize::MAX })];
    let width = shown.iter().map(|name| name.chars().count()).max().unwrap_or(0);
    let write_box = |out: &mut dyn Write, title: &str, bounds: &[Interval]| {
        writeln!(out, "{title}")?;
        for (name, &part) in shown.iter().zip(bounds) {
            match part.width() {
                0.0 => writeln!(out, "  {name:width$} =  {:?}", part.lo() + 0.0)?,
                _ => writeln!(out, "  {name:width$} in {}", Outward(part))?,
            }
        }
        writeln!(out, "{}", if shown.len() < bounds.len() { "  ...\n" } else { "" })
    };
    let (extreme, optimiser) = if optimum.maximizes { ("maximum", "maximiser") } else { ("minimum", "minimiser") };
    if optimum.outcome != Outcome::Infeasible {
        writeln!(out, "{extreme} in {}\n", Outward(optimum.objective).with_digits(DIGITS))?;
    }
    optimum
        .point
        .iter()
        .try_for_each(|point| write_box(out, "a feasible point, with its value in those bounds", point))?;
    if !optimum.values.is_empty() {
        writeln!(out, "at that point")?;
        write_rows(out, &optimum.values.iter().map(Row::of_value).collect::<Vec<_>>(), false)?;
        writeln!(out)?;
    }
    if let Some(boxes) = optimum.boxes.as_ref().filter(|boxes| !boxes.is_empty()) {
        let listed = if format == Format::Listing { boxes.len() } else { boxes.len().min(LISTED) };
        (1..)
            .zip(&boxes[..listed])
            .try_for_each(|(number, bounds)| write_box(out, &format!("box {number}"), bounds))?;
        let which = if listed < boxes.len() { format!(", of which {listed} are listed") } else { String::new() };
        writeln!(out, "Every global {optimiser} lies in {}{which}.", counted(boxes.len(), "box"))?;
    }
    writeln!(out, "{}", optimum_verdict(optimum))?;
    if let Some(tolerance) = optimum.eq_tol {
        writeln!(out, "All this is about the model with its equations relaxed by {tolerance:e}.")?;
    }
    writeln!(out, "{} in {:.3} s.", counted(optimum.stats.nodes as usize, "node"), optimum.stats.seconds)
}

/// The sentence on what is proved.
#[doc(hidden)]
pub fn optimum_verdict(optimum: &Optimum) -> String {
    let extreme = if optimum.maximizes { "maximum" } else { "minimum" };
    let cause = match (optimum.outcome, optimum.obstacle, optimum.status) {
        (Outcome::Optimal, _, Status::Complete) => {
            return format!("Proved: this is the global {extreme}, within the gap.");
        }
        (Outcome::Optimal, ..) => {
            return format!("Proved: this is the global {extreme}, within the gap. The search stopped early.");
        }
        (Outcome::Infeasible, ..) => return "Proved: no point satisfies the constraints.".into(),
        (_, Some(Obstacle::Unbounded), _) if optimum.point.is_none() => "the search went as far out as doubles reach",
        (_, Some(Obstacle::Unbounded), _) => {
            "the objective looks unbounded, since it improves as far out as doubles reach"
        }
        (_, Some(Obstacle::Overflow), _) => "the far part of an unbounded domain cannot be ruled out, so bound it",
        (_, Some(Obstacle::Undefined), _) => {
            "the best bound is at a pole, a jump or a domain's edge, so it may not be attained"
        }
        (_, Some(Obstacle::Unproved), _) => {
            "the best points meet the constraints within rounding, but not provably exactly"
        }
        (_, Some(Obstacle::Precision), _) => "rounding errors or the precision do not allow so small a gap",
        (_, _, Status::Timeout) => "the time ran out",
        (_, _, Status::Interrupted) => "the search was interrupted",
        _ => "the search reached a limit",
    };
    let point = if optimum.point.is_some() { "" } else { " No feasible point was proved." };
    format!("The bounds hold, but the gap is open: {cause}.{point}")
}
