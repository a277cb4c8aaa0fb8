//! Writing polynomials and their Jacobian as complex code.

use std::collections::HashMap;
use std::sync::Arc;

use boxwood_isa::Reg;

use super::polynomials::Exponents;
use super::scaling::Equation;
use crate::Interval;
use crate::vm::complex::ComplexCode;

/// Code for some equations and their Jacobian.
pub(super) struct Equations {
    pub code: Arc<ComplexCode>,
    /// The register of each equation's value.
    pub values: Vec<Reg>,
    /// For each equation, the coordinates that it reads, with the registers of its derivatives by them.
    pub slopes: Vec<Vec<(usize, Reg)>>,
}

/// Code in the making, which computes each monomial and each product once.
pub(super) struct Writer {
    pub code: ComplexCode,
    monomials: HashMap<Exponents, Reg>,
    products: HashMap<[Reg; 2], Reg>,
}

impl Writer {
    /// The inputs are the coordinates, and then some more.
    pub(super) fn new(coordinates: usize, more: usize) -> Self {
        let mut code = ComplexCode::new(coordinates + more);
        let unit = |k: usize| ((0..coordinates).map(|other| u16::from(other == k)).collect(), Reg(k as u32));
        let monomials = (0..coordinates).map(unit).chain([(vec![0; coordinates], code.one())]).collect();
        Self { code, monomials, products: HashMap::new() }
    }

    /// Takes factors off until what is left is known, and multiplies them back on.
    pub(super) fn monomial(&mut self, exponents: &[u16]) -> Reg {
        if let Some(&known) = self.monomials.get(exponents) {
            return known;
        }
        let (mut rest, mut factors) = (exponents.to_vec(), Vec::new());
        while !self.monomials.contains_key(&rest) {
            let present = || (0..rest.len()).filter(|&k| rest[k] > 0);
            let shortcut = present().find(|&k| self.monomials.contains_key(&lowered(&rest, k)));
            let factor = shortcut.or_else(|| present().next_back()).expect("the empty monomial is known");
            rest[factor] -= 1;
            factors.push(factor);
        }
        factors.into_iter().rfold(self.monomials[&rest], |product, factor| {
            let product = self.code.product(product, Reg(factor as u32));
            rest[factor] += 1;
            self.monomials.insert(rest.clone(), product);
            product
        })
    }

    fn polynomial(&mut self, terms: impl Iterator<Item = (Interval, Exponents)>) -> Reg {
        let terms: Vec<_> = terms.map(|(coefficient, term)| (coefficient, self.monomial(&term))).collect();
        self.code.sum(terms)
    }

    pub(super) fn finish(self, values: Vec<Reg>, slopes: Vec<Vec<(usize, Reg)>>) -> Equations {
        Equations { code: Arc::new(self.code), values, slopes }
    }

    /// The product of factors, where none stands for 1.
    pub(super) fn product(&mut self, factors: impl IntoIterator<Item = Reg>) -> Option<Reg> {
        factors.into_iter().reduce(|a, b| *self.products.entry([a, b]).or_insert_with(|| self.code.product(a, b)))
    }
}

/// A term with one factor of a coordinate taken out.
pub(super) fn lowered(term: &[u16], coordinate: usize) -> Exponents {
    let mut lowered = term.to_vec();
    lowered[coordinate] -= 1;
    lowered
}

pub(super) fn write(equations: &[Equation], coordinates: usize) -> Equations {
    let mut writer = Writer::new(coordinates, 0);
    let mut slope = |equation: &Equation, by: usize| {
        let terms = equation.iter().filter(|term| term.1[by] > 0);
        let mut terms =
            terms.map(|(factor, term)| (*factor * Interval::point(term[by].into()), lowered(term, by))).peekable();
        terms.peek().is_some().then(|| (by, writer.polynomial(terms)))
    };
    let slopes =
        equations.iter().map(|equation| (0..coordinates).filter_map(|by| slope(equation, by)).collect()).collect();
    let values = equations.iter().map(|equation| writer.polynomial(equation.iter().cloned())).collect();
    writer.finish(values, slopes)
}
