//! The binary operators that are a family of functions of one argument, with a whole number to pick among them.

use crate::{Binary, NaturalDomain};

/// Higher orders are not evaluated, since the work grows with the order. Their functions still exist, so that
/// differentiating, which raises the order, never makes an expression undefined.
const HIGHEST_EVALUATED: f64 = 256.0;

/// What bounds on an order show.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Order {
    /// It is this one of the operator's orders.
    Known(i32),
    /// It is none of them, so the operator is undefined.
    Invalid,
    /// It is not one number, or is too high to evaluate. The operator may have any value, or none.
    Unknown,
}

impl Binary {
    /// If one operand is an order, where the operator is defined in the other.
    #[doc(hidden)]
    pub fn family_domain(self) -> Option<NaturalDomain> {
        match self {
            Self::NthRoot | Self::BesselJ | Self::BesselI => Some(NaturalDomain::Everywhere),
            Self::BesselY | Self::BesselK => Some(NaturalDomain::Above(0.0)),
            Self::Polygamma => Some(NaturalDomain::AwayFromWholeNonPositives),
            Self::Mul | Self::Div | Self::Min | Self::Max | Self::Atan2 | Self::Pow => None,
        }
    }

    /// Turns the operands into the order and the argument, and those back into the operands.
    #[doc(hidden)]
    #[inline(always)]
    pub fn order_first<T>(self, [a, b]: [T; 2]) -> [T; 2] {
        if self == Self::NthRoot { [b, a] } else { [a, b] }
    }

    /// The order that lies between two doubles.
    #[doc(hidden)]
    pub fn order_between(self, lo: f64, hi: f64) -> Order {
        let is_valid = match self {
            Self::NthRoot => lo % 2.0 == 1.0,
            Self::Polygamma => lo.fract() == 0.0 && lo >= 0.0,
            _ => lo.fract() == 0.0,
        };
        match (lo == hi, is_valid) {
            (true, false) => Order::Invalid,
            (true, true) if lo.abs() <= HIGHEST_EVALUATED => Order::Known(lo as i32),
            _ => Order::Unknown,
        }
    }
}
