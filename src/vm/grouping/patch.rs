//! From a variable to its slots, and back.

use super::{Grouper, Shares, Side};
use crate::vm::Machine;
use crate::vm::forward::load;
use crate::vm::kernel::Intervals;
use crate::vm::lanes::{LaneSet, Lanes, Mask, Reals, vectorised};

impl Side {
    /// Where x_a and x_b stand.
    #[inline(always)]
    pub(crate) fn ends<L: Lanes>(self, x: Intervals<L>) -> [Reals<L>; 2] {
        if self == Self::Min { [x.lo(), x.hi] } else { [x.hi, x.lo()] }
    }
}

impl Grouper {
    pub(super) fn patch_on<L: Lanes>(&self, machine: &mut Machine, constraint: usize, side: Side) {
        vectorised!(L, {
            for repeat in 0..self.repeats[constraint].len() {
                let x = load::<L>(&machine.values, self.repeats[constraint][repeat].input);
                self.patch_at(machine, constraint, repeat, side.ends(x));
            }
        })
    }

    /// Patches the slots of one repeat, with x_a and x_b at points or ends of its interval.
    #[inline(always)]
    pub(crate) fn patch_at<L: Lanes>(
        &self,
        machine: &mut Machine,
        constraint: usize,
        repeat: usize,
        at: [Reals<L>; 2],
    ) {
        let (shares, uniform) = (&self.shares[repeat], self.groups[repeat].uniform);
        let repeat = &self.repeats[constraint][repeat];
        let mixer = Mixer::new(load(&machine.values, repeat.input), at);
        let mut value = mixer.mix(&shares[0]);
        for (occurrence, slot) in repeat.slots.iter().enumerate() {
            if occurrence > 0 && !uniform {
                value = mixer.mix(&shares[occurrence]);
            }
            machine.values[slot.index()].store(value);
        }
        machine.work += 8 + repeat.slots.len() as u64 * if uniform { 1 } else { 6 };
    }

    /// After a projection, narrows each variable to (slot − r_a·x_a − r_b·x_b)/r_c.
    pub(super) fn narrow_inputs_on<L: Lanes>(
        &self,
        machine: &mut Machine,
        constraint: usize,
        side: Side,
        mut live: LaneSet,
    ) -> LaneSet {
        vectorised!(L, {
            for ((repeat, groups), shares) in self.repeats[constraint].iter().zip(&self.groups).zip(&self.shares) {
                for (occurrence, &slot) in repeat.slots.iter().enumerate() {
                    if machine.narrowed(slot) & live == 0 {
                        continue;
                    }
                    let [r_a, r_b, r_c] = unpack::<L>(&shares[if groups.uniform { 0 } else { occurrence }]);
                    let (value, old) =
                        (load::<L>(&machine.values, slot), groups.evaluated_on[side as usize].load::<L>());
                    let mut bounds = value.entire_where(r_c.lt(1.0));
                    let mixed = r_c.gt(0.0) & r_c.lt(1.0) & old.width().lt(f64::INFINITY);
                    if mixed.to_set() & live != 0 {
                        let [x_a, x_b] = side.ends(old);
                        let fixed = Intervals::point(r_a) * Intervals::point(x_a)
                            + Intervals::point(r_b) * Intervals::point(x_b);
                        bounds = Intervals::select(mixed, (value - fixed) / Intervals::point(r_c), bounds);
                    }
                    let x = bounds.intersection(load(&machine.values, repeat.input));
                    machine.values[repeat.input.index()].store(x);
                    live &= !x.is_empty().to_set();
                    machine.work += 8;
                }
            }
            live
        })
    }
}

#[inline(always)]
fn unpack<L: Lanes>([r_a, r_b]: &Shares) -> [Reals<L>; 3] {
    let (r_a, r_b) = (Reals::load(r_a), Reals::load(r_b));
    [r_a, r_b, Reals::splat(1.0) - r_a - r_b]
}

/// Encloses r_a·x_a + r_b·x_b + r_c·x for the occurrences of one variable.
struct Mixer<L: Lanes> {
    x: Intervals<L>,
    at: [Reals<L>; 2],
    finite: [Mask<L>; 2],
    error: Reals<L>,
}

impl<L: Lanes> Mixer<L> {
    #[inline(always)]
    fn new(x: Intervals<L>, at: [Reals<L>; 2]) -> Self {
        // Twice the bound for four roundings. It is infinite wherever a mixture might be.
        let error = (x.abs().hi * 4.0).mul_add(f64::EPSILON, f64::MIN_POSITIVE);
        Self { x, at, finite: [at[0].abs().lt(f64::INFINITY), at[1].abs().lt(f64::INFINITY)], error }
    }

    #[inline(always)]
    fn mix(&self, shares: &Shares) -> Intervals<L> {
        let ([r_a, r_b, r_c], [x_a, x_b]) = (unpack::<L>(shares), self.at);
        let fixed = r_a.mul_add(x_a, r_b * x_b);
        let mixture = Intervals {
            neg_lo: r_c.mul_add(self.x.neg_lo, -fixed) + self.error,
            hi: r_c.mul_add(self.x.hi, fixed) + self.error,
        };
        // With an infinite error a bound is +∞ or NaN, and the intersection gives that of x for both.
        let (only_a, only_b) = (r_a.eq(1.0) & self.finite[0], r_b.eq(1.0) & self.finite[1]);
        Intervals::select(only_a | only_b, Intervals::point(only_a.select(x_a, x_b)), mixture.intersection(self.x))
    }
}
