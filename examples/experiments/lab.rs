//! Runs in the papers' setting: 3BCID on all variables and interval Newton, on one thread, and nothing else.

use std::collections::HashMap;
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use boxwood::{Contractor, Cse, Interval, Kind, Model, Options, Shaving, Solver, Status};

use crate::Outcome;

/// Of a larger tree, about this many nodes are kept, evenly spaced.
const SAMPLE: usize = 2000;

/// What varies between runs.
#[derive(Clone, Copy, Debug)]
pub struct Setting {
    pub contractor: Contractor,
    pub tau: Option<f64>,
    pub cse: Cse,
}

impl Setting {
    pub const fn of(contractor: Contractor) -> Self {
        Self { contractor, tau: None, cse: Cse::Off }
    }

    fn options(self) -> Options {
        let mut options = Options::default();
        let strategy = &mut options.strategy;
        (strategy.contractor, strategy.tau, strategy.cse) = (self.contractor, self.tau, self.cse);
        (strategy.shaving, strategy.relaxation, strategy.blocks) = (Shaving::All, false, false);
        strategy.counting = false;
        options.threads = Some(1);
        options
    }
}

#[derive(Clone, Copy)]
pub struct Run {
    pub complete: bool,
    pub roots: usize,
    pub nodes: u64,
    pub seconds: f64,
}

/// The folder of models. It remembers its runs, since tables share some.
pub struct Lab {
    folder: PathBuf,
    timeout: Duration,
    runs: HashMap<String, Run>,
    samples: HashMap<String, Vec<Vec<Interval>>>,
}

impl Lab {
    pub fn new(folder: &Path, timeout: Duration) -> Outcome<Self> {
        folder.read_dir().map_err(|error| format!("cannot read the folder {}: {error}", folder.display()))?;
        Ok(Self { folder: folder.to_owned(), timeout, runs: HashMap::new(), samples: HashMap::new() })
    }

    pub fn model(&self, file: &str) -> Outcome<Model> {
        Ok(boxwood_frontend::read_file(self.folder.join(format!("{file}.bch")))?.model)
    }

    pub fn run(&mut self, file: &str, setting: Setting) -> Outcome<Run> {
        let key = format!("{file}, {setting:?}");
        if !self.runs.contains_key(&key) {
            eprintln!("{key}");
            let mut options = setting.options();
            options.timeout = Some(self.timeout);
            let answer = boxwood::solve(&self.model(file)?, &options)?;
            let roots = answer.boxes.iter().filter(|root| matches!(root.kind, Kind::Unique | Kind::Boundary)).count();
            let (complete, stats) = (answer.status == Status::Complete, answer.stats);
            self.runs.insert(key.clone(), Run { complete, roots, nodes: stats.nodes, seconds: stats.seconds });
        }
        Ok(self.runs[&key])
    }

    /// Boxes that Mohc with grouping meets as it solves a model, with the parameters after the variables.
    pub fn boxes_met(&mut self, file: &str) -> Outcome<&[Vec<Interval>]> {
        if !self.samples.contains_key(file) {
            eprintln!("{file}, collecting boxes");
            let (model, mut options) = (self.model(file)?, Setting::of(Contractor::MohcOg).options());
            options.max_nodes = Some(1);
            let (solver, start) = (Solver::new(&model, &options)?, Instant::now());
            let (mut pending, mut met) = (vec![solver.domain()], Vec::new());
            while let Some(bounds) = pending.pop().filter(|_| met.is_empty() || start.elapsed() < self.timeout) {
                pending.extend(solver.search(vec![bounds.clone()], |_| ControlFlow::Continue(()))?.pending);
                met.push(bounds);
            }
            let parameters = &boxwood::Bounder::new(&model)?.domain()[model.variables.len()..];
            let sample = met.iter().step_by(met.len().div_ceil(SAMPLE)).map(|bounds| [bounds, parameters].concat());
            self.samples.insert(file.to_owned(), sample.collect());
        }
        Ok(&self.samples[file])
    }
}
