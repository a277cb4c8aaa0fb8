//! The mixed volume of the supports, each with the origin added, in exact integers.
//!
//! Almost every system with these terms has just that many roots in complex affine space (Bernstein; Li and Wang). With
//! a constant term in each equation the theorem on Bézout numbers holds in that space too. So reaching the
//! mixed volume with finite roots rules out curves, and roots with a coordinate of zero, like all others.
//!
//! Each point of the supports gets a height. A *mixed cell* is a pair of points from each support, such that for one
//! vector α the pairs minimise ⟨point, α⟩ + height. Their volumes sum to the mixed volume, and Jensen's tropical
//! homotopy finds them all. Each support is put in a simplex whose vertices rise from far below to far above. At first
//! there is one cell, of the simplices. Whenever another point ties with a pair, the cell flips. At last the cells that
//! use no vertex are those sought. A tie of two points at once, or an overflow, ends the enumeration with no result.

use std::cmp::Ordering;

/// The exponent of each unknown in a term.
pub(crate) type Exponents = Vec<u16>;

// Tuning chose the constants of this file.

/// Heights have this many bits, which makes ties rare.
const HEIGHT_BITS: u32 = 30;
/// The greatest total degree that is worth starting from.
const MAX_TOTAL_DEGREE: i64 = 1 << 32;
/// The most integers that the finished cells may hold.
const MAX_STORED: usize = 1 << 22;

struct Point {
    exponents: Vec<i64>,
    height: i64,
    /// It is a vertex of the simplex, and so its height also grows with time.
    is_rising: bool,
}

impl Point {
    /// The vector from another point to this one.
    fn minus(&self, other: &Self) -> Vec<i64> {
        self.exponents.iter().zip(&other.exponents).map(|(a, b)| a - b).collect()
    }
}

#[derive(Clone)]
pub(crate) struct Cell {
    /// For each equation, two points of its support. The edge from the first to the second is a row of a matrix E.
    pub pairs: Vec<[usize; 2]>,
    /// |det E|, and the columns of E⁻¹ times that.
    pub volume: i64,
    pub inverse: Vec<Vec<i64>>,
}

impl Cell {
    /// Replaces one pair, by a fraction-free pivot.
    fn with_pair(&self, equation: usize, pair: [usize; 2], support: &[Point]) -> Option<Self> {
        let edge = support[pair[1]].minus(&support[pair[0]]);
        let products = self.inverse.iter().map(|column| dot(&edge, column)).collect::<Option<Vec<_>>>()?;
        let (pivot, mut cell) = (products[equation], self.clone());
        for (index, column) in cell.inverse.iter_mut().enumerate() {
            for (entry, &of_pivot) in column.iter_mut().zip(&self.inverse[equation]) {
                if index != equation {
                    *entry =
                        pivot.checked_mul(*entry)?.checked_sub(products[index].checked_mul(of_pivot)?)? / self.volume;
                }
                *entry = entry.checked_mul(pivot.signum())?;
            }
        }
        (cell.pairs[equation], cell.volume) = (pair, pivot.checked_abs()?);
        (pivot != 0).then_some(cell)
    }

    /// The volume times how far each point is above its support's pair, for some heights.
    fn slacks(&self, supports: &[Vec<Point>], height: fn(&Point) -> i64) -> Option<Vec<Vec<i128>>> {
        // A product of two 64-bit numbers cannot overflow.
        let add = |sum: i128, a: i64, b: i64| sum.checked_add(i128::from(a) * i128::from(b));
        let mut normal = vec![0; supports.len()];
        for ((support, &[a, b]), column) in supports.iter().zip(&self.pairs).zip(&self.inverse) {
            for (sum, &entry) in normal.iter_mut().zip(column) {
                *sum = add(*sum, entry, height(&support[a]) - height(&support[b]))?;
            }
        }
        let level = |point: &Point| {
            let mut terms = point.exponents.iter().zip(&normal).filter(|term| *term.0 != 0);
            terms.try_fold(add(0, self.volume, height(point))?, |sum, (&k, by)| {
                sum.checked_add(by.checked_mul(k.into())?)
            })
        };
        let of_support = |(support, pair): (&Vec<Point>, &[usize; 2])| {
            let base = level(&support[pair[0]])?;
            support.iter().map(|point| level(point)?.checked_sub(base)).collect()
        };
        supports.iter().zip(&self.pairs).map(of_support).collect()
    }
}

fn dot(a: &[i64], b: &[i64]) -> Option<i64> {
    a.iter().zip(b).try_fold(0i64, |sum, (a, b)| sum.checked_add(a.checked_mul(*b)?))
}

/// The mixed cells that have been found. They are all once the enumeration is finished.
pub(crate) struct MixedCells {
    /// Each support, then the origin if it lacks that, and then the vertices of its simplex.
    supports: Vec<Vec<Point>>,
    /// Each with the volume of those before it.
    cells: Vec<(u64, Cell)>,
    volume: u64,
    open: Vec<Cell>,
    pub work: u64,
}

impl MixedCells {
    /// Begins the enumeration. The seed picks the heights, and so the cells, but not their volume.
    pub(crate) fn new(supports: &[Vec<Exponents>], seed: u64) -> Option<Self> {
        let size = supports.len();
        let degree =
            |support: &Vec<Exponents>| support.iter().map(|term| term.iter().map(|&k| i64::from(k)).sum()).max();
        let degrees: Vec<i64> = supports.iter().map(degree).collect::<Option<_>>()?;
        let volume = degrees.iter().try_fold(1i64, |product, &degree| product.checked_mul(degree));
        let volume = volume.filter(|volume| (1..=MAX_TOTAL_DEGREE).contains(volume))?;
        let axis =
            |k: usize, length: i64| (0..size).map(|other| if other == k { length } else { 0 }).collect::<Vec<_>>();
        // The first cell pairs the origin with the vertex on axis i. Then |α| is below 2^HEIGHT_BITS, and this much
        // more height keeps the other vertices above the pair.
        let extra = (degrees.iter().max()? + 2).checked_mul(1 << HEIGHT_BITS)?;
        let (mut lifted, mut first) = (Vec::new(), Cell { pairs: Vec::new(), volume, inverse: Vec::new() });
        for (equation, support) in supports.iter().enumerate() {
            let own = with_origin(support, size).map(|term| (term.iter().map(|&k| k.into()).collect(), false, 0));
            let vertices = (0..=size)
                .map(|k| (axis(k, degrees[equation]), true, if k == equation || k == size { 0 } else { extra }));
            let lift = |(index, (exponents, is_rising, more)): (usize, (Vec<i64>, bool, i64))| Point {
                exponents,
                height: (hash(equation, index, seed) >> (64 - HEIGHT_BITS)) as i64 + more,
                is_rising,
            };
            let points: Vec<_> = own.chain(vertices).enumerate().map(lift).collect();
            first.pairs.push([points.len() - 1, points.len() - 1 - size + equation]);
            first.inverse.push(axis(equation, volume / degrees[equation]));
            lifted.push(points);
        }
        Some(Self { supports: lifted, cells: Vec::new(), volume: 0, open: vec![first], work: 0 })
    }

    /// Goes on until its work reaches a limit, and returns whether it is finished. It returns none if it has failed.
    pub(crate) fn advance(&mut self, limit: u64) -> Option<bool> {
        let (size, points) = (self.supports.len(), self.supports.iter().map(Vec::len).sum::<usize>());
        while let Some(cell) = self.open.pop_if(|_| self.work < limit) {
            self.work += (points * (size + 10) + 4 * size * size + 40 * size) as u64;
            self.follow(cell)?;
        }
        Some(self.open.is_empty())
    }

    /// Follows a cell until a point ties with one of its pairs.
    fn follow(&mut self, cell: Cell) -> Option<()> {
        let slacks = cell.slacks(&self.supports, |point| point.height)?;
        let rates = cell.slacks(&self.supports, |point| point.is_rising.into())?;
        // The time of a tie is slack / −rate.
        let (mut earliest, mut is_tied) = (None::<(i128, i128, usize, usize)>, false);
        for (equation, (slacks, rates)) in slacks.iter().zip(&rates).enumerate() {
            for (point, (&slack, &rate)) in slacks.iter().zip(rates).enumerate() {
                if rate == 0 && slack <= 0 && !cell.pairs[equation].contains(&point) {
                    return None;
                }
                let order = match earliest {
                    _ if rate >= 0 => continue,
                    Some((least, its_rate, ..)) => least.checked_mul(rate)?.cmp(&slack.checked_mul(its_rate)?),
                    None => Ordering::Less,
                };
                is_tied = order.is_eq() || (is_tied && order.is_gt());
                earliest = if order.is_lt() { Some((slack, rate, equation, point)) } else { earliest };
            }
        }
        match earliest {
            None => self.finish(cell),
            Some((.., equation, point)) => (!is_tied).then(|| self.flip(&cell, equation, point))?,
        }
    }

    /// Modulo the other edges, the pair and the new point lie on a line. A point between the two splits the cell. One
    /// beyond them merges it with a neighbour, and only the one whose outer point comes first goes on.
    fn flip(&mut self, cell: &Cell, equation: usize, new: usize) -> Option<()> {
        let (support, [a, b]) = (&self.supports[equation], cell.pairs[equation]);
        // On that line a is at 0, and b at the volume.
        let at = dot(&support[new].minus(&support[a]), &cell.inverse[equation])?;
        let keeps_a = at > 0 && (at <= cell.volume || a < new);
        let keeps_b = at < cell.volume && (at >= 0 || b < new);
        for pair in [keeps_a.then_some([a, new]), keeps_b.then_some([new, b])].into_iter().flatten() {
            self.open.push(cell.with_pair(equation, pair, support)?);
        }
        Some(())
    }

    fn finish(&mut self, cell: Cell) -> Option<()> {
        if self.supports.iter().zip(&cell.pairs).all(|(support, pair)| pair.iter().all(|&k| !support[k].is_rising)) {
            let volume = cell.volume as u64;
            self.cells.push((self.volume, cell));
            self.volume += volume;
        }
        (self.cells.len() * self.supports.len().pow(2) <= MAX_STORED).then_some(())
    }

    /// The volume of the cells so far.
    pub(crate) fn volume(&self) -> u64 {
        self.volume
    }

    /// The cell that a number below the volume falls in, and what is left of the number.
    pub(crate) fn cell(&self, number: u64) -> (&Cell, u64) {
        let (before, cell) = &self.cells[self.cells.partition_point(|cell| cell.0 <= number) - 1];
        (cell, number - before)
    }

    /// The rows of a cell's matrix E.
    pub(crate) fn edges(&self, cell: &Cell) -> Vec<Vec<i64>> {
        self.supports.iter().zip(&cell.pairs).map(|(support, &[a, b])| support[b].minus(&support[a])).collect()
    }

    /// How far each term of each equation, the origin included, is above its pair in a cell, in some unit.
    pub(crate) fn excesses(&self, cell: &Cell) -> Vec<f64> {
        let slacks = cell.slacks(&self.supports, |point| point.height).expect("the enumeration has computed them");
        let points = self.supports.iter().flatten().zip(slacks.into_iter().flatten());
        points.filter(|(point, _)| !point.is_rising).map(|(_, slack)| slack as f64).collect()
    }
}

/// The terms of a support, and then the constant term if it has none.
pub(crate) fn with_origin(support: &[Exponents], size: usize) -> impl Iterator<Item = Exponents> {
    let origin = Some(vec![0; size]).filter(|origin| !support.contains(origin));
    support.iter().cloned().chain(origin)
}

/// Bits that look random and are the same in every run, for a term of an equation. Each use has a seed of its own.
pub(crate) fn hash(equation: usize, term: usize, seed: u64) -> u64 {
    xxhash_rust::xxh64::xxh64(&((equation as u64) << 32 | term as u64).to_le_bytes(), seed)
}
