//! What follows exactly from some equations that hold at a point.

use boxwood_frontend::algebra::{Algebra, Polynomial, Span};
use boxwood_frontend::{Expr, Node, Number};

/// The work that substituting may take. Tuning chose it.
const WORK: u64 = 15_000_000;

/// Equations that hold at a point, and a second form of them in which each variable that one of them gives explicitly
/// is substituted in the others.
pub(super) struct Equations {
    written: Span,
    rows: Vec<Polynomial>,
    /// In the order in which they apply.
    definitions: Vec<(Expr, Expr)>,
    /// Made when the equations as written do not answer a question.
    substituted: Option<Span>,
}

impl Equations {
    pub(super) fn new(algebra: &mut Algebra, rows: Vec<Polynomial>) -> Self {
        Self { written: span(algebra, &rows), rows, definitions: Vec::new(), substituted: None }
    }

    pub(super) fn imply_zero(&mut self, algebra: &mut Algebra, expr: Expr) -> bool {
        self.value_of(algebra, expr).is_some_and(|value| value.is_zero())
    }

    /// The rational number that an expression is wherever it is defined and the equations hold, if that can be shown.
    pub(super) fn value_of(&mut self, algebra: &mut Algebra, mut expr: Expr) -> Option<Number> {
        let expansion = algebra.expand(expr);
        if let Some(value) = self.written.reduce(algebra, expansion).as_number() {
            return Some(value);
        }
        if self.substituted.is_none() {
            self.substitute(algebra);
        }
        for &pair in &self.definitions {
            expr = algebra.graph.substitute([expr], [pair])[expr];
        }
        let expansion = algebra.expand(expr);
        let value = self.substituted.as_ref()?.reduce(algebra, expansion.clone()).as_number();
        value.or_else(|| algebra.remainder(expansion, &self.rows)?.as_number())
    }

    fn substitute(&mut self, algebra: &mut Algebra) {
        let last_work = algebra.work() + WORK;
        while algebra.work() < last_work
            && let Some(pair) = self.rows.iter().find_map(|row| definition(algebra, row))
        {
            for row in &mut self.rows {
                let atoms = row.terms().flat_map(|term| term.0.powers()).map(|power| power.0);
                if algebra.graph.reachable(atoms).contains(&pair.0) {
                    let expr = algebra.write(row);
                    *row = algebra.substitute(expr, &[pair]);
                }
            }
            // The defining row is now zero, unless it was too large to expand.
            if self.definitions.iter().any(|&(variable, _)| variable == pair.0) {
                break;
            }
            self.definitions.push(pair);
        }
        self.substituted = Some(span(algebra, &self.rows));
    }
}

/// No pivot is a constant, so reducing leaves the value of whatever the rows make constant.
fn span(algebra: &mut Algebra, rows: &[Polynomial]) -> Span {
    let mut span = Span::default();
    rows.iter().for_each(|row| _ = span.insert(algebra, row.clone(), |monomial| monomial.powers().is_empty()));
    span
}

/// A variable that occurs in a row only as a term of its own, and what it equals where the row is zero.
fn definition(algebra: &mut Algebra, row: &Polynomial) -> Option<(Expr, Expr)> {
    row.terms().find_map(|(monomial, coefficient)| {
        let [(atom, 1)] = *monomial.powers() else { return None };
        matches!(algebra.graph.node(atom), Node::Variable(_)).then_some(())?;
        let value = algebra.write(&Polynomial::atom(atom).plus_multiple(&(Number::NEG_ONE / coefficient), row));
        (!algebra.graph.reachable([value]).contains(&atom)).then_some((atom, value))
    })
}
