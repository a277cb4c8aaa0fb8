//! Restating a model so that its roots are regular where they can be, by exact algebra.
//!
//! Unlike rewriting, this keeps the set of solutions exactly, so proofs may be about the result. A constraint that is
//! dropped or replaced leaves behind the demand that it be defined.

use boxwood_isa::Program;
use rustc_hash::FxHashMap;

use crate::algebra::{Algebra, Monomial, Polynomial, Span};
use crate::{Comparison, Constraint, Expr, Model, Node, Number};

/// The work that one constraint may take, and that all may. Tuning chose both.
const WORK_PER_ROW: u64 = 20_000_000;
const WORK: u64 = 500_000_000;

/// A model with the same solutions as another, and the same variables and parameters.
pub struct Presolved {
    /// It has no equation that is a linear combination of the others.
    pub model: Model,
    /// The equations that were dropped as such combinations. They still help to propagate.
    pub spare: Vec<Constraint>,
    /// Whether an equation had multiple roots, which are now simple.
    pub had_multiple_roots: bool,
}

impl Model {
    /// Restates the model, unless nothing is found to change. `program` is the model compiled as written.
    ///
    /// A parameter is replaced by the value that an equation gives it only if that is in its domain. So a model with
    /// an equation in parameters alone must be presolved again when their domains change.
    #[doc(hidden)]
    pub fn presolve(
        &self,
        program: &Program,
        may_be_dependent: bool,
        must_stop: &dyn Fn() -> bool,
    ) -> Option<Presolved> {
        let (mut lone, mut by_inputs) = (Vec::new(), FxHashMap::<_, Vec<usize>>::default());
        for (row, constraint) in self.constraints.iter().enumerate() {
            if constraint.comparison != Comparison::Equal {
                by_inputs.entry(program.reads(row)).or_default().push(row);
            } else if program.reads(row).len() == 1 {
                lone.push(row);
            }
        }
        let mut alike: Vec<_> = by_inputs.into_values().filter(|rows| rows.len() > 1).flatten().collect();
        alike.sort_unstable();
        if lone.is_empty() && alike.is_empty() && !may_be_dependent {
            return None;
        }
        let mut presolver = Presolver {
            algebra: Algebra::new(self.graph.clone()),
            rows: self.constraints.iter().cloned().map(Some).collect(),
            replaced: Vec::new(),
            must_stop,
        };
        presolver.pin_parameters(self, &lone);
        presolver.pair_inequalities(&alike);
        let had_multiple_roots = presolver.simplify_roots(&lone);
        let is_changed = !presolver.replaced.is_empty();
        let spare = if may_be_dependent || is_changed { presolver.drop_spare_equations() } else { Vec::new() };
        (!presolver.replaced.is_empty()).then(|| Presolved { model: presolver.finish(self), spare, had_multiple_roots })
    }
}

struct Presolver<'a> {
    algebra: Algebra,
    /// None for a constraint that was dropped.
    rows: Vec<Option<Constraint>>,
    /// The constraints that were dropped or replaced, as they were.
    replaced: Vec<Constraint>,
    must_stop: &'a dyn Fn() -> bool,
}

impl Presolver<'_> {
    /// There is no expansion for a row that was dropped, or once the work has run out.
    fn expand(&mut self, row: usize) -> Option<(Polynomial, Comparison)> {
        let Constraint { expr, comparison, .. } = *self.rows[row].as_ref()?;
        if self.algebra.work() > WORK || (self.must_stop)() {
            return None;
        }
        self.algebra.allow_work(WORK_PER_ROW);
        Some((self.algebra.expand(expr), comparison))
    }

    fn replace(&mut self, row: usize, by: Option<(Expr, Comparison)>) {
        let Some(old) = self.rows[row].take() else { return };
        self.rows[row] = by.map(|(expr, comparison)| Constraint { expr, comparison, source: old.source.clone() });
        self.replaced.push(old);
    }

    /// Substitutes each parameter that an equation of its own fixes.
    fn pin_parameters(&mut self, model: &Model, rows: &[usize]) {
        let mut values = FxHashMap::default();
        for &row in rows.iter().filter(|_| !model.parameters.is_empty()) {
            let Some((parameter, value)) = self.pinned_by(model, row) else { continue };
            if *values.entry(parameter).or_insert(value) == value {
                self.replace(row, None);
            }
        }
        if values.is_empty() {
            return;
        }
        let roots: Vec<_> = self.rows.iter().flatten().chain(&self.replaced).map(|row| row.expr).collect();
        let copies = self.algebra.graph.substitute(roots, values);
        self.rows.iter_mut().flatten().chain(&mut self.replaced).for_each(|row| row.expr = copies[row.expr]);
    }

    /// The parameter that an equation is linear in, and the value that solves it, if that is in its domain.
    fn pinned_by(&mut self, model: &Model, row: usize) -> Option<(Expr, Expr)> {
        let (polynomial, _) = self.expand(row)?;
        let graph = &self.algebra.graph;
        let (parameter, index, slope) = polynomial.terms().find_map(|(monomial, slope)| match *monomial.powers() {
            [(atom, 1)] => match graph.node(atom) {
                Node::Parameter(index) => Some((atom, index as usize, slope)),
                _ => None,
            },
            _ => None,
        })?;
        let solution = Polynomial::atom(parameter).plus_multiple(&(Number::NEG_ONE / slope), &polynomial);
        let (value, domain) = (self.algebra.write(&solution), model.parameters[index].domain);
        let (enclosure, [lo, hi]) = (self.algebra.graph.constant(value)?, domain.inner());
        let is_end = |side| {
            domain.write_end(side, &mut self.algebra.graph).is_some_and(|end| self.algebra.expand(end) == solution)
        };
        ((lo <= enclosure.lo() && enclosure.hi() <= hi) || (0..2).any(is_end)).then_some((parameter, value))
    }

    /// Makes f ≤ 0 with f ≥ 0 an equation, and f < 0 with f ≥ 0 plainly false.
    fn pair_inequalities(&mut self, rows: &[usize]) {
        let mut seen = FxHashMap::default();
        for &row in rows {
            let Some((polynomial, comparison)) = self.expand(row).filter(|row| row.0.as_number().is_none()) else {
                continue;
            };
            let (monic, is_negated) = (polynomial.monic(), polynomial.leading_coefficient() < Number::ZERO);
            let Some(opposite) = seen.remove(&(monic.clone(), !is_negated)) else {
                seen.insert((monic, is_negated), row);
                continue;
            };
            let Some(first) = &mut self.rows[opposite] else { continue };
            if [first.comparison, comparison] == [Comparison::AtMost; 2] {
                first.comparison = Comparison::Equal;
                self.replace(row, None);
            } else {
                let one = self.algebra.graph.number(1);
                self.replace(row, Some((one, Comparison::AtMost)));
            }
        }
    }

    /// Replaces each polynomial in one atom by its square-free part, and says whether that changed any.
    fn simplify_roots(&mut self, rows: &[usize]) -> bool {
        let before = self.replaced.len();
        for &row in rows {
            if let Some(simple) = self.expand(row).and_then(|row| self.algebra.square_free_part(&row.0)) {
                let expr = self.algebra.write(&simple);
                self.replace(row, Some((expr, Comparison::Equal)));
            }
        }
        self.replaced.len() > before
    }

    /// Drops each equation that is a combination of earlier ones, and returns those.
    fn drop_spare_equations(&mut self) -> Vec<Constraint> {
        let (mut span, mut spare) = (Span::default(), Vec::new());
        for row in 0..self.rows.len() {
            let is_equation = self.rows[row].as_ref().is_some_and(|row| row.comparison == Comparison::Equal);
            let Some((polynomial, _)) = is_equation.then(|| self.expand(row)).flatten() else { continue };
            let is_constant = |monomial: &Monomial| monomial.powers().is_empty();
            let Some(left) = span.insert(&mut self.algebra, polynomial, is_constant).as_number() else { continue };
            if left.is_zero() {
                spare.extend(self.rows[row].clone());
                self.replace(row, None);
            } else {
                let false_claim = self.algebra.graph.number(left);
                self.replace(row, Some((false_claim, Comparison::Equal)));
            }
        }
        spare
    }

    fn finish(self, written: &Model) -> Model {
        let (mut graph, mut constraints) = (self.algebra.graph, self.rows.into_iter().flatten().collect::<Vec<_>>());
        for old in self.replaced {
            if graph.reachable([old.expr]).iter().any(|&expr| graph.may_be_undefined(expr)) {
                let expr = graph.zero_where_defined(old.expr);
                constraints.push(Constraint { expr, comparison: Comparison::AtMost, ..old });
            }
        }
        let (variables, parameters) = (written.variables.clone(), written.parameters.clone());
        Model { graph, variables, parameters, constraints, ..Model::default() }
    }
}
