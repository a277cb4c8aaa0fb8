//! Intervals, whose ends stay exact constant expressions until a domain is made of them.
//!
//! An interval in an expression becomes a parameter. Where an expression of parameters serves as a domain, interval
//! arithmetic on the exact ends gives its range.

use boxwood_isa::{Binary, Monotonicity, Unary};
use rustc_hash::FxHashMap;

use super::Expander;
use crate::enclosure::Enclosure;
use crate::read::diagnostic::{Result, Span};
use crate::read::limits::NAMED_WORK;
use crate::read::syntax::{Form, Term};
use crate::{Domain, Expr, Node, Number, Quantity};

/// The ends of an interval. `None` is an infinite one.
#[derive(Clone, Copy)]
pub struct Ends {
    pub lower: Option<Expr>,
    pub upper: Option<Expr>,
}

impl Ends {
    fn finite(lower: Expr, upper: Expr) -> Self {
        Self { lower: Some(lower), upper: Some(upper) }
    }

    /// The one number of an interval whose ends are the same.
    pub fn point(self) -> Option<Expr> {
        self.lower.filter(|_| self.lower == self.upper)
    }
}

const EMPTY: &str = "the interval is empty: its lower bound is above its upper bound";
const NOT_REAL: &str = "this needs a real number, and its value is not certain to be one";
const NOT_CONSTANT: &str = "this must be constant, but it depends on a variable";

impl<'a> Expander<'a> {
    /// A text's one number, as both ends of a domain.
    pub fn lone_bound(&mut self, term: &Term<'a>) -> Result<Domain> {
        if let Form::Infinity { positive } = term.form {
            return Ok(Domain::from(if positive { f64::INFINITY } else { f64::NEG_INFINITY }));
        }
        let expr = self.scalar(term)?;
        self.domain(Ends::finite(expr, expr), term.span)
    }

    /// The ends of a set as they are written, parameters and all, and checked to be in order.
    pub(super) fn written_ends(&mut self, term: &Term<'a>) -> Result<Ends> {
        Ok(self.both_ends(term)?.0)
    }

    /// The least and greatest value of a constant term.
    pub(super) fn range(&mut self, term: &Term<'a>) -> Result<Ends> {
        let (written, range) = self.both_ends(term)?;
        self.refuse_swept_ends(written, term.span)?;
        self.require_certain(range, term)?;
        Ok(range)
    }

    /// Refuses an interval that may be empty. Every proof takes it for granted that a parameter has some value.
    fn require_certain(&mut self, range: Ends, term: &Term<'a>) -> Result<()> {
        if matches!(term.form, Form::Interval(_) | Form::Ball(_)) && self.is_in_order(range).is_none() {
            return term.span.fail(
                "the interval may be empty: its bounds are too close to tell which is greater; \
                 write them alike, or move them apart",
            );
        }
        Ok(())
    }

    fn is_in_order(&mut self, ends: Ends) -> Option<bool> {
        let (Some(lower), Some(upper)) = (ends.lower, ends.upper) else { return Some(true) };
        self.build.is_at_most(lower, upper)
    }

    fn both_ends(&mut self, term: &Term<'a>) -> Result<(Ends, Ends)> {
        let written = match term.form {
            Form::Interval([lower, upper]) => {
                Ends { lower: self.bound(lower, false)?, upper: self.bound(upper, true)? }
            }
            Form::Ball([centre, radius]) => {
                let (centre, radius) = (self.scalar(centre)?, self.scalar(radius)?);
                Ends::finite(self.build.sub(centre, radius), self.build.add(centre, radius))
            }
            _ => {
                let expr = self.scalar(term)?;
                let ends = self.ends(expr, term.span)?;
                return Ok((if self.is_swept(expr, term.span)? { Ends::finite(expr, expr) } else { ends }, ends));
            }
        };
        let mut range_of = |end: Option<Expr>| end.map(|end| self.ends(end, term.span)).transpose();
        let lower = range_of(written.lower)?.and_then(|ends| ends.lower);
        let upper = range_of(written.upper)?.and_then(|ends| ends.upper);
        self.domain(Ends { lower, upper }, term.span)?;
        if self.is_in_order(Ends { lower, upper }) == Some(false) {
            return term.span.fail(EMPTY);
        }
        Ok((written, Ends { lower, upper }))
    }

    fn bound(&mut self, term: &Term<'a>, is_upper: bool) -> Result<Option<Expr>> {
        match term.form {
            Form::Infinity { positive } if positive == is_upper => Ok(None),
            Form::Infinity { .. } => term.span.fail("the interval is empty: no real number lies beyond this bound"),
            _ => self.scalar(term).and_then(|end| self.real(end, term.span)).map(Some),
        }
    }

    pub(super) fn interval_literal(&mut self, term: &Term<'a>) -> Result<Expr> {
        let (written, range) = self.both_ends(term)?;
        self.refuse_swept_ends(written, term.span)?;
        self.require_certain(range, term)?;
        let (count, parameter) = (self.intervals.len(), self.parameter(range, term.span)?);
        for end in written.lower.into_iter().chain(written.upper) {
            if self.has_uncertain_parameter(end, count, term.span)? {
                self.loose_parameters.insert(parameter, term.span);
            }
        }
        Ok(parameter)
    }

    /// Whether an expression has one of the first `count` parameters, and that one is not a single number.
    pub(super) fn has_uncertain_parameter(&mut self, root: Expr, count: usize, span: Span) -> Result<bool> {
        if count == 0 || self.build.constant(root).is_some() {
            return Ok(false);
        }
        Ok(self.build.walk(root, span)?.into_iter().any(|expr| {
            matches!(self.build.node(expr), Node::Parameter(index)
                if (index as usize) < count && self.intervals[index as usize].point().is_none())
        }))
    }

    /// The nearest double above or below a constant.
    pub(super) fn neighbour(&mut self, term: &Term<'a>, is_above: bool) -> Result<Expr> {
        let expr = self.scalar(term)?;
        let value = self.enclose(expr, term.span)?;
        match Number::try_from(if is_above { value.lo().next_up() } else { value.hi().next_down() }) {
            Ok(double) => Ok(self.build.number(double)),
            Err(_) => term.span.fail("no finite double is next to this number"),
        }
    }

    /// A new parameter, named by its text.
    pub(super) fn parameter(&mut self, ends: Ends, span: Span) -> Result<Expr> {
        self.build.spend(NAMED_WORK, span)?;
        let quantity = Quantity { name: self.quote(span).into(), domain: self.domain(ends, span)? };
        self.model.parameters.push(quantity);
        self.intervals.push(ends);
        let parameter = self.build.insert(Node::Parameter(self.intervals.len() as u32 - 1));
        if ends.point().is_some() {
            self.point_parameters.insert(parameter);
        }
        Ok(parameter)
    }

    pub(super) fn domain(&self, ends: Ends, span: Span) -> Result<Domain> {
        let end = |end: Option<Expr>| {
            let point = end.map(|end| Domain::of_constant(&self.build.graph, end).ok_or_else(|| span.fault(NOT_REAL)));
            point.unwrap_or(Ok(Domain::ENTIRE))
        };
        let domain = end(ends.lower)?.up_to(end(ends.upper)?);
        let exact = |end: Option<Expr>| self.build.graph.as_number(end?);
        if domain.is_empty() || exact(ends.lower).zip(exact(ends.upper)).is_some_and(|(lower, upper)| lower > upper) {
            return span.fail(EMPTY);
        }
        Ok(domain)
    }

    pub(super) fn enclose(&self, expr: Expr, span: Span) -> Result<Enclosure> {
        self.build.graph.constant(expr).ok_or_else(|| span.fault(NOT_REAL))
    }

    pub(super) fn hull(&mut self, members: &[Ends]) -> Ends {
        let join = |hull: Ends, next: Ends| Ends {
            lower: hull.lower.zip(next.lower).map(|(a, b)| self.build.binary(Binary::Min, a, b)),
            upper: hull.upper.zip(next.upper).map(|(a, b)| self.build.binary(Binary::Max, a, b)),
        };
        members.iter().copied().reduce(join).expect("a set has a member")
    }

    pub(super) fn require_constant(&mut self, expr: Expr, span: Span) -> Result<()> {
        if self.build.graph.constant(expr).is_some() || self.model.variables.is_empty() {
            return Ok(());
        }
        let nodes = self.build.walk(expr, span)?;
        let varies = nodes.iter().any(|&expr| matches!(self.build.graph.node(expr), Node::Variable(_)));
        if varies { span.fail(NOT_CONSTANT) } else { Ok(()) }
    }

    /// The least and greatest value of a constant expression.
    pub(super) fn ends(&mut self, root: Expr, span: Span) -> Result<Ends> {
        let root = self.real(root, span)?;
        match self.build.graph.node(root) {
            Node::Parameter(index) => return Ok(self.intervals[index as usize]),
            _ if self.build.graph.constant(root).is_some() => return Ok(Ends::finite(root, root)),
            _ => {}
        }
        let mut known = FxHashMap::<Expr, Ends>::default();
        for expr in self.build.walk(root, span)? {
            self.build.spend(1, span)?;
            let ends = match self.build.graph.node(expr) {
                Node::Variable(_) => return span.fail(NOT_CONSTANT),
                Node::Parameter(index) => Some(self.intervals[index as usize]),
                Node::Number(_) => Some(Ends::finite(expr, expr)),
                node if node.operands().all(|operand| known[&operand].point().is_some()) => {
                    let point = self.build.insert(node.map(|operand| known[&operand].point().unwrap_or(operand)));
                    Some(Ends::finite(point, point))
                }
                node => self.image(node, |operand| known[&operand]),
            };
            let unsupported = || span.fault("the exact range of this expression is not known; write it as `[a, b]`");
            known.insert(expr, ends.ok_or_else(unsupported)?);
        }
        Ok(known[&root])
    }

    /// The range of an operation on intervals, where it follows from their ends.
    fn image(&mut self, node: Node, of: impl Fn(Expr) -> Ends) -> Option<Ends> {
        let build = &mut self.build;
        let finite = |operand| Some([of(operand).lower?, of(operand).upper?]);
        let candidates = match node {
            Node::Neg(a) => {
                return Some(Ends {
                    lower: of(a).upper.map(|a| build.neg(a)),
                    upper: of(a).lower.map(|a| build.neg(a)),
                });
            }
            Node::Add(a, b) => {
                let mut add = |a: Option<Expr>, b: Option<Expr>| Some(build.add(a?, b?));
                return Some(Ends { lower: add(of(a).lower, of(b).lower), upper: add(of(a).upper, of(b).upper) });
            }
            Node::Sub(a, b) => {
                let mut sub = |a: Option<Expr>, b: Option<Expr>| Some(build.sub(a?, b?));
                return Some(Ends { lower: sub(of(a).lower, of(b).upper), upper: sub(of(a).upper, of(b).lower) });
            }
            Node::Binary(op @ (Binary::Mul | Binary::Div | Binary::Min | Binary::Max), a, b) => {
                let ([a0, a1], [b0, b1]) = (finite(a)?, finite(b)?);
                if op == Binary::Div && build.graph.constant(b0)?.lo() <= 0.0 && build.graph.constant(b1)?.hi() >= 0.0 {
                    return None;
                }
                [(a0, b0), (a0, b1), (a1, b0), (a1, b1)].map(|(a, b)| build.binary(op, a, b)).to_vec()
            }
            Node::Unary(op, a) if op.monotonicity().is_monotonic() => {
                let [first, last] = finite(a)?.map(|end| build.unary(op, end));
                let rises = matches!(op.monotonicity(), Monotonicity::Increasing(_));
                return Some(if rises { Ends::finite(first, last) } else { Ends::finite(last, first) });
            }
            // These are extreme at an end, or at the point nearest to zero.
            Node::Unary(Unary::Sqr | Unary::Abs, a) | Node::Power(a, 0..) => {
                let ([lower, upper], zero) = (finite(a)?, build.number(0));
                let raised = build.binary(Binary::Max, lower, zero);
                let nearest = build.binary(Binary::Min, raised, upper);
                [lower, nearest, upper].map(|point| build.insert(node.map(|_| point))).to_vec()
            }
            _ => return None,
        };
        let points: Vec<_> = candidates.into_iter().map(|point| Ends::finite(point, point)).collect();
        Some(self.hull(&points))
    }
}
