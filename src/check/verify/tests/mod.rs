mod exact;
mod large;
mod optimum;

use std::f64::consts::SQRT_2;

use super::{Budget, Verdict, Verifier};
use crate::{Domain, Interval, Kind, Model, Region};

fn intervals(bounds: &[[f64; 2]]) -> Vec<Interval> {
    bounds.iter().map(|&[lo, hi]| Interval::new(lo, hi)).collect()
}

fn claim(kind: Kind, bounds: &[[f64; 2]]) -> Region {
    Region::new(kind, intervals(bounds))
}

fn proved(bounds: &[[f64; 2]], proof: &[[f64; 2]]) -> Region {
    Region { proof: Some(intervals(proof)), ..claim(Kind::Unique, bounds) }
}

#[track_caller]
fn assert_verdict(model: &str, region: &Region, expected: &str) {
    let verdict = Verifier::new(&Model::parse(model).unwrap()).region(region).to_string();
    assert!(verdict.starts_with(expected), "{verdict}");
}

/// A forged claim is refuted or undecided. A small effort is enough to show that no rule lets it pass.
#[track_caller]
fn assert_not_confirmed(model: &str, region: &Region) {
    let model = Model::parse(model).unwrap();
    let verifier = Verifier::new(&model);
    assert!(verifier.prove(region, &Budget::new(FORGERY_WORK, &verifier.stop())).is_err(), "{region:?} is confirmed");
}

const FORGERY_WORK: u64 = 1_000_000;

const CIRCLE: &str = "variables x in [-9, 9]; y in [-9, 9]; constraints x^2 + y^2 = 4; x = y; end";
/// The two doubles around √2.
const ROOT: [f64; 2] = [SQRT_2.next_down(), SQRT_2];

#[test]
fn the_tightest_box_is_confirmed_and_its_neighbours_are_refuted() {
    assert_verdict(CIRCLE, &proved(&[ROOT; 2], &[[-1.0, 9.0]; 2]), "confirmed");
    for shifted in [[SQRT_2, SQRT_2.next_up()], [1.4, ROOT[0].next_down()], [1.5, 1.6]] {
        let verdict = Verifier::new(&Model::parse(CIRCLE).unwrap()).region(&claim(Kind::Unique, &[ROOT, shifted]));
        assert!(!verdict.passes(), "{shifted:?}");
    }
    assert_verdict(CIRCLE, &claim(Kind::Unique, &[[SQRT_2.next_up(), 1.5]; 2]), "refuted: it holds no root");
    assert_verdict(CIRCLE, &proved(&[[1.5, 1.6]; 2], &[[1.0, 2.0]; 2]), "refuted");
}

#[test]
fn two_roots_are_refuted() {
    assert_verdict(CIRCLE, &claim(Kind::Unique, &[[-2.0, 2.0]; 2]), "refuted: it holds two roots");
    assert_verdict(CIRCLE, &proved(&[ROOT; 2], &[[-2.0, 2.0]; 2]), "refuted: its proof box holds two roots");
    let close = "variables x in [0, 2]; constraints (x - 1)*(x - 1.000000001) = 0; end";
    assert_verdict(close, &claim(Kind::Boundary, &[[0.5, 1.7]]), "refuted: it holds two roots");
}

#[test]
fn the_box_that_fools_the_hansen_matrix_is_refuted() {
    let model = "variables x in [-1, 1]; y in [-1, 1]; constraints x - y*sin(10*x)/2 = 0; y - 1/2 = 0; end";
    assert_verdict(model, &claim(Kind::Unique, &[[-1.0, 1.0]; 2]), "refuted: it holds two roots");
    assert_verdict(model, &proved(&[[0.0, 0.0], [0.5, 0.5]], &[[-1.0, 1.0]; 2]), "refuted");
    assert_verdict(model, &proved(&[[0.0, 0.0], [0.5, 0.5]], &[[-0.2, 0.2], [-1.0, 1.0]]), "confirmed");
}

#[test]
fn jumps_holes_and_double_roots_are_not_taken_for_roots() {
    let around_zero = claim(Kind::Unique, &[[-0.25, 0.25]]);
    for equation in ["x + chi(x, -0.001, 0.001)", "x + 0*ln(x^2)", "x^2 + 1e-400", "x*x/x", "1/x"] {
        let model = Model::parse(&format!("variables x in [-1, 1]; constraints {equation} = 0; end")).unwrap();
        assert!(!Verifier::new(&model).region(&around_zero).passes(), "{equation}");
    }
}

#[test]
fn unique_needs_the_domains_and_inequalities_and_boundary_does_not() {
    let tenth = [[0.099, 0.101]];
    let on_edge = "variables x in [0.1, 1]; constraints 10*x = 1; end";
    assert_verdict(on_edge, &claim(Kind::Unique, &tenth), "confirmed");
    assert_verdict(on_edge, &claim(Kind::Boundary, &tenth), "confirmed");
    assert_verdict("variables x in [0.2, 1]; constraints 10*x = 1; end", &claim(Kind::Unique, &tenth), "refuted");
    let cut = |inequality| format!("variables x in [0, 9]; constraints x^2 = 4; {inequality}; end");
    assert_verdict(&cut("x <= 2"), &claim(Kind::Unique, &[[1.9, 2.1]]), "confirmed");
    assert_verdict(&cut("x < 2"), &claim(Kind::Unique, &[[1.9, 2.1]]), "refuted: the root breaks");
    assert_verdict(&cut("sqrt(1 - x) <= 5"), &claim(Kind::Unique, &[[1.9, 2.1]]), "refuted: the root breaks");
}

#[test]
fn a_boundary_root_is_at_most_just_outside() {
    let model = |constraints| format!("variables x in [0, 1]; constraints {constraints}; end");
    assert_verdict(&model("x + 1e-17 = 0"), &claim(Kind::Boundary, &[[-1e-16, 1e-16]]), "confirmed");
    for bounds in [[-1000.1, -999.9], [-1000.1, 0.5]] {
        assert_verdict(&model("x + 1000 = 0"), &claim(Kind::Boundary, &[bounds]), "refuted: x is far outside");
    }
    let half = claim(Kind::Boundary, &[[0.0, 1.0]]);
    assert_verdict(&model("2*x = 1; x >= 0.5000000000000000001"), &half, "confirmed");
    for broken in ["2*x = 1; x >= 0.6", "2*x = 1; sqrt(x - 0.6) >= 0"] {
        assert_verdict(&model(broken), &half, "refuted: the root is far from satisfying");
    }
    let tiny = "variables x in [1e-20, 2e-20]; constraints x = 5e-20; end";
    assert_verdict(tiny, &claim(Kind::Boundary, &[[1e-20, 6e-20]]), "refuted: x is far outside");
}

#[test]
fn nothing_is_confirmed_if_a_parameter_may_have_no_value() {
    let mut model = Model::parse("constants a in [3, 4]; variables x in [0, 1]; constraints x <= a; end").unwrap();
    let pi = std::f64::consts::PI;
    let verdicts = |model: &Model| {
        [claim(Kind::Inner, &[[0.0, 1.0]]), claim(Kind::Unique, &[[0.5, 0.5]])]
            .map(|region| Verifier::new(model).region(&region).to_string())
    };
    // From π to a number just below it, and then from π to π.
    model.parameters[0].domain = Domain { lower: [pi, pi.next_up()], upper: [pi.next_down(), pi], ..Domain::ENTIRE };
    assert_eq!(verdicts(&model), ["undecided: the interval of a may be empty"; 2]);
    model.parameters[0].domain.upper = [pi, pi.next_up()];
    assert_eq!(verdicts(&model), ["confirmed"; 2]);
    // Only the exact ends tell this number from π.
    let below_pi = Domain::parse("3", "3.1415926535897932").unwrap();
    model.parameters[0].domain = Domain::parse("pi", "4").unwrap().up_to(below_pi);
    assert_eq!(verdicts(&model), ["undecided: the interval of a may be empty"; 2]);
}

#[test]
fn an_exact_root_on_an_edge_is_confirmed() {
    let model = "variables x in [3, 4]; y in [0, 1]; constraints 0.1*x - 0.3 + sin(y) = 0; y*exp(x) = 0; end";
    assert_verdict(model, &proved(&[[3.0, 3.0], [0.0, 0.0]], &[[2.9, 3.1], [-0.1, 0.1]]), "confirmed");
    let mixed = "variables x in [0, 4]; y in [0, 4]; constraints x*y = 0; y^2 + x = 2; end";
    assert_verdict(mixed, &claim(Kind::Unique, &[[0.0, 0.0], ROOT]), "confirmed");
}

#[test]
fn a_root_must_be_in_the_box_for_each_value_of_the_parameters() {
    let model = "constants a in [1, 4]; b in [0, 1]; variables x in [0, 9]; y in [-9, 9];
                 constraints x^2 = a; y + x*b = x*x; end";
    assert_verdict(model, &proved(&[[1.0, 2.0], [-1e-9, 4.0 + 1e-9]], &[[0.5, 9.0], [-9.0, 9.0]]), "confirmed");
    assert_verdict(model, &claim(Kind::Unique, &[[1.0, 2.0], [-1e-9, 3.999]]), "refuted");
}

#[test]
fn a_manifold_has_one_solution_for_each_free_value() {
    let model = "variables x in [-9, 9]; y in [-9, 9]; constraints x^2 + y^2 = 25; end";
    let piece = |y| Region { free: vec![0], ..claim(Kind::Manifold, &[[-3.0, 3.0], y]) };
    assert_verdict(model, &piece([4.0, 5.000001]), "confirmed");
    assert_verdict(model, &piece([4.001, 5.1]), "refuted");
    assert_verdict(model, &piece([-6.0, 6.0]), "refuted");
}

#[test]
fn an_inner_box_satisfies_the_constraints_everywhere() {
    let model = |constraint| format!("variables x in [-9, 9]; y in [-9, 9]; constraints {constraint}; end");
    let corner = claim(Kind::Inner, &[[-1.0, 3.0], [0.0, 4.0]]);
    assert_verdict(&model("x*x + y*y <= 25"), &corner, "confirmed");
    assert_verdict(&model("x*x - 2*x*y + y*y >= -0.01"), &corner, "confirmed");
    assert_verdict(&model("max(x, 3) = 3"), &corner, "confirmed");
    for broken in ["x*x + y*y < 25", "sqrt(x) <= 9", "(x - 0.7)^2 + (y - 1.3)^2 >= 1e-6", "x = y"] {
        assert_verdict(&model(broken), &corner, "refuted: a point of it breaks");
    }
    assert_verdict(&model("x <= 99"), &claim(Kind::Inner, &[[0.0, 9.5], [0.0, 1.0]]), "refuted: x is outside");
}

#[test]
fn an_inner_box_may_choose_parameter_values_for_each_point() {
    let relay = "constants a in [0, 2]; b in [0, 1]; d in [1, 8]; e in [4, 5]; f in [9, 10]; g in [1, 8];
                 variables x in [-20, 20]; y in [-20, 20];
                 constraints (x - a)^2 + (y - b)^2 = d^2; (x - e)^2 + (y - f)^2 = g^2; end";
    assert_verdict(relay, &claim(Kind::Inner, &[[0.0, 2.0], [3.0, 9.0]]), "confirmed");
    assert_verdict(relay, &claim(Kind::Inner, &[[0.0, 2.0], [3.0, 9.001]]), "refuted");
    let coupled = "constants a in [0, 1]; b in [0, 1]; variables x in [-9, 9]; y in [-9, 9];
                   constraints x = a + b; y = a - b; end";
    assert_verdict(coupled, &claim(Kind::Inner, &[[0.6, 1.4], [-0.4, 0.4]]), "confirmed");
    assert_verdict(coupled, &claim(Kind::Inner, &[[0.1, 1.4], [-0.4, 0.4]]), "refuted");
    let jump = "constants a in [-1, 1]; variables x in [-9, 9]; constraints x = sign(a); end";
    assert_verdict(jump, &claim(Kind::Inner, &[[0.25, 0.5]]), "refuted");
    let twice = "constants a in [0, 1]; variables x in [-9, 9]; constraints x = a*(1 - a); end";
    assert_verdict(twice, &claim(Kind::Inner, &[[0.0, 0.25]]), "confirmed");
    assert!(
        !Verifier::new(&Model::parse(twice).unwrap()).effort(0).region(&claim(Kind::Inner, &[[0.0, 0.3]])).passes()
    );
}

#[test]
fn a_result_is_checked_as_a_whole() {
    let model = Model::parse(CIRCLE).unwrap();
    let verifier = Verifier::new(&model);
    let boxes = [[1.0, 1.5], [-2.0, -1.0], [1.4, 2.0]].map(|bounds| claim(Kind::Unique, &[bounds; 2]));
    let same = Verdict::Refuted("box 1 holds the same root".into());
    assert_eq!(verifier.boxes(&["x", "y"], &boxes), Ok(vec![Verdict::Confirmed, Verdict::Confirmed, same]));
    assert!(verifier.boxes(&["x", "z"], &boxes).unwrap_err().to_string().contains("variable 2"));
    assert!(verifier.boxes(&["x"], &boxes).is_err());
    assert_eq!(verifier.region(&claim(Kind::Unknown, &[ROOT; 2])), Verdict::NoClaim);
    assert_verdict(CIRCLE, &claim(Kind::Unique, &[ROOT]), "refuted");
    assert_verdict(&CIRCLE.replace('4', "4.000001"), &proved(&[ROOT; 2], &[[1.0, 2.0]; 2]), "refuted");
}

#[test]
fn unknowns_that_are_zero_by_symmetry_are_placed_exactly() {
    let model = "variables x; y; z; constraints z^2 + x + 3*y = 2; 5*x*z + sin(y) = 0; 7*y*z + 11*x = 0; end";
    assert_verdict(model, &claim(Kind::Unique, &[[-1e-60, 1e-60], [0.0, 0.0], ROOT]), "confirmed");
}

#[test]
fn a_chain_of_blocks_is_confirmed_one_at_a_time() {
    let model = "variables x[30]; constraints x(1) = 1; for i = 2:30; x(i)^2*x(i-1) = 1; end end";
    let chain = |lo| proved(&[[0.999, 1.001]; 30], &[[lo, 1e6]; 30]);
    assert_verdict(model, &chain(-0.9), "confirmed");
    assert!(!Verifier::new(&Model::parse(model).unwrap()).region(&chain(-1.1)).passes());
}

#[test]
fn constant_parts_have_no_slope_and_no_jump() {
    let around_one = claim(Kind::Unique, &[[-0.5, 2.5]]);
    assert_verdict("variables x; constraints x + 0.25*sign(sin(pi)) = 1; end", &around_one, "confirmed");
    assert_verdict("variables x; constraints x + (0*x)^(x + 1) = 1; end", &around_one, "confirmed");
}
