//! Solving one compiled model for many values of a parameter. The driver shares the values out among its threads.

use std::ops::ControlFlow;
use std::sync::{Arc, OnceLock};
use std::time::Instant;

use crate::contract::UserContractors;
use crate::search::{Driver, Fate, Goal, Node};
use crate::{Answer, Domain, Error, Interval, Kind, Options, Region, Solver, Stats};

/// What a search costs beyond its contractors, booked with the split that leads to it. Tuning chose it.
const SETTING_UP: u64 = 10_000;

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
        let cells = (!values.is_empty()).then(|| vec![Interval::new(0.0, values.len() as f64)]);
        let status = driver.run(cells.into_iter().collect(), goal, &mut |_| ControlFlow::Continue(())).status;
        let unreached = || {
            let (variables, boxes) = (self.variables().map(str::to_owned), Region::new(Kind::Pending, self.domain()));
            Ok(Answer { status, variables: variables.collect(), boxes: vec![boxes], stats: Stats::default() })
        };
        answers.into_iter().map(|answer| answer.into_inner().unwrap_or_else(unreached)).collect()
    }
}

/// Its cells are runs of the values: the number of the first, and that of the one after the last.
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
            let run = node.cell[0];
            if run.width() > 1.0 {
                node.fate = Fate::Split { input: 0, at: run.mid().floor(), upper_first: false };
                self.work += SETTING_UP;
            } else {
                let answer = self.solve(self.values[run.lo() as usize]);
                _ = self.answers[run.lo() as usize].set(answer);
                node.fate = Fate::Finished;
            }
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
