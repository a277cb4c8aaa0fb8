//! Ranking the variables by their smear: how much of each constraint's variation is due to each.

use super::newton::Jacobian;
use crate::Interval;
use crate::base::cut::Precision;

/// Infinite slopes and widths count as this, so that their products still compare.
const UNBOUNDED: f64 = 1e150;

/// Sets the scores of some variables. Each constraint of the Jacobian has one vote, which it shares out in proportion
/// to |derivative| × width.
pub(super) fn score_by_smear(jacobian: &Jacobian, cell: &[Interval], variables: &[usize], scores: &mut [f64]) {
    variables.iter().for_each(|&variable| scores[variable] = 0.0);
    let count = scores.len();
    for row in jacobian.slopes.rows() {
        let row = || row.iter().filter(|(input, _)| *input < count);
        let smear =
            |input: usize, slope: Interval| slope.magnitude().min(UNBOUNDED) * cell[input].width().min(UNBOUNDED);
        let total: f64 = row().map(|(input, slopes)| smear(*input, slopes.anywhere)).sum();
        if total > 0.0 {
            row().for_each(|(input, slopes)| scores[*input] += smear(*input, slopes.anywhere) / total);
        }
    }
}

/// The variable to split: of those that are still too wide, the one with the highest score, and then the widest.
pub(crate) fn choose(variables: &[usize], cell: &[Interval], scores: &[f64], precision: &Precision) -> Option<usize> {
    let open = variables.iter().copied().filter(|&variable| !precision.is_met_by(variable, cell[variable]));
    open.max_by(|&a, &b| scores[a].total_cmp(&scores[b]).then(cell[a].width().total_cmp(&cell[b].width())))
}
