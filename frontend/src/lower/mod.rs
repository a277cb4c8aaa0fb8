//! From expressions to bytecode.
//!
//! Lowering fuses sums and constant factors into linear instructions, and otherwise keeps what was written. It assumes
//! nothing about domains or the values of parameters, so both can change afterwards.

mod emit;
mod sum;

use std::sync::Arc;

use boxwood_isa::{Input, Program, Reg, Relation, Role};
use emit::Emitter;

use crate::{Comparison, Expr, Graph, Model};

/// How a constraint's repeated subexpressions are compiled.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Layout {
    /// Each is computed once, and variables are read directly. This is the quickest to run.
    Shared,
    /// Each is computed where it stands, and every occurrence of a repeated variable has a slot.
    ///
    /// A constraint that would grow past all proportion still shares its subexpressions, and with them their slots.
    Occurrences,
}

/// An expression to compile, and what is required of it.
#[derive(Clone, Debug)]
pub(crate) struct Requirement {
    pub expr: Expr,
    pub relation: Relation,
    pub source: Arc<str>,
}

impl From<Comparison> for Relation {
    fn from(comparison: Comparison) -> Self {
        match comparison {
            Comparison::Equal => Self::Zero,
            Comparison::AtMost => Self::NonPositive,
            Comparison::Below => Self::Negative,
        }
    }
}

impl Model {
    /// Compiles the constraints as they were written. The inputs are the variables, then the parameters.
    #[doc(hidden)]
    pub fn compile(&self, layout: Layout) -> Program {
        lower(&self.graph, self.inputs(), &[], self.requirements().map(|requirement| (requirement, layout)))
    }

    pub(crate) fn inputs(&self) -> Vec<Input> {
        let variables = self.variables.iter().map(|variable| (variable, Role::Variable));
        let parameters = self.parameters.iter().map(|parameter| (parameter, Role::Parameter));
        variables.chain(parameters).map(|(quantity, role)| Input { name: quantity.name.clone(), role }).collect()
    }

    pub(crate) fn requirements(&self) -> impl Iterator<Item = Requirement> {
        self.constraints.iter().map(|constraint| Requirement {
            expr: constraint.expr,
            relation: constraint.comparison.into(),
            source: constraint.source.clone(),
        })
    }
}

/// Compiles requirements in order. In the shared layout, a subexpression in `named` is read from its auxiliary input,
/// except in the requirement that defines that.
pub(crate) fn lower(
    graph: &Graph,
    inputs: Vec<Input>,
    named: &[(Expr, Reg)],
    requirements: impl IntoIterator<Item = (Requirement, Layout)>,
) -> Program {
    let mut emitter = Emitter::new(graph, inputs, named);
    for (requirement, layout) in requirements {
        emitter.constraint(requirement, layout);
    }
    Program::new(emitter.finish()).expect("lowering writes valid bytecode")
}
