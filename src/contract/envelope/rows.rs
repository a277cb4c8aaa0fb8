//! The rows that enclose each atom on a box: McCormick's for a product, and tangents and a secant for a curve.

use boxwood_isa::Unary;

use super::lifted::{Atom, Lifted, ONE, entropy};
use crate::contract::relax::Curve;
use crate::linear::LinearProgram;
use crate::vm::kernel::{Intervals, Packed};
use crate::vm::lanes::{LANES, Lanes, Reals, Row, vectorised, with_lanes};
use crate::vm::scalar;
use crate::{Backend, Interval};

/// A row with a larger number than this is too inexact to help. Tuning chose it.
const LARGEST: f64 = 1e12;

/// The work of sampling a curve.
const SAMPLE_WORK: u64 = 150;

/// Below −1/e, the least value of x·ln x.
const LEAST_ENTROPY: f64 = -0.367_879_441_171_443;

#[derive(Clone, Copy, PartialEq)]
enum Curvature {
    Convex,
    Concave,
}

/// A column that is a curve of another.
#[derive(Clone, Copy)]
struct Graph {
    curve: Curve,
    column: usize,
    argument: usize,
    /// The columns x and s, if the argument is x/s and the column is s times the curve.
    perspective: Option<[usize; 2]>,
}

impl Graph {
    fn of(lifted: &Lifted, column: usize) -> Option<Self> {
        match *lifted.atom(column)? {
            Atom::Curve(curve, argument) => Some(Self { curve, column, argument, perspective: None }),
            Atom::Product(a, b) => {
                let (argument, scale) = entropy(|column| lifted.atom(column), a.min(b), a.max(b))?;
                Some(Self { curve: Curve::Entropy, column, argument, perspective: scale.map(|s| [a.min(b), s]) })
            }
            _ => None,
        }
    }
}

/// Writes rows into a program, and remembers which atom each encloses.
pub(super) struct Rows {
    pub program: LinearProgram,
    /// For each row of the program, the column of its atom.
    pub owners: Vec<Option<usize>>,
    pub backend: Backend,
    pub work: u64,
}

impl Rows {
    pub(super) fn add(&mut self, owner: Option<usize>, terms: &[(usize, Interval)], side: Interval) -> bool {
        self.program.add_row(terms, side).map(|_| self.owners.push(owner)).is_some()
    }

    /// Starts a program on some columns. A curve gets a tangent where `hints` has its argument, if they have any.
    pub(super) fn relax(&mut self, lifted: &Lifted, columns: &[Interval], hints: &[f64]) {
        self.program.reset(columns);
        self.owners.clear();
        for (row, is_equation) in lifted.rows.iter().filter(|row| !lifted.is_cut(&row.0)) {
            self.add(None, &row.terms, if *is_equation { -row.constant } else { at_most(-row.constant) });
        }
        for (column, atom) in (lifted.variables..).zip(&lifted.atoms) {
            match *atom {
                Atom::Sum(ref sum) => _ = self.add(None, &[&sum.terms[..], &[(column, -ONE)]].concat(), -sum.constant),
                Atom::Product(a, b) => self.mccormick(column, column, a, b),
                Atom::Quotient(a, b) if a != b => self.mccormick(column, a, column, b),
                _ => {}
            }
            if let Some(graph) = Graph::of(lifted, column) {
                self.enclose_curve(graph, hints.get(graph.argument).copied());
            }
        }
    }

    /// Keeps the objective at most a value.
    pub(super) fn cut(&mut self, lifted: &Lifted, cutoff: f64) {
        if cutoff.is_finite() {
            self.add(None, &lifted.objective.terms, at_most(Interval::point(cutoff) - lifted.objective.constant));
        }
    }

    /// The four rows for product = a·b, each from (a − an end)·(b − an end) having a known sign.
    fn mccormick(&mut self, owner: usize, product: usize, a: usize, b: usize) {
        let ends = |column: usize| [self.program.columns[column].lo(), self.program.columns[column].hi()];
        let (of_a, of_b) = (ends(a), ends(b));
        for (i, j) in [(0, 0), (1, 1), (0, 1), (1, 0)] {
            if of_a[i].abs().max(of_b[j].abs()) < LARGEST {
                let (p, q) = (Interval::point(of_a[i]), Interval::point(of_b[j]));
                let side = if i == j { -at_most(p * q) } else { at_most(-(p * q)) };
                self.add(Some(owner), &[(product, ONE), (a, -q), (b, -p)], side);
            }
        }
    }

    /// How a curve bends on the cell, if that is known.
    fn curvature(&self, graph: Graph) -> Option<Curvature> {
        let is_positive = graph.perspective.is_none_or(|[_, scale]| self.program.columns[scale].lo() >= 0.0);
        curvature(graph.curve, self.program.columns[graph.argument]).filter(|_| is_positive)
    }

    fn enclose_curve(&mut self, graph: Graph, hint: Option<f64>) {
        let (curve, range) = (graph.curve, self.program.columns[graph.argument]);
        let Some(curvature) = self.curvature(graph) else { return self.band(graph) };
        let inner = |share: f64| range.mid() + share * range.width().min(10.0 * (1.0 + range.mid().abs()));
        let hint = hint.filter(|&hint| range.contains(hint));
        let places = [range.lo(), range.hi(), inner(0.0), hint.unwrap_or(f64::NAN), inner(-0.25), inner(0.25)];
        let samples = self.sample(curve, range, &places);
        for sample in samples.iter().flatten() {
            self.tangent(graph, curvature, sample);
        }
        let [Some(first), Some(last), ..] = samples else { return };
        let slope = Interval::point((last.value.mid() - first.value.mid()) / range.width());
        if slope.is_bounded() && slope.magnitude() < LARGEST {
            let rest = (first.value - slope * first.place).hull(last.value - slope * last.place);
            self.line(graph, slope, rest, curvature == Curvature::Convex);
        }
    }

    /// Two parallel lines, for a curve that is neither convex nor concave.
    fn band(&mut self, Graph { curve, column, argument, perspective }: Graph) {
        let range = self.program.columns[argument];
        self.work += SAMPLE_WORK;
        if range.is_bounded()
            && perspective.is_none()
            && let Some((fit, _)) = with_lanes!(self.backend, L => curve.fit::<L>(range, range.mid(), false))
        {
            let slope = Interval::point(fit.slope);
            let side = fit.rest - slope * Interval::point(range.mid());
            self.add(Some(column), &[(column, ONE), (argument, -slope)], side);
        }
    }

    fn tangent(&mut self, graph: Graph, curvature: Curvature, sample: &Sample) -> bool {
        let rest = sample.value - sample.slope * sample.place;
        sample.slope.magnitude() < LARGEST && self.line(graph, sample.slope, rest, curvature == Curvature::Concave)
    }

    /// The row for a curve that lies below or above the line slope·x + rest.
    fn line(&mut self, graph: Graph, slope: Interval, rest: Interval, is_below: bool) -> bool {
        let (own, side) =
            ((graph.column, ONE), |rest: Interval| if is_below { at_most(rest) } else { -at_most(-rest) });
        let is_known = slope.is_bounded() && rest.is_bounded();
        is_known
            && match graph.perspective {
                None => self.add(Some(graph.column), &[own, (graph.argument, -slope)], side(rest)),
                Some([x, scale]) => {
                    let rest = Interval::point(if is_below { rest.hi() } else { rest.lo() });
                    self.add(Some(graph.column), &[own, (x, -slope), (scale, -rest)], side(Interval::ZERO))
                }
            }
    }

    /// Adds the tangents that cut off the last solution by more than `tolerance` gives a column. Says whether any did.
    pub(super) fn separate(&mut self, lifted: &Lifted, tolerance: impl Fn(usize) -> f64) -> bool {
        let mut has_cut = false;
        for graph in (lifted.variables..lifted.columns()).filter_map(|column| Graph::of(lifted, column)) {
            let Some(curvature) = self.curvature(graph) else { continue };
            let (range, solution) = (self.program.columns[graph.argument], |column| self.program.solution(column));
            let [x, scale] = graph.perspective.map_or([solution(graph.argument), 1.0], |pair| pair.map(solution));
            // The slope at an end may be infinite.
            let inset = 1e-7 * range.width().min(1.0);
            let place = (x / scale).max(range.lo() + inset).min(range.hi() - inset);
            let [Some(sample), ..] = self.sample(graph.curve, range, &[place]) else { continue };
            let excess = scale * sample.value.mid() - self.program.solution(graph.column);
            if (if curvature == Curvature::Convex { excess } else { -excess }) > tolerance(graph.column) {
                has_cut |= self.tangent(graph, curvature, &sample);
            }
        }
        has_cut
    }

    /// The curve at each of some places that is in `range`, and where it is defined.
    fn sample(&mut self, curve: Curve, range: Interval, places: &[f64]) -> [Option<Sample>; LANES] {
        let place = |lane: usize| places.get(lane).copied().filter(|x| range.contains(*x) && x.abs() < LARGEST);
        if matches!(curve, Curve::Unary(Unary::Sqr)) {
            self.work += 10 * places.len() as u64;
            let sample = |x: Interval| Sample { place: x, value: x * x, slope: Interval::point(2.0 * x.lo()) };
            return std::array::from_fn(|lane| place(lane).map(Interval::point).map(sample));
        }
        self.work += SAMPLE_WORK;
        let points = Row(std::array::from_fn(|lane| place(lane).unwrap_or(1.0)));
        let (values, slopes, undefined) = with_lanes!(self.backend, L => sample_on::<L>(curve, &points));
        std::array::from_fn(|lane| {
            let place = Interval::point(place(lane).filter(|_| undefined >> lane & 1 == 0)?);
            Some(Sample { place, value: values.lane(lane), slope: slopes.lane(lane) }).filter(|s| s.value.is_bounded())
        })
    }
}

#[derive(Clone, Copy)]
struct Sample {
    place: Interval,
    value: Interval,
    slope: Interval,
}

fn sample_on<L: Lanes>(curve: Curve, points: &Row) -> (Packed, Packed, u8) {
    vectorised!(L, {
        let (points, mut values, mut slopes) =
            (Intervals::point(Reals::<L>::load(points)), Packed::default(), Packed::default());
        let image = curve.forward(points);
        values.store(image.value);
        slopes.store(curve.derivative(image.value, points));
        (values, slopes, image.flags.broken())
    })
}

/// Every number up to the greatest of an interval.
fn at_most(bound: Interval) -> Interval {
    Interval::new(f64::NEG_INFINITY, bound.hi())
}

/// Bounds on a column that its operands' bounds do not show.
pub(super) fn known_range(lifted: &Lifted, column: usize, columns: &[Interval]) -> Interval {
    let Some(Graph { curve: Curve::Entropy, perspective, .. }) = Graph::of(lifted, column) else {
        return Interval::ENTIRE;
    };
    Interval::new(LEAST_ENTROPY, f64::INFINITY) * perspective.map_or(ONE, |[_, scale]| columns[scale])
}

/// How a curve bends on the part of a range where it is defined, if that is one piece on which it bends one way.
fn curvature(curve: Curve, range: Interval) -> Option<Curvature> {
    use Curvature::{Concave, Convex};
    let convex_where_positive = |x: Interval| (x.lo() >= 0.0).then_some(Convex).or((x.hi() <= 0.0).then_some(Concave));
    match curve {
        Curve::Unary(Unary::Sqr | Unary::Exp | Unary::Abs | Unary::Cosh) | Curve::Entropy => Some(Convex),
        Curve::Unary(Unary::Sqrt | Unary::Ln | Unary::Acosh) => Some(Concave),
        Curve::Unary(Unary::Sinh | Unary::Asin | Unary::Atanh) => convex_where_positive(range),
        Curve::Unary(Unary::Tanh | Unary::Atan | Unary::Asinh | Unary::Acos) => convex_where_positive(-range),
        Curve::Unary(operator @ (Unary::Sin | Unary::Cos)) => {
            convex_where_positive(-scalar::unary(operator, range).value)
        }
        Curve::Unary(_) => None,
        Curve::Power(exponent) if exponent % 2 != 0 => convex_where_positive(range),
        Curve::Power(exponent) => (exponent >= 0 || convex_where_positive(range).is_some()).then_some(Convex),
        Curve::RealPower(exponent) if exponent.lo() >= 1.0 || exponent.hi() <= 0.0 => Some(Convex),
        Curve::RealPower(exponent) => (exponent.lo() >= 0.0 && exponent.hi() <= 1.0).then_some(Concave),
    }
}
