//! Short ways to read a model and to look at it.

use boxwood_frontend::{Comparison, Expr, Model, ModelError, Node, Number, Parsed, Quantity, read};

pub fn minibex(text: &str) -> Result<Parsed, ModelError> {
    read("m.bch", text.as_bytes(), None)
}

pub fn realpaver(text: &str) -> Result<Parsed, ModelError> {
    read("m.rp", text.as_bytes(), None)
}

pub fn model(text: &str) -> Model {
    Model::parse(text).unwrap_or_else(|error| panic!("{error}"))
}

/// A Minibex text with these constraints over a few variables.
pub fn system(constraints: &str) -> String {
    format!("variables x; y; v[3]; A[2][2]; constraints\n{constraints}\nend")
}

pub fn text(model: &Model, expr: Expr) -> String {
    model.graph.display(expr, |symbol| model.name(symbol)).to_string()
}

/// All constraints, as `x - 1 = 0; y <= 0`.
pub fn constraints(model: &Model) -> String {
    let lines = model.constraints.iter().map(|constraint| {
        let comparison = match constraint.comparison {
            Comparison::Equal => "=",
            Comparison::AtMost => "<=",
            Comparison::Below => "<",
        };
        format!("{} {comparison} 0", text(model, constraint.expr))
    });
    lines.collect::<Vec<_>>().join("; ")
}

/// Names with their outer bounds, as `x [0.0, 1.0]; y [-inf, inf]`.
pub fn domains(quantities: &[Quantity]) -> String {
    quantities.iter().map(|each| format!("{} {:?}", each.name, each.domain.outer())).collect::<Vec<_>>().join("; ")
}

pub fn warnings(parsed: &Parsed) -> Vec<&str> {
    parsed.warnings.iter().map(|warning| warning.message()).collect()
}

/// The value of an expression at a point, to within rounding, if it is defined there.
pub fn value_at(model: &Model, root: Expr, point: &[f64]) -> Option<f64> {
    let mut graph = model.graph.clone();
    let mut values = vec![root; graph.len()];
    for expr in model.graph.reachable([root]) {
        values[expr.index()] = match model.graph.node(expr) {
            Node::Variable(index) => graph.number(Number::try_from(point[index as usize]).unwrap()),
            node => graph.insert(node.map(|operand| values[operand.index()])),
        };
    }
    graph.constant(values[root.index()]).map(|value| value.lo().midpoint(value.hi()))
}

/// Whether a point satisfies constraints whose arithmetic is rational.
pub fn satisfies(model: &Model, point: &[f64]) -> bool {
    model.constraints.iter().all(|constraint| {
        value_at(model, constraint.expr, point).is_some_and(|value| match constraint.comparison {
            Comparison::Equal => value.abs() < 1e-300,
            Comparison::AtMost => value < 1e-300,
            Comparison::Below => value < -1e-300,
        })
    })
}
