//! Guessing the exact number that a coordinate is. A guess proves nothing until exact algebra confirms it.

use std::f64::consts::PI;

use boxwood_frontend::{Copies, ExactNumber, Expr, Graph, Node};

use crate::Interval;
use crate::system::System;

/// The greatest denominator of a multiple of π. Tuning chose it.
const PI_DENOMINATOR: u128 = 12;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Guess {
    /// The lower end (0) or the upper end (1) of the variable's domain.
    End(usize),
    Number(ExactNumber),
}

impl Guess {
    /// The simplest number in an interval of a variable: zero, an end of its domain, or a fraction of 1 or of π.
    pub(crate) fn within(system: System, variable: usize, interval: Interval) -> Option<Self> {
        let has_end = |&side: &usize| {
            let end = system.end(variable, side);
            !end.intersection(interval).is_empty() && (end.contains(0.0) || !interval.contains(0.0))
        };
        if let Some(side) = (0..2).find(has_end) {
            return Some(Self::End(side));
        }
        let plain = simplest(interval.lo(), interval.hi());
        let of_pi = simplest(interval.lo() / PI, interval.hi() / PI).filter(|of_pi| {
            of_pi.denominator <= PI_DENOMINATOR && plain.is_none_or(|plain| of_pi.denominator < plain.denominator)
        });
        of_pi.map(|number| ExactNumber { times_pi: true, ..number }).or(plain).map(Self::Number)
    }

    /// Whether so simple a number is unlikely to lie in so narrow an interval by chance.
    pub(crate) fn is_likely(self, interval: Interval) -> bool {
        let Self::Number(number) = self else { return true };
        number.numerator.unsigned_abs() as f64 * number.denominator as f64 * interval.width()
            <= 1e-4 * interval.magnitude()
            || number.numerator.unsigned_abs() < 1000
    }

    /// The doubles next to it.
    pub(crate) fn enclosure(self, system: System, variable: usize) -> Interval {
        let Self::Number(number) = self else { return self.roughly(system, variable) };
        let mut graph = Graph::default();
        let value = number.write(&mut graph);
        graph.constant(value).map_or(Interval::ENTIRE, |value| Interval::new(value.lo(), value.hi()))
    }

    /// A few doubles around it.
    pub(crate) fn roughly(self, system: System, variable: usize) -> Interval {
        match self {
            Self::End(side) => system.end(variable, side),
            Self::Number(ExactNumber { numerator, denominator, times_pi }) => {
                let value = numerator as f64 / denominator as f64 * if times_pi { PI } else { 1.0 };
                Interval::around(value, 4.0 * f64::EPSILON * value.abs())
            }
        }
    }
}

/// Exact values for some inputs.
#[derive(Default)]
pub(crate) struct Pins {
    /// Each input's expression, with that of its value.
    pub pairs: Vec<(Expr, Expr)>,
}

impl Pins {
    /// Starts with the parameters whose domain is one exact number.
    pub(crate) fn of_fixed_parameters(system: System, graph: &mut Graph) -> Self {
        let mut pins = Self::default();
        for (index, domain) in (0..).zip(&system.domains[system.variables..]) {
            let lower = (domain.lower == domain.upper).then(|| domain.write_end(0, graph)).flatten();
            if let Some(value) = lower.filter(|&lower| domain.write_end(1, graph) == Some(lower)) {
                pins.pairs.push((graph.insert(Node::Parameter(index)), value));
            }
        }
        pins
    }

    /// Substitutes the values in some expressions, all at once.
    pub(crate) fn apply(&self, graph: &mut Graph, roots: impl IntoIterator<Item = Expr>) -> Copies {
        graph.substitute(roots, self.pairs.iter().copied())
    }

    /// Pins a variable, and returns the doubles around its value. It fails for an end that is not known exactly.
    pub(crate) fn add(&mut self, system: System, graph: &mut Graph, variable: usize, guess: Guess) -> Option<Interval> {
        let value = match guess {
            Guess::End(side) => system.domains[variable].write_end(side, graph)?,
            Guess::Number(number) => number.write(graph),
        };
        self.pairs.push((graph.insert(Node::Variable(variable as u32)), value));
        match guess {
            Guess::End(side) => Some(system.end(variable, side)),
            Guess::Number(_) => graph.constant(value).map(|value| Interval::new(value.lo(), value.hi())),
        }
    }
}

/// The fraction with the least denominator from `lo` to `hi`, but for rounding. Very large and very small numbers are
/// first scaled by a power of ten, as that is how people write them.
fn simplest(lo: f64, hi: f64) -> Option<ExactNumber> {
    if lo <= 0.0 && hi >= 0.0 {
        return Some(ExactNumber { numerator: 0, denominator: 1, times_pi: false });
    }
    if hi < 0.0 {
        return simplest(-hi, -lo).map(|number| ExactNumber { numerator: -number.numerator, ..number });
    }
    let decade = if hi < 1e-3 || hi - lo > 1.0 { hi.log10().floor().clamp(-99.0, 99.0) as i32 } else { 0 };
    let (power, scale) = (10u128.checked_pow(decade.unsigned_abs())?, 10f64.powi(-decade));
    let [top, bottom] = continued_fraction(lo * scale, hi * scale)?;
    let [top, bottom] = if decade < 0 { [top, bottom.checked_mul(power)?] } else { [top.checked_mul(power)?, bottom] };
    Some(ExactNumber { numerator: top.try_into().ok()?, denominator: bottom, times_pi: false })
}

fn continued_fraction(mut lo: f64, mut hi: f64) -> Option<[u128; 2]> {
    let (mut last, mut earlier) = ([1.0, 0.0], [0.0, 1.0]);
    while last[0] < 1e15 && last[1] < 1e15 && lo.is_finite() {
        let whole = if lo.ceil() <= hi { lo.ceil() } else { lo.floor() };
        (last, earlier) = ([0, 1].map(|part| whole * last[part] + earlier[part]), last);
        if whole >= lo {
            return Some(last.map(|part| part as u128));
        }
        (lo, hi) = (1.0 / (hi - whole), 1.0 / (lo - whole));
    }
    None
}

#[cfg(test)]
mod tests {
    use super::simplest;

    #[test]
    fn the_number_that_was_meant_is_found_at_any_scale() {
        for (value, fraction) in [(-2.0 / 7.0, (-2, 7)), (1234567.0, (1234567, 1)), (1.5e-19, (3, 2 * 10u128.pow(19)))]
        {
            let found = simplest(value - 1e-14 * f64::abs(value), value + 1e-14 * f64::abs(value)).unwrap();
            assert_eq!((found.numerator, found.denominator), fraction);
        }
    }
}
