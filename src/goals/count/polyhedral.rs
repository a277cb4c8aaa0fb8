//! The polyhedral homotopy of Huber and Sturmfels, which has one path for each unit of the mixed volume.
//!
//! A path has two legs. The start system has the block's terms and a constant, with random coefficients of modulus 1.
//! On the first leg each is multiplied by (1 − s)ʷ, where w is the term's excess in the path's mixed cell. At s = 1
//! only the cell's pairs are left, and such binomials are solved in closed form. On the second leg the coefficients
//! move straight to the block's own. Coefficients differ between lanes, so they are inputs of the code.

use boxwood_isa::{Reg, Unary};

use super::bound::Bound;
use super::code::{Equations, Writer, lowered};
use super::polynomials::Exponents;
use super::scaling::Equation;
use crate::Interval;
use crate::base::mixed_cells::{MixedCells, hash, with_origin};
use crate::vm::complex::{Complex, ComplexRow, Complexes};
use crate::vm::kernel::{Intervals, unary};
use crate::vm::lanes::{LaneSet, Lanes, Mask, Reals, Row, vectorised};

/// A power of 1 − s counts as at least e to this, which keeps its products clear of underflow. Tuning chose it.
const LEAST_LOGARITHM: f64 = -150.0;

pub(super) struct Polyhedral {
    /// For each term, its coefficient in the start system and in the block.
    ends: Vec<(Complex, f64)>,
    /// The register of each equation's derivative by −s.
    pub rates: Vec<Reg>,
}

impl Polyhedral {
    /// Also returns the code, whose inputs are the coordinates, and then each term's coefficient and its rate.
    pub(super) fn new(supports: &[Vec<Exponents>], target: &[Equation], bound: &Bound) -> (Self, Equations) {
        let (size, coordinates) = (bound.unknowns(), bound.coordinates());
        let count: usize = supports.iter().map(|support| with_origin(support, size).count()).sum();
        let (mut writer, mut ends) = (Writer::new(coordinates, 2 * count), Vec::new());
        let (mut values, mut rates, mut slopes) = (Vec::new(), Vec::new(), Vec::new());
        for (equation, support) in supports.iter().enumerate() {
            let mut terms = Vec::new();
            for (index, term) in with_origin(support, size).enumerate() {
                terms.push(((coordinates + 2 * ends.len()) as u32, bound.homogenise(equation, &term)));
                let own = target[equation].get(index).map_or(0.0, |term| term.0.mid());
                ends.push((Complex::turn(phase(equation, index)), own));
            }
            let mut sum = |terms: Vec<(u16, u32, Exponents)>| {
                let product = |(multiple, input, term): (u16, u32, Exponents)| {
                    let monomial = writer.monomial(&term);
                    (Interval::point(multiple.into()), writer.code.product(Reg(input), monomial))
                };
                let products: Vec<_> = terms.into_iter().map(product).collect();
                writer.code.sum(products)
            };
            let slope = |by: usize| {
                let terms = terms
                    .iter()
                    .filter(|term| term.1[by] > 0)
                    .map(|(input, term)| (term[by], *input, lowered(term, by)));
                Some(terms.collect::<Vec<_>>()).filter(|terms| !terms.is_empty()).map(|terms| (by, sum(terms)))
            };
            slopes.push((0..coordinates).filter_map(slope).collect());
            values.push(sum(terms.iter().map(|(input, term)| (1, *input, term.clone())).collect()));
            rates.push(sum(terms.into_iter().map(|(input, term)| (1, input + 1, term)).collect()));
        }
        (Self { ends, rates }, writer.finish(values, slopes))
    }

    /// The work of computing the coefficients. Tuning chose the weight.
    pub(super) fn cost(&self) -> u64 {
        12 * self.ends.len() as u64
    }

    pub(super) fn terms(&self) -> usize {
        self.ends.len()
    }

    /// Writes each term's coefficient and rate at s. `first_leg` are the lanes whose `powers` of 1 − s are not all
    /// zero.
    pub(super) fn coefficients<L: Lanes>(
        &self,
        s: &Row,
        first_leg: LaneSet,
        powers: &[Row],
        inputs: &mut [ComplexRow],
    ) {
        let logarithm = Row(if first_leg == 0 { s.0 } else { s.0.map(|s| pxfm::f_log1p(-s).max(f64::MIN)) });
        vectorised!(L, {
            let (s, is_first) = (Reals::<L>::load(s), Mask::<L>::from_set(first_leg));
            let t = Reals::splat(1.0) - s;
            for ((&(start, own), power), inputs) in self.ends.iter().zip(powers).zip(inputs.chunks_exact_mut(2)) {
                let (start, own) = (Complexes::<L> { re: start.re.into(), im: start.im.into() }, Complexes::real(own));
                let (mut value, mut rate) = (start.scaled_add(s, own.scaled(t)), own - start);
                if first_leg != 0 {
                    let power = Reals::<L>::load(power);
                    let exponent = ((power - 1.0).max(0.0) * Reals::load(&logarithm)).max(LEAST_LOGARITHM).min(0.0);
                    let lower = unary::forward(Unary::Exp, Intervals::point(exponent)).value.hi;
                    value = Complexes::select(is_first, start.scaled(power.eq(0.0).select(1.0, lower * t)), value);
                    rate = Complexes::select(is_first, start.scaled(power * lower), rate);
                }
                inputs[0].store(value);
                inputs[1].store(rate);
            }
        });
    }
}

/// The share of a turn at which a coefficient of the start system lies.
fn phase(equation: usize, term: usize) -> f64 {
    (hash(equation, term, 2) >> 32) as f64 / (1u64 << 32) as f64
}

/// The unknowns at the start of a path, and each term's power of 1 − s. The least power that is not 0 is 1.
pub(super) fn start(cells: &MixedCells, number: u64) -> (Vec<Complex>, Vec<f64>) {
    let (cell, mut number) = cells.cell(number);
    // With y = exp(2πi·θ), the binomials say that E·θ is a known vector, plus any integers.
    let mut turns = vec![0.0; cell.pairs.len()];
    for (equation, order) in lattice_orders(cells.edges(cell)).into_iter().enumerate() {
        let [a, b] = cell.pairs[equation];
        let side = phase(equation, a) - phase(equation, b) + 0.5 + (number % order) as f64;
        number /= order;
        turns
            .iter_mut()
            .zip(&cell.inverse[equation])
            .for_each(|(turn, &by)| *turn += side * by as f64 / cell.volume as f64);
    }
    let excesses = cells.excesses(cell);
    let least = excesses.iter().copied().filter(|&excess| excess > 0.0).fold(f64::INFINITY, f64::min);
    (turns.into_iter().map(Complex::turn).collect(), excesses.into_iter().map(|excess| excess / least).collect())
}

/// The diagonal of a triangular basis of the lattice that a matrix's columns span. The integer vectors below it, in
/// each place, are one from each class modulo that lattice.
fn lattice_orders(mut rows: Vec<Vec<i64>>) -> Vec<u64> {
    for k in 0..rows.len() {
        for other in k + 1..rows.len() {
            while rows[k][other] != 0 {
                let quotient = rows[k][k].wrapping_div(rows[k][other]);
                for row in &mut rows[k..] {
                    // An overflow gives wrong starts, which only makes the count fall short.
                    (row[k], row[other]) = (row[other], row[k].wrapping_sub(quotient.wrapping_mul(row[other])));
                }
            }
        }
    }
    rows.iter().enumerate().map(|(k, row)| row[k].unsigned_abs().max(1)).collect()
}
