//! The check on optimisation, whose fault would be a false bound, and the models that it runs on.

use super::checks::rare_generator;
use super::objectives::Draft;
use super::trial::require;
use super::{Generator, Outcome, Trial};
use crate::reference::{Enclosure, Function};
use crate::verify::{Verdict, Verifier};
use crate::{Backend, Cse, Interval, Model, OptimizeOptions, Optimizer, Optimum, Options};

/// One model case in this many gets the check, which takes as long as many of the others.
const RARITY: u64 = 8;

/// The nodes after which a search is cut short.
const MAX_NODES: u64 = 40;

pub(super) fn holds_optimum(trial: &Trial<'_>) -> Outcome {
    let Some(mut generator) = rare_generator(trial, RARITY) else { return Ok(()) };
    PlantedPoint::new(&mut generator).check(trial.backend).map(drop)
}

/// A model with an objective, and a feasible point of it.
pub(super) struct PlantedPoint {
    pub text: String,
    model: Model,
    /// Its coordinates, less that of a variable that names the objective.
    point: Vec<f64>,
    /// The objective there, in the sense of a minimisation.
    value: Interval,
    is_minimiser: bool,
    eq_tol: Option<f64>,
}

impl PlantedPoint {
    pub(super) fn new(generator: &mut Generator) -> Self {
        loop {
            if let Some(planted) = Self::attempt(generator) {
                return planted;
            }
        }
    }

    /// There is none if an expression turns out to be undefined at the point.
    fn attempt(generator: &mut Generator) -> Option<Self> {
        let draft = Draft::new(generator);
        let is_minimiser = generator.below(3) > 0;
        let objective = if is_minimiser { draft.least_at_point(generator) } else { draft.any_objective(generator) };
        let plain = Model::parse(&draft.text("", &objective, "")).ok()?;
        let inputs: Vec<_> = draft.point.iter().copied().map(Enclosure::point).collect();
        let image = |expr| Function::from_model(&plain, expr).forward::<Enclosure>(&inputs).image();
        let value = Some(image(plain.objective?)).filter(|image| image.defined)?.value.into();
        plain.constraints.iter().all(|constraint| image(constraint.expr).defined).then_some(())?;

        let (maximizes, name) = (generator.below(4) == 0, generator.pick(&["t;", "t;", "t in [-1e9, oo];"]));
        let sign = if maximizes { "-" } else { "" };
        let text = match generator.below(8) {
            case @ 0..2 if Interval::magnitude(value) < 1e8 => {
                draft.text(name, &format!("{sign}t"), &format!("3*t {} 3*({objective});", ["=", ">="][case]))
            }
            _ => draft.text("", &format!("{sign}({objective})"), ""),
        };
        let model = Model { maximizes, ..Model::parse(&text).ok()? };
        let eq_tol = (!is_minimiser && generator.below(4) == 0).then_some(1e-6);
        let text = format!("// maximised: {maximizes}, eq-tol: {eq_tol:?}, planted: {:?}\n{text}", draft.point);
        Some(Self { text, model, point: draft.point, value, is_minimiser, eq_tol })
    }

    /// Optimises in several ways, and returns what the default one proves.
    pub(super) fn check(&self, backend: Backend) -> Result<Optimum, Box<dyn std::error::Error>> {
        let usual =
            Options { backend: Some(backend), threads: Some(1), max_nodes: Some(MAX_NODES), ..Options::default() };
        let [mut plain, mut blind] = [usual.clone(), usual.clone()];
        (plain.strategy.envelope, plain.strategy.blocks, plain.strategy.cse) = (false, false, Cse::Off);
        // A good point that is found early would hide a bound that passes it.
        blind.strategy.local_search = false;
        let (first, text) = (self.optimise(&usual, false)?, &self.text);
        for (options, all) in [(&usual, true), (&plain, self.is_minimiser), (&blind, false)] {
            let other = self.optimise(options, all)?;
            let (ours, theirs) = (first.objective, other.objective);
            require!(!ours.intersection(theirs).is_empty(), "two searches give {ours} and {theirs}, for\n{text}");
        }
        Ok(first)
    }

    fn optimise(&self, options: &Options, all: bool) -> Result<Optimum, Box<dyn std::error::Error>> {
        let wanted = OptimizeOptions { all, eq_tol: self.eq_tol, ..OptimizeOptions::default() };
        let optimizer = Optimizer::new(&self.model, options, &wanted)?;
        let mut state = optimizer.start();
        let status = optimizer.search(&mut state)?;
        let optimum = optimizer.optimum(&state, status);
        let run = format!("with all = {all} and {:?}, for\n{}", options.strategy, self.text);
        let (bounds, value) = (if optimum.maximizes { -optimum.objective } else { optimum.objective }, self.value);
        require!(!bounds.is_empty() && bounds.lo() <= value.hi(), "{bounds} is above the value {value}, {run}");
        require!(!self.is_minimiser || value.lo() <= bounds.hi(), "{bounds} is below the minimum {value}, {run}");
        let verdict = Verifier::new(&self.model).optimum(&optimum)?;
        require!(!matches!(verdict, Verdict::Refuted(_)), "{:?} is {verdict}, {run}", optimum.point);
        if all && self.is_minimiser {
            // The boxes of the result are hulls, which would hide a lost cell.
            let holds = |cell: &Vec<Interval>| {
                let is_held = |(&k, part): (&usize, &Interval)| self.point.get(k).is_none_or(|&x| part.contains(x));
                state.parts[0].iter().zip(cell).all(is_held) && cell.last().is_some_and(|y| y.lo() <= value.hi())
            };
            let record = &state.records[0];
            require!(record.kept.iter().chain(&record.pending).any(holds), "no cell holds the minimiser, {run}");
            let covers = |bounds: &Vec<Interval>| bounds.iter().zip(&self.point).all(|(part, &x)| part.contains(x));
            require!(optimum.boxes.iter().flatten().any(covers), "no box holds the minimiser, {run}");
        }
        Ok(optimum)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_bound_passes_a_planted_point_and_most_gaps_close() {
        let (backend, mut closed) = (Backend::detect().unwrap(), 0);
        for seed in 0..100 {
            let optimum = PlantedPoint::new(&mut Generator::new(seed)).check(backend);
            closed += usize::from(optimum.unwrap_or_else(|fault| panic!("{fault}")).outcome == crate::Outcome::Optimal);
        }
        assert!(closed > 60, "{closed}");
    }
}
