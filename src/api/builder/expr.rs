//! The operators and functions of an expression.

use std::ops::{Add, AddAssign, Div, DivAssign, Mul, MulAssign, Neg, Sub, SubAssign};

use boxwood_frontend::{Expr as Id, Node};
use boxwood_isa::{Binary, Unary};

use super::{ModelBuilder, Operand};

/// An expression of a [`ModelBuilder`]. Combine it with `+`, `-`, `*`, `/`, its methods and any [`Operand`].
#[derive(Clone, Copy)]
#[must_use = "an expression does nothing until it is part of a required condition"]
pub struct Expr<'a> {
    pub(super) builder: &'a ModelBuilder,
    pub(super) id: Id,
}

macro_rules! functions {
    ($($(#[$doc:meta])* $operator:ident $name:ident $facts:tt)*) => {$(
        $(#[$doc])*
        pub fn $name(self) -> Self {
            self.insert(Node::Unary(Unary::$operator, self.id))
        }
    )*};
}

macro_rules! shorthand {
    ($($(#[$doc:meta])* $name:ident)*) => {$(
        $(#[$doc])*
        pub fn $name(self) -> Self {
            self.builder.call(stringify!($name), &[self.id])
        }
    )*};
}

macro_rules! families {
    ($($(#[$doc:meta])* $name:ident $operator:ident)*) => {$(
        $(#[$doc])*
        ///
        /// An order beyond ±100 is a mistake.
        pub fn $name(self, n: i32) -> Self {
            self.builder.call(stringify!($name), &Binary::$operator.order_first([self.builder.number(n).id, self.id]))
        }
    )*};
}

/// Functions.
impl Expr<'_> {
    boxwood_isa::for_each_unary!(functions);

    shorthand! {
        /// The logarithm to the base 10, for x > 0.
        log10
        /// The logarithm to the base 2, for x > 0.
        log2
        /// cos(x)/sin(x).
        cot
        /// 1/cos(x).
        sec
        /// 1/sin(x).
        csc
        /// The nearest integer. A half goes away from zero.
        round
        /// The derivative of ln |Γ(x)|, except at 0, −1, −2, ….
        digamma
    }

    families! {
        /// The real n-th root. For an even n, x must not be negative.
        nthroot NthRoot
        /// The n-th derivative of [`digamma`](Self::digamma).
        polygamma Polygamma
        /// Bessel's function Jₙ(x).
        besselj BesselJ
        /// Bessel's function Yₙ(x), for x > 0.
        bessely BesselY
        /// The modified Bessel function Iₙ(x).
        besseli BesselI
        /// The modified Bessel function Kₙ(x), for x > 0.
        besselk BesselK
    }

    /// √(x² + y²).
    pub fn hypot(self, y: impl Operand) -> Self {
        self.builder.call("hypot", &[self.id, self.builder.number(y).id])
    }

    /// A power, as `^` in a model's text. The base may be negative only if the exponent is a constant integer.
    pub fn pow(self, exponent: impl Operand) -> Self {
        self.builder.call("pow", &[self.id, self.builder.number(exponent).id])
    }

    /// The lesser of the two.
    pub fn min(self, other: impl Operand) -> Self {
        self.combine(other, |a, b| Node::Binary(Binary::Min, a, b))
    }

    /// The greater of the two.
    pub fn max(self, other: impl Operand) -> Self {
        self.combine(other, |a, b| Node::Binary(Binary::Max, a, b))
    }

    /// The angle in (−π, π] of the point (`x`, `self`), away from the origin.
    pub fn atan2(self, x: impl Operand) -> Self {
        self.combine(x, |y, x| Node::Binary(Binary::Atan2, y, x))
    }

    /// The first operand where `self` ≤ 0, and the second elsewhere.
    pub fn chi(self, at_most_zero: impl Operand, above_zero: impl Operand) -> Self {
        let first = self.builder.number(at_most_zero).id;
        self.combine(above_zero, |test, second| Node::Chi(test, first, second))
    }

    fn combine(self, other: impl Operand, node: impl FnOnce(Id, Id) -> Node) -> Self {
        self.insert(node(self.id, self.builder.number(other).id))
    }

    fn insert(self, node: Node) -> Self {
        self.builder.make(|model| Ok(model.graph.insert(node)))
    }
}

impl Neg for Expr<'_> {
    type Output = Self;
    fn neg(self) -> Self {
        self.insert(Node::Neg(self.id))
    }
}

// With one type of integer on the left, the type of `2 * x` is known at once, so that `(2 * x).sin()` compiles.
macro_rules! operator {
    ($operator:ident $method:ident, $assign:ident $assign_method:ident, $node:expr) => {
        operator!($operator $method for i32, f64, &str);

        impl<T: Operand> $operator<T> for Expr<'_> {
            type Output = Self;
            fn $method(self, other: T) -> Self {
                self.combine(other, $node)
            }
        }

        impl<T: Operand> $assign<T> for Expr<'_> {
            fn $assign_method(&mut self, other: T) {
                *self = self.$method(other);
            }
        }
    };
    ($operator:ident $method:ident for $($left:ty),*) => {$(
        impl<'a> $operator<Expr<'a>> for $left {
            type Output = Expr<'a>;
            fn $method(self, other: Expr<'a>) -> Expr<'a> {
                other.builder.number(self).$method(other)
            }
        }
    )*};
}

operator!(Add add, AddAssign add_assign, Node::Add);
operator!(Sub sub, SubAssign sub_assign, Node::Sub);
operator!(Mul mul, MulAssign mul_assign, |a, b| Node::Binary(Binary::Mul, a, b));
operator!(Div div, DivAssign div_assign, |a, b| Node::Binary(Binary::Div, a, b));

impl std::fmt::Debug for Expr<'_> {
    /// Prints it in the model language.
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let text = self.builder.edit(|model| Ok(model.graph.display(self.id, |symbol| model.name(symbol)).to_string()));
        f.write_str(text.as_deref().unwrap_or("<part of a model with a mistake>"))
    }
}
