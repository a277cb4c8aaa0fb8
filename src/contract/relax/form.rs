//! Affine arithmetic that keeps the products of two variables apart.
//!
//! A [`Form`] says that a value is `centre + Σ coefficient·symbol ± error`, where every symbol lies in [−1, 1]. There
//! is a symbol for each variable (scaled to its interval), one for each product of two variables, and one for the
//! error of each shared subexpression. So second-order terms cancel, within an equation and between equations, where
//! ordinary affine arithmetic would add up their sizes.

use crate::Interval;
use crate::linear::rounding_allowance;

/// Two forms are multiplied term by term only if that makes at most this many products.
const MAX_PRODUCTS: usize = 48;

#[derive(Clone, Copy, Debug)]
pub(super) struct Form {
    pub centre: f64,
    /// Infinite or NaN if nothing is known.
    pub error: f64,
    /// Its terms are `start..split` for the variables, and `split..end` for the other symbols.
    start: u32,
    split: u32,
    end: u32,
    /// Upper bounds on the sums of the absolute coefficients of those two parts.
    linear_norm: f64,
    other_norm: f64,
    /// An enclosure of the value, often tighter than the form's own.
    pub range: Interval,
}

impl Form {
    /// Knows only the range.
    pub(super) fn flat(range: Interval) -> Self {
        let centre = range.mid();
        Self {
            centre,
            error: range.radius_about(centre),
            start: 0,
            split: 0,
            end: 0,
            linear_norm: 0.0,
            other_norm: 0.0,
            range,
        }
    }

    /// At least the distance of the value from the centre.
    pub(super) fn radius(&self) -> f64 {
        (self.linear_norm + self.other_norm + self.error) * (1.0 + rounding_allowance(0))
    }

    pub(super) fn is_finite(&self) -> bool {
        (self.radius() + self.centre.abs()).is_finite()
    }

    pub(super) fn variable_count(&self) -> usize {
        (self.split - self.start) as usize
    }
}

/// The terms of all forms on one box, and the form in the making.
#[derive(Debug, Default)]
pub(super) struct Forms {
    terms: Vec<(u32, f64)>,
    /// The symbols are the variables, then the others, then from `first_pair` the products.
    variables: usize,
    first_pair: usize,
    dense: Vec<f64>,
    is_used: Vec<bool>,
    used: Vec<u32>,
    centre: f64,
    error: f64,
    /// A bound on the sum of the absolute values of everything added so far, and the number of additions.
    mass: f64,
    additions: usize,
    pub work: u64,
}

impl Forms {
    /// Forgets all forms, and returns the number of symbols.
    pub(super) fn reset(&mut self, variables: usize, others: usize) -> usize {
        self.terms.clear();
        (self.variables, self.first_pair) = (variables, variables + others);
        let symbols = self.first_pair + variables * (variables + 1) / 2;
        if self.dense.len() < symbols {
            self.dense.resize(symbols, 0.0);
            self.is_used.resize(symbols, false);
        }
        symbols
    }

    pub(super) fn terms(&self, form: &Form) -> &[(u32, f64)] {
        &self.terms[form.start as usize..form.end as usize]
    }

    /// The same value with its error as a symbol, so that all who use it agree on that.
    pub(super) fn name_error(&mut self, form: &Form, symbol: usize) -> Form {
        let start = self.terms.len() as u32;
        self.terms.extend_from_within(form.start as usize..form.end as usize);
        self.terms.push((symbol as u32, form.error));
        let named =
            Form { error: 0.0, start, split: start + form.split - form.start, end: self.terms.len() as u32, ..*form };
        if symbol < self.variables {
            Form { split: named.end, linear_norm: form.error, ..named }
        } else {
            Form { other_norm: (form.other_norm + form.error) * (1.0 + f64::EPSILON), ..named }
        }
    }

    /// Adds a number from an interval to the form in the making.
    #[inline]
    pub(super) fn add_interval(&mut self, interval: Interval) {
        let centre = interval.mid();
        self.centre += centre;
        self.error += interval.radius_about(centre);
        self.mass += centre.abs();
        self.additions += 1;
    }

    /// Adds a multiple of a form, where the factor lies between two doubles.
    #[inline]
    pub(super) fn add_rounded_multiple(&mut self, [lo, hi]: [f64; 2], form: &Form) {
        self.add_multiple(lo, form, 0.0);
        self.error += (hi - lo) * form.range.magnitude();
    }

    /// Adds factor·(form − origin).
    #[inline]
    pub(super) fn add_multiple(&mut self, factor: f64, form: &Form, origin: f64) {
        for place in form.start..form.end {
            let (symbol, coefficient) = self.terms[place as usize];
            self.add_term(symbol, factor * coefficient);
        }
        let centre = factor * (form.centre - origin);
        self.centre += centre;
        self.error += factor.abs() * form.error;
        self.mass += centre.abs() + factor.abs() * form.radius();
        self.additions += 1;
        self.work += 4 + u64::from(form.end - form.start);
    }

    #[inline]
    fn add_term(&mut self, symbol: u32, coefficient: f64) {
        self.dense[symbol as usize] += coefficient;
        if !std::mem::replace(&mut self.is_used[symbol as usize], true) {
            self.used.push(symbol);
        }
    }

    /// Adds factor·(a − a.centre)·(b − b.centre). What is beyond the second order goes into the error.
    pub(super) fn add_product_of_deviations(&mut self, factor: f64, a: &Form, b: &Form) {
        for left in a.start..a.split {
            for right in b.start..b.split {
                let ((i, u), (j, v)) = (self.terms[left as usize], self.terms[right as usize]);
                let mut coefficient = factor * (u * v);
                if i == j {
                    // A square lies in [0, 1], so it is half of one plus its symbol.
                    coefficient *= 0.5;
                    self.centre += coefficient;
                }
                let (low, high) = (i.min(j), i.max(j));
                self.add_term(self.first_pair as u32 + high * (high + 1) / 2 + low, coefficient);
            }
        }
        let (rest_a, rest_b) = (a.other_norm + a.error, b.other_norm + b.error);
        let products = a.variable_count() * b.variable_count();
        // The tiny part stands for products that underflowed before they were multiplied by the factor.
        self.error += factor.abs() * (a.linear_norm * rest_b + rest_a * (b.linear_norm + rest_b) + f64::MIN_POSITIVE);
        self.mass += factor.abs() * (a.linear_norm * b.linear_norm);
        self.additions += 2 + a.variable_count();
        self.work += 5 + 2 * products as u64;
    }

    /// Adds a·b.
    pub(super) fn add_product(&mut self, a: &Form, b: &Form) {
        let (about_a, about_b) = (Form::flat(a.range), Form::flat(b.range));
        let by_terms = a.variable_count() * b.variable_count() <= MAX_PRODUCTS
            && about_a.error * about_b.error > 0.3 * a.radius() * b.radius();
        let (origin_a, origin_b) = if by_terms { (a.centre, b.centre) } else { (about_a.centre, about_b.centre) };
        self.add_multiple(origin_b, a, 0.0);
        self.add_multiple(origin_a, b, origin_b);
        if by_terms {
            self.add_product_of_deviations(1.0, a, b);
        } else {
            self.error += about_a.error * about_b.error;
        }
    }

    /// Adds a². The square of a sum keeps its sign only as a whole, so it is expanded only for one variable.
    pub(super) fn add_square(&mut self, a: &Form) {
        if a.variable_count() <= 1 && a.other_norm + a.error < 0.2 * a.linear_norm {
            return self.add_product(a, a);
        }
        let about = Form::flat(a.range);
        self.add_multiple(about.centre, a, 0.0);
        self.add_multiple(about.centre, a, about.centre);
        self.add_interval(Interval::new(0.0, crate::base::interval::round_up(about.error * about.error)));
    }

    /// Finishes the form in the making. `range` is another enclosure of its value.
    pub(super) fn finish(&mut self, range: Interval) -> Form {
        let (start, count) = (self.terms.len(), self.used.len());
        self.terms.resize(start + count, (0, 0.0));
        let (mut split, mut back, mut norms) = (start, start + count, [0.0; 2]);
        for symbol in self.used.drain(..) {
            let coefficient = std::mem::take(&mut self.dense[symbol as usize]);
            self.is_used[symbol as usize] = false;
            let is_variable = (symbol as usize) < self.variables;
            back -= usize::from(!is_variable);
            self.terms[if is_variable { split } else { back }] = (symbol, coefficient);
            split += usize::from(is_variable);
            norms[usize::from(is_variable)] += coefficient.abs();
        }
        // Each coefficient is a sum of at most `additions` rounded products, and `mass` bounds them all together.
        let allowance = rounding_allowance(std::mem::take(&mut self.additions));
        let error = std::mem::take(&mut self.error) * (1.0 + allowance) + std::mem::take(&mut self.mass) * allowance;
        let grown = 1.0 + rounding_allowance(count);
        let mut form = Form {
            centre: std::mem::take(&mut self.centre),
            error: error + f64::MIN_POSITIVE,
            start: start as u32,
            split: split as u32,
            end: (start + count) as u32,
            linear_norm: norms[1] * grown,
            other_norm: norms[0] * grown,
            range,
        };
        self.work += 12 + 2 * count as u64;
        // The enclosures are disjoint only where the value is defined nowhere, and then either will do.
        let both = range.intersection(Interval::around(form.centre, form.radius()));
        form.range = if both.is_empty() { range } else { both };
        let flat = Form::flat(form.range);
        if form.is_finite() && form.error <= flat.error { form } else { flat }
    }
}
