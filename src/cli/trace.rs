//! `boxwood dump --trace`: the listing, with what each pass leaves in each register.

use std::collections::HashMap;

use boxwood_isa::{Line, Program, Reg};

use crate::base::check_float_environment;
use crate::base::outer;
use crate::contract::extension::Workspace;
use crate::io::format::Outward;
use crate::vm::grouping::{Grouping, Side};
use crate::{Backend, Error, Evaluation, Interval, Layout, Model};

const DIGITS: i32 = 7;

/// Runs each constraint on the box of a model's domains.
pub fn trace(model: &Model) -> Result<String, Error> {
    check_float_environment()?;
    let program = &model.compile(Layout::Occurrences);
    let bounds: Vec<_> = model.variables.iter().chain(&model.parameters).map(|input| outer(input.domain)).collect();
    let mut workspace = Workspace::new(program.clone(), Backend::detect()?);
    let mut notes = Vec::new();
    for constraint in 0..program.constraints().len() {
        let mut tracer = Tracer { program, constraint, workspace: &mut workspace, notes: Annotations::default() };
        tracer.run(&bounds);
        notes.push(tracer.notes);
    }
    let note = |line| match line {
        Line::Input(input) => Some(show(bounds[input.index()])),
        Line::Instruction(constraint, register) => notes[constraint].registers.get(&register).cloned(),
        Line::Requirement(constraint) => Some(notes[constraint].outcome.clone()),
        _ => None,
    };
    Ok(program.annotated(note).to_string())
}

#[derive(Default)]
struct Annotations {
    registers: HashMap<Reg, String>,
    outcome: String,
}

impl Annotations {
    fn add(&mut self, register: Reg, text: String) {
        self.registers.entry(register).or_default().push_str(&text);
    }
}

struct Tracer<'a> {
    program: &'a Program,
    constraint: usize,
    workspace: &'a mut Workspace,
    notes: Annotations,
}

impl Tracer<'_> {
    fn run(&mut self, bounds: &[Interval]) {
        let (program, constraint, machine) = (self.program, self.constraint, &mut self.workspace.machine);
        let inputs = program.reads(constraint);
        let registers = || program.steps(constraint).map(|(register, _)| register).chain(inputs.iter().copied());
        machine.broadcast(bounds);
        let flags = machine.forward(constraint);
        let natural = Evaluation::of_lane(machine.value(constraint), flags, 0);
        for register in registers() {
            let forward = Evaluation::of_lane(&machine.values[register.index()], machine.flags(register), 0);
            self.notes.add(register, format!("forward {}", show(forward.value)));
        }
        machine.adjoint(constraint);
        let is_refuted = machine.enforce(constraint, 1) == 0;
        for register in registers() {
            if !is_refuted {
                self.notes.add(register, format!("  projected {}", show(machine.values[register.index()].lane(0))));
            }
            if natural.continuous {
                self.notes.add(register, format!("  adjoint {}", show(machine.derivative(register).lane(0))));
            }
        }

        let mut lines = vec![format!("natural bounds {}", show(natural.value))];
        if !natural.continuous {
            lines.push("no derivatives: the expression may jump or be undefined on this box".into());
        } else if !self.workspace.grouper.repeats(constraint).is_empty() {
            self.workspace.machine.broadcast(bounds);
            lines.push(format!("grouped bounds {}", show(self.group())));
        }
        if is_refuted {
            lines.push("projection shows that the box holds no solution".into());
        }
        lines.extend(inputs.iter().map(|input| format!("{input}: {}", self.notes.registers[input])));
        self.notes.outcome = lines.join("\n");
    }

    /// Notes each slot's shares and patched values, and returns the resulting bounds.
    fn group(&mut self) -> Interval {
        let (constraint, Workspace { machine, grouper }) = (self.constraint, &mut *self.workspace);
        grouper.group(machine, constraint, Grouping::Optimal, 1);
        for (index, repeat) in grouper.repeats(constraint).iter().enumerate() {
            for (occurrence, &slot) in repeat.slots.iter().enumerate() {
                let [a, b, c] = grouper.shares(index, occurrence, 0).map(|share| share as f32);
                self.notes.add(slot, format!("\nr_a {a}  r_b {b}  r_c {c}"));
            }
        }
        for (side, name) in [(Side::Min, "minimum"), (Side::Max, "maximum")] {
            grouper.patch(machine, constraint, side);
            for &slot in grouper.repeats(constraint).iter().flat_map(|repeat| &repeat.slots) {
                self.notes.add(slot, format!("  for the {name} {}", show(machine.values[slot.index()].lane(0))));
            }
        }
        grouper.range(machine, constraint, 0)
    }
}

fn show(interval: Interval) -> String {
    Outward(interval).with_digits(DIGITS)
}
