//! What may stand in an expression, and the exact number that it means.

use boxwood_frontend::{Expr as Id, Graph, Number, read_expression};
use sealed::Sealed;

use super::{Expr, ModelBuilder};
use crate::Error;

/// An [`Expr`], or a number. Every number is exact:
///
/// - An integer is that integer, however large.
/// - A double is that double, so `0.1` is a little more than one tenth.
/// - A text is a constant in the model language, so `"0.1"` is one tenth. `"1/3"` and `"sqrt(2)"` work too.
pub trait Operand: Sealed {}

impl<T: Sealed> Operand for T {}

mod sealed {
    pub trait Sealed {
        /// Its node in the builder's graph.
        fn enter(self, builder: &super::ModelBuilder) -> super::Id;
    }
}

impl Sealed for Expr<'_> {
    fn enter(self, builder: &ModelBuilder) -> Id {
        if std::ptr::eq(self.builder, builder) {
            return self.id;
        }
        builder.make(|_| Err(Error::invalid("the model has an expression of another builder"))).id
    }
}

macro_rules! integers {
    ($($integer:ty)*) => {$(
        impl Sealed for $integer {
            fn enter(self, builder: &ModelBuilder) -> Id {
                builder.make(|model| Ok(model.graph.number(self))).id
            }
        }
    )*};
}

integers!(i32 i64 i128 u32 u64 u128 usize);

impl Sealed for f64 {
    fn enter(self, builder: &ModelBuilder) -> Id {
        let exact = Number::try_from(self).map_err(|_| Error::invalid(format!("{self} is not a real number")));
        builder.make(|model| Ok(model.graph.number(exact?))).id
    }
}

impl Sealed for &str {
    fn enter(self, builder: &ModelBuilder) -> Id {
        builder.make(|model| read_constant(self, &mut model.graph)).id
    }
}

fn read_constant(text: &str, graph: &mut Graph) -> Result<Id, Error> {
    let read = read_expression(text, &[])?.model;
    let root = read.objective.filter(|_| read.variables.is_empty() && read.parameters.is_empty());
    let root = root.ok_or_else(|| Error::invalid(format!("{text:?} is not a number")))?;
    Ok(graph.import(&read.graph, [root], |leaf| leaf)[root])
}
