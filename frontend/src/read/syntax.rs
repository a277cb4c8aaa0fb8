//! What the parser makes of every language. It all lives in an arena, so nothing is dropped recursively.

use super::builder::Builder;
use super::diagnostic::{Span, Warnings};
use super::limits::Nesting;
use crate::Expr;
use crate::read::names::{NameKey, Names};

/// What the parser hands to the expander beside the statements.
pub struct Context {
    pub names: Names,
    pub build: Builder,
    pub warnings: Warnings,
    pub nesting: Nesting,
}

#[derive(Clone, Copy)]
pub struct Name {
    pub key: NameKey,
    pub span: Span,
}

/// An expression whose value is wanted, and the text that names it.
pub struct Shown<'a> {
    pub label: Span,
    pub term: Term<'a>,
}

/// An expression as written.
#[derive(Clone, Copy)]
pub struct Term<'a> {
    pub form: Form<'a>,
    pub span: Span,
}

#[derive(Clone, Copy)]
pub enum Form<'a> {
    /// A literal, or a predefined constant.
    Number(Expr),
    Infinity {
        positive: bool,
    },
    Name(NameKey),
    Neg(&'a Term<'a>),
    Abs(&'a Term<'a>),
    Transpose(&'a Term<'a>),
    /// Operators applied from left to right. It is flat, so a long sum is not deep.
    Chain(&'a Term<'a>, &'a [Link<'a>]),
    /// `f(a, b)`: a call, or indices from 1.
    Apply(&'a Term<'a>, &'a [Term<'a>]),
    /// `x[i]`: an index from 0.
    Subscript(&'a [Term<'a>; 2]),
    /// `i:j` as an index, or a lone `:`.
    Range(Option<&'a [Term<'a>; 2]>),
    /// `[a, b]`.
    Interval(&'a [Term<'a>; 2]),
    /// `<centre, radius>`.
    Ball(&'a [Term<'a>; 2]),
    /// `(a, b)`.
    Row(&'a [Term<'a>]),
    /// `(a; b)`.
    Column(&'a [Term<'a>]),
    /// `{a, [b, c]}`.
    Set(&'a [Term<'a>]),
    /// `succ e` or `pred e`: the nearest double above or below a constant.
    Neighbour {
        is_above: bool,
        of: &'a Term<'a>,
    },
    Sum(&'a Counter<'a>, &'a Term<'a>),
}

#[derive(Clone, Copy)]
pub struct Link<'a> {
    pub operator: Operator,
    pub operand: Term<'a>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Operator {
    Add,
    Sub,
    Mul,
    Div,
    Pow,
}

/// `i = first:last`.
#[derive(Clone, Copy)]
pub struct Counter<'a> {
    pub name: Name,
    pub first: Term<'a>,
    pub last: Term<'a>,
}

/// A name with its sizes: `x`, `v[3]`, `A[2][3]`.
#[derive(Clone, Copy)]
pub struct Declaration<'a> {
    pub name: Name,
    pub sizes: &'a [Term<'a>],
}

#[derive(Clone, Copy)]
pub struct Function<'a> {
    pub name: Name,
    pub arguments: &'a [Declaration<'a>],
    pub locals: &'a [(Name, Term<'a>)],
    pub result: Term<'a>,
    /// The body mentions `diff`.
    pub differentiates: bool,
}

#[derive(Clone, Copy)]
pub struct Relation<'a> {
    pub claim: Claim<'a>,
    pub span: Span,
}

#[derive(Clone, Copy)]
pub enum Claim<'a> {
    /// `a <= b`, or a chain such as `a <= b < c`, in which each term is compared with the one before it.
    Compare(&'a Term<'a>, &'a [(Comparator, Term<'a>)]),
    /// Constraints joined by `and`.
    All(&'a [Relation<'a>]),
    /// Alternatives joined by `or`, or the pieces of a `piecewise`.
    Any(&'a [Relation<'a>]),
    Within(&'a [Term<'a>; 2]),
    Integer(&'a Term<'a>),
    /// `guard -> constraint`.
    Implies(&'a [Relation<'a>; 2]),
    /// The columns, and the allowed rows one after another.
    Table(&'a [Term<'a>], &'a [Term<'a>]),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Comparator {
    Equal,
    NotEqual,
    AtMost,
    AtLeast,
    Less,
    Greater,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Values {
    Real,
    Integer,
    Binary,
}

#[derive(Clone, Copy)]
pub struct Constant<'a> {
    pub declaration: Declaration<'a>,
    pub value: &'a Term<'a>,
    /// It has a `*`.
    pub is_changeable: bool,
    /// It is written with `in`, and not with `=`.
    pub is_member: bool,
}

#[derive(Clone, Copy)]
pub enum Statement<'a> {
    Constant(Constant<'a>),
    Variable {
        declaration: Declaration<'a>,
        domain: Option<&'a Term<'a>>,
        values: Values,
    },
    Alias(Name, &'a Term<'a>),
    Function(&'a Function<'a>),
    Objective {
        term: &'a Term<'a>,
        maximizes: bool,
    },
    Constraint(Relation<'a>),
    /// `s = e` in Minibex: a temporary symbol if `s` is new, and otherwise an equation.
    SymbolOrEquation(Name, &'a Term<'a>, Relation<'a>),
    Loop(&'a Counter<'a>, &'a [Statement<'a>]),
}
