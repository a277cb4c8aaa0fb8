//! Roots that are doubles, such as 0 or 2.5.
//!
//! An enclosure of a root on the edge of the domain, or where an inequality is tight, always sticks out. If the root
//! is a short binary fraction, evaluating there without rounding shows exactly where it is.

use boxwood_isa::{Program, Relation};

use crate::Interval;
use crate::base::Refuted;
use crate::reference::{Enclosure, Function};
use crate::system::Block;

/// A double counts as short if this many bits at the end of its mantissa are zero.
const SPARE_BITS: u32 = 24;

/// Narrows a block's variables in the enclosure of a root to short doubles, if its equations are exactly zero there.
///
/// The Jacobian is regular on the enclosure, and so is each of its diagonal blocks: the block has no other root there.
pub(super) fn pin(program: &Program, block: &Block, root: &mut [Interval]) {
    let enclosures: Vec<_> = block.variables.iter().map(|&variable| root[variable]).collect();
    let Some(points) = enclosures.iter().map(|&enclosure| short_point(enclosure)).collect::<Option<Vec<_>>>() else {
        return;
    };
    let set = |root: &mut [Interval], parts| {
        block.variables.iter().zip(parts).for_each(|(&variable, part)| root[variable] = part)
    };
    set(root, points);
    if !block.equations().iter().all(|&equation| holds(program, equation, root) == Ok(true)) {
        set(root, enclosures);
    }
}

fn short_point(enclosure: Interval) -> Option<Interval> {
    let rounded = f64::from_bits((enclosure.mid().to_bits() + (1 << (SPARE_BITS - 1))) >> SPARE_BITS << SPARE_BITS);
    [0.0, rounded].into_iter().find(|&point| enclosure.contains(point)).map(Interval::point)
}

/// Whether a constraint certainly holds on some inputs, by arithmetic that leaves exact results exact.
pub(super) fn holds(program: &Program, constraint: usize, inputs: &[Interval]) -> Result<bool, Refuted> {
    let function = Function::from_program(program, constraint);
    let image = function.forward::<Enclosure>(inputs).image();
    let value = Interval::new(image.value.lo(), image.value.hi());
    Ok(compare(value, program.constraints()[constraint].relation)? && image.defined)
}

/// Whether every number of an interval stands in a relation to zero. It is refuted if none does.
#[deny(clippy::wildcard_enum_match_arm)]
pub(super) fn compare(value: Interval, relation: Relation) -> Result<bool, Refuted> {
    let (somewhere, everywhere) = match relation {
        Relation::NonPositive => (value.lo() <= 0.0, value.hi() <= 0.0),
        Relation::Negative => (value.lo() < 0.0, value.hi() < 0.0),
        Relation::Zero | Relation::Defines(_) => (value.contains(0.0), value == Interval::ZERO),
        _ => unreachable!("a rule is missing"),
    };
    if somewhere { Ok(everywhere) } else { Err(Refuted) }
}
