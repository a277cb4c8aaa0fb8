//! What ties a checkpoint to one problem. Comments and layout do not count, and nor does the compiler.

use std::collections::{BTreeSet, HashMap};

use boxwood_frontend::{Comparison, Domain, Expr, Graph, Node};
use xxhash_rust::xxh64::{Xxh64, xxh64};

use crate::io::binary::push_text;
use crate::{Model, Solver};

/// What a file records when roots are sought with no `eps`. Stored checkpoints have it, so it cannot change.
const DEFAULT_EPS_OF_ROOTS: f64 = 1e-8;

pub struct Fingerprint {
    pub variables: usize,
    /// A hash of the names and the constraints.
    pub model: u64,
    /// A hash of the domains of the variables and the parameters, and of the names of any periodic variables.
    pub domains: u64,
    /// Whether the constraints as written call for a set, and not a list of roots.
    pub finds_set: bool,
    /// The absolute precision, and then the relative one. The first is infinite if a set is to choose its own.
    pub precision: [f64; 2],
}

impl Fingerprint {
    pub fn new(model: &Model, solver: &Solver) -> Self {
        let options = solver.options();
        // Presolving may change what the answer is, and stored checkpoints do not depend on the compiler.
        let finds_set = solver.system().is_set_as_written(options.pave);
        let default_eps = if finds_set { f64::INFINITY } else { DEFAULT_EPS_OF_ROOTS };
        Self {
            variables: model.variables.len(),
            model: hash_model(model),
            domains: hash_domains(solver.system().domains, &options.periodic),
            finds_set,
            precision: [options.eps.unwrap_or(default_eps), options.rel_eps],
        }
    }
}

fn hash_domains(domains: &[Domain], periodic: &[String]) -> u64 {
    let ends = domains.iter().flat_map(|domain| [domain.lower, domain.upper]).flatten();
    let mut bytes: Vec<_> = ends.flat_map(|end| (end + 0.0).to_le_bytes()).collect();
    for name in periodic.iter().collect::<BTreeSet<_>>() {
        push_text(&mut bytes, name);
    }
    xxh64(&bytes, 0)
}

fn hash_model(model: &Model) -> u64 {
    let mut hashes = HashMap::<Expr, u64>::new();
    for expr in model.graph.reachable(model.constraints.iter().map(|constraint| constraint.expr)) {
        let mut bytes = label(&model.graph, expr).into_bytes();
        bytes.extend(model.graph.node(expr).operands().flat_map(|operand| hashes[&operand].to_le_bytes()));
        hashes.insert(expr, xxh64(&bytes, 0));
    }
    let mut hasher = Xxh64::new(0);
    for quantity in model.variables.iter().chain(&model.parameters) {
        hasher.update(format!("{}\n", quantity.name).as_bytes());
    }
    for constraint in &model.constraints {
        hasher.update(&hashes[&constraint.expr].to_le_bytes());
        hasher.update(match constraint.comparison {
            Comparison::Equal => b"==",
            Comparison::AtMost => b"<=",
            Comparison::Below => b"<<",
        });
    }
    hasher.digest()
}

/// An expression's outermost operation, without its operands.
fn label(graph: &Graph, expr: Expr) -> String {
    match graph.node(expr) {
        Node::Variable(index) => format!("variable {index}"),
        Node::Parameter(index) => format!("parameter {index}"),
        Node::Number(_) => graph.as_number(expr).map(ToString::to_string).unwrap_or_default(),
        Node::Pi => "pi".into(),
        Node::Neg(_) => "neg".into(),
        Node::Add(..) => "add".into(),
        Node::Sub(..) => "sub".into(),
        Node::Unary(operator, _) => operator.mnemonic().into(),
        Node::Binary(operator, ..) => operator.mnemonic().into(),
        Node::Power(_, exponent) => format!("power {exponent}"),
        Node::Chi(..) => "chi".into(),
    }
}
