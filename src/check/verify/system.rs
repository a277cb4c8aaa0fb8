//! Equations to be solved for some inputs, the unknowns, for each value of the others.
//!
//! With C a preconditioner, c a point and J the Jacobian over a box X that holds c, every root in X lies in
//! c − C·f(c) + (I − C·J)(X − c). If that is in the interior of X, then X holds exactly one root (Krawczyk).

use super::budget::Budget;
use super::cell;
use super::condition::{Condition, propagate};
use super::linear::{Factors, Inversion, Preconditioner, Row, inflate};
use crate::reference::{Enclosure, Set};

const ZERO: Enclosure = Enclosure::point(0.0);

// Tuning chose every constant here. A wrong one could leave a claim undecided, and could confirm no false one.

/// The most steps of Newton's method, in floating point or on intervals.
const MAX_STEPS: i32 = 30;
/// Newton's method has settled when a step is this share of an unknown.
const SETTLED: f64 = 1e-13;
/// For an unknown near zero, it is a share of the whole point instead: this much more with each of the first steps.
const LAXER: f64 = 1e3;
const STRICT_STEPS: i32 = 4;
/// Steps that no longer shrink are taken for rounding errors when they are below this share of the point.
const NOISE: f64 = 1e-7;
/// Below this share of its size, or of 1, an interval is so narrow that the rounding of a residual matters.
const NARROW: f64 = 1e-9;
/// An enclosure this narrow for its size is as tight as rounding allows.
const TIGHT: f64 = 1e-14;
/// Slopes are tried on a whole segment, and then as a mean over this many pieces of it.
const PIECES: u32 = 8;

/// No method changes the intervals of the inputs that are not unknowns.
pub(super) struct System<'a> {
    pub equations: Vec<Condition>,
    /// In rising order.
    pub unknowns: Vec<usize>,
    pub budget: &'a Budget,
}

impl<'a> System<'a> {
    pub fn with_equations(&self, equations: Vec<Condition>) -> Self {
        Self { equations, unknowns: self.unknowns.clone(), budget: self.budget }
    }

    /// Whether the unknowns are a point at which every equation is exactly zero.
    pub fn is_exact_root(&self, cell: &[Enclosure]) -> bool {
        let vanishes = |equation: &Condition| !self.budget.is_spent() && equation.vanishes(cell, self.budget);
        self.unknowns.iter().all(|&k| cell::is_point(cell[k])) && self.equations.iter().all(vanishes)
    }

    /// A small cell that holds exactly one root, sought from the centre of `start`. It may lie anywhere. The root is a
    /// continuous function of the other inputs.
    pub fn locate(&self, start: &[Enclosure]) -> Option<Vec<Enclosure>> {
        if self.equations.len() != self.unknowns.len() {
            return None;
        }
        let (point, jacobian) = self.newton(cell::centre(start))?;
        let centre = self.with_unknowns(start, |_, k| point[k]);
        self.inversions().iter().find_map(|&inversion| self.enclose_root(&centre, &self.inverse(&jacobian, inversion)?))
    }

    /// The Krawczyk image of a box around a point that holds it in its interior.
    fn enclose_root(&self, centre: &[Enclosure], inverse: &Preconditioner<'_>) -> Option<Vec<Enclosure>> {
        let step = self.step(inverse, centre, false)?;
        let around_centre = |offsets: &[Enclosure]| self.with_unknowns(centre, |i, k| centre[k] + offsets[i]);
        let image = |offsets: &[Enclosure]| {
            Some(inverse.defect(&self.jacobian(&around_centre(offsets)))?.krawczyk_image(&step, offsets))
        };
        let point: Vec<_> = self.unknowns.iter().map(|&k| centre[k].lo()).collect();
        inflate(&point, &step, image).map(|offsets| around_centre(&offsets))
    }

    /// Narrows the enclosure of a root until it is good enough or stops shrinking. The root is expected in `near`.
    pub fn tighten(
        &self,
        mut root: Vec<Enclosure>,
        near: &[Enclosure],
        good: impl Fn(&[Enclosure]) -> bool,
    ) -> Vec<Enclosure> {
        let mut inversions = self.inversions();
        for round in 0..MAX_STEPS {
            if good(&root) || self.budget.is_spent() || self.unknowns.is_empty() {
                break;
            }
            let centre = self.with_unknowns(&root, |_, k| {
                let likely = if root[k].meets(near[k]) { root[k].meet(near[k]) } else { root[k] };
                if likely.holds(0.0) && cell::width(likely) < NARROW { ZERO } else { cell::middle(likely) }
            });
            if round > 0 && self.is_exact_root(&centre) {
                return centre;
            }
            let narrowed = self.krawczyk(&root, &centre, round > 0, inversions[0]).unwrap_or_else(|| root.clone());
            let Some(narrowed) = self.propagate(&self.equations, &narrowed) else { break };
            let has_stalled = round > 1 && !cell::shrank(&root, &narrowed);
            root = narrowed;
            if has_stalled {
                let size = self.largest(|k| root[k].bounds().magnitude());
                inversions = &inversions[1..];
                if inversions.is_empty() || self.largest(|k| cell::width(root[k])) <= TIGHT * size {
                    break;
                }
            }
        }
        root
    }

    /// A part of the cell that holds all its roots. `None` proves that there are none.
    pub fn contract(&self, cell: &[Enclosure]) -> Option<Vec<Enclosure>> {
        let cell = self.propagate(&self.equations, cell)?;
        let centre = self.with_unknowns(&cell, |_, k| cell::middle(cell[k]));
        let is_narrow = |&k: &usize| cell::width(cell[k]) <= NARROW * cell[k].bounds().magnitude().max(1.0);
        let precise = self.unknowns.iter().all(is_narrow);
        let narrowed = self.krawczyk(&cell, &centre, precise, self.inversions()[0]).unwrap_or(cell);
        narrowed.iter().all(|x| !x.is_empty()).then_some(narrowed)
    }

    /// As [`contract`](Self::contract), for the points that satisfy other conditions.
    pub fn contract_by(&self, conditions: &[Condition], cell: &[Enclosure]) -> Option<Vec<Enclosure>> {
        let (equations, inequalities): (_, Vec<_>) = conditions.iter().cloned().partition(Condition::is_equation);
        self.propagate(&inequalities, &self.with_equations(equations).contract(cell)?)
    }

    /// Whether the cell is proved to hold no root but the one that `root` encloses.
    pub fn holds_no_other(&self, root: &[Enclosure], cell: &[Enclosure]) -> bool {
        self.unknowns.iter().all(|&k| cell::is_point(cell[k]) && cell[k] == root[k]) || self.is_regular(root, cell)
    }

    /// As [`holds_no_other`](Self::holds_no_other), but also block by block. That comes first in a large system, where
    /// the whole may take quadratic time.
    pub fn is_alone_in(&self, root: &[Enclosure], cell: &[Enclosure]) -> bool {
        let is_large = self.inversions().len() > 1;
        (!is_large && self.holds_no_other(root, cell))
            || self.holds_no_other_by_blocks(root, cell)
            || (is_large && self.holds_no_other(root, cell))
    }

    /// Whether the equations have different values at any two different points, one of each cell.
    pub fn is_regular(&self, from: &[Enclosure], to: &[Enclosure]) -> bool {
        let widths: Vec<_> = self.unknowns.iter().map(|&k| cell::width(from[k].join(to[k]))).collect();
        let is_regular = |inversion, pieces| {
            let slopes = self.slopes(from, to, pieces);
            Some(self.inverse(&slopes, inversion)?.defect(&slopes)?.proves_regularity(&widths))
        };
        let mut ways = self.inversions().iter().flat_map(|&inversion| [(inversion, 1), (inversion, PIECES)]);
        self.equations.len() >= widths.len() && ways.any(|(way, pieces)| is_regular(way, pieces) == Some(true))
    }

    /// A matrix A with f(y) − f(x) = A·(y − x) for x in `from` and y in `to`: the mean of the Jacobians on equal
    /// pieces of the segment. With many pieces it is about half as wide as the Jacobian on the hull.
    ///
    /// Neighbouring pieces overlap, so what is continuous on each is continuous on the segment.
    fn slopes(&self, from: &[Enclosure], to: &[Enclosure], pieces: u32) -> Vec<Row> {
        let share = |part: u32| Enclosure::point(part.into()) / Enclosure::point(pieces.into());
        let along = |k: usize, at: u32| (share(pieces - at) * from[k] + share(at) * to[k]).meet(from[k].join(to[k]));
        let piece = |at| self.jacobian(&self.with_unknowns(to, |_, k| along(k, at).join(along(k, at + 1))));
        let mut sum = piece(0);
        for at in 1..pieces {
            sum.iter_mut().flatten().zip(piece(at).iter().flatten()).for_each(|(sum, entry)| sum.1 = sum.1 + entry.1);
        }
        sum.iter_mut().flatten().for_each(|entry| entry.1 = entry.1 * share(1));
        sum
    }

    /// The derivatives with respect to the unknowns. Those of an equation that may jump on the cell are unbounded.
    pub fn jacobian(&self, cell: &[Enclosure]) -> Vec<Row> {
        let row = |equation: &Condition| {
            let gradient = self.budget.remains().and_then(|()| equation.forward(cell, self.budget).adjoint());
            let slope = |input| gradient.as_ref().and_then(|all| all.input(input)).unwrap_or(Enclosure::ENTIRE);
            let entry = |input: &usize| Some((self.unknowns.binary_search(input).ok()?, slope(*input)));
            equation.function.reads().iter().filter_map(entry).collect()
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

    fn largest(&self, of_input: impl Fn(usize) -> f64) -> f64 {
        self.unknowns.iter().copied().map(of_input).fold(0.0, f64::max)
    }

    fn inversions(&self) -> &'static [Inversion] {
        Inversion::for_order(self.unknowns.len())
    }

    fn inverse(&self, matrix: &[Row], inversion: Inversion) -> Option<Preconditioner<'a>> {
        Preconditioner::new(matrix, self.unknowns.len(), inversion, self.budget)
    }

    fn propagate(&self, conditions: &[Condition], cell: &[Enclosure]) -> Option<Vec<Enclosure>> {
        let narrowed = propagate(conditions, cell, self.budget)?;
        Some(self.with_unknowns(cell, |_, k| narrowed[k]))
    }

    /// Newton's method in floating point: a guess at a root, and the Jacobian near it.
    fn newton(&self, mut point: Vec<Enclosure>) -> Option<(Vec<Enclosure>, Vec<Row>)> {
        let mut last_step = f64::INFINITY;
        for round in 0..MAX_STEPS {
            let jacobian = self.jacobian(&point);
            let factors = Factors::new(&jacobian, self.unknowns.len(), self.budget)?;
            let residual = self.residual(&point, false);
            let step =
                factors.solve(&residual.iter().map(|value| value.bounds().mid()).collect::<Vec<_>>(), self.budget);
            let (size, length) = (self.largest(|k| point[k].lo().abs()), step.iter().fold(0.0, |a, b| b.abs().max(a)));
            // An unknown near zero never settles relative to itself, so the test grows laxer with each round.
            let floor = SETTLED * size.max(f64::MIN_POSITIVE / SETTLED) * LAXER.powi(round - STRICT_STEPS).min(1.0);
            let is_settled = |(step, &k): (&f64, &usize)| step.abs() <= SETTLED * point[k].lo().abs() + floor;
            let is_noise = last_step <= length && length <= NOISE * size;
            if step.iter().zip(&self.unknowns).all(is_settled) || is_noise || residual.iter().all(|x| x.holds(0.0)) {
                return Some((point, jacobian));
            }
            step.iter().all(|step| step.is_finite()).then_some(())?;
            point = self.with_unknowns(&point, |i, k| Enclosure::point(point[k].lo() - step[i]));
            last_step = length;
        }
        None
    }

    fn residual(&self, cell: &[Enclosure], precise: bool) -> Vec<Enclosure> {
        let value = |equation: &Condition| match precise {
            _ if self.budget.is_spent() => Enclosure::ENTIRE,
            true => equation.precise_value(cell, self.budget),
            false => equation.forward(cell, self.budget).image().value,
        };
        self.equations.iter().map(value).collect()
    }

    /// −C·f at a point of the unknowns, over all values of the other inputs, if the equations are continuous there.
    fn step(&self, inverse: &Preconditioner<'_>, centre: &[Enclosure], precise: bool) -> Option<Vec<Enclosure>> {
        let nonzero = |values: Vec<Enclosure>| values.into_iter().enumerate().filter(|x| x.1 != ZERO).collect::<Row>();
        let natural = inverse.apply(&nonzero(self.residual(centre, precise)));
        let mut columns = vec![Row::new(); centre.len()];
        for &row in &inverse.factors.rows {
            self.budget.remains()?;
            let gradient = self.equations[row].forward(centre, self.budget).adjoint()?;
            for (k, slope) in gradient.inputs().filter(|&(k, _)| !cell::is_point(centre[k])) {
                columns[k].push((row, slope));
            }
        }
        if columns.iter().all(Vec::is_empty) {
            return Some(natural.into_iter().map(|x| -x).collect());
        }
        // The mean-value form lets the effects of one parameter on several equations cancel. A parameter of a single
        // equation has nothing to cancel, and joins the residual.
        let middle = cell::centre(centre);
        let mut residual = self.residual(&middle, precise);
        let mut sums = vec![ZERO; natural.len()];
        for (k, column) in columns.iter().enumerate() {
            let offset = centre[k] - middle[k];
            match column[..] {
                [] => {}
                [(row, slope)] => residual[row] = residual[row] + slope * offset,
                _ => {
                    self.budget.remains()?;
                    sums.iter_mut().zip(inverse.apply(column)).for_each(|(sum, slope)| *sum = *sum + slope * offset);
                }
            }
        }
        let at_middle = inverse.apply(&nonzero(residual));
        Some((0..sums.len()).map(|i| -natural[i].meet(at_middle[i] + sums[i])).collect())
    }

    /// The cell's intersection with its Krawczyk image, if the operator applies.
    fn krawczyk(
        &self,
        cell: &[Enclosure],
        centre: &[Enclosure],
        precise: bool,
        inversion: Inversion,
    ) -> Option<Vec<Enclosure>> {
        let jacobian = self.jacobian(cell);
        let inverse = self.inverse(&jacobian, inversion)?;
        let offsets: Vec<_> = self.unknowns.iter().map(|&k| cell[k] - centre[k]).collect();
        let image = inverse.defect(&jacobian)?.krawczyk_image(&self.step(&inverse, centre, precise)?, &offsets);
        Some(self.with_unknowns(cell, |i, k| cell[k].meet(centre[k] + image[i])))
    }
}
