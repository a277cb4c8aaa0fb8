//! What `boxwood verify` prints about an optimum.

use std::io::{self, Write};

use crate::verify::Verdict;
use crate::{Optimum, Outcome};

pub fn write_verdict(out: &mut dyn Write, optimum: &Optimum, verdict: &Verdict) -> io::Result<()> {
    let (extreme, proved, other) =
        if optimum.maximizes { ("maximum", "lower", "upper") } else { ("minimum", "upper", "lower") };
    match verdict {
        Verdict::NoClaim => writeln!(out, "The result has no feasible point to check.")?,
        _ => writeln!(out, "The feasible point, and with it the {proved} bound on the {extreme}: {verdict}.")?,
    }
    if let Some(tolerance) = optimum.eq_tol {
        writeln!(out, "That is about the model with its equations relaxed by {tolerance:e}.")?;
    }
    let claim = match (optimum.outcome, &optimum.boxes) {
        (Outcome::Infeasible, _) => "that no point satisfies the constraints".into(),
        (_, Some(_)) => format!("the {other} bound, and that the boxes hold every optimiser"),
        (_, None) => format!("the {other} bound"),
    };
    writeln!(out, "Not checked: {claim}, since only a new search could show it.")
}
