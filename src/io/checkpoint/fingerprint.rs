//! What ties a checkpoint to one problem. Comments and layout do not count, and nor does the compiler.

use std::collections::{BTreeSet, HashMap};
use std::io;

use boxwood_frontend::{Comparison, Domain, Expr, Graph, Node};
use xxhash_rust::xxh64::{Xxh64, xxh64};

use crate::io::binary::{Decoder, malformed, push_text, push_words};
use crate::{Model, Optimizer, Solver};

/// What a file records when roots are sought with no `eps`. Stored checkpoints have it, so it cannot change.
const DEFAULT_EPS_OF_ROOTS: f64 = 1e-8;

/// What a search is for. Files store the numbers.
#[derive(Clone, Copy)]
enum Purpose {
    Roots = 0,
    Set = 1,
    Optimum = 2,
}

pub struct Fingerprint {
    /// A hash of the names and the constraints.
    model: u64,
    /// A hash of the domains of the variables and the parameters, and of the names of any periodic variables.
    domains: u64,
    purpose: Purpose,
    /// Hashes and flags that only one purpose has, each with the words for a difference.
    others: Vec<(u64, &'static str)>,
    /// Options by their names. One that is not set is infinite.
    settings: Vec<(&'static str, f64)>,
}

impl Fingerprint {
    pub fn new(model: &Model, solver: &Solver) -> Self {
        let options = solver.options();
        // Presolving may change what the answer is, and stored checkpoints do not depend on the compiler.
        let finds_set = solver.system().is_set_as_written(options.pave);
        let default_eps = if finds_set { f64::INFINITY } else { DEFAULT_EPS_OF_ROOTS };
        Self {
            model: hash_model(model),
            domains: hash_domains(solver.system().domains, &options.periodic),
            purpose: if finds_set { Purpose::Set } else { Purpose::Roots },
            others: Vec::new(),
            settings: vec![("eps", options.eps.unwrap_or(default_eps)), ("rel-eps", options.rel_eps)],
        }
    }

    pub fn of_optimisation(model: &Model, optimizer: &Optimizer) -> Self {
        let Optimizer { options, wanted, .. } = optimizer;
        let domains: Vec<_> = model.variables.iter().chain(&model.parameters).map(|each| each.domain).collect();
        let objective = model.objective.map_or(0, |objective| hash_expressions(&model.graph, [objective])[&objective]);
        Self {
            model: hash_model(model),
            domains: hash_domains(&domains, &[]),
            purpose: Purpose::Optimum,
            others: vec![
                (objective, "it was made with another objective"),
                (model.maximizes.into(), "one run minimises and the other maximises"),
                (wanted.all.into(), "one run asks for all optimisers and the other does not"),
            ],
            settings: vec![
                ("eps", options.eps.unwrap_or(f64::INFINITY)),
                ("rel-eps", options.rel_eps),
                ("eq-tol", wanted.eq_tol.unwrap_or(f64::INFINITY)),
                ("abs-gap", wanted.abs_gap),
                ("rel-gap", wanted.rel_gap),
            ],
        }
    }

    pub fn push(&self, bytes: &mut Vec<u8>) {
        push_words(bytes, [self.model, self.domains, self.purpose as u64]);
        push_words(bytes, self.others.iter().map(|other| other.0));
        push_words(bytes, self.settings.iter().map(|setting| setting.1.to_bits()));
    }

    /// Reads a stored fingerprint, and says how it differs from this one.
    pub fn check(&self, file: &mut Decoder<&[u8]>) -> io::Result<()> {
        let (model, domains, purpose) = (file.u64()?, file.u64()?, file.u64()?);
        let require = |is_same: bool, cause: &str| if is_same { Ok(()) } else { Err(malformed(cause)) };
        require(model == self.model, "it belongs to another model")?;
        require(domains == self.domains, "it was made with other domains, or other periodic variables")?;
        let cause = match [purpose, self.purpose as u64].contains(&(Purpose::Optimum as u64)) {
            true => "one run asks for an optimum and the other for all solutions",
            false => "one run asks for roots and the other for a paving",
        };
        require(purpose == self.purpose as u64, cause)?;
        self.others.iter().try_for_each(|&(expected, cause)| require(file.u64()? == expected, cause))?;
        for &(name, expected) in &self.settings {
            let saved = file.f64()?;
            let show = |value: f64| if value.is_finite() { format!("{name} {value:e}") } else { format!("no {name}") };
            require(
                saved == expected,
                &format!("it was made with {}, and this run has {}", show(saved), show(expected)),
            )?;
        }
        Ok(())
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

/// A hash of some expressions, and of each of their parts.
fn hash_expressions(graph: &Graph, roots: impl IntoIterator<Item = Expr>) -> HashMap<Expr, u64> {
    let mut hashes = HashMap::<Expr, u64>::new();
    for expr in graph.reachable(roots) {
        let mut bytes = label(graph, expr).into_bytes();
        bytes.extend(graph.node(expr).operands().flat_map(|operand| hashes[&operand].to_le_bytes()));
        hashes.insert(expr, xxh64(&bytes, 0));
    }
    hashes
}

pub fn hash_model(model: &Model) -> u64 {
    let hashes = hash_expressions(&model.graph, model.constraints.iter().map(|constraint| constraint.expr));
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
