//! Growing a point into an inner box.

use std::sync::Arc;
use std::time::Instant;

use crate::base::counted;
use crate::goals::inner::{Grower, start};
use crate::prove::Quantifier;
use crate::system::System;
use crate::{Answer, Backend, Error, Interval, Kind, Model, Monitor, Options, Region, Solver, Stats, Status};

/// Where an inner box starts, and how it grows. Start from `InnerOptions::default()` and set what you need.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct InnerOptions {
    /// A solution that the box must hold. By default one is sought by least squares, and then by search.
    pub from: Option<Vec<f64>>,
    /// The names of the variables that grow first, each as far as it can; the others follow in order of declaration.
    ///
    /// The first variable often leaves the others no room. By default all but the last grow only halfway at first.
    pub order: Option<Vec<String>>,
    /// The default is [`Backend::detect`].
    pub backend: Option<Backend>,
    /// Lets another thread cancel the work. The answer then has the box so far, and [`Status::Interrupted`].
    pub monitor: Option<Arc<Monitor>>,
}

/// Finds a box in which every point is a solution, and which no single variable can extend.
///
/// The answer has that one box, and unlike that of [`solve`](crate::solve) does not cover the other solutions. It has
/// no box if there is no solution. Its status is [`Status::Limit`] if the work ran out: no point was found, or the box
/// might have grown further.
///
/// ```
/// let model = boxwood::Model::parse("constants r in [1, 2]; variables x in [0, 9]; constraints x^2 = r^2; end")?;
/// let answer = boxwood::inner(&model, &boxwood::InnerOptions::default())?;
/// let x = answer.boxes[0].bounds[0];
/// assert!((1.0..1.001).contains(&x.lo()) && (1.999..=2.0).contains(&x.hi()));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn inner(model: &Model, options: &InnerOptions) -> Result<Answer, Error> {
    let began = Instant::now();
    let settings = Options { backend: options.backend, monitor: options.monitor.clone(), ..Options::default() };
    let (solver, stop) = (Solver::as_written(model, &settings)?, settings.stop());
    let (system, variables) =
        (System { stop: &stop, ..solver.system() }, solver.variables().map(str::to_owned).collect::<Vec<_>>());
    let order = options.order.as_deref().map(|names| complete_order(names, &variables)).transpose()?;
    if let Some(equation) = system.thin_equations().next() {
        let source = &system.program().constraints()[equation].source;
        return Err(Error::invalid(format!(
            "an inner box needs an interval constant in each equation, and there is none in {source}"
        )));
    }
    let mut grower = Grower::new(system);
    let start = match &options.from {
        Some(point) => Some(check_start(&mut grower, point, &variables)?),
        None => start::find(&mut grower),
    };
    let bounds = start.map(|start| match order {
        Some(order) => grower.grow_in_order(&start, &order),
        None => grower.grow_balanced(&start),
    });
    Ok(Answer {
        status: if grower.gave_up { stop.reason().unwrap_or(Status::Limit) } else { Status::Complete },
        variables,
        boxes: bounds.into_iter().map(|bounds| Region::new(Kind::Inner, bounds)).collect(),
        stats: Stats { nodes: grower.nodes, seconds: began.elapsed().as_secs_f64(), ..Stats::default() },
    })
}

fn complete_order(names: &[String], variables: &[String]) -> Result<Vec<usize>, Error> {
    let (mut order, mut is_named) = (Vec::new(), vec![false; variables.len()]);
    for name in names {
        let unknown = || Error::invalid(format!("the order names {name:?}, which is no variable of the model"));
        let index = variables.iter().position(|variable| variable == name).ok_or_else(unknown)?;
        if std::mem::replace(&mut is_named[index], true) {
            return Err(Error::invalid(format!("the order names {name:?} twice")));
        }
        order.push(index);
    }
    order.extend((0..variables.len()).filter(|&index| !is_named[index]));
    Ok(order)
}

fn check_start(grower: &mut Grower, point: &[f64], variables: &[String]) -> Result<Vec<Interval>, Error> {
    let system = grower.system;
    let refuse = |fault: String| Err(Error::invalid(format!("the starting point {fault}")));
    if point.len() != variables.len() {
        return refuse(format!("has {} for {}", counted(point.len(), "number"), counted(variables.len(), "variable")));
    }
    if let Some(k) = (0..point.len()).find(|&k| !point[k].is_finite() || !system.inner(k).contains(point[k])) {
        return refuse(format!("has {} = {}, which is outside its domain {}", variables[k], point[k], system.inner(k)));
    }
    let bounds: Vec<_> = point.iter().map(|&x| Interval::point(x)).collect();
    if grower.proves(&bounds) { Ok(bounds) } else { refuse(fault_at(system, &system.cell(&bounds))) }
}

/// Why a point is not proved to be a solution, as the rest of a sentence.
fn fault_at(system: System, cell: &[Interval]) -> String {
    let (mut machine, mut quantifier) = (system.machine(), Quantifier::new(system));
    let source = |constraint: usize| &system.program().constraints()[constraint].source;
    machine.broadcast(cell);
    if let Some(broken) = system.constraints().find(|&constraint| machine.revise(constraint, 1) == 0) {
        return format!("breaks {}", source(broken));
    }
    match system.constraints().find(|&constraint| !quantifier.holds(constraint, cell)) {
        Some(open) => format!("could not be proved to satisfy {}", source(open)),
        None => "could not be proved to be a solution".into(),
    }
}
