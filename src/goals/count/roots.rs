//! The proved complex roots, each certainly distinct from all others.
//!
//! The coefficients are real, so the conjugate of a root is a root, and one entry stands for both. A root that is not
//! certainly distinct from its conjugate counts once, and may be real.

use std::collections::BTreeSet;

use boxwood_isa::Binary;

use super::bound::Bound;
use super::scaling::power_of_two;
use crate::Interval;
use crate::vm::complex::Complex;
use crate::vm::scalar;

#[derive(Clone, Copy, Debug)]
pub(super) struct Disc {
    pub centre: Complex,
    pub radius: f64,
}

impl Disc {
    /// Encloses its real and its imaginary part.
    pub(super) fn parts(self) -> [Interval; 2] {
        [self.centre.re, self.centre.im].map(|part| Interval::around(part, self.radius))
    }
}

/// Discs that hold a regular root, one for each coordinate. In each group one is exactly 1, and only it has no radius.
#[derive(Clone, Debug)]
pub(super) struct Root(pub Box<[Disc]>);

impl Root {
    /// With a coordinate fixed at 1, a real point of projective space has real coordinates.
    pub(super) fn may_be_real(&self) -> bool {
        self.0.iter().all(|disc| disc.centre.im.abs() <= disc.radius)
    }

    /// Whether it certainly lies in the space that a bound is about.
    pub(super) fn counts_towards(&self, bound: &Bound) -> bool {
        bound.cells.is_none() || self.0[bound.unknowns()].parts().iter().any(|part| !part.contains(0.0))
    }

    /// Whether it certainly differs from another root, or from the conjugate of that.
    fn differs_from(&self, other: &Self, conjugated: bool, bound: &Bound) -> bool {
        let of_other = |k: usize| {
            let [re, im] = other.0[k].parts();
            [re, if conjugated { -im } else { im }]
        };
        (0..self.0.len()).filter(|&fixed| self.0[fixed].radius == 0.0).any(|fixed| {
            // If both are one point, this factor takes the coordinates of the one to those of the other.
            let [c, d] = of_other(fixed);
            bound.members(bound.group_of[fixed]).any(|k| {
                let ([a, b], [re, im]) = (self.0[k].parts(), of_other(k));
                !(a * c - b * d - re).contains(0.0) || !(a * d + b * c - im).contains(0.0)
            })
        })
    }

    /// Encloses a number that depends on the point alone, not on its chart, and that its conjugate shares: the sum over
    /// the groups of |ℓ(x)|²/‖x‖², for a real form ℓ that symmetric roots are unlikely to agree on.
    fn key(&self, bound: &Bound) -> Interval {
        let of_group = |group: usize| {
            let (mut form, mut norm) = ([Interval::ZERO; 2], Interval::ZERO);
            for k in bound.members(group) {
                let weight = Interval::point(1.0 / (k as f64 + std::f64::consts::E).sqrt());
                for (sum, part) in form.iter_mut().zip(self.0[k].parts()) {
                    (*sum, norm) = (*sum + weight * part, norm + part * part);
                }
            }
            scalar::binary(Binary::Div, form[0] * form[0] + form[1] * form[1], norm).value
        };
        bound.groups().map(of_group).fold(Interval::ZERO, |sum, part| sum + part)
    }

    /// The real and imaginary parts of its coordinates, in the same chart. `scales` undo the scaling.
    pub(super) fn complex_box(&self, bound: &Bound, scales: &[i32]) -> Option<Vec<[Interval; 2]>> {
        let coordinate = |(k, disc): (usize, &Disc)| {
            let fixed = bound.members(bound.group_of[k]).find(|&fixed| self.0[fixed].radius == 0.0)?;
            let scale = power_of_two(i64::from(scales[k]) - i64::from(scales[fixed]))?;
            Some(if k == fixed { [scale, Interval::ZERO] } else { disc.parts().map(|part| part * scale) })
        };
        self.0.iter().enumerate().map(coordinate).collect()
    }

    /// Boxes over the unknowns that hold the root, if it is real and not at infinity. `scales` undo the scaling.
    ///
    /// A homogenising coordinate that may be zero gives a box for each of its signs, which reaches to infinity.
    pub(super) fn real_boxes(&self, bound: &Bound, scales: &[i32]) -> Vec<Vec<Interval>> {
        let mut boxes = vec![vec![Interval::ENTIRE; bound.unknowns()]];
        for group in bound.groups() {
            let home = bound.unknowns() + group;
            let signs = [Interval::new(0.0, f64::INFINITY), Interval::new(f64::NEG_INFINITY, 0.0)];
            let divisors = signs.map(|sign| self.0[home].parts()[0].intersection(sign));
            let mut split = Vec::new();
            for divisor in divisors.into_iter().filter(|divisor| divisor.magnitude() > 0.0) {
                for mut bounds in boxes.iter().cloned() {
                    for k in bound.members(group).filter(|&k| k != home) {
                        let scale = power_of_two(i64::from(scales[k]) - i64::from(scales[home]));
                        let quotient = scalar::binary(Binary::Div, self.0[k].parts()[0], divisor).value;
                        bounds[k] = scale.map_or(Interval::ENTIRE, |scale| quotient * scale);
                    }
                    split.push(bounds);
                }
            }
            boxes = split;
        }
        boxes
    }
}

/// Where a root belongs among the known ones.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Place {
    pub entry: usize,
    /// It is the conjugate of that entry's root.
    pub conjugated: bool,
}

#[derive(Default)]
pub(super) struct Roots {
    entries: Vec<Root>,
    /// The bits of the lower end of each entry's key, which is not negative, with its index.
    keys: BTreeSet<(u64, usize)>,
    widest_key: f64,
    count: u64,
}

impl Roots {
    /// The number of distinct regular roots that are proved.
    pub(super) fn count(&self) -> u64 {
        self.count
    }

    pub(super) fn entries(&self) -> &[Root] {
        &self.entries
    }

    /// Adds a root, unless it may be a known one.
    pub(super) fn insert(&mut self, root: Root, bound: &Bound) -> Place {
        let key = root.key(bound);
        let bits = |x: f64| if x > 0.0 { x.to_bits() } else { 0 };
        let reach = key + Interval::new(-self.widest_key, 0.0);
        let near = self.keys.range((bits(reach.lo()), 0)..=(bits(reach.hi()), usize::MAX));
        let mut places = near.flat_map(|&(_, entry)| [false, true].map(|conjugated| Place { entry, conjugated }));
        if let Some(place) =
            places.find(|place| !root.differs_from(&self.entries[place.entry], place.conjugated, bound))
        {
            return place;
        }
        let entry = self.entries.len();
        self.widest_key = self.widest_key.max(key.radius_about(key.lo()));
        self.keys.insert((bits(key.lo()), entry));
        self.count += if root.may_be_real() { 1 } else { 2 };
        self.entries.push(root);
        Place { entry, conjugated: false }
    }
}
