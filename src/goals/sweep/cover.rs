//! One round of a sweep. Each cell is contracted, and then proved, split, or left for the next round.
//!
//! A proved *piece* is a box with exactly one root for each value of the swept variable in it. That root is a
//! solution, it lies in the interior of the box, and the Jacobian is regular there.

use std::sync::OnceLock;

use crate::base::cut::{Precision, cut_moderate_part, is_vast};
use crate::base::{Refuted, include, meets, padded, with_last_as_parameter};
use crate::contract::{ConstraintTester, Pipeline, smear};
use crate::goals::branches::Sensitivity;
use crate::goals::tails::Tails;
use crate::prove::{ParametricNewton, Root, SolutionTest};
use crate::search::{Fate, Goal, Node};
use crate::system::{Problem, System};
use crate::{ContractorStats, Interval, Kind, Reason, Region};

// Tuning chose the constants of this file.

/// The room around a piece's root, as a share of its spread, so that another arithmetic can place it inside too.
const ROOM: f64 = 0.02;

/// No interval is split below this share of its magnitude, or if it holds zero, of its domain's up to 1.
const ROUNDING: f64 = 1e-14;

/// An interval that begins this far out and has no end in sight is not split.
const FAR: f64 = 1e11;

/// How finely a round splits.
#[derive(Clone, Copy)]
pub(super) struct Resolution {
    /// A share of the swept range, and for each other variable of its own magnitude.
    pub share: f64,
    /// The share of its magnitude below which the swept variable is not split.
    pub relative: f64,
}

impl Resolution {
    /// The width at which an interval of a variable is narrow enough.
    pub(super) fn width(self, system: System, variable: usize, part: Interval) -> f64 {
        let domain = system.outer(variable);
        if variable + 1 == system.variables {
            return (self.share * domain.width()).max(self.relative.max(ROUNDING) * part.mignitude());
        }
        let scale = if part.contains(0.0) { domain.magnitude().min(1.0) } else { part.mignitude() };
        (self.share * part.mignitude().min(domain.width())).max(ROUNDING * scale)
    }
}

pub(super) struct Cover<'a> {
    system: System<'a>,
    resolution: Resolution,
    /// The problem with the swept variable as a parameter. Made for the first root that stays on a border.
    family: &'a OnceLock<Problem>,
    pipeline: Pipeline<'a>,
    tails: Tails<'a>,
    parametric: ParametricNewton,
    tester: ConstraintTester<'a>,
    sensitivity: Sensitivity<'a>,
    proofs: ContractorStats,
}

impl Goal for Cover<'_> {
    fn examine(&mut self, nodes: &mut [Node], found: &mut Vec<Region>) {
        for node in nodes {
            node.fate = self.decide(node.cell, found).unwrap_or(Fate::Finished);
        }
    }

    fn work(&self) -> u64 {
        self.pipeline.work() + self.own_work()
    }

    fn tallies(&self) -> Vec<ContractorStats> {
        let proofs = ContractorStats { work: self.own_work(), ..self.proofs };
        self.pipeline.tallies().into_iter().chain([proofs]).collect()
    }
}

impl<'a> Cover<'a> {
    pub(super) fn new(system: System<'a>, resolution: Resolution, family: &'a OnceLock<Problem>) -> Self {
        Self {
            system,
            resolution,
            family,
            pipeline: Pipeline::new(system, Precision::uniform(0.0, ROUNDING)),
            tails: Tails::new(system),
            parametric: ParametricNewton::new(system, system.equations().collect()).thorough(),
            tester: ConstraintTester::new(system),
            sensitivity: Sensitivity::new(System { variables: system.variables - 1, ..system }),
            proofs: ContractorStats::new("branches"),
        }
    }

    fn own_work(&self) -> u64 {
        self.parametric.work() + self.tester.work() + self.sensitivity.work()
    }

    fn decide(&mut self, cell: &mut [Interval], found: &mut Vec<Region>) -> Result<Fate, Refuted> {
        let (system, n) = (self.system, self.system.variables);
        self.pipeline.begin(cell)?;
        for stage in &system.problem.stages {
            self.pipeline.narrow(stage, cell, &mut |_, _| Ok(()))?;
        }
        if system.stop.is_overdue() {
            return Ok(Fate::Postponed);
        }
        let mut inputs = system.cell(cell);
        let piece = self.prove(&inputs);
        self.proofs.record(piece.as_ref().map(|_| 0.0).map_err(|&refuted| refuted), 0);
        if let Some(piece) = piece? {
            found.push(Region { free: vec![n - 1], ..Region::new(Kind::Manifold, piece) });
            return Ok(Fate::Finished);
        }
        if self.tails.narrow(&mut cell[..n], self.pipeline.work())? {
            return Ok(Fate::Again);
        }
        let Some(variable) = self.choose_split(&inputs) else {
            // Rewriting may have hidden from propagation that a constraint is undefined here.
            self.tester.contract(system.constraints(), &mut inputs)?;
            found.push(Region::unknown(Reason::Precision, inputs[..n].to_vec()));
            return Ok(Fate::Finished);
        };
        Ok(match cut_moderate_part(cell[variable]) {
            Some((at, upper_first)) => Fate::Split { input: variable, at, upper_first },
            None => Fate::bisect(cell, variable),
        })
    }

    /// A piece that holds every solution in a cell. It may reach out of the cell.
    fn prove(&mut self, cell: &[Interval]) -> Result<Option<Vec<Interval>>, Refuted> {
        let (system, swept) = (self.system, self.system.variables - 1);
        if !self.parametric.exists(cell, |input| input < swept) {
            return Ok(None);
        }
        let mut root = self.parametric.bounds.clone();
        let mut piece = padded(&root[..swept], ROOM, f64::MIN_POSITIVE);
        piece.push(cell[swept]);
        let mut alone_in = cell.to_vec();
        include(&mut alone_in, &piece);
        if !self.parametric.is_alone_in(&alone_in) {
            return Ok(None);
        }
        if !is_inside(system, &mut self.tester, &root) {
            self.parametric.contract(&mut root, |input| input < swept)?;
            self.tester.contract(system.equations(), &mut root)?;
        }
        if !meets(&root, cell) {
            return Err(Refuted);
        }
        let is_solution = is_inside(system, &mut self.tester, &root) || self.stays_on_border(&root, &piece)?;
        Ok(is_solution.then_some(piece))
    }

    /// Whether a root is a solution although it lies on a face of the domain or on an inequality throughout, as an
    /// extinct population does. Only exact algebra can tell.
    fn stays_on_border(&mut self, root: &[Interval], piece: &[Interval]) -> Result<bool, Refuted> {
        let (system, swept) = (self.system, self.system.variables - 1);
        let mut middle = root.to_vec();
        middle[swept] = Interval::point(root[swept].mid());
        self.parametric.contract(&mut middle, |input| input < swept)?;
        let is_clear = is_inside(system, &mut self.tester, &middle)
            || !meets(&middle, &system.whole())
            || self.tester.contract(system.problem.inequalities().iter().copied(), &mut middle).is_err();
        if is_clear {
            return Ok(false);
        }
        let Problem { model, strategy, .. } = system.problem;
        let family =
            self.family.get_or_init(|| Problem::as_written(with_last_as_parameter(model), strategy, system.stop));
        let mut domains = system.domains.to_vec();
        domains[swept] = piece[swept].into();
        let root = Root { bounds: &root[..swept], proof: &piece[..swept], equations: family.equations() };
        Ok(SolutionTest::new(system.with(family, &domains)).root(&root)?.kind == Kind::Unique)
    }

    /// The coarse variable with the greatest smear. Once the swept one is fine, so is each that it moves across the cell.
    fn choose_split(&mut self, cell: &[Interval]) -> Option<usize> {
        let (system, swept) = (self.system, self.system.variables - 1);
        let finest = |variable: usize| self.resolution.width(system, variable, cell[variable]);
        let is_coarse = |&k: &usize| cell[k].width() > finest(k) && !(is_vast(cell[k]) && cell[k].mignitude() >= FAR);
        let mut coarse: Vec<_> = (0..system.variables).filter(is_coarse).collect();
        if coarse.last().is_some_and(|&last| last != swept) {
            // Contraction may have left only a value at which the equations are flat.
            let mut around = cell.to_vec();
            around[swept] = Interval::around(cell[swept].mid(), 0.5 * finest(swept));
            self.sensitivity.estimate(&around, |input| if input == swept { finest(swept) } else { 0.0 });
            coarse.retain(|&variable| cell[variable].width() > self.sensitivity.widths[variable]);
        }
        smear::choose(&coarse, cell, self.pipeline.scores(), self.pipeline.precision())
    }
}

/// Whether all of a cell is in the domain and satisfies the inequalities. The swept variable has no border.
pub(super) fn is_inside(system: System, tester: &mut ConstraintTester, cell: &[Interval]) -> bool {
    (0..system.variables - 1).all(|variable| system.inner(variable).encloses(cell[variable]))
        && system.problem.inequalities().iter().all(|&inequality| tester.entails(inequality, cell))
}
