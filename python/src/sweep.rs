//! Sweeps. Python holds the result of one as the command's JSON.

use boxwood::format::{Format, read_sweep, write_sweep};
use boxwood::plot::Plot;
use boxwood::verify::Verifier;
use pyo3::prelude::*;

use crate::analysis::{Verdict, describe};
use crate::boxes::Bytes;
use crate::error::{Failure, Result};
use crate::model::{Bounds, Model};
use crate::report;
use crate::search::{Outcome, Settings};
use crate::worker::{self, Partial};

#[pyfunction]
pub fn sweep(py: Python, model: &Model, settings: Settings, over: String) -> Result<Partial<Bytes>> {
    model.study_keeping_partial(py, move |model, monitor| {
        let swept = model.variables.iter().chain(&model.parameters).find(|quantity| *quantity.name == *over);
        let range = swept.ok_or_else(|| Failure::new(format!("{over:?} is no real scalar of the model")))?.domain;
        let mut json = Vec::new();
        write_sweep(&mut json, Format::Json, &boxwood::sweep(model, &over, range, &settings.options(monitor))?)?;
        Ok(Bytes(json))
    })
}

#[pyfunction]
pub fn solve_each(
    py: Python,
    model: &Model,
    settings: Settings,
    over: String,
    values: Vec<Bounds>,
) -> Result<Partial<Vec<Outcome>>> {
    let model = model.clone();
    worker::run_keeping_partial(py, move |monitor| {
        let values: Vec<_> = values.iter().map(|(lower, upper)| lower.up_to(upper)).collect();
        Ok(model.solver(settings.options(monitor))?.solve_each(&over, &values)?.iter().map(Outcome::of).collect())
    })
}

/// The verdict on each branch, and then on each range.
#[pyfunction]
pub fn verify_sweep(py: Python, model: &Model, json: Bytes, effort: u32) -> Result<Partial<Vec<Verdict>>> {
    model.study_keeping_partial(py, move |model, monitor| {
        let verifier = Verifier::new(model).effort(effort).monitor(monitor);
        let verdicts = verifier.sweep(&read_sweep(&json.0)?).map_err(Failure::new)?;
        Ok(verdicts.branches.iter().chain(&verdicts.ranges).map(describe).collect())
    })
}

#[pyfunction]
pub fn write_sweep_as(json: Bytes, format: &str) -> Result<Bytes> {
    let mut out = Vec::new();
    write_sweep(&mut out, report::format_named(format)?, &read_sweep(&json.0)?)?;
    Ok(Bytes(out))
}

#[pyfunction]
pub fn plot_sweep(py: Python, json: Bytes, axes: Vec<String>, format: String) -> Result<Bytes> {
    worker::run(py, move |_| report::render(&report::on_axes(Plot::of_sweep(&read_sweep(&json.0)?)?, &axes)?, &format))
}
