//! The operators of a `.nl` file, by their codes.

use boxwood_isa::{Binary, Unary};

use super::Result;
use super::cursor::Cursor;
use crate::Comparison;

#[derive(Clone, Copy)]
pub enum Operator {
    Sum,
    Sub,
    Neg,
    Power,
    Log10,
    /// AMPL's `a less b`, which is max(a − b, 0).
    Less,
    Unary(Unary),
    Binary(Binary),
    Compare(Comparison),
    /// `>=` and `>`, which are comparisons from right to left.
    CompareReversed(Comparison),
    Differ,
    Not,
    And,
    Or,
    If,
}

/// The operator with this code, and its number of operands unless the file gives that. Otherwise, what to call it.
fn operator(code: i32) -> std::result::Result<(Operator, Option<usize>), Option<&'static str>> {
    let unary = |op| (Operator::Unary(op), Some(1));
    let binary = |op| (Operator::Binary(op), Some(2));
    Ok(match code {
        0 => (Operator::Sum, Some(2)),
        1 => (Operator::Sub, Some(2)),
        2 => binary(Binary::Mul),
        3 => binary(Binary::Div),
        5 => (Operator::Power, Some(2)),
        6 => (Operator::Less, Some(2)),
        11 => (Operator::Binary(Binary::Min), None),
        12 => (Operator::Binary(Binary::Max), None),
        13 => unary(Unary::Floor),
        14 => unary(Unary::Ceil),
        15 => unary(Unary::Abs),
        16 => (Operator::Neg, Some(1)),
        20 => (Operator::Or, Some(2)),
        21 => (Operator::And, Some(2)),
        22 => (Operator::Compare(Comparison::Below), Some(2)),
        23 => (Operator::Compare(Comparison::AtMost), Some(2)),
        24 => (Operator::Compare(Comparison::Equal), Some(2)),
        28 => (Operator::CompareReversed(Comparison::AtMost), Some(2)),
        29 => (Operator::CompareReversed(Comparison::Below), Some(2)),
        30 => (Operator::Differ, Some(2)),
        34 => (Operator::Not, Some(1)),
        35 | 72 => (Operator::If, Some(3)),
        37 => unary(Unary::Tanh),
        38 => unary(Unary::Tan),
        39 => unary(Unary::Sqrt),
        40 => unary(Unary::Sinh),
        41 => unary(Unary::Sin),
        42 => (Operator::Log10, Some(1)),
        43 => unary(Unary::Ln),
        44 => unary(Unary::Exp),
        45 => unary(Unary::Cosh),
        46 => unary(Unary::Cos),
        47 => unary(Unary::Atanh),
        48 => binary(Binary::Atan2),
        49 => unary(Unary::Atan),
        50 => unary(Unary::Asinh),
        51 => unary(Unary::Asin),
        52 => unary(Unary::Acosh),
        53 => unary(Unary::Acos),
        54 => (Operator::Sum, None),
        70 => (Operator::And, None),
        71 => (Operator::Or, None),
        _ => return Err(LACKING.iter().find(|&&(own, _)| own == code).map(|&(_, name)| name)),
    })
}

const LACKING: [(i32, &str); 18] = [
    (4, "mod"),
    (55, "div"),
    (56, "precision"),
    (57, "round"),
    (58, "trunc"),
    (59, "count"),
    (60, "numberof"),
    (61, "numberof"),
    (62, "atleast"),
    (63, "atmost"),
    (64, "piecewise-linear term"),
    (65, "symbolic if"),
    (66, "exactly"),
    (67, "!atleast"),
    (68, "!atmost"),
    (69, "!exactly"),
    (73, "<==>"),
    (74, "alldiff"),
];

/// Reads what follows an `o`: the operator, and its number of operands.
pub fn read_operator(cursor: &mut Cursor) -> Result<(Operator, usize)> {
    let code = cursor.integer()?;
    match operator(code) {
        Ok((operator, Some(count))) => Ok((operator, count)),
        Ok((operator, None)) => {
            cursor.end_record()?;
            let count = Some(cursor.count()?).filter(|&count| count > 0);
            Ok((operator, count.ok_or_else(|| cursor.unexpected("a count of at least one operand"))?))
        }
        Err(Some(name)) => Err(cursor.error(format!("Boxwood lacks the operator `{name}` (o{code})"))),
        Err(None) => Err(cursor.error(format!("there is no operator o{code}"))),
    }
}
