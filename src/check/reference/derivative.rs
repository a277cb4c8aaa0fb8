//! Derivatives of the operators over arguments where they are continuous. Each holds every difference quotient there.
//! `z` is the operator's value.

use boxwood_isa::{Binary, Unary};

use super::transform::Builder;
use super::{Assignment, Enclosure, Scalar, Set};

#[deny(clippy::wildcard_enum_match_arm)]
pub(super) fn unary<S: Scalar>(op: Unary, x: S, z: S) -> S {
    use Unary::*;
    let number = S::exactly;
    let one = number(1.0);
    // Each form is the tighter somewhere: the product near ±1, the square on a wide interval.
    let one_less_square = || (one - x.map(Sqr)).meet((one - x) * (one + x));
    match op {
        Sqr => number(2.0) * x,
        Sqrt => number(0.5) / z,
        Exp => z,
        Ln => one / x,
        Abs => one.when(x.hi() > 0.0 || x.lo() == 0.0).join((-one).when(x.lo() < 0.0 || x.hi() == 0.0)),
        Sign | Floor | Ceil => number(0.0),
        Saw => one,
        Sin => x.map(Cos),
        Cos => -x.map(Sin),
        Tan => one + z.map(Sqr),
        Asin => one / one_less_square().map(Sqrt),
        Acos => -one / one_less_square().map(Sqrt),
        Atan => one / (one + x.map(Sqr)),
        Sinh => x.map(Cosh),
        Cosh => x.map(Sinh),
        Tanh => (one / x.map(Cosh)).map(Sqr),
        Asinh => one / (one + x.map(Sqr)).map(Sqrt),
        Acosh => one / ((x - one).map(Sqrt) * (x + one).map(Sqrt)),
        Atanh => one / one_less_square(),
        Sinc => {
            // The derivative is −x·∫ t²·sinc(tx) dt over [0, 1], and never above ½ in size.
            let near_zero = -x * x.join(number(0.0)).map(Sinc) / number(3.0);
            near_zero.meet(over(x.map(Cos) - z, x)).meet(S::between(-0.5, 0.5))
        }
        Atanhc => x * (one / one_less_square() - x.map(Atanhccc)),
        Atanhccc => {
            // The series is x·(2/5 + 4/7·x² + 6/9·x⁴ + …), with coefficients that rise towards 1.
            let tail = (number(4.0) / number(7.0)).join(one) * x.map(Sqr) / one_less_square();
            (x * (number(2.0) / number(5.0) + tail)).meet(over(one / one_less_square() - number(3.0) * z, x))
        }
        Cbrt => of_order(Binary::NthRoot, number(3.0), x, z),
        Erf => number(2.0) / S::pi().map(Sqrt) * (-x.map(Sqr)).map(Exp),
        Erfc => -unary(Erf, x, z),
        Gamma => z * unary(Lgamma, x, z),
        Lgamma => number(0.0).binary(Binary::Polygamma, x).value,
        LambertW | LambertWm1 => (-z).map(Exp) / (z + one),
        _ => unreachable!("a rule is missing"),
    }
}

/// The derivative of the function of order `n` from an operator's family.
pub(super) fn of_order<S: Scalar>(op: Binary, n: S, x: S, z: S) -> S {
    let (one, half) = (S::exactly(1.0), S::exactly(0.5));
    let neighbour = |step: S| (n + step).binary(op, x).value;
    match op {
        Binary::NthRoot => one / (n * z.power((n.lo() - 1.0) as i32).value),
        Binary::Polygamma => neighbour(one),
        Binary::BesselI => half * (neighbour(-one) + neighbour(one)),
        Binary::BesselK => -half * (neighbour(-one) + neighbour(one)),
        _ => half * (neighbour(-one) - neighbour(one)),
    }
}

/// The derivative as a formula in the steps `x` and `z`, for a function that is smooth wherever that formula is
/// defined. The others have none, and then no proof uses their higher derivatives.
pub(super) fn formula(builder: &mut Builder, op: Unary, x: usize, z: usize) -> Option<usize> {
    use Assignment::{Add, Neg, Power, Sub};
    use Unary::*;
    let one = builder.integer(1);
    let [square, value_squared] = [x, z].map(|step| builder.add(Assignment::Unary(Sqr, step)));
    let mut inverse_root = |radicand| {
        let radicand = builder.add(radicand);
        Power(builder.add(Assignment::Unary(Sqrt, radicand)), -1)
    };
    let slope = match op {
        Sqr => Add(x, x),
        Sqrt => Power(builder.add(Add(z, z)), -1),
        Exp => return Some(z),
        Ln => Power(x, -1),
        Sin => Assignment::Unary(Cos, x),
        Cos => Neg(builder.add(Assignment::Unary(Sin, x))),
        Tan => Add(one, value_squared),
        Asin => inverse_root(Sub(one, square)),
        Acos => {
            let opposite = inverse_root(Sub(one, square));
            Neg(builder.add(opposite))
        }
        Atan => Power(builder.add(Add(one, square)), -1),
        Sinh => Assignment::Unary(Cosh, x),
        Cosh => Assignment::Unary(Sinh, x),
        Tanh => Sub(one, value_squared),
        Asinh => inverse_root(Add(square, one)),
        Acosh => inverse_root(Sub(square, one)),
        Atanh => Power(builder.add(Sub(one, square)), -1),
        Cbrt => return Some(formula_of_order(builder, Binary::NthRoot, 3, x, z)),
        Erf | Erfc => {
            let (pi, exponent) =
                (builder.add(Assignment::Constant(Enclosure::PI.into(), None)), builder.add(Neg(square)));
            let [root, bell] = [(Sqrt, pi), (Exp, exponent)].map(|(op, a)| builder.add(Assignment::Unary(op, a)));
            let factor = builder.integer(if op == Erf { 2 } else { -2 });
            Assignment::Binary(Binary::Div, builder.product(factor, bell), root)
        }
        Lgamma => Assignment::Binary(Binary::Polygamma, builder.integer(0), x),
        Gamma => Assignment::Binary(Binary::Mul, z, formula(builder, Lgamma, x, z)?),
        LambertW | LambertWm1 => {
            let (growth, successor) = (builder.add(Assignment::Unary(Exp, z)), builder.add(Add(z, one)));
            Power(builder.product(growth, successor), -1)
        }
        _ => return None,
    };
    Some(builder.add(slope))
}

/// As [`formula`], for the function of order `n` from an operator's family.
pub(super) fn formula_of_order(builder: &mut Builder, op: Binary, n: i32, x: usize, z: usize) -> usize {
    let mut neighbour = |step: i32| {
        let order = builder.integer(n + step);
        builder.add(Assignment::Binary(op, order, x))
    };
    let (top, bottom) = match op {
        Binary::NthRoot => (Assignment::Power(z, 1 - n), n),
        Binary::Polygamma => return neighbour(1),
        Binary::BesselI => (Assignment::Add(neighbour(-1), neighbour(1)), 2),
        Binary::BesselK => (Assignment::Add(neighbour(-1), neighbour(1)), -2),
        _ => (Assignment::Sub(neighbour(-1), neighbour(1)), 2),
    };
    let (top, bottom) = (builder.add(top), builder.integer(bottom));
    builder.add(Assignment::Binary(Binary::Div, top, bottom))
}

/// A quotient that says nothing if the divisor can be zero.
fn over<S: Scalar>(dividend: S, divisor: S) -> S {
    if divisor.holds(0.0) { S::anything() } else { dividend / divisor }
}

#[deny(clippy::wildcard_enum_match_arm)]
pub(super) fn binary<S: Scalar>(op: Binary, a: S, b: S, z: S) -> [S; 2] {
    let (zero, one) = (S::exactly(0.0), S::exactly(1.0));
    let choice = |first: bool, second: bool| match (first, second) {
        (true, _) => [one, zero],
        (_, true) => [zero, one],
        _ => [zero.join(one); 2],
    };
    match op {
        Binary::Mul => [b, a],
        Binary::Div => [one / b, -z / b],
        Binary::Min => choice(a.hi() < b.lo(), b.hi() < a.lo()),
        Binary::Max => choice(a.lo() > b.hi(), b.lo() > a.hi()),
        Binary::Atan2 => {
            let radius_squared = a.map(Unary::Sqr) + b.map(Unary::Sqr);
            [b / radius_squared, -a / radius_squared]
        }
        Binary::Pow => [b * a.binary(Binary::Pow, b - one).value, (z * a.map(Unary::Ln)).join(zero.when(a.holds(0.0)))],
        Binary::NthRoot | Binary::Polygamma | Binary::BesselJ | Binary::BesselY | Binary::BesselI | Binary::BesselK => {
            let [order, x] = op.order_first([a, b]);
            op.order_first([zero, of_order(op, order, x, z)])
        }
        _ => unreachable!("a rule is missing"),
    }
}

pub(super) fn power<S: Scalar>(x: S, exponent: i32, z: S) -> S {
    let factor = S::exactly(exponent.into());
    match exponent {
        0 => factor,
        i32::MIN => factor * z / x,
        _ => factor * x.power(exponent - 1).value,
    }
}
