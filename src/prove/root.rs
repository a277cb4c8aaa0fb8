//! Proving that a cell holds one root of as many equations as there are variables, or none.
//!
//! Floating-point Newton finds a point. Existence is proved on a small box around it, which need not lie in the cell.
//! The cell is finished only if the Jacobian is regular on the hull of both, so that it can hold no other root.

use boxwood_frontend::Domain;

use crate::Interval;
use crate::base::outer;
use crate::contract::Newton;

// Tuning chose the constants of this file. A wrong value can cost a proof, and cannot make a false one.

/// How many times its own width an image is inflated by on each side. A wide margin makes a second find of the same
/// root fall inside the first one's proof; with interval parameters there is no room for one.
const WIDE_MARGIN: f64 = 8.0;
const NARROW_MARGIN: f64 = 0.1;

/// A coordinate near zero still feels the rounding of the others. So it is inflated by this share of the widest image,
/// within these limits.
const COUPLING: f64 = 1e-12;
const LEAST_INFLATION: [f64; 2] = [1e-280, 1e-25];

/// A proved root.
pub(crate) struct Root<'a> {
    /// It lies in this box.
    pub bounds: &'a [Interval],
    /// It is alone in this box, on which the equations are continuous.
    pub proof: &'a [Interval],
    /// The equations that it is a root of, one for each variable.
    pub equations: &'a [usize],
}

/// What a proof attempt shows about a cell.
pub(crate) enum Verdict<'a> {
    /// It holds no root.
    Empty,
    /// It holds no root but this one.
    Root(Root<'a>),
    /// Nothing.
    Open,
}

pub(crate) struct Prover {
    variables: usize,
    /// Boxes over the variables and the parameters, which keep their whole domains.
    bounds: Vec<Interval>,
    proof: Vec<Interval>,
    equations: Vec<usize>,
}

impl Prover {
    /// `domains` has the domain of each variable, and then of each parameter.
    pub(crate) fn new(variables: usize, domains: &[Domain]) -> Self {
        let bounds: Vec<_> = domains.iter().map(|&domain| outer(domain)).collect();
        Self { variables, proof: bounds.clone(), bounds, equations: Vec::new() }
    }

    /// Tries to finish a cell. Of more `equations` than variables, it picks as many as it needs.
    pub(crate) fn attempt(&mut self, newton: &mut Newton, equations: &[usize], cell: &[Interval]) -> Verdict<'_> {
        let (n, cell) = (self.variables, &cell[..self.variables]);
        equations.clone_into(&mut self.equations);
        if !self.converge(newton, cell) {
            return Verdict::Open;
        }
        if equations.len() > n {
            self.equations = newton.pivot_rows().map(|row| equations[row]).collect();
        }
        newton.spare_no_work();
        if !self.inflate(newton) {
            return Verdict::Open;
        }
        for (proof, &part) in self.proof.iter_mut().zip(cell) {
            *proof = proof.hull(part);
        }
        if !(self.linearise_on_proof(newton) && newton.is_regular()) {
            return Verdict::Open;
        }
        self.tighten(newton);
        if self.bounds.iter().zip(cell).any(|(root, &part)| root.intersection(part).is_empty()) {
            return Verdict::Empty;
        }
        Verdict::Root(Root { bounds: &self.bounds[..n], proof: &self.proof[..n], equations: &self.equations })
    }

    fn linearise_on_proof(&self, newton: &mut Newton) -> bool {
        newton.jacobian.evaluate(&self.equations, &self.proof);
        newton.precondition(|input| input < self.variables) == self.variables
    }

    /// Leaves an approximate root in `proof`, unless Newton's method wanders off.
    fn converge(&mut self, newton: &mut Newton, cell: &[Interval]) -> bool {
        for (point, part) in self.proof.iter_mut().zip(cell) {
            *point = Interval::point(part.mid());
        }
        let mut previous = f64::INFINITY;
        for _ in 0..20 {
            if !self.linearise_on_proof(newton) {
                return false;
            }
            let (mut largest, mut settled) = (0.0f64, true);
            for (column, change) in newton.float_step() {
                let moved = self.proof[column].lo() + change;
                if !moved.is_finite() {
                    return false;
                }
                self.proof[column] = Interval::point(moved);
                largest = largest.max(change.abs());
                settled &= change.abs() <= 1e-9 * moved.abs();
            }
            if settled || largest >= previous || largest < 1e-40 {
                break;
            }
            previous = largest;
        }
        true
    }

    /// Grows `proof` from a point until it holds its own Newton image, which is left in `bounds`.
    fn inflate(&mut self, newton: &mut Newton) -> bool {
        let thin = self.proof[self.variables..].iter().all(|value| value.width() <= 1e-12 * value.magnitude());
        let margin = if thin { WIDE_MARGIN } else { NARROW_MARGIN };
        for _ in 0..12 {
            if !self.linearise_on_proof(newton) {
                return false;
            }
            let mut inside = true;
            for (column, image) in newton.image() {
                inside &= self.proof[column].lo() < image.lo() && image.hi() < self.proof[column].hi();
                self.bounds[column] = image;
            }
            if inside {
                return true;
            }
            let widest = self.bounds[..self.variables].iter().fold(0.0, |widest: f64, image| widest.max(image.width()));
            for (proof, image) in self.proof.iter_mut().zip(&self.bounds[..self.variables]) {
                let least = (COUPLING * widest).clamp(LEAST_INFLATION[0], LEAST_INFLATION[1]);
                // A coordinate that is tiny by its nature, and known to many digits, keeps its scale.
                let least =
                    if image.width() < 1e-9 * image.mignitude() { least.min(1e-9 * image.mignitude()) } else { least };
                *proof = Interval::around(image.mid(), (0.5 + margin) * image.width() + least);
            }
        }
        false
    }

    /// Narrows `bounds` by Newton steps, for as long as they gain anything that matters.
    fn tighten(&mut self, newton: &mut Newton) {
        let is_loose = |root: &Interval| root.width() > 1e-13 * root.magnitude().max(1e-3);
        for _ in 0..20 {
            // A coordinate that is exactly zero would go on shrinking, long after it is tight.
            let loose = self.bounds[..self.variables].iter().copied().enumerate().filter(|(_, root)| is_loose(root));
            let loose: Vec<_> = loose.collect();
            if loose.is_empty() {
                return;
            }
            newton.jacobian.evaluate(&self.equations, &self.bounds);
            let ready = newton.precondition(|input| input < self.variables) == self.variables;
            let goes_on = ready && newton.contract(&mut self.bounds).is_ok();
            let gains = loose.iter().map(|&(variable, old)| 1.0 - self.bounds[variable].width() / old.width());
            if !(goes_on && gains.sum::<f64>() > 0.05) {
                return;
            }
        }
    }
}
