//! Proving decimal bounds on a root, by Krawczyk steps whose centres and residuals have many bits.

use boxwood_frontend::Expr;
use boxwood_frontend::multiprecision::{BigInterval, evaluate, exact_parameters};

use super::undecided;
use crate::base::{Stop, decimal};
use crate::check::verify::budget::Budget;
use crate::check::verify::linear::{Inversion, Preconditioner, Row};
use crate::check::verify::system::System;
use crate::check::verify::{Verdict, Verifier, cell, stopped};
use crate::{Kind, Model, Region, Value};

/// The bits beyond those that the root has so far: at first, and at most. Tuning chose both.
const FIRST_GUARD: i64 = 128;
const LAST_GUARD: i64 = 4096;
/// The root is refined no further than this, which is more than the longest digits need.
const MAX_BITS: i64 = 24_000;

impl Verifier<'_> {
    /// Narrows the root until each claim is seen to hold it, or one to miss it. `values` are those of `definitions`.
    pub(super) fn check_digits(
        &self,
        region: &Region,
        values: &[Value],
        definitions: &Model,
        stop: &Stop,
    ) -> Result<(), Verdict> {
        let (claims, exprs): (Vec<_>, Vec<_>) = (values.iter().zip(&definitions.constraints))
            .filter_map(|(value, definition)| Some(((&value.name, value.digits.as_ref()?), definition.expr)))
            .unzip();
        let of_variables =
            self.model.variables.iter().map(|variable| &variable.name).zip(region.digits.iter().flatten());
        let claims: Vec<_> = claims.into_iter().chain(of_variables).collect();
        if claims.is_empty() {
            return Ok(());
        } else if region.kind != Kind::Unique {
            return Err(Verdict::Refuted("it has digits, and claims no single solution".into()));
        }
        let root = region.bounds.iter().map(|part| BigInterval::between(part.lo(), part.hi(), FIRST_GUARD));
        let mut root = root.collect::<Option<Vec<_>>>().ok_or_else(|| undecided("it is unbounded"))?;
        let (mut guard, mut inversions) = (FIRST_GUARD, Inversion::for_order(root.len()));
        loop {
            let (size, before) = (root.iter().filter_map(BigInterval::order).max(), widest(&root));
            let bits = size.zip(before).map_or(0, |(size, width)| size - width) + guard;
            let shown = precise(definitions, &exprs, &root, bits, stop);
            let mut are_proved = true;
            for (&(name, claim), bounds) in claims.iter().zip(shown.into_iter().chain(root.iter().cloned().map(Some))) {
                are_proved &= holds(claim, bounds, bits)
                    .ok_or_else(|| Verdict::Refuted(format!("the digits of {name} are wrong")))?;
            }
            if are_proved {
                return Ok(());
            } else if guard > LAST_GUARD || bits > MAX_BITS {
                return Err(undecided("the digits agree with the box, but are not proved again"));
            }
            stopped(stop).map_or(Ok(()), Err)?;
            let image = before.and_then(|scale| self.krawczyk_image(&root, scale, bits, inversions[0], stop));
            for (part, image) in root.iter_mut().zip(image.into_iter().flatten()) {
                *part = part.intersection(&image).ok_or_else(|| Verdict::Refuted("it holds no solution".into()))?;
            }
            if widest(&root) >= before {
                (guard, inversions) = (2 * guard, &inversions[inversions.len() - 1..]);
            }
        }
    }

    /// Holds every root in a box. The doubles count in units of 2 to the power `scale`.
    fn krawczyk_image(
        &self,
        root: &[BigInterval],
        scale: i64,
        bits: i64,
        inversion: Inversion,
        stop: &Stop,
    ) -> Option<Vec<BigInterval>> {
        let rows = self.conditions.iter().zip(&self.model.constraints).filter(|(condition, _)| condition.is_equation());
        let (equations, exprs): (_, Vec<_>) = rows.map(|(condition, row)| (condition.clone(), row.expr)).unzip();
        let (centre, budget) = (Vec::from_iter(root.iter().map(BigInterval::middle)), &Budget::new(self.work(), stop));
        let scaled = |x: BigInterval| x.shifted(-scale).enclosure();
        let residuals = precise(self.model, &exprs, &centre, bits, stop).into_iter().enumerate();
        let side = residuals.map(|(row, residual)| Some((row, -scaled(residual?)))).collect::<Option<Row>>()?;
        let parameters = self.model.parameters.iter().map(|parameter| cell::outer(parameter.domain));
        let cell: Vec<_> = root.iter().map(BigInterval::enclosure).chain(parameters).collect();
        let slopes = System { equations, unknowns: (0..root.len()).collect(), budget }.jacobian(&cell);
        let inverse = Preconditioner::new(&slopes, root.len(), inversion, budget)?;
        let offsets: Vec<_> = root.iter().zip(&centre).map(|(part, centre)| scaled(part - centre)).collect();
        let changes = inverse.defect(&slopes)?.krawczyk_image(&inverse.apply(&side), &offsets);
        let moved = changes.iter().zip(&centre);
        moved
            .map(|(change, centre)| {
                Some(centre + &BigInterval::between(change.lo(), change.hi(), bits)?.shifted(scale))
            })
            .collect()
    }
}

fn widest(root: &[BigInterval]) -> Option<i64> {
    root.iter().filter_map(BigInterval::order_of_width).max()
}

fn precise(model: &Model, exprs: &[Expr], at: &[BigInterval], bits: i64, stop: &Stop) -> Vec<Option<BigInterval>> {
    let values = evaluate(&model.graph, exprs, (at, &exact_parameters(model, bits)), bits, &|| stop.is_due());
    values.into_iter().map(Result::ok).collect()
}

/// Whether decimal bounds certainly hold an interval. It is `None` if they certainly miss it, or are no bounds.
fn holds(claim: &[String; 2], bounds: Option<BigInterval>, bits: i64) -> Option<bool> {
    let [lo, hi] = decimal::read_bounds(claim)?.map(|end| BigInterval::new(&end, bits));
    let Some(bounds) = bounds else { return Some(false) };
    let excesses = [&lo - &bounds, &bounds - &hi];
    (!excesses.iter().any(BigInterval::is_positive)).then(|| excesses.iter().all(BigInterval::is_at_most_zero))
}
