//! What a check works with: one constraint of a case, on one back end, beside the reference's results.

use std::cell::{RefCell, RefMut};
use std::error::Error;

use boxwood_frontend::enclosure::Precise;
use boxwood_isa::Program;

use super::checks::is_first;
use super::{Case, Check, Failure, Generator, Sample};
use crate::reference::{Enclosure, Forward, Function, Image, Set};
use crate::{Backend, Evaluator, Interval, Model};

/// Nothing, or a check's complaint.
pub type Outcome = Result<(), Box<dyn Error>>;

/// Returns a complaint unless a condition holds.
macro_rules! require {
    ($condition:expr, $($complaint:tt)*) => {
        if !$condition {
            return Err(format!($($complaint)*).into());
        }
    };
}
pub(super) use require;

/// What the reference knows about a function at one point of a sample.
pub(super) struct Truth<'a> {
    pub point: &'a [f64],
    pub forward: Forward<'a, Enclosure>,
    pub image: Image,
    precise: Precise,
}

impl<'a> Truth<'a> {
    fn new(function: &'a Function, point: &'a [f64]) -> Self {
        let inputs: Vec<_> = point.iter().copied().map(Enclosure::point).collect();
        let forward = function.forward(&inputs);
        Self { point, image: forward.image(), forward, precise: function.precise(&inputs) }
    }

    /// The function's value, if it is certainly defined. Where it is rational, this is the tightest interval.
    pub fn value(&self) -> Option<Enclosure> {
        self.image.defined.then(|| self.image.value.meet(self.precise.enclosure()))
    }

    /// Whether the function is defined, and its value is certainly outside an interval, if only by a part of an ulp.
    pub fn escapes(&self, bounds: Interval) -> bool {
        let beyond = |bound: f64| (&self.precise - &Enclosure::point(bound).into()).enclosure();
        let above = bounds.hi().is_finite() && beyond(bounds.hi()).lo() > 0.0;
        let below = bounds.lo().is_finite() && beyond(bounds.lo()).hi() < 0.0;
        self.value().is_some_and(|value| !value.meets(bounds.into()) || above || below)
    }
}

/// One constraint of a case on one back end.
pub struct Trial<'a> {
    /// The bytecode.
    pub program: &'a Program,
    /// The constraint's index.
    pub constraint: usize,
    /// The back end.
    pub backend: Backend,
    /// What the constraint should compute: its bytecode, or the expression that it was compiled from.
    pub function: &'a Function,
    /// The boxes.
    pub samples: &'a [Sample],
    /// The same boxes, one after another.
    pub batch: &'a [Interval],
    /// Whether `function` is the bytecode's, and so has its registers.
    pub(super) of_bytecode: bool,
    /// What the bytecode was compiled from, if anything.
    pub(super) model: Option<&'a Model>,
    pub(super) truths: &'a [[Truth<'a>; 2]],
    evaluator: &'a RefCell<Evaluator>,
}

impl Trial<'_> {
    /// The virtual machine. All checks share it, so each pass starts on whatever the last left in its registers.
    pub fn evaluator(&self) -> RefMut<'_, Evaluator> {
        self.evaluator.borrow_mut()
    }

    /// For a check that makes a system of its own, and takes as long as many others. One model case in four has one.
    pub(super) fn rare_generator(&self) -> Option<Generator> {
        let numbers = self.samples.iter().flat_map(|sample| &sample.points[0]);
        let seed = xxhash_rust::xxh64::xxh64(&numbers.flat_map(|x| x.to_le_bytes()).collect::<Vec<_>>(), 0);
        let is_once = self.model.is_some() && !self.of_bytecode && self.constraint == 0 && is_first(self);
        (is_once && seed.is_multiple_of(4)).then(|| Generator::new(seed))
    }

    /// Checks a contractor, which takes a target and a batch of boxes and narrows them to where the constraint's value
    /// is in the target. It must keep the sampled points, with targets that only just hold their values.
    pub fn keeps_solutions(
        &self,
        mut narrow: impl FnMut(Interval, &[Interval]) -> Result<Vec<Interval>, crate::Error>,
    ) -> Outcome {
        for target in self.targets() {
            let narrowed = narrow(target, self.batch)?;
            self.keeps(&narrowed, |_, value| target.encloses(value.into()))
                .map_err(|lost| format!("for the target {target}, {lost}"))?;
        }
        Ok(())
    }

    /// Checks that a narrowed batch lies in the batch, and holds each sampled point whose value `solves` accepts.
    pub fn keeps(&self, narrowed: &[Interval], solves: impl Fn(&[f64], Enclosure) -> bool) -> Outcome {
        require!(narrowed.len() == self.batch.len(), "{} intervals became {}", self.batch.len(), narrowed.len());
        let boxes = narrowed.chunks(self.program.inputs().len());
        for ((Sample { bounds, .. }, truths), after) in self.samples.iter().zip(self.truths).zip(boxes) {
            require!(bounds.iter().zip(after).all(|(old, &new)| old.encloses(new)), "{bounds:?} grew to {after:?}");
            for truth @ Truth { point, .. } in truths {
                let kept = after.iter().zip(*point).all(|(bounds, &x)| bounds.contains(x));
                let lost = !kept && truth.value().is_some_and(|value| solves(point, value));
                require!(!lost, "{bounds:?} became {after:?}, which loses the solution {point:?}");
            }
        }
        Ok(())
    }

    /// For each sample, its first point's value, and a wider target that ends there.
    pub(super) fn targets(&self) -> impl Iterator<Item = Interval> {
        self.truths.iter().flat_map(|[first, second]| {
            let wider = |value: Interval| match (first.point[0].to_bits() ^ second.point[0].to_bits()).count_ones() % 3
            {
                0 => Interval::new(f64::NEG_INFINITY, value.hi()),
                1 => Interval::new(value.lo(), f64::INFINITY),
                _ => value.hull(second.image.value.into()),
            };
            first.value().map(|value| [value.into(), wider(value.into())]).into_iter().flatten()
        })
    }
}

/// Runs checks on every constraint of a case, on every back end.
pub(super) fn first_failure(case: &Case, checks: &[Check]) -> Option<Failure> {
    let batch: Vec<_> = case.samples.iter().flat_map(|sample| sample.bounds.iter().copied()).collect();
    for program in &case.programs {
        let machine = |backend| (backend, RefCell::new(Evaluator::with_backend(program.clone(), backend)));
        let machines: Vec<_> = Backend::available().map(machine).collect();
        for constraint in 0..program.constraints().len() {
            let written = case
                .model
                .iter()
                .map(|(model, _)| (Function::from_model(model, model.constraints[constraint].expr), false));
            for (function, of_bytecode) in written.chain([(Function::from_program(program, constraint), true)]) {
                let truths: Vec<_> = case
                    .samples
                    .iter()
                    .map(|sample| sample.points.each_ref().map(|point| Truth::new(&function, point)))
                    .collect();
                for &(backend, ref evaluator) in &machines {
                    let (function, samples, batch, truths) = (&function, &case.samples, &batch, &truths);
                    let trial = Trial {
                        program,
                        constraint,
                        backend,
                        function,
                        samples,
                        batch,
                        of_bytecode,
                        model: case.model.as_ref().map(|(model, _)| model),
                        truths,
                        evaluator,
                    };
                    for check in checks {
                        let Err(complaint) = (check.run)(&trial) else { continue };
                        let complaint = format!("in constraint {constraint}, {complaint}");
                        return Some(Failure { check: check.name, backend, complaint, case: case.clone() });
                    }
                }
            }
        }
    }
    None
}
