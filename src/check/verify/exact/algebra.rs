//! Functions as polynomials in their distinct nonlinear terms, at a point that is known to lie in a cell.
//!
//! Some coordinates of the point may be known exactly, and some functions may be known to be zero there. With x = 0 and
//! y² − 2 = 0, the function x·exp(y) + 3·y² − 5 expands to 3·y² − 5, which reduces to exactly 1.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use boxwood_frontend::Number;
use boxwood_isa::{Binary, Unary};

use super::point::{Exact, enclose, simplest_fraction};
use super::polynomial::{Echelon, Monomial, Polynomial};
use crate::check::verify::budget::Budget;
use crate::check::verify::cell;
use crate::reference::{Assignment, Enclosure, Function, Image, Set};

/// A product of sums is not multiplied out beyond this many monomials. Tuning chose it.
const MAX_PRODUCT: usize = 512;

/// The highest root, and power of it, whose exact value is sought. Tuning chose it.
const MAX_ROOT: usize = 16;

/// The number of the term π, which is the first.
const PI: usize = 0;

/// What a polynomial treats as one unknown number.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Term {
    Pi,
    Input(usize),
    /// A monic sum that is a divisor, or too long to multiply out.
    Sum(Polynomial),
    Unary(Unary, Polynomial),
    Binary(Binary, [Polynomial; 2]),
    Chi([Polynomial; 3]),
    /// A value whose form grew too large to keep. It equals no other term.
    Opaque(usize),
}

impl Term {
    fn operands(&self) -> &[Polynomial] {
        match self {
            Self::Pi | Self::Input(_) | Self::Opaque(_) => &[],
            Self::Sum(x) | Self::Unary(_, x) => std::slice::from_ref(x),
            Self::Binary(_, operands) => operands,
            Self::Chi(operands) => operands,
        }
    }
}

/// A term that has been given a number.
pub(super) struct KnownTerm {
    pub term: Term,
    pub range: Enclosure,
    /// The inputs that it is made of.
    pub reads: BTreeSet<usize>,
}

/// The value of an expression that is certainly defined at the point.
#[derive(Clone)]
pub(super) struct Value {
    pub form: Polynomial,
    range: Enclosure,
}

impl Value {
    pub fn number(number: Number) -> Self {
        Self { range: enclose(&number), form: Polynomial::constant(number) }
    }

    /// Each of the two descriptions may show the other that the value is one exact number.
    pub fn new(form: Polynomial, range: Enclosure) -> Self {
        let of_range = || Number::try_from(range.lo()).ok().filter(|_| cell::is_point(range));
        form.as_constant().or_else(of_range).map_or(Self { form, range }, Self::number)
    }
}

pub struct Algebra<'a> {
    cell: Vec<Enclosure>,
    pins: HashMap<usize, Exact>,
    numbers: HashMap<Term, usize>,
    pub(super) terms: Vec<KnownTerm>,
    /// What stands in the place of each input that was eliminated.
    pub(super) eliminated: BTreeMap<usize, Polynomial>,
    zeros: Echelon,
    is_interreduced: bool,
    pub(super) budget: &'a Budget,
}

impl<'a> Algebra<'a> {
    /// `pins` are the coordinates that are known exactly.
    pub fn new(cell: &[Enclosure], pins: &[(usize, Exact)], budget: &'a Budget) -> Self {
        let mut algebra = Self {
            cell: cell.to_vec(),
            pins: pins.iter().cloned().collect(),
            numbers: HashMap::new(),
            terms: Vec::new(),
            eliminated: BTreeMap::new(),
            zeros: Echelon::default(),
            is_interreduced: false,
            budget,
        };
        algebra.term(Term::Pi, Enclosure::PI);
        algebra
    }

    /// Takes it as known that a function is zero at the point. Returns false if that already follows from the others.
    pub fn assume_zero(&mut self, function: &Function) -> bool {
        self.expand(function, false).is_none_or(|value| self.zeros.insert(value.form, self.budget))
    }

    /// Whether a function is defined at the point, and a linear combination of those that are known to be zero.
    pub fn spans(&mut self, function: &Function) -> bool {
        self.expand(function, false).is_some_and(|value| self.zeros.reduce(value.form, false, self.budget).len() == 0)
    }

    /// A key that functions share only if they are multiples of one polynomial, and whether this one is a positive
    /// multiple. `None` if the function may be undefined, or is zero.
    pub fn shape(&mut self, function: &Function) -> Option<(impl Eq + std::hash::Hash + use<>, bool)> {
        let (leading, monic) = self.expand(function, false)?.form.monic(self.budget)?;
        Some((monic, leading > Number::ZERO))
    }

    /// Whether a function is defined at the point, with a value that is proved to lie in an interval that passes a
    /// test.
    pub fn shows(&mut self, function: &Function, test: impl Fn(Enclosure) -> bool) -> bool {
        // Reducing operands too finds zero factors, but hides terms that a linear combination would cancel.
        [false, true].into_iter().any(|thorough| {
            if thorough && !std::mem::replace(&mut self.is_interreduced, true) {
                self.zeros.interreduce(self.budget);
            }
            self.expand(function, thorough).is_some_and(|Value { form, range }| {
                let remainder = self.zeros.reduce(form, thorough, self.budget);
                let value = range.meet(self.evaluate(&remainder));
                !value.is_empty() && test(value)
            })
        })
    }

    fn evaluate(&self, form: &Polynomial) -> Enclosure {
        let factor = |&(term, exponent): &(usize, i64)| {
            i32::try_from(exponent).map_or(Enclosure::ENTIRE, |exponent| self.terms[term].range.power(exponent).value)
        };
        let product = |(monomial, coefficient): (&Monomial, &Number)| {
            monomial.iter().map(factor).fold(enclose(coefficient), |product, factor| product * factor)
        };
        form.0.iter().map(product).fold(Enclosure::point(0.0), |sum, product| sum + product)
    }

    /// `None` unless the function is certainly defined at the point.
    pub(super) fn expand(&mut self, function: &Function, reduces_operands: bool) -> Option<Value> {
        let mut uses = vec![0; function.steps.len()];
        function.steps.iter().flat_map(Assignment::operands).for_each(|operand| uses[operand] += 1);
        let mut values: Vec<Option<Value>> = Vec::with_capacity(uses.len());
        for step in &function.steps {
            let is_linear = matches!(step, Assignment::Add(..) | Assignment::Sub(..) | Assignment::Neg(_));
            // The last use takes a value instead of a copy, so that a long sum takes linear time.
            let fetch = |operand: usize| {
                uses[operand] -= 1;
                let value = if uses[operand] == 0 { values[operand].take() } else { values[operand].clone() }?;
                self.budget.spend(if uses[operand] == 0 { 8 } else { 8 * value.form.len() });
                Some(if reduces_operands && !is_linear { self.settle(value) } else { value })
            };
            let operands = step.operands().into_iter().map(fetch).collect();
            self.budget.remains()?;
            values.push(self.apply(step, operands, reduces_operands));
        }
        values.swap_remove(function.result)
    }

    /// The exact number that a value reduces to, or else the value itself.
    fn settle(&self, value: Value) -> Value {
        self.zeros.reduce(value.form.clone(), true, self.budget).as_constant().map_or(value, Value::number)
    }

    fn apply(&mut self, step: &Assignment, operands: Vec<Option<Value>>, reduces: bool) -> Option<Value> {
        let mut operands = operands.into_iter();
        let mut next = || operands.next().flatten();
        let defined = |image: Image| image.defined.then_some(image.value);
        Some(match *step {
            Assignment::Input(k) => match self.pins.get(&k) {
                Some(exact) => {
                    let monomial = if exact.times_pi { vec![(PI, 1)] } else { vec![] };
                    Value::new(Polynomial::single(monomial, exact.ratio.clone()), exact.enclosure())
                }
                None => match self.eliminated.get(&k) {
                    Some(form) => Value::new(form.clone(), self.cell[k]),
                    None => self.term(Term::Input(k), self.cell[k]),
                },
            },
            Assignment::Constant(_, Some(ref number)) => Value::number(Number::clone(number)),
            Assignment::Constant(_, None) => self.term(Term::Pi, Enclosure::PI),
            Assignment::Copy(_) => next()?,
            Assignment::Neg(_) => self.negate(next()?),
            Assignment::Add(..) => self.add(next()?, next()?),
            Assignment::Sub(..) => self.add(next()?, self.negate(next()?)),
            Assignment::Power(_, exponent) => {
                let base = next()?;
                let range = defined(base.range.power(exponent))?;
                Value::new(self.power(base, exponent).form, range)
            }
            Assignment::Unary(op, _) => {
                let x = next()?;
                let range = defined(x.range.unary(op))?;
                self.unary(op, x, range)
            }
            Assignment::Binary(op, ..) => {
                let (a, b) = (next()?, next()?);
                let range = defined(a.range.binary(op, b.range))?;
                self.binary(op, a, b, range, reduces)
            }
            Assignment::Chi(..) => match (next()?, next(), next()) {
                (test, then, _) if test.range.hi() <= 0.0 => then?,
                (test, _, otherwise) if test.range.lo() > 0.0 => otherwise?,
                (test, Some(b), Some(c)) => self.term(Term::Chi([test.form, b.form, c.form]), b.range.join(c.range)),
                _ => return None,
            },
        })
    }

    pub(super) fn unary(&mut self, op: Unary, x: Value, range: Enclosure) -> Value {
        let is_negative = x.form.0.last_key_value().is_some_and(|(_, leading)| *leading < Number::ZERO);
        let exact = match op {
            Unary::Sqr => return Value::new(self.power(x, 2).form, range),
            Unary::Abs if x.range.lo() >= 0.0 => return x,
            Unary::Abs if x.range.hi() <= 0.0 => return self.negate(x),
            // These make sin(a − b) and sin(b − a) one term.
            Unary::Cos if is_negative => return self.unary(op, self.negate(x), range),
            Unary::Sin if is_negative => {
                let opposite = self.unary(op, self.negate(x), -range);
                return self.negate(opposite);
            }
            Unary::Sqrt => x.form.as_constant().and_then(|x| rational_power(&x, &half(), range)),
            _ => x.form.as_multiple_of(&[(PI, 1)]).and_then(|turns| rational_angle(op, turns)),
        };
        exact.map_or_else(|| self.term(Term::Unary(op, x.form), range), Value::number)
    }

    fn binary(&mut self, op: Binary, a: Value, b: Value, range: Enclosure, reduces: bool) -> Value {
        match op {
            Binary::Mul => return self.multiply(a, b),
            Binary::Div => {
                let reciprocal = self.power(b, -1);
                return Value::new(self.multiply(a, reciprocal).form, range);
            }
            Binary::Min | Binary::Max => {
                let difference = self.add(a.clone(), self.negate(b.clone()));
                let difference = if reduces { self.settle(difference) } else { difference }.range;
                if difference.hi() <= 0.0 || difference.lo() >= 0.0 {
                    return if (difference.hi() <= 0.0) == (op == Binary::Min) { a } else { b };
                }
            }
            Binary::Pow => {
                let operands = a.form.as_constant().zip(b.form.as_constant());
                if let Some(exact) = operands.and_then(|(base, exponent)| rational_power(&base, &exponent, range)) {
                    return Value::number(exact);
                }
            }
            _ => {}
        }
        self.term(Term::Binary(op, [a.form, b.form]), range)
    }

    pub(super) fn term(&mut self, term: Term, range: Enclosure) -> Value {
        let number = *self.numbers.entry(term).or_insert_with_key(|term| {
            let factors = term.operands().iter().flat_map(|operand| operand.0.keys()).flatten();
            let mut reads: BTreeSet<_> = factors.flat_map(|factor| &self.terms[factor.0].reads).copied().collect();
            if let Term::Input(input) = *term {
                reads.insert(input);
            }
            self.budget.spend(reads.len());
            self.terms.push(KnownTerm { term: term.clone(), range, reads });
            self.terms.len() - 1
        });
        Value::new(Polynomial::single(vec![(number, 1)], Number::ONE), range)
    }

    fn negate(&self, x: Value) -> Value {
        Value { form: x.form.scaled(-Number::ONE, self.budget), range: -x.range }
    }

    fn add(&self, a: Value, b: Value) -> Value {
        let (mut long, short) = if a.form.len() >= b.form.len() { (a.form, b.form) } else { (b.form, a.form) };
        long.add_multiple(&Number::ONE, &Monomial::new(), &short, self.budget);
        Value::new(long, a.range + b.range)
    }

    pub(super) fn multiply(&mut self, mut a: Value, mut b: Value) -> Value {
        let range = a.range * b.range;
        if let Some(radicand) = self.radicand(&a.form).filter(|_| a.form == b.form) {
            return Value::new(radicand, range);
        }
        if a.form.len().min(b.form.len()) > 1 && a.form.len() * b.form.len() > MAX_PRODUCT {
            (a, b) = (self.as_monomial(a), self.as_monomial(b));
        }
        match a.form.times(&b.form, self.budget) {
            form if form.is_too_large() => self.term(Term::Opaque(self.terms.len()), range),
            form => Value::new(form, range),
        }
    }

    /// The square of a multiple of a square root.
    fn radicand(&self, form: &Polynomial) -> Option<Polynomial> {
        let (monomial, factor) = form.0.iter().next().filter(|_| form.len() == 1)?;
        let [(number, 1)] = monomial[..] else { return None };
        let Term::Unary(Unary::Sqrt, radicand) = &self.terms[number].term else { return None };
        Some(radicand.scaled(factor.sqr(), self.budget))
    }

    /// The base is not zero if the exponent is negative.
    pub(super) fn power(&mut self, mut base: Value, exponent: i32) -> Value {
        if exponent < 0 {
            let Value { form, range } = self.as_monomial(base);
            let range = Enclosure::point(1.0) / range;
            base = match form.reciprocal() {
                Some(form) => Value::new(form, range),
                None => self.term(Term::Opaque(self.terms.len()), range),
            };
        }
        let mut result = Value::number(Number::ONE);
        for bit in (0..u32::BITS - exponent.unsigned_abs().leading_zeros()).rev() {
            result = self.multiply(result.clone(), result);
            if exponent.unsigned_abs() >> bit & 1 == 1 {
                result = self.multiply(result, base.clone());
            }
        }
        result
    }

    /// Makes a sum one term.
    fn as_monomial(&mut self, x: Value) -> Value {
        let Some((leading, monic)) = x.form.monic(self.budget).filter(|_| x.form.len() > 1) else { return x };
        let sum = self.term(Term::Sum(monic), x.range * enclose(&(Number::ONE / &leading)));
        Value { form: sum.form.scaled(leading, self.budget), range: x.range }
    }
}

fn half() -> Number {
    Number::ONE / Number::from(2)
}

/// A real power that is defined and lies in `range`, if it is a short fraction.
fn rational_power(base: &Number, exponent: &Number, range: Enclosure) -> Option<Number> {
    let small = |count: Option<usize>| count.filter(|&count| count <= MAX_ROOT);
    let (power, root) = (small(exponent.numerator().try_into().ok())?, small(exponent.denominator().try_into().ok())?);
    simplest_fraction(range).filter(|guess| *guess >= Number::ZERO && guess.pow(root) == base.pow(power))
}

/// The sine, cosine or tangent of `turns` times π, if that is rational. By Niven's theorem there are no other cases.
fn rational_angle(op: Unary, turns: Number) -> Option<Number> {
    /// In halves, at each sixth of π and at each quarter.
    const SINES: [Option<i32>; 6] = [Some(0), Some(1), None, Some(2), None, Some(1)];
    const TANGENTS: [Option<i32>; 4] = [Some(0), Some(2), None, Some(-2)];
    let count = |parts: i64| {
        let count = Some(&turns * Number::from(parts)).filter(|count| count.denominator().is_one())?;
        i64::try_from(count.numerator()).ok().map(|count| count.rem_euclid(2 * parts) as usize)
    };
    let sine = |sixths: usize| SINES[sixths % 6].map(|halves| if sixths % 12 < 6 { halves } else { -halves });
    let halves = match op {
        Unary::Sin => sine(count(6)?),
        Unary::Cos => sine(count(6)? + 3),
        Unary::Tan => TANGENTS[count(4)? % 4],
        _ => None,
    };
    Some(Number::from(halves?) * half())
}
