//! The start system for a Bézout number: products of linear factors.
//!
//! Equation i is the product, over the groups, of ℓᵈ − hᵈ. Here d is the degree of the block's equation i in the
//! group, h is the group's homogenising coordinate, and ℓ is a linear form in its unknowns. So each way that the
//! [`Bound`] counts picks one factor of each equation and one root of unity, and gives a linear system for one root.

use boxwood_isa::Reg;

use super::bound::Bound;
use super::code::{Equations, Writer};
use crate::base::mixed_cells::hash;
use crate::linear::ComplexSystems;
use crate::vm::complex::{Complex, ComplexRow};
use crate::{Backend, Interval};

const ONE: Interval = Interval::point(1.0);

pub(super) struct Products {
    /// For each equation, the coefficient of each unknown in the form of its group.
    forms: Vec<Vec<f64>>,
}

impl Products {
    /// Also returns the code.
    pub(super) fn new(bound: &Bound) -> (Self, Equations) {
        let forms = linear_forms(bound);
        let code = start_code(bound, &forms);
        (Self { forms }, code)
    }

    /// The unknowns at the root with some number below the bound.
    pub(super) fn root(
        &self,
        bound: &Bound,
        number: u64,
        systems: &mut ComplexSystems,
        backend: Backend,
    ) -> Vec<Complex> {
        let (size, way) = (bound.unknowns(), bound.way(number));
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
        let hash = hash(equation, unknown, 0);
        let members = bound.members(bound.group_of[unknown]).count() as f64;
        (0.5 + f64::from(hash as u16) / 32_768.0) / members.sqrt() * if hash >> 63 == 0 { 1.0 } else { -1.0 }
    };
    (0..size).map(|equation| (0..size).map(|unknown| coefficient(equation, unknown)).collect()).collect()
}

/// A linear form: each term's coefficient, and its coordinate.
type Form = Vec<(f64, usize)>;

/// One group's factor ℓᵈ − hᵈ of a start equation.
struct Factor {
    value: Reg,
    /// Its gradient is d·ℓᵈ⁻¹·∇ℓ − d·hᵈ⁻¹·∇h. Each half is a multiple of a form's coefficients, and a power unless d =
    /// 1.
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
    let mut writer = Writer::new(bound.coordinates(), 0);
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
    writer.finish(values, slopes)
}
