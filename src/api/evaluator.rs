//! The passes of the virtual machine, on boxes that the caller supplies.

use std::sync::Arc;

use boxwood_isa::{Program, Reg};

use crate::base::check_float_environment;
use crate::vm::kernel::{Flags, Packed};
use crate::vm::lanes::{LANES, LaneSet, first_lanes};
use crate::vm::{Executable, Machine};
use crate::{Backend, Error, Evaluation, Interval, Layout, Model};

/// Compiles a model's constraints as they were written. The program's inputs are the variables, then the parameters.
///
/// ```
/// use boxwood::isa::{Instruction, Unary};
///
/// let model = boxwood::read_inline("sin(x) = y", &[])?.model;
/// let program = boxwood::compile(&model, boxwood::Layout::Shared)?;
/// let (_, first) = program.steps(0).next().unwrap();
/// assert!(matches!(first, Instruction::Unary(Unary::Sin, _)));
/// # Ok::<(), boxwood::Error>(())
/// ```
pub fn compile(model: &Model, layout: Layout) -> Result<Program, Error> {
    crate::base::check_model(model)?;
    Ok(model.compile(layout))
}

/// An expression's value on a box, and its derivatives.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Gradient {
    /// The value. The derivatives mean something only if it is `continuous`.
    pub evaluation: Evaluation,
    /// The derivative by each input. At a kink it holds the slopes of both sides.
    pub inputs: Vec<Interval>,
    /// The derivative by the result of each instruction of the constraint, the occurrence slots among them.
    pub steps: Vec<Interval>,
}

/// Evaluates, contracts and differentiates the constraints of a program, eight boxes at a time.
///
/// A box has one interval for each input of the program. A batch is any number of boxes, one after another in one
/// slice. Clones share the program, so give each thread its own.
#[derive(Clone, Debug)]
pub struct Evaluator {
    machine: Machine,
}

impl Evaluator {
    /// Prepares to run a model's constraints. That of `a = b`, `a ≤ b` or `b ≥ a` has the expression `a − b`.
    ///
    /// ```
    /// use boxwood::{Evaluator, Interval};
    ///
    /// let model = boxwood::read_inline("x*y = 1", &[])?.model;
    /// let mut evaluator = Evaluator::for_model(&model)?;
    /// let bounds = [Interval::new(1.0, 2.0), Interval::new(0.0, 10.0)];
    /// assert!(evaluator.evaluate(0, &bounds)?[0].value.encloses(Interval::new(-1.0, 19.0)));
    /// assert!(evaluator.contract(0, &bounds)?[1].hi() < 1.001);
    /// # Ok::<(), boxwood::Error>(())
    /// ```
    pub fn for_model(model: &Model) -> Result<Self, Error> {
        Self::new(compile(model, Layout::Shared)?)
    }

    /// Prepares to run a program on the default back end.
    pub fn new(program: Program) -> Result<Self, Error> {
        Ok(Self::with_backend(program, Backend::detect()?))
    }

    /// Prepares to run a program on a given back end.
    pub fn with_backend(program: Program, backend: Backend) -> Self {
        Self { machine: Machine::new(&Arc::new(Executable::new(program)), backend) }
    }

    /// The program that it runs.
    pub fn program(&self) -> &Program {
        self.machine.program()
    }

    /// Evaluates one constraint's expression on each box of a batch.
    pub fn evaluate(&mut self, constraint: usize, boxes: &[Interval]) -> Result<Vec<Evaluation>, Error> {
        let mut results = Vec::new();
        self.for_each_group(constraint, boxes, |machine, count, vacant| {
            let flags = machine.forward(constraint) | Flags::new(vacant, 0, 0);
            results.extend((0..count).map(|lane| Evaluation::of_lane(machine.value(constraint), flags, lane)));
        })?;
        Ok(results)
    }

    /// Differentiates one constraint's expression on each box of a batch.
    pub fn differentiate(&mut self, constraint: usize, boxes: &[Interval]) -> Result<Vec<Gradient>, Error> {
        let mut results = Vec::new();
        self.for_each_group(constraint, boxes, |machine, count, vacant| {
            let flags = machine.forward(constraint) | Flags::new(vacant, 0, 0);
            machine.adjoint(constraint);
            let program = machine.program();
            results.extend((0..count).map(|lane| {
                let derivative = |register: Reg| machine.derivative(register).lane(lane);
                let mut inputs = vec![Interval::ZERO; program.inputs().len()];
                for &input in program.reads(constraint) {
                    inputs[input.index()] = derivative(input);
                }
                let steps = program.steps(constraint).map(|(register, _)| derivative(register)).collect();
                Gradient { evaluation: Evaluation::of_lane(machine.value(constraint), flags, lane), inputs, steps }
            }));
        })?;
        Ok(results)
    }

    /// Narrows each box of a batch, keeping every point that satisfies one constraint (HC4-Revise).
    ///
    /// A box that holds no such point may come back with all its intervals empty.
    pub fn contract(&mut self, constraint: usize, boxes: &[Interval]) -> Result<Vec<Interval>, Error> {
        self.narrow(constraint, boxes, |machine, live| machine.revise(constraint, live))
    }

    /// As [`contract`](Self::contract), but keeps the points where the expression's value is in `target`.
    pub fn project(&mut self, constraint: usize, target: Interval, boxes: &[Interval]) -> Result<Vec<Interval>, Error> {
        self.narrow(constraint, boxes, |machine, live| {
            machine.forward(constraint);
            machine.project(constraint, &Packed::splat(target), if target.is_empty() { 0 } else { live })
        })
    }

    fn narrow(
        &mut self,
        constraint: usize,
        boxes: &[Interval],
        mut pass: impl FnMut(&mut Machine, LaneSet) -> LaneSet,
    ) -> Result<Vec<Interval>, Error> {
        let mut results = Vec::with_capacity(boxes.len());
        self.for_each_group(constraint, boxes, |machine, count, vacant| {
            let live = pass(machine, first_lanes(count) & !vacant);
            let inputs = &machine.values[..machine.program().inputs().len()];
            for lane in 0..count {
                let alive = live >> lane & 1 == 1;
                results.extend(inputs.iter().map(|input| if alive { input.lane(lane) } else { Interval::EMPTY }));
            }
        })?;
        Ok(results)
    }

    /// Loads the boxes a group at a time. `run` gets the group's size, and the lanes whose box is empty.
    fn for_each_group(
        &mut self,
        constraint: usize,
        boxes: &[Interval],
        mut run: impl FnMut(&mut Machine, usize, LaneSet),
    ) -> Result<(), Error> {
        check_float_environment()?;
        let (constraints, size) = (self.program().constraints().len(), self.program().inputs().len());
        if constraint >= constraints {
            return Err(Error::invalid(format!("there is no constraint {constraint}: the program has {constraints}")));
        }
        if !boxes.len().is_multiple_of(size) {
            return Err(Error::invalid(format!("{} intervals do not make boxes of {size} inputs each", boxes.len())));
        }
        if size == 0 {
            run(&mut self.machine, 1, 0);
        }
        for group in boxes.chunks(LANES * size.max(1)) {
            let mut vacant = 0;
            for (lane, inputs) in group.chunks(size).enumerate() {
                for (register, &interval) in self.machine.values.iter_mut().zip(inputs) {
                    vacant |= LaneSet::from(interval.is_empty()) << lane;
                    register.set_lane(lane, if interval.is_empty() { Interval::ZERO } else { interval });
                }
            }
            run(&mut self.machine, group.len() / size, vacant);
        }
        Ok(())
    }
}
