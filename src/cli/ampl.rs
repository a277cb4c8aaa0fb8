//! `boxwood STUB -AMPL`, which is how AMPL, Pyomo and JuMP call a solver. It reads `STUB.nl` and writes `STUB.sol`.

use std::ffi::{OsStr, OsString};
use std::path::{Path, PathBuf};

use boxwood_frontend::{Parsed, read_nl};

use super::clock::Clock;
use super::exit::{Exit, Failure, tell};
use super::flags::{count, seconds, size};
use super::output::{Destination, print};
use super::{pipe, signals};
use crate::io::format::sol::write_solution;
use crate::io::format::{Outward, optimum_verdict};
use crate::io::notes;
use crate::{OptimizeOptions, Optimum, Options, Outcome};

const BANNER: &str = concat!("boxwood ", env!("CARGO_PKG_VERSION"));
const VARIABLE: &str = "boxwood_options";

type Setter = fn(&mut Settings, &str) -> Result<(), &'static str>;

/// Each option's name, what `-=` says of it, and how its value is taken.
const OPTIONS: [(&str, &str, Setter); 6] = [
    ("abs_gap", "Stop when the bounds on the optimum differ by this much [default: 1e-6]", |settings, text| {
        size(text).map(|gap| settings.wanted.abs_gap = gap)
    }),
    ("eq_tol", "Let each equation hold to within this [default: exactly]", |settings, text| {
        size(text).map(|tolerance| settings.wanted.eq_tol = Some(tolerance))
    }),
    ("max_nodes", "Stop after about this many nodes", |settings, text| {
        count(text).map(|nodes| settings.options.max_nodes = Some(nodes as u64))
    }),
    ("rel_gap", "Stop when the bounds differ by this share of their magnitude [default: 1e-6]", |settings, text| {
        size(text).map(|gap| settings.wanted.rel_gap = gap)
    }),
    ("threads", "Use at most this many threads [default: one for each core]", |settings, text| {
        count(text).map(|threads| settings.options.threads = Some(threads))
    }),
    ("timeout", "Stop this many seconds after the start", |settings, text| {
        seconds(text).map(|timeout| settings.options.timeout = Some(timeout))
    }),
];

#[derive(Default)]
struct Settings {
    options: Options,
    wanted: OptimizeOptions,
}

impl Settings {
    /// Takes options written as `name=value`, `name = value` or `name value`.
    fn read(&mut self, text: &str) -> Result<(), Failure> {
        let mut words =
            text.split(|letter: char| letter.is_whitespace() || letter == '=').filter(|word| !word.is_empty());
        while let Some(name) = words.next() {
            let option = OPTIONS.iter().find(|option| option.0.eq_ignore_ascii_case(&name.replace('-', "_")));
            let (_, _, set) = option.ok_or_else(|| {
                let known: Vec<_> = OPTIONS.iter().map(|option| option.0).collect();
                Failure::input(format_args!("there is no option {name:?}; the options are {}", known.join(", ")))
            })?;
            let value = words.next().unwrap_or_default().trim_matches(['"', '\'']);
            set(self, value).map_err(|expected| Failure::input(format_args!("{name}={value:?}: {expected}")))?;
        }
        Ok(())
    }
}

/// Runs the command if these arguments, which follow the program's name, are those of an AMPL solver.
pub fn run(arguments: &[OsString]) -> Option<Result<Exit, Failure>> {
    let show = |text: String| print(format_args!("{text}\n")).map(|()| Exit::Success);
    match arguments {
        [flag] if flag == "-v" => Some(show(BANNER.into())),
        [flag] if flag == "-=" => Some(show(OPTIONS.map(|(name, about, _)| format!("{name:10} {about}")).join("\n"))),
        [stub, flag, options @ ..] if flag == "-AMPL" => Some(answer(stub, options).and_then(show)),
        _ => None,
    }
}

/// Writes the `.sol` file and returns its message. An early stop is no failure, or the caller would not read the file.
fn answer(stub: &OsStr, arguments: &[OsString]) -> Result<String, Failure> {
    let mut settings = Settings::default();
    settings.read(&std::env::var_os(VARIABLE).unwrap_or_default().to_string_lossy())?;
    settings.read(&arguments.join(OsStr::new(" ")).to_string_lossy())?;
    let (clock, path) = (Clock::start(settings.options.timeout), model_path(stub));
    let (Parsed { mut model, warnings, .. }, header) = read_nl(&path)?;
    warnings.iter().for_each(tell);
    // With no objective, any feasible point is an answer.
    let objective = *model.objective.get_or_insert_with(|| model.graph.number(0));
    let destination = Destination::open(Some(&path.with_extension("sol")))?;
    let options = Options { timeout: clock.left(), monitor: Some(signals::monitor()), ..settings.options };
    let optimum = crate::optimize(&model, &options, &settings.wanted)?;
    pipe::give_up_at(None);
    let mut lines = vec![summary(&optimum, model.graph.constant(objective).is_none())];
    lines.extend(notes::after_optimising(&model, &optimum, notes::Interface::Python));
    let message = lines.join("\n");
    destination.print(|out| write_solution(out, &header, &message, &optimum))?;
    Ok(message)
}

/// AMPL leaves the extension out, and its stub may have a dot of its own.
fn model_path(stub: &OsStr) -> PathBuf {
    let has_extension = Path::new(stub).extension().is_some_and(|extension| extension == "nl");
    [stub, OsStr::new(if has_extension { "" } else { ".nl" })].into_iter().collect::<OsString>().into()
}

fn summary(optimum: &Optimum, has_objective: bool) -> String {
    let extreme = if optimum.maximizes { "maximum" } else { "minimum" };
    let mut text = match optimum.outcome {
        Outcome::Optimal if !has_objective => format!("{BANNER}: Proved: there is a solution at this point."),
        Outcome::Infeasible => format!("{BANNER}: {}", optimum_verdict(optimum)),
        _ => format!("{BANNER}: {extreme} in {}. {}", Outward(optimum.objective), optimum_verdict(optimum)),
    };
    text.extend(optimum.eq_tol.map(|tolerance| format!(" The equations are relaxed by {tolerance:e}.")));
    text
}
