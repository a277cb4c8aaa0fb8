//! Dividing a complex product by its first factor, as in a power flow, where S = V·Ī gives I.
//!
//! Two equations a·x + b·y + p = 0 and a·y − b·x + q = 0 tell propagation little about x and y while those are wide.
//! Cramer's rule gives (a² + b²)·x + a·p − b·q = 0 and (a² + b²)·y + b·p + a·q = 0, which bound both at once.

use rustc_hash::FxHashMap;

use super::algebra::{Algebra, Id, Row, RowRole, Sum, Term};
use crate::Number;

/// A row as a·x + b·y + rest, where a and b are inputs.
struct Split {
    row: usize,
    cofactors: [Sum; 2],
    rest: Sum,
}

/// Writes each such pair of equations over the same x and y, and adds the quotient as redundant rows.
pub(super) fn divide_complex_products(algebra: &mut Algebra, rows: &mut Vec<Row>) {
    let mut waiting = FxHashMap::<[Id; 2], Split>::default();
    for row in 0..rows.len() {
        let is_equation = algebra.is_equation[rows[row].origin];
        let Some(pair) = is_equation.then(|| covering_pair(algebra, &rows[row].sum)).flatten() else { continue };
        let second = split(algebra, row, &rows[row].sum, pair);
        if waiting.get(&pair).and_then(|first| divide(algebra, rows, pair, first, &second)).is_some() {
            waiting.remove(&pair);
        } else {
            waiting.insert(pair, second);
        }
    }
}

/// Two inputs, one of which is a factor of each product in a sum.
fn covering_pair(algebra: &Algebra, sum: &Sum) -> Option<[Id; 2]> {
    let inputs_of = |term: &(Id, Number)| {
        let Term::Product(factors) = algebra.term(term.0) else { return None };
        let inputs = factors.iter().filter(|factor| factor.1 > 0 && matches!(algebra.term(factor.0), Term::Input(_)));
        Some(inputs.map(|factor| factor.0).collect::<Vec<_>>())
    };
    let mut products: Vec<_> = sum.terms.iter().filter_map(inputs_of).collect();
    let mut take_commonest = || {
        let mut all = products.concat();
        all.sort_unstable();
        let commonest = all.chunk_by(|a, b| a == b).min_by_key(|run| std::cmp::Reverse(run.len()))?[0];
        products.retain(|inputs| !inputs.contains(&commonest));
        Some(commonest)
    };
    let (a, b) = (take_commonest()?, take_commonest()?);
    products.is_empty().then_some([a.min(b), a.max(b)])
}

fn split(algebra: &mut Algebra, row: usize, sum: &Sum, pair: [Id; 2]) -> Split {
    let mut parts = [Number::ZERO, Number::ZERO, sum.offset.clone()].map(|offset| Sum { offset, terms: Vec::new() });
    for (id, coefficient) in &sum.terms {
        let mut factors = algebra.factors(*id);
        let side = factors.iter_mut().filter(|factor| factor.1 > 0).find_map(|factor| {
            let side = pair.iter().position(|&input| input == factor.0)?;
            factor.1 -= 1;
            Some(side)
        });
        factors.retain(|factor| factor.1 != 0);
        let part = &mut parts[side.unwrap_or(2)];
        let cofactor = (!factors.is_empty()).then(|| algebra.intern_product(factors));
        let Sum { offset, terms } = match cofactor.map(|id| (id, algebra.term(id))) {
            None => Sum { offset: coefficient.clone(), terms: Vec::new() },
            Some((_, Term::Sum(inner))) => inner.times(coefficient),
            Some((id, _)) => Sum::of(id).times(coefficient),
        };
        part.offset += offset;
        part.terms.extend(terms);
    }
    let [x, y, rest] = parts.map(|part| Sum::new(part.offset, part.terms));
    Split { row, cofactors: [x, y], rest }
}

fn divide(algebra: &mut Algebra, rows: &mut Vec<Row>, [a, b]: [Id; 2], first: &Split, second: &Split) -> Option<()> {
    let ([x, y], [second_x, second_y], minus) = (&first.cofactors, &second.cofactors, -Number::ONE);
    let (other, own) = y.terms.iter().find(|term| term.0 != a && term.0 != b)?;
    let scale = own / second_x.coefficient(*other)?;
    // Multiplied out, a row does not say how its a·b is shared between a·x and b·y. The other row's squares do.
    let excess = second_x.times(&scale).plus_multiple(&minus, y);
    let [shift, turn] = [a, b].map(|input| excess.coefficient(input).cloned().unwrap_or_default());
    let (x, y) = (x.plus_multiple(&-&shift, &Sum::of(b)), y.plus_multiple(&shift, &Sum::of(a)));
    let is_same = y.plus_multiple(&turn, &Sum::of(b)) == second_x.times(&scale)
        && x.plus_multiple(&turn, &Sum::of(a)) == second_y.times(&-&scale);
    (is_same && !x.terms.is_empty()).then_some(())?;

    let (p, q) = (first.rest.clone(), second.rest.times(&scale));
    let [x, y] = [x, y].map(|sum| algebra.intern_sum(sum));
    let squares = [a, b].map(|input| (algebra.intern_product(vec![(input, 2)]), Number::ONE));
    let norm = algebra.intern_sum(Sum::new(Number::ZERO, squares.to_vec()));
    let mut times = |factor: Id, sum: &Sum| {
        let terms = sum.terms.iter().map(|(id, value)| (product(algebra, factor, *id), value.clone()));
        Sum::new(Number::ZERO, terms.chain([(factor, sum.offset.clone())]).collect())
    };
    let (x, y, one) = (Sum::of(x), Sum::of(y), Number::ONE);
    rows[first.row].sum = times(a, &x).plus_multiple(&one, &times(b, &y)).plus_multiple(&one, &p);
    rows[second.row].sum = times(a, &y).plus_multiple(&minus, &times(b, &x)).plus_multiple(&one, &q);
    let for_x = times(norm, &x).plus_multiple(&one, &times(a, &p)).plus_multiple(&minus, &times(b, &q));
    let for_y = times(norm, &y).plus_multiple(&one, &times(b, &p)).plus_multiple(&one, &times(a, &q));
    let origin = rows[first.row].origin;
    rows.extend([for_x, for_y].map(|sum| Row { sum, origin, role: RowRole::Variant }));
    Some(())
}

fn product(algebra: &mut Algebra, a: Id, b: Id) -> Id {
    algebra.intern_product(if a == b { vec![(a, 2)] } else { vec![(a.min(b), 1), (a.max(b), 1)] })
}
