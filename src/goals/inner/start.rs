//! Finding a solution to grow an inner box from.

use super::{Grower, WORK};
use crate::goals::paving::Resolution;
use crate::system::System;
use crate::vm::Machine;
use crate::{Interval, Kind, Region};

/// How far below zero least squares tries to bring the inequalities. A point on the border has no room to grow.
const SLACKS: [f64; 5] = [1.0, 1e-1, 1e-2, 1e-4, 1e-8];

/// A proved solution. If there is none, either the grower has given up or the model has no solution.
pub(crate) fn find(grower: &mut Grower) -> Option<Vec<Interval>> {
    let mut fit = Fit::new(grower.system);
    let has_room = |point: &Vec<Interval>| {
        let around = |(k, x): (usize, &Interval)| {
            let domain = grower.system.inner(k);
            Interval::around(x.lo(), 1e-9 * x.magnitude().max(domain.width().min(1.0))).intersection(domain).hull(*x)
        };
        grower.proves(&point.iter().enumerate().map(around).collect::<Vec<_>>())
    };
    SLACKS.iter().map(|&slack| fit.minimise(slack)).find(has_room).or_else(|| search(grower))
}

/// A point well inside the best inner box in the coarsest paving that has one.
fn search(grower: &mut Grower) -> Option<Vec<Interval>> {
    let domain = &grower.system.whole()[..grower.system.variables];
    let mut resolution = Resolution::new(domain, f64::MAX, 0.0, 10.0);
    for level in 1..=50 {
        resolution.refine(domain, 0.5f64.powi(level));
        let (mut best, mut may_have_solutions) = (None::<Region>, false);
        let mut inner_boxes = 0;
        let finished = grower.pave(domain, &resolution, WORK, |found, _| {
            may_have_solutions |= !found.is_empty();
            for region in found.iter().filter(|region| region.kind == Kind::Inner) {
                inner_boxes += 1;
                if best.as_ref().is_none_or(|best| appeal(best) < appeal(region)) {
                    best = Some(region.clone());
                }
            }
            inner_boxes < 1000
        });
        if let Some(best) = best {
            return Some(best.bounds.iter().map(|&part| Interval::point(near_end(part).mid())).collect());
        }
        if !(finished && may_have_solutions) {
            return None;
        }
    }
    grower.gave_up = true;
    None
}

/// The part of an interval that is within an order of magnitude of its end nearest to zero.
fn near_end(part: Interval) -> Interval {
    let end = 0f64.clamp(part.lo(), part.hi());
    part.intersection(Interval::around(end, 10.0 * end.abs().max(1.0)))
}

/// Large boxes are better, and so are those near the origin, lest an unbounded set give a remote one.
fn appeal(region: &Region) -> f64 {
    let score = |part: Interval| part.width().max(1e-300).ln() - 2.0 * part.magnitude().ln_1p();
    region.bounds.iter().map(|&part| score(near_end(part))).sum()
}

/// Least squares on the constraints, with each parameter at the centre of its domain.
struct Fit<'a> {
    system: System<'a>,
    machine: Machine,
    point: Vec<Interval>,
}

impl<'a> Fit<'a> {
    fn new(system: System<'a>) -> Self {
        let start = |(input, domain): (usize, Interval)| {
            let part = if domain.is_bounded() { domain } else { near_end(domain) };
            // At the very centre the gradient often vanishes, by symmetry.
            let offset = if input < system.variables { (0.01 * part.width()).min(1.0) } else { 0.0 };
            Interval::point((part.mid() + offset).min(domain.hi()))
        };
        let point = system.whole().into_iter().enumerate().map(start).collect();
        Self { system, machine: system.machine(), point }
    }

    /// Descends from the last point, by steps that grow while they gain and shrink when they do not.
    fn minimise(&mut self, slack: f64) -> Vec<Interval> {
        let (system, n) = (self.system, self.system.variables);
        let (mut cost, mut gradient) = self.measure(&self.point.clone(), slack);
        let mut step = cost / gradient.iter().map(|slope| slope * slope).sum::<f64>();
        for _ in 0..300 {
            if !step.is_normal() || cost == 0.0 || self.machine.work > WORK / 10 || system.stop.is_due() {
                break;
            }
            let mut trial = self.point.clone();
            for (k, slope) in gradient.iter().enumerate() {
                let domain = system.outer(k).intersection(Interval::new(f64::MIN, f64::MAX));
                trial[k] = Interval::point((trial[k].lo() - step * slope).max(domain.lo()).min(domain.hi()));
            }
            match self.measure(&trial, slack) {
                (lower, slopes) if lower < cost => {
                    (self.point, cost, gradient, step) = (trial, lower, slopes, 1.5 * step)
                }
                _ => step *= 0.3,
            }
        }
        self.point[..n].to_vec()
    }

    /// The sum of the squared residuals at a point, and half its gradient.
    fn measure(&mut self, point: &[Interval], slack: f64) -> (f64, Vec<f64>) {
        let (system, machine) = (self.system, &mut self.machine);
        let (mut cost, mut gradient) = (0.0, vec![0.0; system.variables]);
        machine.broadcast(point);
        for constraint in system.constraints() {
            if machine.forward(constraint).partial() != 0 {
                return (f64::INFINITY, gradient);
            }
            let value = machine.value(constraint).lane(0).mid();
            let residual = if system.is_equation(constraint) { value } else { (value + slack).max(0.0) };
            cost += residual * residual;
            machine.adjoint(constraint);
            for &input in system.program().reads(constraint).iter().filter(|input| input.index() < system.variables) {
                gradient[input.index()] += residual * machine.derivative(input).lane(0).mid();
            }
        }
        (cost, gradient)
    }
}
