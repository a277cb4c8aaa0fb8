//! Tables of allowed values.
//!
//! A tree of `chi` picks the one row that a point could be, and each column is equated with that row's entry. Near a
//! row the equations are just `x = value`, so Newton's method can prove roots there.

use super::Expander;
use crate::logic::Row;
use crate::read::diagnostic::{Result, Span};
use crate::read::syntax::Term;
use crate::{Comparison, Expr, Number};

impl<'a> Expander<'a> {
    pub(super) fn table(&mut self, columns: &[Term<'a>], cells: &[Term<'a>], span: Span) -> Result<Vec<Row>> {
        if !cells.len().is_multiple_of(columns.len()) {
            return span.fail(format!("{} values do not make whole rows of {}", cells.len(), columns.len()));
        }
        let columns = columns.iter().map(|term| self.scalar(term)).collect::<Result<Vec<_>>>()?;
        let mut values = Vec::with_capacity(cells.len());
        for term in cells {
            let unsupported = || term.span.fault("a `table` of intervals is not supported: each entry is one number");
            values.push(self.range(term)?.point().ok_or_else(unsupported)?);
        }
        self.among_rows(&columns, &values, span)
    }

    /// That the columns take the values of one row.
    pub(super) fn among_rows(&mut self, columns: &[Expr], cells: &[Expr], span: Span) -> Result<Vec<Row>> {
        let mut rows: Vec<_> = cells.chunks(columns.len()).collect();
        let picked = self.pick_row(columns, &mut rows, span)?;
        let equation = |(&column, value)| (self.build.difference(column, value), Comparison::Equal);
        Ok(columns.iter().zip(picked).map(equation).collect())
    }

    fn pick_row(&mut self, columns: &[Expr], rows: &mut [&[Expr]], span: Span) -> Result<Vec<Expr>> {
        self.build.spend(rows.len() * (columns.len() + 8), span)?;
        let Some(column) = (0..columns.len()).find(|&column| rows.iter().any(|row| row[column] != rows[0][column]))
        else {
            return Ok(rows[0].to_vec());
        };
        let (count, threshold) = self.split(rows, column, span)?;
        let (low, high) = rows.split_at_mut(count);
        self.nesting.enter(span)?;
        let (low, high) = (self.pick_row(columns, low, span)?, self.pick_row(columns, high, span)?);
        self.nesting.leave();
        let test = self.build.sub(columns[column], threshold);
        let pick = |(low, high)| if low == high { low } else { self.build.chi(test, low, high) };
        Ok(low.into_iter().zip(high).map(pick).collect())
    }

    /// Sorts rows by a column, and returns how many lie below a threshold near the median, and that threshold.
    fn split(&mut self, rows: &mut [&[Expr]], column: usize, span: Span) -> Result<(usize, Expr)> {
        let mut sorted =
            rows.iter().map(|&row| Ok((self.enclose(row[column], span)?, row))).collect::<Result<Vec<_>>>()?;
        sorted.sort_by(|(a, _), (b, _)| a.lo().total_cmp(&b.lo()));
        let mut gaps = Vec::new();
        let mut highest = f64::NEG_INFINITY;
        for (count, &(value, row)) in sorted.iter().enumerate() {
            rows[count] = row;
            if count > 0 && highest < value.lo() {
                gaps.push((count, [highest, value.lo()]));
            }
            highest = highest.max(value.hi());
        }
        let Some((count, gap)) = gaps.into_iter().min_by_key(|(count, _)| count.abs_diff(rows.len() / 2)) else {
            return span.fail("a set or `table` with values too close to tell apart is not supported");
        };
        let [below, above] = gap.map(|end| Number::try_from(end).expect("a gap between enclosures has finite ends"));
        let margin = (&above - &below) / Number::from(4);
        Ok((count, self.build.number(Number::simplest_in(below + &margin, above - margin))))
    }
}
