//! The two ends of the homotopy, as complex code: the block's own equations, and ones whose roots are known.
//!
//! Start equation i is the product, over the groups, of ℓᵈ − hᵈ. Here d is the degree of the block's equation i in the
//! group, h is the group's homogenising coordinate, and ℓ is a linear form in its unknowns. So each way that the
//! [`Bound`] counts picks one factor of each equation and one root of unity, and gives a linear system for one root.

use std::collections::HashMap;
use std::sync::Arc;

use boxwood_isa::Reg;

use super::bound::Bound;
use super::polynomials::Exponents;
use super::scaling::{self, Equation};
use crate::linear::ComplexSystems;
use crate::vm::complex::{Complex, ComplexCode, ComplexRow};
use crate::{Backend, Interval};

const ONE: Interval = Interval::point(1.0);

/// Code for some equations and their Jacobian.
pub(super) struct Equations {
    pub code: Arc<ComplexCode>,
    /// The register of each equation's value.
    pub values: Vec<Reg>,
    /// For each equation, the coordinates that it reads, with the registers of its derivatives by them.
    pub slopes: Vec<Vec<(usize, Reg)>>,
}

pub(super) struct Homotopy {
    pub bound: Arc<Bound>,
    /// The block's equations, homogeneous and scaled. Their coefficients enclose the exact ones.
    pub target: Equations,
    pub start: Equations,
    /// For each coordinate, the power of two that undoes its scaling.
    pub scales: Vec<i32>,
    /// For each start equation, the coefficient of each unknown in the form of its group.
    forms: Vec<Vec<f64>>,
}

impl Homotopy {
    pub(super) fn new(
        supports: &[Vec<Exponents>],
        coefficients: Vec<Vec<Interval>>,
        bound: &Arc<Bound>,
    ) -> Option<Self> {
        let homogenise = |(index, (support, coefficients)): (usize, (&Vec<Exponents>, Vec<Interval>))| {
            coefficients.into_iter().zip(support.iter().map(|term| bound.homogenise(index, term))).collect()
        };
        let mut equations: Vec<Equation> = supports.iter().zip(coefficients).enumerate().map(homogenise).collect();
        let scales = scaling::balance(&mut equations, bound.coordinates())?;
        let forms = linear_forms(bound);
        let (target, start) = (target_code(&equations, bound.coordinates()), start_code(bound, &forms));
        Some(Self { bound: Arc::clone(bound), target, start, scales, forms })
    }

    /// The root of the start equations with some number below the bound. Its homogenising coordinates are 1.
    pub(super) fn start_root(&self, number: u64, systems: &mut ComplexSystems, backend: Backend) -> Vec<Complex> {
        let (bound, size) = (&*self.bound, self.bound.unknowns());
        let way = bound.way(number);
        let unity = |(equation, &(group, k)): (usize, &(usize, u16))| {
            Complex::turn(f64::from(k) / f64::from(bound.degrees[equation][group]))
        };
        let mut root: Vec<_> = way.iter().enumerate().map(unity).collect();
        if bound.groups().len() > 1 {
            for (equation, form) in self.forms.iter().enumerate() {
                let row = systems.row_mut(equation);
                for (unknown, entry) in row[..size].iter_mut().enumerate() {
                    let is_chosen = bound.group_of[unknown] == way[equation].0;
                    *entry = ComplexRow::splat(Complex::real(if is_chosen { form[unknown] } else { 0.0 }));
                }
                row[size..].fill(ComplexRow::splat(root[equation]));
            }
            systems.solve(backend);
            root = (0..size).map(|unknown| systems.solutions(unknown)[0].lane(0)).collect();
        }
        root.resize(bound.coordinates(), Complex::ONE);
        root
    }
}

/// With one group, the form of equation i is unknown i. With more, the forms have to be in general position.
fn linear_forms(bound: &Bound) -> Vec<Vec<f64>> {
    let size = bound.unknowns();
    let coefficient = |equation: usize, unknown: usize| {
        if bound.groups().len() == 1 {
            return f64::from(equation == unknown);
        }
        let hash = xxhash_rust::xxh64::xxh64(&[equation as u8, unknown as u8], 0);
        let members = bound.members(bound.group_of[unknown]).count() as f64;
        (0.5 + f64::from(hash as u16) / 32_768.0) / members.sqrt() * if hash >> 63 == 0 { 1.0 } else { -1.0 }
    };
    (0..size).map(|equation| (0..size).map(|unknown| coefficient(equation, unknown)).collect()).collect()
}

/// Code in the making, which computes each monomial and each product once.
struct Writer {
    code: ComplexCode,
    monomials: HashMap<Exponents, Reg>,
    products: HashMap<[Reg; 2], Reg>,
}

impl Writer {
    fn new(coordinates: usize) -> Self {
        let mut code = ComplexCode::new(coordinates);
        let unit = |k: usize| ((0..coordinates).map(|other| u16::from(other == k)).collect(), Reg(k as u32));
        let monomials = (0..coordinates).map(unit).chain([(vec![0; coordinates], code.one())]).collect();
        Self { code, monomials, products: HashMap::new() }
    }

    /// Takes factors off until what is left is known, and multiplies them back on.
    fn monomial(&mut self, exponents: &[u16]) -> Reg {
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

    /// The product of factors, where none stands for 1.
    fn product(&mut self, factors: impl IntoIterator<Item = Reg>) -> Option<Reg> {
        factors.into_iter().reduce(|a, b| *self.products.entry([a, b]).or_insert_with(|| self.code.product(a, b)))
    }
}

fn lowered(term: &[u16], coordinate: usize) -> Exponents {
    let mut lowered = term.to_vec();
    lowered[coordinate] -= 1;
    lowered
}

fn target_code(equations: &[Equation], coordinates: usize) -> Equations {
    let mut writer = Writer::new(coordinates);
    let mut slope = |equation: &Equation, by: usize| {
        let terms = equation.iter().filter(|term| term.1[by] > 0);
        let mut terms =
            terms.map(|(factor, term)| (*factor * Interval::point(term[by].into()), lowered(term, by))).peekable();
        terms.peek().is_some().then(|| (by, writer.polynomial(terms)))
    };
    let slopes =
        equations.iter().map(|equation| (0..coordinates).filter_map(|by| slope(equation, by)).collect()).collect();
    let values = equations.iter().map(|equation| writer.polynomial(equation.iter().cloned())).collect();
    Equations { code: Arc::new(writer.code), values, slopes }
}

/// A linear form: each term's coefficient, and its coordinate.
type Form = Vec<(f64, usize)>;

/// One group's factor ℓᵈ − hᵈ of a start equation.
struct Factor {
    value: Reg,
    /// Its gradient is d·ℓᵈ⁻¹·∇ℓ − d·hᵈ⁻¹·∇h. Each half is a multiple of a form's coefficients, and a power unless d = 1.
    gradient: [(Form, Option<Reg>); 2],
}

impl Factor {
    fn new(writer: &mut Writer, form: Form, home: usize, degree: u16) -> Self {
        let linear = match form[..] {
            [(1.0, k)] => Reg(k as u32),
            _ => writer.code.sum(form.iter().map(|&(factor, k)| (Interval::point(factor), Reg(k as u32)))),
        };
        let [(lower, power), (home_lower, home_power)] = [linear, Reg(home as u32)].map(|base| {
            let lower = writer.product(std::iter::repeat_n(base, usize::from(degree) - 1));
            (lower, writer.product(lower.into_iter().chain([base])).unwrap_or(base))
        });
        let (value, degree) = (writer.code.sum([(ONE, power), (-ONE, home_power)]), f64::from(degree));
        let form = form.into_iter().map(|(factor, k)| (degree * factor, k)).collect();
        Self { value, gradient: [(form, lower), (vec![(-degree, home)], home_lower)] }
    }
}

fn start_code(bound: &Bound, forms: &[Vec<f64>]) -> Equations {
    let mut writer = Writer::new(bound.coordinates());
    let one = writer.monomial(&vec![0; bound.coordinates()]);
    let (mut values, mut slopes) = (Vec::new(), Vec::new());
    for (degrees, form) in bound.degrees.iter().zip(forms) {
        let factor = |group: usize| {
            let terms = bound.members(group).filter_map(|k| Some((*form.get(k)?, k))).filter(|term| term.0 != 0.0);
            Factor::new(&mut writer, terms.collect(), bound.unknowns() + group, degrees[group])
        };
        let factors: Vec<_> = bound.groups().filter(|&group| degrees[group] > 0).map(factor).collect();
        let mut row = Vec::new();
        for factor in &factors {
            let others = writer.product(factors.iter().map(|other| other.value).filter(|&other| other != factor.value));
            for (terms, lower) in &factor.gradient {
                let common = writer.product(others.into_iter().chain(*lower)).unwrap_or(one);
                row.extend(terms.iter().map(|&(factor, k)| (k, writer.code.sum([(Interval::point(factor), common)]))));
            }
        }
        values.push(writer.product(factors.iter().map(|factor| factor.value)).unwrap_or(one));
        slopes.push(row);
    }
    Equations { code: Arc::new(writer.code), values, slopes }
}
