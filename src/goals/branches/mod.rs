//! The branches of a square system: roots that move with interval parameters.
//!
//! The search stops splitting at their [`Sensitivity`], and leaves a cluster of boxes around each. The [`tracer`] then
//! turns each cluster into proved branches, one independent [part](parts) of the system at a time.

mod parts;
mod sensitivity;
mod tracer;

pub(crate) use sensitivity::Sensitivity;
use tracer::Tracer;

use crate::base::cut::Precision;
use crate::base::{cluster_boxes, encloses, padded};
use crate::system::System;
use crate::{Interval, Kind, Region};

/// The work for all clusters of an answer. Tuning chose it.
const WORK: u64 = 1_000_000_000;

/// Replaces the proved roots and undecided clusters of a search by one box for each branch, where that succeeds.
///
/// `work` bounds the effort if it is less than usual. Once the signal to stop is due, each cluster gets only the least.
pub(crate) fn resolve_branches(system: System, precision: &Precision, found: Vec<Region>, work: u64) -> Vec<Region> {
    let finest = precision.absolute.iter().copied().fold(f64::INFINITY, f64::min);
    let areas = cluster_boxes(found.iter().map(|region| padded(&region.bounds, 0.1, finest)));
    let budget = work.min(WORK) / areas.len().max(4) as u64;
    let parts = Some(parts::of(system)).filter(|parts| parts.len() > 1).unwrap_or_default();
    let problems: Vec<_> = parts.iter().map(|part| part.compile(system)).collect();
    let by_parts = |area: &[Interval]| {
        let resolve = |(part, (problem, domains)): (&parts::Part, &(_, Vec<_>))| {
            let absolute = part.variables(system).iter().map(|&k| precision.width(k, Interval::ZERO)).collect();
            let precision = Precision { absolute, ..*precision };
            let area: Vec<_> = part.variables(system).iter().map(|&variable| area[variable]).collect();
            Tracer::new(system.with(problem, domains), &precision).resolve(&area, budget / parts.len() as u64)
        };
        let regions: Vec<_> = parts.iter().zip(&problems).map(resolve).collect();
        parts::combine(system, &parts, &regions).filter(|_| !parts.is_empty())
    };
    let (mut tracer, mut regions) = (Tracer::new(system, precision), Vec::new());
    for area in &areas {
        let earlier: Vec<_> = found.iter().filter(|region| encloses(area, &region.bounds)).cloned().collect();
        let resolved = by_parts(area).unwrap_or_else(|| match &earlier[..] {
            [root] if root.kind == Kind::Unique => vec![tracer.narrow_branch(root.clone(), budget)],
            _ => tracer.resolve(area, budget),
        });
        let proofs = |regions: &[Region]| regions.iter().filter(|region| region.proof.is_some()).count();
        let is_worse = proofs(&resolved) < resolved.len() && proofs(&resolved) < proofs(&earlier);
        regions.extend(if is_worse { earlier } else { resolved });
    }
    regions
}
