//! From relations to scalar expressions that are compared with zero.

use std::fmt::Write;
use std::sync::Arc;

use boxwood_isa::{Binary, Unary};

use super::Expander;
use super::interval::Ends;
use super::value::{Shape, Value};
use crate::complex::Parts;
use crate::logic::Row;
use crate::read::diagnostic::{Result, Span, one_line};
use crate::read::limits::NAMED_WORK;
use crate::read::syntax::{Claim, Comparator, Form, Relation, Term};
use crate::{Comparison, Constraint, Expr, Formula, Logic};

/// How many loop counters a constraint's source shows.
const SHOWN_COUNTERS: usize = 4;

impl<'a> Expander<'a> {
    pub(super) fn constrain(&mut self, relation: &Relation<'a>) -> Result<()> {
        let conditions = self.conditions(relation)?;
        if let Some(complex) = &mut self.complex {
            // An equation within an alternative need not hold.
            let is_required = matches!(relation.claim, Claim::Compare(..));
            complex.equations.extend(complex.compared.drain(..).filter(|_| is_required));
        }
        self.record(&conditions, relation.span)
    }

    pub(super) fn record(&mut self, conditions: &[Row], span: Span) -> Result<()> {
        if conditions.is_empty() {
            return Ok(());
        }
        let mut source = format!("line {}: {}", self.source.line(span), self.quote(span));
        for (place, (key, count)) in self.counters.iter().take(SHOWN_COUNTERS).enumerate() {
            let lead = if place == 0 { " for" } else { "," };
            write!(source, "{lead} {} = {count}", one_line(self.names.resolve(*key))).expect("a string takes any text");
        }
        self.build.spend(
            NAMED_WORK + (span.of(self.source.text()).len().min(400) + source.len()) / 8 + 4 * conditions.len(),
            span,
        )?;
        let source = Arc::<str>::from(source);
        for &(expr, comparison) in conditions {
            let expr = self.real(expr, span)?;
            self.model.constraints.push(Constraint { expr, comparison, source: source.clone() });
        }
        self.constraint_spans.resize(self.model.constraints.len(), span);
        Ok(())
    }

    /// The conditions that together say what a relation says.
    fn conditions(&mut self, relation: &Relation<'a>) -> Result<Vec<Row>> {
        self.nesting.enter(relation.span)?;
        let conditions = match relation.claim {
            Claim::Compare(first, links) => self.comparisons(first, links)?,
            Claim::All(_) | Claim::Any(_) => {
                let formula = self.formula(relation)?;
                self.build.within_limit(relation.span, |graph, limit| self.logic.rows_within(graph, formula, limit))?
            }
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
        };
        self.nesting.leave();
        Ok(conditions)
    }

    /// A relation as a formula, so that the `or`s within `or`s are lowered as one.
    fn formula(&mut self, relation: &Relation<'a>) -> Result<Formula> {
        self.nesting.enter(relation.span)?;
        let operands: Vec<_> = match relation.claim {
            Claim::All(parts) | Claim::Any(parts) => {
                parts.iter().map(|part| self.formula(part)).collect::<Result<_>>()?
            }
            _ => self.conditions(relation)?.into_iter().map(|(expr, sign)| self.logic.compare(expr, sign)).collect(),
        };
        self.nesting.leave();
        self.build.spend(operands.len() * NAMED_WORK / 2, relation.span)?;
        let join = if matches!(relation.claim, Claim::Any(_)) { Logic::or } else { Logic::and };
        Ok(operands.into_iter().reduce(|a, b| join(&mut self.logic, a, b)).expect("a relation says something"))
    }

    /// Each term is evaluated once, so that an interval in the middle of a chain is one parameter.
    fn comparisons(&mut self, first: &Term<'a>, links: &[(Comparator, Term<'a>)]) -> Result<Vec<Row>> {
        let (mut left, mut start, mut rows) = (self.evaluate(first)?, first.span, Vec::new());
        for (comparator, term) in links {
            let right = self.evaluate(term)?;
            self.compare(&left, *comparator, &right, start.to(term.span), &mut rows)?;
            (left, start) = (right, term.span);
        }
        Ok(rows)
    }

    /// Adds a row for each entry.
    fn compare(
        &mut self,
        left: &Value,
        comparator: Comparator,
        right: &Value,
        span: Span,
        rows: &mut Vec<Row>,
    ) -> Result<()> {
        if left.shape() != right.shape() {
            let (left, right) = (left.shape(), right.shape());
            return span.fail(format!("the sizes differ: {left} on the left, and {right} on the right"));
        }
        if comparator == Comparator::NotEqual && left.shape() != Shape::SCALAR {
            return span.fail("`!=` compares scalars; compare the entries, and join those with `or` or `and`");
        }
        let (a, b) =
            if matches!(comparator, Comparator::AtLeast | Comparator::Greater) { (right, left) } else { (left, right) };
        let differences = self.fill(a.shape(), span, |this, row, column| {
            Ok(this.build.difference(a.at(row, column), b.at(row, column)))
        })?;
        for difference in differences.entries() {
            match comparator {
                Comparator::Equal => {
                    let Parts { re, im } = self.parts(difference, span)?;
                    rows.extend(re.into_iter().chain(im).map(|part| (part, Comparison::Equal)));
                    self.complex.iter_mut().for_each(|complex| complex.compared.push(difference));
                }
                Comparator::NotEqual => {
                    let distance = match self.parts(difference, span)?.im {
                        Some(_) => self.build.unary(Unary::Abs, difference),
                        None => difference,
                    };
                    let distance = self.real(distance, span)?;
                    rows.push(self.build.nonzero(distance));
                }
                Comparator::AtMost | Comparator::AtLeast => {
                    rows.push((self.real(difference, span)?, Comparison::AtMost))
                }
                Comparator::Less | Comparator::Greater => rows.push((self.real(difference, span)?, Comparison::Below)),
            }
        }
        Ok(())
    }

    fn within(&mut self, element: &Term<'a>, set: &Term<'a>) -> Result<Vec<Row>> {
        let element = self.scalar(element).and_then(|value| self.real(value, element.span))?;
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
    pub(super) fn member_of(&mut self, element: Expr, members: &[Ends], span: Span) -> Result<Row> {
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
    fn guarded(&mut self, guard: &[Row], (body, comparison): Row) -> Row {
        let satisfied = self.build.satisfying(comparison);
        (guard.iter().rev().fold(body, |inside, &test| self.build.choose(test, inside, satisfied)), comparison)
    }
}
