//! Equations that leave a choice, such as u·v = 0 or min(u, v) = 0, as smooth cases.
//!
//! A case is a list of conditions. Each point of a cell that satisfies the original ones satisfies some case. The
//! converse may fail, since a case forgets where the parts that it drops are undefined.

use boxwood_frontend::Comparison;
use boxwood_isa::{Binary, Unary};

use super::budget::Budget;
use super::condition::Condition;
use crate::reference::{Assignment, Enclosure, Function, Set};

const ZERO: Enclosure = Enclosure::point(0.0);

pub(super) type Case = Vec<Condition>;

/// Makes every choice that the cell decides. `None` proves that no point of it satisfies the conditions.
pub(super) fn simplify(conditions: &[Condition], cell: &[Enclosure], budget: &Budget) -> Option<Case> {
    let (mut open, mut simple): (Case, Case) = (conditions.iter().rev().cloned().collect(), Vec::new());
    while let Some(condition) = open.pop() {
        match budget.remains().and_then(|()| alternatives(&condition, cell, budget)) {
            Some(mut alternatives) if alternatives.len() <= 1 => open.extend(alternatives.pop()?),
            _ => simple.push(condition),
        }
    }
    Some(simple)
}

/// The cases of the first condition that leaves a choice on the cell, each with all the other conditions.
pub(super) fn branch(conditions: &[Condition], cell: &[Enclosure], budget: &Budget) -> Option<Vec<Case>> {
    conditions.iter().enumerate().take_while(|_| !budget.is_spent()).find_map(|(k, condition)| {
        let with_others = |case: Case| [&conditions[..k], &case, &conditions[k + 1..]].concat();
        Some(alternatives(condition, cell, budget)?.into_iter().map(with_others).collect())
    })
}

/// The cases of one condition that may hold on the cell. `None` if it has no simpler form.
fn alternatives(condition: &Condition, cell: &[Enclosure], budget: &Budget) -> Option<Vec<Case>> {
    let values: Vec<_> = condition.forward(cell, budget).images.iter().map(|image| image.value).collect();
    let Function { steps, result, .. } = &*condition.function;
    if !condition.is_equation() {
        let is_tight = condition.comparison == Comparison::AtMost && values[*result].lo() == 0.0;
        return is_tight.then(|| vec![vec![condition.compared(Comparison::Equal)]]);
    }
    let equation = |steps: &[Assignment], result| condition.of_steps(steps, result, Comparison::Equal);
    let pieces: Vec<_> = steps.iter().map(|step| pieces(step, &values)).collect();
    if pieces.iter().any(|pieces| pieces.len() == 1) {
        let decided = |(step, pieces): (&Assignment, &Vec<Piece>)| match &pieces[..] {
            [only] => only.value.clone(),
            _ => step.clone(),
        };
        return Some(vec![vec![equation(&steps.iter().zip(&pieces).map(decided).collect::<Vec<_>>(), *result)]]);
    }
    if let Some(choices) = vanishing_operands(&steps[*result], &values, values[*result]) {
        let possible = choices.into_iter().filter(|operands| operands.iter().all(|&at| values[at].holds(0.0)));
        return Some(possible.map(|operands| operands.into_iter().map(|at| equation(steps, at)).collect()).collect());
    }
    // The last choice is inside no branch of another, so its test is defined wherever the function is.
    let last = pieces.iter().rposition(|pieces| pieces.len() > 1)?;
    let case = |Piece { value, test, comparison }: &Piece| {
        let mut steps = steps.clone();
        steps[last] = test.clone();
        let test = condition.of_steps(&steps, last, *comparison);
        steps[last] = value.clone();
        vec![equation(&steps, *result), test]
    };
    Some(pieces[last].iter().map(case).collect())
}

/// For a step to be zero, all the operands of one of these lists must be. `value` holds the step's values.
fn vanishing_operands(step: &Assignment, values: &[Enclosure], value: Enclosure) -> Option<Vec<Vec<usize>>> {
    let agree = |a: Enclosure, b: Enclosure| a.lo().min(b.lo()) >= 0.0 || a.hi().max(b.hi()) <= 0.0;
    let both = |a: usize, b: usize| vec![vec![a, b]];
    Some(match *step {
        _ if !value.holds(0.0) => vec![],
        _ if value == ZERO => vec![vec![]],
        Assignment::Neg(a)
        | Assignment::Power(a, 1..)
        | Assignment::Unary(Unary::Sqr | Unary::Sqrt | Unary::Abs | Unary::Sign, a)
        | Assignment::Binary(Binary::Div | Binary::Pow, a, _) => vec![vec![a]],
        Assignment::Binary(Binary::Mul, a, b) => vec![vec![a], vec![b]],
        Assignment::Add(a, b) | Assignment::Sub(a, b) if values[a] == ZERO || values[b] == ZERO => both(a, b),
        Assignment::Add(a, b) if agree(values[a], values[b]) => both(a, b),
        Assignment::Sub(a, b) if agree(values[a], -values[b]) => both(a, b),
        Assignment::Binary(Binary::Max, a, b) if values[a].lo().min(values[b].lo()) >= 0.0 => both(a, b),
        Assignment::Binary(Binary::Min, a, b) if values[a].hi().max(values[b].hi()) <= 0.0 => both(a, b),
        _ => return None,
    })
}

/// What a step equals where a test compares with zero.
struct Piece {
    value: Assignment,
    test: Assignment,
    comparison: Comparison,
}

/// The pieces that a step needs on a cell, or none if it is not piecewise.
fn pieces(step: &Assignment, values: &[Enclosure]) -> Vec<Piece> {
    use Assignment::{Copy, Neg, Sub};
    // The first piece holds where the test is at most zero, and the second where its opposite compares with zero.
    let (test, opposite, first, second, comparison) = match *step {
        Assignment::Unary(Unary::Abs, a) => (Copy(a), Neg(a), Neg(a), Copy(a), Comparison::AtMost),
        Assignment::Binary(Binary::Min, a, b) => (Sub(a, b), Sub(b, a), Copy(a), Copy(b), Comparison::AtMost),
        Assignment::Binary(Binary::Max, a, b) => (Sub(a, b), Sub(b, a), Copy(b), Copy(a), Comparison::AtMost),
        Assignment::Chi(a, b, c) => (Copy(a), Neg(a), Copy(b), Copy(c), Comparison::Below),
        _ => return Vec::new(),
    };
    let range = match test {
        Sub(a, b) => values[a] - values[b],
        _ => values[test.operands()[0]],
    };
    let first = Piece { value: first, test, comparison: Comparison::AtMost };
    let second = Piece { value: second, test: opposite, comparison };
    if range.hi() <= 0.0 {
        vec![first]
    } else if range.lo() > 0.0 || (range.lo() == 0.0 && comparison == Comparison::AtMost) {
        vec![second]
    } else {
        vec![first, second]
    }
}
