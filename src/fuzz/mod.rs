//! Random programs, models and boxes, and the comparison of the virtual machine with the
//! [reference interpreter](crate::reference) on them.
//!
//! A [`Generator`] makes [`Case`]s, each [`Check`] tests one property of a case, and a [`Fuzzer`] runs them all and
//! shrinks the first case that fails.
//!
//! ```
//! use boxwood::fuzz::Fuzzer;
//!
//! let report = Fuzzer::new(7).cases(20).run();
//! assert!(report.failure.is_none(), "{}", report.failure.unwrap());
//! ```
//!
//! A new contractor joins with one check. This one cuts too deep, and is caught:
//!
//! ```
//! use boxwood::Interval;
//! use boxwood::fuzz::{Check, Fuzzer};
//!
//! let halve = Check::new("halving keeps solutions", |trial| {
//!     trial.keeps_solutions(|_target, boxes| Ok(boxes.iter().map(|x| Interval::new(x.lo(), x.mid())).collect()))
//! });
//! assert!(Fuzzer::new(7).check(halve).cases(20).run().failure.is_some());
//! ```

mod bernstein;
mod case;
mod checks;
pub(crate) mod counting;
mod generator;
mod models;
pub(crate) mod monotonic;
mod objectives;
mod optimum;
mod practical;
mod programs;
mod search;
mod shrink;
mod sweeps;
mod tightness;
mod trial;
mod values;

use std::fmt;
use std::time::{Duration, Instant};

pub use case::{BadCase, Case, Sample};
pub use checks::Check;
pub use generator::Generator;
pub use models::{KnownRoots, Planted};
pub use practical::Practical;
pub use programs::Operation;
pub use tightness::ulps_between;
pub use trial::{Outcome, Trial};

use crate::Backend;

/// The cases of a run that has no other limit.
const DEFAULT_CASES: u64 = 1000;

/// A case that fails a check. It prints as the case with the complaint in comments, so it reads back as a [`Case`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Failure {
    /// The name of the check.
    pub check: &'static str,
    /// The back end on which it failed.
    pub backend: Backend,
    /// What went wrong, with both results.
    pub complaint: String,
    /// The case.
    pub case: Case,
}

impl fmt::Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "; failed on {}: {}", self.backend, self.check)?;
        self.complaint.lines().try_for_each(|line| writeln!(f, "; {line}"))?;
        self.case.fmt(f)
    }
}

/// What a run did.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Report {
    /// How many cases were tried.
    pub cases: u64,
    /// The back ends that ran each of them.
    pub backends: Vec<Backend>,
    /// The first failure, shrunk.
    pub failure: Option<Failure>,
}

/// Runs checks on random cases, on every back end that the processor offers.
#[derive(Clone, Debug)]
pub struct Fuzzer {
    seed: u64,
    cases: Option<u64>,
    time: Option<Duration>,
    checks: Vec<Check>,
}

impl Fuzzer {
    /// A fuzzer with all of Boxwood's own checks. A seed always gives the same cases.
    pub fn new(seed: u64) -> Self {
        Self { seed, cases: None, time: None, checks: Check::ALL.to_vec() }
    }

    /// Stops after this many cases. With no limit on cases or time, it stops after 1000.
    #[must_use]
    pub fn cases(self, cases: u64) -> Self {
        Self { cases: Some(cases), ..self }
    }

    /// Starts no case after this time.
    #[must_use]
    pub fn time(self, time: Duration) -> Self {
        Self { time: Some(time), ..self }
    }

    /// Adds a check.
    #[must_use]
    pub fn check(mut self, check: Check) -> Self {
        self.checks.push(check);
        self
    }

    /// Tries cases until one fails or a limit is reached.
    pub fn run(&self) -> Report {
        let (start, mut generator) = (Instant::now(), Generator::new(self.seed));
        let limit = self.cases.unwrap_or(if self.time.is_some() { u64::MAX } else { DEFAULT_CASES });
        let mut report = Report { cases: 0, backends: Backend::available().collect(), failure: None };
        while report.failure.is_none() && report.cases < limit && self.time.is_none_or(|time| start.elapsed() < time) {
            report.failure = self.replay(&generator.case());
            report.cases += 1;
        }
        report
    }

    /// Runs the checks on one case, and shrinks it if it fails.
    pub fn replay(&self, case: &Case) -> Option<Failure> {
        let mut failure = trial::first_failure(case, &self.checks)?;
        let checks: Vec<_> = self.checks.iter().copied().filter(|check| check.name == failure.check).collect();
        let shrink = |case: &Case| shrink::smaller(case).find_map(|case| trial::first_failure(&case, &checks));
        while let Some(smaller) = shrink(&failure.case) {
            failure = smaller;
        }
        Some(failure)
    }
}
