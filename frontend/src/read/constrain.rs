//! Adding constraints in text to a model that has been read or built.

use rustc_hash::FxHashSet;

use super::diagnostic::{Diagnostic, ModelError, one_line};
use super::{Parsed, lexer, read_inline};
use crate::{Constraint, Model, Node};

impl Model {
    /// Reads constraints on the model's variables and parameters, and returns the warnings about them.
    ///
    /// Any other name in them is a new variable.
    #[doc(hidden)]
    pub fn constrain(&mut self, text: &str) -> Result<Vec<Diagnostic>, ModelError> {
        let words: FxHashSet<_> = text.split(|letter: char| !letter.is_alphanumeric() && letter != '_').collect();
        let variables = self.variables.iter().zip((0..).map(Node::Variable));
        let quantities = variables.chain(self.parameters.iter().zip((0..).map(Node::Parameter)));
        let (mut given, mut leaves) = (Vec::new(), Vec::new());
        for (quantity, leaf) in quantities {
            let name = &*quantity.name;
            if name.split_once(['(', '[', '.']).is_some_and(|(array, _)| lexer::is_name(array) && words.contains(array))
            {
                let message = format!("added constraints cannot use `{}`, since that is no plain name", one_line(name));
                return Err(Diagnostic::unplaced("<inline>", message));
            } else if words.contains(name) && lexer::is_name(name) {
                given.push((name, quantity.domain));
                leaves.push(leaf);
            }
        }
        let Parsed { model: added, warnings, .. } = read_inline(text, &given)?;
        let new = &added.variables[leaves.len()..];
        leaves.extend((self.variables.len() as u32..).map(Node::Variable).take(new.len()));
        let (roots, parameters) = (added.constraints.iter().map(|each| each.expr), self.parameters.len() as u32);
        let copies = self.graph.import(&added.graph, roots, |leaf| match leaf {
            Node::Variable(index) => leaves[index as usize],
            Node::Parameter(index) => Node::Parameter(parameters + index),
            _ => leaf,
        });
        self.variables.extend_from_slice(new);
        self.parameters.extend(added.parameters);
        self.constraints
            .extend(added.constraints.into_iter().map(|each| Constraint { expr: copies[each.expr], ..each }));
        Ok(warnings)
    }
}
