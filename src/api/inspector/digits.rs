//! Refining a proved root in multiple precision.
//!
//! A box X is known to hold the root, so for any centre c in X and any matrix C the root lies in Krawczyk's image
//!
//! ```text
//! K = c − C·f(c) + (I − C·A)(X − c)
//! ```
//!
//! where A holds the slopes on X. Only c and f(c) need many bits. The rest is the solver's own Newton step
//! in doubles, scaled by a power of two, and each step gains nearly as many bits as a double has.

use boxwood_frontend::Expr;
use boxwood_frontend::multiprecision::{BigInterval, Obstacle, evaluate, exact_parameters};

use super::accuracy::Accuracy;
use crate::base::Stop;
use crate::contract::Newton;
use crate::system::{Problem, System};
use crate::{Backend, Cse, Domain, Error, Interval, Model, Region, Strategy};

// Tuning chose the constants of this file.

/// The first and the greatest number of bits beyond those of the root, for what cancels in the equations.
const FIRST_GUARD: i64 = 128;
const LAST_GUARD: i64 = 4096;

const IRREGULAR: &str = "its Jacobian is singular or nearly so, or it lies on a kink";

pub(super) struct Refiner {
    /// Presolved as for the search, which makes some multiple roots simple.
    problem: Problem,
    domains: Vec<Domain>,
    backend: Backend,
    stop: Stop,
}

impl Refiner {
    pub fn new(model: &Model, stop: Stop) -> Result<Self, Error> {
        let problem = Problem::new(model, &Strategy { cse: Cse::Off, blocks: false, ..Strategy::default() }, &stop);
        let domains = model.variables.iter().chain(&model.parameters).map(|quantity| quantity.domain).collect();
        Ok(Self { problem, domains, backend: Backend::detect()?, stop })
    }

    /// Gives the digits of the solution in a box, and those of each of its values that can have them.
    pub fn annotate(&self, region: &mut Region, values: Option<&Model>, digits: usize) -> Result<(), Error> {
        let goal = Accuracy::new(digits);
        let mut root = Refinement::new(self, &region.bounds)?;
        let is_done = |boxes: &[BigInterval]| boxes.iter().all(|part| goal.is_met_by(part));
        while !is_done(&root.bounds) {
            root.step()?;
        }
        region.digits = root.bounds.iter().map(|part| goal.text(part)).collect();
        let Some(model) = values else { return Ok(()) };
        let mut open: Vec<_> = region.values.iter_mut().zip(&model.constraints).filter(|it| it.0.defined).collect();
        let (mut failure, mut extra_bits) = (None, 0);
        while !open.is_empty() && extra_bits <= LAST_GUARD {
            let bits = root.bits().max(goal.bits + FIRST_GUARD) + extra_bits;
            let exprs: Vec<_> = open.iter().map(|(_, constraint)| constraint.expr).collect();
            let mut outcomes = self.evaluate(model, &exprs, &root.bounds, bits).into_iter();
            open.retain_mut(|(value, _)| {
                match outcomes.next().expect("each value has an outcome") {
                    Ok(bounds) if goal.is_met_by(&bounds) => value.digits = goal.text(&bounds),
                    Ok(_) | Err(Obstacle::Unbounded) => return true,
                    Err(obstacle) => failure = Some((value.name.clone(), explain(obstacle, model))),
                }
                false
            });
            // What cancels in a value calls for more of the root.
            extra_bits = 2 * extra_bits + FIRST_GUARD;
            let target = root.order().map(|order| order - extra_bits);
            while !open.is_empty() && root.order() > target && root.step().is_ok() {}
        }
        let stuck = open.first().map(|(value, _)| (value.name.clone(), explain(Obstacle::Unbounded, model)));
        match failure.or(stuck) {
            Some((name, cause)) => Err(Error::invalid(format!("the value `{name}` has no more digits, since {cause}"))),
            None => Ok(()),
        }
    }

    fn evaluate(
        &self,
        model: &Model,
        exprs: &[Expr],
        at: &[BigInterval],
        bits: i64,
    ) -> Vec<Result<BigInterval, Obstacle>> {
        evaluate(&model.graph, exprs, (at, &exact_parameters(model, bits)), bits, &|| self.stop.is_overdue())
    }
}

/// One root on its way to more digits.
struct Refinement<'a> {
    refiner: &'a Refiner,
    system: System<'a>,
    equations: Vec<Expr>,
    newton: Newton,
    bounds: Vec<BigInterval>,
    guard: i64,
}

impl<'a> Refinement<'a> {
    fn new(refiner: &'a Refiner, bounds: &[Interval]) -> Result<Self, Error> {
        let Refiner { problem, domains, backend, stop } = refiner;
        let system = System { problem, variables: problem.variables, domains, periodic: &[], backend: *backend, stop };
        let rows = problem.whole.block.equations();
        let equations = rows.iter().map(|&row| problem.model.constraints[row].expr).collect();
        let enclose = |part: &Interval| BigInterval::between(part.lo(), part.hi(), FIRST_GUARD);
        let big = bounds.iter().map(enclose).collect::<Option<_>>().ok_or_else(|| unrefined("its box is unbounded"))?;
        let mut newton = Newton::new(system);
        newton.spare_no_work();
        Ok(Self { refiner, system, equations, newton, bounds: big, guard: FIRST_GUARD })
    }

    /// The order of the greatest width. A point has none.
    fn order(&self) -> Option<i64> {
        self.bounds.iter().filter_map(BigInterval::order_of_width).max()
    }

    /// The precision for the next step.
    fn bits(&self) -> i64 {
        let size = self.bounds.iter().filter_map(BigInterval::order).max();
        size.zip(self.order()).map_or(0, |(size, width)| size - width) + self.guard
    }

    /// Narrows the box, or else raises the precision for the next try.
    fn step(&mut self) -> Result<(), Error> {
        let (before, model) = (self.order().ok_or_else(|| unrefined(IRREGULAR))?, &self.refiner.problem.model);
        let centre: Vec<_> = self.bounds.iter().map(BigInterval::middle).collect();
        let residuals = self.refiner.evaluate(model, &self.equations, &centre, self.bits());
        let cause = match residuals.into_iter().collect::<Result<Vec<_>, _>>() {
            Ok(residuals) => self.contract(&centre, &residuals, before).map(|()| IRREGULAR.into())?,
            Err(obstacle @ Obstacle::Unbounded) => explain(obstacle, model),
            Err(obstacle) => return Err(unrefined(&explain(obstacle, model))),
        };
        // A step that gains no bit has met the rounding of f(c), or an ill-conditioned root.
        if self.order() >= Some(before) {
            self.guard *= 2;
        }
        if self.guard > LAST_GUARD { Err(unrefined(&cause)) } else { Ok(()) }
    }

    /// Replaces the box by K where that is narrower. The doubles count in units of 2 to the power `scale`.
    fn contract(&mut self, centre: &[BigInterval], residuals: &[BigInterval], scale: i64) -> Result<(), Error> {
        let (bits, newton) = (self.bits(), &mut self.newton);
        let bounds: Vec<_> = self.bounds.iter().map(in_doubles).collect();
        newton.jacobian.evaluate(self.system.problem.whole.block.equations(), &self.system.cell(&bounds));
        if !newton.jacobian.is_valid {
            return Err(unrefined("an equation may jump or be undefined next to it"));
        } else if newton.precondition(|k| k < centre.len()) < centre.len() {
            return Err(unrefined(IRREGULAR));
        }
        let scaled = |x: &BigInterval| in_doubles(&x.shifted(-scale));
        newton.jacobian.at_centre = residuals.iter().map(scaled).collect();
        // The residuals have each parameter's exact value.
        newton.jacobian.radius.fill(0.0);
        for (radius, (part, centre)) in newton.jacobian.radius.iter_mut().zip(self.bounds.iter().zip(centre)) {
            *radius = scaled(&(part - centre)).magnitude();
        }
        for (k, change) in newton.changes() {
            if let Some(change) = BigInterval::between(change.lo(), change.hi(), bits) {
                let image = &centre[k] + &change.shifted(scale);
                self.bounds[k] =
                    self.bounds[k].intersection(&image).ok_or_else(|| unrefined("its box holds no root"))?;
            }
        }
        Ok(())
    }
}

fn in_doubles(x: &BigInterval) -> Interval {
    let doubles = x.enclosure();
    Interval::new(doubles.lo(), doubles.hi())
}

fn unrefined(cause: &str) -> Error {
    Error::invalid(format!("the root has no more digits, since {cause}"))
}

fn explain(obstacle: Obstacle, model: &Model) -> String {
    match obstacle {
        Obstacle::NoRule(name) => format!("`{name}` has no rule in multiple precision"),
        Obstacle::Parameter(k) => {
            format!("the parameter `{}` is an interval, and no exact number", model.parameters[k].name)
        }
        Obstacle::Unbounded => "an argument is too large, or too near a jump or a pole".into(),
        Obstacle::Stopped => "the run was stopped".into(),
    }
}
