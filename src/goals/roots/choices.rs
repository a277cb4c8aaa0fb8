//! Branching on which factor of a product is zero.
//!
//! A factor that is linear in one variable is zero only in a sliver of the cell. Outside that sliver the other factors
//! must make the equation hold, which propagation and the relaxation see at once. So a choice is an ordinary split, and
//! a pending box needs nothing but its bounds.

use boxwood_isa::{Instruction, Program, Reg};

use crate::Interval;
use crate::base::cut::Precision;
use crate::search::Fate;
use crate::system::Block;
use crate::vm::Machine;

/// A sliver reaches this share of the precision to each side. It must be far above rounding, or time is lost.
const SLIVER: f64 = 1e-3;

/// The split that takes a sliver off a cell, if an equation of the block still has a choice.
pub(super) fn split(machine: &mut Machine, block: &Block, cell: &[Interval], precision: &Precision) -> Option<Fate> {
    let mut is_loaded = false;
    block.equations().iter().find_map(|&equation| {
        (machine.code().factors(equation).len() > 1).then_some(())?;
        if !std::mem::replace(&mut is_loaded, true) {
            machine.broadcast(cell);
        }
        machine.forward(equation);
        let factors = machine.code().factors(equation).iter();
        let vanishing = factors.filter(|factor| machine.values[factor.index()].lane(0).contains(0.0));
        let zeros = vanishing.clone().filter_map(|&factor| zero_of(machine.program(), equation, factor));
        let mut cuts = zeros.filter(|zero| block.variables.binary_search(&zero.0).is_ok()).map(|(input, zero)| {
            let reach = (SLIVER * precision.width(input, Interval::point(zero))).max(1e-14 * zero.abs());
            let (part, mut marks) = (cell[input], [zero + reach, zero - reach].into_iter());
            let at = marks.find(|&at| part.lo() < at && at < part.hi())?;
            Some(Fate::Split { input, at, upper_first: at < zero })
        });
        // A variable that is already within its sliver has made the choice.
        (vanishing.count() > 1 && cuts.clone().all(|cut| cut.is_some())).then(|| cuts.next())??
    })
}

/// The input that a register is a linear function of, and roughly where that is zero.
fn zero_of(program: &Program, constraint: usize, register: Reg) -> Option<(usize, f64)> {
    let Some(step) = register.index().checked_sub(program.inputs().len()) else { return Some((register.index(), 0.0)) };
    let Instruction::Linear(offset, run) = program.code(constraint)[step] else { return None };
    let [term] = program.terms(run) else { return None };
    let zero = -program.constant(offset).lo / term.coefficient.lo;
    (term.operand.index() < program.inputs().len() && zero.is_finite()).then_some((term.operand.index(), zero))
}
