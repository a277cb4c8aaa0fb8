//! Choosing the resolution of a paving. It depends on the model alone, so a resumed search gets the same one.

use std::sync::{Mutex, PoisonError};

use boxwood_frontend::Domain;
use boxwood_isa::Relation;

use super::{Paver, Resolution};
use crate::base::Stop;
use crate::contract::ConstraintTester;
use crate::search::{Goal, Subsearch};
use crate::system::System;
use crate::{Extent, Interval, Kind, Options};

// Tuning chose the constants of this file.

/// What a paving may cost when no precision is asked for: about a third of a second.
const WORK: u64 = 300_000_000;

/// Where a claim touches zero, the boxes are merged in the end, so no more than this many are worth making.
const CONTACT_BOXES: usize = 4000;

/// The finest default resolution, as a share of the set's size.
const FINEST: f64 = 1e-8;

/// Remembers the last resolution, so that a search that goes on in many short calls has one trial run.
#[derive(Default)]
pub(crate) struct TrialRun(Mutex<Option<(Request, Option<Resolution>)>>);

/// All that a resolution depends on, besides the constraints.
#[derive(PartialEq)]
struct Request {
    eps: Option<f64>,
    relative: f64,
    domains: Vec<Domain>,
}

impl TrialRun {
    /// The resolution for the precision of the options, or else the finest that a trial run can afford.
    ///
    /// There is none if the signal to stop cut that run short. The next attempt then ignores the timeout, so that a
    /// series of short searches makes progress.
    pub(crate) fn resolution(&self, system: System, options: &Options) -> Option<Resolution> {
        let mut resolution = self.remember(system, options)?;
        resolution.max_width = options.max_width;
        Some(resolution)
    }

    fn remember(&self, system: System, options: &Options) -> Option<Resolution> {
        let request = Request { eps: options.eps, relative: options.rel_eps, domains: system.domains.to_vec() };
        let mut last = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let patient = Stop::new(options.monitor.clone(), None);
        let stop = match last.take() {
            Some((known, Some(resolution))) if known == request => {
                return last.insert((known, Some(resolution))).1.clone();
            }
            Some((known, None)) if known == request => &patient,
            _ => system.stop,
        };
        last.insert((request, choose_resolution(System { stop, ..system }, options.eps, options.rel_eps))).1.clone()
    }
}

fn choose_resolution(system: System, eps: Option<f64>, relative: f64) -> Option<Resolution> {
    let mut hull = system.whole();
    if ConstraintTester::new(system).contract(system.constraints(), &mut hull).is_err() {
        hull = system.whole();
    }
    hull.truncate(system.variables);
    match eps {
        Some(eps) => Some(Resolution::new(&hull, eps, relative, 1000.0 * eps.max(1.0))),
        None => refine_within_budget(system, Resolution::new(&hull, f64::MAX, relative, 10.0), hull),
    }
}

/// Paves the border again and again, each time to a smaller share of the set's hull as it is known by then.
fn refine_within_budget(system: System, mut resolution: Resolution, mut hull: Vec<Interval>) -> Option<Resolution> {
    // A round multiplies the boxes by about two, however many variables there are.
    let ratio = 0.5f64.powf(1.0 / (system.variables as f64 - 1.0).clamp(1.0, 8.0));
    // The real run cuts a little differently, and its pieces should still be counted.
    let most_boxes = Extent::most_boxes(system.variables) * 4 / 5;
    let (mut paver, mut final_boxes, mut share) = (Paver::new(system, resolution.clone()), 0, 1.0);
    let mut proved_hull = vec![Interval::EMPTY; system.variables];
    let (first_hull, mut is_finished) = (hull.clone(), true);
    let mut border = vec![hull.clone()];
    resolution.refine(&hull, share);
    let mut coarse = resolution.clone();
    while !border.is_empty() && share > FINEST {
        share *= ratio;
        paver.resolution = resolution.clone();
        paver.resolution.refine(&hull, share);
        let is_affordable = |paver: &mut Paver, round: &mut Subsearch| {
            paver.work() <= WORK && final_boxes + round.found.len() <= most_boxes
        };
        let cells = border.drain(..).map(|bounds| system.cell(&bounds));
        let mut round = Subsearch::run(&mut paver, cells, system.stop, is_affordable);
        if !is_affordable(&mut paver, &mut round) {
            is_finished = false;
            break;
        }
        if !round.open.is_empty() {
            return None;
        }
        resolution = paver.resolution.clone();
        for region in round.found {
            let is_remote = region.bounds.iter().enumerate().any(|(k, &part)| resolution.is_remote(k, part));
            if region.kind == Kind::Unknown && !is_remote {
                border.push(region.bounds);
                continue;
            }
            final_boxes += 1;
            if matches!(region.kind, Kind::Inner | Kind::Manifold) {
                crate::base::include(&mut proved_hull, &region.bounds);
            }
        }
        if border.len() <= CONTACT_BOXES {
            coarse = resolution.clone();
        }
        hull.clone_from(&proved_hull);
        border.iter().for_each(|bounds| crate::base::include(&mut hull, bounds));
    }
    if border.is_empty() && is_finished {
        // Nothing is left at this resolution, so a finer one costs nothing, and allows for other cuts in the real run.
        resolution.refine(&first_hull, FINEST);
    }
    if proved_hull.iter().any(|part| !part.is_empty()) {
        return Some(resolution);
    }
    let is_strict = |constraint| system.relation(constraint) == Relation::Negative;
    if system.equations().count() == 0 && system.constraints().any(is_strict) {
        resolution = if is_finished && border.is_empty() { resolution } else { coarse };
        resolution.is_for_claim = true;
    }
    Some(resolution)
}
