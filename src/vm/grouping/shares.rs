//! Choosing the shares: the paper's closed-form optimum of its linear program, in all lanes at once.
//!
//! With g_i the derivative by occurrence i, it minimises G_a.hi − G_b.lo + Σ r_c·|g_i| subject to G_a.lo ≥ 0 and
//! G_b.hi ≤ 0, where G_a = Σ r_a·g_i and G_b = Σ r_b·g_i. Plain floating point proposes shares a little on the safe
//! side, and the two conditions are then checked in intervals.

use boxwood_isa::Reg;

use super::knapsack::Knapsack;
use super::{Grouper, Grouping, Shares};
use crate::vm::Machine;
use crate::vm::forward::load;
use crate::vm::kernel::{Intervals, Packed};
use crate::vm::lanes::{LaneSet, Lanes, Mask, Reals, vectorised};

/// Leaves room for the rounding errors of sums of thousands of terms.
const SAFETY: f64 = 1.0 - 1.0 / (1u64 << 36) as f64;

/// Shares are multiples of the inverse of this.
const GRID: f64 = (1u64 << 40) as f64;

impl Grouper {
    pub(super) fn group_on<L: Lanes>(
        &mut self,
        machine: &mut Machine,
        constraint: usize,
        grouping: Grouping,
        smooth: LaneSet,
    ) -> LaneSet {
        vectorised!(L, {
            let (smooth, mut grouped) = (Mask::<L>::from_set(smooth), 0);
            let tables = self.groups.iter_mut().zip(&mut self.shares);
            for (repeat, (groups, shares)) in self.repeats[constraint].iter().zip(tables) {
                let occurrences = Occurrences { slots: &repeat.slots, derivatives: &machine.adjoints };
                let total = occurrences.total::<L>();
                let [rises, falls] = directions(total);
                let (whole, open) = ([rises & smooth, falls & smooth], smooth & !(rises | falls));
                let (mut slopes, mut present) = ([total; 2], whole);
                groups.uniform = grouping == Grouping::Off || open.to_set() == 0;
                machine.work += 4 + 2 * repeat.slots.len() as u64;
                if groups.uniform {
                    store(&mut shares[0], whole[0].keep(1.0), whole[1].keep(1.0));
                } else {
                    let shares = &mut shares[..repeat.slots.len()];
                    machine.work += 20 + 16 * shares.len() as u64;
                    machine.work += occurrences.propose(shares, whole, open, &mut self.knapsack);
                    let (sums, used) = occurrences.settle(shares, open);
                    slopes = [Intervals::select(open, sums[0], total), Intervals::select(open, sums[1], total)];
                    present = used;
                }
                groups.steepness[0].store(slopes[0].non_negative());
                groups.steepness[1].store((-slopes[1]).non_negative());
                groups.present = [present[0].to_set(), present[1].to_set()];
                grouped |= groups.present[0] | groups.present[1];
            }
            grouped
        })
    }
}

/// The occurrences of one variable, after an adjoint pass.
struct Occurrences<'a> {
    slots: &'a [Reg],
    derivatives: &'a [Packed],
}

impl Occurrences<'_> {
    #[inline(always)]
    fn total<L: Lanes>(&self) -> Intervals<L> {
        let mut total = load(self.derivatives, self.slots[0]);
        for &slot in &self.slots[1..] {
            total = total + load(self.derivatives, slot);
        }
        total
    }

    /// The sums over the rising and over the falling occurrences, rounded to nearest.
    #[inline(always)]
    fn monotonic_sums<L: Lanes>(&self) -> [Intervals<L>; 2] {
        let mut sums = [Intervals::<L>::point(0.0); 2];
        for &slot in self.slots {
            let slope = load::<L>(self.derivatives, slot);
            for (sum, member) in sums.iter_mut().zip(directions(slope)) {
                *sum = Intervals { neg_lo: sum.neg_lo + member.keep(slope.neg_lo), hi: sum.hi + member.keep(slope.hi) };
            }
        }
        sums
    }

    /// Writes the optimal shares in the lanes `open`. In the lanes of `whole[g]` all goes to group g. Returns the work
    /// of the knapsack.
    #[inline(always)]
    fn propose<L: Lanes>(
        &self,
        shares: &mut [Shares],
        whole: [Mask<L>; 2],
        open: Mask<L>,
        knapsack: &mut Knapsack,
    ) -> u64 {
        // Where the monotonic occurrences together are monotonic, they form one group, with slope to spare for others.
        let [rising, falling] = self.monotonic_sums::<L>();
        let (spare_up, spare_down) = (rising.lo() * SAFETY + falling.lo(), -(falling.hi * SAFETY + rising.hi));
        let up = spare_up.ge(0.0);
        let down = !up & spare_down.ge(0.0);
        let budget = open.keep(up.select(spare_up, down.keep(spare_down)));
        let (alpha_1, alpha_2) = balance(rising, falling);
        let (alpha_1, alpha_2) = (down.select(1.0, (!up).keep(alpha_1)), up.select(1.0, (!down).keep(alpha_2)));

        let one = Reals::splat(1.0);
        knapsack.clear();
        for (occurrence, (&slot, shares)) in self.slots.iter().zip(&mut *shares).enumerate() {
            let slope = load::<L>(self.derivatives, slot);
            let [rises, falls] = directions(slope);
            let to_rising = rises.select(one - alpha_1, falls.keep(alpha_2));
            let to_falling = rises.select(alpha_1, falls.keep(one - alpha_2));
            store(shares, open.select(to_rising, whole[0].keep(1.0)), open.select(to_falling, whole[1].keep(1.0)));
            let candidate = !(rises | falls) & budget.gt(0.0);
            if candidate.to_set() != 0 {
                // The paper ranks by (|g| − hi)/−lo, which falls as hi/−lo rises. This ratio also settles its ties.
                let (against, along) = (up.select(slope.neg_lo, slope.hi), up.select(slope.hi, slope.neg_lo));
                knapsack.offer(occurrence, (candidate & against.lt(f64::INFINITY)).keep(against), along / against);
            }
        }
        let work = knapsack.rank::<L>();
        for item in knapsack.items() {
            let (taken, [to_rising, to_falling]) = (on_grid(item.taken(budget)), &shares[item.occurrence]);
            let (to_rising, to_falling) = (Reals::load(to_rising), Reals::load(to_falling));
            store(&mut shares[item.occurrence], to_rising + up.keep(taken), to_falling + down.keep(taken));
        }
        work
    }

    /// Checks the shares in the lanes `open`. Where they fail, each monotonic occurrence goes wholly to its own group,
    /// which needs no check. Returns what [`weigh`](Self::weigh) does.
    #[inline(always)]
    fn settle<L: Lanes>(&self, shares: &mut [Shares], open: Mask<L>) -> ([Intervals<L>; 2], [Mask<L>; 2]) {
        let mut unchecked = open;
        loop {
            let (sums, used) = self.weigh::<L>(shares);
            let failed = unchecked & !(sums[0].neg_lo.le(0.0) & sums[1].hi.le(0.0));
            if failed.to_set() == 0 {
                return (sums, used);
            }
            for (&slot, shares) in self.slots.iter().zip(&mut *shares) {
                for (share, own) in shares.iter_mut().zip(directions(load::<L>(self.derivatives, slot))) {
                    failed.select(own.keep(1.0), Reals::load(share)).store(share);
                }
            }
            unchecked = Mask::from_set(0);
        }
    }

    /// Encloses G_a and G_b, and tells in which lanes each group has a share of some occurrence.
    #[inline(always)]
    fn weigh<L: Lanes>(&self, shares: &[Shares]) -> ([Intervals<L>; 2], [Mask<L>; 2]) {
        let (mut sums, mut used) = ([Intervals::<L>::point(0.0); 2], [Mask::<L>::from_set(0); 2]);
        for (&slot, shares) in self.slots.iter().zip(shares) {
            let slope = load::<L>(self.derivatives, slot);
            for group in 0..2 {
                let share = Reals::<L>::load(&shares[group]);
                let member = share.gt(0.0);
                if member.to_set() != 0 {
                    let part = Intervals { neg_lo: part_up(share, slope.neg_lo), hi: part_up(share, slope.hi) };
                    (sums[group], used[group]) = (sums[group] + part, used[group] | member);
                }
            }
        }
        (sums, used)
    }
}

/// The lanes in which a derivative is that of a rising function, and the others in which it is that of a falling one.
#[inline(always)]
fn directions<L: Lanes>(slope: Intervals<L>) -> [Mask<L>; 2] {
    let rises = slope.neg_lo.le(0.0);
    [rises, !rises & slope.hi.le(0.0)]
}

/// The paper's α₁ and α₂: the shares of the rising and of the falling occurrences that can go to the opposite group.
#[inline(always)]
fn balance<L: Lanes>(rising: Intervals<L>, falling: Intervals<L>) -> (Reals<L>, Reals<L>) {
    let determinant = rising.lo() * falling.hi - falling.lo() * rising.hi;
    let alpha_1 = on_grid(falling.hi * (rising.lo() + falling.lo()) / determinant * SAFETY);
    // Solving G_a.lo = 0 and G_b.hi = 0 for α₂ stays feasible where cancellation has spoilt α₁.
    let one = Reals::splat(1.0);
    let keeps_rising = (one - alpha_1) * rising.lo() / falling.neg_lo;
    let keeps_falling = alpha_1.gt(0.0).keep(alpha_1 * rising.hi / falling.hi / SAFETY) + 1.0;
    (alpha_1, on_grid(keeps_rising.min(keeps_falling) * SAFETY))
}

/// Rounds a share down into [0, 1]. NaN becomes 0.
#[inline(always)]
fn on_grid<L: Lanes>(share: Reals<L>) -> Reals<L> {
    (share.max(0.0).min(1.0) * GRID).floor() * (1.0 / GRID)
}

/// An upper bound on share·bound, which is 0 if either is.
#[inline(always)]
fn part_up<L: Lanes>(share: Reals<L>, bound: Reals<L>) -> Reals<L> {
    (share.gt(0.0) & !bound.eq(0.0)).keep((share * bound).up())
}

#[inline(always)]
fn store<L: Lanes>(shares: &mut Shares, to_rising: Reals<L>, to_falling: Reals<L>) {
    to_rising.store(&mut shares[0]);
    to_falling.store(&mut shares[1]);
}
