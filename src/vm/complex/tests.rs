use boxwood_frontend::Number;
use proptest::prelude::*;

use super::*;
use crate::vm::lanes::LANES;

type Exact = [Number; 2];

fn exact(x: f64) -> Number {
    Number::try_from(x).unwrap()
}

/// Every register in rational arithmetic, with each coefficient at one end of its interval.
fn run_exactly(code: &ComplexCode, mut values: Vec<Exact>, coefficient: f64) -> Vec<Exact> {
    for &instruction in &code.code {
        let value = match instruction {
            Instruction::Binary(_, a, b) => {
                let ([a, b], [c, d]) = (&values[a.index()], &values[b.index()]);
                [a * c - b * d, a * d + b * c]
            }
            Instruction::Linear(_, run) => [0, 1].map(|part| {
                let term = |term: &Summand| &values[term.operand.index()][part] * exact(coefficient);
                code.summands[run.range()].iter().map(term).fold(Number::ZERO, |sum, term| sum + term)
            }),
            _ => unreachable!(),
        };
        values.push(value);
    }
    values
}

fn part() -> impl Strategy<Value = f64> {
    (-2.0..2.0, prop_oneof![4 => Just(0), 1 => -400..90]).prop_map(|(x, power): (f64, i32)| x * 2f64.powi(power))
}

proptest! {
    #[test]
    fn each_disc_holds_the_exact_value(
        centres in [[part(), part()], [part(), part()]],
        radius in prop_oneof![Just(0.0), 0.0..1e-12, 0.0..1.0],
        coefficient in part(),
        slack in prop_oneof![Just(0.0), 0.0..1e-9],
    ) {
        let (mut code, range) = (ComplexCode::new(2), Interval::new(coefficient, coefficient + slack));
        let product = code.product(Reg(0), Reg(1));
        let sum = code.sum([Reg(0), Reg(1), Reg(0)].map(|operand| (range, operand)));
        let cube = code.product(product, sum);
        code.sum([product, sum, cube].map(|operand| (range, operand)));
        let code = Arc::new(code);
        // The point (0.6, 0.8)·radius lies on the rim of a disc.
        let [along, across] = [3, 4].map(|side| exact(radius) * Number::from(side) / Number::from(5));
        let values = run_exactly(&code, centres.map(|[re, im]| [exact(re) + &along, exact(im) + &across]).into(), coefficient);
        for backend in Backend::available() {
            let mut machine = ComplexMachine::new(&code, backend);
            for (input, [re, im]) in centres.into_iter().enumerate() {
                (machine.values[input], machine.radii[input]) = (ComplexRow::splat(Complex { re, im }), Row([radius; LANES]));
            }
            machine.forward();
            machine.enclose();
            for (register, [re, im]) in values.iter().enumerate() {
                let (centre, reach) = (machine.values[register].lane(3), machine.radii[register].0[3]);
                prop_assert!((re - exact(centre.re)).sqr() + (im - exact(centre.im)).sqr() <= exact(reach).sqr());
            }
        }
    }
}

#[test]
fn an_overflow_leaves_no_finite_radius() {
    let mut code = ComplexCode::new(1);
    let square = code.product(Reg(0), Reg(0));
    let fourth = code.product(square, square);
    let mut machine = ComplexMachine::new(&Arc::new(code), Backend::fastest());
    machine.values[0] = ComplexRow::splat(Complex::real(1e100));
    machine.forward();
    machine.enclose();
    assert!(!machine.radii[fourth.index()].0[0].is_finite());
}
