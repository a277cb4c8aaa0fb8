//! Results as files: text for people, JSON, CSV and Ibex's COV for programs.
//! `docs/results.md` describes each format.
//!
//! A [`Writer`] takes boxes one at a time, so a paving of any size passes through in constant memory.

mod cov;
mod csv;
mod decimal;
mod json;
mod optimum;
mod reasons;
mod rows;
#[cfg(feature = "cli")]
pub(crate) mod sol;
pub(crate) mod sweep;
mod tally;
mod text;

use std::io::{self, BufWriter, Write};

use boxwood_frontend::Comparison;
use cov::read_cov;
pub use decimal::Outward;
#[cfg(feature = "cli")]
pub(crate) use decimal::inward_in_full;
#[cfg(feature = "cli")]
pub(crate) use json::read::read_shown;
use json::read_json;
pub use optimum::{is_optimum, optimum_verdict, read_optimum, write_optimum};
pub(super) use reasons::Reasons;
pub use sweep::{is_sweep, read_sweep, write_sweep};
use text::{Detail, Text};

use crate::base::counted;
use crate::base::decimal::read_bounds;
use crate::{Answer, Backend, Error, Model, Reason, Region, Stats, Status};

const BUFFER_BYTES: usize = 1 << 16;

/// A way to write a result.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// For people: every root, a summary of the other boxes, and a sentence on what was proved.
    Text,
    /// As `Text`, but with every box.
    Listing,
    /// Everything, exactly. [`read`] reads it back.
    Json,
    /// One row for each box.
    Csv,
    /// The binary format of Ibex. Its counts come first, so a large result waits in temporary files until the end.
    Cov,
    /// As `Text`, but of bounded length: the first few boxes of each kind, and their first few variables.
    Brief,
}

/// What the boxes of a result stand for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Subject {
    /// All solutions, as a list of roots.
    #[default]
    Roots,
    /// All solutions, as a paving. Text and JSON end with its [`Extent`](crate::Extent).
    Set,
    /// Only some solutions: the answer of [`inner`](crate::inner()).
    InnerBox,
}

/// What a result is about.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Header {
    /// The model's name, such as that of its file.
    pub model: Option<String>,
    /// The name of an earlier result, if only its boxes were searched.
    pub input: Option<String>,
    /// The names of the variables.
    pub variables: Vec<String>,
    /// The names of the parameters.
    pub parameters: Vec<String>,
    /// The names of the derived values, which CSV needs for its columns.
    pub values: Vec<String>,
    /// Their definitions, as a [`Reader`](crate::Reader) was given them, so that `boxwood verify` can check them.
    pub show: Vec<String>,
    /// Whether the roots have digits, which CSV needs for its columns.
    pub has_digits: bool,
    /// The number of equations.
    pub equations: usize,
    /// The number of inequalities.
    pub inequalities: usize,
    /// What the boxes stand for.
    pub subject: Subject,
    /// The back end that ran the search.
    pub backend: Option<Backend>,
}

impl Header {
    /// The header of a model's results, with no name and no back end.
    pub fn new(model: &Model) -> Self {
        let equations = model.constraints.iter().filter(|c| c.comparison == Comparison::Equal).count();
        Self {
            variables: model.variables.iter().map(|variable| variable.name.to_string()).collect(),
            parameters: model.parameters.iter().map(|parameter| parameter.name.to_string()).collect(),
            equations,
            inequalities: model.constraints.len() - equations,
            ..Self::default()
        }
    }
}

/// One format's way to write each part of a result.
trait Encoder: Send {
    fn begin(&mut self, _out: &mut dyn Write, _header: &Header) -> io::Result<()> {
        Ok(())
    }

    fn add(&mut self, out: &mut dyn Write, header: &Header, region: &Region) -> io::Result<()>;

    fn end(&mut self, _out: &mut dyn Write, _header: &Header, _status: Status, _stats: &Stats) -> io::Result<()> {
        Ok(())
    }
}

/// Writes a result box by box, through a buffer of its own.
pub struct Writer<W: Write> {
    out: BufWriter<W>,
    header: Header,
    encoder: Box<dyn Encoder>,
}

impl<W: Write> Writer<W> {
    /// Begins a result.
    pub fn new(out: W, format: Format, header: Header) -> io::Result<Self> {
        let mut encoder: Box<dyn Encoder> = match format {
            Format::Text => Box::new(Text::new(Detail::Roots)),
            Format::Listing => Box::new(Text::new(Detail::All)),
            Format::Brief => Box::new(Text::new(Detail::Brief)),
            Format::Json => Box::new(json::Json::default()),
            Format::Cov => Box::new(cov::Cov::default()),
            Format::Csv => Box::new(csv::Csv::default()),
        };
        let mut out = BufWriter::with_capacity(BUFFER_BYTES, out);
        encoder.begin(&mut out, &header)?;
        Ok(Self { out, header, encoder })
    }

    /// Adds a box, which has one interval for each variable of the header.
    pub fn add(&mut self, region: &Region) -> io::Result<()> {
        if let Some(fault) = region_fault(region, self.header.variables.len()) {
            return Err(io::Error::new(io::ErrorKind::InvalidInput, format!("the box {fault}")));
        }
        self.encoder.add(&mut self.out, &self.header, region)
    }

    /// Ends the result, flushes it, and gives the destination back.
    pub fn finish(mut self, status: Status, stats: &Stats) -> io::Result<W> {
        self.encoder.end(&mut self.out, &self.header, status, stats)?;
        self.out.flush()?;
        self.out.into_inner().map_err(io::IntoInnerError::into_error)
    }
}

/// Writes a whole answer.
pub fn write(out: impl Write, format: Format, mut header: Header, answer: &Answer) -> io::Result<()> {
    if let Some(region) = answer.boxes.iter().find(|region| !region.values.is_empty()) {
        header.values = region.values.iter().map(|value| value.name.to_string()).collect();
    }
    header.has_digits |= answer.boxes.iter().any(|region| region.digits.is_some());
    let mut writer = Writer::new(out, format, header)?;
    answer.boxes.iter().try_for_each(|region| writer.add(region))?;
    writer.finish(answer.status, &answer.stats).map(drop)
}

/// Reads a result in JSON or COV, exactly. Its kinds are only claims, which [`verify`](crate::verify) can check.
///
/// A COV file that does not name its variables gives `#1`, `#2` and so on.
pub fn read(bytes: &[u8]) -> Result<Answer, Error> {
    bytes.strip_prefix(cov::SIGNATURE).map_or_else(|| read_json(bytes), read_cov)
}

/// Whether a file begins as a result in JSON, CSV or COV does. No model does.
pub(super) fn is_result(bytes: &[u8]) -> bool {
    let text = boxwood_frontend::decode(bytes);
    let is_json =
        text.trim_start().starts_with('{') && ["\"boxes\"", "\"outcome\""].iter().any(|key| text.contains(key));
    let is_csv = text.lines().next().is_some_and(|line| line.starts_with("kind,") && line.contains("_hi"));
    is_json || is_csv || bytes.starts_with(cov::SIGNATURE)
}

/// The reason with a name. One that only a later release knows can be dropped, since a reason claims nothing.
pub(super) fn reason_named(name: &str) -> Option<Reason> {
    Reason::ALL.iter().copied().find(|reason| reason.name() == name)
}

/// Why a box cannot be part of a result with this many variables, as the rest of a sentence.
pub(crate) fn region_fault(region: &Region, variables: usize) -> Option<String> {
    for bounds in [Some(&region.bounds), region.proof.as_ref()].into_iter().flatten() {
        if bounds.len() != variables {
            return Some(format!("has {} for {}", counted(bounds.len(), "interval"), counted(variables, "variable")));
        }
        if bounds.iter().any(|interval| interval.is_empty()) {
            return Some("has an interval that holds no number".into());
        }
    }
    if region.digits.as_ref().is_some_and(|digits| digits.len() != variables) {
        return Some("does not have digits for each variable".into());
    }
    let of_values = region.values.iter().flat_map(|value| &value.digits);
    if region.digits.iter().flatten().chain(of_values).any(|digits| read_bounds(digits).is_none()) {
        return Some("has digits that are not two decimal numbers in order".into());
    }
    region.free.iter().any(|&index| index >= variables).then(|| "has a free variable that does not exist".into())
}

/// Appends the shortest text that reads back as this double. An infinite one goes between `quote`s.
fn push_bound(line: &mut Vec<u8>, bound: f64, quote: &str) {
    if bound.is_finite() {
        line.extend_from_slice(zmij::Buffer::new().format_finite(bound + 0.0).as_bytes());
    } else {
        line.extend([quote, if bound < 0.0 { "-inf" } else { "inf" }, quote].iter().flat_map(|part| part.bytes()));
    }
}
