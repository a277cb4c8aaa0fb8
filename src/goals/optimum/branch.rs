//! Where to split a cell.

use super::Part;
use crate::Interval;
use crate::base::cut::{Precision, cut_moderate_part, split_point};
use crate::search::Fate;

// Tuning chose the constants of this file.

/// A relaxed integer this far from the nearest whole number is split there.
const FRACTIONAL: f64 = 1e-6;

/// A split leaves at least this share of the width on each side.
const LEAST_SHARE: f64 = 0.2;

/// The share of its width that is split off a factor of a product that must be zero.
const SLIVER: f64 = 1e-13;

/// What is known about a cell that is to be split.
pub(super) struct Branching<'a> {
    pub part: &'a Part,
    pub cell: &'a [Interval],
    pub precision: &'a Precision,
    /// Where the relaxation has its least value.
    pub solution: Option<&'a [f64]>,
}

impl Branching<'_> {
    fn can_split(&self, variable: usize) -> bool {
        let part = self.cell[variable];
        let has_room = part.lo().max(f64::MIN).next_up() < part.hi().min(f64::MAX);
        if self.part.is_integer[variable] {
            part.width() > 0.0 && (has_room || part.magnitude() < 1e15)
        } else {
            has_room && !self.precision.is_met_by(variable, part)
        }
    }

    /// Splits the integer that the relaxation leaves furthest from whole, or that is most to blame.
    pub(super) fn by_fraction(&self, scores: &[f64]) -> Option<Fate> {
        let (solution, total) = (self.solution?, scores.iter().sum::<f64>() + f64::MIN_POSITIVE);
        let fraction = |variable: usize| (solution[variable] - solution[variable].round()).abs();
        let open =
            (0..self.part.y()).filter(|&k| self.part.is_integer[k] && fraction(k) > FRACTIONAL && self.can_split(k));
        let score = |variable: usize| 0.1 * fraction(variable) + scores[variable] / total;
        open.max_by(|&a, &b| score(a).total_cmp(&score(b))).map(|variable| self.split(variable))
    }

    /// Splits off the sliver in which one of two factors is zero. In the rest, the other one is.
    pub(super) fn by_complementarity(&self, factors: [usize; 2]) -> Option<Fate> {
        let solution = self.solution?;
        let at = |variable: usize| SLIVER * self.cell[variable].width().min(1.0).copysign(solution[variable]);
        let is_open = |&variable: &usize| {
            at(variable).abs() < solution[variable].abs()
                && self.cell[variable].contains(0.0)
                && self.can_split(variable)
        };
        let input = factors
            .into_iter()
            .filter(is_open)
            .min_by(|&a, &b| self.cell[a].width().total_cmp(&self.cell[b].width()))?;
        Some(Fate::Split { input, at: at(input), upper_first: false })
            .filter(|_| self.cell[input].width() > 1e3 * SLIVER)
    }

    /// Splits the variable with the highest positive score.
    pub(super) fn by_score(&self, scores: &[f64]) -> Option<Fate> {
        let open = (0..self.part.y()).filter(|&variable| scores[variable] > 0.0 && self.can_split(variable));
        open.max_by(|&a, &b| scores[a].total_cmp(&scores[b])).map(|variable| self.split(variable))
    }

    pub(super) fn by_width(&self) -> Option<Fate> {
        let open = (0..self.part.y()).filter(|&variable| self.can_split(variable));
        open.max_by(|&a, &b| self.cell[a].width().total_cmp(&self.cell[b].width())).map(|variable| self.split(variable))
    }

    fn split(&self, input: usize) -> Fate {
        let (part, guess) = (self.cell[input], self.solution.map(|solution| solution[input]));
        let least = part.mignitude().max(1.0);
        let (mut at, upper_first) = match (cut_moderate_part(part), guess) {
            (Some(moderate), _) => moderate,
            // Halving a range such as [0, 1e8] would take many splits to reach the everyday sizes in it.
            _ if part.is_bounded() && part.magnitude() > 1e4 * least && part.magnitude() < 1e10 * least => {
                let side = if -part.lo() > part.hi() { -1.0 } else { 1.0 };
                (side * (least * part.magnitude()).sqrt() / 10.0, side < 0.0)
            }
            (_, Some(guess)) if self.part.is_integer[input] && part.is_bounded() => (guess, guess > part.mid()),
            (_, Some(guess)) if part.magnitude() < 1e10 * least => {
                let room = LEAST_SHARE * part.width();
                (guess.max(part.lo() + room).min(part.hi() - room), guess > part.mid())
            }
            _ => (split_point(part), false),
        };
        if self.part.is_integer[input] {
            at = at.floor().min(part.hi() - 1.0).max(part.lo()) + 0.5;
        }
        Fate::Split { input, at: at.max(part.lo().next_up()).min(part.hi().next_down()), upper_first }
    }
}
