//! `--show` and `--digits`, and what `verify` says of them.

use std::collections::{BTreeMap, BTreeSet};
use std::io::{self, Write};

use boxwood_frontend::PART_SUFFIXES;
use clap::Args;

use super::exit::{Failure, note};
use super::model::ModelArguments;
use crate::base::{Stop, counted};
use crate::io::format::{self, Format, Header};
use crate::verify::Verdict;
use crate::{Answer, Inspector, Kind, Parsed, Region};

#[derive(Args)]
#[command(next_help_heading = "Output")]
pub struct ValueFlags {
    /// Bound an expression on each proved box, such as 'pH=-log10(H)', or a name that the model defines (may be repeated)
    #[arg(long, value_name = "[NAME=]EXPR", allow_hyphen_values = true)]
    pub show: Vec<String>,

    /// Refine each root to this many significant digits, at most 1000
    #[arg(long, value_name = "N", allow_hyphen_values = true,
        value_parser = clap::value_parser!(u16).range(1..=Inspector::MAX_DIGITS as i64))]
    digits: Option<u16>,
}

impl ValueFlags {
    /// Announces the values in a header, and prepares to add them to the boxes.
    pub fn open(&self, parsed: &Parsed, header: &mut Header, stop: Stop) -> Result<Option<Annotator>, Failure> {
        if self.show.is_empty() && self.digits.is_none() {
            return Ok(None);
        }
        header.values = parsed.derived.names().map(str::to_owned).collect();
        (header.show, header.has_digits) = (self.show.clone(), self.digits.is_some());
        let mut inspector = Inspector::new(&parsed.model)?.with_values(&parsed.derived)?.with_stop(stop);
        if let Some(digits) = self.digits {
            inspector = inspector.with_digits(digits.into())?;
        }
        Ok(Some(Annotator { inspector, wants_digits: header.has_digits, failures: BTreeMap::new() }))
    }
}

/// Adds values and digits to the boxes on their way to the report.
pub struct Annotator {
    inspector: Inspector,
    wants_digits: bool,
    /// For each reason why digits are missing, on how many boxes.
    failures: BTreeMap<String, usize>,
}

impl Annotator {
    pub fn annotate(&mut self, region: &mut Region) {
        let failure = match (self.inspector.annotate(region), region.kind) {
            (Err(error), _) => error.to_string(),
            (_, Kind::Boundary | Kind::Inner | Kind::Manifold) if self.wants_digits => {
                format!("a box of the kind `{}` has no more digits, since it is no single solution", region.kind.name())
            }
            _ => return,
        };
        *self.failures.entry(failure).or_default() += 1;
    }

    pub fn explain(&self, format: Format) {
        for (failure, &count) in &self.failures {
            note(format_args!("--digits: {failure} ({})", counted(count, "box")));
        }
        if format == Format::Cov {
            note("COV has no place for values or digits: JSON, CSV and text do");
        }
    }
}

/// Has a model read as it was for a result: with the same complex unknowns, and the same values.
pub fn read_as_for(model: &mut ModelArguments, answer: &Answer, bytes: &[u8]) {
    if model.complex.is_empty() {
        let unknowns =
            answer.variables.iter().filter_map(|name| name.strip_suffix(PART_SUFFIXES[1])?.split('(').next());
        model.complex = BTreeSet::from_iter(unknowns).into_iter().map(str::to_owned).collect();
    }
    if answer.boxes.iter().any(|region| !region.values.is_empty()) {
        model.shown = format::read_shown(bytes);
    }
}

/// Lists the boxes whose values or digits were not confirmed, and counts the verdicts.
pub fn write_verdicts(out: &mut dyn Write, verdicts: &[Verdict]) -> io::Result<()> {
    for (number, verdict) in (1..).zip(verdicts).filter(|(_, verdict)| !verdict.passes() && !verdict.was_cut_short()) {
        writeln!(out, "box {number}, values and digits: {verdict}")?;
    }
    let count = |name| verdicts.iter().filter(|verdict| verdict.name() == name).count();
    match ["confirmed", "refuted", "undecided"].map(count) {
        [0, 0, 0] => Ok(()),
        [confirmed, refuted, undecided] => {
            writeln!(out, "Values and digits, by box: {confirmed} confirmed, {refuted} refuted, {undecided} undecided.")
        }
    }
}
