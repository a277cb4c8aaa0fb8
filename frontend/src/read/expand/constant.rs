//! Declarations of constants, and which of their entries are parameters of their own.
//!
//! With `a in [1, 2]`, each entry of `c[2] = a` is the number `a`. Each entry of `c[2] in a` or of `c[2] = [1, 2]` is a
//! new parameter.

use super::Expander;
use super::scope::Meaning;
use crate::read::diagnostic::{Result, Span};
use crate::read::syntax::Constant;
use crate::{Expr, Node};

impl<'a> Expander<'a> {
    pub(super) fn constant(&mut self, constant: Constant<'a>) -> Result<()> {
        let Constant { declaration, value: term, is_changeable, is_member } = constant;
        let (shape, first_new) = (self.shape(declaration)?, self.intervals.len());
        let filling = self.filling(declaration.name, shape, term)?;
        let (is_repeated, has_new_intervals) = (filling.shape() != shape, self.intervals.len() > first_new);
        let value = self.fill(shape, term.span, |this, row, column| {
            if let Some(parameter) = this.swept_entry(declaration, shape, [row, column])? {
                return Ok(parameter);
            }
            let mut entry = filling.at(row, column);
            this.require_constant(entry, term.span)?;
            let is_uncertain =
                (is_repeated || is_changeable) && this.has_uncertain_parameter(entry, first_new, term.span)?;
            if is_uncertain && !is_member {
                if is_changeable {
                    this.warn_of_fixed(declaration.name.span);
                }
                // The earlier parameters are shared, and each evaluation makes the intervals in the term anew.
                return if is_repeated && has_new_intervals && row + column > 0 {
                    this.scalar(term)
                } else {
                    Ok(entry)
                };
            }
            let new_index = |this: &Self, entry| match this.build.node(entry) {
                Node::Parameter(index) if index as usize >= first_new => Some(index as usize),
                _ => None,
            };
            if (is_repeated && (has_new_intervals || is_uncertain))
                || (is_changeable && new_index(this, entry).is_none())
            {
                entry = this.parameter_like(entry, term.span)?;
            }
            if let Some(index) = new_index(this, entry) {
                this.model.parameters[index].name = this.entry_name(declaration, shape, row, column)?;
            }
            if is_changeable {
                this.point_parameters.remove(&entry);
            }
            Ok(entry)
        })?;
        self.declare(declaration.name, Meaning::Constant(value))
    }

    /// A new parameter that ranges over the values of a constant expression.
    fn parameter_like(&mut self, expr: Expr, span: Span) -> Result<Expr> {
        self.refuse_swept([expr], "this interval", span)?;
        let ends = self.ends(expr, span)?;
        let parameter = self.parameter(ends, span)?;
        if let Some(&place) = self.loose_parameters.get(&expr) {
            self.loose_parameters.insert(parameter, place);
        }
        Ok(parameter)
    }

    fn warn_of_fixed(&mut self, name: Span) {
        let word = self.quote(name);
        self.warnings.add(name, || {
            format!("`{word}` follows an interval constant, so the `*` has no effect; change that constant instead")
        });
    }
}
