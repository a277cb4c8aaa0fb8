//! How propagation revises one constraint: by HC4-Revise, and where a variable is repeated, then by Box or Mohc.

use boxwood_isa::{Instruction, Relation};

use super::box_narrow::BoxNarrow;
use super::budget::{Account, LEVERAGE};
use super::meter::Meter;
use super::mohc::{Mohc, Threshold};
use crate::system::Problem;
use crate::vm::grouping::Grouping;
use crate::vm::lanes::{LaneSet, Lanes};
use crate::vm::{Executable, Machine};
use crate::{Contractor, ContractorStats, Strategy};

// Tuning chose the constants of this file.

/// What a revision adds to a constraint's account for Mohc, in forward passes. The revision takes about three itself.
const MOHC_ALLOWANCE: f64 = 0.04;

/// The most that such an account can save, in forward passes. It lasts through a lean spell of a few hundred runs.
const MOHC_CEILING: f64 = 3000.0;

/// HC4's gain is measured in one call of this many. A prime keeps in step with no system of constraints.
const SAMPLING: u64 = 61;

/// A refuted lane counts as much as this many inputs that lose all their width.
const REFUTATION: f64 = 2.0;

/// When a constraint gets more than HC4.
#[derive(Clone, Copy)]
enum Schedule {
    Never,
    Always,
    /// At the nodes that the threshold admits, of which the present one may be one.
    ByRatio(Threshold, bool),
    /// While the account lasts. The number is the work of a forward pass, in which its allowance is counted.
    ByProfit(Account, f64),
}

/// What follows HC4.
enum FollowUp {
    Box(BoxNarrow),
    Mohc(Mohc),
}

/// Picks and runs a revision procedure for each constraint of the propagation program.
pub(crate) struct Reviser {
    schedules: Vec<Schedule>,
    /// From here on the constraints restate earlier ones, so HC4 alone would gain nothing on them.
    first_restated: usize,
    follow_up: Option<FollowUp>,
    meter: Meter,
    hc4_tally: ContractorStats,
    follow_up_tally: ContractorStats,
}

impl Reviser {
    pub(crate) fn new(problem: &Problem) -> Self {
        Self::for_code(&problem.propagation, problem.first_written, &problem.strategy)
    }

    /// The constraints before `first_written` get HC4 alone.
    pub(crate) fn for_code(code: &Executable, first_written: usize, strategy: &Strategy) -> Self {
        let program = code.program();
        // A constraint as written can be far longer than what it was rewritten to, which is all that a revision costs.
        let rewritten: u64 = (0..first_written).map(|constraint| code.cost(constraint)).sum();
        let written = program.constraints().len() - first_written;
        let most = if first_written > 0 { 2.0 * rewritten as f64 / written as f64 } else { f64::INFINITY };
        let schedule_of = |constraint: usize| {
            let repeats = constraint >= first_written
                && !matches!(program.constraints()[constraint].relation, Relation::Defines(_))
                && program.code(constraint).iter().any(|step| matches!(step, Instruction::Occurrence(_)));
            match if repeats { strategy.contractor } else { Contractor::Hc4 } {
                Contractor::Hc4 => Schedule::Never,
                Contractor::Box => Schedule::Always,
                Contractor::Mohc | Contractor::MohcOg => Schedule::ByRatio(Threshold::new(strategy.tau), true),
                Contractor::Auto => {
                    Schedule::ByProfit(Account::with_debt(0.0), (code.cost(constraint) as f64).min(most))
                }
            }
        };
        let schedules: Vec<_> = (0..program.constraints().len()).map(schedule_of).collect();
        let is_needed = schedules.iter().any(|schedule| !matches!(schedule, Schedule::Never));
        let follow_up = is_needed.then(|| match strategy.contractor {
            Contractor::Box => FollowUp::Box(BoxNarrow::new(program, strategy.epsilon)),
            Contractor::Mohc => FollowUp::Mohc(Mohc::new(program, Grouping::Off, strategy.epsilon)),
            _ => FollowUp::Mohc(Mohc::new(program, Grouping::Optimal, strategy.epsilon)),
        });
        Self {
            first_restated: if first_written > 0 { first_written } else { usize::MAX },
            schedules,
            follow_up,
            meter: Meter::default(),
            hc4_tally: ContractorStats::new("hc4"),
            follow_up_tally: ContractorStats::new(if strategy.contractor == Contractor::Box { "box" } else { "mohc" }),
        }
    }

    /// What HC4, and Box or Mohc, have cost and gained so far. One that has not run is left out.
    pub(crate) fn tallies(&self) -> impl Iterator<Item = ContractorStats> {
        [self.hc4_tally, self.follow_up_tally].into_iter().filter(|tally| tally.calls > 0)
    }

    /// Called with a new cell in every lane of the machine.
    pub(crate) fn begin_cell(&mut self, machine: &mut Machine) {
        let Some(FollowUp::Mohc(mohc)) = &mut self.follow_up else { return };
        let start = machine.work;
        for (constraint, schedule) in self.schedules.iter_mut().enumerate() {
            if let Schedule::ByRatio(threshold, admitted) = schedule {
                *admitted = threshold.admits(|| mohc.width_ratio(machine, constraint));
            }
        }
        self.follow_up_tally.work += machine.work - start;
    }

    /// Narrows the machine's inputs, and returns the lanes that are not refuted. Afterwards `Machine::narrowed` tells
    /// in which lanes each input of the constraint has changed.
    #[inline(always)]
    pub(crate) fn revise<L: Lanes>(&mut self, machine: &mut Machine, constraint: usize, live: LaneSet) -> LaneSet {
        let is_due = match &mut self.schedules[constraint] {
            Schedule::Never => false,
            Schedule::Always => true,
            Schedule::ByRatio(_, admitted) => *admitted,
            Schedule::ByProfit(account, pass) => account.affords_run(MOHC_ALLOWANCE * *pass),
        };
        if is_due {
            return self.revise_further(machine, constraint, live);
        }
        if constraint >= self.first_restated {
            for index in 0..machine.program().reads(constraint).len() {
                machine.set_narrowed(machine.program().reads(constraint)[index], 0);
            }
            return live;
        }
        let start = machine.work;
        machine.forward_on::<L>(constraint);
        self.finish_hc4(machine, constraint, live, start, |machine| machine.project_on::<L>(constraint, None, live))
    }

    /// Runs HC4's projection, and books it with the work since `start`.
    #[inline(always)]
    fn finish_hc4(
        &mut self,
        machine: &mut Machine,
        constraint: usize,
        live: LaneSet,
        start: u64,
        project: impl FnOnce(&mut Machine) -> LaneSet,
    ) -> LaneSet {
        self.hc4_tally.calls += 1;
        let is_sampled = self.hc4_tally.calls.is_multiple_of(SAMPLING);
        if is_sampled {
            self.meter.start(machine, constraint, 0);
        }
        let left = project(machine);
        if is_sampled {
            self.hc4_tally.gain += SAMPLING as f64 * self.meter.finish(machine, constraint, left);
        }
        self.hc4_tally.work += machine.work - start;
        self.hc4_tally.refuted += u64::from((live & !left).count_ones());
        left
    }

    /// HC4-Revise, and then Box or Mohc.
    #[inline(never)]
    fn revise_further(&mut self, machine: &mut Machine, constraint: usize, live: LaneSet) -> LaneSet {
        let start = machine.work;
        let smooth = !machine.forward(constraint).broken();
        // Derivatives from before the projection are a little wider than they could be, and save a forward pass.
        let evaluated = machine.work;
        if matches!(self.follow_up, Some(FollowUp::Mohc(_))) {
            machine.adjoint(constraint);
        }
        let (booked, hc4_start) = (self.hc4_tally.work, start + machine.work - evaluated);
        let live = self.finish_hc4(machine, constraint, live, hc4_start, |machine| machine.enforce(constraint, live));

        self.meter.start(machine, constraint, live);
        let left = match self.follow_up.as_mut().filter(|_| live != 0) {
            Some(FollowUp::Box(narrower)) => narrower.revise(machine, constraint, live),
            Some(FollowUp::Mohc(mohc)) => mohc.revise(machine, constraint, smooth, live),
            None => live,
        };
        let (gain, refuted) = (self.meter.finish(machine, constraint, left), (live & !left).count_ones());
        let (work, hc4_work) = (machine.work - start, self.hc4_tally.work - booked);
        let run = ContractorStats { calls: 1, work: work - hc4_work, refuted: refuted.into(), gain, name: "" };
        self.follow_up_tally.absorb(&run);
        if let Schedule::ByProfit(account, pass) = &mut self.schedules[constraint] {
            let price = self.hc4_tally.work as f64 / (1.0 + worth(&self.hc4_tally));
            let cost = if constraint >= self.first_restated { work } else { run.work };
            account.settle(cost, LEVERAGE * price * worth(&run), MOHC_CEILING * *pass);
        }
        left
    }
}

fn worth(tally: &ContractorStats) -> f64 {
    tally.gain + REFUTATION * tally.refuted as f64
}
