//! What can be asked of a model besides its solutions. Work that is cancelled returns early, with what still holds.

use std::sync::Arc;

use boxwood::verify::{self, Verifier};
use boxwood::{Bounder, Evaluator, Extension, InnerOptions, Interval, Layout, Model, Monitor};
use boxwood_frontend::{Comparison, Constraint};

use crate::boxes::{Bytes, ends};
use crate::error::{Failure, Result};
use crate::search::Outcome;

pub type Ends = (f64, f64);

/// For each expression and then each box: the value, whether it is defined, and whether it is continuous.
pub type Batch = (Bytes, Bytes, Bytes);

/// The boxes that are evaluated between two looks at the monitor.
const BOXES_PER_ROUND: usize = 1024;

pub fn inner(
    model: &Model,
    start: Option<Vec<f64>>,
    order: Option<Vec<String>>,
    monitor: Arc<Monitor>,
) -> Result<Outcome> {
    let mut options = InnerOptions::default();
    (options.from, options.order, options.monitor) = (start, order, Some(monitor));
    Ok(Outcome::of(&boxwood::inner(model, &options)?))
}

/// For each expression, the intersection of its bounds by some extensions.
pub fn bound(model: &Model, extensions: &[Extension], monitor: Arc<Monitor>) -> Result<Vec<Ends>> {
    let mut bounder = Bounder::new(model)?;
    let (domain, mut ranges) = (bounder.domain(), vec![Interval::ENTIRE; bounder.expressions().len()]);
    for &extension in extensions {
        for (index, range) in ranges.iter_mut().enumerate().take_while(|_| !monitor.is_cancelled()) {
            *range = range.intersection(bounder.bound(index, extension, &domain)?);
        }
    }
    Ok(ranges.into_iter().map(ends).collect())
}

/// Outer bounds on each expression, and whether they are within the tolerance of its true range.
pub fn true_range(model: &Model, tolerance: f64, monitor: Arc<Monitor>) -> Result<Vec<(Ends, bool)>> {
    let mut bounder = Bounder::new(model)?;
    bounder.set_monitor(Arc::clone(&monitor));
    let mut ranges = vec![(ends(Interval::ENTIRE), false); bounder.expressions().len()];
    for (index, range) in ranges.iter_mut().enumerate().take_while(|_| !monitor.is_cancelled()) {
        *range = bounder.true_range(index, tolerance).map(|range| (ends(range.outer), range.converged))?;
    }
    Ok(ranges)
}

/// Evaluates each expression on each box. If it is cancelled, the batch is cut short and of no use.
pub fn evaluate(model: &Model, boxes: &Bytes, monitor: &Monitor) -> Result<Batch> {
    let mut model = model.clone();
    let as_constraint = |expr| Constraint { expr, comparison: Comparison::AtMost, source: "the objective".into() };
    model.constraints.extend(model.objective.map(as_constraint));
    let mut evaluator = Evaluator::new(model.compile(Layout::Shared))?;
    let (boxes, size): (Vec<_>, _) = (boxes.intervals().collect(), evaluator.program().inputs().len());
    let mut results = Vec::new();
    for expression in 0..model.constraints.len() {
        for round in boxes.chunks(BOXES_PER_ROUND * size.max(1)).take_while(|_| !monitor.is_cancelled()) {
            results.extend(evaluator.evaluate(expression, round)?);
        }
    }
    Ok((
        Bytes::of(results.iter().map(|result| result.value)),
        Bytes(results.iter().map(|result| result.defined.into()).collect()),
        Bytes(results.iter().map(|result| result.continuous.into()).collect()),
    ))
}

/// A verdict's name, and the reason unless it passes.
pub type Verdict = (&'static str, Option<String>);

pub fn describe(verdict: &verify::Verdict) -> Verdict {
    (verdict.name(), verdict.reason().map(str::to_owned))
}

/// The verdict on each box, and that on whether a solution was lost.
pub fn verify(model: &Model, outcome: &Outcome, effort: u32, monitor: Arc<Monitor>) -> Result<(Vec<Verdict>, Verdict)> {
    let names: Vec<_> = model.variables.iter().map(|variable| &variable.name).collect();
    let verifier = Verifier::new(model).effort(effort).monitor(monitor);
    let boxes = outcome.0.unpack(names.len())?;
    let verdicts = verifier.boxes(&names, &boxes).map_err(Failure::new)?;
    let completeness = outcome.count()?.map_or(verify::Verdict::NoClaim, |mut answer| {
        answer.boxes = boxes;
        verifier.completeness(&answer)
    });
    Ok((verdicts.iter().map(describe).collect(), describe(&completeness)))
}
