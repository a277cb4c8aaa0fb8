//! A model in factorable form: linear rows over the variables and over one new column for each nonlinear operation.

use boxwood_frontend::{Comparison, Model, Node};
use boxwood_isa::{Binary, Unary};

use super::convex::convexify;
use super::lifter::Lifter;
use crate::Interval;
use crate::contract::relax::Curve;
use crate::vm::scalar;

/// The basis is dense, so a model with more columns gets no linear program. Tuning chose it.
pub(super) const MAX_COLUMNS: usize = 400;

pub(super) const ONE: Interval = Interval::point(1.0);

/// A constant plus multiples of columns. Each interval stands for one number.
#[derive(Clone, Debug)]
pub(super) struct Linear {
    pub constant: Interval,
    /// By rising column.
    pub terms: Vec<(usize, Interval)>,
}

impl Linear {
    pub(super) fn new(constant: Interval, mut terms: Vec<(usize, Interval)>) -> Self {
        terms.sort_by_key(|term| term.0);
        terms.dedup_by(|next, kept| {
            if next.0 == kept.0 {
                kept.1 = scalar::sum(kept.1, next.1);
            }
            next.0 == kept.0
        });
        terms.retain(|term| term.1 != Interval::ZERO);
        Self { constant, terms }
    }

    /// Its value at a point, roughly.
    pub(super) fn value(&self, point: &[f64]) -> f64 {
        self.terms.iter().fold(self.constant.mid(), |sum, term| sum + term.1.mid() * point[term.0])
    }

    pub(super) fn column(column: usize) -> Self {
        Self { constant: Interval::ZERO, terms: vec![(column, ONE)] }
    }

    pub(super) fn combination<'a>(parts: impl IntoIterator<Item = (Interval, &'a Self)>) -> Self {
        let (mut constant, mut terms) = (Interval::ZERO, Vec::new());
        for (factor, part) in parts {
            constant = scalar::sum(constant, times(factor, part.constant));
            terms.extend(part.terms.iter().map(|&(column, coefficient)| (column, times(factor, coefficient))));
        }
        Self::new(constant, terms)
    }
}

/// A product that stays exact where it can.
pub(super) fn times(a: Interval, b: Interval) -> Interval {
    if b == ONE { a } else { scalar::binary(Binary::Mul, a, b).value }
}

/// What a new column is, in terms of earlier ones.
#[derive(Clone)]
pub(super) enum Atom {
    Sum(Linear),
    Product(usize, usize),
    Quotient(usize, usize),
    Curve(Curve, usize),
    /// An operation that has bounds, and no rows.
    Other(Binary, usize, usize),
}

impl Atom {
    /// Its value at a point, roughly. It is NaN where the atom is undefined.
    pub(super) fn value(&self, point: &[f64]) -> f64 {
        let at = |column: usize| Some(Interval::point(point[column])).filter(|x| x.is_bounded());
        let image = match *self {
            Self::Sum(ref sum) => return sum.value(point),
            Self::Product(a, b) => return point[a] * point[b],
            Self::Quotient(a, b) => return point[a] / point[b],
            Self::Other(operator, a, b) => at(a).zip(at(b)).map(|(a, b)| scalar::binary(operator, a, b)),
            Self::Curve(Curve::Unary(operator), a) => at(a).map(|a| scalar::unary(operator, a)),
            Self::Curve(Curve::Power(exponent), a) => at(a).map(|a| scalar::power(a, exponent)),
            Self::Curve(Curve::RealPower(exponent), a) => at(a).map(|a| scalar::binary(Binary::Pow, a, exponent)),
            Self::Curve(Curve::Entropy, _) => None,
        };
        image.filter(|image| image.defined).map_or(f64::NAN, |image| image.value.mid())
    }

    pub(super) fn operands(&mut self) -> Vec<&mut usize> {
        match self {
            Self::Sum(sum) => sum.terms.iter_mut().map(|term| &mut term.0).collect(),
            Self::Product(a, b) | Self::Quotient(a, b) | Self::Other(_, a, b) => vec![a, b],
            Self::Curve(_, a) => vec![a],
        }
    }
}

/// Every solution of the model, with the values of the atoms there, meets all rows.
pub(crate) struct Lifted {
    /// The first columns. The last of them bounds the objective.
    pub(super) variables: usize,
    pub(super) atoms: Vec<Atom>,
    /// Each sum, and whether it is zero and not just at most zero.
    pub(super) rows: Vec<(Linear, bool)>,
    /// It is at most the objective.
    pub(super) objective: Linear,
}

impl Lifted {
    /// Lifts a model whose constraint `objective` is f − y ≤ 0, with y its last variable.
    pub(crate) fn new(model: &Model, objective: usize) -> Option<Self> {
        let variables = Some(model.variables.len()).filter(|&count| count <= MAX_COLUMNS)?;
        let mut lifter = Lifter::new(variables, model.graph.clone());
        // A branch that is not taken may be undefined, so no column can stand for a part of it.
        let has_branch =
            |expr| model.graph.reachable([expr]).iter().any(|&e| matches!(model.graph.node(e), Node::Chi(..)));
        let (mut rows, mut bounding) = (Vec::new(), None);
        for (index, constraint) in model.constraints.iter().enumerate().filter(|row| !has_branch(row.1.expr)) {
            let (mut row, is_equation) = (lifter.lift(constraint.expr)?, constraint.comparison == Comparison::Equal);
            if is_equation {
                let sides = [ONE, -ONE].map(|sign| Linear::combination([(sign, &row)]));
                rows.extend(
                    sides.iter().filter_map(|side| convexify(&mut lifter, side, false)).map(|row| (row, false)),
                );
            } else {
                row = convexify(&mut lifter, &row, true).unwrap_or(row);
            }
            bounding = bounding.or((index == objective).then_some(rows.len()));
            rows.push((row, is_equation));
        }
        lifter.keep_products_of(rows.iter().map(|row| &row.0));
        let multiples: Vec<_> = rows.iter().filter(|row| row.1).flat_map(|row| lifter.multiples(&row.0)).collect();
        rows.extend(multiples.into_iter().map(|row| (row, true)));
        let (bounding, unset) = (bounding?, Linear::column(0));
        let mut lifted = Self { variables, atoms: lifter.atoms, rows, objective: unset };
        lifted.drop_unused_atoms();
        lifted.objective =
            Linear::combination([(ONE, &lifted.rows[bounding].0), (ONE, &Linear::column(variables - 1))]);
        (lifted.columns() <= MAX_COLUMNS).then_some(lifted)
    }

    pub(crate) fn columns(&self) -> usize {
        self.variables + self.atoms.len()
    }

    pub(crate) fn atom_count(&self) -> usize {
        self.atoms.len()
    }

    /// Whether a row is the one that bounds the objective.
    pub(super) fn is_cut(&self, row: &Linear) -> bool {
        row.terms.binary_search_by_key(&(self.variables - 1), |term| term.0).is_ok()
    }

    pub(super) fn atom(&self, column: usize) -> Option<&Atom> {
        self.atoms.get(column.checked_sub(self.variables)?)
    }

    fn drop_unused_atoms(&mut self) {
        let mut is_used: Vec<_> = (0..self.columns()).map(|column| column < self.variables).collect();
        self.rows.iter().flat_map(|row| &row.0.terms).for_each(|term| is_used[term.0] = true);
        for (index, atom) in self.atoms.iter_mut().enumerate().rev() {
            if is_used[self.variables + index] {
                atom.operands().into_iter().for_each(|operand| is_used[*operand] = true);
            }
        }
        let places: Vec<_> =
            is_used.iter().scan(0, |next, &used| Some(std::mem::replace(next, *next + usize::from(used)))).collect();
        let mut kept = is_used[self.variables..].iter();
        self.atoms.retain(|_| kept.next() == Some(&true));
        let in_rows = self.rows.iter_mut().flat_map(|row| &mut row.0.terms).map(|term| &mut term.0);
        in_rows.chain(self.atoms.iter_mut().flat_map(Atom::operands)).for_each(|column| *column = places[*column]);
    }
}

/// If a column is ln x or ln(x/s), the column of its argument, and that of s.
pub(super) fn entropy<'a>(
    atom: impl Fn(usize) -> Option<&'a Atom>,
    x: usize,
    logarithm: usize,
) -> Option<(usize, Option<usize>)> {
    let &Atom::Curve(Curve::Unary(Unary::Ln), argument) = atom(logarithm)? else { return None };
    match atom(argument) {
        _ if argument == x => Some((argument, None)),
        Some(&Atom::Quotient(dividend, divisor)) if dividend == x && divisor != x => Some((argument, Some(divisor))),
        _ => None,
    }
}
