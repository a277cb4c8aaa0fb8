//! The special functions, against values from outside. The property tests compare the two arithmetics with each other.

mod ranges;
mod roots;
mod values;

use boxwood::reference::{Enclosure, Function};
use boxwood::{Backend, Evaluator, Interval, Layout, Model};

/// An expression of x, on every back end and in the reference.
struct Subject {
    machines: Vec<Evaluator>,
    reference: Function,
}

impl Subject {
    fn new(expression: &str) -> Self {
        let model = Model::parse(&format!("variables x; constraints {expression} = 0; end")).unwrap();
        let program = boxwood::compile(&model, Layout::Shared).unwrap();
        Self {
            machines: Backend::available().map(|backend| Evaluator::with_backend(program.clone(), backend)).collect(),
            reference: Function::from_program(&program, 0),
        }
    }

    /// The image in the virtual machine, on which the back ends agree, and in the reference.
    fn images(&mut self, x: Interval) -> [Interval; 2] {
        let found: Vec<_> =
            self.machines.iter_mut().map(|machine| machine.evaluate(0, &[x]).unwrap()[0].value).collect();
        assert!(found.iter().all(|&image| image == found[0]), "{found:?}");
        [found[0], self.reference.forward::<Enclosure>(&[x]).image().value.into()]
    }
}
