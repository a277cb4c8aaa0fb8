//! Polynomials in a few variables and angles, with every coefficient stored and enclosed.
//!
//! Each axis has two coordinates (u, v), and a form is homogeneous in each such pair. For a plain variable x they are
//! (1, x). For an angle they are the cosine and sine of x/2, so that cos x = u² − v² and sin x = 2uv.

use crate::Interval;
use crate::vm::lanes::LANES;

/// One lane is needed for each axis, and one more.
pub(super) const MAX_AXES: usize = LANES - 1;

/// Rigour needs the binomial coefficients of this degree to be doubles.
pub(super) const MAX_DEGREE: usize = 24;

/// The most coefficients of a form. Tuning chose it.
const MAX_SIZE: usize = 8192;

/// The work of adding one product of intervals.
const PRODUCT_WORK: u64 = 3;

pub(super) type Degrees = [usize; MAX_AXES];

#[derive(Clone, Debug)]
pub(super) struct Form {
    pub degrees: Degrees,
    /// By the exponent of each v, of which the first axis's changes fastest.
    pub coefficients: Vec<Interval>,
}

impl Form {
    pub(super) fn constant(value: Interval) -> Self {
        Self { degrees: [0; MAX_AXES], coefficients: vec![value] }
    }

    /// A form on one axis.
    pub(super) fn on_axis(axis: usize, coefficients: &[f64]) -> Self {
        let degrees = std::array::from_fn(|k| if k == axis { coefficients.len() - 1 } else { 0 });
        Self { degrees, coefficients: coefficients.iter().copied().map(Interval::point).collect() }
    }

    /// The coefficients that may not be zero, each with its place in a form of greater degrees.
    fn terms_within(&self, degrees: Degrees) -> Vec<(usize, Interval)> {
        let (mut places, mut stride) = (vec![0], 1);
        for (own, degree) in self.degrees.into_iter().zip(degrees) {
            for index in 0..own * places.len() {
                places.push(places[index] + stride);
            }
            stride *= degree + 1;
        }
        places.into_iter().zip(self.coefficients.iter().copied()).filter(|term| term.1 != Interval::ZERO).collect()
    }
}

/// The arithmetic of forms. An operation gives none if its result is too large, or the work is used up.
pub(super) struct Forms {
    pub is_angle: [bool; MAX_AXES],
    pub work: u64,
    pub limit: u64,
}

impl Forms {
    pub(super) fn product(&mut self, a: &Form, b: &Form) -> Option<Form> {
        let mut product = self.zero(std::array::from_fn(|axis| a.degrees[axis] + b.degrees[axis]))?;
        self.add_product(&mut product, a, b)?;
        Some(product)
    }

    pub(super) fn power(&mut self, base: &Form, exponent: u32) -> Option<Form> {
        (0..exponent).try_fold(Form::constant(Interval::point(1.0)), |power, _| self.product(&power, base))
    }

    /// A sum of multiples of forms, with the greatest of their degrees.
    pub(super) fn sum(&mut self, terms: &[(Interval, &Form)]) -> Option<Form> {
        self.sum_of_degrees(greatest_degrees(terms.iter().map(|term| term.1)), terms)
    }

    /// No term may have greater degrees. On the axis of an angle, all degrees are even.
    pub(super) fn sum_of_degrees(&mut self, degrees: Degrees, terms: &[(Interval, &Form)]) -> Option<Form> {
        let mut sum = self.zero(degrees)?;
        for &(factor, form) in terms {
            // A term makes up its degree by a factor that is 1: u² + v² for an angle, and else u, which moves nothing.
            let mut filler = Form::constant(factor);
            for (axis, is_angle) in self.is_angle.into_iter().enumerate() {
                for _ in 0..if is_angle { (degrees[axis] - form.degrees[axis]) / 2 } else { 0 } {
                    filler = self.product(&filler, &Form::on_axis(axis, &[1.0, 0.0, 1.0]))?;
                }
            }
            self.add_product(&mut sum, &filler, form)?;
        }
        Some(sum)
    }

    fn zero(&mut self, degrees: Degrees) -> Option<Form> {
        let grow = |size: usize, &degree: &usize| {
            Some(size * (degree + 1)).filter(|&size| size <= MAX_SIZE && degree <= MAX_DEGREE)
        };
        let size = degrees.iter().try_fold(1, grow)?;
        self.work += 20 + size as u64;
        Some(Form { degrees, coefficients: vec![Interval::ZERO; size] })
    }

    fn add_product(&mut self, sum: &mut Form, a: &Form, b: &Form) -> Option<()> {
        let [left, right] = [a, b].map(|form| form.terms_within(sum.degrees));
        self.work += 80 + PRODUCT_WORK * (left.len() * right.len()) as u64;
        (self.work <= self.limit).then_some(())?;
        for &(place, factor) in &left {
            for &(offset, other) in &right {
                sum.coefficients[place + offset] = sum.coefficients[place + offset] + factor * other;
            }
        }
        Some(())
    }
}

pub(super) fn greatest_degrees<'a>(forms: impl Iterator<Item = &'a Form>) -> Degrees {
    forms.fold([0; MAX_AXES], |most, form| std::array::from_fn(|axis| most[axis].max(form.degrees[axis])))
}
