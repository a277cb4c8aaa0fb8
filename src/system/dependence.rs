//! A quick look at whether some equations may follow from the others, which spares most models the exact test.

use std::sync::Arc;

use boxwood_frontend::Model;

use super::Block;
use crate::base::{Stop, outer, scatter};
use crate::linear::{Lu, SparseRows};
use crate::vm::{Executable, Machine};
use crate::{Backend, Interval};

/// A row that elimination shrinks by this much may be a combination of the others. Tuning chose it.
const TOLERANCE: f64 = 1e-9;

/// Whether the Jacobian of the equations lacks full rank at one arbitrary point, in floating point.
pub(super) fn is_suspected(model: &Model, code: &Arc<Executable>, stop: &Stop) -> bool {
    let (program, whole) = (code.program(), Block::whole(code.program(), model.variables.len()));
    let coordinate = |(input, quantity): (usize, &boxwood_frontend::Quantity)| {
        let domain = outer(quantity.domain);
        let moderate = domain.intersection(Interval::around(0f64.clamp(domain.lo(), domain.hi()), 1.0));
        Interval::point(scatter(moderate, 0, input))
    };
    let mut machine = Machine::new(code, Backend::fastest());
    machine.broadcast(&model.variables.iter().chain(&model.parameters).enumerate().map(coordinate).collect::<Vec<_>>());
    let mut slopes = SparseRows::default();
    for &equation in whole.equations() {
        if machine.forward(equation).broken() != 0 {
            return true;
        }
        machine.adjoint(equation);
        for &input in program.reads(equation) {
            slopes.push(input.index(), machine.derivative(input).lane(0));
        }
        slopes.finish_row();
    }
    let mut lu = Lu::new(program.inputs().len(), stop.clone());
    lu.tolerance = TOLERANCE;
    // A slope that holds zero may be all rounding.
    let value = |slope: &Interval| if slope.contains(0.0) { 0.0 } else { slope.mid() };
    lu.factorise(&slopes, value, |_| true) < slopes.len()
}
