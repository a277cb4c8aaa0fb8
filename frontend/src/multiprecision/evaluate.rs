//! Expressions, and the rule for each operator.

use boxwood_isa::{Binary, Order, Unary};
use rustc_hash::FxHashMap;

use super::BigInterval;
use crate::{Expr, Graph, Model, Node, Quantity};

/// The greatest order of a value. Rigour needs a power of such a value to keep its exponent within 64 bits.
const MAX_ORDER: i64 = 1 << 30;

/// Why an expression has no enclosure.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Obstacle {
    /// This operator has no rule in multiple precision.
    NoRule(&'static str),
    /// An argument is too large, or too near a pole or a jump for this precision.
    Unbounded,
    /// It reads the parameter with this index, for which there is no input.
    Parameter(usize),
    /// The signal to stop came.
    Stopped,
}

type Outcome = Result<BigInterval, Obstacle>;

/// Encloses some expressions on a box. Each number of the graph is taken exactly, and rounded to `bits`.
pub fn evaluate(
    graph: &Graph,
    roots: &[Expr],
    (variables, parameters): (&[BigInterval], &[Option<BigInterval>]),
    bits: i64,
    must_stop: &dyn Fn() -> bool,
) -> Vec<Outcome> {
    let mut values = FxHashMap::<Expr, Outcome>::default();
    for expr in graph.reachable(roots.iter().copied()) {
        let of = |operand| values[&operand].as_ref().map_err(|&obstacle| obstacle);
        let value = || match graph.node(expr) {
            Node::Variable(k) => Ok(variables[k as usize].clone()),
            Node::Parameter(k) => parameters[k as usize].clone().ok_or(Obstacle::Parameter(k as usize)),
            Node::Number(_) => Ok(BigInterval::new(graph.as_number(expr).expect("it is a number"), bits)),
            Node::Pi => Ok(BigInterval::pi(bits)),
            Node::Neg(a) => Ok(-of(a)?),
            Node::Add(a, b) => Ok(of(a)? + of(b)?),
            Node::Sub(a, b) => Ok(of(a)? - of(b)?),
            Node::Unary(..) | Node::Binary(..) if must_stop() => Err(Obstacle::Stopped),
            Node::Unary(op, a) => unary(op, of(a)?)?.ok_or(Obstacle::Unbounded),
            Node::Binary(op, a, b) => binary(op, of(a)?, of(b)?)?.ok_or(Obstacle::Unbounded),
            Node::Power(a, exponent) => of(a)?.power(exponent).ok_or(Obstacle::Unbounded),
            Node::Chi(a, b, _) if of(a)?.is_at_most_zero() => of(b).cloned(),
            Node::Chi(a, _, c) if of(a)?.is_positive() => of(c).cloned(),
            Node::Chi(_, b, c) => Ok(of(b)?.hull(of(c)?)),
        };
        let value = value().and_then(|value| match value.order() {
            Some(order) if order.abs() > MAX_ORDER => Err(Obstacle::Unbounded),
            _ => Ok(value.with_bits(bits)),
        });
        values.insert(expr, value);
    }
    roots.iter().map(|root| values[root].clone()).collect()
}

/// Encloses each parameter of a model that is one exactly known number.
pub fn exact_parameters(model: &Model, bits: i64) -> Vec<Option<BigInterval>> {
    let mut graph = Graph::default();
    let exact = |parameter: &Quantity| {
        let [lower, upper] = [0, 1].map(|side| parameter.domain.write_end(side, &mut graph));
        evaluate(&graph, &[lower.filter(|_| lower == upper)?], (&[], &[]), bits, &|| false).pop()?.ok()
    };
    model.parameters.iter().map(exact).collect()
}

pub(super) fn unary(op: Unary, x: &BigInterval) -> Result<Option<BigInterval>, Obstacle> {
    let one = BigInterval::integer(1);
    let cosine_of_arc = || (&one - &x.sqr()).sqrt();
    let quotient = |[top, bottom]: [BigInterval; 2]| top.divide(&bottom);
    // Where x may be 0, these even functions lie within x² of their value there.
    let even = |at_zero: BigInterval, elsewhere: &dyn Fn() -> Option<BigInterval>| {
        if x.holds_zero() && x.order() < Some(0) { Some(&at_zero + &x.sqr().hull(&-&x.sqr())) } else { elsewhere() }
    };
    Ok(match op {
        Unary::Sqr => Some(x.sqr()),
        Unary::Sqrt => x.sqrt(),
        Unary::Exp => x.exp(),
        Unary::Ln => x.ln(),
        Unary::Abs => Some(x.abs()),
        Unary::Sign => Some(x.sign()),
        Unary::Floor => Some(x.floor()),
        Unary::Ceil => Some(-&(-x).floor()),
        Unary::Saw => Some(x - &(x + &one.shifted(-1)).floor()),
        Unary::Sin => x.sin_cos().map(|[sine, _]| sine),
        Unary::Cos => x.sin_cos().map(|[_, cosine]| cosine),
        Unary::Tan => x.sin_cos().and_then(quotient),
        Unary::Asin => cosine_of_arc().and_then(|cosine| x.atan2(&cosine)),
        Unary::Acos => cosine_of_arc().and_then(|sine| sine.atan2(x)),
        Unary::Atan => x.atan(),
        Unary::Sinh => x.sinh_cosh().map(|[sine, _]| sine),
        Unary::Cosh => x.sinh_cosh().map(|[_, cosine]| cosine),
        Unary::Tanh => x.sinh_cosh().and_then(quotient),
        Unary::Asinh => x.asinh(),
        Unary::Acosh => (&x.sqr() - &one).sqrt().and_then(|root| (x + &root).ln()),
        Unary::Atanh => x.atanh(),
        Unary::Sinc => even(one.clone(), &|| x.sin_cos()?[0].divide(x)),
        Unary::Atanhc => even(one.clone(), &|| x.atanh()?.divide(x)),
        Unary::Atanhccc => {
            let third = one.with_bits(x.bits()).divide(&BigInterval::integer(3)).expect("3 is positive");
            even(third, &|| (&x.atanh()? - x).divide(&x.power(3)?))
        }
        Unary::Cbrt => x.odd_root(3),
        Unary::Erf => x.erf(),
        Unary::Erfc => x.erf().map(|erf| &one - &erf),
        Unary::Gamma => x.gamma(),
        Unary::Lgamma => x.gamma().and_then(|gamma| gamma.abs().ln()),
        Unary::LambertW | Unary::LambertWm1 => x.lambert(op),
        _ => return Err(Obstacle::NoRule(op.mnemonic())),
    })
}

pub(super) fn binary(op: Binary, a: &BigInterval, b: &BigInterval) -> Result<Option<BigInterval>, Obstacle> {
    Ok(match op {
        Binary::Mul => Some(a * b),
        Binary::Div => a.divide(b),
        Binary::Min => Some(-&(-a).max(&-b)),
        Binary::Max => Some(a.max(b)),
        Binary::Atan2 => a.atan2(b),
        Binary::Pow if a.order().is_none() => Some(a.clone()),
        Binary::Pow => a.ln().and_then(|logarithm| (b * &logarithm).exp()),
        Binary::NthRoot | Binary::BesselJ | Binary::BesselY | Binary::BesselI | Binary::BesselK => {
            let [order, x] = op.order_first([a, b]);
            match op.order_between(order.enclosure().lo(), order.enclosure().hi()) {
                Order::Known(n) if op == Binary::NthRoot => x.odd_root(n),
                Order::Known(n) => x.bessel(op, n),
                Order::Invalid | Order::Unknown => None,
            }
        }
        _ => return Err(Obstacle::NoRule(op.mnemonic())),
    })
}
