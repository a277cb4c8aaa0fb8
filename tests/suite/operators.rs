//! Each operator of the table has its rule in every place that the compiler cannot check.
//!
//! A missing kernel does not compile, and the property tests check that the rules are right.

use std::panic::{AssertUnwindSafe, catch_unwind};

use boxwood::isa::{Binary, Unary};
use boxwood::reference::{Enclosure, Function};
use boxwood::{Interval, Model};
use boxwood_frontend::{Comparison, Logic, Node};

/// The first place that lacks a rule for an operation on the variables `x` and `y`, and an order.
fn place_without_rule(name: &str, operation: impl Fn([boxwood_frontend::Expr; 3]) -> Node) -> Option<&'static str> {
    let mut model = Model::parse("variables x; y; constraints x = y; end").unwrap();
    let inputs = [0, 1].map(|index| model.graph.insert(Node::Variable(index)));
    let node = operation([inputs[0], inputs[1], model.graph.number(3)]);
    let root = model.graph.insert(node);
    let function = Function::from_model(&model, root);
    // Every operator is smooth on one of these.
    let cells = [0.25, 1.25, -0.25].map(|x| [Interval::new(x, x + 0.125); 2]);
    let images = || cells.iter().map(|cell| function.forward::<Enclosure>(cell));
    let is_listed = |page: &str| page.split(|letter: char| !letter.is_alphanumeric()).any(|word| word == name);
    let is_symbol = matches!(node, Node::Binary(Binary::Mul | Binary::Div, ..));
    let rules: [(&str, &dyn Fn() -> bool); 7] = [
        ("its image, in frontend/src/enclosure", &|| images().any(|pass| pass.image().defined)),
        ("its derivative, in frontend/src/graph/derivative.rs", &|| {
            let mut graph = model.graph.clone();
            graph.derivative(root, inputs[0]) != graph.number(0)
        }),
        ("its domain, in frontend/src/logic/definedness.rs", &|| {
            let mut logic = Logic::default();
            let [a, b] = [root, inputs[0]].map(|expr| logic.compare(expr, Comparison::Equal));
            let either = logic.or(a, b);
            logic.rows(&mut model.graph.clone(), either).len() == 1
        }),
        ("its derivative, in src/check/reference/derivative.rs", &|| images().any(|pass| pass.adjoint().is_some())),
        ("its reverse, in src/check/reference/reverse.rs", &|| {
            images().any(|pass| pass.project(pass.image().value).is_some())
        }),
        ("its row in docs/bytecode.md", &|| is_listed(include_str!("../../docs/bytecode.md"))),
        ("its row in docs/language.md", &|| is_symbol || is_listed(include_str!("../../docs/language.md"))),
    ];
    rules.into_iter().find(|(_, holds)| !catch_unwind(AssertUnwindSafe(holds)).unwrap_or(false)).map(|(place, _)| place)
}

#[test]
fn no_operator_lacks_a_rule() {
    let unary =
        Unary::ALL.iter().map(|&op| (op.mnemonic(), place_without_rule(op.mnemonic(), |[x, ..]| Node::Unary(op, x))));
    let binary = Binary::ALL.iter().map(|&op| {
        let operation = |[x, y, order]: [_; 3]| {
            let [a, b] = if op.family_domain().is_some() { op.order_first([order, x]) } else { [x, y] };
            Node::Binary(op, a, b)
        };
        (op.mnemonic(), place_without_rule(op.mnemonic(), operation))
    });
    let missing: Vec<_> =
        unary.chain(binary).filter_map(|(name, place)| Some(format!("`{name}` lacks {}", place?))).collect();
    assert!(missing.is_empty(), "{}", missing.join("\n"));
}
