//! Results in the command's formats, and as pictures.

use boxwood::Model;
use boxwood::format::{Format, Header, Subject, Writer};
use boxwood::plot::Plot;
use pyo3::prelude::*;

use crate::boxes::{Bytes, Regions};
use crate::error::{Failure, Result};
use crate::search::Outcome;
use crate::worker;

pub fn write(model: &Model, outcome: &Outcome, subject: &str, format: &str) -> Result<Bytes> {
    let mut header = Header::new(model);
    header.subject = match subject {
        "set" => Subject::Set,
        "inner box" => Subject::InnerBox,
        _ => Subject::Roots,
    };
    let mut writer = Writer::new(Vec::new(), format_named(format)?, header)?;
    outcome.0.unpack(model.variables.len())?.iter().try_for_each(|region| writer.add(region))?;
    Ok(Bytes(writer.finish(outcome.status()?, &outcome.stats()?)?))
}

pub fn format_named(format: &str) -> Result<Format> {
    Ok(match format {
        "txt" => Format::Text,
        "brief" => Format::Brief,
        "json" => Format::Json,
        "csv" => Format::Csv,
        "cov" => Format::Cov,
        _ => return Err(Failure::new(format!("there is no format {format:?} for a result"))),
    })
}

#[pyfunction]
pub fn plot(py: Python, variables: Vec<String>, regions: Regions, axes: Vec<String>, format: String) -> Result<Bytes> {
    worker::run(py, move |_| {
        let mut plot = on_axes(Plot::new(&variables)?, &axes)?;
        regions.unpack(variables.len())?.iter().try_for_each(|region| plot.add(region))?;
        render(&plot, &format)
    })
}

pub fn on_axes(mut plot: Plot, axes: &[String]) -> Result<Plot> {
    if !axes.is_empty() {
        plot.set_axes(&axes.iter().map(String::as_str).collect::<Vec<_>>())?;
    }
    Ok(plot)
}

pub fn render(plot: &Plot, format: &str) -> Result<Bytes> {
    let mut out = Vec::new();
    match format {
        "svg" => plot.write_svg(&mut out)?,
        "png" => plot.write_png(&mut out)?,
        "html" => plot.write_html(&mut out)?,
        _ => return Err(Failure::new(format!("there is no format {format:?} for a picture"))),
    }
    Ok(Bytes(out))
}
