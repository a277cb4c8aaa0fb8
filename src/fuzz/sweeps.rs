//! The check on sweeps: at any value of a counted range, a search for roots finds that many.

use super::checks::is_first;
use super::trial::require;
use super::{Generator, Outcome, Trial};
use crate::verify::{Verdict, Verifier};
use crate::{Backend, Kind, Model, Options, Solver};

/// One model case in this many gets the check, which takes as long as many of the others.
const RARITY: u64 = 8;

/// The nodes after which a sweep is cut short, and those for a search at one value.
const SWEEP_NODES: u64 = 400;
const SEARCH_NODES: u64 = 100;

pub(super) fn counts_roots(trial: &Trial<'_>) -> Outcome {
    let is_due = trial.model.is_some() && !trial.of_bytecode && trial.constraint == 0 && is_first(trial);
    match is_due.then(|| xxhash_rust::xxh64::xxh64(trial.program.to_string().as_bytes(), 0)) {
        Some(seed) if seed.is_multiple_of(RARITY) => check(&mut Generator::new(seed), trial.backend).map(drop),
        _ => Ok(()),
    }
}

/// Sweeps a random model, and returns at how many values the count could be compared.
fn check(generator: &mut Generator, backend: Backend) -> Result<usize, Box<dyn std::error::Error>> {
    let text = family(generator);
    let (model, mut compared) = (Model::parse(&text)?, 0);
    let options = Options { backend: Some(backend), threads: Some(1), ..Options::default() };
    let coarse = Options { eps: Some(generator.pick(&[0.1, 1e-3])), max_nodes: Some(SWEEP_NODES), ..options.clone() };
    let sweep = crate::sweep(&model, "p", model.parameters[0].domain, &coarse)?;
    let mut solver = Solver::new(&model, &Options { max_nodes: Some(SEARCH_NODES), ..options })?;
    for (bounds, roots) in sweep.ranges.iter().filter_map(|range| Some((range.bounds, range.roots?))) {
        let round = bounds.mid().round().clamp(bounds.lo(), bounds.hi());
        for value in [bounds.lo(), bounds.hi(), round, generator.point_in(bounds)] {
            solver.set_parameter("p", value)?;
            let boxes = solver.solve()?.boxes;
            let least = boxes.iter().filter(|region| region.kind == Kind::Unique).count();
            let is_exact = least == boxes.len();
            require!(
                least == roots || (least < roots && !is_exact),
                "a sweep counts {roots} at {value}, but a search gives {boxes:?}, of\n{text}"
            );
            compared += usize::from(is_exact);
        }
    }
    let verdicts = Verifier::new(&model).threads(1).sweep(&sweep)?;
    let refuted =
        verdicts.branches.iter().chain(&verdicts.ranges).find(|verdict| matches!(verdict, Verdict::Refuted(_)));
    require!(refuted.is_none(), "a sweep is {refuted:?}, of\n{text}");
    Ok(compared)
}

/// A small system in p. Its numbers are small integers, so that events often meet each other and the ends of the range.
fn family(generator: &mut Generator) -> String {
    let names = &["x", "y"][..=generator.below(2)];
    let interval =
        |generator: &mut Generator| format!("[{}, {}]", -(generator.below(3) as i32), 1 + generator.below(2));
    let factor = |generator: &mut Generator, own: &str| {
        let mut sum =
            generator.pick(&["#", "#", "#^2", "#^3 - #", "p*#", "sin(3*#)", "abs(#)", "exp(#)"]).replace('#', own);
        for _ in 0..=generator.below(2) {
            let term =
                generator.pick(&["1", "p", "p", "p^2", "#", "p*#", "sqrt(p + 1)"]).replace('#', generator.pick(names));
            sum += &format!(" {} {term}", generator.pick(&["+", "-", "+ 2 *", "- 2 *"]));
        }
        if generator.below(6) == 0 { own.into() } else { format!("({sum})") }
    };
    let mut text = format!("constants p in {};\nvariables\n", interval(generator));
    names.iter().for_each(|name| text += &format!("  {name} in {};\n", interval(generator)));
    text += "constraints\n";
    for name in names {
        let factors: Vec<_> = (0..=generator.below(2)).map(|_| factor(generator, name)).collect();
        text += &format!("  {} = 0;\n", factors.join(" * "));
    }
    text + generator.pick(&["  p <= 9;\nend", "  x <= p;\nend", "  x*p < 1;\nend"])
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_sweep_counts_what_a_search_finds() {
        let backend = Backend::detect().unwrap();
        let compared: usize = (0..40).map(|seed| check(&mut Generator::new(seed), backend).unwrap()).sum();
        assert!(compared > 40, "{compared}");
    }
}
