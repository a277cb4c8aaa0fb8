//! Remarks on an answer that is true but may mislead. The command and the Python package both take them from here.

mod optimum;

pub use optimum::after_optimising;

use super::format::Reasons;
use crate::base::counted;
use crate::{Interval, Kind, Model, Region, Solver, Status};

/// What `range` says of a model that has constraints.
pub const RANGE_IGNORES_CONSTRAINTS: &str =
    "each expression is bounded on the whole domain, and not only where the constraints hold";

/// What `range` says when a subdivision gives up.
pub const RANGE_IS_LOOSE: &str = "the subdivision stopped short of the tolerance; its bounds still hold";

/// What `solve` says of a model that has an objective.
const OBJECTIVE_IS_IGNORED: &str =
    "the objective is ignored: `solve` finds every point that satisfies the constraints, and `optimize` the best one";

/// How many names a note lists.
const LISTED_NAMES: usize = 3;

/// A variable with no domain is blamed for a flood once a box reaches this far. It decides only the wording.
const FAR_OUT: f64 = 1e9;

/// Who reads a note, which decides how an option is spelled.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Interface {
    /// Options are flags, such as `--max-boxes`.
    Command,
    /// Options are keywords, such as `max_boxes`.
    Python,
}

impl Interface {
    fn option(self, name: &str) -> String {
        if self == Self::Command { format!("--{name}") } else { name.replace('-', "_") }
    }
}

/// Why a file that could not be read as a model is none, if it is one of Boxwood's own.
pub fn not_a_model(bytes: &[u8]) -> Option<&'static str> {
    let cause = "this is a result, and not a model. To check it, give `verify` the model first and then the result";
    super::format::is_result(bytes).then_some(cause)
}

/// What to add when a value is given to a name that is no variable or parameter, if the model's text has that name.
pub fn constant_hint(name: &str, text: &[u8]) -> Option<String> {
    let (name, text) = (name.split('(').next()?, boxwood_frontend::decode(text));
    let is_written = text.split(|letter: char| !letter.is_alphanumeric() && letter != '_').any(|word| word == name);
    is_written.then(|| {
        format!(
            "a plain constant cannot be changed; declare it as `*{name} = VALUE;` in Minibex to make it a parameter"
        )
    })
}

/// What is worth knowing before a search.
pub fn before_search(model: &Model) -> Vec<String> {
    model.objective.map(|_| OBJECTIVE_IS_IGNORED.to_owned()).into_iter().collect()
}

/// Watches the boxes of an answer go by, for what is worth knowing after the search.
pub struct Notes<'a> {
    model: &'a Model,
    solver: &'a Solver,
    interface: Interface,
    has_boxes: bool,
    roots: usize,
    reasons: Reasons,
    /// The variables that have no domain, and whether a box has reached far out on each.
    unbounded: Vec<(usize, bool)>,
    /// The precision that was asked for, if it is a positive width.
    eps: Option<f64>,
    rel_eps: f64,
    /// The first variable whose doubles were too far apart for `eps`, and their distance.
    coarse: Option<(usize, f64)>,
}

impl<'a> Notes<'a> {
    /// The solver must be the model's. Its domains are the ones that count.
    pub fn new(model: &'a Model, solver: &'a Solver, interface: Interface) -> Self {
        let options = solver.options();
        let (eps, rel_eps) = (options.eps.filter(|&eps| eps > 0.0), options.rel_eps);
        let domains = solver.domain().into_iter().enumerate();
        let unbounded =
            domains.filter(|(_, domain)| !domain.is_bounded()).map(|(variable, _)| (variable, false)).collect();
        let reasons = Reasons::default();
        Self { model, solver, interface, has_boxes: false, roots: 0, reasons, unbounded, eps, rel_eps, coarse: None }
    }

    /// Takes note of a box.
    pub fn add(&mut self, region: &Region) {
        self.has_boxes = true;
        self.roots += usize::from(matches!(region.kind, Kind::Unique | Kind::Boundary));
        self.reasons.add(region);
        for (variable, is_far_out) in &mut self.unbounded {
            *is_far_out |= region.bounds[*variable].magnitude() > FAR_OUT;
        }
        if self.coarse.is_none() && matches!(region.kind, Kind::Unique | Kind::Boundary | Kind::Unknown) {
            let mut bounds = region.bounds.iter().enumerate();
            self.coarse = bounds.find_map(|(variable, &interval)| Some((variable, self.coarse_spacing(interval)?)));
        }
    }

    /// The distance between the doubles of an interval, if that keeps it wider than was asked for.
    fn coarse_spacing(&self, interval: Interval) -> Option<f64> {
        let least = interval.lo().max(-interval.hi()).max(0.0);
        let (wanted, spacing) = (self.eps?.max(self.rel_eps * least), least.next_up() - least);
        (spacing > wanted && interval.is_bounded() && interval.width() > wanted).then_some(spacing)
    }

    /// The notes, once the search has ended.
    pub fn finish(self, status: Status) -> Vec<String> {
        [self.dependent(), self.overdetermined(status), self.too_fine(), self.flooded(status)]
            .into_iter()
            .flatten()
            .collect()
    }

    fn dependent(&self) -> Option<String> {
        let problem = self.solver.system().problem;
        let first = problem.spare.first().filter(|_| problem.equations().len() < problem.variables)?;
        let more = problem.spare.len() - 1;
        let others = if more == 0 { String::new() } else { format!(", and so does each of {more} more") };
        Some(format!(
            "an equation follows from those before it ({first}){others}. That leaves {} for {}, so the solutions are not \
             isolated points. Is a conservation law or a normalisation missing?",
            counted(problem.equations().len(), "equation"),
            counted(problem.variables, "variable")
        ))
    }

    fn overdetermined(&self, status: Status) -> Option<String> {
        if status != Status::Complete || self.has_boxes {
            return None;
        }
        let (variables, equations) = (self.model.variables.len(), self.solver.system().problem.equations().len());
        let inputs = variables..variables + self.model.parameters.len();
        let adjustable = inputs.filter(|&input| self.solver.system().is_adjustable(input)).count();
        (equations > variables + adjustable).then(|| {
            format!(
                "the system is over-determined, with {} for {}, so data that are rounded leave it no exact solution. To \
                 allow a tolerance, write each such number as an interval, as in `[0.4999, 0.5001]`, or an equation as \
                 `abs(LEFT - RIGHT) <= 1e-4`",
                counted(equations, "equation"),
                counted(variables, "variable")
            )
        })
    }

    fn too_fine(&self) -> Option<String> {
        let ((variable, spacing), eps) = (self.coarse?, self.eps?);
        let (option, name) = (self.interface.option("eps"), &self.model.variables[variable].name);
        Some(format!(
            "{option} {eps:e} is finer than doubles allow: they have about 16 digits, and lie {spacing:.1e} apart at a \
             box of {name}"
        ))
    }

    fn flooded(&self, status: Status) -> Option<String> {
        let options = self.solver.options();
        if status != Status::Limit || options.first || options.max_nodes.is_some() {
            return None;
        }
        let [eps, max_boxes] = ["eps", "max-boxes"].map(|name| self.interface.option(name));
        let cause = match self.reasons.by_count().first() {
            _ if self.solver.finds_set() => format!("A larger {eps} covers the set with fewer"),
            // Undecided boxes have been merged by now, so only the roots can be compared with the limit.
            _ if self.roots > self.solver.max_boxes() / 2 => "Most of them hold proved roots".into(),
            Some((.., explanation)) => format!("Most of them are undecided: {explanation}"),
            None => format!("Most of them are undecided, and a larger {eps} gives fewer"),
        };
        let domains = self.missing_domains().unwrap_or_default();
        Some(format!("the search reached its limit on boxes.{domains} {cause}. To go on as it is, raise {max_boxes}"))
    }

    /// A sentence on the variables that have no domain, and that the constraints have not bounded either.
    fn missing_domains(&self) -> Option<String> {
        let far_out = self.unbounded.iter().filter(|(_, is_far_out)| *is_far_out);
        let names: Vec<_> = far_out.map(|&(variable, _)| &*self.model.variables[variable].name).collect();
        let first = names.first()?;
        let example = match self.interface {
            Interface::Command => format!("--var '{first}=-10:10'"),
            Interface::Python => format!("domains={{{first:?}: (-10, 10)}}"),
        };
        let mut list = names[..names.len().min(LISTED_NAMES)].join(", ");
        if names.len() > LISTED_NAMES {
            list += &format!(" and {} more", names.len() - LISTED_NAMES);
        }
        Some(format!(" There is no bounded domain for {list}: give one, as in {example}."))
    }
}
