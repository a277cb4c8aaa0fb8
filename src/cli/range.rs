//! `boxwood range`.

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, ValueEnum};
use serde_json::{Value, json};

use super::exit::{Exit, Failure, note};
use super::flags::size;
use super::model::ModelArguments;
use super::output::print;
use super::signals;
use crate::base::counted;
use crate::io::format::{Outward, inward_in_full};
use crate::io::notes;
use crate::{Bounder, Extension, Interval, TrueRange};

const VERSION: u64 = 1;
const DIGITS: i32 = 10;
/// The true range is printed with all the digits of a double, since the tolerance may need them.
const ALL_DIGITS: i32 = 17;

/// Bound the values of an expression on a box, with each interval extension side by side
#[derive(Args)]
#[command(after_help = "Example:\n  boxwood range 'x^3 - x' --var x=0.5:2 --tolerance 1e-6")]
#[command(mut_arg("source", |source| source.allow_hyphen_values(true).value_name("EXPRESSION").help(SOURCE_HELP)))]
pub struct Arguments {
    #[command(flatten)]
    model: ModelArguments,

    /// Use these extensions [default: all]
    #[arg(long = "extension", value_name = "NAME,...", value_parser = extension(), value_delimiter = ',')]
    extensions: Vec<Extension>,

    /// Also subdivide the box until the true range is known to within this
    #[arg(long, value_name = "T", value_parser = size, allow_hyphen_values = true)]
    tolerance: Option<f64>,

    /// How to print the bounds
    #[arg(long, value_enum, default_value = "text")]
    format: RangeFormat,
}

const SOURCE_HELP: &str = "An expression such as 'x^3 - x', or a model, whose constraints and objective are bounded";

#[derive(Clone, Copy, ValueEnum)]
enum RangeFormat {
    Text,
    Json,
}

fn extension() -> impl TypedValueParser<Value = Extension> {
    PossibleValuesParser::new(Extension::ALL.iter().map(|extension| extension.name())).try_map(|name| name.parse())
}

/// What was found for one expression.
struct Finding {
    source: String,
    ranges: Vec<(Extension, Interval)>,
    truth: Option<TrueRange>,
}

impl Arguments {
    pub fn run(self) -> Result<Exit, Failure> {
        let model = self.model.load_or_expression()?.model;
        let mut bounder = Bounder::new(&model)?;
        let monitor = signals::monitor();
        bounder.set_monitor(monitor.clone());
        if !model.constraints.is_empty() {
            note(notes::RANGE_IGNORES_CONSTRAINTS);
        }
        let (domain, sources): (_, Vec<_>) =
            (bounder.domain(), bounder.expressions().into_iter().map(str::to_owned).collect());
        let extensions = if self.extensions.is_empty() { Extension::ALL } else { &self.extensions };
        let (count, mut findings) = (sources.len(), Vec::new());
        for (index, source) in sources.into_iter().enumerate().take_while(|_| !monitor.is_cancelled()) {
            let truth = self.tolerance.map(|tolerance| bounder.true_range(index, tolerance)).transpose()?;
            let bound = |&extension| bounder.bound(index, extension, &domain).map(|bounds| (extension, bounds));
            findings.push(Finding { source, ranges: extensions.iter().map(bound).collect::<Result<_, _>>()?, truth });
        }
        print(match self.format {
            RangeFormat::Text => findings.iter().map(|one| one.text(count > 1)).collect::<Vec<_>>().join("\n"),
            RangeFormat::Json => to_json(&findings),
        })?;
        if findings.len() < count {
            note(format_args!("interrupted after {} of {}", findings.len(), counted(count, "expression")));
            return Ok(Exit::StoppedEarly);
        }
        if findings.iter().any(|finding| finding.truth.is_some_and(|truth| !truth.converged)) {
            note(notes::RANGE_IS_LOOSE);
            return Ok(Exit::StoppedEarly);
        }
        Ok(Exit::Success)
    }
}

impl Finding {
    fn text(&self, with_heading: bool) -> String {
        let mut text = if with_heading { format!("{}\n", self.source) } else { String::new() };
        let mut row = |name: &str, bounds: String, width: f64| {
            let width = if width >= 0.0 { format!("width {:?}", width as f32) } else { String::new() };
            text += format!("{name:<18}{bounds:<32} {width}").trim_end();
            text.push('\n');
        };
        for &(extension, bounds) in &self.ranges {
            row(extension.name(), Outward(bounds).with_digits(DIGITS), bounds.width());
        }
        if let Some(TrueRange { outer, inner, .. }) = self.truth {
            row("true range, outer", Outward(outer).with_digits(ALL_DIGITS), outer.width());
            row("true range, inner", inward_in_full(inner), inner.width());
        }
        text
    }
}

fn to_json(findings: &[Finding]) -> String {
    let (mut ranges, mut truths) = (Vec::new(), Vec::new());
    for (index, finding) in findings.iter().enumerate() {
        ranges.extend(finding.ranges.iter().map(|&(extension, bounds)| {
            json!({"expression": index, "extension": extension.name(), "bounds": bounds_of(bounds)})
        }));
        truths.extend(finding.truth.map(|TrueRange { outer, inner, converged }| {
            json!({"expression": index, "outer": bounds_of(outer), "inner": bounds_of(inner), "converged": converged})
        }));
    }
    let sources = findings.iter().map(|finding| json!(finding.source)).collect();
    let mut text = format!("{{\n  \"format\": {VERSION}");
    for (name, items) in [("expressions", sources), ("ranges", ranges), ("true_ranges", truths)] {
        let lines: Vec<_> = items.iter().map(|item| format!("\n    {item}")).collect();
        if name == "ranges" || !lines.is_empty() {
            text += &format!(",\n  \"{name}\": [{}\n  ]", lines.join(","));
        }
    }
    text + "\n}\n"
}

/// An empty interval has no bounds.
fn bounds_of(interval: Interval) -> Value {
    let bound = |x: f64| if x.is_finite() { json!(x + 0.0) } else { json!(if x < 0.0 { "-inf" } else { "inf" }) };
    if interval.is_empty() { Value::Null } else { json!([bound(interval.lo()), bound(interval.hi())]) }
}
