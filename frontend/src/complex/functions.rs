//! The elementary functions, with their principal values.
//!
//! Every branch cut comes from `atan2`, which jumps across the negative real axis and takes the upper side's value on
//! it. So the solver sees a cut as it sees any jump.

use boxwood_isa::{Binary, Unary};

use super::Parts;
use super::arithmetic::Arithmetic;
use crate::{Expr, Node};

impl Arithmetic<'_> {
    /// There is nothing for a function that has no complex rule.
    pub fn unary(&mut self, op: Unary, z: Parts) -> Option<Parts> {
        let one = self.real(self.one);
        Some(match op {
            Unary::Sqr => self.sqr(z),
            Unary::Sqrt => self.sqrt(z),
            Unary::Exp => self.exp(z),
            Unary::Ln => self.ln(z),
            Unary::Sinh => self.hyperbolic(z, [Unary::Sinh, Unary::Cosh]),
            Unary::Cosh => self.hyperbolic(z, [Unary::Cosh, Unary::Sinh]),
            Unary::Tanh => self.tanh(z),
            Unary::Asinh => {
                let square = self.sqr(z);
                let radicand = self.add(square, one);
                let root = self.sqrt(radicand);
                self.ln_of_sum(z, root)
            }
            Unary::Acosh => {
                let [above, below] = [self.add(z, one), self.sub(z, one)].map(|side| self.sqrt(side));
                let root = self.mul(above, below);
                self.ln_of_sum(z, root)
            }
            Unary::Atanh => {
                let [above, below] = [self.add(one, z), self.sub(one, z)].map(|side| self.ln(side));
                let (twice, two) = (self.sub(above, below), self.graph.number(2));
                self.over(twice, two)
            }
            Unary::Sin => self.circular(Unary::Sinh, z)?,
            Unary::Tan => self.circular(Unary::Tanh, z)?,
            Unary::Asin => self.circular(Unary::Asinh, z)?,
            Unary::Atan => self.circular(Unary::Atanh, z)?,
            Unary::Cos => {
                let turned = self.turn_left(z);
                self.unary(Unary::Cosh, turned)?
            }
            Unary::Acos => {
                let pi = self.graph.insert(Node::Pi);
                let (right_angle, arc) = (self.half(pi), self.unary(Unary::Asin, z)?);
                self.sub(self.real(right_angle), arc)
            }
            Unary::Sinc => {
                let (norm, sine) = (self.norm(z), self.unary(Unary::Sin, z)?);
                let quotient = self.div(sine, z);
                self.chi(norm, one, quotient)
            }
            _ => return None,
        })
    }

    /// f(iz)/i, which makes the sine of the hyperbolic sine, and so on.
    fn circular(&mut self, hyperbolic: Unary, z: Parts) -> Option<Parts> {
        let turned = self.turn_left(z);
        self.unary(hyperbolic, turned).map(|value| self.turn_right(value))
    }

    fn half(&mut self, a: Expr) -> Expr {
        let two = self.graph.number(2);
        self.graph.div(a, two)
    }

    /// a·cos(angle) + i·b·sin(angle).
    fn polar(&mut self, [a, b]: [Expr; 2], angle: Expr) -> Parts {
        let [re, im] = [(a, Unary::Cos), (b, Unary::Sin)].map(|(size, op)| {
            let wave = self.graph.unary(op, angle);
            Some(self.graph.mul(size, wave))
        });
        Parts { re, im }
    }

    fn angle(&mut self, z: Parts) -> Expr {
        let [x, y] = z.written(self.graph);
        self.graph.binary(Binary::Atan2, y, x)
    }

    fn exp(&mut self, z: Parts) -> Parts {
        self.hyperbolic(z, [Unary::Exp; 2])
    }

    fn hyperbolic(&mut self, z: Parts, sizes: [Unary; 2]) -> Parts {
        let [x, y] = z.written(self.graph);
        let sizes = sizes.map(|op| self.graph.unary(op, x));
        self.polar(sizes, y)
    }

    /// (sinh 2x + i·sin 2y)/(cosh 2x + cos 2y).
    fn tanh(&mut self, z: Parts) -> Parts {
        let two = self.graph.number(2);
        let [x, y] = self.mul(self.real(two), z).written(self.graph);
        let calls = [(Unary::Sinh, x), (Unary::Sin, y), (Unary::Cosh, x), (Unary::Cos, y)];
        let [re, im, cosh, cos] = calls.map(|(op, a)| self.graph.unary(op, a));
        let divisor = self.graph.add(cosh, cos);
        self.over(Parts { re: Some(re), im: Some(im) }, divisor)
    }

    fn ln(&mut self, z: Parts) -> Parts {
        if let Parts { re: Some(x), im: None } = z
            && self.graph.constant(x).is_some_and(|x| x.lo() > 0.0)
        {
            return Parts { re: Some(self.graph.unary(Unary::Ln, x)), im: None };
        }
        let norm = self.norm(z);
        let twice = self.graph.unary(Unary::Ln, norm);
        Parts { re: Some(self.half(twice)), im: Some(self.angle(z)) }
    }

    fn ln_of_sum(&mut self, a: Parts, b: Parts) -> Parts {
        let sum = self.add(a, b);
        self.ln(sum)
    }

    fn sqrt(&mut self, z: Parts) -> Parts {
        let (norm, size, angle, zero) = (self.norm(z), self.abs(z), self.angle(z), self.graph.number(0));
        let (size, angle) = (self.graph.unary(Unary::Sqrt, size), self.half(angle));
        let root = self.polar([size; 2], angle);
        self.chi(norm, self.real(zero), root)
    }

    /// exp(w·ln z), and 0 for z = 0 if w has a positive real part.
    pub fn pow(&mut self, z: Parts, w: Parts) -> Parts {
        let logarithm = self.ln(z);
        let exponent = self.mul(w, logarithm);
        let power = self.exp(exponent);
        if logarithm.im.is_none() {
            return power;
        }
        let (norm, zero, [re, im]) = (self.norm(z), self.graph.number(0), w.written(self.graph));
        let [re, im] = [self.graph.binary(Binary::Pow, zero, re), self.graph.zero_where_defined(im)].map(Some);
        self.chi(norm, Parts { re, im }, power)
    }
}
