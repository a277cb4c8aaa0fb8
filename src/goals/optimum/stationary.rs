//! First- and second-order tests: they drop the points of a cell that have a better feasible point next to them.
//!
//! That is sound because the cells that they work on are compact. The best of all points that were dropped or looked
//! at has no better one next to it, so it was kept. "Next to it" may be outside the cell, so the tests take a box that
//! is one double wider.

use boxwood_isa::{Reg, Relation};

use super::Part;
use crate::Interval;
use crate::base::Refuted;
use crate::prove::{ParametricNewton, compare};
use crate::system::System;
use crate::vm::kernel::Packed;
use crate::vm::{Machine, scalar};
use boxwood_isa::Binary;

/// Infinite slopes and widths count as this, so that their products still compare.
const UNBOUNDED: f64 = 1e150;

pub(super) struct StationarityTest<'a> {
    system: System<'a>,
    part: &'a Part,
    machine: Machine,
    /// The cell, widened within the domain, with zero for y.
    wider: Vec<Interval>,
    /// The objective's gradient on that box.
    gradient: Vec<Interval>,
    /// For each variable, whether no constraint can stop it from falling, and from rising.
    may_move: Vec<[bool; 2]>,
    /// For each variable, how much of the variation of the objective and of the doubtful constraints is due to it.
    pub smear: Vec<f64>,
    /// Whether the objective and all constraints are defined and continuous on the box.
    pub is_smooth: bool,
    /// For the system ∇f = 0. Made on the first use.
    second_order: Option<(Machine, ParametricNewton)>,
}

impl<'a> StationarityTest<'a> {
    pub(super) fn new(system: System<'a>, part: &'a Part) -> Self {
        Self {
            system,
            part,
            machine: system.machine(),
            wider: vec![Interval::ZERO; part.y() + 1],
            gradient: vec![Interval::ZERO; part.y()],
            may_move: vec![[false; 2]; part.y()],
            smear: vec![0.0; part.y()],
            is_smooth: false,
            second_order: None,
        }
    }

    pub(super) fn work(&self) -> u64 {
        self.machine.work + self.second_order.as_ref().map_or(0, |(machine, newton)| machine.work + newton.work())
    }

    /// Differentiates everything on a cell.
    pub(super) fn measure(&mut self, cell: &[Interval]) {
        let (system, n) = (self.system, self.part.y());
        for (variable, part) in cell[..n].iter().enumerate() {
            let wider = Interval::new(part.lo().next_down(), part.hi().next_up()).intersection(system.outer(variable));
            self.wider[variable] = if self.part.is_integer[variable] { *part } else { wider };
        }
        self.machine.broadcast(&self.wider);
        self.may_move.fill([self.wider.iter().all(|part| part.is_bounded()); 2]);
        self.smear.fill(0.0);
        self.is_smooth = true;
        for row in system.constraints() {
            let (is_continuous, relation) = (self.machine.forward(row).broken() == 0, system.relation(row));
            let holds = row != self.part.objective && compare(self.machine.value(row).lane(0), relation) == Ok(true);
            self.is_smooth &= is_continuous;
            if is_continuous && holds {
                continue;
            }
            if !is_continuous || relation == Relation::Negative {
                self.may_move.fill([false; 2]);
            }
            self.machine.adjoint(row);
            let slopes = || {
                system.variables_of(row).filter(|&k| k < n).map(|k| (k, self.machine.derivative(Reg(k as u32)).lane(0)))
            };
            let smear =
                |k: usize, slope: Interval| slope.magnitude().clamp(1e-150, UNBOUNDED) * cell[k].width().min(UNBOUNDED);
            let total = slopes().map(|(k, slope)| smear(k, slope)).sum::<f64>() + f64::MIN_POSITIVE;
            for (variable, slope) in slopes() {
                self.smear[variable] += smear(variable, slope) / total;
                if row == self.part.objective {
                    self.gradient[variable] = slope;
                } else {
                    self.may_move[variable][0] &= relation != Relation::Zero && slope.lo() >= 0.0;
                    self.may_move[variable][1] &= relation != Relation::Zero && slope.hi() <= 0.0;
                }
            }
        }
        self.machine.work += 20 * n as u64;
    }

    /// After [`measure`](Self::measure): fixes each variable in which the objective is monotonic, and narrows the
    /// others by its mean-value form.
    pub(super) fn first_order(&mut self, cell: &mut [Interval]) -> Result<(), Refuted> {
        for (variable, slope) in self.gradient.iter().enumerate() {
            let side = usize::from(slope.hi() < 0.0);
            if !slope.contains(0.0) && !slope.is_empty() && self.may_move[variable][side] {
                let part = cell[variable];
                let face = match self.part.is_integer[variable] {
                    true => Interval::point([part.lo(), part.hi()][side]),
                    // The doubles next to an end that is no double are all as good as on the face.
                    false => self.system.end(variable, side),
                };
                cell[variable] = Some(part.intersection(face)).filter(|face| !face.is_empty()).ok_or(Refuted)?;
            }
        }
        if self.is_smooth { self.mean_value(cell) } else { Ok(()) }
    }

    /// Lane 0 has Baumann's centre, which gives the best bound, and lane 1 the midpoint, which narrows best.
    fn mean_value(&mut self, cell: &mut [Interval]) -> Result<(), Refuted> {
        let (n, objective) = (self.part.y(), self.part.objective);
        if !cell[..n].iter().chain(&self.gradient).all(|part| part.is_bounded()) {
            return Ok(());
        }
        for (variable, (part, slope)) in cell.iter().zip(&self.gradient).enumerate() {
            let share = if slope.width() > 0.0 { (-slope.lo() / slope.width()).clamp(0.0, 1.0) } else { 0.5 };
            let centre = ((1.0 - share) * part.lo() + share * part.hi()).max(part.lo()).min(part.hi());
            self.machine.values[variable] = Packed::splat(Interval::point(part.mid()));
            self.machine.values[variable].set_lane(0, Interval::point(centre));
        }
        self.machine.forward(objective);
        self.machine.work += 60 * n as u64;
        for lane in 0..2 {
            let centre = |variable: usize| self.machine.values[variable].lane(lane);
            let least = |variable: usize, part: Interval| {
                Interval::point((self.gradient[variable] * (part - centre(variable))).lo())
            };
            let value = (0..n).fold(self.machine.value(objective).lane(lane), |sum, k| sum + least(k, cell[k]));
            if !value.is_bounded() {
                continue;
            }
            cell[n] = Some(cell[n].intersection(Interval::new(value.lo(), f64::INFINITY)))
                .filter(|y| !y.is_empty())
                .ok_or(Refuted)?;
            for variable in (0..n).filter(|&variable| !self.gradient[variable].contains(0.0)) {
                let room = Interval::new(
                    f64::NEG_INFINITY,
                    (cell[n] - Interval::point(value.lo()) + least(variable, cell[variable])).hi(),
                );
                let reach = centre(variable) + scalar::binary(Binary::Div, room, self.gradient[variable]).value;
                cell[variable] =
                    Some(cell[variable].intersection(reach)).filter(|part| !part.is_empty()).ok_or(Refuted)?;
            }
        }
        Ok(())
    }

    /// The variables whose derivative must be zero, since nothing on the measured cell can stop them from moving.
    pub(super) fn free_variables(&self) -> Vec<usize> {
        let is_free = |&variable: &usize| {
            let (inner, wider) = (self.system.inner(variable), self.wider[variable]);
            self.may_move[variable] == [true; 2] && inner.lo() < wider.lo() && wider.hi() < inner.hi()
        };
        (0..self.part.y()).filter(|&variable| !self.part.is_integer[variable]).filter(is_free).collect()
    }

    /// Narrows a cell to where the derivatives by some free variables are zero, by projection and by Newton's method.
    pub(super) fn second_order(&mut self, cell: &mut [Interval], free: Vec<usize>) -> Result<(), Refuted> {
        let (machine, newton) = self.second_order.get_or_insert_with(|| {
            let system = self.part.stationary(self.system);
            (system.machine(), ParametricNewton::new(system, Vec::new()))
        });
        machine.broadcast(cell);
        for &variable in &free {
            // A kink, where the derivative is undefined, may be a minimum.
            if machine.forward(variable).broken() == 0 && machine.enforce(variable, 1) == 0 {
                return Err(Refuted);
            }
        }
        let n = self.part.y();
        cell[..n].iter_mut().zip(&machine.values).for_each(|(part, value)| *part = value.lane(0));
        newton.equations.clone_from(&free);
        newton.contract(&mut cell[..=n], |input| free.binary_search(&input).is_ok())
    }
}
