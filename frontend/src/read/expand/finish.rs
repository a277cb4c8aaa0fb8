//! The last steps: warn of what looks like a mistake, and drop the intervals that are not parameters.

use std::sync::Arc;

use super::Expander;
use crate::read::Parsed;
use crate::read::diagnostic::{Topic, one_line};
use crate::read::limits::MAX_WARNINGS;
use crate::{ComplexForm, Derived, Model, Node};

impl Expander<'_> {
    pub fn finish(mut self) -> Parsed {
        let complex_form = self.unsplit();
        self.model.graph = std::mem::take(&mut self.build.graph);
        let (variables, parameters) = usage(&self.model);
        self.warn_of_unused_symbols();
        self.warn_of_unused_variables(&variables);
        self.warn_of_loose_parameters(&parameters);
        let derived = self.derived(&parameters);
        let complex_form = complex_form.and_then(|form| self.with_parameters(form, &parameters));
        if self.placeholders > 0 || parameters.contains(&false) {
            compact(&mut self.model, &parameters);
        }
        self.model.complex_form = complex_form.map(|form| Arc::new(ComplexForm::new(form, &self.model)));
        for (index, message) in self.model.undefined_parts(MAX_WARNINGS) {
            self.warnings.add_about(Topic::UndefinedPart, self.constraint_spans[index], || message);
        }
        Parsed { model: self.model, derived, warnings: self.source.warnings(self.warnings) }
    }

    /// The shown values, with the parameters that the model keeps and then those that only they read.
    fn derived(&mut self, kept: &[bool]) -> Derived {
        let mut derived = Derived::new(&self.model, std::mem::take(&mut self.shown));
        let (_, used) = usage(&derived.model);
        let mut order: Vec<_> = (0..used.len()).filter(|&k| kept[k] || used[k]).collect();
        order.sort_by_key(|&k| !kept[k]);
        select_parameters(&mut derived.model, &order);
        derived
    }

    /// Gives the complex form a graph of its own, and the parameters that the model keeps, if those are all it reads.
    fn with_parameters(&self, form: Model, kept: &[bool]) -> Option<Model> {
        let mut form = Model { graph: self.model.graph.clone(), parameters: self.model.parameters.clone(), ..form };
        let fits = usage(&form).1.iter().zip(kept).all(|(&used, &kept)| kept || !used);
        fits.then(|| compact(&mut form, kept)).map(|()| form)
    }

    fn warn_of_loose_parameters(&mut self, used: &[bool]) {
        for (&parameter, &span) in &self.loose_parameters {
            if matches!(self.model.graph.node(parameter), Node::Parameter(index) if used[index as usize]) {
                self.warnings.add(span, || {
                    "this interval spans every value of its uncertain bounds, and does not follow them; \
                     to tie it to a constant `a`, write a sum such as `a + [0, 1]`"
                        .into()
                });
            }
        }
    }

    fn warn_of_unused_symbols(&mut self) {
        self.close_symbols(self.scope.declared());
        let mut warnings = std::mem::take(&mut self.warnings);
        for (&span, _) in self.symbols.iter().filter(|&(_, used)| !used) {
            warnings.add(span, || {
                let word = self.quote(span);
                let hint = self.suggestion(&word);
                format!("`{word}` is a new name that nothing uses, so this line adds no equation{hint}")
            });
        }
        self.warnings = warnings;
    }

    fn warn_of_unused_variables(&mut self, used: &[bool]) {
        let ends = self.declarations.iter().skip(1).map(|&(_, first)| first).chain([used.len()]);
        for (&(span, first), end) in self.declarations.iter().zip(ends) {
            let mut unused = (first..end).filter(|&index| !used[index]);
            let Some(index) = unused.next() else { continue };
            self.warnings.add(span, || {
                let name = one_line(&self.model.variables[index].name);
                match unused.count() {
                    0 => format!("nothing uses the variable `{name}`"),
                    more => format!("nothing uses the variable `{name}`, nor {more} more of its array"),
                }
            });
        }
    }
}

/// For each variable and each parameter, whether a constraint or the objective has it.
fn usage(model: &Model) -> (Vec<bool>, Vec<bool>) {
    let (mut variables, mut parameters) = (vec![false; model.variables.len()], vec![false; model.parameters.len()]);
    let mut seen = vec![false; model.graph.len()];
    let mut stack: Vec<_> = model.roots().collect();
    while let Some(expr) = stack.pop() {
        match model.graph.node(expr) {
            Node::Variable(index) => variables[index as usize] = true,
            Node::Parameter(index) => parameters[index as usize] = true,
            node => stack.extend(node.operands().filter(|next| !std::mem::replace(&mut seen[next.index()], true))),
        }
    }
    (variables, parameters)
}

/// Copies what the model uses to a new graph, and renumbers the parameters that are kept.
fn compact(model: &mut Model, kept: &[bool]) {
    select_parameters(model, &Vec::from_iter((0..kept.len()).filter(|&k| kept[k])));
}

/// Rebuilds a model with only these of its parameters, in this order.
fn select_parameters(model: &mut Model, order: &[usize]) {
    let mut numbers = vec![0; model.parameters.len()];
    (0..).zip(order).for_each(|(new, &old)| numbers[old] = new);
    model.rebuild_graph(|leaf| match leaf {
        Node::Parameter(index) => Node::Parameter(numbers[index as usize]),
        _ => leaf,
    });
    model.parameters = order.iter().map(|&old| model.parameters[old].clone()).collect();
}
