//! A preconditioner C, and rigorous bounds on C·b and on |I − C·A|·v for an interval matrix A.
//!
//! With M the point matrix that was factorised, |I − C·A| ≤ |I − C·M| + |C|·|M − A|. The first term is only rounding.

use std::mem::take;

use super::{FLOPS_PER_STEP, Factors, FloatRow, Row};
use crate::check::verify::budget::Budget;
use crate::reference::{Enclosure, Set};

const ZERO: Enclosure = Enclosure::point(0.0);

/// Up to this order the rows of C are cheap enough to be the only way. Tuning chose it.
const SMALL: usize = 200;

/// A row of C ends where its entries fall below this share of the greatest. Tuning chose it; any C is sound.
const NEGLIGIBLE: f64 = 1e-40;

/// The rows of C are kept up to this many entries, about 50 MB. The others are made again at each use.
const KEPT_ENTRIES: usize = 1 << 21;

/// How C is applied.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Inversion {
    /// C is (L·U)⁻¹, by interval substitution. That takes linear time on a band. It is tight on an M-matrix, and loose
    /// where the signs of the factors cancel.
    ByFactors,
    /// C is a list of approximate rows of that inverse. That is always tight, but takes quadratic time unless they
    /// decay.
    ByRows,
}

impl Inversion {
    /// The ways that are worth trying on a system of this order, the cheapest first.
    pub fn for_order(order: usize) -> &'static [Self] {
        if order <= SMALL { &[Self::ByRows] } else { &[Self::ByFactors, Self::ByRows] }
    }
}

/// An approximate left inverse of a matrix. It gives no weight to the spare rows.
pub struct Preconditioner<'a> {
    pub factors: Factors,
    inverse: Inverse,
    budget: &'a Budget,
}

enum Inverse {
    /// A bound on |L·U − M|.
    Implicit(Vec<FloatRow>),
    /// The first rows of C.
    Explicit(Vec<InverseRow>),
}

/// A row of C, which is zero outside one run of steps.
struct InverseRow {
    start: usize,
    entries: Vec<f64>,
    /// A bound on that row of |I − C·M|.
    error: FloatRow,
}

impl<'a> Preconditioner<'a> {
    pub fn new(matrix: &[Row], columns: usize, inversion: Inversion, budget: &'a Budget) -> Option<Self> {
        let factors = Factors::new(matrix, columns, budget)?;
        let mut scratch = Scratch::new(columns, budget);
        let inverse = match inversion {
            Inversion::ByFactors => {
                let mismatch = |step: usize| {
                    let weights = factors.lower[step].iter().copied().chain([(step, 1.0)]);
                    budget.remains().map(|()| scratch.mismatch(weights, &factors.upper, &factors.middle[step]))
                };
                Inverse::Implicit((0..columns).map(mismatch).collect::<Option<_>>()?)
            }
            Inversion::ByRows => {
                let (mut rows, mut size) = (Vec::new(), 0);
                while rows.len() < columns && size < KEPT_ENTRIES {
                    budget.remains()?;
                    let row = scratch.inverse_row(&factors, rows.len());
                    size += row.entries.len();
                    rows.push(row);
                }
                Inverse::Explicit(rows)
            }
        };
        Some(Self { factors, inverse, budget })
    }

    /// Holds C·b.
    pub fn apply(&self, vector: &[(usize, Enclosure)]) -> Vec<Enclosure> {
        let of_pivot_row = |&(row, value): &(usize, Enclosure)| Some((self.factors.step_of_row[row]?, value));
        let mut by_step: Row = vector.iter().filter_map(of_pivot_row).collect();
        by_step.sort_unstable_by_key(|entry| entry.0);
        self.image(&by_step, None)
    }

    /// A bound on |I − C·A| over all A in a matrix, unless that is unbounded.
    pub fn defect(&self, matrix: &[Row]) -> Option<Defect<'_>> {
        let Factors { rows, middle, step_of_column, .. } = &self.factors;
        let distance = |(&row, middle): (&usize, &FloatRow)| {
            self.budget.spend(2 * matrix[row].len());
            let mut terms: Row = matrix[row].iter().map(|&(column, entry)| (step_of_column[column], entry)).collect();
            terms.extend(middle.iter().map(|&(step, entry)| (step, Enclosure::point(-entry))));
            terms.sort_by_key(|term| term.0);
            let size = |terms: &[(usize, Enclosure)]| {
                let difference = terms.iter().fold(ZERO, |sum, term| sum + term.1).bounds();
                difference.is_bounded().then_some((terms[0].0, difference.magnitude()))
            };
            terms.chunk_by(|a, b| a.0 == b.0).map(size).collect()
        };
        Some(Defect { inverse: self, distances: rows.iter().zip(middle).map(distance).collect::<Option<_>>()? })
    }

    /// By column, C·b ± |I − C·M|·v for the `sizes` v, if there are any. Both arguments are by step.
    fn image(&self, vector: &[(usize, Enclosure)], sizes: Option<&[f64]>) -> Vec<Enclosure> {
        let order = self.factors.rows.len();
        let rounding = |error: &FloatRow| sizes.map_or(ZERO, |sizes| within(dot_up(error, sizes)));
        let mut image = Vec::with_capacity(order);
        match &self.inverse {
            Inverse::Implicit(errors) => {
                image.extend(errors.iter().map(rounding));
                // An empty entry stands for an undefined value, and must not empty its neighbours.
                for &(step, value) in vector {
                    image[step] = image[step] + if value.is_empty() { Enclosure::ENTIRE } else { value };
                }
                self.factors.substitute(&mut image, Enclosure::point, self.budget);
            }
            Inverse::Explicit(kept) => {
                let balls: Vec<_> = vector.iter().map(|&(step, value)| Ball::new(step, value, order)).collect();
                let mut scratch = None;
                for step in (0..order).take_while(|_| !self.budget.is_spent()) {
                    let made;
                    let row = match kept.get(step) {
                        Some(row) => row,
                        None => {
                            let scratch = scratch.get_or_insert_with(|| Scratch::new(order, self.budget));
                            made = scratch.inverse_row(&self.factors, step);
                            &made
                        }
                    };
                    self.budget.spend(4 + 3 * row.entries.len() / FLOPS_PER_STEP);
                    image.push(row.times(&balls) + rounding(&row.error));
                }
                image.resize(order, Enclosure::ENTIRE);
            }
        }
        self.factors.by_column(&image)
    }
}

/// An entry of a vector, whose radius also covers the rounding of a sum of products with its centre.
struct Ball {
    step: usize,
    centre: f64,
    radius: f64,
}

impl Ball {
    fn new(step: usize, value: Enclosure, terms: usize) -> Self {
        if !value.bounds().is_bounded() {
            return Self { step, centre: 0.0, radius: f64::INFINITY };
        }
        let centre = Enclosure::point(value.bounds().mid());
        let radius = ((value - centre) + centre * within(relative_error(terms))).bounds().magnitude();
        Self { step, centre: centre.lo(), radius }
    }
}

impl InverseRow {
    fn times(&self, vector: &[Ball]) -> Enclosure {
        let [first, end] = [0, self.entries.len()].map(|at| vector.partition_point(|ball| ball.step < self.start + at));
        let (mut centre, mut radius, mut terms) = (0.0, 0.0, 0);
        for ball in &vector[first..end] {
            let entry = self.entries[ball.step - self.start];
            if entry != 0.0 {
                (centre, radius, terms) = (centre + entry * ball.centre, radius + entry.abs() * ball.radius, terms + 1);
            }
        }
        if centre.is_finite() { Enclosure::point(centre) + within(sum_up(radius, terms)) } else { Enclosure::ENTIRE }
    }
}

/// Dense rows to sum in, which are all zero between uses.
struct Scratch<'a> {
    values: Vec<f64>,
    /// For each column, the sum of the sizes of its terms, and their number.
    sizes: Vec<(f64, usize)>,
    budget: &'a Budget,
}

impl<'a> Scratch<'a> {
    fn new(order: usize, budget: &'a Budget) -> Self {
        Self { values: vec![0.0; order], sizes: vec![(0.0, 0); order], budget }
    }

    /// A bound on the size of a weighted sum of rows, less a target.
    fn mismatch(
        &mut self,
        weights: impl Iterator<Item = (usize, f64)>,
        rows: &[FloatRow],
        target: &[(usize, f64)],
    ) -> FloatRow {
        let (mut touched, mut work) = (Vec::new(), 0);
        for (weight, row) in weights.map(|(step, weight)| (weight, &rows[step][..])).chain([(-1.0, target)]) {
            for &(column, entry) in row {
                let (size, terms) = &mut self.sizes[column];
                if *terms == 0 {
                    touched.push(column);
                }
                self.values[column] += weight * entry;
                (*size, *terms) = (*size + (weight * entry).abs(), *terms + 1);
            }
            work += 2 * row.len();
        }
        self.budget.spend(1 + (work + 4 * touched.len()) / FLOPS_PER_STEP);
        let bound = |column: usize| {
            let (value, (size, terms)) = (take(&mut self.values[column]), take(&mut self.sizes[column]));
            (column, sum_up(value.abs() + size * relative_error(terms), terms))
        };
        touched.into_iter().map(bound).collect()
    }

    /// Solves y·L·U = the unit row of a step, as far along the steps as y matters.
    fn inverse_row(&mut self, factors: &Factors, step: usize) -> InverseRow {
        let (values, mut greatest) = (&mut self.values, 0.0f64);
        let mut unless_negligible = |value: f64, at: usize| {
            let size = (value * factors.upper[at][0].1).abs();
            greatest = greatest.max(size);
            if size < NEGLIGIBLE * greatest && factors.rows.len() > SMALL { 0.0 } else { value }
        };
        let (mut start, mut end, mut at, mut work) = (step, step + 1, step, 0);
        values[step] = 1.0;
        while at < end {
            let (pivot, later) = (factors.upper[at][0].1, &factors.upper[at][1..]);
            let value = unless_negligible(values[at] / pivot, at);
            if let Some(last) = later.last().filter(|_| value != 0.0) {
                later.iter().for_each(|&(other, entry)| values[other] -= value * entry);
                (end, work) = (end.max(last.0 + 1), work + later.len());
            }
            values[at] = value;
            at += 1;
        }
        while at > start {
            at -= 1;
            let (value, earlier) = (unless_negligible(values[at], at), &factors.lower[at]);
            if let Some(first) = earlier.first().filter(|_| value != 0.0) {
                earlier.iter().for_each(|&(other, entry)| values[other] -= value * entry);
                (start, work) = (start.min(first.0), work + earlier.len());
            }
            values[at] = value;
        }
        self.budget.spend((work + 4 * (end - start)) / FLOPS_PER_STEP);
        let entries: Vec<_> = values[start..end].iter_mut().map(take).collect();
        let weights = (start..).zip(entries.iter().copied()).filter(|weight| weight.1 != 0.0);
        InverseRow { start, error: self.mismatch(weights, &factors.middle, &[(step, 1.0)]), entries }
    }
}

/// Rounding changes a sum of this many products by less than this share of the sum of their sizes, apart from
/// underflow. Rigour needs half of it (Higham, section 3.1); the rest covers the few operations that apply it.
fn relative_error(terms: usize) -> f64 {
    (terms + 4) as f64 * f64::EPSILON
}

/// An upper bound on a sum of products that are not negative, from its value in floating point. It also covers the
/// underflow of as many other products.
fn sum_up(sum: f64, terms: usize) -> f64 {
    if sum.is_nan() { f64::INFINITY } else { (sum + terms as f64 * f64::MIN_POSITIVE) * (1.0 + relative_error(terms)) }
}

fn dot_up(row: &FloatRow, sizes: &[f64]) -> f64 {
    sum_up(row.iter().map(|&(step, entry)| entry * sizes[step]).sum(), row.len())
}

fn within(radius: f64) -> Enclosure {
    Enclosure::new(-radius, radius)
}

/// A matrix G ≥ |I − C·A|.
pub struct Defect<'a> {
    inverse: &'a Preconditioner<'a>,
    /// A bound on |M − A|.
    distances: Vec<FloatRow>,
}

impl Defect<'_> {
    /// Holds `step` + (I − C·A)·x for every x in `offsets`.
    pub fn krawczyk_image(&self, step: &[Enclosure], offsets: &[Enclosure]) -> Vec<Enclosure> {
        let sizes: Vec<_> = offsets.iter().map(|offset| offset.bounds().magnitude()).collect();
        step.iter().zip(self.apply(&sizes)).map(|(&step, spread)| step + within(spread)).collect()
    }

    /// An upper bound on G·v, for v ≥ 0.
    fn apply(&self, sizes: &[f64]) -> Vec<f64> {
        let mut by_step = vec![0.0; sizes.len()];
        self.inverse.factors.step_of_column.iter().zip(sizes).for_each(|(&step, &size)| by_step[step] = size);
        let errors: Row = self.distances.iter().map(|row| within(dot_up(row, &by_step))).enumerate().collect();
        self.inverse.image(&errors, Some(&by_step)).iter().map(|entry| entry.bounds().magnitude()).collect()
    }

    /// Whether G·v < v for some v > 0, which proves that no matrix in A sends a vector other than zero to zero.
    ///
    /// It sums the series v + G·v + G²·v + … from the widths of a box, which are in the units of the unknowns.
    pub fn proves_regularity(&self, widths: &[f64]) -> bool {
        /// Enough for a chain of this length, or for a series that converges slowly. Tuning chose it.
        const MAX_TERMS: usize = 250;
        /// Each term is raised by this factor, so that a converging sum passes its limit. Tuning chose it.
        const OVERSHOOT: f64 = 1.001;
        let least = widths.iter().copied().filter(|width| width.is_normal()).fold(1.0, f64::min);
        let first: Vec<_> = widths.iter().map(|&width| if width.is_normal() { width } else { least }).collect();
        let mut weights = first.clone();
        for term in (1..=MAX_TERMS).take_while(|_| !self.inverse.budget.is_spent()) {
            let image = self.apply(&weights);
            if image.iter().zip(&weights).all(|(image, weight)| image < weight) {
                return true;
            }
            let has_overflowed = image.iter().any(|image| !image.is_finite());
            if has_overflowed || (term.is_power_of_two() && self.expands(&weights, &image)) {
                break;
            }
            weights = first.iter().zip(image).map(|(first, image)| first + OVERSHOOT * image).collect();
        }
        false
    }

    /// Whether the weights that did not shrink fail to do so by themselves, so that no others will do.
    fn expands(&self, weights: &[f64], image: &[f64]) -> bool {
        let kept = |(&weight, &image): (&f64, &f64)| if image < weight { 0.0 } else { weight };
        let weights: Vec<_> = weights.iter().zip(image).map(kept).collect();
        self.apply(&weights).iter().zip(&weights).all(|(image, weight)| image >= weight)
    }
}
