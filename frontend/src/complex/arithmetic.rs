//! The four operations and whole powers. Each part of an operand is in some part of the result, which is therefore
//! undefined wherever the operand is.

use boxwood_isa::Unary;

use super::Parts;
use crate::{Expr, Graph};

/// A real expression, or zero.
type Part = Option<Expr>;

pub(super) struct Arithmetic<'a> {
    pub graph: &'a mut Graph,
    pub one: Expr,
}

impl<'a> Arithmetic<'a> {
    pub fn new(graph: &'a mut Graph) -> Self {
        Self { one: graph.number(1), graph }
    }

    fn plus(&mut self, a: Part, b: Part) -> Part {
        a.zip(b).map(|(a, b)| self.graph.add(a, b)).or(a).or(b)
    }

    fn minus(&mut self, a: Part, b: Part) -> Part {
        match (a, b) {
            (_, None) => a,
            (None, Some(b)) => Some(self.graph.neg(b)),
            (Some(a), Some(b)) => Some(self.graph.sub(a, b)),
        }
    }

    fn times(&mut self, a: Part, b: Part) -> Part {
        match (a?, b?) {
            (one, other) | (other, one) if one == self.one => Some(other),
            (a, b) => Some(self.graph.mul(a, b)),
        }
    }

    pub fn neg(&mut self, a: Parts) -> Parts {
        self.sub(Parts { re: None, im: None }, a)
    }

    pub fn add(&mut self, a: Parts, b: Parts) -> Parts {
        Parts { re: self.plus(a.re, b.re), im: self.plus(a.im, b.im) }
    }

    pub fn sub(&mut self, a: Parts, b: Parts) -> Parts {
        Parts { re: self.minus(a.re, b.re), im: self.minus(a.im, b.im) }
    }

    pub fn mul(&mut self, a: Parts, b: Parts) -> Parts {
        let [rr, ii, ri, ir] = [(a.re, b.re), (a.im, b.im), (a.re, b.im), (a.im, b.re)].map(|(a, b)| self.times(a, b));
        Parts { re: self.minus(rr, ii), im: self.plus(ri, ir) }
    }

    /// i·a.
    pub fn turn_left(&mut self, a: Parts) -> Parts {
        Parts { re: self.minus(None, a.im), im: a.re }
    }

    /// a/i.
    pub fn turn_right(&mut self, a: Parts) -> Parts {
        Parts { re: a.im, im: self.minus(None, a.re) }
    }

    pub fn div(&mut self, a: Parts, b: Parts) -> Parts {
        let (top, bottom) = match (b.re, b.im) {
            (Some(real), None) => (a, real),
            (None, Some(imaginary)) => (self.turn_right(a), imaginary),
            _ => {
                let conjugate = Parts { re: b.re, im: self.minus(None, b.im) };
                (self.mul(a, conjugate), self.norm(b))
            }
        };
        self.over(top, bottom)
    }

    pub fn over(&mut self, a: Parts, divisor: Expr) -> Parts {
        let [re, im] = [a.re, a.im].map(|part| part.map(|part| self.graph.div(part, divisor)));
        Parts { re, im }
    }

    fn squares(&mut self, a: Parts) -> [Part; 2] {
        [a.re, a.im].map(|part| part.map(|part| self.graph.unary(Unary::Sqr, part)))
    }

    /// |a|².
    pub fn norm(&mut self, a: Parts) -> Expr {
        let [re, im] = self.squares(a);
        self.plus(re, im).expect("a number has a part")
    }

    pub fn abs(&mut self, a: Parts) -> Expr {
        let norm = self.norm(a);
        self.graph.unary(Unary::Sqrt, norm)
    }

    pub fn sqr(&mut self, a: Parts) -> Parts {
        let ([re, im], product, two) = (self.squares(a), self.times(a.re, a.im), self.graph.number(2));
        Parts { re: self.minus(re, im), im: self.times(Some(two), product) }
    }

    pub fn real(&self, expr: Expr) -> Parts {
        Parts { re: Some(expr), im: None }
    }

    pub fn power(&mut self, a: Parts, exponent: i32) -> Parts {
        let Some(top_bit) = exponent.unsigned_abs().checked_ilog2() else {
            let norm = self.norm(a);
            let power = self.graph.integer_power(norm, 0);
            return self.real(power);
        };
        let power = (0..top_bit).rev().fold(a, |power, bit| {
            let square = self.sqr(power);
            if exponent.unsigned_abs() >> bit & 1 == 1 { self.mul(square, a) } else { square }
        });
        if exponent < 0 { self.div(self.real(self.one), power) } else { power }
    }

    pub fn chi(&mut self, condition: Expr, at_most_zero: Parts, above_zero: Parts) -> Parts {
        let zero = self.graph.number(0);
        let mut choose =
            |a: Part, b: Part| a.or(b).map(|_| self.graph.chi(condition, a.unwrap_or(zero), b.unwrap_or(zero)));
        Parts { re: choose(at_most_zero.re, above_zero.re), im: choose(at_most_zero.im, above_zero.im) }
    }
}
