//! Telling whether a proved root is one that is already known.

use std::collections::BTreeSet;

use crate::base::{encloses, meets};
use crate::{Interval, Region};

pub(crate) enum Novelty {
    /// Its box meets that of no known root.
    New,
    /// It is a known root: one's box lies where the other is proved to be alone.
    Known,
    /// Its box meets that of a known root, and nothing shows whether they are the same.
    Doubtful,
}

struct Root {
    bounds: Vec<Interval>,
    proof: Vec<Interval>,
}

/// The roots so far, sorted along an oblique line, so that a new one is compared only with its neighbours.
#[derive(Default)]
pub(crate) struct Roots {
    roots: Vec<Root>,
    /// The lower end of each root's shadow on the line, with the root's index.
    shadows: BTreeSet<(i64, usize)>,
    widest_shadow: f64,
}

impl Roots {
    /// Compares a region that has a proof with the known roots, and remembers it if it is new.
    pub(crate) fn admit(&mut self, region: &Region) -> Novelty {
        let (bounds, proof) = (&region.bounds, region.proof.as_ref().unwrap_or(&region.bounds));
        let mut doubtful = false;
        for known in self.meeting(bounds) {
            if encloses(&known.proof, bounds) || encloses(proof, &known.bounds) {
                return Novelty::Known;
            }
            doubtful = true;
        }
        if doubtful {
            return Novelty::Doubtful;
        }
        let shadow = shadow(bounds);
        self.widest_shadow = self.widest_shadow.max(shadow.radius_about(shadow.lo()));
        self.shadows.insert((rank(shadow.lo()), self.roots.len()));
        self.roots.push(Root { bounds: bounds.clone(), proof: proof.clone() });
        Novelty::New
    }

    /// Whether a box touches a known root, and can hold no other.
    pub(crate) fn accounts_for(&self, bounds: &[Interval]) -> bool {
        self.meeting(bounds).any(|known| encloses(&known.proof, bounds))
    }

    fn meeting(&self, bounds: &[Interval]) -> impl Iterator<Item = &Root> {
        let reach = shadow(bounds) + Interval::new(-self.widest_shadow, 0.0);
        let near = self.shadows.range((rank(reach.lo()), 0)..=(rank(reach.hi()).max(rank(reach.lo())), usize::MAX));
        near.map(|&(_, index)| &self.roots[index]).filter(move |known| meets(&known.bounds, bounds))
    }
}

/// The projection of a box on a line that symmetric roots are unlikely to share.
fn shadow(bounds: &[Interval]) -> Interval {
    let weight = |k: usize| Interval::point(1.0 / (k as f64 + std::f64::consts::E).sqrt());
    bounds.iter().enumerate().fold(Interval::ZERO, |sum, (k, &part)| sum + weight(k) * part)
}

/// An integer in the order of the doubles.
fn rank(x: f64) -> i64 {
    let size = x.abs().to_bits() as i64;
    if x < 0.0 { -size } else { size }
}
