//! Which atoms, and through them which variables, keep the bound of the linear program low.

use super::Envelope;
use super::lifted::Atom;
use crate::Interval;

/// What is blamed on a variable that has only this share of its width left is rounding. Tuning chose it.
const SPENT: f64 = 1e-10;

impl Envelope<'_> {
    pub(super) fn price(&mut self) {
        let program = &self.rows.program;
        self.prices.iter_mut().zip(&program.reduced).for_each(|(price, reduced)| *price = reduced.magnitude());
        for &(row, multiplier) in &program.multipliers {
            let Some(column) = self.rows.owners[row] else { continue };
            let factor = match self.code.lifted.atom(column) {
                Some(&Atom::Quotient(_, divisor)) => self.columns[divisor].mid().abs(),
                _ => 1.0,
            };
            self.prices[column] += factor * multiplier.abs();
        }
    }

    pub(super) fn measure_losses(&mut self, gap: f64) {
        let lifted = &self.code.lifted;
        self.solution.iter_mut().enumerate().for_each(|(column, x)| *x = self.rows.program.solution(column));
        for (column, atom) in (lifted.variables..).zip(&lifted.atoms) {
            let (range, found) = (self.columns[column], self.solution[column]);
            let exact = if matches!(atom, Atom::Sum(_)) { found } else { atom.value(&self.solution) };
            let violation = if exact.is_finite() { (exact - found).abs() } else { range.width().min(1.0) };
            let size = exact.abs().max(found.abs());
            // An atom that has no price yet may still stand between the solution and a feasible point.
            // Its violation counts against the range that it has had, or else one near zero would be blamed for ever.
            self.widest[column] = self.widest[column].max(range.width().min(1e30));
            let scale = violation + size + 0.1 * self.widest[column].min(1.0);
            let least_price = 1e-3 * if gap.is_finite() { gap } else { 1.0 } / scale;
            let is_violated = violation > 1e-11 * size.max(1e-3);
            self.losses[column] = if is_violated { violation * (self.prices[column] + least_price) } else { 0.0 };
        }
        self.rows.work += 20 * lifted.atoms.len() as u64;
    }

    /// Passes the loss of each atom down to the variables, by how wide each operand still is against its widest.
    ///
    /// Returns the factors of the product that must be zero and has the greatest loss, if there is one.
    pub(crate) fn blame(&mut self, cell: &[Interval], scores: &mut [f64]) -> Option<[usize; 2]> {
        let lifted = &self.code.lifted;
        self.load(cell);
        let widest = &mut self.widest;
        let width = |column: usize| self.columns[column].width().min(1e30);
        widest.iter_mut().enumerate().for_each(|(column, widest)| *widest = widest.max(width(column)));
        let share = |column: usize| if width(column) > 0.0 { width(column) / widest[column] } else { 0.0 };
        let (mut losses, mut complementary) = (self.losses.clone(), (0.0, None));
        for (index, atom) in lifted.atoms.iter().enumerate().rev() {
            let (column, loss) = (lifted.variables + index, losses[lifted.variables + index]);
            match *atom {
                _ if loss == 0.0 => {}
                Atom::Curve(_, a) => losses[a] += loss,
                Atom::Sum(ref sum) => {
                    let spread = |term: &(usize, Interval)| term.1.magnitude() * width(term.0);
                    let total = sum.terms.iter().map(spread).sum::<f64>() + f64::MIN_POSITIVE;
                    sum.terms.iter().for_each(|term| losses[term.0] += loss * spread(term) / total);
                }
                Atom::Product(a, b) | Atom::Quotient(a, b) | Atom::Other(_, a, b) => {
                    let total = share(a) + share(b) + f64::MIN_POSITIVE;
                    [a, b].into_iter().for_each(|operand| losses[operand] += loss * share(operand) / total);
                    let is_zero = matches!(atom, Atom::Product(..)) && self.columns[column] == Interval::ZERO;
                    if is_zero && a.max(b) < lifted.variables && loss > complementary.0 {
                        complementary = (loss, Some([a, b]));
                    }
                }
            }
        }
        for (variable, score) in scores.iter_mut().enumerate() {
            *score = if share(variable) > SPENT { losses[variable] } else { 0.0 };
        }
        complementary.1
    }
}
