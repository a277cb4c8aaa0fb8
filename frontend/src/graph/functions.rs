//! The functions of scalars by their names, which the languages, the builder and Python share. Most are an operator,
//! and the others are shorthand for a few.

use std::ops::RangeInclusive;

use boxwood_isa::{Binary, Order, Unary};

use crate::{Expr, Graph, Number};

/// The error bounds are established up to this order.
const MAX_ORDER: i32 = 100;

const ONE: RangeInclusive<usize> = 1..=1;
const TWO: RangeInclusive<usize> = 2..=2;
const SEVERAL: RangeInclusive<usize> = 2..=usize::MAX;

/// The functions beside those that [`Unary`] names, and how many arguments each takes.
const FUNCTIONS: &[(&str, RangeInclusive<usize>)] = &[
    ("min", SEVERAL),
    ("max", SEVERAL),
    ("atan2", TWO),
    ("chi", 3..=3),
    ("log10", ONE),
    ("log2", ONE),
    ("cot", ONE),
    ("sec", ONE),
    ("csc", ONE),
    ("round", ONE),
    ("hypot", SEVERAL),
    ("nthroot", TWO),
    ("lambertw", 1..=2),
    ("digamma", ONE),
    ("polygamma", TWO),
    ("besselj", TWO),
    ("bessely", TWO),
    ("besseli", TWO),
    ("besselk", TWO),
];

const SPELLINGS: [(&str, &str); 9] = [
    ("log", "ln"),
    ("sgn", "sign"),
    ("arcsin", "asin"),
    ("arccos", "acos"),
    ("arctan", "atan"),
    ("arctan2", "atan2"),
    ("arcsinh", "asinh"),
    ("arccosh", "acosh"),
    ("arctanh", "atanh"),
];

pub(crate) fn function_names() -> impl Iterator<Item = &'static str> {
    let others = FUNCTIONS.iter().map(|row| row.0).chain(SPELLINGS.map(|row| row.0));
    Unary::ALL.iter().map(|op| op.mnemonic()).chain(others)
}

/// How many arguments a function takes, if there is one of that name.
pub(crate) fn arity(name: &str) -> Option<RangeInclusive<usize>> {
    let name = usual_spelling(name);
    let listed = FUNCTIONS.iter().find(|row| row.0 == name).map(|row| row.1.clone());
    listed.or_else(|| Unary::from_mnemonic(name).map(|_| ONE))
}

fn usual_spelling(name: &str) -> &str {
    SPELLINGS.iter().find(|row| row.0 == name).map_or(name, |row| row.1)
}

impl Graph {
    /// A function of scalars by its name in the model languages, or an operator by its name in bytecode.
    #[doc(hidden)]
    pub fn call(&mut self, name: &str, arguments: &[Expr]) -> Result<Expr, String> {
        let name = usual_spelling(name);
        let missing = || format!("there is no function `{name}` of {} arguments", arguments.len());
        Ok(match (name, arguments) {
            ("chi", &[a, b, c]) => self.chi(a, b, c),
            ("log10", &[x]) => self.logarithm(x, 10),
            ("log2", &[x]) => self.logarithm(x, 2),
            ("cot", &[x]) => {
                let [cosine, sine] = [Unary::Cos, Unary::Sin].map(|op| self.unary(op, x));
                self.div(cosine, sine)
            }
            ("sec" | "csc", &[x]) => {
                let (one, divisor) =
                    (self.number(1), self.unary(if name == "sec" { Unary::Cos } else { Unary::Sin }, x));
                self.div(one, divisor)
            }
            ("round", &[x]) => self.round(x),
            ("hypot", _) => self.norm(arguments),
            ("min" | "max", &[first, ref rest @ ..]) => {
                let op = if name == "min" { Binary::Min } else { Binary::Max };
                rest.iter().fold(first, |best, &next| self.binary(op, best, next))
            }
            ("pow", &[base, exponent]) => self.raise(base, exponent)?,
            ("lambertw", &[x, branch]) => match self.whole_number(branch) {
                Some(0) => self.unary(Unary::LambertW, x),
                Some(-1) => self.unary(Unary::LambertWm1, x),
                _ => {
                    return Err(
                        "the second argument of `lambertw` is the branch, and the real ones are 0 and -1".into()
                    );
                }
            },
            ("digamma", &[x]) => {
                let zero = self.number(0);
                self.binary(Binary::Polygamma, zero, x)
            }
            (_, &[x]) => self.unary(Unary::from_mnemonic(name).ok_or_else(missing)?, x),
            (_, &[a, b]) => match Binary::from_mnemonic(name).ok_or_else(missing)? {
                op if op.family_domain().is_some() => self.member(op, [a, b])?,
                op => self.binary(op, a, b),
            },
            _ => return Err(missing()),
        })
    }

    /// The value of an order, if it is a constant that the operator admits.
    pub(super) fn known_order(&self, op: Binary, order: Expr) -> Option<i32> {
        match self.constant(order).map(|bounds| op.order_between(bounds.lo(), bounds.hi())) {
            Some(Order::Known(order)) => Some(order),
            _ => None,
        }
    }

    /// The value of a constant that is certainly an integer, up to the limit on orders.
    fn whole_number(&self, expr: Expr) -> Option<i32> {
        let bounds = self.constant(expr).filter(|bounds| bounds.lo() == bounds.hi())?;
        (bounds.lo().fract() == 0.0 && bounds.lo().abs() <= MAX_ORDER.into()).then_some(bounds.lo() as i32)
    }

    /// One function of an operator's family. The order becomes a plain number, so that no rewriting can blur it.
    fn member(&mut self, op: Binary, operands: [Expr; 2]) -> Result<Expr, String> {
        let [order, x] = op.order_first(operands);
        let (place, least) = match op {
            Binary::NthRoot => ("second", 1),
            Binary::Polygamma => ("first", 0),
            _ => ("first", -MAX_ORDER),
        };
        let Some(n) = self.whole_number(order).filter(|&n| n >= least) else {
            let name = op.mnemonic();
            return Err(format!(
                "the {place} argument of `{name}` is its order, which must be a constant integer from {least} to {MAX_ORDER}"
            ));
        };
        let order = self.number(n);
        Ok(match (op, n) {
            (Binary::NthRoot, 1) => x,
            (Binary::NthRoot, 2) => self.unary(Unary::Sqrt, x),
            (Binary::NthRoot, 3) => self.unary(Unary::Cbrt, x),
            (Binary::NthRoot, _) if n % 2 == 0 => {
                let exponent = self.number(Number::ONE / Number::from(n));
                self.binary(Binary::Pow, x, exponent)
            }
            _ => {
                let [a, b] = op.order_first([order, x]);
                self.binary(op, a, b)
            }
        })
    }

    /// The logarithm of a whole power of the base is exact, so that it may be an index or an exponent.
    fn logarithm(&mut self, x: Expr, base: u8) -> Expr {
        let guess = self.constant(x).map(|value| value.hi().log(base.into()).round()).filter(|guess| guess.is_finite());
        let base = self.number(base);
        if let Some(exponent) = guess.map(|guess| guess as i32)
            && self.integer_power(base, exponent) == x
        {
            return self.number(exponent);
        }
        let [top, bottom] = [x, base].map(|each| self.unary(Unary::Ln, each));
        self.div(top, bottom)
    }

    /// The nearest integer, with a half going away from zero. Unlike sign(x)·floor(|x| + ½), no part of it jumps at 0.
    fn round(&mut self, x: Expr) -> Expr {
        let (zero, half) = (self.number(0), self.number(Number::ONE / Number::from(2)));
        let (raised, lowered) = (self.add(x, half), self.sub(x, half));
        let (up, down) = (self.unary(Unary::Floor, raised), self.unary(Unary::Ceil, lowered));
        let (positive, negative) = (self.binary(Binary::Max, up, zero), self.binary(Binary::Min, down, zero));
        self.add(positive, negative)
    }

    /// The Euclidean norm.
    fn norm(&mut self, entries: &[Expr]) -> Expr {
        if let &[only] = entries {
            return self.unary(Unary::Abs, only);
        }
        let squares: Vec<_> = entries.iter().map(|&entry| self.unary(Unary::Sqr, entry)).collect();
        let sum = squares.into_iter().reduce(|sum, square| self.add(sum, square)).unwrap_or_else(|| self.number(0));
        self.unary(Unary::Sqrt, sum)
    }
}
