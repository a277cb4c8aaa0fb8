//! The identities that give a function one form, and its exact values. An operator with no rule here is just an atom.

use boxwood_isa::{Binary, Unary};
use dashu_base::{Abs, SquareRoot, UnsignedAbs};

use super::{Algebra, Monomial, Polynomial};
use crate::{Expr, Node, Number};

/// e^(k·x) is the k-th power of the atom eˣ up to this k. Tuning chose it.
const MAX_MULTIPLE: u32 = 64;

fn fraction(top: i32, bottom: i32) -> Number {
    Number::from(top) / Number::from(bottom)
}

fn as_integer(number: &Number) -> Option<i32> {
    number.numerator().try_into().ok().filter(|_| number.denominator().is_one())
}

impl Algebra {
    pub(super) fn unary(&mut self, operator: Unary, argument: &Polynomial) -> Option<Polynomial> {
        match operator {
            Unary::Sin => Some(self.sine(argument, Number::ZERO)),
            Unary::Cos => Some(self.sine(argument, fraction(1, 2))),
            Unary::Tan => {
                let (sine, cosine) = (self.sine(argument, Number::ZERO), self.sine(argument, fraction(1, 2)));
                self.power(&cosine, -1).and_then(|secant| self.product(&sine, &secant))
            }
            Unary::Exp => self.exponential(argument),
            Unary::Sqrt => Some(self.square_root(argument)),
            _ => Some(self.apply(operator, argument)),
        }
    }

    pub(super) fn binary(&mut self, operator: Binary, a: &Polynomial, b: &Polynomial) -> Option<Polynomial> {
        let twice = b.as_number().and_then(|exponent| as_integer(&(exponent * Number::from(2))));
        match (operator, twice) {
            (Binary::Pow, Some(twice)) => {
                let root = self.square_root(a);
                self.power(&root, twice)
            }
            (Binary::Min | Binary::Max, _) if a == b => Some(a.clone()),
            _ => {
                let node = Node::Binary(operator, self.write(a), self.write(b));
                Some(self.atom(node))
            }
        }
    }

    pub(super) fn chi(&mut self, test: &Polynomial, yes: &Polynomial, no: &Polynomial) -> Polynomial {
        let test = self.write(test);
        match self.graph.constant(test) {
            Some(value) if value.hi() <= 0.0 => yes.clone(),
            Some(value) if value.lo() > 0.0 => no.clone(),
            _ => {
                let node = Node::Chi(test, self.write(yes), self.write(no));
                self.atom(node)
            }
        }
    }

    /// Replaces (√a)² by a, and cos² a by 1 − sin² a.
    pub(super) fn reduce_squares(&mut self, polynomial: Polynomial) -> Option<Polynomial> {
        let reducible = |&(atom, exponent): &(Expr, i32)| match self.graph.node(atom) {
            Node::Unary(operator @ (Unary::Sqrt | Unary::Cos), argument) if exponent >= 2 => {
                Some((atom, operator, argument))
            }
            _ => None,
        };
        let Some((atom, operator, argument)) = polynomial.terms().flat_map(|term| term.0.powers()).find_map(reducible)
        else {
            return Some(polynomial);
        };
        let square = if operator == Unary::Sqrt {
            self.expand(argument)
        } else {
            let sine = Monomial::power(self.graph.unary(Unary::Sin, argument), 2);
            Polynomial::from_iter([(Monomial::default(), Number::ONE), (sine, Number::NEG_ONE)])
        };
        let (mut low, mut high) = (Polynomial::default(), Polynomial::default());
        for (monomial, coefficient) in polynomial.terms() {
            if monomial.exponent(atom) >= 2 {
                high.extend([(monomial.times(&Monomial::power(atom, -2)), coefficient.clone())]);
            } else {
                low.extend([(monomial.clone(), coefficient.clone())]);
            }
        }
        let high = self.product(&high, &square)?;
        self.reduce_squares(low.plus_multiple(&Number::ONE, &high))
    }

    /// An atom, or the number that it is known to equal.
    fn atom(&mut self, node: Node) -> Polynomial {
        let expr = self.graph.insert(node);
        let point = self.graph.constant(expr).filter(|value| value.lo() == value.hi());
        let number = self.graph.as_number(expr).cloned().or_else(|| Number::try_from(point?.lo()).ok());
        number.map_or_else(|| Polynomial::atom(expr), Polynomial::constant)
    }

    fn apply(&mut self, operator: Unary, argument: &Polynomial) -> Polynomial {
        let node = Node::Unary(operator, self.write(argument));
        self.atom(node)
    }

    fn square_root(&mut self, argument: &Polynomial) -> Polynomial {
        let exact = argument.as_number().and_then(|square| {
            let root = Number::from_parts(square.numerator().unsigned_abs().sqrt().into(), square.denominator().sqrt());
            (root.sqr() == square).then_some(root)
        });
        exact.map_or_else(|| self.apply(Unary::Sqrt, argument), Polynomial::constant)
    }

    /// One factor for each term of the argument.
    fn exponential(&mut self, argument: &Polynomial) -> Option<Polynomial> {
        let mut product = Polynomial::constant(1);
        for (monomial, coefficient) in argument.terms() {
            let small =
                as_integer(&coefficient.numerator().clone().into()).filter(|k| k.unsigned_abs() <= MAX_MULTIPLE);
            let multiple = small.unwrap_or(if *coefficient < Number::ZERO { -1 } else { 1 });
            let part = self.write(&Polynomial::term(monomial.clone(), coefficient / Number::from(multiple)));
            let factor = Monomial::power(self.graph.unary(Unary::Exp, part), multiple);
            product = self.product(&product, &Polynomial::term(factor, Number::ONE))?;
        }
        Some(product)
    }

    /// sin(argument + shift·π), as ± the sine or cosine of an angle whose multiple of π is from 0 to below ½.
    fn sine(&mut self, argument: &Polynomial, shift: Number) -> Polynomial {
        let pi = self.graph.insert(Node::Pi);
        let (multiple, pi) = (argument.coefficient(&Monomial::power(pi, 1)), Polynomial::atom(pi));
        let (mut rest, mut phase) = (argument.clone().plus_multiple(&-&multiple, &pi), multiple + shift);
        if rest.leading_coefficient() < Number::ZERO {
            // sin x = sin(π − x).
            (rest, phase) = (rest.scaled(&Number::NEG_ONE), Number::ONE - phase);
        }
        let quarters = Number::from((&phase * Number::from(2)).floor());
        let offset = phase - &quarters / Number::from(2);
        let quadrant = as_integer(&(&quarters - Number::from((&quarters / Number::from(4)).floor() * 4))).unwrap_or(0);
        let (is_cosine, sign) = (quadrant % 2 == 1, if quadrant < 2 { Number::ONE } else { Number::NEG_ONE });
        let twelfths = (&offset - if is_cosine { fraction(1, 2) } else { Number::ZERO }).abs() * Number::from(12);
        // The sines of 0, 30°, 45°, 60° and 90° are the square roots of 0 to 4 quarters.
        let known = [0, 2, 3, 4, 6].iter().position(|&k| rest.is_empty() && twelfths == Number::from(k));
        match known {
            Some(square) => self.square_root(&Polynomial::constant(square)).scaled(&(sign / Number::from(2))),
            None => {
                let operator = if is_cosine { Unary::Cos } else { Unary::Sin };
                self.apply(operator, &rest.plus_multiple(&offset, &pi)).scaled(&sign)
            }
        }
    }
}
