//! MonotonicBoxNarrow: the search for the point of a monotonic group beyond which f_max < 0, or f_min > 0.
//!
//! The four cases are mirror images of one: a *height*, f_max or −f_min, must not be negative, and it rises with t,
//! which is x or −x. So the lower end of t moves up to where the height crosses zero.

use super::Mohc;
use crate::vm::Machine;
use crate::vm::grouping::{Group, Side};
use crate::vm::kernel::{Intervals, Packed};
use crate::vm::lanes::{LaneSet, Lanes, Mask, Reals, vectorised};

/// Each probe but the first halves the bracket, so this many exhaust a double.
const MAX_PROBES: usize = 56;

impl Mohc {
    /// Narrows every monotonic group from one side. `extreme` is the value that its last evaluation gave.
    pub(super) fn narrow<L: Lanes>(
        &self,
        machine: &mut Machine,
        constraint: usize,
        side: Side,
        extreme: &Packed,
        mut live: LaneSet,
    ) -> LaneSet {
        vectorised!(L, {
            let summit = height::<L>(extreme, side);
            let mut is_patched = false;
            for repeat in 0..self.grouper.repeats(constraint).len() {
                let input = self.grouper.repeats(constraint)[repeat].input.index();
                for group in Group::BOTH {
                    let groups = self.grouper.groups(repeat);
                    if groups.present[group as usize] & live == 0 {
                        continue;
                    }
                    machine.work += 6;
                    let (x, upright) = (machine.values[input].load::<L>(), group.is_high(side));
                    let (t, steepness) = (if upright { x } else { -x }, groups.steepness[group as usize].load());
                    // The summit stands where the upper end was, before the other side or a projection moved it.
                    let then = groups.evaluated_on[side as usize].load::<L>();
                    let top = if upright { then.hi } else { then.neg_lo };
                    let lanes = Mask::from_set(groups.present[group as usize] & live)
                        & top.lt(f64::INFINITY)
                        & summit.lt(steepness.hi * (top + t.neg_lo));
                    if lanes.to_set() == 0 {
                        continue;
                    }
                    let mut crossing = Crossing { t, steepness, at_most: t.hi };
                    crossing.learn(lanes, top, summit);

                    let precision = t.width() * self.epsilon;
                    let mut probes = 0;
                    while probes < MAX_PROBES {
                        let (start, gap) = (crossing.t.lo(), crossing.at_most - crossing.t.lo());
                        let open = lanes & gap.gt(precision);
                        if open.to_set() == 0 {
                            break;
                        }
                        if !std::mem::replace(&mut is_patched, true) {
                            self.grouper.patch(machine, constraint, side);
                        }
                        // Most often there is little to gain, and a first probe near the end shows it.
                        let step = if probes == 0 { (precision * 0.99).min(gap * 0.5) } else { gap * 0.5 };
                        let probe = open.select((start + step).min(t.hi), t.hi);
                        let mut at = side.ends(x);
                        at[group as usize] = if upright { probe } else { -probe };
                        self.grouper.patch_at(machine, constraint, repeat, at);
                        machine.with_patches(|machine| machine.forward_on::<L>(constraint));
                        crossing.learn(open, probe, height(machine.value(constraint), side));
                        machine.work += 15;
                        probes += 1;
                    }
                    if probes > 0 {
                        self.grouper.patch_at(machine, constraint, repeat, side.ends(x));
                    }
                    machine.values[input].store(if upright { crossing.t } else { -crossing.t });
                    live &= !crossing.t.is_empty().to_set();
                    machine.work += 15;
                }
            }
            live
        })
    }
}

/// An upper bound on f_max or on −f_min.
#[inline(always)]
fn height<L: Lanes>(value: &Packed, side: Side) -> Reals<L> {
    Reals::load(&value.0[usize::from(side == Side::Max)])
}

/// What is known of the point where the height crosses zero.
struct Crossing<L> {
    /// Holds every solution.
    t: Intervals<L>,
    steepness: Intervals<L>,
    /// An estimate of how far the lower end of `t` can rise.
    at_most: Reals<L>,
}

impl<L: Lanes> Crossing<L> {
    /// An interval Newton step in some lanes, from an upper bound on the height at one point.
    #[inline(always)]
    fn learn(&mut self, lanes: Mask<L>, point: Reals<L>, height: Reals<L>) {
        let centre = Intervals::point(point);
        let rise = Intervals { neg_lo: height, hi: Reals::splat(f64::INFINITY) };
        let reach = centre + (self.t - centre).as_factor(rise, self.steepness);
        self.t.neg_lo = lanes.select(reach.neg_lo.min(self.t.neg_lo), self.t.neg_lo);
        let latest = point - height / height.lt(0.0).select(self.steepness.lo().abs(), self.steepness.hi);
        self.at_most = lanes.select(latest.min(self.at_most), self.at_most);
    }
}
