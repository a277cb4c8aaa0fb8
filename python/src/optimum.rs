//! Optimisation. Python holds its result as the command's JSON.

use boxwood::format::{Format, optimum_verdict, read_optimum, write_optimum};
use boxwood::notes::{self, Interface};
use boxwood::verify::Verifier;
use boxwood::{OptimizeOptions, Optimum};
use pyo3::prelude::*;

use crate::analysis::{Verdict, describe};
use crate::boxes::Bytes;
use crate::error::{Failure, Result};
use crate::model::Model;
use crate::report;
use crate::search::Settings;
use crate::worker::Partial;

/// The attributes of `boxwood._settings.Goal`.
#[derive(FromPyObject)]
pub struct Goal {
    maximize: Option<bool>,
    abs_gap: f64,
    rel_gap: f64,
    eq_tol: Option<f64>,
    all: bool,
}

impl Goal {
    /// The model in the sense that is asked for, and what is wanted of it.
    pub fn apply(&self, model: &boxwood::Model) -> (boxwood::Model, OptimizeOptions) {
        let mut wanted = OptimizeOptions::default();
        (wanted.abs_gap, wanted.rel_gap, wanted.eq_tol, wanted.all) =
            (self.abs_gap, self.rel_gap, self.eq_tol, self.all);
        (boxwood::Model { maximizes: self.maximize.unwrap_or(model.maximizes), ..model.clone() }, wanted)
    }
}

/// An optimum as JSON, and the notes on it.
pub type Document = (Bytes, Vec<String>);

pub fn document(model: &boxwood::Model, optimum: &Optimum) -> Result<Document> {
    Ok((write(optimum, Format::Json)?, notes::after_optimising(model, optimum, Interface::Python)))
}

fn write(optimum: &Optimum, format: Format) -> Result<Bytes> {
    let mut out = Vec::new();
    write_optimum(&mut out, format, optimum)?;
    Ok(Bytes(out))
}

#[pyfunction]
pub fn optimize(py: Python, model: &Model, settings: Settings, goal: Goal) -> Result<Partial<Document>> {
    model.study_keeping_partial(py, move |model, monitor| {
        let (model, wanted) = goal.apply(model);
        document(&model, &boxwood::optimize(&model, &settings.options(monitor), &wanted)?)
    })
}

#[pyfunction]
pub fn verify_optimum(py: Python, model: &Model, json: Bytes, effort: u32) -> Result<Partial<Verdict>> {
    model.study_keeping_partial(py, move |model, monitor| {
        let optimum = read_optimum(&json.0)?;
        let model = boxwood::Model { maximizes: optimum.maximizes, ..model.clone() };
        let verifier = Verifier::new(&model).effort(effort).monitor(monitor);
        Ok(describe(&verifier.optimum(&optimum).map_err(Failure::new)?))
    })
}

#[pyfunction]
pub fn describe_optimum(json: Bytes) -> Result<String> {
    Ok(optimum_verdict(&read_optimum(&json.0)?))
}

#[pyfunction]
pub fn write_optimum_as(json: Bytes, format: &str) -> Result<Bytes> {
    write(&read_optimum(&json.0)?, report::format_named(format)?)
}
