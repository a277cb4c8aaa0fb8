//! Points with exact coordinates at which the constraints are singular: multiple roots, and claims that touch zero.
//!
//! Splitting never ends around such a point, and is slow well before it. So now and then the simplest points near the
//! cell at hand are tried. If the constraints are exactly zero at one, a blow-up of their Taylor series there may
//! prove that a whole *zone* around it holds no other solution.

mod series;

use boxwood_frontend::algebra::Algebra;
use series::Series;

use super::blow_up::{BlowUp, MAX_VARIABLES, greatest_reach, weightings};
use crate::base::{encloses, meets};
use crate::contract::Newton;
use crate::contract::budget::Account;
use crate::prove::{AtPoint, Guess};
use crate::system::System;
use crate::{Interval, Kind, Region};

// Tuning chose the constants of this file.

/// Points are sought within these distances of a cell, as shares of each variable's scale.
const DISTANCES: [f64; 6] = [0.3, 3e-2, 2e-3, 1e-4, 1e-6, 1e-9];

/// The work of a search before its first look. It looks again each time that its work has doubled.
const FIRST_LOOK: u64 = 1_000_000;

/// Looks that prove nothing may take this much work, and this share of the search's.
const ALLOWANCE: u64 = 20_000_000;
const SHARE: f64 = 0.125;

/// While splitting may yet settle a cell, one point may take the search's work divided by this.
const EARLY_DIVISOR: u64 = 4;

/// The work of one guess at a coordinate, and the most that the algebra may take for one order of the series.
const GUESS_WORK: u64 = 50;
const ALGEBRA_WORK: u64 = 4_000_000;

/// The orders of the series, and the sizes of a zone as shares of the scale. Rigour needs those to be powers of two.
const ORDERS: [usize; 5] = [3, 6, 12, 24, 48];
const REACHES: [f64; 5] = [0.5, 0.125, 1.0 / 64.0, 1.0 / 1024.0, 1.0 / 65536.0];

/// A box that holds no solution, except perhaps for one point.
struct Zone {
    bounds: Vec<Interval>,
    solution: Option<Region>,
}

pub(super) struct ExactPoints<'a> {
    system: System<'a>,
    /// Made on the first look.
    newton: Option<Newton>,
    zones: Vec<Zone>,
    tried: Vec<Vec<Guess>>,
    /// The latest point, and a few doubles around it.
    point: Vec<Guess>,
    cell: Vec<Interval>,
    next_look: u64,
    /// It pays for the looks that prove nothing.
    account: Account,
}

impl<'a> ExactPoints<'a> {
    pub(super) fn new(system: System<'a>) -> Self {
        Self {
            system,
            newton: None,
            zones: Vec::new(),
            tried: Vec::new(),
            point: Vec::new(),
            cell: Vec::new(),
            next_look: FIRST_LOOK,
            account: Account::with_credit(ALLOWANCE as f64),
        }
    }

    /// Whether a cell is finished because it lies in a zone. If so, the solution that it may hold goes to `found`.
    ///
    /// `work` is that of the search so far. A look for a new zone is taken when it is time, or at the `last_chance`.
    pub(super) fn settle(&mut self, cell: &[Interval], work: u64, last_chance: bool, found: &mut Vec<Region>) -> bool {
        let is_known = |zones: &[Zone]| zones.iter().rposition(|zone| encloses(&zone.bounds, cell));
        let mut zone = is_known(&self.zones);
        if zone.is_none() && (last_chance || work >= self.next_look) && self.account.affords_from_share(SHARE, work) {
            self.next_look = self.next_look.max(if last_chance { 0 } else { 2 * work });
            self.look(cell, if last_chance { u64::MAX } else { work / EARLY_DIVISOR });
            zone = is_known(&self.zones);
        }
        let solution = zone.and_then(|zone| self.zones[zone].solution.as_ref());
        found.extend(solution.filter(|solution| meets(&solution.bounds, cell)).cloned());
        zone.is_some()
    }

    /// A point that takes more work than `limit` is left for a later look.
    fn look(&mut self, cell: &[Interval], limit: u64) {
        let system = self.system;
        if system.variables > MAX_VARIABLES {
            return;
        }
        for distance in DISTANCES {
            let guess = |variable: usize| {
                let (middle, domain) = (cell[variable].mid(), system.outer(variable));
                let near = Interval::around(middle, distance * scale(system, variable, middle));
                Guess::within(system, variable, near.intersection(domain))
            };
            self.account.spend(GUESS_WORK * system.variables as u64);
            self.point.clear();
            self.point.extend((0..system.variables).map_while(guess));
            if self.point.len() == system.variables && !self.tried.contains(&self.point) && self.is_candidate() {
                let mut work = 0;
                let zone = zone_around(system, &self.point, &mut work, limit);
                self.account.spend(if zone.is_none() { work } else { 0 });
                if zone.is_none() && work >= limit {
                    return;
                }
                self.zones.extend(zone);
                self.tried.push(self.point.clone());
            }
        }
    }

    /// Whether the constraints look to be met at the latest point, some with equality or at a hole, and it is no
    /// regular root.
    fn is_candidate(&mut self) -> bool {
        let (system, equations) = (self.system, self.system.problem.equations());
        let newton = self.newton.get_or_insert_with(|| Newton::new(system));
        let cell = &mut self.cell;
        cell.clear();
        cell.extend(self.point.iter().enumerate().map(|(variable, guess)| guess.roughly(system, variable)));
        cell.extend((system.variables..system.domains.len()).map(|parameter| system.outer(parameter)));
        let (start, machine, mut is_active) = (newton.work(), &mut newton.jacobian.machine, false);
        machine.broadcast(cell);
        let is_met = system.constraints().all(|constraint| {
            let is_undefined = machine.forward(constraint).partial() != 0;
            let value = machine.value(constraint).lane(0);
            is_active |= is_undefined || value.contains(0.0);
            is_undefined
                || (value.is_bounded() && value.lo() <= 0.0 && (value.hi() >= 0.0 || !system.is_equation(constraint)))
        });
        let is_candidate = is_met && is_active && {
            newton.jacobian.evaluate(equations, cell);
            newton.spare_no_work();
            !(newton.precondition(|input| input < system.variables) == system.variables && newton.is_regular())
        };
        self.account.spend(newton.work() - start);
        is_candidate
    }
}

/// The size against which a variable's distance from a value is measured.
fn scale(system: System, variable: usize, value: f64) -> f64 {
    value.abs().max(system.outer(variable).magnitude().min(1.0))
}

fn zone_around(system: System, point: &[Guess], work: &mut u64, limit: u64) -> Option<Zone> {
    let algebra = &mut Algebra::new(system.problem.model.graph.clone());
    let zone = prove_zone(system, algebra, point, work, limit);
    *work += algebra.work();
    zone
}

fn prove_zone(system: System, algebra: &mut Algebra, point: &[Guess], work: &mut u64, limit: u64) -> Option<Zone> {
    let n = system.variables;
    algebra.allow_work(ALGEBRA_WORK.min(limit));
    let AtPoint { pins, centre, active, is_solution } = AtPoint::new(system, algebra, point)?;

    (!algebra.is_exhausted()).then_some(())?;
    let sizes: Vec<_> = (0..n).map(|k| scale(system, k, centre[k].mid()).max(f64::MIN_POSITIVE.sqrt())).collect();
    let direction = |k: usize| match point[k] {
        Guess::End(0) => Interval::new(0.0, sizes[k]),
        Guess::End(_) => Interval::new(-sizes[k], 0.0),
        Guess::Number(_) => Interval::new(-sizes[k], sizes[k]),
    };
    let offsets = |weights: &[i32], reach: f64| -> Vec<_> {
        (0..n).map(|k| direction(k) * Interval::point(reach.powi(weights[k]))).collect()
    };
    let mut series = Series::new(system, algebra, active, pins);
    for order in ORDERS {
        algebra.allow_work(ALGEBRA_WORK.min(limit));
        let rows = series.up_to(algebra, order)?;
        for weights in weightings(algebra, &rows, &vec![1; n]) {
            let blow_up = BlowUp::new(system, algebra, &rows, weights, series.parameters());
            let is_refuted = |reach: f64| {
                let reached: Vec<_> =
                    centre.iter().zip(offsets(&blow_up.weights, reach)).map(|(&p, h)| p + h).collect();
                series.ranges(algebra, &reached).is_some_and(|ranges| {
                    let inputs: Vec<_> = (0..n).map(direction).chain(ranges).collect();
                    blow_up.is_refuted(system, &inputs, &sizes, reach, work, limit)
                })
            };
            if let Some(reach) = greatest_reach(&REACHES, is_refuted) {
                // The zone keeps well within the reach. Past an end of the domain there is no solution either.
                let radius = |k: usize| 0.9 * sizes[k] * reach.powi(blow_up.weights[k]);
                (0..n).all(|k| radius(k) > 1e-12 * centre[k].magnitude()).then_some(())?;
                let bounds = (0..n).map(|k| Interval::around(centre[k].mid(), radius(k))).collect();
                let root =
                    Region { proof: Some(centre.clone()), exists: true, ..Region::new(Kind::Unique, centre.clone()) };
                return Some(Zone { bounds, solution: is_solution.then_some(root) });
            }
        }
        if series.is_complete() || *work > ALLOWANCE || *work + algebra.work() >= limit || system.stop.is_overdue() {
            break;
        }
    }
    None
}
