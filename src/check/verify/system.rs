//! Equations to be solved for some inputs, the unknowns, for each value of the others.
//!
//! With C a preconditioner, c a point and J the Jacobian over a box X that holds c, every root in X lies in
//! c − C·f(c) + (I − C·J)(X − c). If that is in the interior of X, then X holds exactly one root (Krawczyk).

use super::cell::{self, Budget};
use super::condition::{Condition, propagate};
use super::matrix::{Defect, Preconditioner, Row};
use crate::reference::{Enclosure, Set};

const ZERO: Enclosure = Enclosure::point(0.0);

/// No method changes the intervals of the inputs that are not unknowns.
pub(super) struct System<'a> {
    pub equations: Vec<&'a Condition>,
    /// In rising order.
    pub unknowns: Vec<usize>,
    pub budget: &'a Budget,
}

impl System<'_> {
    /// Whether the unknowns are a point at which every equation is exactly zero.
    pub fn is_exact_root(&self, cell: &[Enclosure]) -> bool {
        let vanishes = |equation: &&Condition| equation.vanishes(cell, self.budget);
        self.unknowns.iter().all(|&k| cell::is_point(cell[k])) && self.equations.iter().all(vanishes)
    }

    /// A small cell that holds exactly one root, sought from the centre of `start`. It may lie anywhere.
    pub fn locate(&self, start: &[Enclosure]) -> Option<Vec<Enclosure>> {
        if self.equations.len() != self.unknowns.len() {
            return None;
        }
        let (point, inverse) = self.newton(cell::centre(start))?;
        let centre = self.with_unknowns(start, |_, k| point[k]);
        let step = self.step(&inverse, &centre, false)?;
        let mut offsets = step.clone();
        for _ in 0..12 {
            let inflate = |(offset, &k): (&Enclosure, &usize)| {
                let margin = 0.1 * offset.bounds().magnitude() + f64::EPSILON * centre[k].lo().abs() + 1e-290;
                offset.join(ZERO) + Enclosure::new(-margin, margin)
            };
            let inflated: Vec<_> = offsets.iter().zip(&self.unknowns).map(inflate).collect();
            let jacobian = self.jacobian(&self.with_unknowns(&centre, |i, k| centre[k] + inflated[i]))?;
            offsets = self.image(&step, &inverse.defect(&jacobian, self.budget)?, &inflated);
            let interior = |(new, old): (&Enclosure, &Enclosure)| old.lo() < new.lo() && new.hi() < old.hi();
            if offsets.iter().zip(&inflated).all(interior) && inflated.iter().all(|x| x.bounds().is_bounded()) {
                return Some(self.with_unknowns(&centre, |i, k| centre[k] + offsets[i]));
            }
        }
        None
    }

    /// Narrows the enclosure of a root until it is good enough or stops shrinking. The root is expected in `near`.
    pub fn tighten(
        &self,
        mut root: Vec<Enclosure>,
        near: &[Enclosure],
        good: impl Fn(&[Enclosure]) -> bool,
    ) -> Vec<Enclosure> {
        for round in 0..30 {
            if good(&root) || self.budget.is_spent() {
                break;
            }
            let centre = self.with_unknowns(&root, |_, k| {
                let likely = if root[k].meets(near[k]) { root[k].meet(near[k]) } else { root[k] };
                let tiny = likely.holds(0.0) && cell::width(likely) < 1e-10;
                if tiny { ZERO } else { cell::middle(likely) }
            });
            if round > 0 && self.is_exact_root(&centre) {
                return centre;
            }
            let narrowed = self.krawczyk(&root, &centre, round > 0).unwrap_or_else(|| root.clone());
            let Some(narrowed) = self.propagate(&narrowed) else { break };
            let stalled = round > 1 && !cell::shrank(&root, &narrowed);
            root = narrowed;
            if stalled {
                break;
            }
        }
        root
    }

    /// A part of the cell that holds all its roots. `None` proves that there are none.
    pub fn contract(&self, cell: &[Enclosure]) -> Option<Vec<Enclosure>> {
        let cell = self.propagate(cell)?;
        let centre = self.with_unknowns(&cell, |_, k| cell::middle(cell[k]));
        let tiny = self.unknowns.iter().all(|&k| cell::width(cell[k]) <= 1e-9 * cell[k].bounds().magnitude().max(1.0));
        let narrowed = self.krawczyk(&cell, &centre, tiny).unwrap_or(cell);
        narrowed.iter().all(|x| !x.is_empty()).then_some(narrowed)
    }

    /// Whether the cell is proved to hold no root but the one that `root` encloses.
    pub fn holds_no_other(&self, root: &[Enclosure], cell: &[Enclosure]) -> bool {
        let same_point = self.unknowns.iter().all(|&k| cell::is_point(cell[k]) && cell[k] == root[k]);
        let regular = |pieces| {
            let slopes = self.slopes(root, cell, pieces)?;
            let defect =
                Preconditioner::new(&slopes, self.unknowns.len(), self.budget)?.defect(&slopes, self.budget)?;
            Some(defect.proves_regularity(self.budget))
        };
        same_point || [1, 8].into_iter().any(|pieces| regular(pieces) == Some(true))
    }

    /// A matrix A with f(y) − f(x) = A·(y − x) for x in `from` and y in `to`: the mean of the Jacobians on equal
    /// pieces of the segment. With many pieces it is about half as wide as the Jacobian on the hull.
    fn slopes(&self, from: &[Enclosure], to: &[Enclosure], pieces: u32) -> Option<Vec<Row>> {
        let share = |part: u32| Enclosure::point(part.into()) / Enclosure::point(pieces.into());
        let along = |k: usize, at: u32| (share(pieces - at) * from[k] + share(at) * to[k]).meet(from[k].join(to[k]));
        let piece = |at| self.jacobian(&self.with_unknowns(to, |_, k| along(k, at).join(along(k, at + 1))));
        let mut sum = piece(0)?;
        for at in 1..pieces {
            sum.iter_mut().flatten().zip(piece(at)?.iter().flatten()).for_each(|(sum, entry)| sum.1 = sum.1 + entry.1);
        }
        sum.iter_mut().flatten().for_each(|entry| entry.1 = entry.1 * share(1));
        Some(sum)
    }

    /// The derivatives with respect to the unknowns, if the equations are continuous on the cell.
    pub fn jacobian(&self, cell: &[Enclosure]) -> Option<Vec<Row>> {
        let of_unknown = |(input, slope)| Some((self.unknowns.binary_search(&input).ok()?, slope));
        let row = |equation: &&Condition| {
            Some(equation.forward(cell, self.budget).adjoint()?.inputs().filter_map(of_unknown).collect())
        };
        self.equations.iter().map(row).collect()
    }

    /// A copy of the cell in which unknown number i, which is input k, is `value(i, k)`.
    pub fn with_unknowns(&self, cell: &[Enclosure], value: impl Fn(usize, usize) -> Enclosure) -> Vec<Enclosure> {
        self.budget.spend(cell.len());
        let mut copy = cell.to_vec();
        self.unknowns.iter().enumerate().for_each(|(i, &k)| copy[k] = value(i, k));
        copy
    }

    fn propagate(&self, cell: &[Enclosure]) -> Option<Vec<Enclosure>> {
        let narrowed = propagate(&self.equations, cell, self.budget)?;
        Some(self.with_unknowns(cell, |_, k| narrowed[k]))
    }

    /// Newton's method in floating point: a guess at a root, and the inverse of the Jacobian near it.
    fn newton(&self, mut point: Vec<Enclosure>) -> Option<(Vec<Enclosure>, Preconditioner)> {
        for round in 0..30 {
            let inverse = Preconditioner::new(&self.jacobian(&point)?, self.unknowns.len(), self.budget)?;
            let residual = self.residual(&point, false);
            let correction = |row: &Vec<f64>| residual.iter().map(|&(k, value)| row[k] * value.bounds().mid()).sum();
            let step: Vec<f64> = inverse.rows.iter().map(correction).collect();
            // An unknown near zero never settles relative to itself, so the test grows laxer with each round.
            let floor = (1e-25 * 1e3f64.powi(round)).min(1e-13)
                * self.unknowns.iter().fold(1e-200, |largest, &k| point[k].lo().abs().max(largest));
            let settled =
                step.iter().zip(&self.unknowns).all(|(step, &k)| step.abs() <= 1e-13 * point[k].lo().abs() + floor);
            if settled || residual.iter().all(|entry| entry.1.holds(0.0)) || self.budget.is_spent() {
                return Some((point, inverse));
            }
            point = self.with_unknowns(&point, |i, k| Enclosure::point(point[k].lo() - step[i]));
        }
        None
    }

    /// The equations' values, less those that are exactly zero.
    fn residual(&self, cell: &[Enclosure], precise: bool) -> Row {
        let value = |equation: &&Condition| match precise {
            true => equation.precise_value(cell, self.budget),
            false => equation.forward(cell, self.budget).image().value,
        };
        self.equations.iter().map(value).enumerate().filter(|entry| entry.1 != ZERO).collect()
    }

    /// −C·f at a point of the unknowns, over all values of the other inputs, if the equations are continuous there.
    fn step(&self, inverse: &Preconditioner, centre: &[Enclosure], precise: bool) -> Option<Vec<Enclosure>> {
        let natural = inverse.apply(&self.residual(centre, precise), self.budget);
        let mut columns = vec![Row::new(); centre.len()];
        for (row, equation) in self.equations.iter().enumerate() {
            let gradient = equation.forward(centre, self.budget).adjoint()?;
            gradient
                .inputs()
                .filter(|&(k, _)| !cell::is_point(centre[k]))
                .for_each(|(k, slope)| columns[k].push((row, slope)));
        }
        // The mean-value form lets the effects of one parameter on several equations cancel.
        let mut sums = natural.clone();
        if columns.iter().any(|column| !column.is_empty()) {
            let middle = cell::centre(centre);
            sums = inverse.apply(&self.residual(&middle, precise), self.budget);
            for (k, column) in columns.iter().enumerate().filter(|(_, column)| !column.is_empty()) {
                for (sum, slope) in sums.iter_mut().zip(inverse.apply(column, self.budget)) {
                    *sum = *sum + slope * (centre[k] - middle[k]);
                }
            }
        }
        Some(natural.iter().zip(sums).map(|(natural, sum)| -natural.meet(sum)).collect())
    }

    /// The Krawczyk image of a box, with both given as offsets from the centre.
    fn image(&self, step: &[Enclosure], defect: &Defect, offsets: &[Enclosure]) -> Vec<Enclosure> {
        let sizes: Vec<_> = offsets.iter().map(|offset| offset.bounds().magnitude()).collect();
        step.iter()
            .zip(defect.apply(&sizes, self.budget))
            .map(|(&step, spread)| step + Enclosure::new(-spread, spread))
            .collect()
    }

    /// The cell's intersection with its Krawczyk image, if the operator applies.
    fn krawczyk(&self, cell: &[Enclosure], centre: &[Enclosure], precise: bool) -> Option<Vec<Enclosure>> {
        let jacobian = self.jacobian(cell)?;
        let inverse = Preconditioner::new(&jacobian, self.unknowns.len(), self.budget)?;
        let defect = inverse.defect(&jacobian, self.budget)?;
        let offsets: Vec<_> = self.unknowns.iter().map(|&k| cell[k] - centre[k]).collect();
        let image = self.image(&self.step(&inverse, centre, precise)?, &defect, &offsets);
        Some(self.with_unknowns(cell, |i, k| cell[k].meet(centre[k] + image[i])))
    }
}
