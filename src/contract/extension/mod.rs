//! Interval extensions: ways to bound the values of an expression on a box.
//!
//! All but the natural one and Horner's rest on derivatives. On a box where the expression may jump or be undefined
//! they give the natural bounds.

mod forms;
mod zero_one;

use std::fmt;
use std::str::FromStr;

pub(crate) use forms::{Forms, Workspace};

use crate::{Error, Interval};

macro_rules! extensions {
    ($($(#[$doc:meta])* $variant:ident $name:literal,)*) => {
        /// A way to bound the values of an expression on a box.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum Extension {
            $($(#[$doc])* $variant,)*
        }

        impl Extension {
            /// Every extension.
            pub const ALL: &[Self] = &[$(Self::$variant),*];

            /// The extension's name in the command and its results.
            pub const fn name(self) -> &'static str {
                match self {
                    $(Self::$variant => $name,)*
                }
            }
        }
    };
}

extensions! {
    /// Interval arithmetic on the expression as written.
    Natural "natural",
    /// Interval arithmetic on its Horner form.
    Horner "horner",
    /// The value at the centre, plus the gradient on the box times the distance from the centre.
    Taylor "taylor",
    /// As Taylor's, with each derivative taken with the later variables at their centres.
    Hansen "hansen",
    /// The natural bounds with each variable in which the expression is monotonic at one of its ends.
    Monotonic "monotonic",
    /// As `Monotonic`, with Taylor's bounds on what is left.
    MonotonicTaylor "monotonic-taylor",
    /// As `Monotonic`, with Hansen's bounds on what is left.
    MonotonicHansen "monotonic-hansen",
    /// As `Monotonic`, repeated while fixing variables shows others to be monotonic.
    Recursive "recursive",
    /// As `Recursive`, with Hansen's bounds on what is left.
    RecursiveHansen "recursive-hansen",
    /// Occurrence grouping: as `Monotonic`, and the other variables' occurrences are shared among monotonic groups.
    Og "og",
    /// As `Recursive`, with occurrence grouping on what is left.
    RecursiveOg "recursive-og",
    /// As `Og`, with each occurrence wholly in one group.
    ZeroOne "og-01",
}

impl fmt::Display for Extension {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl FromStr for Extension {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        Self::ALL.iter().copied().find(|extension| extension.name() == name).ok_or_else(|| {
            let names: Vec<_> = Self::ALL.iter().map(|extension| extension.name()).collect();
            Error::invalid(format!("there is no extension {name:?}; there are {}", names.join(", ")))
        })
    }
}

/// One occurrence of a repeated variable, as occurrence grouping treats it on a box.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Occurrence {
    /// The variable's index.
    pub variable: usize,
    /// The derivative by this occurrence alone.
    pub derivative: Interval,
    /// The shares of it in the rising group, in the falling group and in neither: r_a, r_b and r_c. They sum to 1.
    pub shares: [f64; 3],
}
