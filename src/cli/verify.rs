//! `boxwood verify`.

use std::io::{self, Write};
use std::path::PathBuf;

use clap::Args;

use super::exit::{Exit, Failure};
use super::model::ModelArguments;
use super::output::Destination;
use super::result;
use crate::base::counted;
use crate::io::format::Header;
use crate::verify::{NOT_CHECKED, Verdict, Verifier};
use crate::{Kind, Region};

const EXAMPLES: &str = "\
Example:
  boxwood solve robot.bch --output roots.json
  boxwood verify robot.bch roots.json

The exit status is 1 unless every claim is confirmed.";

/// Prove each claim of a result again, with the reference interpreter alone
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    #[command(flatten)]
    model: ModelArguments,

    /// A result in JSON or COV, or `-` for standard input
    result: PathBuf,

    /// Multiply the work that a claim may take before it is undecided
    #[arg(long, value_name = "N", default_value_t = 1, value_parser = clap::value_parser!(u32).range(1..))]
    effort: u32,

    /// List the confirmed pieces of a set too, and not only count them
    #[arg(long)]
    all: bool,
}

impl Arguments {
    pub fn run(self) -> Result<Exit, Failure> {
        let model = self.model.load()?;
        let answer = result::load(&self.result, Some(&Header::new(&model).variables))?;
        let verdicts = Verifier::new(&model).effort(self.effort).answer(&answer).map_err(Failure::failed)?;
        Destination::standard().print(|out| self.write(out, &answer.boxes, &verdicts))?;
        Ok(if verdicts.iter().all(Verdict::passes) { Exit::Success } else { Exit::Failed })
    }

    fn write(&self, out: &mut dyn Write, boxes: &[Region], verdicts: &[Verdict]) -> io::Result<()> {
        for (number, (region, verdict)) in (1..).zip(boxes.iter().zip(verdicts)) {
            let is_listed = self.all || matches!(region.kind, Kind::Unique | Kind::Boundary);
            if *verdict != Verdict::NoClaim && (is_listed || !verdict.passes()) {
                writeln!(out, "box {number}, {}: {verdict}", region.kind.name())?;
            }
        }
        let count = |name: &str| verdicts.iter().filter(|verdict| verdict.name() == name).count();
        let [confirmed, refuted, undecided] = ["confirmed", "refuted", "undecided"].map(count);
        let claims = confirmed + refuted + undecided;
        write!(out, "{}: {confirmed} confirmed, {refuted} refuted, {undecided} undecided.", counted(claims, "claim"))?;
        if claims < boxes.len() {
            write!(out, " Nothing is claimed for {}.", counted(boxes.len() - claims, "box"))?;
        }
        writeln!(out, "\n{NOT_CHECKED}")
    }
}
