//! An optimum as text, JSON or CSV.

use std::io::{self, Write};

use serde_json::json;

use super::csv::cell;
use super::json::{VERSION, push_box, push_interval};
use super::{Format, Outward, push_bound};
use crate::base::counted;
use crate::{Interval, Obstacle, Optimum, Outcome, Status};

/// The text shows at least this many digits of the bounds on the optimum.
const DIGITS: i32 = 8;

/// The text lists this many boxes of optimisers, and a brief one this many variables.
const LISTED: usize = 20;

/// Writes an optimum. It has no form in COV.
pub fn write_optimum(mut out: impl Write, format: Format, optimum: &Optimum) -> io::Result<()> {
    match format {
        Format::Json => write_json(&mut out, optimum),
        Format::Csv => write_csv(&mut out, optimum),
        Format::Text | Format::Listing | Format::Brief => write_text(&mut out, format, optimum),
        Format::Cov => Err(io::Error::new(io::ErrorKind::InvalidInput, "an optimum has no form in COV")),
    }
}

fn write_json(out: &mut dyn Write, optimum: &Optimum) -> io::Result<()> {
    let text = |push: &dyn Fn(&mut Vec<u8>)| {
        let mut bytes = Vec::new();
        push(&mut bytes);
        String::from_utf8_lossy(&bytes).into_owned()
    };
    let of_box = |bounds: &Vec<Interval>| text(&|bytes| push_box(bytes, bounds));
    let listed = |boxes: &Vec<Vec<Interval>>| {
        let entries: Vec<_> = boxes
            .iter()
            .map(|bounds| format!("\n    {{\"kind\": \"unknown\", \"bounds\": {}}}", of_box(bounds)))
            .collect();
        format!("[{}\n  ]", entries.join(","))
    };
    let objective = (!optimum.objective.is_empty()).then(|| text(&|bytes| push_interval(bytes, optimum.objective)));
    let no_value = if optimum.maximizes { r#"["-inf", "-inf"]"# } else { r#"["inf", "inf"]"# };
    let fields = [
        ("status", Some(json!(optimum.status.name()).to_string())),
        ("outcome", Some(json!(optimum.outcome.name()).to_string())),
        ("obstacle", optimum.obstacle.map(|obstacle| json!(obstacle.name()).to_string())),
        ("sense", Some(json!(if optimum.maximizes { "maximize" } else { "minimize" }).to_string())),
        ("eq_tol", optimum.eq_tol.map(|tolerance| json!(tolerance).to_string())),
        ("variables", Some(json!(optimum.variables).to_string())),
        ("objective", Some(objective.unwrap_or_else(|| no_value.into()))),
        ("point", Some(optimum.point.as_ref().map_or_else(|| "null".into(), of_box))),
        ("boxes", optimum.boxes.as_ref().map(listed)),
    ];
    writeln!(out, "{{\n  \"format\": {VERSION},")?;
    for (name, value) in fields {
        value.into_iter().try_for_each(|value| writeln!(out, "  \"{name}\": {value},"))?;
    }
    writeln!(
        out,
        "  \"stats\": {{\"nodes\": {}, \"seconds\": {}}}\n}}",
        optimum.stats.nodes,
        json!(optimum.stats.seconds)
    )
}

/// The first row has the outcome and the feasible point, and each other one a box of optimisers.
fn write_csv(out: &mut dyn Write, optimum: &Optimum) -> io::Result<()> {
    write!(out, "kind,objective_lo,objective_hi")?;
    for name in &optimum.variables {
        write!(out, ",{},{}", cell(format!("{name}_lo")), cell(format!("{name}_hi")))?;
    }
    let none = vec![Interval::EMPTY; optimum.variables.len()];
    let boxes = optimum.boxes.iter().flatten().map(|bounds| ("unknown", bounds));
    for (kind, bounds) in [(optimum.outcome.name(), optimum.point.as_ref().unwrap_or(&none))].into_iter().chain(boxes) {
        let mut line = format!("\n{kind}").into_bytes();
        for interval in [&optimum.objective].into_iter().chain(bounds) {
            for bound in [interval.lo(), interval.hi()] {
                line.push(b',');
                if !interval.is_empty() {
                    push_bound(&mut line, bound, "");
                }
            }
        }
        out.write_all(&line)?;
    }
    writeln!(out)
}

fn write_text(out: &mut dyn Write, format: Format, optimum: &Optimum) -> io::Result<()> {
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
    if let Some(boxes) = optimum.boxes.as_ref().filter(|boxes| !boxes.is_empty()) {
        let listed = if format == Format::Listing { boxes.len() } else { boxes.len().min(LISTED) };
        (1..)
            .zip(&boxes[..listed])
            .try_for_each(|(number, bounds)| write_box(out, &format!("box {number}"), bounds))?;
        let which = if listed < boxes.len() { format!(", of which {listed} are listed") } else { String::new() };
        writeln!(out, "Every global {optimiser} lies in {}{which}.", counted(boxes.len(), "box"))?;
    }
    writeln!(out, "{}", verdict(optimum, extreme))?;
    if let Some(tolerance) = optimum.eq_tol {
        writeln!(out, "All this is about the model with its equations relaxed by {tolerance:e}.")?;
    }
    writeln!(out, "{} in {:.3} s.", counted(optimum.stats.nodes as usize, "node"), optimum.stats.seconds)
}

fn verdict(optimum: &Optimum, extreme: &str) -> String {
    let cause = match (optimum.outcome, optimum.obstacle, optimum.status) {
        (Outcome::Optimal, _, Status::Complete) => {
            return format!("Proved: this is the global {extreme}, within the gap.");
        }
        (Outcome::Optimal, ..) => {
            return format!("Proved: this is the global {extreme}, within the gap. The search stopped early.");
        }
        (Outcome::Infeasible, ..) => return "Proved: no point satisfies the constraints.".into(),
        (_, Some(Obstacle::Unbounded), _) => {
            "the objective looks unbounded, since it improves as far out as doubles reach"
        }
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
