//! Random numbers and boxes, with the special values on which interval code most often fails.

use std::f64::consts::{FRAC_PI_2, FRAC_PI_4, LN_2};

use super::{Case, Sample};
use crate::Interval;

/// Where functions have poles, kinks, jumps and domain edges, or kernels change their method or overflow.
const LANDMARKS: [f64; 27] = [
    0.0,
    0.0,
    0.0,
    1.0,
    1.0,
    0.5,
    2.0,
    1.5,
    0.17,
    0.75,
    4.4934,
    0.367_879_441_171_442_3,
    1.461_632_144_968_362_2,
    2.404_825_557_695_773,
    3.831_705_970_207_512_5,
    171.624_376_956_302_7,
    FRAC_PI_4,
    LN_2 / 2.0,
    709.782_712_893_384,
    710.475_860_073_943_9,
    745.133_219_101_941_1,
    1_099_511_627_776.0,
    4_503_599_627_370_496.0,
    1.340_780_792_994_259_7e154,
    f64::MAX,
    f64::MIN_POSITIVE,
    5e-324,
];

/// A repeatable source of random numbers, boxes, programs and models.
#[derive(Clone, Debug)]
pub struct Generator {
    state: u64,
    /// Choices that are given in advance, the last first.
    script: Vec<u8>,
}

impl Generator {
    /// A generator whose output depends on the seed alone.
    pub fn new(seed: u64) -> Self {
        Self { state: seed, script: Vec::new() }
    }

    /// A generator that takes its choices from these bytes while they last, for a coverage-guided fuzzer to mutate.
    pub fn from_bytes(bytes: &[u8]) -> Self {
        Self { state: 0, script: bytes.iter().rev().copied().collect() }
    }

    /// Any kind of case: a single operation, a program or a model.
    pub fn case(&mut self) -> Case {
        match self.below(4) {
            0 => self.model_case(),
            1 => {
                let program = self.program();
                self.case_for(program)
            }
            _ => {
                let operation = self.operation();
                let program = self.single(operation);
                self.case_for(program)
            }
        }
    }

    /// A case that runs a program on random boxes: enough of them to fill the lanes, and often to start again.
    pub fn case_for(&mut self, program: boxwood_isa::Program) -> Case {
        let samples = self.samples(program.inputs().len());
        Case::of_program(program, samples).expect("the samples fit the program")
    }

    pub(super) fn samples(&mut self, inputs: usize) -> Vec<Sample> {
        (0..8 + self.below(3)).map(|_| self.sample(inputs)).collect()
    }

    /// A box with two of its points. Half the boxes have moderate bounds, since a deep expression is seldom defined on
    /// extreme ones.
    pub fn sample(&mut self, inputs: usize) -> Sample {
        let moderate = self.below(2) == 0;
        let bounds: Vec<_> =
            (0..inputs).map(|_| if moderate { self.moderate_interval() } else { self.interval() }).collect();
        let points = [(); 2].map(|()| bounds.iter().map(|&bounds| self.point_in(bounds)).collect());
        Sample { bounds, points }
    }

    /// A finite double of either sign: ordinary, subnormal, huge, a zero, or at or beside a landmark.
    pub fn number(&mut self) -> f64 {
        let size = match self.below(8) {
            0 | 1 => self.pick(&LANDMARKS),
            2 => {
                FRAC_PI_2
                    * if self.below(4) == 0 {
                        (self.bits() >> 20 >> self.below(44)) as f64
                    } else {
                        self.below(9) as f64
                    }
            }
            3 => self.below(17) as f64 / 2.0,
            4 => f64::from_bits(self.bits() >> 1),
            5 => (1.0 + self.fraction()) * f64::from_bits((1023 + self.below(120) as u64 - 60) << 52),
            6 => self.fraction(),
            _ => 10.0 * self.fraction(),
        };
        let nudged = match self.below(8) {
            0 => size.next_up(),
            1 => size.next_down(),
            _ => size,
        };
        nudged.min(f64::MAX) * self.pick(&[1.0, -1.0])
    }

    /// An interval that is not empty: a point, a few ulps, narrow, wide or unbounded.
    pub fn interval(&mut self) -> Interval {
        let a = self.number();
        let b = match self.below(10) {
            0 | 1 => a,
            2 => (0..=self.below(3)).fold(a, |b, _| b.next_up()),
            3 => a - self.fraction() * 1e-6,
            4 => return Interval::new(a - self.fraction(), a + self.fraction()),
            5 => self.pick(&[f64::NEG_INFINITY, f64::INFINITY]),
            6 if self.below(4) == 0 => return Interval::ENTIRE,
            _ => self.number(),
        };
        if a <= b { Interval::new(a, b) } else { Interval::new(b, a) }
    }

    fn moderate_interval(&mut self) -> Interval {
        let lo = if self.below(4) == 0 { self.below(9) as f64 / 2.0 - 2.0 } else { 3.0 * self.fraction() - 1.0 };
        Interval::new(lo, lo + self.fraction() * self.pick(&[0.0, 1e-9, 1e-3, 0.1, 1.0, 3.0]))
    }

    /// A finite point of an interval that is not empty, often an end or a landmark.
    pub fn point_in(&mut self, interval: Interval) -> f64 {
        let (lo, hi) = (interval.lo().max(f64::MIN), interval.hi().min(f64::MAX));
        let share = self.fraction();
        let point = match self.below(6) {
            0 => lo,
            1 => hi,
            2 => self.number(),
            3 => ((1.0 - share) * lo + share * hi).round(),
            _ => (1.0 - share) * lo + share * hi,
        };
        point.max(lo).min(hi)
    }

    /// A number below a small, positive limit.
    pub(super) fn below(&mut self, limit: usize) -> usize {
        self.script.pop().map_or_else(|| (self.bits() >> 32) as usize, usize::from) % limit
    }

    pub(super) fn pick<T: Clone>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len())].clone()
    }

    /// A number from 0 up to 1.
    fn fraction(&mut self) -> f64 {
        (self.bits() >> 11) as f64 / (1u64 << 53) as f64
    }

    /// The script's next eight bytes, or else a step of SplitMix64.
    fn bits(&mut self) -> u64 {
        if let Some(start) = self.script.len().checked_sub(8) {
            return self.script.drain(start..).fold(0, |bits, byte| bits << 8 | u64::from(byte));
        }
        self.state = self.state.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.state ^ self.state >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ mixed >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
        mixed ^ mixed >> 31
    }
}
