//! `boxwood sweep`.

mod values;
mod verify;

use clap::{Arg, Args};
use values::Values;
pub use verify::write_verdicts;

use super::clock::Clock;
use super::exit::{Exit, Failure};
use super::flags::SearchFlags;
use super::model::{ModelArguments, parse_domain};
use super::output::{Destination, check_distinct};
use super::plot::Picture;
use super::progress::ProgressBar;
use super::report::OutputFlags;
use super::strategy::StrategyFlags;
use super::{pipe, signals};
use crate::base::{counted, outer};
use crate::format::{Format, write_sweep};
use crate::plot::Plot;
use crate::{Backend, Domain, Model, Options, Status};

const EXAMPLES: &str = "\
Examples:
  boxwood sweep reactor.bch --over Tc=290:310
  boxwood sweep reactor.bch --over Tc=290:310 --plot diagram.svg --axes Tc,T
  boxwood sweep 'x^3 - x = a' --over a=-1:1 --output sweep.json
  boxwood sweep reactor.bch --over Tc --values 290:310:101 --output table.csv";

fn hidden(flag: Arg) -> Arg {
    flag.hide(true)
}

/// Prove how the solutions change as one constant runs through a range
#[derive(Args)]
#[command(after_help = EXAMPLES, mut_arg("pave", hidden), mut_arg("eps_max", hidden))]
#[command(mut_arg("first", |flag| flag.requires("values").help("With --values, stop at each one's first solution")))]
#[command(mut_arg("eps", |flag| flag.help("Narrow each event to about this width [default: 1e-8 of the range]")))]
#[command(mut_arg("max_boxes", |flag| flag.help("Stop after this many boxes [default: 500000]")))]
#[command(mut_arg("all", |flag| flag.help("List every event and variable in text")))]
#[command(mut_arg("axes", |flag| flag.help("What to draw [default: the swept constant and the first variable]")))]
pub struct Arguments {
    #[command(flatten)]
    model: ModelArguments,

    /// The constant, parameter or variable to sweep, and its range, such as Tc=290:310
    #[arg(long, value_name = "NAME=LO:HI", value_parser = parse_over)]
    over: (String, Option<Domain>),

    /// Solve for these values instead, to CSV: a list such as 1,2.5,pi, or LO:HI:COUNT for an even grid
    #[arg(long, value_name = "LIST", value_parser = Values::parse, allow_hyphen_values = true)]
    values: Option<Values>,

    #[command(flatten)]
    search: SearchFlags,
    #[command(flatten)]
    output: OutputFlags,
    #[command(flatten)]
    strategy: StrategyFlags,
}

impl Arguments {
    pub fn run(mut self) -> Result<Exit, Failure> {
        let mut options = self.search.options();
        let (clock, range) = (Clock::start(options.timeout), self.range()?);
        let [output, picture] = self.output.files();
        check_distinct(&[("the model", self.model.path()), output, picture])?;
        self.model.swept = Some((self.over.0.clone(), range));
        let model = clock.read_in_time(|| self.model.load())?;
        (options.strategy, options.backend) = (self.strategy.strategy(), Some(Backend::detect()?));
        (options.timeout, options.monitor) = (clock.left(), Some(signals::monitor()));
        match &self.values {
            Some(values) => self.tabulate(&model, values, options, &clock),
            None => self.sweep(&model, range, &options, &clock),
        }
    }

    /// Holds every value that the constant will take.
    fn range(&self) -> Result<Domain, Failure> {
        let name = &self.over.0;
        match (self.over.1, self.values.as_ref().map(Values::hull)) {
            (Some(range), Some(hull)) if !outer(range).encloses(hull) => Err(Failure::input(format!(
                "--values lie outside the range of --over; a grid is `--over {name} --values LO:HI:COUNT`"
            ))),
            (_, Some(hull)) => Ok(hull.into()),
            (Some(range), None) => Ok(range),
            (None, None) => Err(Failure::input(format!("give a range, as in --over {name}=0:1, or give --values"))),
        }
    }

    fn sweep(&self, model: &Model, range: Domain, options: &Options, clock: &Clock) -> Result<Exit, Failure> {
        let format = self.output.format();
        if format == Format::Cov {
            return Err(Failure::input("COV cannot hold a sweep: use text, JSON or CSV"));
        }
        let (destination, picture) = (Destination::open(self.output.output.as_deref())?, self.picture(model)?);
        let nodes = |monitor: &crate::Monitor| counted(monitor.nodes() as usize, "node");
        let monitor = options.monitor.clone().filter(|_| self.output.leaves_room_for_progress(false));
        let bar = monitor.map(|monitor| ProgressBar::counting(monitor, nodes));
        let mut sweep = crate::sweep(model, &self.over.0, range, options)?;
        drop(bar);
        if sweep.status != Status::Timeout {
            pipe::give_up_at(None);
        }
        sweep.stats.seconds = clock.seconds();
        // A destination that fails costs the others nothing.
        let mut outcomes = Vec::from_iter(picture.map(|picture| picture.finish_with(Plot::of_sweep(&sweep)?)));
        let text = if self.output.all { Format::Listing } else { Format::Text };
        let (is_text, wants_text) = (format == text, self.output.all || !self.output.quiet);
        let adds_text = wants_text && !is_text && destination.is_file();
        if wants_text || !is_text || self.output.output.is_some() {
            outcomes.push(destination.print(|out| write_sweep(out, format, &sweep)));
        }
        if adds_text {
            outcomes.push(Destination::standard().print(|out| write_sweep(out, text, &sweep)));
        }
        self.strategy.show(&sweep.stats);
        outcomes.into_iter().filter_map(Result::err).reduce(Failure::and).map_or(Ok(sweep.status.into()), Err)
    }

    /// An empty picture against the swept constant, if one is asked for.
    fn picture(&self, model: &Model) -> Result<Option<Picture>, Failure> {
        let Some(path) = &self.output.plot else { return Ok(None) };
        let names = model.variables.iter().map(|variable| variable.name.to_string());
        let variables: Vec<_> = names.filter(|name| *name != self.over.0).collect();
        let plot = Plot::against(&variables, &self.over.0)?;
        Picture::of(plot, path, Some(&self.model.name()), self.output.axes.as_deref()).map(Some)
    }
}

fn parse_over(text: &str) -> Result<(String, Option<Domain>), String> {
    let (name, range) = match text.contains('=') {
        true => parse_domain(text).map(|(name, range)| (name, Some(range)))?,
        false => (text.into(), None),
    };
    if range.is_some_and(|range| !outer(range).width().is_finite()) {
        return Err("the range must be finite".into());
    }
    Ok((name.split_whitespace().collect(), range))
}
