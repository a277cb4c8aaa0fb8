//! A model in the form that the search takes: a minimisation, with its integers flagged, in independent parts.

use std::collections::HashMap;

use boxwood_frontend::{Comparison, Constraint, Domain, Expr, Graph, Model, Node, Number, Quantity};
use boxwood_isa::Unary;

use crate::Interval;
use crate::base::{components, outer};
use crate::prove::OnBox;
use crate::system::{Summand, sum, summands};

/// Names for the objective are followed to this depth. Tuning chose it.
const MAX_SUBSTITUTIONS: usize = 8;

pub(crate) struct Formulation {
    /// Its variables are the user's, then the parameters, then one for each expression that must be an integer.
    model: Model,
    objective: Vec<Summand>,
    is_integer: Vec<bool>,
    /// The variables that were substituted, in that order, with what each equals.
    definitions: Vec<(usize, Expr)>,
}

/// Some variables, with all the constraints and the terms of the objective that read them.
pub(crate) struct Component {
    /// Its last variable y bounds the objective f, by the constraint f − y ≤ 0.
    pub model: Model,
    /// Where each of the other variables is in the formulation.
    pub variables: Vec<usize>,
    pub is_integer: Vec<bool>,
}

impl Component {
    /// The natural lower bound on the objective over the whole domain.
    pub(crate) fn natural_bound(&self) -> f64 {
        let domains = self.model.variables[..self.variables.len()].iter().map(|variable| outer(variable.domain));
        let mut on_box = OnBox::new(self.model.variables.len(), domains.chain([Interval::ZERO]).collect());
        let bounding = self.model.constraints.last().map(|row| on_box.evaluate(&self.model.graph, row.expr).value);
        bounding.filter(|value| !value.is_empty()).map_or(f64::NEG_INFINITY, Interval::lo)
    }
}

impl Formulation {
    pub(crate) fn new(written: &Model, objective: Expr, eq_tol: Option<f64>) -> Self {
        let mut model = Model { objective: Some(objective), ..written.clone() };
        if !model.parameters.is_empty() {
            let first = model.variables.len() as u32;
            model.variables.append(&mut model.parameters);
            model.rebuild_graph(|leaf| if let Node::Parameter(k) = leaf { Node::Variable(first + k) } else { leaf });
        }
        let objective = model.objective.take().unwrap_or(objective);
        let objective = if model.maximizes { model.graph.neg(objective) } else { objective };
        let (objective, is_integer) = (summands(&mut model.graph, objective), vec![false; model.variables.len()]);
        let mut formulation = Self { model, objective, is_integer, definitions: Vec::new() };
        formulation.restate_equations(eq_tol.and_then(|tolerance| Number::try_from(tolerance).ok()));
        for _ in 0..MAX_SUBSTITUTIONS {
            if !formulation.substitute_names() {
                break;
            }
        }
        formulation
    }

    /// Flags the integers, which the readers write as saw(x) = 0, and relaxes the other equations if asked to.
    fn restate_equations(&mut self, tolerance: Option<Number>) {
        let Model { graph, variables, constraints, .. } = &mut self.model;
        for constraint in std::mem::take(constraints) {
            match (constraint.comparison, graph.node(constraint.expr), &tolerance) {
                (Comparison::Equal, Node::Unary(Unary::Saw, operand), _) => match graph.node(operand) {
                    Node::Variable(index) => self.is_integer[index as usize] = true,
                    _ => {
                        let integer = graph.insert(Node::Variable(variables.len() as u32));
                        variables.push(Quantity { name: constraint.source.clone(), domain: Domain::ENTIRE });
                        self.is_integer.push(true);
                        constraints.push(Constraint { expr: graph.sub(operand, integer), ..constraint });
                    }
                },
                (Comparison::Equal, _, Some(tolerance)) => {
                    let tolerance = graph.number(tolerance.clone());
                    for side in [constraint.expr, graph.neg(constraint.expr)] {
                        let expr = graph.sub(side, tolerance);
                        constraints.push(Constraint { expr, comparison: Comparison::AtMost, ..constraint.clone() });
                    }
                }
                _ => constraints.push(constraint),
            }
        }
    }

    /// Substitutes each term of the objective that is a variable with one constraint to define it. Says whether any was.
    fn substitute_names(&mut self) -> bool {
        let graph = &self.model.graph;
        let mut readers = vec![Vec::new(); self.model.variables.len()];
        let rows = self.model.constraints.iter().map(|constraint| constraint.expr);
        for (row, expr) in rows.chain(self.objective.iter().map(|summand| summand.term)).enumerate() {
            variables_of(graph, expr).for_each(|variable| readers[variable].push(row));
        }
        let (first_term, before) = (self.model.constraints.len(), self.definitions.len());
        let mut is_dropped = vec![false; first_term];
        for place in 0..self.objective.len() {
            let Summand { weight, term } = self.objective[place];
            if let Node::Variable(index) = self.model.graph.node(term)
                && let [row, _] = readers[index as usize][..]
                && is_dropped.get(row) == Some(&false)
                && let Some(value) = self.solve_for(index as usize, weight, row)
            {
                (self.objective[place].term, is_dropped[row]) = (value, true);
                self.definitions.push((index as usize, value));
            }
        }
        let mut dropped = is_dropped.into_iter();
        self.model.constraints.retain(|_| dropped.next() != Some(true));
        if self.definitions.len() > before {
            let objective = sum(&mut self.model.graph, self.objective.drain(..));
            self.objective = summands(&mut self.model.graph, objective);
        }
        self.definitions.len() > before
    }

    /// What a free variable is at an optimum, if a constraint is linear in it and is an equation or must bind.
    fn solve_for(&mut self, variable: usize, cost: Expr, row: usize) -> Option<Expr> {
        let Constraint { expr, comparison, .. } = self.model.constraints[row];
        (self.model.variables[variable].domain == Domain::ENTIRE && !self.is_integer[variable]).then_some(())?;
        let graph = &mut self.model.graph;
        let (own, rest): (Vec<_>, Vec<_>) =
            summands(graph, expr).into_iter().partition(|part| variables_of(graph, part.term).any(|k| k == variable));
        let [Summand { weight, term }] = own[..] else { return None };
        let sign = |value: Expr| graph.constant(value).map(|x| i8::from(x.lo() > 0.0) - i8::from(x.hi() < 0.0));
        let is_determined = match comparison {
            Comparison::Equal => sign(weight)? != 0,
            Comparison::AtMost => sign(weight)? * sign(cost)? < 0,
            Comparison::Below => false,
        };
        (is_determined && matches!(graph.node(term), Node::Variable(_))).then_some(())?;
        let (rest, divisor) = (sum(graph, rest), graph.neg(weight));
        Some(graph.div(rest, divisor))
    }

    /// The parts that share no variable, or with `as_one` a single part. The first has whatever reads no variable.
    pub(crate) fn components(&self, as_one: bool) -> Vec<Component> {
        let (model, count) = (&self.model, self.model.variables.len());
        let rows = model.constraints.iter().map(|constraint| constraint.expr);
        let reads: Vec<Vec<_>> = rows
            .chain(self.objective.iter().map(|part| part.term))
            .map(|e| variables_of(&model.graph, e).collect())
            .collect();
        let mut is_kept = vec![true; count];
        self.definitions.iter().for_each(|definition| is_kept[definition.0] = false);
        let everything = as_one.then(|| (0..count).filter(|&variable| is_kept[variable]).collect());
        let mut neighbours = vec![Vec::new(); count];
        for pair in reads.iter().chain(&everything).flat_map(|variables: &Vec<usize>| variables.windows(2)) {
            neighbours[pair[0]].push(pair[1]);
            neighbours[pair[1]].push(pair[0]);
        }
        let mut groups = components(count, |variable| &neighbours[variable]);
        groups.retain(|group| is_kept[group[0]]);
        // The small ones go first, so that an early stop leaves the fewest without a point.
        groups.sort_by_key(Vec::len);
        groups.resize(groups.len().max(1), Vec::new());
        let (mut group_of, mut members) = (vec![0; count], vec![Vec::new(); groups.len()]);
        (0..).zip(&groups).for_each(|(index, group)| group.iter().for_each(|&variable| group_of[variable] = index));
        for (row, variables) in reads.iter().enumerate() {
            members[variables.first().map_or(0, |&variable| group_of[variable])].push(row);
        }
        groups.into_iter().zip(members).map(|(variables, rows)| self.component(variables, &rows)).collect()
    }

    /// `rows` counts the constraints, and then the terms of the objective.
    fn component(&self, mut variables: Vec<usize>, rows: &[usize]) -> Component {
        variables.sort_unstable();
        let (model, places) = (&self.model, variables.iter().copied().zip(0..).collect::<HashMap<_, u32>>());
        let (rows, terms) = rows.split_at(rows.partition_point(|&row| row < model.constraints.len()));
        let terms = || terms.iter().map(|row| self.objective[row - model.constraints.len()]);
        let roots = rows.iter().map(|&row| model.constraints[row].expr).chain(terms().flat_map(|t| [t.weight, t.term]));
        let mut graph = Graph::default();
        let rename = |leaf| if let Node::Variable(k) = leaf { Node::Variable(places[&(k as usize)]) } else { leaf };
        let copies = graph.import(&model.graph, roots, rename);
        let objective = sum(&mut graph, terms().map(|t| Summand { weight: copies[t.weight], term: copies[t.term] }));
        let bound = graph.insert(Node::Variable(variables.len() as u32));
        let bounding = Constraint {
            expr: graph.sub(objective, bound),
            comparison: Comparison::AtMost,
            source: "the objective".into(),
        };
        let copy =
            |&row: &usize| Constraint { expr: copies[model.constraints[row].expr], ..model.constraints[row].clone() };
        let bound = Quantity { name: bounding.source.clone(), domain: Domain::ENTIRE };
        let model = Model {
            variables: variables.iter().map(|&variable| model.variables[variable].clone()).chain([bound]).collect(),
            constraints: rows.iter().map(copy).chain([bounding]).collect(),
            graph,
            ..Model::default()
        };
        Component {
            model,
            is_integer: variables.iter().map(|&variable| self.is_integer[variable]).collect(),
            variables,
        }
    }

    /// A box over all variables, from the interval of each one that was not substituted.
    pub(crate) fn recover(&self, known: impl IntoIterator<Item = (usize, Interval)>) -> Vec<Interval> {
        let mut bounds = vec![Interval::ENTIRE; self.model.variables.len()];
        known.into_iter().for_each(|(variable, interval)| bounds[variable] = interval);
        // A definition reads only variables that were substituted in later rounds, so these many passes settle all.
        for _ in 0..self.definitions.len().min(MAX_SUBSTITUTIONS) {
            let mut on_box = OnBox::new(bounds.len(), bounds.clone());
            for &(variable, value) in &self.definitions {
                bounds[variable] = on_box.evaluate(&self.model.graph, value).value;
            }
        }
        bounds
    }
}

fn variables_of(graph: &Graph, expr: Expr) -> impl Iterator<Item = usize> {
    let index = |node| if let Node::Variable(index) = graph.node(node) { Some(index as usize) } else { None };
    graph.reachable([expr]).into_iter().filter_map(index)
}
