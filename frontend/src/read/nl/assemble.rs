//! From the segments of a whole file to a [`Model`].

use std::sync::Arc;

use boxwood_isa::Unary;

use super::NlHeader;
use super::expression::Expressions;
use super::names::Names;
use super::segments::Segments;
use crate::logic::Row;
use crate::{Comparison, Constraint, Domain, Expr, Model, Quantity};

impl Segments {
    pub fn assemble(self, header: &NlHeader, names: &Names) -> Model {
        let (mut model, mut expressions) = (Model::default(), self.expressions);
        let integers = header.integers(expressions.nonlinear);
        let mut state = |rows: Vec<Row>, source: String| {
            let source = Arc::<str>::from(source);
            let constraint = |(expr, comparison)| Constraint { expr, comparison, source: source.clone() };
            model.constraints.extend(rows.into_iter().map(constraint));
        };
        for (index, (body, &bounds)) in self.rows.iter().zip(&self.row_bounds).enumerate() {
            let body = body.sum(&mut expressions);
            state(between(&mut expressions, body, bounds), names.row(index));
        }
        for (index, &row) in self.logical_rows.iter().flatten().enumerate() {
            state(vec![row], names.row(header.rows + index));
        }
        for (index, &[mut lo, mut hi]) in self.variable_bounds.iter().enumerate() {
            let (name, variable) = (names.variable(index), expressions.variables[index]);
            if integers.binaries.contains(&index) {
                (lo, hi) = (lo.max(0.0), hi.min(1.0));
            }
            // A domain cannot be empty, so crossed bounds become a constraint that fails.
            if lo > hi {
                state(between(&mut expressions, variable, [f64::NEG_INFINITY, hi]), format!("the bounds of {name}"));
            }
            if integers.groups.iter().any(|group| group.contains(&index)) {
                let fraction = expressions.graph.unary(Unary::Saw, variable);
                state(vec![(fraction, Comparison::Equal)], format!("integer({name})"));
            }
            model.variables.push(Quantity { name: name.into(), domain: Domain::exact(lo, hi.max(lo)) });
        }
        let objective = self.objectives.first().map(|body| body.sum(&mut expressions));
        Model { graph: expressions.graph, objective, maximizes: self.maximizes, ..model }
    }
}

/// The rows that keep an expression between two bounds, which may be infinite.
fn between(expressions: &mut Expressions, body: Expr, [lo, hi]: [f64; 2]) -> Vec<Row> {
    let [lower, upper] = [lo, hi].map(|bound| bound.is_finite().then(|| expressions.exact(bound)));
    let graph = &mut expressions.graph;
    let above = upper.map(|upper| graph.difference(body, upper));
    if lo == hi {
        return above.into_iter().map(|gap| (gap, Comparison::Equal)).collect();
    }
    let below = lower.map(|lower| if lo == 0.0 { graph.neg(body) } else { graph.sub(lower, body) });
    below.into_iter().chain(above).map(|excess| (excess, Comparison::AtMost)).collect()
}
