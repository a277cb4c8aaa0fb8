//! The operator tables. Every list of operators elsewhere is derived from them, or is a rule that a test asks for.

use std::f64::consts::{FRAC_PI_2, PI};

use Monotonicity::{Decreasing, Increasing, Neither};
use NaturalDomain::{
    Above, AtLeast, AwayFromWholeNonPositives, AwayFromZerosOf, Closed, Everywhere, FromMinusInverseOfE, Open,
};

use crate::{Monotonicity, NaturalDomain};

/// Calls a macro with the table of the functions of one argument.
///
/// A row is `Variant mnemonic (domain, [cost, reference cost], monotonicity)`. A wrong domain or monotonicity can give
/// a wrong answer, so tests compare both with the interval rules. The costs are tuning.
#[doc(hidden)]
#[macro_export]
macro_rules! for_each_unary {
    ($callback:ident) => {
        $callback! {
            /// x².
            Sqr sqr (Everywhere, [4, 8], Neither)
            /// The square root, for x ≥ 0.
            Sqrt sqrt (AtLeast(0.0), [14, 8], Increasing(Some(|y| y.max(0.0).powi(2))))
            /// eˣ.
            Exp exp (Everywhere, [25, 8], Increasing(Some(|y| y.max(0.0).ln())))
            /// The natural logarithm, for x > 0.
            Ln ln (Above(0.0), [25, 8], Increasing(Some(f64::exp)))
            /// The absolute value.
            Abs abs (Everywhere, [4, 8], Neither)
            /// −1, 0 or 1. It jumps at 0.
            Sign sign (Everywhere, [45, 8], Neither)
            /// The greatest integer ≤ x. It jumps at the integers.
            Floor floor (Everywhere, [45, 8], Neither)
            /// The least integer ≥ x. It jumps at the integers.
            Ceil ceil (Everywhere, [45, 8], Neither)
            /// x − floor(x + ½), which is zero exactly at the integers. It jumps halfway between them.
            Saw saw (Everywhere, [45, 8], Neither)
            /// The sine.
            Sin sin (Everywhere, [45, 8], Neither)
            /// The cosine.
            Cos cos (Everywhere, [45, 8], Neither)
            /// The tangent, between its poles.
            Tan tan (AwayFromZerosOf(Unary::Cos), [45, 8], Neither)
            /// The inverse sine, for |x| ≤ 1.
            Asin asin (Closed(-1.0, 1.0), [45, 8], Increasing(Some(|y| y.clamp(-FRAC_PI_2, FRAC_PI_2).sin())))
            /// The inverse cosine, for |x| ≤ 1.
            Acos acos (Closed(-1.0, 1.0), [45, 8], Decreasing(Some(|y| y.clamp(0.0, PI).cos())))
            /// The inverse tangent.
            Atan atan (Everywhere, [45, 8],
                Increasing(Some(|y| if y.abs() < FRAC_PI_2 { y.tan() } else { f64::INFINITY.copysign(y) })))
            /// The hyperbolic sine.
            Sinh sinh (Everywhere, [45, 8], Increasing(Some(f64::asinh)))
            /// The hyperbolic cosine.
            Cosh cosh (Everywhere, [45, 8], Neither)
            /// The hyperbolic tangent.
            Tanh tanh (Everywhere, [45, 8], Increasing(Some(|y| y.clamp(-1.0, 1.0).atanh())))
            /// The inverse hyperbolic sine.
            Asinh asinh (Everywhere, [45, 8], Increasing(Some(f64::sinh)))
            /// The inverse hyperbolic cosine, for x ≥ 1.
            Acosh acosh (AtLeast(1.0), [45, 8], Increasing(Some(|y| y.max(0.0).cosh())))
            /// The inverse hyperbolic tangent, for |x| < 1.
            Atanh atanh (Open(-1.0, 1.0), [45, 8], Increasing(Some(f64::tanh)))
            /// sin(x)/x, and 1 at 0.
            Sinc sinc (Everywhere, [45, 500], Neither)
            /// atanh(x)/x for |x| < 1, and 1 at 0.
            Atanhc atanhc (Open(-1.0, 1.0), [45, 10_000], Neither)
            /// (atanh(x) − x)/x³ for |x| < 1, and ⅓ at 0.
            Atanhccc atanhccc (Open(-1.0, 1.0), [45, 10_000], Neither)
            /// The real cube root.
            Cbrt cbrt (Everywhere, [80, 20], Increasing(Some(|y| y * y * y)))
            /// The error function.
            Erf erf (Everywhere, [600, 100], Increasing(None))
            /// 1 − erf(x).
            Erfc erfc (Everywhere, [800, 100], Decreasing(None))
            /// Γ(x), except at 0, −1, −2, ….
            Gamma gamma (AwayFromWholeNonPositives, [2000, 200], Neither)
            /// ln |Γ(x)|, except at 0, −1, −2, ….
            Lgamma lgamma (AwayFromWholeNonPositives, [2000, 200], Neither)
            /// The w ≥ −1 with w·eʷ = x, for x ≥ −1/e.
            LambertW lambertw (FromMinusInverseOfE { below_zero: false }, [6000, 2000],
                Increasing(Some(|y| y.max(-1.0) * y.max(-1.0).exp())))
            /// The w ≤ −1 with w·eʷ = x, for −1/e ≤ x < 0.
            LambertWm1 lambertwm1 (FromMinusInverseOfE { below_zero: true }, [6000, 2000],
                Decreasing(Some(|y| y.clamp(-700.0, -1.0) * y.clamp(-700.0, -1.0).exp())))
        }
    };
}

/// Defines an enum of operators, whose rows end in a tuple of type `$facts`.
macro_rules! operators {
    ($(#[$about:meta])* $name:ident: $facts:ty { $($(#[$doc:meta])* $variant:ident $mnemonic:ident $row:tt)* }) => {
        $(#[$about])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
        #[non_exhaustive]
        pub enum $name {
            $($(#[$doc])* $variant,)*
        }

        impl $name {
            /// Every operator of this arity.
            pub const ALL: &[Self] = &[$(Self::$variant),*];

            /// The operator's name in a dump.
            pub const fn mnemonic(self) -> &'static str {
                match self {
                    $(Self::$variant => stringify!($mnemonic),)*
                }
            }

            /// The operator that has this name in a dump.
            pub fn from_mnemonic(text: &str) -> Option<Self> {
                Self::ALL.iter().copied().find(|operator| operator.mnemonic() == text)
            }

            /// Roughly the nanoseconds that the forward pass spends on it with AVX2.
            #[doc(hidden)]
            pub fn cost(self) -> u64 {
                self.facts().1[0]
            }

            /// The work that the reference interpreter counts for it, where an addition is 2. It is large for a
            /// function that is projected by bisection.
            #[doc(hidden)]
            pub fn reference_cost(self) -> u64 {
                self.facts().1[1]
            }

            fn facts(self) -> $facts {
                match self {
                    $(Self::$variant => $row,)*
                }
            }
        }
    };
}

macro_rules! unary_operators {
    ($($rows:tt)*) => {
        operators! {
            /// A function of one real number. It is defined and continuous everywhere unless its row says otherwise.
            Unary: (NaturalDomain, [u64; 2], Monotonicity) { $($rows)* }
        }
    };
}

for_each_unary!(unary_operators);

impl Unary {
    /// Where it is defined.
    #[doc(hidden)]
    pub fn domain(self) -> NaturalDomain {
        self.facts().0
    }

    /// Whether it rises or falls throughout its domain.
    #[doc(hidden)]
    pub fn monotonicity(self) -> Monotonicity {
        self.facts().2
    }
}

// A row is `Variant mnemonic (defined everywhere, [cost, reference cost])`.
operators! {
    /// A function of two real numbers, a and b. Sums and differences are [`Linear`](crate::Instruction::Linear).
    ///
    /// An order, such as a Bessel function's, must be a constant for anything to be proved.
    Binary: (bool, [u64; 2]) {
        /// a·b.
        Mul mul (true, [6, 2])
        /// a/b, for b ≠ 0.
        Div div (false, [14, 2])
        /// The lesser of the two.
        Min min (true, [6, 2])
        /// The greater of the two.
        Max max (true, [6, 2])
        /// The angle in (−π, π] of the point (b, a), away from the origin. It jumps across the negative b axis.
        Atan2 atan2 (false, [80, 8])
        /// a to the real power b, for a > 0, or a = 0 with b > 0.
        Pow pow (false, [80, 8])
        /// The real b-th root of a, for an odd b > 0.
        NthRoot nthroot (false, [800, 40])
        /// The (a + 1)-th derivative of ln |Γ| at b, for a whole a ≥ 0, and b other than 0, −1, −2, ….
        Polygamma polygamma (false, [10_000, 2000])
        /// Bessel's function J of the whole order a, at b.
        BesselJ besselj (false, [5000, 1000])
        /// Bessel's function Y of the whole order a, at b > 0.
        BesselY bessely (false, [5000, 1000])
        /// The modified Bessel function I of the whole order a, at b.
        BesselI besseli (false, [5000, 1000])
        /// The modified Bessel function K of the whole order a, at b > 0.
        BesselK besselk (false, [2000, 200])
    }
}

impl Binary {
    /// Whether it is defined for all real arguments.
    #[doc(hidden)]
    pub fn is_total(self) -> bool {
        self.facts().0
    }
}
