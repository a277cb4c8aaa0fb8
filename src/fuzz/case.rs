//! A program or a model with boxes to run it on, and its text form.

use std::fmt;
use std::str::FromStr;

use boxwood_frontend::Layout;
use boxwood_isa::Program;

use crate::{Interval, Model};

const HEADER: &str = "boxwood case 1";

/// A box, and two points of it at which results are compared with the truth.
#[derive(Clone, Debug, PartialEq)]
pub struct Sample {
    /// One interval for each input.
    pub bounds: Vec<Interval>,
    /// Finite points of the box.
    pub points: [Vec<f64>; 2],
}

impl Sample {
    fn fits(&self, inputs: usize) -> bool {
        let holds = |(bounds, &x): (&Interval, &f64)| x.is_finite() && bounds.contains(x);
        let inside = |point: &Vec<f64>| point.len() == inputs && self.bounds.iter().zip(point).all(holds);
        self.bounds.len() == inputs && self.points.iter().all(inside)
    }
}

/// Why something is not a case.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct BadCase(String);

impl fmt::Display for BadCase {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for BadCase {}

/// Something to check. Its text form, which reads back exactly, is a line `box` for each sample, and then the bytecode
/// or the model. For each input, the line gives the two bounds and the two points.
#[derive(Clone, Debug)]
pub struct Case {
    /// The program, or all that were compiled from the model.
    pub(super) programs: Vec<Program>,
    pub(super) model: Option<(Model, String)>,
    pub(super) samples: Vec<Sample>,
}

impl Case {
    /// A case that checks the virtual machine on a program.
    pub fn of_program(program: Program, samples: Vec<Sample>) -> Result<Self, BadCase> {
        Self { programs: vec![program], model: None, samples }.checked()
    }

    /// A case that also checks the compiler. A box has the variables and then the parameters, and ignores their domains.
    pub fn of_model(text: &str, samples: Vec<Sample>) -> Result<Self, BadCase> {
        let model = Model::parse(text).map_err(|error| BadCase(error.to_string()))?;
        let programs = [Layout::Shared, Layout::Occurrences].map(|layout| model.compile(layout)).to_vec();
        Self { programs, model: Some((model, text.to_owned())), samples }.checked()
    }

    /// The program, or each that was compiled from the model.
    pub fn programs(&self) -> &[Program] {
        &self.programs
    }

    /// The boxes.
    pub fn samples(&self) -> &[Sample] {
        &self.samples
    }

    fn checked(self) -> Result<Self, BadCase> {
        let inputs = self.programs[0].inputs().len();
        if inputs == 0 {
            return Err(BadCase("a case needs at least one input".into()));
        }
        match self.samples.iter().position(|sample| !sample.fits(inputs)) {
            Some(k) => Err(BadCase(format!("box {} must have {inputs} intervals, each holding its two points", k + 1))),
            None => Ok(self),
        }
    }
}

impl fmt::Display for Case {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "{HEADER}")?;
        for Sample { bounds, points: [p, q] } in &self.samples {
            f.write_str("box")?;
            for (k, x) in bounds.iter().enumerate() {
                write!(f, " [{:?}, {:?}] at {:?}, {:?};", x.lo(), x.hi(), p[k], q[k])?;
            }
            writeln!(f)?;
        }
        match &self.model {
            Some((_, text)) => f.write_str(text),
            None => self.programs[0].fmt(f),
        }
    }
}

impl FromStr for Case {
    type Err = BadCase;

    fn from_str(text: &str) -> Result<Self, BadCase> {
        let is_comment = |line: &&str| line.trim().is_empty() || line.starts_with(';');
        let mut lines = text.trim_start_matches('\u{feff}').lines().skip_while(is_comment).peekable();
        if lines.next().map(str::trim) != Some(HEADER) {
            return Err(BadCase(format!("a case must start with `{HEADER}`")));
        }
        let mut samples = Vec::new();
        while let Some(line) = lines.next_if(|line| line.starts_with("box ")) {
            let complaint =
                || BadCase(format!("box {} must give `[lo, hi] at p, q;` for each input", samples.len() + 1));
            samples.push(read_sample(line).ok_or_else(complaint)?);
        }
        let rest: String = lines.flat_map(|line| [line, "\n"]).collect();
        if !rest.trim_start().starts_with("boxwood bytecode") {
            return Self::of_model(&rest, samples);
        }
        Self::of_program(rest.parse().map_err(|error| BadCase(format!("in the bytecode, {error}")))?, samples)
    }
}

fn read_sample(line: &str) -> Option<Sample> {
    let words = line.split([' ', '[', ']', ',', ';']).filter(|word| !["", "box", "at"].contains(word));
    let numbers: Vec<f64> = words.map(|word| word.parse().ok()).collect::<Option<_>>()?;
    let (inputs, []) = numbers.as_chunks::<4>() else { return None };
    let bounds = inputs.iter().map(|input| Interval::new(input[0], input[1])).collect();
    Some(Sample { bounds, points: [2, 3].map(|k| inputs.iter().map(|input| input[k]).collect()) })
}
