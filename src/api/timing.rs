//! What the grouping pass costs on the clock, which the experiments set beside the paper's figure.

use std::hint::black_box;
use std::time::{Duration, Instant};

use super::Bounder;
use crate::contract::extension::Workspace;
use crate::vm::grouping::Grouping;
use crate::vm::lanes::LANES;
use crate::{Error, Interval};

/// A pass is too quick for the clock, so it is timed this many times in a row.
const RUNS: u32 = 32;

impl Bounder {
    /// The time that one expression takes on some boxes: for its natural evaluation, and for choosing its groups.
    #[doc(hidden)]
    pub fn time_grouping(&mut self, expression: usize, boxes: &[Vec<Interval>]) -> Result<[Duration; 2], Error> {
        boxes.iter().try_for_each(|bounds| self.check(expression, bounds.len()))?;
        let Workspace { machine, grouper } = &mut self.written;
        let mut times = [Duration::ZERO; 2];
        for group in boxes.chunks(LANES) {
            for (lane, bounds) in group.iter().cycle().take(LANES).enumerate() {
                machine.values.iter_mut().zip(bounds).for_each(|(input, &interval)| input.set_lane(lane, interval));
            }
            let smooth = !machine.forward(expression).broken();
            machine.adjoint(expression);
            times[0] += time(|| machine.forward(expression));
            times[1] += time(|| grouper.group(machine, expression, Grouping::Optimal, smooth));
        }
        Ok(times.map(|total| total / RUNS))
    }
}

/// The best of three, since another process may take the processor away.
fn time<T>(mut pass: impl FnMut() -> T) -> Duration {
    let attempt = |_| {
        let start = Instant::now();
        (0..RUNS).for_each(|_| drop(black_box(pass())));
        start.elapsed()
    };
    (0..3).map(attempt).min().unwrap_or_default()
}
