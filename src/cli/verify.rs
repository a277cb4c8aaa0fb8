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
use super::sweep::write_verdicts;
use super::{flags, optimize, result, signals, values};
use crate::base::counted;
use crate::io::format::{Header, is_optimum, is_sweep, read_optimum, read_sweep};
use crate::verify::{NOT_CHECKED, Verdict, Verifier};
use crate::{Answer, Kind, Model, Monitor, Parsed, Region};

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

    /// A result of solve, optimize or sweep in JSON, or one in COV, or `-` for standard input
    result: PathBuf,

    /// The constraints that optimize was given with this flag (may be repeated)
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    subject_to: Vec<String>,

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
        let bytes = clock.read_in_time(|| result::bytes(&self.result));
        if let Some(bytes) = bytes.as_ref().ok().filter(|bytes| clock.read_in_time(|| is_optimum(bytes))) {
            return self.check_optimum(bytes, &clock);
        } else if bytes.is_ok() && !self.subject_to.is_empty() {
            return Err(Failure::input("--subject-to is only for a result of optimize"));
        }
        if let Some(bytes) = bytes.as_ref().ok().filter(|bytes| clock.read_in_time(|| is_sweep(bytes))) {
            return self.check_sweep(bytes, &clock);
        }
        let (Parsed { model, derived, .. }, answer) = clock.read_in_time(|| self.read(bytes))?;
        let (verifier, bar) = self.begin(&model, &clock);
        let verdicts = verifier.answer(&answer).map_err(Failure::failed)?;
        let completeness = verifier.completeness(&answer);
        let of_values = verifier.values(&derived, &answer.boxes);
        drop(bar);
        Destination::standard().print(|out| {
            values::write_verdicts(out, &of_values)?;
            self.write(out, &answer.boxes, &verdicts, &completeness)
        })?;
        let is_refuted = of_values.iter().chain([&completeness]).any(|verdict| matches!(verdict, Verdict::Refuted(_)));
        Ok(exit(&verdicts, is_refuted))
    }

    /// The model is read as the sweep read it, with its constant free over its range.
    fn check_sweep(mut self, bytes: &[u8], clock: &Clock) -> Result<Exit, Failure> {
        let sweep = read_sweep(bytes).map_err(|error| Failure::in_file(&self.result, error))?;
        self.model.swept = Some((sweep.over.clone(), sweep.range().into()));
        let model = clock.read_in_time(|| self.model.load())?;
        let (verifier, bar) = self.begin(&model, clock);
        let verdicts = verifier.sweep(&sweep).map_err(Failure::failed)?;
        drop(bar);
        Destination::standard().print(|out| write_verdicts(out, &sweep, &verdicts))?;
        Ok(exit(&[verdicts.branches, verdicts.ranges].concat(), false))
    }

    fn check_optimum(self, bytes: &[u8], clock: &Clock) -> Result<Exit, Failure> {
        let optimum = read_optimum(bytes).map_err(|error| Failure::in_file(&self.result, error))?;
        let model = clock.read_in_time(|| optimize::read(&self.model, &self.subject_to))?.model;
        let (verifier, bar) = self.begin(&model, clock);
        let verdict = verifier.optimum(&optimum).map_err(Failure::failed)?;
        drop(bar);
        Destination::standard().print(|out| optimize::write_verdict(out, &optimum, &verdict))?;
        Ok(exit(&[verdict], false))
    }

    fn begin<'a>(&self, model: &'a Model, clock: &Clock) -> (Verifier<'a>, Option<ProgressBar>) {
        let monitor = signals::monitor();
        let mut verifier = Verifier::new(model).effort(self.effort).monitor(monitor.clone());
        if let Some(left) = clock.left() {
            verifier = verifier.timeout(left);
        }
        if let Some(threads) = self.threads {
            verifier = verifier.threads(threads);
        }
        let boxes_checked = |monitor: &Monitor| format!("{} checked", counted(monitor.nodes() as usize, "box"));
        let bar = (io::stderr().is_terminal() && !self.quiet).then(|| ProgressBar::counting(monitor, boxes_checked));
        (verifier, bar)
    }

    /// The result says how its model is to be read, but a fault of the model is reported first.
    fn read(&mut self, bytes: Result<Vec<u8>, Failure>) -> Result<(Parsed, Answer), Failure> {
        let answer = bytes.and_then(|bytes| {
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

/// `is_refuted` tells of the other claims, which may stay undecided at no cost.
fn exit(verdicts: &[Verdict], is_refuted: bool) -> Exit {
    let is_refuted = is_refuted || verdicts.iter().any(|verdict| matches!(verdict, Verdict::Refuted(_)));
    if !is_refuted && verdicts.iter().all(Verdict::passes) {
        Exit::Success
    } else if !is_refuted && verdicts.iter().any(Verdict::was_cut_short) {
        Exit::StoppedEarly
    } else {
        Exit::Failed
    }
}
