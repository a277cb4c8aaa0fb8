//! The checks on derived values, on arithmetic in multiple precision, and on complex roots and their digits.

use boxwood_frontend::Number;
use boxwood_frontend::multiprecision::{BigInterval, evaluate};

use super::checks::{is_first, rare_generator};
use super::trial::require;
use super::{Generator, Outcome, Trial};
use crate::base::decimal;
use crate::verify::{Verdict, Verifier};
use crate::{Derived, Inspector, Interval, Kind, Options, Reader, Region};

/// One model case in this many gets the check on complex roots, which takes as long as many of the others.
const RARITY: u64 = 16;
/// The precision of the check on multiple precision: enough to tell what a double cannot.
const BITS: i64 = 100;

pub(super) fn hold_the_true_ones(trial: &Trial<'_>) -> Outcome {
    let Some(model) = trial.model.filter(|_| !trial.of_bytecode && is_first(trial)) else { return Ok(()) };
    let (Some(sample), Some(truths)) = (trial.samples.first(), trial.truths.first()) else { return Ok(()) };
    let (mut model, expr) = (model.clone(), model.constraints[trial.constraint].expr);
    let (bounds, parameters) = sample.bounds.split_at(model.variables.len());
    model.parameters.iter_mut().zip(parameters).for_each(|(parameter, &range)| parameter.domain = range.into());
    let mut region = Region::new(Kind::Inner, bounds.to_vec());
    Inspector::new(&model)?.with_values(&Derived::new(&model, [("value".into(), expr)]))?.annotate(&mut region)?;
    let value = &region.values[0];
    for truth in truths {
        let point = truth.point;
        let is_wrong = truth.escapes(value.bounds) || (value.defined && truth.image.value.is_empty());
        require!(!is_wrong, "{:?} has {value:?}, but {point:?} gives {:?}", sample.bounds, truth.image);
        let inputs: Vec<_> = point.iter().map(|&x| BigInterval::between(x, x, BITS)).collect();
        let variables: Vec<_> = inputs[..bounds.len()].iter().flatten().cloned().collect();
        if let Some(Ok(big)) =
            evaluate(&model.graph, &[expr], (&variables, &inputs[bounds.len()..]), BITS, &|| false).pop()
        {
            let found = Interval::from(big.enclosure());
            require!(!truth.escapes(found), "{point:?} gives {found} in multiple precision, but {:?}", truth.image);
        }
    }
    Ok(())
}

pub(super) fn complex_roots(trial: &Trial<'_>) -> Outcome {
    rare_generator(trial, RARITY).map_or(Ok(()), |mut generator| check_planted(&mut generator))
}

/// Solves `p(z) = 0; w*(z + 1) = 1` with no domain, where p has planted roots whose parts are tenths.
fn check_planted(generator: &mut Generator) -> Outcome {
    let count = 1 + generator.below(5);
    let mut roots: Vec<_> = (0..count).map(|_| [41, 5].map(|choices| generator.below(choices) as i32 - 2)).collect();
    roots.sort_unstable();
    roots.dedup();
    let factors: Vec<_> = roots.iter().map(|[re, im]| format!("(z - ({re})/10 - ({im})/10*i)")).collect();
    let text = format!("{} = 0; w*(z + 1) = 1", factors.join("*"));
    let parsed = Reader::new().complex("z").complex("w").show("w*conj(z)").read_inline(&text, &[])?;
    let mut boxes = crate::solve(&parsed.model, &Options { threads: Some(1), ..Options::default() })?.boxes;
    let is_exact = boxes.len() == roots.len() && boxes.iter().all(|region| region.kind == Kind::Unique);
    require!(is_exact, "{text} has {} roots, and gives {boxes:?}", roots.len());
    let mut inspector =
        Inspector::new(&parsed.model)?.with_values(&parsed.derived)?.with_digits(1 + generator.below(60))?;
    boxes.iter_mut().try_for_each(|region| inspector.annotate(region))?;
    for root in roots {
        let holds = |(&tenths, digits): (&i32, &[String; 2])| {
            decimal::read_bounds(digits)
                .is_some_and(|[lo, hi]| (lo..=hi).contains(&(Number::from(tenths) / Number::from(10))))
        };
        let is_found = boxes.iter().flat_map(|region| &region.digits).any(|digits| root.iter().zip(digits).all(holds));
        require!(is_found, "no digits hold {root:?} tenths, a root of {text}: {boxes:?}");
    }
    let verdicts = Verifier::new(&parsed.model).values(&parsed.derived, &boxes);
    require!(!verdicts.iter().any(|verdict| matches!(verdict, Verdict::Refuted(_))), "{text} gets {verdicts:?}");
    Ok(())
}
