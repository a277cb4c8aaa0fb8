//! A scalar rule as a rule on all lanes. Only the loads and stores are compiled for each back end.

use boxwood_isa::Order;

use super::{Family, ScalarRule};
use crate::Interval;
use crate::vm::kernel::{BinaryRule, Flags, Image, Intervals, Packed, UnaryRule};
use crate::vm::lanes::{LANES, Lanes, Mask};

#[derive(Clone, Copy)]
enum Pass {
    Forward,
    Reverse,
    Derivative,
}

/// The result of a pass in one lane, and whether the function is certainly defined. The arguments are the order, z and x.
type InLane = fn(Pass, [Interval; 3]) -> (Interval, bool);

fn run(rule: impl ScalarRule, pass: Pass, z: Interval, x: Interval) -> (Interval, bool) {
    match pass {
        Pass::Forward => (rule.image(x), rule.is_defined(x)),
        Pass::Reverse => (rule.preimage(z, x), true),
        Pass::Derivative => (rule.slope(z, x), true),
    }
}

fn of_unary<R: ScalarRule + Default>(pass: Pass, [_, z, x]: [Interval; 3]) -> (Interval, bool) {
    run(R::default(), pass, z, x)
}

fn of_family<R: Family>(pass: Pass, [order, z, x]: [Interval; 3]) -> (Interval, bool) {
    match R::OPERATOR.order_between(order.lo(), order.hi()) {
        Order::Known(order) => run(R::of_order(order), pass, z, x),
        Order::Invalid => (Interval::EMPTY, false),
        Order::Unknown => (Interval::ENTIRE, false),
    }
}

#[inline(never)]
fn each_lane(in_lane: InLane, pass: Pass, arguments: &[Packed; 3]) -> (Packed, Flags) {
    let (mut results, mut empty, mut partial) = (Packed::default(), 0, 0);
    // Lanes often hold the same interval, as when another variable is shaved.
    let mut last = None;
    for lane in 0..LANES {
        let own = arguments.each_ref().map(|argument| argument.lane(lane));
        let (result, is_defined) = match last {
            Some((same, outcome)) if same == own => outcome,
            // Only a lane that has been refuted can hold an empty interval.
            _ if own.iter().any(|argument| argument.is_empty()) => (Interval::EMPTY, false),
            _ => in_lane(pass, own),
        };
        last = Some((own, (result, is_defined)));
        empty |= u8::from(result.is_empty()) << lane;
        partial |= u8::from(!is_defined) << lane;
        results.set_lane(lane, if result.is_empty() { Interval::ENTIRE } else { result });
    }
    (results, Flags::new(empty, partial, 0))
}

#[inline(always)]
fn through_memory<L: Lanes>(in_lane: InLane, pass: Pass, [order, z, x]: [Intervals<L>; 3]) -> Image<L> {
    let mut arguments = [Packed::default(); 3];
    arguments[0].store(order);
    arguments[1].store(z);
    arguments[2].store(x);
    let (results, flags) = each_lane(in_lane, pass, &arguments);
    Image { value: results.load(), flags }
}

#[inline(always)]
fn as_preimage<L: Lanes>(image: Image<L>) -> Intervals<L> {
    image.value.empty_where(Mask::from_set(image.flags.empty()))
}

impl<R: ScalarRule + Default> UnaryRule for R {
    #[inline(always)]
    fn forward<L: Lanes>(x: Intervals<L>) -> Image<L> {
        through_memory(of_unary::<R>, Pass::Forward, [x; 3])
    }

    #[inline(always)]
    fn reverse<L: Lanes>(z: Intervals<L>, x: Intervals<L>) -> Intervals<L> {
        as_preimage(through_memory(of_unary::<R>, Pass::Reverse, [x, z, x]))
    }

    #[inline(always)]
    fn derivative<L: Lanes>(z: Intervals<L>, x: Intervals<L>) -> Intervals<L> {
        through_memory(of_unary::<R>, Pass::Derivative, [x, z, x]).value
    }
}

/// The operator counts as defined only where its order is one number, so nothing varies with the order.
impl<R: Family> BinaryRule for R {
    #[inline(always)]
    fn forward<L: Lanes>(a: Intervals<L>, b: Intervals<L>) -> Image<L> {
        let [order, x] = R::OPERATOR.order_first([a, b]);
        through_memory(of_family::<R>, Pass::Forward, [order, x, x])
    }

    #[inline(always)]
    fn reverse<L: Lanes>(z: Intervals<L>, a: Intervals<L>, b: Intervals<L>) -> [Intervals<L>; 2] {
        let [order, x] = R::OPERATOR.order_first([a, b]);
        R::OPERATOR.order_first([order, as_preimage(through_memory(of_family::<R>, Pass::Reverse, [order, z, x]))])
    }

    #[inline(always)]
    fn derivative<L: Lanes>(z: Intervals<L>, a: Intervals<L>, b: Intervals<L>) -> [Intervals<L>; 2] {
        let [order, x] = R::OPERATOR.order_first([a, b]);
        let slope = through_memory(of_family::<R>, Pass::Derivative, [order, z, x]).value;
        R::OPERATOR.order_first([Intervals::point(0.0), slope])
    }
}
