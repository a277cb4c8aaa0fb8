//! The check on Bernstein's coefficients, which a search of a few nodes never earns, and the systems that it runs on.

use super::trial::require;
use super::{Generator, Outcome, Trial};
use crate::contract::Bernstein;
use crate::{Backend, Interval, Model, Options, Solver};

pub(super) fn keeps_solutions(trial: &Trial<'_>) -> Outcome {
    let Some(mut generator) = trial.rare_generator() else { return Ok(()) };
    Planted::new(&mut generator).check(&mut generator, trial.backend).map(drop)
}

/// Polynomials in some variables and in the sines and cosines of others, each compared with its value at one point.
struct Planted {
    text: String,
    root: Vec<f64>,
}

impl Planted {
    fn new(generator: &mut Generator) -> Self {
        let size = 2 + generator.below(3);
        let angles = generator.below(size + 1);
        let root: Vec<_> = (0..size).map(|_| (generator.below(49) as f64 - 24.0) / 8.0).collect();
        let mut text = format!("variables x[{size}] in [-4, 4];\nconstraints\n");
        for row in 0..size + generator.pick(&[0, 0, 1, 2]) {
            let terms: Vec<_> = (0..2 + generator.below(3)).map(|_| term(generator, size, angles)).collect();
            let sum = format!("x({}) + {}", angles + 1, terms.join(" + "));
            let sum = if angles < size { sum } else { terms.join(" + ") };
            let put = |sum: String, k: usize| sum.replace(&format!("x({})", k + 1), &format!("({})", root[k]));
            let comparison = if row < size { "=" } else { generator.pick(&["=", "<=", ">="]) };
            text += &format!("{sum} {comparison} {};\n", (0..size).fold(sum.clone(), put));
        }
        Self { text: text + "end", root }
    }

    /// Narrows boxes of all sizes around the root, which is often on a face. Returns how many have halved every side.
    fn check(&self, generator: &mut Generator, backend: Backend) -> Result<usize, Box<dyn std::error::Error>> {
        let (text, options) = (&self.text, Options { backend: Some(backend), ..Options::default() });
        let solver = Solver::as_written(&Model::parse(text)?, &options)?;
        let system = solver.system();
        let bernstein = Bernstein::new(system, &system.problem.whole.block, &system.whole(), &mut 0, u64::MAX);
        let (Some(mut bernstein), mut halved) = (bernstein, 0) else { return Ok(0) };
        for reach in [30.0, 2.4, 2.4, 1.0, 0.3, 1e-2, 1e-4, 1e-6, 1e-9, 1e-12, 1e-15] {
            let mut side = || reach * generator.pick(&[0.0, 1e-9, 0.11, 0.37, 0.5, 0.83, 1.0]);
            let start: Vec<_> = self.root.iter().map(|&x| Interval::new(x - side(), x + side())).collect();
            let mut cell = start.clone();
            for _ in 0..3 {
                let is_open = bernstein.narrow(backend, &mut cell).is_ok();
                let is_kept = is_open && cell.iter().zip(&self.root).all(|(part, &x)| part.contains(x));
                require!(is_kept, "Bernstein loses {:?} from {start:?} of\n{text}", self.root);
            }
            halved += usize::from(cell.iter().zip(&start).all(|(new, old)| new.width() <= 0.5 * old.width()));
        }
        Ok(halved)
    }
}

/// The first few variables are angles.
fn term(generator: &mut Generator, size: usize, angles: usize) -> String {
    let mut term = generator.pick(&["1", "(-1)", "0.3", "(-7)", "cos(1)", "1/3", "12"]).to_owned();
    for _ in 0..=generator.below(2) {
        let (k, wave) = (1 + generator.below(size), generator.pick(&["sin", "cos"]));
        let other = if k <= angles { 1 + generator.below(angles) } else { angles + 1 + generator.below(size - angles) };
        term += &match (k <= angles, generator.below(5)) {
            (true, 0) => format!("*{wave}(x({k}) - x({other}) + 0.4)"),
            (true, 1) => format!("*{wave}(-2*x({k}))"),
            (true, _) => format!("*{wave}(x({k}))"),
            (false, 0) => format!("*(x({k}) - 2*x({other}) + 0.1)^2"),
            (false, 1) => format!("*x({k})^3/pi"),
            (false, _) => format!("*x({k})"),
        };
    }
    term
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::meets;
    use crate::{Kind, Status};

    #[test]
    fn planted_roots_are_kept_and_closed_in_on() {
        for backend in Backend::available() {
            let check = |seed: u64| {
                let generator = &mut Generator::new(seed);
                Planted::new(generator).check(generator, backend).unwrap_or_else(|error| panic!("{error}"))
            };
            let seeds = if backend == Backend::fastest() { 300 } else { 15 };
            let halved: usize = (0..seeds).map(check).sum();
            assert!(halved as u64 > 4 * seeds, "{halved} boxes are halved");
        }
    }

    #[test]
    fn a_search_finds_the_same_roots_without_it() {
        let mut narrowed = 0;
        for seed in 0..40 {
            let text = Planted::new(&mut Generator::new(seed)).text;
            let [with, without] = [true, false].map(|relaxation| {
                let mut options = Options { threads: Some(1), max_nodes: Some(1500), ..Options::default() };
                (options.strategy.relaxation, options.strategy.counting) = (relaxation, false);
                crate::solve(&Model::parse(&text).unwrap(), &options).unwrap()
            });
            for (one, other) in [(&with, &without), (&without, &with)] {
                let mut roots = one.boxes.iter().filter(|region| region.kind == Kind::Unique);
                assert!(roots.all(|root| other.boxes.iter().any(|own| meets(&own.bounds, &root.bounds))), "{text}");
            }
            let has_refuted = with.stats.contractors.iter().any(|row| row.name == "bernstein" && row.refuted > 0);
            narrowed += usize::from(has_refuted && with.status == Status::Complete);
        }
        assert!(narrowed >= 5, "{narrowed} searches have used it");
    }
}
