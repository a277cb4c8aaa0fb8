//! The operator tables. One row gives the variant, its mnemonic and its place in `ALL`.

macro_rules! operators {
    ($(#[$about:meta])* $name:ident { $($(#[$doc:meta])* $variant:ident $mnemonic:literal,)* }) => {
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
                    $(Self::$variant => $mnemonic,)*
                }
            }

            /// The operator that has this name in a dump.
            pub fn from_mnemonic(text: &str) -> Option<Self> {
                Self::ALL.iter().copied().find(|operator| operator.mnemonic() == text)
            }
        }
    };
}

operators! {
    /// A function of one real number. It is defined and continuous everywhere unless its row says otherwise.
    Unary {
        /// x².
        Sqr "sqr",
        /// The square root, for x ≥ 0.
        Sqrt "sqrt",
        /// eˣ.
        Exp "exp",
        /// The natural logarithm, for x > 0.
        Ln "ln",
        /// The absolute value.
        Abs "abs",
        /// −1, 0 or 1. It jumps at 0.
        Sign "sign",
        /// The greatest integer ≤ x. It jumps at the integers.
        Floor "floor",
        /// The least integer ≥ x. It jumps at the integers.
        Ceil "ceil",
        /// x − floor(x + ½), which is zero exactly at the integers. It jumps halfway between them.
        Saw "saw",
        /// The sine.
        Sin "sin",
        /// The cosine.
        Cos "cos",
        /// The tangent, between its poles.
        Tan "tan",
        /// The inverse sine, for |x| ≤ 1.
        Asin "asin",
        /// The inverse cosine, for |x| ≤ 1.
        Acos "acos",
        /// The inverse tangent.
        Atan "atan",
        /// The hyperbolic sine.
        Sinh "sinh",
        /// The hyperbolic cosine.
        Cosh "cosh",
        /// The hyperbolic tangent.
        Tanh "tanh",
        /// The inverse hyperbolic sine.
        Asinh "asinh",
        /// The inverse hyperbolic cosine, for x ≥ 1.
        Acosh "acosh",
        /// The inverse hyperbolic tangent, for |x| < 1.
        Atanh "atanh",
        /// sin(x)/x, and 1 at 0.
        Sinc "sinc",
        /// atanh(x)/x for |x| < 1, and 1 at 0.
        Atanhc "atanhc",
        /// (atanh(x) − x)/x³ for |x| < 1, and ⅓ at 0.
        Atanhccc "atanhccc",
    }
}

operators! {
    /// A function of two real numbers, a and b. Sums and differences are [`Linear`](crate::Instruction::Linear).
    Binary {
        /// a·b.
        Mul "mul",
        /// a/b, for b ≠ 0.
        Div "div",
        /// The lesser of the two.
        Min "min",
        /// The greater of the two.
        Max "max",
        /// The angle in (−π, π] of the point (b, a), away from the origin. It jumps across the negative b axis.
        Atan2 "atan2",
        /// a to the real power b, for a > 0, or a = 0 with b > 0.
        Pow "pow",
    }
}
