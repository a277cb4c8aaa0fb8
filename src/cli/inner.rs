//! `boxwood inner`.

use clap::Args;

use super::exit::{Exit, Failure};
use super::flags::split_names;
use super::model::ModelArguments;
use super::output::check_distinct;
use super::report::OutputFlags;
use super::signals;
use crate::io::format::{Header, Subject};
use crate::{Backend, InnerOptions, inner};

/// Grow a point into a box in which every point is a solution
#[derive(Args)]
pub struct Arguments {
    #[command(flatten)]
    model: ModelArguments,

    /// Start from this solution, such as 1.5,2 [default: one found by least squares and search]
    #[arg(long, value_name = "POINT", value_delimiter = ',', value_parser = coordinate, allow_hyphen_values = true)]
    from: Option<Vec<f64>>,

    /// Grow these variables first, each as far as it goes, such as y,x [default: share the room among all]
    #[arg(long, value_name = "NAMES")]
    order: Option<String>,

    #[command(flatten)]
    output: OutputFlags,
}

impl Arguments {
    pub fn run(self) -> Result<Exit, Failure> {
        let [output, picture] = self.output.files();
        check_distinct(&[("the model", self.model.path()), output, picture])?;
        let (model, backend) = (self.model.load()?, Some(Backend::detect()?));
        let (order, monitor) = (self.order.as_deref().map(split_names), Some(signals::monitor()));
        let answer = inner(&model, &InnerOptions { from: self.from, order, backend, monitor })?;
        let header =
            Header { model: Some(self.model.name()), backend, subject: Subject::InnerBox, ..Header::new(&model) };
        let mut report = self.output.open(&header)?;
        answer.boxes.iter().for_each(|region| report.add(region));
        report.finish(answer.status, &answer.stats)?;
        Ok(answer.status.into())
    }
}

fn coordinate(text: &str) -> Result<f64, &'static str> {
    text.trim().parse().ok().filter(|x: &f64| x.is_finite()).ok_or("expected finite numbers, parted by commas")
}
