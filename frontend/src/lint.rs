//! Parts of a constraint that are undefined where its author may not expect it: `1/0`, and `x^(1/3)` for x < 0.
//!
//! Either makes a search say "no solution" with no word on why. A part counts only if a constraint is undefined because
//! of it, so that a branch of `chi` which is not taken does not. Nothing here changes an answer.

use boxwood_isa::Binary;
use rustc_hash::FxHashSet;

use crate::enclosure::Enclosure;
use crate::{Comparison, Domain, Expr, Model, Node};

/// The most points that are tried for a negative base, and the most nodes that are evaluated for them beyond the first
/// two. Both are tuning.
const MAX_SAMPLES: usize = 24;
const MAX_EVALUATIONS: usize = 500_000;
/// How far the points go along an unbounded domain, in turn.
const REACHES: [f64; 5] = [1e9, 1e9, 1.0, 10.0, 1e3];

/// An enclosure of a node's value, or else the operation that leaves it undefined throughout.
type Value = Result<Enclosure, Expr>;

impl Model {
    /// A message for each of the first few such parts, with the index of a constraint that it leaves undefined.
    pub(crate) fn undefined_parts(&self, most: usize) -> Vec<(usize, String)> {
        if !self.graph.exprs().any(|expr| self.is_undefined_constant(expr) || self.real_power(expr).is_some()) {
            return Vec::new();
        }
        let order = self.graph.reachable(self.constraints.iter().map(|constraint| constraint.expr));
        let domains: Vec<_> = self.variables.iter().chain(&self.parameters).map(|each| each.domain).collect();
        let (mut found, mut seen) = (Vec::new(), FxHashSet::default());
        let mut report = |values: &[Value], message: &dyn Fn(Expr) -> Option<String>| {
            for (index, constraint) in self.constraints.iter().enumerate() {
                if let Err(part) = values[constraint.expr.index()]
                    && found.len() < most
                    && !seen.contains(&part)
                    && let Some(message) = message(part)
                {
                    seen.insert(part);
                    found.push((index, message));
                }
            }
        };

        let overall = self.evaluate(&order, |input| outer(domains[input]));
        report(&overall, &|part| {
            let consequence = "is undefined, so no point satisfies this constraint";
            self.is_undefined_constant(part).then(|| format!("`{}` {consequence}", self.show(part)))
        });
        let mut bases = order.iter().filter_map(|&expr| self.real_power(expr)).map(|(base, _)| overall[base.index()]);
        if !bases.any(|base| base.is_ok_and(|base| base.lo() < 0.0)) {
            return found;
        }
        // An enclosure may overestimate, so it takes a point to show that a base is negative.
        for turn in 0..(MAX_EVALUATIONS / order.len()).clamp(2, MAX_SAMPLES) {
            let values = self.evaluate(&order, |input| sample(domains[input], input, turn));
            let mut inequalities = self.constraints.iter().filter(|each| each.comparison != Comparison::Equal);
            if !inequalities.any(|each| values[each.expr.index()].is_ok_and(|value| value.lo() > 0.0)) {
                report(&values, &|part| self.negative_base(part, &values));
            }
        }
        found
    }

    /// Refuses to vary a parameter or a variable that is in the exponent of a base that may be negative. The solutions
    /// there, which exist only for whole exponents, would be missed.
    #[doc(hidden)]
    pub fn check_exponents(&self, name: &str) -> Result<(), String> {
        let inputs: Vec<_> = self.variables.iter().chain(&self.parameters).collect();
        let is_named = |&expr: &Expr| match self.graph.node(expr) {
            Node::Variable(index) => &*self.variables[index as usize].name == name,
            Node::Parameter(index) => &*self.parameters[index as usize].name == name,
            _ => false,
        };
        let order = self.graph.reachable(self.constraints.iter().map(|constraint| constraint.expr));
        let (values, mut varying) = (self.evaluate(&order, |input| outer(inputs[input].domain)), FxHashSet::default());
        for expr in order {
            if is_named(&expr) || self.graph.node(expr).operands().any(|operand| varying.contains(&operand)) {
                varying.insert(expr);
            }
            if let Some((base, exponent)) = self.real_power(expr)
                && varying.contains(&exponent)
                && values[base.index()].is_ok_and(|base| base.lo() < 0.0)
            {
                return Err(format!(
                    "{name} cannot be swept, since the base of `{}` may be negative, and then only a whole exponent has \
                     a meaning; keep that base from being negative, by the domains or as `max(0, b)`",
                    self.show(expr)
                ));
            }
        }
        Ok(())
    }

    fn is_undefined_constant(&self, expr: Expr) -> bool {
        let is_constant = |operand| self.graph.constant(operand).is_some();
        self.graph.may_be_undefined(expr)
            && match self.graph.node(expr) {
                Node::Binary(Binary::Div, _, divisor) => is_constant(divisor),
                node => node.operands().all(is_constant),
            }
    }

    /// The base and the exponent of a power that is undefined for a negative base.
    fn real_power(&self, expr: Expr) -> Option<(Expr, Expr)> {
        let Node::Binary(Binary::Pow, base, exponent) = self.graph.node(expr) else { return None };
        self.graph.may_be_undefined(expr).then_some((base, exponent))
    }

    fn negative_base(&self, power: Expr, values: &[Value]) -> Option<String> {
        let (base, exponent) = self.real_power(power)?;
        if values[base.index()].ok()?.hi() >= 0.0 {
            return None;
        }
        let advice = if self.graph.as_number(exponent).is_some() {
            "write a real odd root as `sign(b)*abs(b)^p`, or else bound the base below by 0"
        } else if self.graph.constant(base).is_none() && self.has_variable(exponent) {
            // Whoever writes x^y means a positive x.
            return None;
        } else {
            "only a constant integer exponent admits a negative base, and a parameter or a variable does not"
        };
        Some(format!(
            "`{}` is undefined where its base is negative, so no solution is found there; {advice}",
            self.show(power)
        ))
    }

    fn has_variable(&self, root: Expr) -> bool {
        self.graph.reachable([root]).into_iter().any(|expr| matches!(self.graph.node(expr), Node::Variable(_)))
    }

    fn show(&self, expr: Expr) -> String {
        format!("{:.60}", self.graph.display(expr, |symbol| self.name(symbol)))
    }

    /// The value of each node of `order`, by its index. The inputs are the variables and then the parameters.
    fn evaluate(&self, order: &[Expr], input: impl Fn(usize) -> Enclosure) -> Vec<Value> {
        let mut values = vec![Ok(Enclosure::ENTIRE); self.graph.len()];
        for &expr in order {
            values[expr.index()] = self.value(expr, &values, &input);
        }
        values
    }

    fn value(&self, expr: Expr, values: &[Value], input: impl Fn(usize) -> Enclosure) -> Value {
        if let Some(constant) = self.graph.constant(expr) {
            return Ok(constant);
        }
        let of = |operand: Expr| values[operand.index()];
        let value = match self.graph.node(expr) {
            Node::Variable(index) => input(index as usize),
            Node::Parameter(index) => input(self.variables.len() + index as usize),
            Node::Neg(a) => -of(a)?,
            Node::Add(a, b) => of(a)? + of(b)?,
            Node::Sub(a, b) => of(a)? - of(b)?,
            Node::Unary(op, a) => of(a)?.unary(op).value,
            Node::Binary(op, a, b) => of(a)?.binary(op, of(b)?).value,
            Node::Power(a, exponent) => of(a)?.power(exponent).value,
            Node::Chi(a, b, _) if of(a)?.hi() <= 0.0 => of(b)?,
            Node::Chi(a, _, c) if of(a)?.lo() > 0.0 => of(c)?,
            Node::Chi(..) | Node::Number(_) | Node::Pi => Enclosure::ENTIRE,
        };
        if value.is_empty() { Err(expr) } else { Ok(value) }
    }
}

fn outer(domain: Domain) -> Enclosure {
    Enclosure::new(domain.outer()[0], domain.outer()[1])
}

/// A point of an input's domain. The first two turns take every lower end and every upper end, and the rest mix them.
fn sample(domain: Domain, input: usize, turn: usize) -> Enclosure {
    let ([lo, hi], reach) = (domain.inner(), REACHES[turn % REACHES.len()]);
    if Enclosure::new(lo, hi).is_empty() {
        return outer(domain);
    }
    let first = if lo.is_finite() { lo } else { (hi.min(0.0) - reach).max(f64::MIN) };
    let last = if hi.is_finite() { hi } else { (lo.max(0.0) + reach).min(f64::MAX) };
    let mixed = ((input as u64 + 1) * turn as u64).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 40;
    Enclosure::point([first, last, first.midpoint(last)][if turn < 2 { turn } else { mixed as usize % 3 }])
}
