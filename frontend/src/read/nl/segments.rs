//! The segments of a `.nl` file. Each opens with a letter, and the header says how much they hold in all.

use super::cursor::Cursor;
use super::expression::Expressions;
use super::{NlHeader, Result};
use crate::logic::Row;
use crate::{Expr, Number};

/// The bit of a suffix's kind which says that its values are doubles.
const REAL_SUFFIX: usize = 4;

/// A row or an objective, which is the sum of two parts that come in segments of their own.
#[derive(Clone, Copy, Default)]
pub struct Body {
    pub nonlinear: Option<Expr>,
    pub linear: Option<Expr>,
}

pub struct Segments {
    pub expressions: Expressions,
    pub rows: Vec<Body>,
    pub objectives: Vec<Body>,
    pub logical_rows: Vec<Option<Row>>,
    /// The sense of the first objective.
    pub maximizes: bool,
    pub row_bounds: Vec<[f64; 2]>,
    pub variable_bounds: Vec<[f64; 2]>,
    /// How many linear terms the rows have had, and how many the objectives have.
    terms: [usize; 2],
}

impl Segments {
    pub fn read(cursor: &mut Cursor, header: &NlHeader) -> Result<Self> {
        let mut segments = Self {
            expressions: Expressions::new(header.variables),
            rows: vec![Body::default(); header.rows],
            objectives: vec![Body::default(); header.objectives],
            logical_rows: vec![None; header.logical_rows],
            maximizes: false,
            row_bounds: Vec::new(),
            variable_bounds: Vec::new(),
            terms: [0; 2],
        };
        while let Some(letter) = cursor.letter() {
            segments.segment(letter, cursor, header)?;
        }
        match segments.missing(header) {
            Some(part) => Err(cursor.error(format!("the file ends without {part}"))),
            None => Ok(segments),
        }
    }

    fn segment(&mut self, letter: u8, cursor: &mut Cursor, header: &NlHeader) -> Result<()> {
        let expressions = &mut self.expressions;
        match letter {
            b'C' => {
                let slot = &mut self.rows[cursor.index("constraint", header.rows)?].nonlinear;
                check_first(slot.is_none(), cursor)?;
                *slot = Some(nonlinear_part(expressions, cursor)?);
            }
            b'O' => {
                let index = cursor.index("objective", header.objectives)?;
                check_first(self.objectives[index].nonlinear.is_none(), cursor)?;
                self.maximizes |= cursor.count()? != 0 && index == 0;
                self.objectives[index].nonlinear = Some(nonlinear_part(expressions, cursor)?);
            }
            b'L' => {
                let slot = &mut self.logical_rows[cursor.index("logical constraint", header.logical_rows)?];
                check_first(slot.is_none(), cursor)?;
                cursor.end_record()?;
                *slot = Some(expressions.read(cursor).map(|value| expressions.truth(value))?);
            }
            b'J' | b'G' => {
                let (bodies, what, total) = match letter {
                    b'J' => (&mut self.rows, "constraint", &mut self.terms[0]),
                    _ => (&mut self.objectives, "objective", &mut self.terms[1]),
                };
                let index = cursor.index(what, bodies.len())?;
                check_first(bodies[index].linear.is_none(), cursor)?;
                let count = cursor.count()?;
                bodies[index].linear = Some(linear_part(expressions, cursor, count)?);
                *total += count;
            }
            b'V' => self.defined_variable(cursor, header)?,
            b'r' | b'b' => {
                let (bounds, count) = match letter {
                    b'r' => (&mut self.row_bounds, header.rows),
                    _ => (&mut self.variable_bounds, header.variables),
                };
                check_first(bounds.is_empty(), cursor)?;
                cursor.end_record()?;
                *bounds = (0..count).map(|_| read_bounds(cursor)).collect::<Result<_>>()?;
            }
            b'x' | b'd' => {
                let count = cursor.count()?;
                skip_records(cursor, count, |cursor| cursor.count().and_then(|_| cursor.real()))?;
            }
            b'k' => {
                let count = cursor.count()?;
                skip_records(cursor, count, Cursor::count)?;
            }
            b'S' => skip_suffix(cursor)?,
            b'F' => {
                (0..3).try_for_each(|_| cursor.integer().map(drop))?;
                let name = cursor.name()?;
                return Err(cursor.error(format!("Boxwood lacks the imported function `{name}`")));
            }
            _ => return Err(cursor.unexpected("the letter of a segment")),
        }
        Ok(())
    }

    fn defined_variable(&mut self, cursor: &mut Cursor, header: &NlHeader) -> Result<()> {
        let index = cursor.index("variable", header.variables.saturating_add(header.defined_variables))?;
        check_first(index >= header.variables && !self.expressions.defined.contains_key(&index), cursor)?;
        let (count, _user) = (cursor.count()?, cursor.integer()?);
        let linear = Some(linear_part(&mut self.expressions, cursor, count)?);
        let nonlinear = Some(self.expressions.read(cursor).map(|value| self.expressions.number(value))?);
        let value = Body { nonlinear, linear }.sum(&mut self.expressions);
        self.expressions.defined.insert(index, value);
        Ok(())
    }

    /// What the header promises and no segment gave. A file that is cut between two segments shows only in this.
    fn missing(&self, header: &NlHeader) -> Option<String> {
        let lacking = |bodies: &[Body]| bodies.iter().position(|body| body.nonlinear.is_none());
        let logical = self.logical_rows.iter().position(Option::is_none);
        let places = [('C', lacking(&self.rows)), ('O', lacking(&self.objectives)), ('L', logical)];
        if let Some((letter, Some(index))) = places.into_iter().find(|(_, index)| index.is_some()) {
            return Some(format!("the segment `{letter}{index}`"));
        }
        if self.row_bounds.len() < header.rows {
            return Some("the segment `r`, which bounds the constraints".into());
        }
        if self.variable_bounds.is_empty() {
            return Some("the segment `b`, which bounds the variables".into());
        }
        let side = (0..2).find(|&side| self.terms[side] < header.terms[side])?;
        let (found, promised, letter) = (self.terms[side], header.terms[side], ['J', 'G'][side]);
        Some(format!("some of its `{letter}` segments: they have {found} terms, and the header counts {promised}"))
    }
}

impl Body {
    pub fn sum(self, expressions: &mut Expressions) -> Expr {
        let graph = &mut expressions.graph;
        let is_needed = |&part: &Expr| !graph.as_number(part).is_some_and(Number::is_zero);
        match (self.nonlinear.filter(is_needed), self.linear.filter(is_needed)) {
            (Some(nonlinear), Some(linear)) => graph.add(nonlinear, linear),
            (nonlinear, linear) => nonlinear.or(linear).unwrap_or_else(|| graph.number(0)),
        }
    }
}

fn check_first(is_first: bool, cursor: &Cursor) -> Result<()> {
    if is_first { Ok(()) } else { Err(cursor.error("this is given twice")) }
}

fn nonlinear_part(expressions: &mut Expressions, cursor: &mut Cursor) -> Result<Expr> {
    cursor.end_record()?;
    expressions.read(cursor).map(|value| expressions.number(value))
}

fn linear_part(expressions: &mut Expressions, cursor: &mut Cursor, count: usize) -> Result<Expr> {
    cursor.end_record()?;
    let mut sum = None;
    for _ in 0..count {
        let (mut term, coefficient) = (expressions.variable(cursor)?, cursor.finite()?);
        // A zero only marks a variable of the nonlinear part.
        if coefficient != 0.0 {
            if coefficient.abs() != 1.0 {
                let size = expressions.exact(coefficient.abs());
                term = expressions.graph.mul(size, term);
            }
            sum = Some(match (sum, coefficient > 0.0) {
                (None, true) => term,
                (None, false) => expressions.graph.neg(term),
                (Some(sum), true) => expressions.graph.add(sum, term),
                (Some(sum), false) => expressions.graph.sub(sum, term),
            });
        }
        expressions.check_size(cursor, 0)?;
        cursor.end_record()?;
    }
    Ok(sum.unwrap_or_else(|| expressions.graph.number(0)))
}

fn read_bounds(cursor: &mut Cursor) -> Result<[f64; 2]> {
    let [lo, hi] = match cursor.letter() {
        Some(b'0') => [cursor.real()?, cursor.real()?],
        Some(b'1') => [f64::NEG_INFINITY, cursor.real()?],
        Some(b'2') => [cursor.real()?, f64::INFINITY],
        Some(b'3') => [f64::NEG_INFINITY, f64::INFINITY],
        Some(b'4') => [cursor.finite()?; 2],
        Some(b'5') => return Err(cursor.error("Boxwood lacks complementarity constraints")),
        _ => return Err(cursor.unexpected("a kind of bound, from 0 to 4")),
    };
    if lo == f64::INFINITY || hi == f64::NEG_INFINITY {
        return Err(cursor.error("no number lies within these bounds"));
    }
    cursor.end_record()?;
    Ok([lo, hi])
}

/// Suffixes are advice to a solver, except for the one that states special ordered sets.
fn skip_suffix(cursor: &mut Cursor) -> Result<()> {
    let (kind, count) = (cursor.count()?, cursor.count()?);
    if cursor.name()? == "sosno" {
        return Err(cursor.error("Boxwood lacks special ordered sets (SOS constraints)"));
    }
    skip_records(cursor, count, |cursor| {
        cursor.count()?;
        if kind & REAL_SUFFIX == 0 { cursor.integer().map(f64::from) } else { cursor.real() }
    })
}

fn skip_records<'a, T>(
    cursor: &mut Cursor<'a>,
    count: usize,
    read: impl Fn(&mut Cursor<'a>) -> Result<T>,
) -> Result<()> {
    cursor.end_record()?;
    (0..count).try_for_each(|_| read(cursor).and_then(|_| cursor.end_record()))
}
