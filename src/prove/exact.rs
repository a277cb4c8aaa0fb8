//! Roots that are doubles, such as 0 or 2.5.
//!
//! An enclosure of a root on the edge of the domain, or where an inequality is tight, always sticks out. If the root
//! is a short binary fraction, evaluating there without rounding shows exactly where it is.

use boxwood_isa::{Program, Relation};

use crate::Interval;
use crate::contract::Refuted;
use crate::reference::{Enclosure, Function};

/// A double counts as short if this many bits at the end of its mantissa are zero.
const SPARE_BITS: u32 = 24;

/// The point of a narrow box whose coordinates are all short, if it has one.
pub(super) fn short_point(bounds: &[Interval]) -> Option<Vec<Interval>> {
    let shorten = |part: &Interval| {
        let rounded = f64::from_bits((part.mid().to_bits() + (1 << (SPARE_BITS - 1))) >> SPARE_BITS << SPARE_BITS);
        [0.0, rounded].into_iter().find(|&point| part.contains(point)).map(Interval::point)
    };
    bounds.iter().all(|part| shorten(part).is_some()).then(|| bounds.iter().filter_map(shorten).collect())
}

/// Whether a constraint certainly holds on some inputs, by arithmetic that leaves exact results exact.
pub(super) fn holds(program: &Program, constraint: usize, inputs: &[Interval]) -> Result<bool, Refuted> {
    let function = Function::from_program(program, constraint);
    let image = function.forward::<Enclosure>(inputs).image();
    let value = Interval::new(image.value.lo(), image.value.hi());
    Ok(compare(value, program.constraints()[constraint].relation)? && image.defined)
}

/// Whether every number of an interval stands in a relation to zero. It is refuted if none does.
pub(super) fn compare(value: Interval, relation: Relation) -> Result<bool, Refuted> {
    let (somewhere, everywhere) = match relation {
        Relation::NonPositive => (value.lo() <= 0.0, value.hi() <= 0.0),
        Relation::Negative => (value.lo() < 0.0, value.hi() < 0.0),
        Relation::Zero | Relation::Defines(_) => (value.contains(0.0), value == Interval::ZERO),
    };
    if somewhere { Ok(everywhere) } else { Err(Refuted) }
}
