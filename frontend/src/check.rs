//! What the compiler assumes of a model. The readers see to it, but a caller may have edited the model since.

use crate::read::one_line;
use crate::{Domain, Model, Node};

impl Model {
    /// Says what is wrong, unless the model can be compiled and its domains are sets of real numbers.
    #[doc(hidden)]
    pub fn check(&self) -> Result<(), String> {
        self.variables.iter().chain(&self.parameters).try_for_each(|quantity| quantity.domain.check(&quantity.name))?;
        let mut seen = vec![false; self.graph.len()];
        let mut stack: Vec<_> =
            self.constraints.iter().map(|constraint| constraint.expr).chain(self.objective).collect();
        let foreign = || Err("the model has an expression of another model".to_owned());
        while let Some(expr) = stack.pop() {
            let Some(seen) = seen.get_mut(expr.index()) else { return foreign() };
            if std::mem::replace(seen, true) {
                continue;
            }
            match self.graph.node(expr) {
                Node::Variable(index) if index as usize >= self.variables.len() => return missing("variable", index),
                Node::Parameter(index) if index as usize >= self.parameters.len() => {
                    return missing("parameter", index);
                }
                node if node.operands().any(|operand| operand >= expr) => return foreign(),
                node => stack.extend(node.operands()),
            }
        }
        Ok(())
    }
}

fn missing(what: &str, index: u32) -> Result<(), String> {
    Err(format!("the model uses {what} number {}, which it does not declare", u64::from(index) + 1))
}

impl Domain {
    /// Says what is wrong with it as the domain of `name`, if anything.
    #[doc(hidden)]
    pub fn check(self, name: &str) -> Result<(), String> {
        let fault = if self.lower.iter().chain(&self.upper).any(|bound| bound.is_nan()) {
            "has an end that is not a number"
        } else if self.lower[0] > self.lower[1] || self.upper[0] > self.upper[1] {
            "has an end whose two doubles are crossed"
        } else if self.is_empty() {
            "is empty"
        } else {
            return Ok(());
        };
        Err(format!("the domain of `{}` {fault}", one_line(name)))
    }

    /// Whether it certainly holds no real number.
    pub(crate) fn is_empty(self) -> bool {
        let [lo, hi] = self.outer();
        !(lo <= hi && lo < f64::INFINITY && hi > f64::NEG_INFINITY)
    }
}
