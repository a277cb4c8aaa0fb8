//! Scaling coordinates and equations by powers of two, so that the coefficients are near 1 (Meintjes and Morgan, 1987).

use super::polynomials::Exponents;
use crate::Interval;

/// The rounds of coordinate descent on the least-squares problem. Tuning chose it.
const SWEEPS: usize = 12;

/// A homogeneous equation: each term's coefficient, and its exponents.
pub(super) type Equation = Vec<(Interval, Exponents)>;

/// Rewrites equations in scaled coordinates. Each old coordinate is 2 to the returned power times the new one.
pub(super) fn balance(equations: &mut [Equation], coordinates: usize) -> Option<Vec<i32>> {
    let powers = least_squares(equations, coordinates);
    for equation in equations {
        let shift =
            |term: &[u16]| term.iter().zip(&powers).map(|(&k, &power)| i64::from(k) * i64::from(power)).sum::<i64>();
        let greatest = equation.iter().map(|(coefficient, term)| order(*coefficient) + shift(term)).max()?;
        for (coefficient, term) in equation {
            *coefficient = *coefficient * power_of_two(shift(term) - greatest)?;
        }
    }
    Some(powers)
}

/// It is exact, and there is none beyond the normal doubles.
pub(super) fn power_of_two(exponent: i64) -> Option<Interval> {
    (exponent.abs() < 1023).then(|| Interval::point(f64::from_bits(((exponent + 1023) as u64) << 52)))
}

/// The binary exponent of the greatest magnitude.
fn order(coefficient: Interval) -> i64 {
    (coefficient.magnitude().abs().to_bits() >> 52) as i64 - 1023
}

/// Minimises the sum of the squares of the scaled coefficients' orders.
fn least_squares(equations: &[Equation], coordinates: usize) -> Vec<i32> {
    // A column for each equation, and then for each coordinate, lists the terms that it scales and by how much.
    let (mut columns, mut orders) = (vec![Vec::new(); equations.len() + coordinates], Vec::new());
    for (index, equation) in equations.iter().enumerate() {
        for (coefficient, term) in equation.iter().filter(|term| !term.0.contains(0.0)) {
            columns[index].push((orders.len(), 1.0));
            for (coordinate, &exponent) in term.iter().enumerate().filter(|power| *power.1 > 0) {
                columns[equations.len() + coordinate].push((orders.len(), f64::from(exponent)));
            }
            orders.push(order(*coefficient) as f64);
        }
    }
    let mut powers = vec![0.0; columns.len()];
    for _ in 0..SWEEPS {
        for (column, power) in columns.iter().zip(&mut powers).filter(|pair| !pair.0.is_empty()) {
            let slope: f64 = column.iter().map(|&(term, weight)| orders[term] * weight).sum();
            let change = -slope / column.iter().map(|entry| entry.1 * entry.1).sum::<f64>();
            column.iter().for_each(|&(term, weight)| orders[term] += change * weight);
            *power += change;
        }
    }
    powers[equations.len()..].iter().map(|power| power.round() as i32).collect()
}
