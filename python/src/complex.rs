//! The complex numbers of a tape. The imaginary unit is a parameter until the model is split into real parts.

use std::sync::Arc;

use boxwood_frontend::{ComplexForm, Domain, Expr, Graph, Model, Node, PART_SUFFIXES, Parts, Quantity, Splitter};

use crate::error::{Failure, Result};

pub struct Complex {
    splitter: Splitter,
    unknowns: Vec<Expr>,
    /// The equations that every solution satisfies, before they were split.
    pub equations: Vec<Expr>,
}

impl Complex {
    pub fn new(model: &mut Model) -> Self {
        model.parameters.push(Quantity { name: "i".into(), domain: Domain::ENTIRE });
        let unit = model.graph.insert(Node::Parameter(0));
        Self { splitter: Splitter::new(&mut model.graph, unit), unknowns: Vec::new(), equations: Vec::new() }
    }

    pub fn unit(&self) -> Expr {
        self.splitter.unit
    }

    pub fn unknown(&mut self, model: &mut Model, name: &str) -> Expr {
        let [re, im] = PART_SUFFIXES.map(|suffix| variable(model, &format!("{name}{suffix}")));
        let unknown = self.splitter.join(&mut model.graph, re, im);
        self.unknowns.push(unknown);
        unknown
    }

    pub fn parts(&mut self, graph: &mut Graph, expr: Expr) -> Result<Parts> {
        let parts = self.splitter.split(graph, expr, usize::MAX).expect("there is no limit on work");
        parts.map_err(|name| Failure::in_model(format!("`{name}` takes no complex argument")))
    }

    pub fn conjugate(&mut self, graph: &mut Graph, expr: Expr) -> Result<Expr> {
        let Parts { re, im: Some(im) } = self.parts(graph, expr)? else { return Ok(expr) };
        let (re, opposite) = (re.unwrap_or_else(|| graph.number(0)), graph.neg(im));
        Ok(self.splitter.join(graph, re, opposite))
    }

    /// Takes the unit out of a model whose constraints have been split.
    pub fn finish(self, model: &mut Model) {
        let is_square = 2 * self.unknowns.len() == model.variables.len() && self.equations.len() == self.unknowns.len();
        let form = is_square.then(|| self.splitter.unsplit(&mut model.graph, &self.unknowns, &self.equations));
        let form = form.flatten().map(|form| Model { graph: model.graph.clone(), ..form });
        model.parameters.clear();
        model.rebuild_graph(|leaf| leaf);
        model.complex_form = form.map(|mut form| {
            form.rebuild_graph(|leaf| leaf);
            Arc::new(ComplexForm::new(form, model))
        });
    }
}

/// Adds a real variable, with no bounds.
pub fn variable(model: &mut Model, name: &str) -> Expr {
    model.variables.push(Quantity { name: name.into(), domain: Domain::ENTIRE });
    model.graph.insert(Node::Variable(model.variables.len() as u32 - 1))
}
