//! Telling whether a proved root is one that is already known.

use std::collections::BTreeSet;

use crate::base::{encloses, meets};
use crate::{Interval, Kind, Reason, Region};

struct KnownRoot {
    bounds: Vec<Interval>,
    proof: Vec<Interval>,
    is_solution: bool,
}

/// The roots so far, sorted along an oblique line, so that a new one is compared only with its neighbours.
#[derive(Default)]
pub(crate) struct KnownRoots {
    roots: Vec<KnownRoot>,
    /// The lower end of each root's projection on the line, with the root's index.
    projections: BTreeSet<(i64, usize)>,
    widest_projection: f64,
}

impl KnownRoots {
    /// Compares a region that has a proof with the known roots, and returns it unless it is one of them.
    ///
    /// Two finds are one root if the box of either lies where the other is proved to be alone, and distinct if their
    /// boxes are disjoint. If neither holds, the region comes back undecided.
    pub(crate) fn admit(&mut self, region: Region) -> Option<Region> {
        let (bounds, proof) = (&region.bounds, region.proof.as_ref().unwrap_or(&region.bounds));
        let mut overlaps = false;
        for known in self.meeting(bounds) {
            // Around a multiple root only other solutions are ruled out, and a boundary root need not be one.
            let holds_known = encloses(proof, &known.bounds) && (known.is_solution || !region.exists);
            if encloses(&known.proof, bounds) || holds_known {
                return None;
            }
            overlaps = true;
        }
        if overlaps {
            return Some(Region::unknown(Reason::Precision, region.bounds));
        }
        let projection = projection(bounds);
        self.widest_projection = self.widest_projection.max(projection.radius_about(projection.lo()));
        self.projections.insert((rank(projection.lo()), self.roots.len()));
        self.roots.push(KnownRoot {
            bounds: bounds.clone(),
            proof: proof.clone(),
            is_solution: region.kind == Kind::Unique,
        });
        Some(region)
    }

    /// Whether a box touches a known root, and can hold no other.
    pub(crate) fn accounts_for(&self, bounds: &[Interval]) -> bool {
        self.meeting(bounds).any(|known| encloses(&known.proof, bounds))
    }

    fn meeting(&self, bounds: &[Interval]) -> impl Iterator<Item = &KnownRoot> {
        let reach = projection(bounds) + Interval::new(-self.widest_projection, 0.0);
        let near = self.projections.range((rank(reach.lo()), 0)..=(rank(reach.hi()).max(rank(reach.lo())), usize::MAX));
        near.map(|&(_, index)| &self.roots[index]).filter(move |known| meets(&known.bounds, bounds))
    }
}

/// The projection of a box on a line that symmetric roots are unlikely to share.
fn projection(bounds: &[Interval]) -> Interval {
    let weight = |k: usize| Interval::point(1.0 / (k as f64 + std::f64::consts::E).sqrt());
    bounds.iter().enumerate().fold(Interval::ZERO, |sum, (k, &part)| sum + weight(k) * part)
}

/// An integer in the order of the doubles.
fn rank(x: f64) -> i64 {
    let size = x.abs().to_bits() as i64;
    if x < 0.0 { -size } else { size }
}
