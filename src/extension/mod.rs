//! Interval extensions: ways to bound the values of an expression on a box.
//!
//! All but the natural one and Horner's rest on derivatives. On a box where the expression may jump or be undefined
//! they give the natural bounds.

mod forms;
mod refine;
mod timing;
mod zero_one;

use std::fmt;
use std::str::FromStr;
use std::sync::Arc;

use boxwood_frontend::{Comparison, Constraint, Domain, Layout, Model};
pub(crate) use forms::{Forms, Workspace};
pub use refine::TrueRange;

use crate::lanes::check_float_environment;
use crate::solver::outer;
use crate::{Backend, Error, Interval};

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

/// Bounds a model's expressions: for each constraint the one that is compared with zero, and then the objective.
///
/// A box has one interval for each variable, and then one for each parameter.
///
/// ```
/// use boxwood::{Bounder, Extension, Model};
///
/// let mut bounder = Bounder::new(&Model::parse("variables x in [0.5, 2]; constraints x^3 - x = 0; end")?)?;
/// let domain = bounder.domain();
/// assert!(bounder.bound(0, Extension::Natural, &domain)?.hi() >= 7.5);
/// assert!(bounder.bound(0, Extension::Og, &domain)?.hi() < 6.01);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Bounder {
    /// With the objective as its last constraint.
    model: Arc<Model>,
    domains: Vec<Domain>,
    written: Workspace,
    /// Compiled when it is first asked for.
    horner: Option<Workspace>,
}

impl Bounder {
    /// Compiles a model for the default back end.
    pub fn new(model: &Model) -> Result<Self, Error> {
        crate::solver::check_model(model)?;
        let mut model = model.clone();
        let objective = model.objective.take();
        let as_constraint = |expr| Constraint { expr, comparison: Comparison::AtMost, source: "the objective".into() };
        model.constraints.extend(objective.map(as_constraint));
        Ok(Self {
            written: Workspace::new(model.compile(Layout::Occurrences), Backend::detect()?),
            domains: model.variables.iter().chain(&model.parameters).map(|quantity| quantity.domain).collect(),
            model: Arc::new(model),
            horner: None,
        })
    }

    /// Where each expression comes from, in order.
    pub fn expressions(&self) -> Vec<&str> {
        self.model.constraints.iter().map(|constraint| &*constraint.source).collect()
    }

    /// The box of the model's domains.
    pub fn domain(&self) -> Vec<Interval> {
        self.domains.iter().map(|&domain| outer(domain)).collect()
    }

    /// Holds an expression's value at every point of a box where it is defined.
    pub fn bound(&mut self, expression: usize, extension: Extension, bounds: &[Interval]) -> Result<Interval, Error> {
        self.check(expression, bounds)?;
        let backend = self.written.machine.backend();
        let workspace = match extension {
            Extension::Horner => self.horner.get_or_insert_with(|| {
                let mut nested = Model::clone(&self.model);
                for constraint in &mut nested.constraints {
                    constraint.expr = nested.graph.horner(constraint.expr);
                }
                Workspace::new(nested.compile(Layout::Shared), backend)
            }),
            _ => &mut self.written,
        };
        Ok(workspace.forms(expression).bound(extension, bounds))
    }

    /// How [`Extension::Og`] groups an expression's occurrences on a box, variable by variable and from left to right.
    ///
    /// There are none where the expression may jump or be undefined.
    pub fn grouping(&mut self, expression: usize, bounds: &[Interval]) -> Result<Vec<Occurrence>, Error> {
        self.check(expression, bounds)?;
        Ok(self.written.forms(expression).grouping(bounds))
    }

    /// Subdivides the model's domain until both ends of an expression's true range are known to within `tolerance`.
    ///
    /// It gives up after some seconds, or when the doubles run out; the result then says so.
    pub fn true_range(&mut self, expression: usize, tolerance: f64) -> Result<TrueRange, Error> {
        self.check(expression, &self.domain())?;
        if !(tolerance.is_finite() && tolerance > 0.0) {
            return Err(Error::invalid(format!("the tolerance must be a positive number, not {tolerance}")));
        }
        Ok(refine::true_range(&mut self.written.forms(expression), &self.domains, tolerance))
    }

    fn check(&self, expression: usize, bounds: &[Interval]) -> Result<(), Error> {
        let (expressions, size) = (self.model.constraints.len(), self.domains.len());
        if expression >= expressions {
            return Err(Error::invalid(format!("there is no expression {expression}: the model has {expressions}")));
        }
        if bounds.len() != size {
            return Err(Error::invalid(format!("a box has {} intervals where {size} are needed", bounds.len())));
        }
        check_float_environment()
    }
}
