//! From the algebra back to the graph, with as few occurrences as can easily be had.

use boxwood_isa::{Binary, Unary};
use rustc_hash::{FxHashMap, FxHashSet};

use super::algebra::{Algebra, Budget, Factors, Id, Sum, Term};
use super::name::Eligible;
use super::univariate::{MAX_SHIFT, Polynomial};
use crate::{Expr, Graph, Node, Number};

/// Factoring recurses, and stops taking factors out at this depth.
const MAX_DEPTH: usize = 64;

pub(super) struct Writer<'a> {
    algebra: &'a mut Algebra,
    graph: &'a mut Graph,
    factors_out: bool,
    written: FxHashMap<Id, Expr>,
    /// The expressions that are whole terms, as opposed to the first few operands of one.
    whole: FxHashSet<Expr>,
    other_ways: FxHashMap<Expr, Vec<Expr>>,
    depth: usize,
    too_deep: bool,
    budget: Budget,
}

impl<'a> Writer<'a> {
    /// With `factors_out`, each sum is simplified as it is written.
    pub(super) fn new(algebra: &'a mut Algebra, graph: &'a mut Graph, factors_out: bool) -> Self {
        let (written, whole, other_ways) = Default::default();
        Self {
            algebra,
            graph,
            factors_out,
            written,
            whole,
            other_ways,
            depth: 0,
            too_deep: false,
            budget: Budget(2_000_000),
        }
    }

    /// What may be named, unless some term was too deep to write.
    pub(super) fn finish(self) -> Option<Eligible> {
        (!self.too_deep).then_some(Eligible::Terms {
            whole: self.whole,
            other_ways: self.other_ways,
            monotonic_too: self.factors_out,
        })
    }

    fn term(&mut self, id: Id) -> Expr {
        if let Some(&expr) = self.written.get(&id) {
            return expr;
        }
        self.too_deep |= self.depth > 4 * MAX_DEPTH;
        if self.too_deep {
            return self.graph.number(0);
        }
        self.depth += 1;
        let expr = match self.algebra.term(id).clone() {
            Term::Input(expr) | Term::Constant(expr) | Term::Opaque(expr) => expr,
            Term::Sum(sum) => self.sum(sum),
            Term::Product(factors) => self.product(&factors),
            Term::Unary(operator, a) => {
                let node = Node::Unary(operator, self.term(a));
                self.graph.insert(node)
            }
            Term::Binary(operator, a, b) => {
                let node = Node::Binary(operator, self.term(a), self.term(b));
                self.graph.insert(node)
            }
            Term::Equal(ways) => {
                let ways: Vec<_> = ways.into_iter().map(|way| self.term(way)).collect();
                self.other_ways.insert(ways[0], ways[1..].to_vec());
                ways[0]
            }
        };
        self.depth -= 1;
        self.whole.insert(expr);
        self.written.insert(id, expr);
        expr
    }

    fn product(&mut self, factors: &[(Id, i32)]) -> Expr {
        let mut sides = [None; 2];
        for &(id, exponent) in factors {
            let base = self.term(id);
            let power = match exponent.abs() {
                1 => base,
                2 => self.graph.insert(Node::Unary(Unary::Sqr, base)),
                count => self.graph.insert(Node::Power(base, count)),
            };
            self.whole.insert(power);
            let side = &mut sides[usize::from(exponent < 0)];
            *side = Some(side.map_or(power, |earlier| self.graph.insert(Node::Binary(Binary::Mul, earlier, power))));
        }
        let above = sides[0].unwrap_or_else(|| self.graph.number(1));
        sides[1].map_or(above, |below| self.graph.insert(Node::Binary(Binary::Div, above, below)))
    }

    pub(super) fn sum(&mut self, mut sum: Sum) -> Expr {
        let mut settled = Sum::default();
        if self.factors_out && self.depth < MAX_DEPTH && sum.terms.len() > 1 {
            self.merge_sinusoids(&mut sum);
            loop {
                self.centre_polynomials(&mut sum, &mut settled);
                if !self.budget.spend(sum.terms.len()) || !self.take_out_factor(&mut sum, &mut settled) {
                    break;
                }
            }
        }
        let Sum { offset, terms } = sum.plus_multiple(&Number::ONE, &settled);
        let mut total = None;
        for (id, coefficient) in terms {
            let term = self.term(id);
            total = Some(self.add(total, coefficient, Some(term)));
        }
        total.filter(|_| offset.is_zero()).unwrap_or_else(|| self.add(total, offset, None))
    }

    /// total + coefficient·term, without needless ones and double signs.
    fn add(&mut self, total: Option<Expr>, coefficient: Number, term: Option<Expr>) -> Expr {
        let negative = coefficient < Number::ZERO;
        let size = if negative { -coefficient } else { coefficient };
        let part = match term {
            Some(term) if size.is_one() => term,
            _ => {
                let size = self.graph.number(size);
                term.map_or(size, |term| self.graph.insert(Node::Binary(Binary::Mul, size, term)))
            }
        };
        match (total, negative) {
            (None, false) => part,
            (None, true) => self.graph.insert(Node::Neg(part)),
            (Some(total), false) => self.graph.insert(Node::Add(total, part)),
            (Some(total), true) => self.graph.insert(Node::Sub(total, part)),
        }
    }

    /// a·cos x + b·sin x is one sinusoid, √(a² + b²)·cos(x − atan2(b, a)).
    fn merge_sinusoids(&mut self, sum: &mut Sum) {
        let argument = |operator, id| {
            if let Term::Unary(own, x) = *self.algebra.term(id)
                && own == operator
            {
                Some(x)
            } else {
                None
            }
        };
        let sines: FxHashMap<_, _> =
            sum.terms.iter().filter_map(|(id, b)| Some((argument(Unary::Sin, *id)?, (*id, b.clone())))).collect();
        let pair = |(id, a): &(Id, Number)| {
            let x = argument(Unary::Cos, *id)?;
            Some((x, (*id, a.clone()), sines.get(&x)?.clone()))
        };
        let pairs: Vec<_> = sum.terms.iter().filter_map(pair).collect();
        let mut changes = Vec::new();
        for (x, (cos, a), (sin, b)) in pairs {
            let [square, across, up] =
                [a.sqr() + b.sqr(), a.clone(), b.clone()].map(|number| self.graph.number(number));
            let constants = [Node::Unary(Unary::Sqrt, square), Node::Binary(Binary::Atan2, up, across)];
            let [amplitude, phase] = constants.map(|node| self.algebra.intern(Term::Constant(self.graph.insert(node))));
            let shifted =
                self.algebra.intern_sum(Sum::new(Number::ZERO, vec![(x, Number::ONE), (phase, -Number::ONE)]));
            let wave = self.algebra.intern(Term::Unary(Unary::Cos, shifted));
            let mut factors = vec![(amplitude, 1), (wave, 1)];
            factors.sort_unstable();
            changes.extend([(cos, -a), (sin, -b), (self.algebra.intern_product(factors), Number::ONE)]);
        }
        if !changes.is_empty() {
            *sum = sum.plus_multiple(&Number::ONE, &Sum::new(Number::ZERO, changes));
        }
    }

    /// Settles each polynomial in a term that occurs nowhere else in the sum.
    fn centre_polynomials(&mut self, sum: &mut Sum, settled: &mut Sum) {
        let bases: Vec<Id> = sum.terms.iter().map(|term| Polynomial::of(self.algebra, term.0).base).collect();
        let mut order: Vec<usize> = (0..bases.len()).collect();
        order.sort_by_key(|&place| bases[place]);
        let products = bases.iter().filter(|&&base| matches!(self.algebra.term(base), Term::Product(_)));
        let in_products: FxHashSet<Id> = products.flat_map(|&base| self.algebra.operands(base)).collect();
        let (mut taken, mut centred) = (FxHashSet::default(), Sum::default());
        for group in order.chunk_by(|&a, &b| bases[a] == bases[b]) {
            if group.len() < 2 || in_products.contains(&bases[group[0]]) {
                continue;
            }
            let part = Sum::new(Number::ZERO, group.iter().map(|&place| sum.terms[place].clone()).collect());
            if let Some(polynomial) =
                Polynomial::of_sum(self.algebra, &part).and_then(|polynomial| polynomial.centred(self.algebra))
            {
                let Sum { offset, terms } = polynomial.to_sum(self.algebra);
                centred.offset += offset;
                centred.terms.extend(terms);
                taken.extend(part.terms.iter().map(|term| term.0));
            }
        }
        sum.terms.retain(|term| !taken.contains(&term.0));
        settled.offset += centred.offset;
        settled.terms.extend(centred.terms);
    }

    /// Settles the terms that have the commonest factor, as that factor times a sum. Says whether there was one.
    fn take_out_factor(&mut self, sum: &mut Sum, settled: &mut Sum) -> bool {
        let factors: Vec<Factors> = sum.terms.iter().map(|term| self.algebra.factors(term.0)).collect();
        let varying =
            factors.iter().flatten().filter(|factor| !matches!(self.algebra.term(factor.0), Term::Constant(_)));
        let mut all: Vec<_> = varying.map(|&(id, exponent)| (id, exponent.signum(), exponent.abs())).collect();
        all.sort_unstable();
        let runs = all.chunk_by(|a, b| (a.0, a.1) == (b.0, b.1)).filter(|run| run.len() >= 2);
        let Some(&(common, sign, least)) = runs.min_by_key(|run| std::cmp::Reverse(run.len())).map(|run| &run[0])
        else {
            return false;
        };
        let (mut inner, mut rest) = (Sum::default(), Vec::new());
        for ((id, coefficient), mut factors) in std::mem::take(&mut sum.terms).into_iter().zip(factors) {
            let Some(factor) = factors.iter_mut().find(|factor| factor.0 == common && factor.1.signum() == sign) else {
                rest.push((id, coefficient));
                continue;
            };
            factor.1 -= sign * least;
            factors.retain(|factor| factor.1 != 0);
            if factors.is_empty() {
                inner.offset += coefficient;
            } else {
                inner.terms.push((self.algebra.intern_product(factors), coefficient));
            }
        }
        sum.terms = rest;
        let inner = Sum::new(inner.offset, inner.terms);
        let outer = if sign * least == 1 { self.absorb(common, &inner, sum) } else { common };
        let inner = self.algebra.intern_sum(inner);
        let mut product = vec![(outer, sign * least), (inner, 1)];
        product.sort_unstable();
        settled.terms.push((self.algebra.fresh(Term::Product(product)), Number::ONE));
        true
    }

    /// x·s + λ·s is (x + λ)·s. Takes a multiple of `inner` out of `rest` if it has one, and returns the outer factor.
    fn absorb(&mut self, outer: Id, inner: &Sum, rest: &mut Sum) -> Id {
        match rest.commonest_ratio(inner) {
            Some((ratio, ids)) if ids.len() == inner.terms.len() && ratio.to_f64_fast().abs() <= MAX_SHIFT => {
                *rest = rest.plus_multiple(&-&ratio, inner);
                self.algebra.intern_sum(Sum { offset: ratio, ..Sum::of(outer) })
            }
            _ => outer,
        }
    }
}
