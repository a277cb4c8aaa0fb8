//! How far interval parameters move the roots of a square system. Splitting a cell finer than that excludes nothing.

use boxwood_isa::Reg;

use crate::Interval;
use crate::base::cut::Precision;
use crate::contract::Newton;
use crate::system::System;

// Tuning chose the constants of this file.

/// Where the system falls into independent parts, the search stops at this multiple of the spread. One split too many
/// of each part would double the cells for each, while the collector takes the parts one at a time.
const SLACK_FOR_PARTS: f64 = 3.0;

/// The estimate moves the parameters by this share of their widths, where the equations are nearly linear.
const PROBE: f64 = 1e-3;

/// A root that the probe moves this far is taken to be unbounded.
const VAST: f64 = 1e20;

pub(crate) struct Sensitivity<'a> {
    system: System<'a>,
    newton: Newton,
    equations: Vec<usize>,
    probe: Vec<Interval>,
    slack: f64,
    /// By variable, from the last estimate.
    pub(crate) widths: Vec<f64>,
}

impl<'a> Sensitivity<'a> {
    pub(crate) fn new(system: System<'a>) -> Self {
        let (newton, widths) = (Newton::new(system), vec![0.0; system.variables]);
        let slack = if super::parts::of(system).len() > 1 { SLACK_FOR_PARTS } else { 1.0 };
        Self { system, newton, equations: system.equations().collect(), probe: system.whole(), slack, widths }
    }

    pub(crate) fn work(&self) -> u64 {
        self.newton.work()
    }

    /// Estimates the spread of a root in a cell, if each parameter ranges over `width_of` it.
    ///
    /// Returns false, and estimates zero, if the equations are undefined or flat where it looks.
    pub(crate) fn estimate(&mut self, cell: &[Interval], width_of: impl Fn(usize) -> f64) -> bool {
        let n = self.system.variables;
        for (input, (probe, &part)) in self.probe.iter_mut().zip(cell).enumerate() {
            // Centres are often singular, by symmetry.
            let offset =
                if part.is_bounded() { (0.013 + 0.021 * (input % 5) as f64) * part.width().min(1e300) } else { 0.0 };
            let radius = if input < n { 0.0 } else { 0.5 * PROBE * width_of(input).min(VAST * VAST) };
            *probe = Interval::around(part.mid() + offset, radius);
        }
        self.widths.fill(0.0);
        self.newton.jacobian.evaluate(&self.equations, &self.probe);
        let is_known = self.newton.precondition(|input| input < n) > 0;
        if is_known {
            // A variable that the equations leave free spreads without limit, unless they are flat only here.
            for (variable, width) in self.widths.iter_mut().enumerate() {
                let is_read = !self.system.code().readers(Reg(variable as u32)).is_empty();
                *width = if is_read { (self.system.outer(variable).width() / 100.0).min(1.0) } else { f64::INFINITY };
            }
            for (variable, image) in self.newton.image() {
                self.widths[variable] = if image.width() < VAST { image.width() / PROBE } else { f64::INFINITY };
            }
        }
        is_known
    }

    /// The variable that is widest for its spread, unless all are within that or within the precision.
    pub(crate) fn coarsest(&self, cell: &[Interval], precision: &Precision) -> Option<usize> {
        let excess = |&variable: &usize| cell[variable].width() / self.widths[variable].max(1e-100);
        let open = (0..self.system.variables).filter(|k| excess(k) > 1.0 && !precision.is_met_by(*k, cell[*k]));
        open.max_by(|a, b| excess(a).total_cmp(&excess(b)))
    }

    /// The variable to split a cell along: the one `chosen` if that is worth it, or else another, or none.
    pub(crate) fn review(&mut self, cell: &[Interval], chosen: usize, precision: &Precision) -> Option<usize> {
        let system = self.system;
        self.estimate(cell, |parameter| system.outer(parameter).width());
        self.widths.iter_mut().for_each(|width| *width *= self.slack);
        if cell[chosen].width() > self.widths[chosen] { Some(chosen) } else { self.coarsest(cell, precision) }
    }
}
