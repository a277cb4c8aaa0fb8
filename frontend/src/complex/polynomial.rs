//! The equations with each complex unknown as one variable again, which is the form whose roots can be counted.

use std::sync::Arc;

use boxwood_isa::{Binary, Unary};
use rustc_hash::FxHashMap;

use super::{Split, Splitter};
use crate::{Comparison, Constraint, Domain, Expr, Graph, Model, Node, Quantity};

/// The equations of a model whose unknowns are all complex, with one variable for each.
#[derive(Debug)]
pub struct ComplexForm {
    equations: Model,
    /// What the model had when it was read.
    constraints: Vec<Constraint>,
    names: Vec<Arc<str>>,
}

impl ComplexForm {
    /// Ties the result of [`Splitter::unsplit`], once it has its graph and its parameters, to the finished model.
    pub fn new(equations: Model, of: &Model) -> Self {
        Self { equations, constraints: of.constraints.clone(), names: names(of) }
    }

    /// The equations, unless `model` has been made into another since it was read.
    ///
    /// They have its parameters, a variable for each unknown, and perhaps a last one for the imaginary unit. Every
    /// solution of the model is one of their complex roots.
    pub fn equations(&self, model: &Model) -> Option<&Model> {
        let is_same = model.parameters.len() == self.equations.parameters.len() && names(model) == self.names;
        (is_same && model.constraints.starts_with(&self.constraints)).then_some(&self.equations)
    }
}

fn is_rational(node: Node) -> bool {
    match node {
        Node::Unary(op, _) => op == Unary::Sqr,
        Node::Binary(op, ..) => matches!(op, Binary::Mul | Binary::Div),
        _ => !matches!(node, Node::Chi(..)),
    }
}

fn names(model: &Model) -> Vec<Arc<str>> {
    model.variables.iter().chain(&model.parameters).map(|quantity| quantity.name.clone()).collect()
}

impl Splitter {
    /// A model with a variable for each of `unknowns`, whose complex roots include every solution of `equations`.
    ///
    /// Its coefficients are real. If it needs the imaginary unit, that is one more variable, with the equation
    /// i² + 1 = 0. There is none unless the equations, which must have been split, are rational in the unknowns and read
    /// the variables in no other way. Its expressions are in `graph`, and it does not list its parameters.
    pub fn unsplit(&self, graph: &mut Graph, unknowns: &[Expr], equations: &[Expr]) -> Option<Model> {
        let mut variable = |k: usize| graph.insert(Node::Variable(k as u32));
        let mut varying: FxHashMap<_, _> = unknowns.iter().enumerate().map(|(k, &z)| (z, Some(variable(k)))).collect();
        let (unit, mut has_unit) = (variable(unknowns.len()), false);
        let mut copy = |graph: &mut Graph, varying: &FxHashMap<Expr, Option<Expr>>, expr: Expr| {
            varying.get(&expr).copied().unwrap_or_else(|| match self.known[&expr] {
                Split::Real(constant) => Some(constant),
                Split::Complex(parts) => {
                    has_unit = true;
                    let [re, im] = parts.written(graph);
                    let imaginary = graph.mul(unit, im);
                    Some(graph.add(re, imaginary))
                }
            })
        };
        for expr in graph.reachable(equations.iter().copied()) {
            let node = graph.node(expr);
            if varying.contains_key(&expr) {
                continue;
            } else if matches!(node, Node::Variable(_)) || node.operands().any(|a| varying.get(&a) == Some(&None)) {
                varying.insert(expr, None);
            } else if node.operands().any(|operand| varying.contains_key(&operand)) {
                let node = node.map(|operand| copy(graph, &varying, operand).unwrap_or(operand));
                varying.insert(expr, is_rational(node).then(|| graph.insert(node)));
            }
        }
        let equation = |expr| Constraint { expr, comparison: Comparison::Equal, source: "a complex equation".into() };
        let restated = equations.iter().map(|expr| varying.get(expr)?.map(equation));
        let mut constraints = restated.collect::<Option<Vec<_>>>()?;
        if has_unit {
            let (square, one) = (graph.unary(Unary::Sqr, unit), graph.number(1));
            constraints.push(equation(graph.add(square, one)));
        }
        let quantity = |k: usize| Quantity { name: format!("z({})", k + 1).into(), domain: Domain::ENTIRE };
        let variables = (0..unknowns.len() + usize::from(has_unit)).map(quantity).collect();
        Some(Model { variables, constraints, ..Model::default() })
    }
}
