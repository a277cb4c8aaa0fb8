//! Rewriting a model into a system that propagates better.
//!
//! Interval arithmetic forgets that two occurrences of an expression have the same value. The rewritten system has
//! fewer occurrences, and names what its constraints share, so that what one learns the others know (I-CSE: Araya,
//! Neveu and Trombettoni, CP 2008).
//!
//! Every solution of the model solves the rewritten system. The converse may fail, since `x/x` becomes 1: so the
//! rewritten system may discard boxes, and all proofs are about the model as written.
//!
//! The algebra is exact, and each step is optional. So every threshold and budget in these modules is tuning: a wrong
//! value costs time, and never a solution.

mod algebra;
mod chain;
mod eliminate;
mod factor;
mod intersect;
mod name;
mod normalise;
mod quotient;
#[cfg(test)]
mod tests;
mod univariate;

use boxwood_isa::{Program, Relation};

use crate::lower::{Requirement, lower};
use crate::{Layout, Model};
use algebra::{Row, RowRole};
use name::{Eligible, Naming};

/// Which common subexpressions get an auxiliary variable.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Cse {
    /// None: the model is propagated as it was written.
    Off,
    /// Those that were written alike (I-CSE-B).
    Basic,
    /// Also the common parts of sums and products, unless they overlap (I-CSE-NC).
    NoConflicts,
    /// Also the overlapping ones, each in a redundant equation (I-CSE).
    Full,
    /// Those that are likely to pay, after equations are combined into sparser ones and common factors are taken out.
    #[default]
    Auto,
}

/// What the compiler is to put in a [`Rewritten`] program.
#[derive(Clone, Copy, Debug, Default)]
pub struct Rewriting {
    /// How to rewrite.
    pub cse: Cse,
    /// Whether to append the constraints as they were written, with their occurrence slots.
    pub keep_written: bool,
    /// Whether each rewritten constraint's source is to show it as a formula.
    pub describe: bool,
}

/// A program to propagate with. Its inputs are the model's, followed by the auxiliaries.
#[derive(Clone, Debug)]
pub struct Rewritten {
    /// The program. An auxiliary is defined before it is used.
    pub program: Program,
    /// For each constraint, whether it follows from the others.
    pub redundant: Vec<bool>,
    /// From here on, the constraints are the model's as written.
    pub first_written: usize,
    /// Whether a long chain of equations was factorised.
    pub has_chain: bool,
}

impl Model {
    /// Compiles a rewritten system. A model too large or too deep to rewrite quickly is compiled as written.
    #[doc(hidden)]
    pub fn rewrite(&self, how: Rewriting) -> Rewritten {
        self.rewrite_until(how, &|| false)
    }

    /// As [`rewrite`](Self::rewrite), but the model is compiled as written if `must_stop` says so between two steps.
    #[doc(hidden)]
    pub fn rewrite_until(&self, how: Rewriting, must_stop: &dyn Fn() -> bool) -> Rewritten {
        let Some(Naming { graph, inputs, named, requirements, roles }) = self.name_subexpressions(how, must_stop)
        else {
            let program = self.compile(if how.keep_written { Layout::Occurrences } else { Layout::Shared });
            return Rewritten {
                program,
                redundant: vec![false; self.constraints.len()],
                first_written: 0,
                has_chain: false,
            };
        };
        let first_written = requirements.len();
        let has_chain = roles.contains(&RowRole::ChainFactor);
        let mut redundant: Vec<_> = roles.iter().map(|&role| role != RowRole::Essential).collect();
        let written =
            self.requirements().filter(|_| how.keep_written).map(|requirement| (requirement, Layout::Occurrences));
        let all = requirements.into_iter().map(|requirement| (requirement, Layout::Shared)).chain(written);
        let program = lower(&graph, inputs, &named, all);
        redundant.resize(program.constraints().len(), true);
        Rewritten { program, redundant, first_written, has_chain }
    }

    fn name_subexpressions(&self, how: Rewriting, must_stop: &dyn Fn() -> bool) -> Option<Naming> {
        let go_on = || (!must_stop()).then_some(());
        go_on()?;
        let mut graph = self.graph.clone();
        let (mut algebra, mut rows) = match how.cse {
            Cse::Off => return None,
            Cse::Basic => {
                let roots = self.requirements().map(|requirement| (requirement, RowRole::Essential)).collect();
                return Some(name::shared(self, graph, roots, &Eligible::AsWritten, how.describe));
            }
            Cse::NoConflicts | Cse::Full | Cse::Auto => normalise::model(self, how.cse == Cse::Auto)?,
        };
        go_on()?;
        if how.cse == Cse::Auto {
            eliminate::common_sum(&mut algebra, &mut rows);
            go_on()?;
            eliminate::sparsify(&algebra, &mut rows);
            quotient::divide_complex_products(&mut algebra, &mut rows);
        }
        go_on()?;
        intersect::common_parts(&mut algebra, &mut rows, how.cse);
        go_on()?;
        if how.cse == Cse::Auto {
            chain::split_rows(&mut algebra, &mut rows);
        }

        let mut writer = factor::Writer::new(&mut algebra, &mut graph, how.cse == Cse::Auto);
        let mut roots = Vec::with_capacity(rows.len());
        for Row { sum, origin, role } in rows {
            go_on()?;
            let constraint = &self.constraints[origin];
            let relation = Relation::from(constraint.comparison);
            roots.push((Requirement { expr: writer.sum(sum), relation, source: constraint.source.clone() }, role));
        }
        go_on()?;
        let eligible = writer.finish()?;
        Some(name::shared(self, graph, roots, &eligible, how.describe))
    }
}
