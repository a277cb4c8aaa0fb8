//! The passes laid bare for the benchmarks, and the limit that the forward pass is set beside.

use std::hint::black_box;
use std::sync::Arc;

use boxwood_isa::Unary;

use crate::vm::kernel::{Intervals, Packed, unary};
use crate::vm::lanes::{LANES, LaneSet, Lanes, vectorised, with_lanes};
use crate::vm::{Executable, Machine};
use crate::{Backend, Interval, Layout, Model};

/// A system that is written both as a model and as straight-line Rust.
#[derive(Clone, Copy, Debug)]
pub enum Workload {
    /// Products, squares and sums.
    Polynomial,
    /// The same mixed with elementary functions.
    Transcendental,
}

impl Workload {
    fn text(self) -> &'static str {
        match self {
            Self::Polynomial => {
                "a*b + c*d - 0.3*a*d + b^2 - 1 = 0; (a + c)*(b - d) + 2.5*c^2 - a = 0;
                 a*b*c - 1.7*d + (a - b)^2 = 0; a^2 + b^2 + c^2 + d^2 - 4*b*d = 0;"
            }
            Self::Transcendental => {
                "a*sin(b) + c*cos(d) - 0.3 = 0; exp(a - c)*b - d^2 = 0;
                 sqrt(a^2 + b^2) - c*d - 1 = 0; ln(c + 3) + a*cos(b + d) = 0;"
            }
        }
    }
}

/// A machine that holds eight boxes.
pub struct Bench {
    workload: Workload,
    machine: Machine,
    boxes: [Packed; 4],
    results: [Packed; 4],
}

impl Bench {
    /// Compiles a workload.
    pub fn new(workload: Workload, backend: Backend) -> Self {
        let model = Model::parse(&format!("variables a; b; c; d; constraints {} end", workload.text()));
        let code = Arc::new(Executable::new(model.expect("the workloads are valid").compile(Layout::Shared)));
        let mut boxes = [Packed::default(); 4];
        for (k, lane) in (0..4).flat_map(|k| (0..LANES).map(move |lane| (k, lane))) {
            let start = 0.1 * (k + lane) as f64 - 1.5;
            boxes[k].set_lane(lane, Interval::new(start, start + 2.5));
        }
        Self { workload, machine: Machine::new(&code, backend), boxes, results: boxes }
    }

    /// Instructions times boxes, in one pass over all constraints.
    pub fn size(&self) -> u64 {
        (LANES * self.machine.program().draft().code.len()) as u64
    }

    /// The forward pass.
    pub fn forward(&mut self) {
        self.for_each_constraint(|machine, constraint| _ = black_box(machine.forward(constraint)));
    }

    /// The forward pass and the projection.
    pub fn revise(&mut self) {
        self.for_each_constraint(|machine, constraint| _ = black_box(machine.revise(constraint, LaneSet::MAX)));
    }

    /// The forward and adjoint passes.
    pub fn differentiate(&mut self) {
        self.for_each_constraint(|machine, constraint| {
            machine.forward(constraint);
            machine.adjoint(constraint);
        });
    }

    /// The values of the forward pass, with no dispatch, no flags, and only the results stored.
    pub fn straight_line(&mut self) -> [Interval; 4] {
        with_lanes!(self.machine.backend(), L => straight_line::<L>(self.workload, black_box(&self.boxes), &mut self.results));
        self.results.each_ref().map(|result| result.lane(0))
    }

    /// Whether the machine and the straight-line code agree up to rounding.
    pub fn agrees_with_straight_line(&mut self) -> bool {
        self.machine.values[..4].copy_from_slice(&self.boxes);
        self.straight_line().iter().enumerate().all(|(constraint, straight)| {
            self.machine.forward(constraint);
            let value = self.machine.value(constraint).lane(0);
            (value.lo() - straight.lo()).abs() + (value.hi() - straight.hi()).abs() < 1e-12
        })
    }

    fn for_each_constraint(&mut self, pass: impl Fn(&mut Machine, usize)) {
        self.machine.values[..4].copy_from_slice(black_box(&self.boxes));
        (0..4).for_each(|constraint| pass(&mut self.machine, constraint));
    }
}

fn straight_line<L: Lanes>(workload: Workload, boxes: &[Packed; 4], results: &mut [Packed; 4]) {
    vectorised!(L, {
        let [a, b, c, d] = [boxes[0].load::<L>(), boxes[1].load(), boxes[2].load(), boxes[3].load()];
        let (one, f) = (Intervals::point(1.0), |operator, x| unary::forward::<L>(operator, x).value);
        match workload {
            Workload::Polynomial => {
                results[0].store(a * b + c * d - (a * d).scaled(0.3, 0.3f64.next_up()) + b.sqr() - one);
                results[1].store((a + c) * (b - d) + c.sqr().scaled(2.5, 2.5) - a);
                // Each constraint of a program computes its own products, so these may not be shared either.
                let [a, b, c, d] = black_box(boxes);
                let [a, b, c, d] = [a.load::<L>(), b.load(), c.load(), d.load()];
                results[2].store(a * b * c - d.scaled(1.7, 1.7f64.next_up()) + (a - b).sqr());
                results[3].store(a.sqr() + b.sqr() + c.sqr() + d.sqr() - (b * d).scaled(4.0, 4.0));
            }
            Workload::Transcendental => {
                results[0].store(a * f(Unary::Sin, b) + c * f(Unary::Cos, d) - Intervals::around(0.3));
                results[1].store(f(Unary::Exp, a - c) * b - d.sqr());
                results[2].store((a.sqr() + b.sqr()).sqrt() - c * d - one);
                results[3].store(f(Unary::Ln, c + Intervals::point(3.0)) + a * f(Unary::Cos, b + d));
            }
        }
    });
}
