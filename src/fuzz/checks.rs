//! The properties that every case must have. A new pass or contractor gets a function here, and a row in the list.

use boxwood_isa::{Program, Relation};

use super::trial::{Truth, require};
use super::{
    Generator, Outcome, Sample, Trial, bernstein, counting, monotonic, optimum, search, sweeps, tightness, values,
};
use crate::reference::{Enclosure, Set};
use crate::{Backend, Error, Evaluator, Interval};

/// One property, tested on each constraint of a case and on each back end.
#[derive(Clone, Copy, Debug)]
pub struct Check {
    pub(super) name: &'static str,
    pub(super) run: fn(&Trial<'_>) -> Outcome,
}

impl Check {
    /// Boxwood's own checks.
    pub const ALL: &[Self] = &[
        Self::new("the reference holds its own results at points", reference_is_consistent),
        Self::new("values hold the true ones", values),
        Self::new("a single operation is as tight as stated", tightness::check),
        Self::new("derivatives hold the true ones", derivatives),
        Self::new("projection keeps solutions", projection),
        Self::new("contraction keeps solutions", contraction),
        Self::new("every extension holds the true values", monotonic::extensions),
        Self::new("Box and Mohc keep solutions", monotonic::contractors),
        Self::new("rewriting, relaxation, shaving and Newton keep solutions", search::keeps_solutions),
        Self::new("Bernstein's coefficients keep solutions", bernstein::keeps_solutions),
        Self::new("counting keeps roots", counting::keeps_roots),
        Self::new("an optimum's bounds hold", optimum::holds_optimum),
        Self::new("derived values and multiple precision hold the true values", values::hold_the_true_ones),
        Self::new("planted complex roots are found, with their digits", values::complex_roots),
        Self::new("a sweep counts what a search finds", sweeps::counts_roots),
        Self::new("a lane does not depend on its neighbours", lanes_are_independent),
        Self::new("back ends agree bit for bit", backends_agree),
        Self::new("the text form reads back", text_reads_back),
    ];

    /// A check, named by what should be true.
    pub const fn new(name: &'static str, run: fn(&Trial<'_>) -> Outcome) -> Self {
        Self { name, run }
    }
}

/// Whether this is the one back end on which to run a check that involves none.
pub(super) fn is_first(trial: &Trial<'_>) -> bool {
    Backend::available().next() == Some(trial.backend)
}

/// For one model case in `rarity`, a generator that depends on the case alone, for a check that makes its own model.
pub(super) fn rare_generator(trial: &Trial<'_>, rarity: u64) -> Option<Generator> {
    (trial.model.is_some() && !trial.of_bytecode && trial.constraint == 0 && is_first(trial)).then_some(())?;
    let bytes: Vec<_> =
        trial.samples.iter().flat_map(|sample| &sample.points[0]).flat_map(|x| x.to_le_bytes()).collect();
    let seed = xxhash_rust::xxh64::xxh64(&bytes, 0);
    seed.is_multiple_of(rarity).then(|| Generator::new(seed))
}

fn reference_is_consistent(trial: &Trial<'_>) -> Outcome {
    if !is_first(trial) {
        return Ok(());
    }
    for (Sample { bounds, .. }, truths) in trial.samples.iter().zip(trial.truths) {
        let forward = trial.function.forward::<Enclosure>(bounds);
        holds_values(bounds, forward.image().value.into(), forward.image().defined, truths)?;
        if let Some(adjoint) = forward.adjoint() {
            holds_slopes(bounds, |k| adjoint.input(k).map_or(Interval::ZERO, Interval::from), truths)?;
        }
        for truth @ Truth { point, .. } in truths {
            let Some(target) = truth.value() else { continue };
            let narrowed: Option<Vec<_>> = forward.project(target).map(|narrowed| narrowed.inputs().collect());
            let kept = narrowed.as_ref().is_some_and(|inputs| inputs.iter().all(|&(k, x)| x.holds(point[k])));
            require!(kept, "projecting {bounds:?} onto {target:?} gave {narrowed:?}, which loses {point:?}");
        }
    }
    Ok(())
}

fn values(trial: &Trial<'_>) -> Outcome {
    let results = trial.evaluator().evaluate(trial.constraint, trial.batch)?;
    for ((sample, truths), result) in trial.samples.iter().zip(trial.truths).zip(results) {
        require!(result.defined || !result.continuous, "on {:?} it is continuous, yet not defined", sample.bounds);
        holds_values(&sample.bounds, result.value, result.defined, truths)?;
    }
    Ok(())
}

fn holds_values(bounds: &[Interval], value: Interval, defined: bool, truths: &[Truth<'_>; 2]) -> Outcome {
    for truth @ Truth { point, image, .. } in truths {
        require!(!truth.escapes(value), "{bounds:?} gives {value}, but {point:?} gives {}", image.value.bounds());
        require!(!(defined && image.value.is_empty()), "it is called defined on {bounds:?}, but is not at {point:?}");
    }
    Ok(())
}

fn derivatives(trial: &Trial<'_>) -> Outcome {
    let results = trial.evaluator().differentiate(trial.constraint, trial.batch)?;
    for ((Sample { bounds, .. }, truths), gradient) in trial.samples.iter().zip(trial.truths).zip(results) {
        if !gradient.evaluation.continuous {
            continue;
        }
        holds_slopes(bounds, |k| gradient.inputs[k], truths)?;
        for Truth { point, forward, .. } in truths.iter().filter(|_| trial.of_bytecode) {
            let Some(adjoint) = forward.adjoint() else { continue };
            for ((reg, _), &found) in trial.program.steps(trial.constraint).zip(&gradient.steps) {
                let exact = adjoint.register(reg).map_or(Interval::ZERO, Interval::from);
                let overlap = !exact.intersection(found).is_empty();
                require!(overlap, "the derivative by {reg} is {found} on {bounds:?}, but {exact} at {point:?}");
            }
        }
    }
    Ok(())
}

/// Checks a gradient against the derivatives at two points, and against the change between them, which shows a jump.
fn holds_slopes(bounds: &[Interval], gradient: impl Fn(usize) -> Interval, truths: &[Truth<'_>; 2]) -> Outcome {
    for Truth { point, forward, .. } in truths {
        for (k, exact) in forward.adjoint().iter().flat_map(|adjoint| adjoint.inputs()) {
            let (found, exact) = (gradient(k), exact.bounds());
            let overlap = !exact.intersection(found).is_empty();
            require!(overlap, "the derivative by input {k} is {found} on {bounds:?}, but {exact} at {point:?}");
        }
    }
    let [Truth { point: p, .. }, Truth { point: q, .. }] = truths;
    let [Some(at_p), Some(at_q)] = truths.each_ref().map(Truth::value) else { return Ok(()) };
    let term = |k: usize| Enclosure::from(gradient(k)) * (Enclosure::point(p[k]) - Enclosure::point(q[k]));
    let allowed = (0..bounds.len()).fold(Enclosure::point(0.0), |sum, k| sum + term(k));
    let change = (at_p - at_q).bounds();
    require!(
        allowed.meets(change.into()),
        "from {q:?} to {p:?} it changes by {change}, but the derivatives on {bounds:?} allow {}",
        allowed.bounds()
    );
    Ok(())
}

fn projection(trial: &Trial<'_>) -> Outcome {
    trial.keeps_solutions(|target, batch| trial.evaluator().project(trial.constraint, target, batch))
}

#[deny(clippy::wildcard_enum_match_arm)]
fn contraction(trial: &Trial<'_>) -> Outcome {
    let narrowed = trial.evaluator().contract(trial.constraint, trial.batch)?;
    trial.keeps(&narrowed, |point, value| match trial.program.constraints()[trial.constraint].relation {
        Relation::Zero => value == Enclosure::point(0.0),
        Relation::NonPositive => value.hi() <= 0.0,
        Relation::Negative => value.hi() < 0.0,
        Relation::Defines(auxiliary) => value == Enclosure::point(point[auxiliary.index()]),
        _ => unreachable!("a rule is missing"),
    })
}

/// How many targets of projection are compared between lanes and between back ends. More would only take longer.
const COMPARED_TARGETS: usize = 4;

/// For each box of a batch, the results of every pass. Only the sign of a zero is not compared.
fn fingerprints(trial: &Trial<'_>, evaluator: &mut Evaluator, batch: &[Interval]) -> Result<Vec<Vec<Interval>>, Error> {
    let size = trial.program.inputs().len();
    let mut narrowings = vec![evaluator.contract(trial.constraint, batch)?];
    for target in trial.targets().take(COMPARED_TARGETS) {
        narrowings.push(evaluator.project(trial.constraint, target, batch)?);
    }
    let gradients = evaluator.differentiate(trial.constraint, batch)?;
    let results = gradients.into_iter().enumerate().map(|(k, gradient)| {
        let crate::Evaluation { value, defined, continuous } = gradient.evaluation;
        let flags = Interval::point(f64::from(u8::from(defined) + u8::from(continuous)));
        let slopes = gradient.inputs.into_iter().chain(gradient.steps).filter(|_| continuous);
        let narrowed = narrowings.iter().flat_map(|boxes| &boxes[k * size..][..size]).copied();
        [value, flags].into_iter().chain(narrowed).chain(slopes).collect()
    });
    Ok(results.collect())
}

fn lanes_are_independent(trial: &Trial<'_>) -> Outcome {
    let together = fingerprints(trial, &mut trial.evaluator(), trial.batch)?;
    for (Sample { bounds, .. }, together) in trial.samples.iter().zip(together) {
        let alone = fingerprints(trial, &mut trial.evaluator(), bounds)?.remove(0);
        require!(alone == together, "{bounds:?} gives\n{alone:?} alone, but\n{together:?} in the batch");
    }
    Ok(())
}

fn backends_agree(trial: &Trial<'_>) -> Outcome {
    let Some(first) = Backend::available().next().filter(|&first| first != trial.backend) else { return Ok(()) };
    let theirs = fingerprints(trial, &mut Evaluator::with_backend(trial.program.clone(), first), trial.batch)?;
    let ours = fingerprints(trial, &mut trial.evaluator(), trial.batch)?;
    for ((Sample { bounds, .. }, ours), theirs) in trial.samples.iter().zip(ours).zip(theirs) {
        require!(ours == theirs, "{bounds:?} gives\n{ours:?} here, but\n{theirs:?} on {first}");
    }
    Ok(())
}

fn text_reads_back(trial: &Trial<'_>) -> Outcome {
    if is_first(trial) && trial.constraint == 0 {
        let text = trial.program.to_string();
        let again = text.parse::<Program>()?.to_string();
        require!(again == text, "it reads back as\n{again}");
    }
    Ok(())
}
