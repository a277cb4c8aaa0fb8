//! Copying expressions, to another graph or with some parts replaced.

use std::ops::Index;

use rustc_hash::FxHashMap;

use crate::{Expr, Graph, Model, Node};

/// The copy of each expression that was copied. Indexing it by any other panics.
#[derive(Debug)]
pub struct Copies(FxHashMap<Expr, Expr>);

impl Index<Expr> for Copies {
    type Output = Expr;
    fn index(&self, original: Expr) -> &Expr {
        &self.0[&original]
    }
}

impl Graph {
    /// Copies expressions of another graph into this one. `rename` gives the leaf for each variable and parameter.
    #[doc(hidden)]
    pub fn import(
        &mut self,
        source: &Self,
        roots: impl IntoIterator<Item = Expr>,
        mut rename: impl FnMut(Node) -> Node,
    ) -> Copies {
        let mut copies = Copies(FxHashMap::default());
        for expr in source.reachable(roots) {
            let copy = match (source.as_number(expr), source.node(expr)) {
                (Some(number), _) => self.number(number.clone()),
                (_, leaf @ (Node::Variable(_) | Node::Parameter(_))) => self.insert(rename(leaf)),
                (_, node) => self.insert(node.map(|operand| copies[operand])),
            };
            copies.0.insert(expr, copy);
        }
        copies
    }

    /// Copies expressions, with the first of each pair replaced by the second, all at once.
    ///
    /// Arithmetic on exact numbers is folded. No operation changes, so a real power whose exponent becomes an integer
    /// is still undefined for a negative base.
    #[doc(hidden)]
    pub fn substitute(
        &mut self,
        roots: impl IntoIterator<Item = Expr>,
        pairs: impl IntoIterator<Item = (Expr, Expr)>,
    ) -> Copies {
        let mut copies = Copies(pairs.into_iter().collect());
        for expr in self.reachable(roots) {
            if !copies.0.contains_key(&expr) {
                let copy = self.insert(self.node(expr).map(|operand| copies[operand]));
                copies.0.insert(expr, copy);
            }
        }
        copies
    }
}

impl Model {
    /// The expressions of the constraints, and then the objective.
    pub(crate) fn roots(&self) -> impl Iterator<Item = Expr> {
        self.constraints.iter().map(|constraint| constraint.expr).chain(self.objective)
    }

    /// Replaces the graph by one with only what the model uses. `rename` gives the leaf for each variable and
    /// parameter.
    #[doc(hidden)]
    pub fn rebuild_graph(&mut self, rename: impl FnMut(Node) -> Node) {
        let old = std::mem::take(&mut self.graph);
        let roots: Vec<_> = self.roots().collect();
        let copies = self.graph.import(&old, roots, rename);
        for root in self.constraints.iter_mut().map(|constraint| &mut constraint.expr).chain(&mut self.objective) {
            *root = copies[*root];
        }
    }
}
