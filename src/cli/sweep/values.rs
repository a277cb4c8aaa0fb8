//! `boxwood sweep --values`: the solutions at each of some values, as a table.

use std::io::{self, IsTerminal, Write};
use std::sync::Arc;

use super::Arguments;
use crate::base::{counted, outer, with_last_as_parameter, with_last_variable};
use crate::cli::clock::Clock;
use crate::cli::exit::{Exit, Failure, note};
use crate::cli::flags::{count, split_names};
use crate::cli::output::Destination;
use crate::cli::plot::Picture;
use crate::cli::progress::ProgressBar;
use crate::cli::report::FormatName;
use crate::format::Format;
use crate::io::format::sweep::table;
use crate::{Domain, Interval, Model, Options, Region, Solver, Stats, Status};

/// The most values. A table of them all takes tens of gigabytes.
const MAX_VALUES: usize = 100_000_000;

/// How many values are solved for before their rows are written. It bounds the memory.
const BATCH: usize = 2048;

#[derive(Clone)]
pub struct Values(Vec<Item>);

#[derive(Clone, Copy)]
enum Item {
    /// An exact number, with the double that stands for it in the table.
    One(f64, Domain),
    /// Doubles at even steps, both ends included.
    Grid { first: f64, last: f64, count: usize },
}

impl Values {
    pub fn parse(text: &str) -> Result<Self, String> {
        let number = |text: &str| {
            let domain = Domain::parse(text, text).ok().filter(|&domain| outer(domain).is_bounded());
            let domain = domain.ok_or_else(|| format!("{text:?} is not a finite number"))?;
            let written = text.parse().ok().filter(|&nearest| outer(domain).contains(nearest));
            Ok::<_, String>((written.unwrap_or(outer(domain).mid()), domain))
        };
        let item = |text: &String| match text.split(':').collect::<Vec<_>>()[..] {
            [one] => number(one).map(|(shown, domain)| Item::One(shown, domain)),
            [first, last, points] => {
                let count = count(points).ok().filter(|&count| count > 1);
                let count = count.ok_or("the COUNT of LO:HI:COUNT is a whole number, at least 2")?;
                Ok(Item::Grid { first: number(first)?.0, last: number(last)?.0, count })
            }
            _ => Err("expected a list such as 1,2.5,pi, or a grid LO:HI:COUNT".into()),
        };
        let values = Self(split_names(text).iter().map(item).collect::<Result<_, _>>()?);
        if values.len() > MAX_VALUES {
            return Err(format!("there are more values than the limit of {MAX_VALUES}"));
        }
        Ok(values)
    }

    fn len(&self) -> usize {
        self.0.iter().map(|item| item.len()).fold(0, usize::saturating_add)
    }

    fn iter(&self) -> impl Iterator<Item = (f64, Domain)> {
        self.0.iter().flat_map(|item| (0..item.len()).map(|index| item.get(index)))
    }

    pub fn hull(&self) -> Interval {
        let ends = self.0.iter().flat_map(|item| [item.get(0), item.get(item.len() - 1)]);
        ends.fold(Interval::EMPTY, |hull, (_, value)| hull.hull(outer(value)))
    }
}

impl Item {
    fn len(self) -> usize {
        if let Self::Grid { count, .. } = self { count } else { 1 }
    }

    fn get(self, index: usize) -> (f64, Domain) {
        let (first, last, steps) = match self {
            Self::One(shown, domain) => return (shown, domain),
            Self::Grid { first, last, count } => (first, last, (count - 1) as f64),
        };
        // Dividing last gives the doubles nearest to round decimals.
        let (done, left) = (index as f64, steps - index as f64);
        let value = match (first * left + last * done) / steps {
            value if value.is_finite() && done > 0.0 && left > 0.0 => value,
            _ => first * (left / steps) + last * (done / steps),
        };
        let value = value.clamp(first.min(last), first.max(last));
        (value, value.into())
    }
}

impl Arguments {
    pub(super) fn tabulate(
        &self,
        model: &Model,
        values: &Values,
        mut options: Options,
        clock: &Clock,
    ) -> Result<Exit, Failure> {
        let (name, output) = (&self.over.0, &self.output);
        if matches!(output.format(), Format::Json | Format::Cov) || output.format == Some(FormatName::Text) {
            return Err(Failure::input("--values writes CSV, and no other format"));
        }
        let model = with_last_as_parameter(&with_last_variable(model, name, values.hull().into())?);
        model.check_exponents(name).map_err(Failure::input)?;
        // The bar follows the values of all batches.
        let monitor = options.monitor.take().unwrap_or_default();
        options.monitor = Some(Arc::new(monitor.nested()));
        let mut solver = Solver::new(&model, &options)?;
        let variables: Vec<_> = solver.variables().map(str::to_owned).collect();
        let (mut destination, mut rows) = (Destination::open(output.output.as_deref())?, Vec::new());
        let mut picture = self.picture(&model)?.map(Picture::in_bounded_memory);
        let shows_bar =
            output.leaves_room_for_progress(false) && !(destination.is_standard() && io::stdout().is_terminal());
        let done = |monitor: &crate::Monitor| counted(monitor.nodes() as usize, "value");
        let bar = shows_bar.then(|| ProgressBar::counting(monitor.clone(), done));

        let (mut left, mut status, mut stats) = (values.iter().peekable(), Status::Complete, Stats::default());
        table::begin(&mut rows, name, &variables).expect("memory takes any text");
        while left.peek().is_some() && matches!(status, Status::Complete | Status::Limit) {
            let (shown, batch): (Vec<_>, Vec<_>) = left.by_ref().take(BATCH).unzip();
            solver.options_mut().timeout = clock.left();
            for (value, answer) in shown.into_iter().zip(solver.solve_each(name, &batch)?) {
                table::add(&mut rows, value, &answer.boxes, variables.len());
                if let Some(picture) = &mut picture {
                    let at_value = |region: &Region| [&region.bounds[..], &[Interval::point(value)]].concat();
                    answer
                        .boxes
                        .iter()
                        .try_for_each(|region| picture.add(&Region::new(region.kind, at_value(region))))?;
                }
                if answer.status != Status::Complete && matches!(status, Status::Complete | Status::Limit) {
                    status = answer.status;
                }
                stats.absorb(&answer.stats);
            }
            destination.write_all(&rows).map_err(|error| Failure::writing(destination.name(), &error))?;
            rows.clear();
            monitor.advance(batch.len() as u64, batch.len() as f64 / values.len() as f64);
        }
        drop(bar);
        if let Some((value, _)) = left.peek() {
            note(format_args!("the search stopped early, so the table ends before {name} = {value}"));
        }
        self.strategy.show(&stats);
        destination.commit()?;
        picture.map_or(Ok(()), Picture::finish).map(|()| status.into())
    }
}
