//! What `boxwood verify` prints about a sweep.

use std::io::{self, Write};

use crate::Sweep;
use crate::base::counted;
use crate::format::Outward;
use crate::verify::{SweepVerdicts, Verdict};

pub fn write_verdicts(out: &mut dyn Write, sweep: &Sweep, verdicts: &SweepVerdicts) -> io::Result<()> {
    let values = |bounds| format!("{} in {}", sweep.over, Outward(bounds).with_digits(7));
    for (number, (branch, verdict)) in (1..).zip(sweep.branches.iter().zip(&verdicts.branches)) {
        writeln!(out, "branch {number}, {}: {verdict}", values(branch.range()))?;
    }
    for (number, (range, verdict)) in (1..).zip(sweep.ranges.iter().zip(&verdicts.ranges)) {
        if let Some(roots) = range.roots {
            writeln!(out, "range {number}, at least {}: {verdict}", counted(roots, "solution"))?;
        }
    }
    let all = || verdicts.branches.iter().chain(&verdicts.ranges).filter(|verdict| **verdict != Verdict::NoClaim);
    let [confirmed, refuted, undecided] =
        ["confirmed", "refuted", "undecided"].map(|name| all().filter(|verdict| verdict.name() == name).count());
    writeln!(
        out,
        "{}: {confirmed} confirmed, {refuted} refuted, {undecided} undecided.",
        counted(all().count(), "claim")
    )?;
    writeln!(out, "{}", crate::verify::NOT_CHECKED)
}
