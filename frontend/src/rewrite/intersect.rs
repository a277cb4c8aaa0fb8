//! The common parts of sums and of products, found by intersecting them in pairs (steps 2 and 3 of I-CSE).
//!
//! A product is handled as the sum of its exponents times its factors, so one procedure serves both.

use rustc_hash::FxHashSet;

use super::Cse;
use super::algebra::{Algebra, Budget, Id, Row, RowRole, Sum, Term, TermIndex};
use crate::Number;

#[derive(Clone, Copy, PartialEq)]
enum Operation {
    Sum,
    Product,
}

/// Where a sum or a product stands.
#[derive(Clone, Copy)]
enum Place {
    Row(usize),
    Term(Id),
}

/// Part of a sum or a product, with the term that stands for it.
struct Part {
    items: Sum,
    id: Id,
}

pub(super) fn common_parts(algebra: &mut Algebra, rows: &mut Vec<Row>, cse: Cse) {
    for operation in [Operation::Sum, Operation::Product] {
        let terms = algebra
            .reachable(rows)
            .into_iter()
            .filter_map(|id| Some((Place::Term(id), operation.items(algebra.term(id))?)));
        let mut wholes: Vec<_> = terms.filter(|(_, items)| items.terms.len() >= 2).collect();
        if operation == Operation::Sum {
            wholes.extend(rows.iter().enumerate().map(|(index, row)| (Place::Row(index), row.sum.clone())));
        }
        let parts = operation.intersect(algebra, &wholes, cse);
        let known: FxHashSet<_> =
            wholes.iter().filter_map(|(place, _)| if let Place::Term(id) = place { Some(*id) } else { None }).collect();
        wholes.extend(
            parts
                .iter()
                .filter(|part| !known.contains(&part.id))
                .map(|part| (Place::Term(part.id), part.items.clone())),
        );
        let by_first_item =
            TermIndex::new(parts.iter().enumerate().map(|(index, part)| (index, [part.items.terms[0].0])));

        let mut budget = Budget(2_000_000);
        for (place, whole) in wholes {
            let candidates = by_first_item.sharing(whole.terms.iter().map(|item| item.0), 1, &mut budget);
            let candidates = candidates.into_iter().map(|(index, _)| &parts[index]);
            let inside = candidates.filter(|part| {
                !matches!(place, Place::Term(id) if id == part.id) && budget.spend(part.items.terms.len())
            });
            let mut ways = operation.cover(&whole, inside.collect(), cse == Cse::Full).into_iter();
            match (place, ways.len()) {
                (_, 0) => {}
                (Place::Row(index), _) => {
                    rows[index].sum = ways.next().unwrap_or(whole);
                    let origin = rows[index].origin;
                    rows.extend(ways.map(|sum| Row { sum, origin, role: RowRole::Variant }));
                }
                (Place::Term(id), 1) => algebra.redefine(id, operation.term(ways.next().unwrap_or(whole))),
                (Place::Term(id), _) => {
                    let ways = ways.map(|way| algebra.fresh(operation.term(way))).collect();
                    algebra.redefine(id, Term::Equal(ways));
                }
            }
        }
    }
}

impl Operation {
    fn items(self, term: &Term) -> Option<Sum> {
        match (self, term) {
            (Self::Sum, Term::Sum(sum)) => Some(sum.clone()),
            (Self::Product, Term::Product(factors)) => {
                Some(Sum::new(Number::ZERO, factors.iter().map(|&(id, exponent)| (id, exponent.into())).collect()))
            }
            _ => None,
        }
    }

    fn term(self, items: Sum) -> Term {
        let exponent = |value: &Number| value.to_f64_fast().round() as i32;
        match self {
            Self::Sum => Term::Sum(items),
            Self::Product => Term::Product(items.terms.iter().map(|(id, value)| (*id, exponent(value))).collect()),
        }
    }

    /// The ratio at which `a` holds most of `b`, and the items where it does. Only sums can hold a multiple.
    fn overlap(self, a: &Sum, b: &Sum) -> Option<(Number, Vec<Id>)> {
        match self {
            Self::Sum => a.commonest_ratio(b),
            Self::Product => {
                let equal = a.terms.iter().filter(|(id, exponent)| b.coefficient(*id) == Some(exponent));
                Some((Number::ONE, equal.map(|item| item.0).collect()))
            }
        }
    }

    /// The distinct intersections of two or more items.
    fn intersect(self, algebra: &mut Algebra, wholes: &[(Place, Sum)], cse: Cse) -> Vec<Part> {
        let index_by_term = TermIndex::new(
            wholes.iter().enumerate().map(|(index, (_, items))| (index, items.terms.iter().map(|item| item.0))),
        );
        let mut budget = Budget(if cse == Cse::Auto { 50_000 } else { 5_000_000 });
        let (mut parts, mut seen) = (Vec::new(), FxHashSet::default());
        for (index, (place, whole)) in wholes.iter().enumerate() {
            for (other, _) in index_by_term.sharing(whole.terms.iter().map(|item| item.0), 2, &mut budget) {
                if other <= index || !budget.spend(whole.terms.len()) {
                    continue;
                }
                let Some((_, ids)) = self.overlap(whole, &wholes[other].1).filter(|(_, ids)| ids.len() >= 2) else {
                    continue;
                };
                // Two plain terms of long sums tell propagation too little to repay a variable and an equation.
                let fills =
                    |(place, items): (&Place, &Sum)| matches!(place, Place::Term(_)) && items.terms.len() == ids.len();
                let large = ids.len() >= 3 && 3 * ids.len() >= whole.terms.len().min(wholes[other].1.terms.len());
                let pays = match self {
                    Self::Sum => large || fills((place, whole)) || fills((&wholes[other].0, &wholes[other].1)),
                    // A named monomial would stand in the way of taking common factors out of each sum.
                    Self::Product => ids.iter().any(|&id| !matches!(algebra.term(id), Term::Input(_))),
                };
                if cse == Cse::Auto && !pays {
                    continue;
                }
                let items = ids.iter().filter_map(|&id| Some((id, whole.coefficient(id)?.clone())));
                let mut items = Sum::new(Number::ZERO, items.collect());
                if self == Self::Sum {
                    items = items.times(&(Number::ONE / &items.terms[0].1));
                }
                let id = algebra.intern(self.term(items.clone()));
                if seen.insert(id) {
                    parts.push(Part { items, id });
                }
            }
        }
        parts
    }

    /// Ways to write `whole` with the parts that it holds. Those in one way do not overlap. There is one way, or with
    /// `conflicts` as many as it takes to use every part that is not inside a larger one.
    fn cover(self, whole: &Sum, candidates: Vec<&Part>, conflicts: bool) -> Vec<Sum> {
        let holds = |outer: &Sum, part: &Part| {
            outer.multiple_of(&part.items).filter(|ratio| self == Self::Sum || ratio.is_one())
        };
        let mut parts: Vec<_> = candidates.into_iter().filter_map(|part| Some((part, holds(whole, part)?))).collect();
        parts.sort_by_key(|(part, _)| std::cmp::Reverse(part.items.terms.len()));
        let (mut ways, mut used) = (Vec::new(), vec![false; parts.len()]);
        while used.contains(&false) && (conflicts || ways.is_empty()) {
            let mut order: Vec<_> = (0..parts.len()).collect();
            order.sort_by_key(|&index| used[index]);
            let mut way = whole.clone();
            for index in order {
                let (part, ratio) = &parts[index];
                if part.items.terms.iter().all(|(id, value)| way.coefficient(*id) == Some(&(value * ratio))) {
                    way = way.plus_multiple(&-ratio, &part.items).plus_multiple(ratio, &Sum::of(part.id));
                    if conflicts {
                        for (used, (smaller, _)) in used.iter_mut().zip(&parts) {
                            *used |= holds(&part.items, smaller).is_some();
                        }
                    }
                    used[index] = true;
                }
            }
            ways.push(way);
        }
        ways
    }
}
