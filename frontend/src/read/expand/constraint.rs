//! From relations to scalar expressions that are compared with zero.

use std::fmt::Write;
use std::sync::Arc;

use boxwood_isa::{Binary, Unary};

use super::Expander;
use super::interval::Ends;
use crate::read::diagnostic::{Result, Span, one_line};
use crate::read::limits::NAMED_WORK;
use crate::read::syntax::{Claim, Form, Relation, Term};
use crate::{Comparison, Constraint, Expr};

/// An expression, and how it compares with zero.
pub type Condition = (Expr, Comparison);

/// How many loop counters a constraint's source shows.
const SHOWN_COUNTERS: usize = 4;

impl<'a> Expander<'a> {
    pub(super) fn constrain(&mut self, relation: &Relation<'a>) -> Result<()> {
        let conditions = self.conditions(relation)?;
        self.record(&conditions, relation.span)
    }

    pub(super) fn record(&mut self, conditions: &[Condition], span: Span) -> Result<()> {
        if conditions.is_empty() {
            return Ok(());
        }
        let mut source = format!("line {}: {}", self.source.line(span), self.quote(span));
        for (place, (key, count)) in self.counters.iter().take(SHOWN_COUNTERS).enumerate() {
            let lead = if place == 0 { " for" } else { "," };
            write!(source, "{lead} {} = {count}", one_line(self.names.resolve(key))).expect("a string takes any text");
        }
        self.build.spend(
            NAMED_WORK + (span.of(self.source.text()).len().min(400) + source.len()) / 8 + 4 * conditions.len(),
            span,
        )?;
        let source = Arc::<str>::from(source);
        let constraint = |&(expr, comparison): &Condition| Constraint { expr, comparison, source: source.clone() };
        self.model.constraints.extend(conditions.iter().map(constraint));
        Ok(())
    }

    /// The conditions that together say what a relation says.
    fn conditions(&mut self, relation: &Relation<'a>) -> Result<Vec<Condition>> {
        self.nesting.enter(relation.span)?;
        let conditions = match relation.claim {
            Claim::Compare(comparison, sides) => self.compare(comparison, sides, relation.span)?,
            Claim::Within([element, set]) => self.within(element, set)?,
            Claim::Integer(term) => {
                let operand = self.scalar(term)?;
                vec![(self.build.unary(Unary::Saw, operand), Comparison::Equal)]
            }
            Claim::Implies([guard, body]) => {
                let (guard, body) = (self.conditions(guard)?, self.conditions(body)?);
                self.build.spend(guard.len().saturating_mul(body.len()).saturating_mul(NAMED_WORK), relation.span)?;
                body.into_iter().map(|condition| self.guarded(&guard, condition)).collect()
            }
            Claim::Table(columns, cells) => self.table(columns, cells, relation.span)?,
            Claim::Piecewise(pieces) => self.piecewise(pieces)?,
        };
        self.nesting.leave();
        Ok(conditions)
    }

    fn compare(&mut self, comparison: Comparison, sides: &[Term<'a>; 2], span: Span) -> Result<Vec<Condition>> {
        // Sides are read in the order of the text, which is the order of free variables and parameters.
        let swapped = sides[0].span.start > sides[1].span.start;
        let left = self.evaluate(&sides[usize::from(swapped)])?;
        let right = self.evaluate(&sides[usize::from(!swapped)])?;
        if left.shape() != right.shape() {
            let (left, right) = (left.shape(), right.shape());
            return span.fail(format!("the sizes differ: {left} on the left, and {right} on the right"));
        }
        let (a, b) = if swapped { (right, left) } else { (left, right) };
        let differences = self.fill(a.shape(), span, |this, row, column| {
            Ok(this.build.difference(a.at(row, column), b.at(row, column)))
        })?;
        Ok(differences.entries().map(|expr| (expr, comparison)).collect())
    }

    fn within(&mut self, element: &Term<'a>, set: &Term<'a>) -> Result<Vec<Condition>> {
        let element = self.scalar(element)?;
        if let Form::Set(terms) = set.form {
            let members = terms.iter().map(|term| self.range(term)).collect::<Result<Vec<_>>>()?;
            return Ok(vec![self.member_of(element, &members, set.span)?]);
        }
        let ends = self.written_ends(set)?;
        if let Some(point) = ends.point() {
            return Ok(vec![(self.build.difference(element, point), Comparison::Equal)]);
        }
        Ok(self.excesses(element, ends).into_iter().map(|expr| (expr, Comparison::AtMost)).collect())
    }

    /// Expressions that are all at most zero just where `element` is defined and between the ends.
    fn excesses(&mut self, element: Expr, ends: Ends) -> Vec<Expr> {
        let below = ends.lower.map(|lower| self.build.difference(lower, element));
        let above = ends.upper.map(|upper| self.build.difference(element, upper));
        if below.is_none() && above.is_none() {
            let zero = self.build.number(0);
            return vec![self.build.mul(zero, element)];
        }
        below.into_iter().chain(above).collect()
    }

    /// That `element` is in one of the intervals.
    pub(super) fn member_of(&mut self, element: Expr, members: &[Ends], span: Span) -> Result<Condition> {
        if let Some(points) = members.iter().map(|member| member.point()).collect::<Option<Vec<_>>>() {
            return Ok(self.among_rows(&[element], &points, span)?[0]);
        }
        let mut distances = Vec::with_capacity(members.len());
        for &member in members {
            self.build.spend(1, span)?;
            let excesses = self.excesses(element, member);
            distances.push(self.combine(Binary::Max, excesses));
        }
        Ok((self.combine(Binary::Min, distances), Comparison::AtMost))
    }

    fn combine(&mut self, op: Binary, operands: impl IntoIterator<Item = Expr>) -> Expr {
        operands.into_iter().reduce(|a, b| self.build.binary(op, a, b)).expect("there is an operand")
    }

    /// A condition that is `body` where all of `guard` holds, and true elsewhere.
    fn guarded(&mut self, guard: &[Condition], (body, comparison): Condition) -> Condition {
        let satisfied = self.build.number(if comparison == Comparison::Equal { 0 } else { -1 });
        (self.choose(guard, body, satisfied), comparison)
    }

    /// `inside` where all of `guard` holds, and `outside` elsewhere.
    fn choose(&mut self, guard: &[Condition], inside: Expr, outside: Expr) -> Expr {
        guard.iter().rev().fold(inside, |inside, &(test, comparison)| match comparison {
            Comparison::AtMost => self.build.chi(test, inside, outside),
            Comparison::Equal => {
                let size = self.build.unary(Unary::Abs, test);
                self.build.chi(size, inside, outside)
            }
            Comparison::Below => {
                let opposite = self.build.neg(test);
                self.build.chi(opposite, outside, inside)
            }
        })
    }

    /// Each piece holds where its guard does. The equations of all pieces become one, so that a model which is
    /// square on each piece is square, and its roots can be proved.
    fn piecewise(&mut self, pieces: &[[Relation<'a>; 2]]) -> Result<Vec<Condition>> {
        let (zero, one) = (self.build.number(0), self.build.number(1));
        let mut conditions = Vec::new();
        // The equation so far, and an expression that is zero where one of its pieces applies and one elsewhere.
        let mut merged = None;
        for [guard, body] in pieces {
            let (span, guard, body) = (body.span, self.conditions(guard)?, self.conditions(body)?);
            self.build.spend(body.len(), span)?;
            let [(equation, Comparison::Equal)] = body[..] else {
                conditions.extend(body.into_iter().map(|condition| self.guarded(&guard, condition)));
                continue;
            };
            merged = Some(match merged {
                None => (self.choose(&guard, equation, zero), self.choose(&guard, zero, one)),
                Some((earlier, uncovered)) => {
                    let sizes = [earlier, equation].map(|expr| self.build.unary(Unary::Abs, expr));
                    let both = self.combine(Binary::Max, sizes);
                    let here = self.build.chi(uncovered, both, equation);
                    (self.choose(&guard, here, earlier), self.choose(&guard, zero, uncovered))
                }
            });
        }
        conditions.extend(merged.map(|(equation, _)| (equation, Comparison::Equal)));
        Ok(conditions)
    }
}
