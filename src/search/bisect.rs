//! Ranking the variables by their smear: how much of each constraint's variation is due to each.

use crate::Interval;
use crate::prove::Jacobian;

/// Sets the score of each variable that the Jacobian covers. Each constraint has one vote, which it shares out in
/// proportion to |derivative| × width.
pub(super) fn score_by_smear(jacobian: &Jacobian, cell: &[Interval], variables: &[usize], scores: &mut [f64]) {
    variables.iter().for_each(|&variable| scores[variable] = 0.0);
    let count = scores.len();
    for row in jacobian.slopes.rows() {
        let row = || row.iter().filter(|(input, _)| *input < count);
        // Where a derivative is unbounded, the widths alone decide among the inputs that share that fate.
        let smear = |input: usize, slope: Interval| slope.magnitude().min(1e150) * cell[input].width().min(1e150);
        let total: f64 = row().map(|(input, slopes)| smear(*input, slopes.anywhere)).sum();
        if total > 0.0 {
            row().for_each(|(input, slopes)| scores[*input] += smear(*input, slopes.anywhere) / total);
        }
    }
}
