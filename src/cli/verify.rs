//! `boxwood verify`.

use std::io::{self, IsTerminal, Write};
use std::path::PathBuf;
use std::time::Duration;

use clap::Args;

use super::clock::Clock;
use super::exit::{Exit, Failure};
use super::model::ModelArguments;
use super::output::Destination;
use super::progress::ProgressBar;
use super::{flags, result, signals, values};
use crate::base::counted;
use crate::io::format::Header;
use crate::verify::{NOT_CHECKED, Verdict, Verifier};
use crate::{Answer, Kind, Monitor, Parsed, Region};

const EXAMPLES: &str = "\
Example:
  boxwood solve robot.bch --output roots.json
  boxwood verify robot.bch roots.json

The exit status is 0 if every claim is confirmed, 3 if it stopped early and refuted none, and otherwise 1.";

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

    /// Stop after this long, and leave the remaining claims undecided
    #[arg(short, long, value_name = "SECONDS", value_parser = flags::seconds, allow_hyphen_values = true)]
    timeout: Option<Duration>,

    /// Use at most this many threads [default: one for each core]
    #[arg(long, value_name = "N", value_parser = flags::count, allow_hyphen_values = true)]
    threads: Option<usize>,

    /// Show no progress bar
    #[arg(short, long)]
    quiet: bool,
}

impl Arguments {
    pub fn run(mut self) -> Result<Exit, Failure> {
        let clock = Clock::start(self.timeout);
        let (Parsed { model, derived, .. }, answer) = clock.read_in_time(|| self.read())?;
        let monitor = signals::monitor();
        let mut verifier = Verifier::new(&model).effort(self.effort).monitor(monitor.clone());
        if let Some(left) = clock.left() {
            verifier = verifier.timeout(left);
        }
        if let Some(threads) = self.threads {
            verifier = verifier.threads(threads);
        }
        let boxes_checked = |monitor: &Monitor| format!("{} checked", counted(monitor.nodes() as usize, "box"));
        let bar = (io::stderr().is_terminal() && !self.quiet).then(|| ProgressBar::counting(monitor, boxes_checked));
        let verdicts = verifier.answer(&answer).map_err(Failure::failed)?;
        let completeness = verifier.completeness(&answer);
        let of_values = verifier.values(&derived, &answer.boxes);
        drop(bar);
        Destination::standard().print(|out| {
            values::write_verdicts(out, &of_values)?;
            self.write(out, &answer.boxes, &verdicts, &completeness)
        })?;
        let is_refuted = verdicts
            .iter()
            .chain(&of_values)
            .chain([&completeness])
            .any(|verdict| matches!(verdict, Verdict::Refuted(_)));
        Ok(if !is_refuted && verdicts.iter().all(Verdict::passes) {
            Exit::Success
        } else if !is_refuted && verdicts.iter().any(Verdict::was_cut_short) {
            Exit::StoppedEarly
        } else {
            Exit::Failed
        })
    }

    /// The result says how its model is to be read, but a fault of the model is reported first.
    fn read(&mut self) -> Result<(Parsed, Answer), Failure> {
        let answer = result::bytes(&self.result).and_then(|bytes| {
            let answer = result::parse(&self.result, &bytes, None)?;
            values::read_as_for(&mut self.model, &answer, &bytes);
            Ok(answer)
        });
        let (parsed, mut answer) = (self.model.load_with_values()?, answer?);
        result::name_variables(&mut answer, Some(&Header::new(&parsed.model).variables));
        Ok((parsed, answer))
    }

    fn write(
        &self,
        out: &mut dyn Write,
        boxes: &[Region],
        verdicts: &[Verdict],
        completeness: &Verdict,
    ) -> io::Result<()> {
        for (number, (region, verdict)) in (1..).zip(boxes.iter().zip(verdicts)) {
            let is_listed = self.all || !matches!(region.kind, Kind::Inner | Kind::Manifold);
            if *verdict != Verdict::NoClaim && !verdict.was_cut_short() && (is_listed || !verdict.passes()) {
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
        let mut left = verdicts.iter().filter(|verdict| verdict.was_cut_short());
        if let Some(reason) = left.next().and_then(Verdict::reason) {
            write!(out, "\nStopped early, with {} left: {reason}.", counted(1 + left.count(), "claim"))?;
        }
        match completeness {
            Verdict::Confirmed => writeln!(
                out,
                "\nConfirmed: no solution was lost. The equations have as many complex roots as their degrees allow."
            ),
            Verdict::Refuted(reason) => writeln!(out, "\nRefuted: that no solution was lost, since {reason}."),
            Verdict::Undecided(reason) => writeln!(out, "\nNot checked: that no solution was lost, since {reason}."),
            Verdict::NoClaim => writeln!(out, "\n{NOT_CHECKED}"),
        }
    }
}
