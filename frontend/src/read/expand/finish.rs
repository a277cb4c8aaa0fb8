//! The last steps: warn of what looks like a mistake, and drop the intervals that are not parameters.

use super::Expander;
use crate::read::Parsed;
use crate::read::diagnostic::{Topic, one_line};
use crate::read::limits::MAX_WARNINGS;
use crate::{Model, Node};

impl Expander<'_> {
    pub fn finish(mut self) -> Parsed {
        self.model.graph = std::mem::take(&mut self.build.graph);
        let (variables, parameters) = usage(&self.model);
        self.warn_of_unused_symbols();
        self.warn_of_unused_variables(&variables);
        self.warn_of_loose_parameters(&parameters);
        if self.placeholders > 0 || parameters.contains(&false) {
            compact(&mut self.model, &parameters);
        }
        for (index, message) in self.model.undefined_parts(MAX_WARNINGS) {
            self.warnings.add_about(Topic::UndefinedPart, self.constraint_spans[index], || message);
        }
        Parsed { model: self.model, warnings: self.source.warnings(self.warnings) }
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
    let kept_before = |count: &mut u32, &keep| Some(std::mem::replace(count, *count + u32::from(keep)));
    let numbers: Vec<_> = kept.iter().scan(0, kept_before).collect();
    model.rebuild_graph(|leaf| match leaf {
        Node::Parameter(index) => Node::Parameter(numbers[index as usize]),
        _ => leaf,
    });
    let mut keep = kept.iter();
    model.parameters.retain(|_| keep.next() == Some(&true));
}
