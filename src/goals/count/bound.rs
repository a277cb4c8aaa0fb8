//! Bézout's numbers: how many roots polynomials of some degrees can have, in exact integers.
//!
//! The unknowns are parted into groups, and each group gets a further coordinate that makes every equation homogeneous
//! in it. The roots then lie in a product of projective spaces. With one group the bound is the total degree.
//!
//! **Theorem.** If the bound B is not zero and the equations have B distinct regular roots in that space, they have no
//! other root there, isolated or not.
//!
//! The pairs of a system of these degrees and one of its roots form a vector bundle over the space, which is
//! irreducible. The systems with exactly B roots are open and dense, so the pairs that have one of them are dense too.
//! Any root of ours is therefore a limit of roots of such systems. But by the implicit function theorem all B roots of
//! a nearby system lie beside our B regular ones.

use std::ops::Range;

use super::polynomials::Exponents;
use crate::base::mixed_cells::MixedCells;

/// The most numbers in the table behind a bound. Tuning chose it.
const MAX_TABLE: usize = 1 << 10;

/// More regular roots at infinity than this are too rare to try for. Tuning chose it.
const MAX_AT_INFINITY: u64 = 4;

/// The bound for one grouping of the unknowns.
///
/// Its *coordinates* are the unknowns, and then one for each group.
pub(super) struct Bound {
    /// The group of each coordinate.
    pub group_of: Vec<usize>,
    /// For each equation, its degree in each group.
    pub degrees: Vec<Vec<u16>>,
    /// With these the bound is their mixed volume, and only finite roots count.
    pub cells: Option<MixedCells>,
    /// For each group, the place value of its digit in an index of `ways`, and its number of unknowns.
    digits: Vec<(usize, usize)>,
    /// An index says how many equations each group takes. The entry sums, over the ways to share out that many of the
    /// first equations, the product of their degrees in the groups that take them.
    ways: Vec<u64>,
}

impl Bound {
    /// The bounds that are worth trying, the least first. Only regular roots at infinity can make up the difference to
    /// a greater one, so the total degree follows if it is near.
    pub(super) fn candidates(supports: &[Vec<Exponents>]) -> Vec<Self> {
        let size = supports.len();
        let Some(total) = Self::new(supports, vec![0; size]) else { return Vec::new() };
        let one_apart =
            (0..size).filter(|_| size > 2).map(|apart| (0..size).map(|k| usize::from(k == apart)).collect());
        let groupings = [never_multiplied(supports), (0..size).collect()].into_iter().chain(one_apart);
        let least = groupings.filter_map(|groups| Self::new(supports, groups)).min_by_key(Self::roots);
        let least = least.filter(|least| least.roots() < total.roots());
        let is_near = |least: &Self| total.roots() - least.roots() <= MAX_AT_INFINITY;
        let total = least.as_ref().is_none_or(is_near).then_some(total);
        let bounds = least.into_iter().chain(total);
        bounds.filter(|bound| (1..u64::MAX).contains(&bound.roots())).collect()
    }

    /// `group_of` numbers the groups of the unknowns from 0, with none left out.
    pub(super) fn new(supports: &[Vec<Exponents>], mut group_of: Vec<usize>) -> Option<Self> {
        let groups = group_of.iter().max()? + 1;
        let (mut digits, mut table) = (Vec::new(), 1);
        for group in 0..groups {
            let size = group_of.iter().filter(|&&own| own == group).count();
            digits.push((table, size));
            table = Some(table * (size + 1)).filter(|&table| table <= MAX_TABLE)?;
        }
        let degree = |support: &[Exponents], group: usize| {
            let of_term = |term: &Exponents| {
                term.iter().zip(&group_of).filter(|pair| *pair.1 == group).map(|pair| u64::from(*pair.0)).sum::<u64>()
            };
            support.iter().map(of_term).max()?.try_into().ok()
        };
        let degrees = supports.iter().map(|support| (0..groups).map(|group| degree(support, group)).collect());
        let degrees = degrees.collect::<Option<_>>()?;
        group_of.extend(0..groups);
        let mut bound = Self { group_of, degrees, cells: None, digits, ways: vec![1] };
        for index in 1..table {
            let ways = bound.choices(index).fold(0, |sum: u64, choice| sum.saturating_add(choice.ways));
            bound.ways.push(ways);
        }
        Some(bound)
    }

    /// The mixed volume, from all the cells.
    pub(super) fn of_cells(supports: &[Vec<Exponents>], cells: MixedCells) -> Option<Self> {
        Some(Self { cells: Some(cells), ..Self::new(supports, vec![0; supports.len()])? })
    }

    /// The bound itself. It stops at `u64::MAX`.
    pub(super) fn roots(&self) -> u64 {
        self.cells.as_ref().map_or(self.ways[self.ways.len() - 1], MixedCells::volume)
    }

    pub(super) fn unknowns(&self) -> usize {
        self.degrees.len()
    }

    pub(super) fn coordinates(&self) -> usize {
        self.group_of.len()
    }

    pub(super) fn groups(&self) -> Range<usize> {
        0..self.digits.len()
    }

    /// The coordinates of a group. The last makes the equations homogeneous.
    pub(super) fn members(&self, group: usize) -> impl Iterator<Item = usize> + Clone {
        (0..self.coordinates()).filter(move |&coordinate| self.group_of[coordinate] == group)
    }

    /// The coordinate that an unknown's own is divided by to give its value.
    pub(super) fn denominator(&self, unknown: usize) -> usize {
        self.unknowns() + self.group_of[unknown]
    }

    /// The exponents of all coordinates in a term of an equation.
    pub(super) fn homogenise(&self, equation: usize, term: &[u16]) -> Exponents {
        let mut exponents = [term, &self.degrees[equation]].concat();
        term.iter().enumerate().for_each(|(unknown, exponent)| exponents[self.denominator(unknown)] -= exponent);
        exponents
    }

    /// One of the ways that the bound counts: for each equation a group, and a number below its degree in that group.
    pub(super) fn way(&self, mut number: u64) -> Vec<(usize, u16)> {
        let (mut index, mut way) = (self.ways.len() - 1, vec![(0, 0); self.unknowns()]);
        for equation in (0..self.unknowns()).rev() {
            for Choice { group, ways } in self.choices(index) {
                if number < ways {
                    let degree = u64::from(self.degrees[equation][group]);
                    way[equation] = (group, (number % degree) as u16);
                    (number, index) = (number / degree, index - self.digits[group].0);
                    break;
                }
                number -= ways;
            }
        }
        way
    }

    /// The groups that can take the last equation of an entry of the table.
    fn choices(&self, index: usize) -> impl Iterator<Item = Choice> + use<'_> {
        let taken = move |&(place, size): &(usize, usize)| index / place % (size + 1);
        let degrees = &self.degrees[self.digits.iter().map(taken).sum::<usize>() - 1];
        self.digits.iter().enumerate().filter(move |(_, digit)| taken(digit) > 0).map(move |(group, digit)| Choice {
            group,
            ways: self.ways[index - digit.0].saturating_mul(degrees[group].into()),
        })
    }
}

struct Choice {
    group: usize,
    ways: u64,
}

/// Puts each unknown in the first group that has none which it is multiplied by. That finds the players of a game, and
/// parts an eigenvalue from its vector.
fn never_multiplied(supports: &[Vec<Exponents>]) -> Vec<usize> {
    let mut group_of = Vec::new();
    for unknown in 0..supports.len() {
        let mut is_barred = vec![false; unknown + 1];
        for term in supports.iter().flatten().filter(|term| term[unknown] > 0) {
            term.iter().zip(&group_of).for_each(|(&exponent, &group): (_, &usize)| is_barred[group] |= exponent > 0);
        }
        group_of.push(is_barred.iter().take_while(|&&is_barred| is_barred).count());
    }
    group_of
}
