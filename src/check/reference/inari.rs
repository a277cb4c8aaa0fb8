//! The instance on inari, whose elementary functions are those of MPFR. Its decorations give the flags.

use boxwood_isa::{Binary, Unary};
use inari::{DecInterval, Decoration};

use super::{Enclosure, Image, Scalar, Set};
use crate::Interval;

impl From<Interval> for inari::Interval {
    fn from(interval: Interval) -> Self {
        Self::try_from((interval.lo(), interval.hi())).unwrap_or(Self::EMPTY)
    }
}

impl From<inari::Interval> for Interval {
    fn from(interval: inari::Interval) -> Self {
        Self::new(interval.inf(), interval.sup())
    }
}

impl Scalar for inari::Interval {
    fn unary(self, op: Unary) -> Image<Self> {
        let x = DecInterval::new(self);
        let (one, square) = (Self::exactly(1.0), self.sqr());
        // The operators that inari lacks are quotients, and near zero the start of a series with a bound on the rest.
        let quotient = |flags: DecInterval, dividend: Self, divisor: Self, series: Self| {
            let value = (dividend / divisor).join(series.when(divisor.holds(0.0))).meet(series);
            Image { value, ..image(flags) }
        };
        let tail = || Self::between(0.0, 1.0) * square / (one - square).at_least(0.0);
        image(match op {
            Unary::Sqr => x.sqr(),
            Unary::Sqrt => x.sqrt(),
            Unary::Exp => x.exp(),
            Unary::Ln => x.ln(),
            Unary::Abs => x.abs(),
            Unary::Sign => x.sign(),
            Unary::Floor => x.floor(),
            Unary::Ceil => x.ceil(),
            Unary::Saw => {
                let tooth = (self + Self::exactly(0.5)).floor();
                let value = (self - tooth).meet(Self::between(-0.5, 0.5));
                return Image { value, defined: !self.is_empty(), continuous: tooth.is_singleton() };
            }
            Unary::Sin => x.sin(),
            Unary::Cos => x.cos(),
            Unary::Tan => x.tan(),
            Unary::Asin => x.asin(),
            Unary::Acos => x.acos(),
            Unary::Atan => x.atan(),
            Unary::Sinh => x.sinh(),
            Unary::Cosh => x.cosh(),
            Unary::Tanh => x.tanh(),
            Unary::Asinh => x.asinh(),
            Unary::Acosh => x.acosh(),
            Unary::Atanh => x.atanh(),
            Unary::Sinc => return quotient(x, self.sin(), self, (one - square).join(one).at_least(-1.0)),
            Unary::Atanhc => return quotient(x.atanh(), self.atanh(), self, one + tail()),
            Unary::Atanhccc => {
                return quotient(x.atanh(), self.atanh() - self, self.powi(3), one / Self::exactly(3.0) + tail());
            }
            Unary::Cbrt
            | Unary::Erf
            | Unary::Erfc
            | Unary::Gamma
            | Unary::Lgamma
            | Unary::LambertW
            | Unary::LambertWm1 => {
                return borrowed(Enclosure::from(self.bounds()).unary(op));
            }
            _ => unreachable!("a rule is missing"),
        })
    }

    fn binary(self, op: Binary, other: Self) -> Image<Self> {
        let (a, b) = (DecInterval::new(self), DecInterval::new(other));
        image(match op {
            Binary::Mul => a * b,
            Binary::Div => a / b,
            Binary::Min => a.min(b),
            Binary::Max => a.max(b),
            Binary::Atan2 => a.atan2(b),
            Binary::Pow => a.pow(b),
            _ if op.family_domain().is_some() => {
                return borrowed(Enclosure::from(self.bounds()).binary(op, other.bounds().into()));
            }
            _ => unreachable!("a rule is missing"),
        })
    }

    fn power(self, exponent: i32) -> Image<Self> {
        image(DecInterval::new(self).powi(exponent))
    }
}

/// inari has no special functions, so the plain ones stand in.
fn borrowed(Image { value, defined, continuous }: Image) -> Image<inari::Interval> {
    Image { value: value.bounds().into(), defined, continuous }
}

fn image(result: DecInterval) -> Image<inari::Interval> {
    Image {
        value: result.interval().unwrap_or(inari::Interval::EMPTY),
        defined: result.decoration() >= Decoration::Def,
        continuous: result.decoration() >= Decoration::Dac,
    }
}

#[cfg(test)]
mod tests {
    use boxwood_isa::{Instruction, Program};

    use super::*;
    use crate::fuzz::{Generator, Operation, ulps_between};
    use crate::reference::Function;
    use crate::{Backend, Evaluator};

    /// `BOXWOOD_ROUNDS` makes the run longer.
    fn rounds() -> usize {
        std::env::var("BOXWOOD_ROUNDS").map_or(3000, |rounds| rounds.parse().unwrap())
    }

    fn excess(outer: Interval, inner: Interval) -> f64 {
        ulps_between(outer.lo(), inner.lo()).max(ulps_between(inner.hi(), outer.hi()))
    }

    /// Whether inari gives the tightest interval, which every enclosure must then hold.
    fn is_tightest(program: &Program) -> bool {
        use Unary::*;
        match *program.code(0) {
            [Instruction::Unary(op, _)] => !matches!(op, Saw | Sinc | Atanhc | Atanhccc) && op < Cbrt,
            [instruction] => !matches!(instruction, Instruction::Linear(..)),
            _ => false,
        }
    }

    /// Whether inari, which divides by an interval around π, cannot tell on which side of a turning point an end is.
    fn is_beyond_inari(operation: Operation, x: Interval) -> bool {
        let near_a_turn = |end: f64| {
            let turns = end / std::f64::consts::FRAC_PI_2;
            end != 0.0 && (turns - turns.round()).abs() <= 4.0 * f64::EPSILON * turns.abs()
        };
        let circular = matches!(operation, Operation::Unary(Unary::Sin | Unary::Cos | Unary::Tan));
        circular && (near_a_turn(x.lo()) || near_a_turn(x.hi()))
    }

    #[test]
    fn single_operations_hold_the_tightest_interval() {
        let mut generator = Generator::new(1788);
        for operation in Operation::all() {
            let mut worst = [0.0f64; 2];
            for _ in 0..rounds() {
                let program = generator.single(operation);
                let (function, bounds) =
                    (Function::from_program(&program, 0), generator.sample(program.inputs().len()).bounds);
                let (plain, oracle) = (
                    function.forward::<Enclosure>(&bounds).image(),
                    function.forward::<inari::Interval>(&bounds).image(),
                );
                let (ours, best) = (plain.value.bounds(), oracle.value.bounds());
                let context = || format!("{program}{bounds:?}\n{plain:?}\n{oracle:?}");
                if is_beyond_inari(operation, bounds[0]) {
                    assert!(excess(ours, best) <= 1.0, "{}", context());
                    continue;
                }
                assert_eq!((plain.defined, ours.is_empty()), (oracle.defined, best.is_empty()), "{}", context());
                if !is_tightest(&program) {
                    assert!(best.is_empty() || plain.value.meets(best.into()), "{}", context());
                    continue;
                }
                assert!(ours.encloses(best) && excess(ours, best) <= 1.0, "{}", context());
                assert_eq!(plain.continuous, oracle.continuous, "{}", context());
                worst[0] = worst[0].max(excess(ours, best));
                for backend in Backend::available() {
                    let found =
                        Evaluator::with_backend(program.clone(), backend).evaluate(0, &bounds).unwrap()[0].value;
                    assert!(found.encloses(best), "{}\n{backend}: {found}", context());
                    worst[1] = worst[1].max(excess(found, best));
                }
            }
            if worst != [0.0; 2] {
                println!("{operation:?}: the reference exceeds by {} ulps, and the machine by {}", worst[0], worst[1]);
            }
        }
    }

    /// A result is bounded by one step each way from the rounded value, so that must be less than an ulp off.
    #[test]
    fn the_plain_functions_hold_the_true_value_at_points() {
        let mut generator = Generator::new(754);
        for _ in 0..2 * rounds() {
            let [x, y] = [(); 2].map(|()| Interval::point(generator.number()));
            let (plain, oracle) = (Enclosure::from(x), inari::Interval::from(x));
            let unary = Unary::ALL.iter().map(|&op| (Operation::Unary(op), plain.map(op), oracle.map(op)));
            let of_two =
                |&op| (Operation::Binary(op), plain.binary(op, y.into()).value, oracle.binary(op, y.into()).value);
            for (operation, ours, best) in unary.chain(Binary::ALL.iter().map(of_two)) {
                let holds = match operation {
                    Operation::Unary(Unary::Saw | Unary::Sinc | Unary::Atanhc | Unary::Atanhccc) => {
                        best.is_empty() || ours.meets(best.bounds().into())
                    }
                    _ => ours.bounds().encloses(best.into()),
                };
                assert!(holds, "{operation:?} of {x} and {y}: {ours:?} against {best:?}");
            }
        }
    }

    #[test]
    fn both_instances_agree_on_the_passes_of_a_program() {
        let mut generator = Generator::new(2015);
        for _ in 0..rounds() {
            let program = generator.program();
            let (function, sample) = (Function::from_program(&program, 0), generator.sample(program.inputs().len()));
            let point: Vec<_> = sample.points[0].iter().copied().map(Interval::point).collect();
            let (plain, oracle) =
                (function.forward::<Enclosure>(&sample.bounds), function.forward::<inari::Interval>(&point));
            if !oracle.image().defined {
                continue;
            }
            let target = oracle.image().value;
            assert!(plain.image().value.meets(target.bounds().into()), "{program}{sample:?}");
            let narrowed = plain.project(target.bounds().into()).unwrap_or_else(|| panic!("{program}{sample:?}"));
            assert!(narrowed.inputs().all(|(k, x)| x.holds(sample.points[0][k])), "{program}{sample:?}");
            let narrowed =
                function.forward(&sample.bounds).project(target).unwrap_or_else(|| panic!("{program}{sample:?}"));
            assert!(narrowed.inputs().all(|(k, x)| x.holds(sample.points[0][k])), "{program}{sample:?}");
            if let (Some(ours), Some(theirs)) = (plain.adjoint(), oracle.adjoint()) {
                assert!(
                    ours.inputs().zip(theirs.inputs()).all(|(a, b)| a.1.meets(b.1.bounds().into())),
                    "{program}{sample:?}"
                );
            }
        }
    }
}
