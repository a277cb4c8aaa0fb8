//! Solving one compiled model for many values of a parameter. The driver shares the values out among its threads.

use std::ops::ControlFlow;
use std::sync::{Arc, OnceLock};
use std::time::Instant;

use crate::contract::UserContractors;
use crate::search::{Driver, Fate, Goal, Node};
use crate::{Answer, Domain, Error, Interval, Kind, Options, Region, Solver, Stats};

/// More work than the driver waits for before it starts its threads. One value may take any time, so they start first.
const HEAD_START: u64 = 10_000_000;

impl Solver {
    /// Searches the whole domain for each of some values of a parameter, and returns the answers in their order.
    ///
    /// The values are shared out among the threads. The timeout is for all of them together, and the answer for one
    /// that is not reached is a [`Pending`](Kind::Pending) box.
    ///
    /// ```
    /// let model = boxwood::Model::parse("constants *a = 1; variables x in [-9, 9]; constraints x^2 = a; end")?;
    /// let solver = boxwood::Solver::new(&model, &Default::default())?;
    /// let answers = solver.solve_each("a", &[(-1.0).into(), 4.0.into()])?;
    /// assert!(answers[0].boxes.is_empty() && answers[1].boxes[1].bounds[0].contains(2.0));
    /// # Ok::<(), boxwood::Error>(())
    /// ```
    pub fn solve_each(&self, parameter: &str, values: &[Domain]) -> Result<Vec<Answer>, Error> {
        let (start, options) = (Instant::now(), self.options());
        options.check()?;
        let (stop, answers) = (options.stop(), vec![OnceLock::new(); values.len()]);
        let goal = || {
            let mut solver = self.clone();
            let own = solver.options_mut();
            own.monitor = options.monitor.as_ref().map(|monitor| Arc::new(monitor.nested()));
            own.threads = if values.len() > 1 { Some(1) } else { options.threads };
            EachValue { solver, parameter, values, answers: &answers, options, start, work: 0 }
        };
        let driver = Driver {
            options: &Options { max_nodes: None, ..options.clone() },
            stop: &stop,
            max_boxes: usize::MAX,
            variables: 1,
            user_contractors: &UserContractors::default(),
        };
        let cells = (0..values.len()).rev().map(|index| vec![Interval::point(index as f64)]);
        let status = driver.run(cells.collect(), goal, &mut |_| ControlFlow::Continue(())).status;
        let unreached = || {
            let (variables, boxes) = (self.variables().map(str::to_owned), Region::new(Kind::Pending, self.domain()));
            Ok(Answer { status, variables: variables.collect(), boxes: vec![boxes], stats: Stats::default() })
        };
        answers.into_iter().map(|answer| answer.into_inner().unwrap_or_else(unreached)).collect()
    }
}

/// A cell is the number of a value.
struct EachValue<'a> {
    solver: Solver,
    parameter: &'a str,
    values: &'a [Domain],
    answers: &'a [OnceLock<Result<Answer, Error>>],
    options: &'a Options,
    start: Instant,
    work: u64,
}

impl Goal for EachValue<'_> {
    fn examine(&mut self, nodes: &mut [Node], _: &mut Vec<Region>) {
        for node in nodes {
            if self.work == 0 && self.values.len() > 1 {
                (self.work, node.fate) = (HEAD_START, Fate::Postponed);
                continue;
            }
            let index = node.cell[0].lo() as usize;
            _ = self.answers[index].set(self.solve(self.values[index]));
            node.fate = Fate::Finished;
        }
    }

    fn work(&self) -> u64 {
        self.work
    }
}

impl EachValue<'_> {
    fn solve(&mut self, value: Domain) -> Result<Answer, Error> {
        self.solver.options_mut().timeout =
            self.options.timeout.map(|whole| whole.saturating_sub(self.start.elapsed()));
        self.solver.set_parameter(self.parameter, value)?;
        let answer = self.solver.solve()?;
        self.work += answer.stats.contractors.iter().map(|tally| tally.work).sum::<u64>();
        if let Some(monitor) = &self.options.monitor {
            answer.boxes.iter().filter(|region| region.proof.is_some()).for_each(|_| monitor.count_root());
        }
        Ok(answer)
    }
}
