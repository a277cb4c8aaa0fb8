//! Instructions and their operands.

use std::fmt;
use std::ops::Range;

use crate::{Binary, Unary};

/// A register: an input, or the result of an earlier instruction of the same constraint.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Reg(pub u32);

impl Reg {
    /// The register's place in a frame.
    #[inline]
    pub const fn index(self) -> usize {
        self.0 as usize
    }
}

impl fmt::Display for Reg {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "r{}", self.0)
    }
}

/// One fixed real number, known to lie between two doubles. Unlike a parameter, it is not free to vary between them.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Constant {
    /// A double at or below the number.
    pub lo: f64,
    /// A double at or above the number.
    pub hi: f64,
}

impl Constant {
    /// A number that a double holds exactly.
    pub const fn exact(value: f64) -> Self {
        Self { lo: value, hi: value }
    }

    /// Whether a [`Term`] may have this coefficient: it is finite, and its sign is known.
    pub fn is_coefficient(self) -> bool {
        self.lo.is_finite() && self.hi.is_finite() && (self.lo > 0.0 || self.hi < 0.0)
    }
}

/// A place in a program's table of constants.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ConstantId(pub u32);

/// One summand of a linear instruction.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Term {
    /// What the operand is multiplied by; see [`Constant::is_coefficient`].
    pub coefficient: Constant,
    /// The register that is multiplied.
    pub operand: Reg,
}

/// A run of a program's table of terms.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Terms {
    /// The place of the first term.
    pub start: u32,
    /// One past the place of the last term.
    pub end: u32,
}

impl Terms {
    /// The run as a range of indices.
    #[inline]
    pub const fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }
}

/// One step of a constraint. Its result goes to the next free register.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Instruction {
    /// A constant.
    Constant(ConstantId),
    /// An occurrence slot: one occurrence of an input that the constraint reads more than once.
    ///
    /// It normally copies the input. The adjoint pass leaves the derivative for this occurrence alone in it, and
    /// occurrence grouping may replace what it reads.
    Occurrence(Reg),
    /// A constant plus a sum of terms.
    Linear(ConstantId, Terms),
    /// A function of one register.
    Unary(Unary, Reg),
    /// A function of two registers.
    Binary(Binary, Reg, Reg),
    /// An integer power. The base may be negative, and may be zero unless the exponent is negative; 0⁰ is 1.
    Power(Reg, i32),
    /// The second register where the first is ≤ 0, and the third elsewhere. The branch not taken may be undefined.
    Chi(Reg, Reg, Reg),
}

const _: () = assert!(size_of::<Instruction>() == 16);

impl Instruction {
    /// The registers that the instruction reads, in order. `terms` is its program's table of terms.
    pub fn operands(self, terms: &[Term]) -> impl Iterator<Item = Reg> {
        let (fixed, summed) = match self {
            Self::Constant(_) => ([None; 3], 0..0),
            Self::Linear(_, run) => ([None; 3], run.range()),
            Self::Occurrence(a) | Self::Unary(_, a) | Self::Power(a, _) => ([Some(a), None, None], 0..0),
            Self::Binary(_, a, b) => ([Some(a), Some(b), None], 0..0),
            Self::Chi(a, b, c) => ([Some(a), Some(b), Some(c)], 0..0),
        };
        fixed.into_iter().flatten().chain(terms[summed].iter().map(|term| term.operand))
    }
}
