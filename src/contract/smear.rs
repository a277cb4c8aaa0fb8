//! Ranking the variables by their smear: how much of each constraint's variation is due to each.

use super::newton::Jacobian;
use crate::Interval;
use crate::base::cut::Precision;

/// Infinite slopes and widths count as this, so that their products still compare.
const UNBOUNDED: f64 = 1e150;

/// The weight of a derivative's size, beside that of its width. The linear contractors take care of what is linear,
/// but with no weight at all some variables would never be split. Tuning chose it, and the least vote.
const LINEAR_WEIGHT: f64 = 0.2;
const LEAST_VOTE: f64 = 0.03;

/// Sets the scores of some variables. Each constraint of the Jacobian has a vote, which is the greater the more it
/// bends. It shares that out by each variable's width, times the width and the size of its derivative.
pub(super) fn score_by_smear(jacobian: &Jacobian, cell: &[Interval], variables: &[usize], scores: &mut [f64]) {
    variables.iter().for_each(|&variable| scores[variable] = 0.0);
    let count = scores.len();
    for row in jacobian.slopes.rows() {
        let row = || row.iter().filter(|(input, _)| *input < count);
        let times_width = |input: usize, size: f64| size.min(UNBOUNDED) * cell[input].width().min(UNBOUNDED);
        let smear = |input: usize, slope: Interval| {
            LINEAR_WEIGHT * times_width(input, slope.magnitude())
                + (1.0 - LINEAR_WEIGHT) * times_width(input, slope.width().max(0.0))
        };
        let total: f64 = row().map(|(input, slopes)| smear(*input, slopes.anywhere)).sum();
        if total > 0.0 {
            let bend: f64 = row().map(|(input, slopes)| times_width(*input, slopes.anywhere.width().max(0.0))).sum();
            let vote = (bend / total).sqrt().max(LEAST_VOTE);
            row().for_each(|(input, slopes)| scores[*input] += vote * smear(*input, slopes.anywhere) / total);
        }
    }
}

/// The variable to split: of those that are still too wide, the one with the highest score, and then the widest.
pub(crate) fn choose(variables: &[usize], cell: &[Interval], scores: &[f64], precision: &Precision) -> Option<usize> {
    let open = variables.iter().copied().filter(|&variable| !precision.is_met_by(variable, cell[variable]));
    open.max_by(|&a, &b| scores[a].total_cmp(&scores[b]).then(cell[a].width().total_cmp(&cell[b].width())))
}
