//! The complex passes, over bytecode of sums and products, with one point or one set of discs in each lane.
//!
//! [`forward`](ComplexMachine::forward) computes in floating point. [`enclose`](ComplexMachine::enclose) then gives
//! every register a radius, such that the disc about its computed value holds its exact value. Derivatives are
//! registers of the same [`ComplexCode`], so that all equations and their Jacobian share each monomial.

mod number;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use boxwood_isa::{Binary, Constant, ConstantId, Instruction, Reg, Terms};
pub(crate) use number::{Complex, ComplexRow, Complexes};

use super::lanes::{Lanes, Reals, Row, vectorised, with_lanes};
use crate::{Backend, Interval};

/// Rigour needs both. A radius is a sum of products of numbers that are not negative, rounded to nearest. The first
/// covers a billion such roundings, and the second their underflows and those of the value.
const RADIUS_GROWTH: f64 = 1.0 + 1e-6;
const RADIUS_FLOOR: f64 = 1e-290;

/// At least the exact value of a sum of products of numbers that are not negative, from the computed one.
#[inline(always)]
pub(crate) fn radius_up<L: Lanes>(computed: Reals<L>) -> Reals<L> {
    computed.mul_add(RADIUS_GROWTH, RADIUS_FLOOR)
}

/// A term of a sum. Its coefficient is real, and may be of either sign.
#[derive(Clone, Copy, Debug)]
struct Summand {
    operand: Reg,
    coefficient: f64,
    /// At least the distance to the exact coefficient.
    error: f64,
}

/// Straight-line code of [`Linear`](Instruction::Linear) and [`Mul`](Binary::Mul) instructions.
#[derive(Debug)]
pub(crate) struct ComplexCode {
    inputs: usize,
    code: Vec<Instruction>,
    summands: Vec<Summand>,
    constants: Vec<Constant>,
}

impl ComplexCode {
    const ZERO: ConstantId = ConstantId(0);
    const ONE: ConstantId = ConstantId(1);

    pub(crate) fn new(inputs: usize) -> Self {
        Self { inputs, code: Vec::new(), summands: Vec::new(), constants: [0.0, 1.0].map(Constant::exact).into() }
    }

    pub(crate) fn one(&mut self) -> Reg {
        self.push(Instruction::Linear(Self::ONE, Terms { start: 0, end: 0 }))
    }

    pub(crate) fn product(&mut self, a: Reg, b: Reg) -> Reg {
        self.push(Instruction::Binary(Binary::Mul, a, b))
    }

    /// A sum of registers, each times a real number that lies in an interval.
    pub(crate) fn sum(&mut self, terms: impl IntoIterator<Item = (Interval, Reg)>) -> Reg {
        let start = self.summands.len() as u32;
        self.summands.extend(terms.into_iter().map(|(range, operand)| {
            let error = if range.is_bounded() { range.radius_about(range.mid()) } else { f64::INFINITY };
            Summand { operand, coefficient: range.mid(), error }
        }));
        self.push(Instruction::Linear(Self::ZERO, Terms { start, end: self.summands.len() as u32 }))
    }

    fn push(&mut self, instruction: Instruction) -> Reg {
        self.code.push(instruction);
        Reg((self.inputs + self.code.len() - 1) as u32)
    }

    /// The work of one forward pass. Tuning chose the weights.
    pub(crate) fn cost(&self) -> u64 {
        (2 * self.code.len() + self.summands.len()) as u64 / 2
    }
}

/// The registers in which one thread runs complex code.
pub(crate) struct ComplexMachine {
    code: Arc<ComplexCode>,
    backend: Backend,
    /// The registers, the inputs first.
    pub values: Vec<ComplexRow>,
    /// The radius of each register. The caller sets those of the inputs.
    pub radii: Vec<Row>,
    /// At least the modulus of each value, after [`enclose`](Self::enclose).
    pub moduli: Vec<Row>,
}

impl ComplexMachine {
    pub(crate) fn new(code: &Arc<ComplexCode>, backend: Backend) -> Self {
        let size = code.inputs + code.code.len();
        let (values, rows) = (vec![ComplexRow::default(); size], vec![Row::default(); size]);
        Self { code: Arc::clone(code), backend, values, radii: rows.clone(), moduli: rows }
    }

    /// Evaluates every register at the points in the input registers.
    pub(crate) fn forward(&mut self) {
        with_lanes!(self.backend, L => self.forward_on::<L>());
    }

    /// After a forward pass, bounds how far each register's exact value can be from the computed one, for inputs
    /// within their radii and coefficients within their intervals. After an overflow a radius is infinite or NaN.
    pub(crate) fn enclose(&mut self) {
        with_lanes!(self.backend, L => self.enclose_on::<L>());
    }

    fn forward_on<L: Lanes>(&mut self) {
        vectorised!(L, {
            let (code, values) = (&*self.code, &mut self.values[..]);
            for (step, &instruction) in code.code.iter().enumerate() {
                match instruction {
                    Instruction::Linear(offset, run) => {
                        let mut sum = Complexes::<L>::real(code.constants[offset.0 as usize].lo);
                        for term in &code.summands[run.range()] {
                            sum = values[term.operand.index()].load().scaled_add(term.coefficient.into(), sum);
                        }
                        values[code.inputs + step].store(sum);
                    }
                    Instruction::Binary(Binary::Mul, a, b) => {
                        let product = values[a.index()].load::<L>() * values[b.index()].load();
                        values[code.inputs + step].store(product);
                    }
                    _ => unreachable!("complex code has only sums and products"),
                }
            }
        });
    }

    fn enclose_on<L: Lanes>(&mut self) {
        vectorised!(L, {
            let (code, radii, moduli) = (&*self.code, &mut self.radii[..], &mut self.moduli[..]);
            for (value, modulus) in self.values.iter().zip(&mut *moduli) {
                value.load::<L>().modulus_up().store(modulus);
            }
            for (step, &instruction) in code.code.iter().enumerate() {
                let mut radius = Reals::<L>::splat(0.0);
                match instruction {
                    Instruction::Linear(_, run) => {
                        // Each of k steps errs by at most ε/2 of a partial sum. The offset is exact, and 0 if k > 0.
                        let rounding = run.range().len() as f64 * f64::EPSILON;
                        for term in &code.summands[run.range()] {
                            let (at, size) = (term.operand.index(), term.coefficient.abs());
                            radius = Reals::load(&radii[at]).mul_add(size + term.error, radius);
                            let share = rounding * size + term.error + f64::MIN_POSITIVE;
                            radius = Reals::load(&moduli[at]).mul_add(share, radius);
                        }
                    }
                    Instruction::Binary(Binary::Mul, a, b) => {
                        // Each part is rounded twice, which moves a product by less than 2ε of its modulus.
                        let (size_a, size_b) = (Reals::<L>::load(&moduli[a.index()]), Reals::load(&moduli[b.index()]));
                        let (of_a, of_b) = (Reals::load(&radii[a.index()]), Reals::load(&radii[b.index()]));
                        radius = size_a.mul_add(size_b.mul_add(2.0 * f64::EPSILON, of_b), of_a * (size_b + of_b));
                    }
                    _ => unreachable!("complex code has only sums and products"),
                }
                // A value that overflowed makes its radius NaN.
                (radius_up(radius) + Reals::load(&moduli[code.inputs + step]) * 0.0)
                    .store(&mut radii[code.inputs + step]);
            }
        });
    }
}
