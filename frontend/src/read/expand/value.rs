//! The value of a term: one expression, or a matrix of them. Vectors are matrices with one row or one column.

use std::fmt;
use std::ops::Range;
use std::rc::Rc;

use crate::Expr;

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Shape {
    pub rows: usize,
    pub columns: usize,
}

impl Shape {
    pub const SCALAR: Self = Self { rows: 1, columns: 1 };

    pub fn len(self) -> usize {
        self.rows.saturating_mul(self.columns)
    }

    pub fn transposed(self) -> Self {
        Self { rows: self.columns, columns: self.rows }
    }

    /// The row and column of each entry, row by row.
    pub fn places(self) -> impl Iterator<Item = (usize, usize)> {
        (0..self.rows).flat_map(move |row| (0..self.columns).map(move |column| (row, column)))
    }
}

impl fmt::Display for Shape {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.rows, self.columns) {
            (1, 1) => write!(f, "a scalar"),
            (rows, 1) => write!(f, "a column of {rows}"),
            (1, columns) => write!(f, "a row of {columns}"),
            (rows, columns) => write!(f, "a matrix of {rows} by {columns}"),
        }
    }
}

#[derive(Clone)]
pub enum Value {
    Scalar(Expr),
    /// Of more than one entry.
    Matrix(Rc<View>),
}

/// Part of a shared array, so that indexing and transposing copy no entries.
pub struct View {
    entries: Rc<[Expr]>,
    shape: Shape,
    first: usize,
    row_step: usize,
    column_step: usize,
}

impl Value {
    /// The value with these entries, row by row.
    pub fn new(shape: Shape, entries: Vec<Expr>) -> Self {
        if let [only] = entries[..] {
            return Self::Scalar(only);
        }
        Self::Matrix(Rc::new(View {
            entries: entries.into(),
            shape,
            first: 0,
            row_step: shape.columns,
            column_step: 1,
        }))
    }

    pub fn shape(&self) -> Shape {
        match self {
            Self::Scalar(_) => Shape::SCALAR,
            Self::Matrix(view) => view.shape,
        }
    }

    /// An entry. A scalar stands for every entry.
    pub fn at(&self, row: usize, column: usize) -> Expr {
        match self {
            Self::Scalar(expr) => *expr,
            Self::Matrix(view) => view.entries[view.offset(row, column)],
        }
    }

    pub fn entries(&self) -> impl Iterator<Item = Expr> {
        self.shape().places().map(|(row, column)| self.at(row, column))
    }

    pub fn transposed(&self) -> Self {
        let Self::Matrix(view) = self else { return self.clone() };
        let (row_step, column_step) = (view.column_step, view.row_step);
        let (entries, shape) = (view.entries.clone(), view.shape.transposed());
        Self::Matrix(Rc::new(View { entries, shape, row_step, column_step, ..**view }))
    }

    pub fn part(&self, rows: Range<usize>, columns: Range<usize>) -> Self {
        let shape = Shape { rows: rows.len(), columns: columns.len() };
        match self {
            Self::Matrix(view) if shape != Shape::SCALAR => {
                let first = view.offset(rows.start, columns.start);
                Self::Matrix(Rc::new(View { entries: view.entries.clone(), shape, first, ..**view }))
            }
            _ => Self::Scalar(self.at(rows.start, columns.start)),
        }
    }
}

impl View {
    fn offset(&self, row: usize, column: usize) -> usize {
        self.first + row * self.row_step + column * self.column_step
    }
}
