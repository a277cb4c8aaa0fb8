//! Equations whose roots are tabulated. Each root must be proved unique, and `verify` must confirm it.

use boxwood::verify::{Verdict, Verifier};
use boxwood::{Kind, Model, ModelBuilder, Options};

/// The first coordinates of all solutions, in rising order.
fn proved_roots(model: &Model) -> Vec<f64> {
    let answer = boxwood::solve(model, &Options::default()).unwrap();
    assert!(answer.boxes.iter().all(|found| found.kind == Kind::Unique), "{:?}", answer.boxes);
    let verdicts = Verifier::new(model).answer(&answer).unwrap();
    assert!(verdicts.iter().all(|verdict| *verdict == Verdict::Confirmed), "{verdicts:?}");
    let mut roots: Vec<_> = answer.boxes.iter().map(|found| found.bounds[0].mid()).collect();
    roots.sort_by(f64::total_cmp);
    roots
}

fn roots_of(equation: &str, domain: &str) -> Vec<f64> {
    proved_roots(&Model::parse(&format!("variables x in {domain}; constraints {equation}; end")).unwrap())
}

fn assert_near(found: &[f64], expected: &[f64]) {
    let agree = found.len() == expected.len() && found.iter().zip(expected).all(|(a, b)| (a - b).abs() < 1e-9);
    assert!(agree, "{found:?}, and not {expected:?}");
}

#[test]
fn the_zeros_of_j0_are_all_found() {
    let zeros = roots_of("besselj(0, x) = 0", "[0, 1000]");
    assert_near(&zeros[..5], &[2.404_825_557_7, 5.520_078_110_3, 8.653_727_912_9, 11.791_534_439, 14.930_917_708_5]);
    assert_eq!(zeros.len(), 318);
    // McMahon's expansion.
    let later = (50..=318).map(|k| (f64::from(k) - 0.25) * std::f64::consts::PI);
    assert_near(&zeros[49..], &Vec::from_iter(later.map(|b| b + 1.0 / (8.0 * b) - 31.0 / (384.0 * b.powi(3)))));
}

#[test]
fn other_equations_have_their_tabulated_roots() {
    let cases: [(&str, &str, &[f64]); 20] = [
        ("besselj(1, x) = 0", "[0, 8]", &[0.0, 3.831_705_970_2, 7.015_586_669_8]),
        ("besselj(50, x) = 0", "[1, 60]", &[57.116_899_160_1]),
        ("bessely(0, x) = 0", "[0, 8]", &[0.893_576_966_3, 3.957_678_419_3, 7.086_051_060_3]),
        ("diff(besselj(1, x), x) = 0", "[0, 6]", &[1.841_183_781_3, 5.331_442_773_5]),
        // The first mode of a clamped circular plate.
        ("besselj(0, x)*besseli(1, x) + besselj(1, x)*besseli(0, x) = 0", "[1, 5]", &[3.196_220_616_6]),
        ("erf(x) = 1/2", "[-oo, oo]", &[0.476_936_276_2]),
        ("erfc(x/sqrt(2)) = 0.05", "[-oo, oo]", &[1.959_963_984_5]),
        ("gamma(x) = 24", "[1, oo]", &[5.0]),
        ("gamma(x) = sqrt(pi)", "[0, 1]", &[0.5]),
        ("diff(gamma(x), x) = 0", "[0, 9]", &[1.461_632_145]),
        ("digamma(x) = 0", "[-1.9, 9]", &[-1.573_498_473_2, -0.504_083_008_3, 1.461_632_145]),
        ("lgamma(x) = 0", "[-3, oo]", &[-2.747_682_646_7, -2.457_024_738_2, 1.0, 2.0]),
        ("polygamma(1, x) = pi^2/2", "[0, 9]", &[0.5]),
        ("x = lambertw(1)", "[0, 1]", &[0.567_143_290_4]),
        // Wien's displacement law.
        ("lambertw(-x*exp(-x)) = -0.034885768255724", "[2, 9]", &[5.0]),
        ("lambertw(-ln(2)/x, -1) = -ln(4)", "[0.1, 9]", &[2.0]),
        ("cbrt(x) = x/4", "[-9, -1]", &[-8.0]),
        ("nthroot(x, 5) = -2", "[-oo, oo]", &[-32.0]),
        ("cot(x) = 0", "[0, 3]", &[std::f64::consts::FRAC_PI_2]),
        ("x + round(x) = 0", "[-2, 2]", &[0.0]),
    ];
    for (equation, domain, expected) in cases {
        println!("{equation}");
        assert_near(&roots_of(equation, domain), expected);
    }
}

#[test]
fn a_fibre_guides_the_modes_whose_cutoffs_it_passes() {
    let modes = |l: usize| {
        let text = include_str!("../../../examples/fibre.bch").replace("l = 0;", &format!("l = {l};"));
        proved_roots(&Model::parse(&text).unwrap())
    };
    // V is 7.70, and the cutoffs of order l are the zeros of the Bessel function J of order l − 1.
    assert_eq!([0, 1, 2, 3, 4, 5, 6].map(|l| modes(l).len()), [3, 2, 2, 1, 1, 1, 0]);
    assert_near(&modes(0), &[2.125_108_105_1, 4.840_017_062_0, 7.373_147_303_4]);
}

#[test]
fn the_builder_has_the_same_functions() {
    let builder = ModelBuilder::new();
    let x = builder.variable("x", 3.0..=6.0);
    builder.require(x.besselj(2).equals(0));
    assert_near(&proved_roots(&builder.build().unwrap()), &[5.135_622_301_8]);

    let builder = ModelBuilder::new();
    let x = builder.variable("x", 0.0..=9.0);
    let [one, four] = [1, 4].map(|value| builder.number(value));
    let root = (-32 * one).nthroot(5);
    builder.require(builder.det([[builder.norm([x, four]), root], [one, (10 * one).log10()]]).equals(7));
    assert_near(&proved_roots(&builder.build().unwrap()), &[3.0]);

    builder.require(x.besselk(101).equals(1));
    assert!(builder.build().unwrap_err().to_string().contains("from -100 to 100"));
}
