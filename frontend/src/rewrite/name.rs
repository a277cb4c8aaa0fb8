//! Giving an auxiliary variable and a defining equation to each subexpression that is used twice and worth it.

use std::sync::Arc;

use boxwood_isa::{Binary, Input, Reg, Relation, Role};
use rustc_hash::{FxHashMap, FxHashSet};

use super::algebra::RowRole;
use crate::lower::Requirement;
use crate::{Expr, Graph, Model, Node};

/// Which expressions may be named.
pub(super) enum Eligible {
    /// Any node that is not a monotonic function of one operand.
    AsWritten,
    Terms {
        whole: FxHashSet<Expr>,
        /// An expression with more ways to write it is named in any case, and has a definition for each.
        other_ways: FxHashMap<Expr, Vec<Expr>>,
        /// Naming a monotonic function gains HC4 nothing, but it saves time, and lets a relaxation cancel its error.
        monotonic_too: bool,
    },
}

/// A system with auxiliaries, ready to be lowered.
pub(super) struct Naming {
    pub graph: Graph,
    pub inputs: Vec<Input>,
    pub named: Vec<(Expr, Reg)>,
    pub requirements: Vec<Requirement>,
    pub roles: Vec<RowRole>,
}

impl Eligible {
    fn allows(&self, graph: &Graph, expr: Expr) -> bool {
        let node = graph.node(expr);
        let varying = node.operands().filter(|&operand| graph.constant(operand).is_none()).count();
        let is_input = |operand| matches!(graph.node(operand), Node::Variable(_) | Node::Parameter(_));
        let (affine, monotonic) = match node {
            Node::Neg(_) | Node::Add(..) | Node::Sub(..) | Node::Binary(Binary::Mul, ..) => {
                (varying == 1, varying == 1)
            }
            Node::Binary(Binary::Div, _, b) => (graph.constant(b).is_some(), graph.constant(b).is_some()),
            Node::Unary(op, _) => (false, op.monotonicity().is_monotonic()),
            Node::Power(_, exponent) => (false, exponent > 0 && exponent % 2 == 1),
            _ => (false, false),
        };
        varying > 0
            && match self {
                Self::AsWritten => !monotonic,
                Self::Terms { whole, monotonic_too, .. } => {
                    // A shifted or scaled sum is still a sum, unless it is that of a lone input.
                    let trivial = affine
                        && node.operands().all(|operand| {
                            graph.constant(operand).is_some() || is_input(operand) || is_multiple(graph, operand)
                        });
                    whole.contains(&expr) && !trivial && (*monotonic_too || !monotonic || affine)
                }
            }
    }

    fn other_ways(&self, expr: Expr) -> &[Expr] {
        match self {
            Self::Terms { other_ways, .. } => other_ways.get(&expr).map_or(&[], Vec::as_slice),
            Self::AsWritten => &[],
        }
    }
}

fn is_multiple(graph: &Graph, expr: Expr) -> bool {
    match graph.node(expr) {
        Node::Neg(_) => true,
        Node::Binary(Binary::Mul, a, _) => graph.constant(a).is_some(),
        _ => false,
    }
}

/// What a walk from an expression goes on to. It does not enter a `chi`, whose unchosen branch may be undefined.
fn below<'a>(graph: &Graph, eligible: &'a Eligible, expr: Expr) -> impl DoubleEndedIterator<Item = Expr> + use<'a> {
    let closed = matches!(graph.node(expr), Node::Chi(..)) || graph.constant(expr).is_some();
    graph.node(expr).operands().filter(move |_| !closed).chain(eligible.other_ways(expr).iter().copied())
}

/// Names what the roots share. A definition has the role of the first root that needs it.
pub(super) fn shared(
    model: &Model,
    graph: Graph,
    roots: Vec<(Requirement, RowRole)>,
    eligible: &Eligible,
    describe: bool,
) -> Naming {
    // A node that cannot be named is computed again for each use, and so is what it is computed from.
    let mut uses = vec![0u8; graph.len()];
    let mut stack: Vec<_> = roots.iter().map(|(root, _)| root.expr).collect();
    while let Some(expr) = stack.pop() {
        let count = &mut uses[expr.index()];
        *count = (*count + 1).min(3);
        if *count == 1 || (*count == 2 && !eligible.allows(&graph, expr)) {
            stack.extend(below(&graph, eligible, expr));
        }
    }
    let is_named =
        |expr: Expr| (uses[expr.index()] > 1 && eligible.allows(&graph, expr)) || !eligible.other_ways(expr).is_empty();

    let (mut inputs, mut named) = (model.inputs(), Vec::new());
    let (mut requirements, mut roles) = (Vec::new(), Vec::new());
    let mut visited = vec![false; graph.len()];
    for (root, role) in roots {
        let mut stack = vec![(root.expr, false)];
        while let Some((expr, operands_done)) = stack.pop() {
            if operands_done {
                let auxiliary = Reg(inputs.len() as u32);
                named.push((expr, auxiliary));
                inputs.push(Input { name: format!("${}", named.len()).into(), role: Role::Auxiliary });
                for (way, &expr) in std::iter::once(&expr).chain(eligible.other_ways(expr)).enumerate() {
                    requirements.push(Requirement {
                        expr,
                        relation: Relation::Defines(auxiliary),
                        source: root.source.clone(),
                    });
                    roles.push(if way == 0 { role } else { RowRole::Variant });
                }
            } else if !std::mem::replace(&mut visited[expr.index()], true) {
                stack.extend(is_named(expr).then_some((expr, true)));
                stack.extend(below(&graph, eligible, expr).rev().map(|operand| (operand, false)));
            }
        }
        requirements.push(root);
        roles.push(role);
    }
    let mut naming = Naming { graph, inputs, named, requirements, roles };
    if describe {
        naming.describe(model);
    }
    naming
}

impl Naming {
    /// Replaces each source by the constraint as a formula over the inputs.
    #[deny(clippy::wildcard_enum_match_arm)]
    fn describe(&mut self, model: &Model) {
        let auxiliaries: FxHashMap<_, _> = self.named.iter().copied().collect();
        // In this copy, an auxiliary is a variable whose index is its register.
        let mut shown = FxHashMap::default();
        let mut spelt = FxHashMap::default();
        for expr in self.graph.reachable(self.requirements.iter().map(|requirement| requirement.expr)) {
            let node = self.graph.node(expr).map(|operand| shown[&operand]);
            let formula = self.graph.insert(node);
            spelt.insert(expr, formula);
            shown.insert(
                expr,
                auxiliaries.get(&expr).map_or(formula, |auxiliary| self.graph.insert(Node::Variable(auxiliary.0))),
            );
        }
        for Requirement { expr, relation, source } in &mut self.requirements {
            let name = |symbol| match symbol {
                crate::Symbol::Variable(index) => &*self.inputs[index as usize].name,
                crate::Symbol::Parameter(_) => model.name(symbol),
            };
            let formula = |exprs: &FxHashMap<Expr, Expr>| self.graph.display(exprs[expr], name);
            *source = Arc::from(match relation {
                Relation::Defines(auxiliary) => {
                    format!("{} = {}", self.inputs[auxiliary.index()].name, formula(&spelt))
                }
                Relation::Zero => format!("{} = 0", formula(&shown)),
                Relation::NonPositive => format!("{} <= 0", formula(&shown)),
                Relation::Negative => format!("{} < 0", formula(&shown)),
                _ => unreachable!("a rule is missing"),
            });
        }
    }
}
