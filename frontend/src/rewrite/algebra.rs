//! Expressions up to the order of sums and products: the n-ary DAG that rewriting works on.

use boxwood_isa::{Binary, Unary};
use rustc_hash::FxHashMap;

use crate::{Expr, Number};

/// A term of an [`Algebra`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) struct Id(u32);

impl Id {
    pub(super) const fn index(self) -> usize {
        self.0 as usize
    }
}

/// Powers of distinct terms, in the order of the terms.
pub(super) type Factors = Vec<(Id, i32)>;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Term {
    /// A variable or a parameter.
    Input(Expr),
    /// A number that is not rational, or not known to be.
    Constant(Expr),
    /// A `chi`. Nothing is taken out of it, since a branch that is not chosen may be undefined.
    Opaque(Expr),
    Sum(Sum),
    Product(Factors),
    Unary(Unary, Id),
    Binary(Binary, Id, Id),
    /// Different ways to write one value.
    Equal(Vec<Id>),
}

/// A number plus multiples of distinct terms, in the order of the terms. No coefficient is zero.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Sum {
    pub offset: Number,
    pub terms: Vec<(Id, Number)>,
}

impl Sum {
    /// Sorts the terms and adds up like ones.
    pub(super) fn new(offset: Number, mut terms: Vec<(Id, Number)>) -> Self {
        terms.sort_by_key(|term| term.0);
        terms.dedup_by(|next, kept| {
            if next.0 == kept.0 {
                kept.1 += &next.1;
            }
            next.0 == kept.0
        });
        terms.retain(|term| !term.1.is_zero());
        Self { offset, terms }
    }

    pub(super) fn of(id: Id) -> Self {
        Self { offset: Number::ZERO, terms: vec![(id, Number::ONE)] }
    }

    pub(super) fn coefficient(&self, id: Id) -> Option<&Number> {
        self.terms.binary_search_by_key(&id, |term| term.0).ok().map(|place| &self.terms[place].1)
    }

    /// How many terms both have, whatever their coefficients.
    pub(super) fn shared_terms(&self, other: &Self) -> usize {
        self.terms.iter().filter(|term| other.coefficient(term.0).is_some()).count()
    }

    /// The factor by which all terms of `part` are among those of self.
    pub(super) fn multiple_of(&self, part: &Self) -> Option<Number> {
        let (first, coefficient) = part.terms.first().filter(|_| part.shared_terms(self) == part.terms.len())?;
        let ratio = self.coefficient(*first)? / coefficient;
        part.terms[1..].iter().all(|(id, value)| self.coefficient(*id) == Some(&(value * &ratio))).then_some(ratio)
    }

    /// self + factor·other.
    pub(super) fn plus_multiple(&self, factor: &Number, other: &Self) -> Self {
        let scaled = other.terms.iter().map(|(id, coefficient)| (*id, factor * coefficient));
        Self::new(&self.offset + factor * &other.offset, self.terms.iter().cloned().chain(scaled).collect())
    }

    pub(super) fn times(&self, factor: &Number) -> Self {
        Self::default().plus_multiple(factor, self)
    }

    /// The ratio of self's coefficient to other's that holds on the most terms, and those terms.
    pub(super) fn commonest_ratio(&self, other: &Self) -> Option<(Number, Vec<Id>)> {
        // Floating point only groups the candidates; the exact test comes after.
        let approximate =
            |(id, own): &(Id, Number)| Some(((own.to_f64_fast() / other.coefficient(*id)?.to_f64_fast()) as f32, *id));
        let mut ratios: Vec<_> = self.terms.iter().filter_map(approximate).collect();
        ratios.sort_by(|a, b| a.0.total_cmp(&b.0));
        let group = ratios.chunk_by(|a, b| a.0 == b.0).max_by_key(|group| (group.len(), group[0].0.abs() == 1.0))?;
        let ratio = self.coefficient(group[0].1)? / other.coefficient(group[0].1)?;
        let agrees = |id: &Id| self.coefficient(*id).cloned() == other.coefficient(*id).map(|theirs| theirs * &ratio);
        let ids = group.iter().map(|entry| entry.1).filter(agrees).collect();
        Some((ratio, ids))
    }
}

/// The expression of a constraint. Unlike a [`Term`], nothing depends on it.
#[derive(Clone, Debug)]
pub(super) struct Row {
    pub sum: Sum,
    /// The model's constraint that it comes from, and whose comparison it has.
    pub origin: usize,
    pub role: RowRole,
}

/// Why a row is in the rewritten system. All but the essential ones follow from the others.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum RowRole {
    /// It stands for a constraint of the model, or defines an auxiliary that such a row uses.
    Essential,
    /// It is another way to write a row, with common parts that overlap those of the first.
    Variant,
    /// It belongs to the LU factors of a long chain of equations.
    ChainFactor,
}

/// A store of terms, in which equal ones are one.
#[derive(Debug, Default)]
pub(super) struct Algebra {
    terms: Vec<Term>,
    known: FxHashMap<Term, Id>,
    /// For each constraint of the model, whether it is an equation.
    pub is_equation: Vec<bool>,
}

impl Algebra {
    pub(super) fn len(&self) -> usize {
        self.terms.len()
    }

    pub(super) fn term(&self, id: Id) -> &Term {
        &self.terms[id.index()]
    }

    pub(super) fn intern(&mut self, term: Term) -> Id {
        *self.known.entry(term).or_insert_with_key(|term| {
            self.terms.push(term.clone());
            Id(self.terms.len() as u32 - 1)
        })
    }

    /// A term that no other is ever merged with.
    pub(super) fn fresh(&mut self, term: Term) -> Id {
        self.terms.push(term);
        Id(self.terms.len() as u32 - 1)
    }

    /// Writes a term in another way that has the same value.
    pub(super) fn redefine(&mut self, id: Id, term: Term) {
        self.terms[id.index()] = term;
    }

    /// The term whose value is a sum.
    pub(super) fn intern_sum(&mut self, sum: Sum) -> Id {
        match &sum.terms[..] {
            [(id, coefficient)] if coefficient.is_one() && sum.offset.is_zero() => *id,
            _ => self.intern(Term::Sum(sum)),
        }
    }

    /// The term whose value is a product. It has at least one factor.
    pub(super) fn intern_product(&mut self, factors: Factors) -> Id {
        if let [(id, 1)] = factors[..] { id } else { self.intern(Term::Product(factors)) }
    }

    /// A term as a product, of itself if need be.
    pub(super) fn factors(&self, id: Id) -> Factors {
        if let Term::Product(factors) = self.term(id) { factors.clone() } else { vec![(id, 1)] }
    }

    pub(super) fn operands(&self, id: Id) -> Vec<Id> {
        match self.term(id) {
            Term::Input(_) | Term::Constant(_) | Term::Opaque(_) => Vec::new(),
            Term::Sum(sum) => sum.terms.iter().map(|term| term.0).collect(),
            Term::Product(factors) => factors.iter().map(|factor| factor.0).collect(),
            Term::Unary(_, a) => vec![*a],
            Term::Binary(_, a, b) => vec![*a, *b],
            Term::Equal(ways) => ways.clone(),
        }
    }

    /// The terms that the rows depend on, in order.
    pub(super) fn reachable(&self, rows: &[Row]) -> Vec<Id> {
        let mut seen = vec![false; self.len()];
        let mut stack: Vec<_> = rows.iter().flat_map(|row| row.sum.terms.iter().map(|term| term.0)).collect();
        while let Some(id) = stack.pop() {
            if !std::mem::replace(&mut seen[id.index()], true) {
                stack.extend(self.operands(id));
            }
        }
        (0..self.len() as u32).map(Id).filter(|id| seen[id.index()]).collect()
    }
}

/// A count of steps, after which a search for improvements settles for what it has.
pub(super) struct Budget(pub usize);

impl Budget {
    /// Whether that many steps were left.
    pub(super) fn spend(&mut self, steps: usize) -> bool {
        self.0 = self.0.saturating_sub(steps);
        self.0 > 0
    }
}

/// A term that is in more lists than this says little about which of them are alike.
const MAX_LISTS: usize = 256;

/// For each term, the lists that have it.
pub(super) struct TermIndex(FxHashMap<Id, Vec<usize>>);

impl TermIndex {
    pub(super) fn new<List: IntoIterator<Item = Id>>(lists: impl IntoIterator<Item = (usize, List)>) -> Self {
        let mut index_by_term = FxHashMap::<Id, Vec<usize>>::default();
        for (index, list) in lists {
            for id in list {
                index_by_term.entry(id).or_default().push(index);
            }
        }
        Self(index_by_term)
    }

    /// The lists that have at least `least` of these terms, each with how many. Very common terms do not count.
    pub(super) fn sharing(
        &self,
        ids: impl Iterator<Item = Id>,
        least: usize,
        budget: &mut Budget,
    ) -> Vec<(usize, usize)> {
        if !budget.spend(1) {
            return Vec::new();
        }
        let lists = ids.filter_map(|id| self.0.get(&id)).filter(|lists| lists.len() <= MAX_LISTS);
        let mut all: Vec<usize> = lists.flatten().copied().collect();
        budget.spend(all.len() / 4);
        all.sort_unstable();
        all.chunk_by(|a, b| a == b).filter(|run| run.len() >= least).map(|run| (run[0], run.len())).collect()
    }
}
