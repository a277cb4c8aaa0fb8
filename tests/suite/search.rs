//! The search for isolated roots, on the kinds of model that solvers get wrong.

use std::f64::consts::{PI, SQRT_2};

use boxwood::verify::Verifier;
use boxwood::{Answer, Backend, Contractor, Cse, Kind, Model, Options, Region, Shaving, Solver, Status, Strategy};

fn model(variables: &str, constraints: &str) -> Model {
    Model::parse(&format!("variables {variables} constraints {constraints} end")).unwrap()
}

fn solve_with(model: &Model, change: impl FnOnce(&mut Options)) -> Answer {
    let mut options = Options::default();
    options.threads = Some(1);
    change(&mut options);
    boxwood::solve(model, &options).unwrap()
}

fn solve(variables: &str, constraints: &str) -> Answer {
    let answer = solve_with(&model(variables, constraints), |_| {});
    assert_eq!(answer.status, Status::Complete);
    answer
}

fn of_kind(answer: &Answer, kind: Kind) -> Vec<&Region> {
    answer.boxes.iter().filter(|region| region.kind == kind).collect()
}

/// The `unique` boxes are narrow, and are at these points in this order.
#[track_caller]
fn assert_roots<const N: usize>(answer: &Answer, roots: &[[f64; N]]) {
    let found = of_kind(answer, Kind::Unique);
    assert_eq!(found.len(), roots.len(), "{:?}", answer.boxes);
    for (bounds, &x) in found.iter().zip(roots).flat_map(|(region, root)| region.bounds.iter().zip(root)) {
        let tolerance = 1e-9 * x.abs().max(1e-6);
        assert!(bounds.width() <= tolerance && (bounds.mid() - x).abs() <= tolerance, "{bounds} is not at {x}");
    }
}

/// The only other boxes are narrow undecided ones around these values of the first variable.
#[track_caller]
fn assert_undecided(answer: &Answer, points: &[f64]) {
    let rest: Vec<_> = answer.boxes.iter().filter(|region| region.kind != Kind::Unique).collect();
    assert_eq!(rest.len(), points.len(), "{rest:?}");
    for (region, &x) in rest.iter().zip(points) {
        assert!(
            region.kind == Kind::Unknown && region.bounds[0].contains(x) && region.bounds[0].width() < 1e-4,
            "{region:?}"
        );
    }
}

#[test]
fn the_examples_have_their_numbers_of_roots_on_every_back_end() {
    let examples = [
        (include_str!("../../examples/arm.bch"), 2),
        (include_str!("../../examples/platform.bch"), 6),
        (include_str!("../../examples/equilibrium.bch"), 1),
        (include_str!("../../examples/tunnel-diodes.bch"), 9),
    ];
    for (text, count) in examples {
        let model = Model::parse(text).unwrap();
        let answers: Vec<_> =
            Backend::available().map(|backend| solve_with(&model, |options| options.backend = Some(backend))).collect();
        assert_eq!((of_kind(&answers[0], Kind::Unique).len(), answers[0].boxes.len()), (count, count), "{text}");
        assert!(answers.iter().all(|answer| answer.boxes == answers[0].boxes), "{text}");
        assert!(Verifier::new(&model).answer(&answers[0]).unwrap().iter().all(|verdict| verdict.passes()), "{text}");
    }
}

#[test]
fn a_thin_hansen_matrix_does_not_prove_uniqueness() {
    let answer = solve("x in [-1, 1]; y in [-1, 1];", "x - y*sin(10*x)/2 = 0; y = 0.5;");
    let side = 0.212_534_519_138_746_94;
    assert_roots(&answer, &[[-side, 0.5], [0.0, 0.5], [side, 0.5]]);
}

#[test]
fn roots_closer_than_the_precision_are_told_apart() {
    assert_roots(&solve("x in [-1, 1];", "(x - 1e-9)*(x - 3e-9)*exp(x) = 0;"), &[[1e-9], [3e-9]]);
}

#[test]
fn a_multiple_root_is_one_cluster() {
    let answer = solve("x in [-9, 9];", "exp(2*x) - 2*x*exp(x) + x^2 - 4*(exp(x) - x) + 4 = 0; x > 0;");
    assert_undecided(&answer, &[1.146_193_220_620_582_5]);
    assert_roots::<1>(&answer, &[]);
}

#[test]
fn an_exact_root_on_an_edge_is_unique_and_an_inexact_one_is_not() {
    assert_roots(&solve("x in [0, 2.5];", "x^3 - 3.5*x^2 + 2.5*x = 0;"), &[[0.0], [1.0], [2.5]]);
    assert_roots(&solve("n in [1, 2]; x in [0, 9];", "integer(n); x^2 = n + 1;"), &[[1.0, SQRT_2], [2.0, 3f64.sqrt()]]);
    assert_roots(&solve("x in [-9, 9];", "x^2 = 4; x < 2;"), &[[-2.0]]);
    let kinds: Vec<_> = solve("x in [0, 4*atan(1)];", "sin(x) = 0;").boxes.iter().map(|region| region.kind).collect();
    assert_eq!(kinds, [Kind::Unique, Kind::Boundary]);
}

#[test]
fn poles_jumps_and_holes_are_never_proved_roots() {
    for constraint in
        ["1/(x - 1) = 0;", "tan(x) + 0*x = 1e30*sign(x - 5);", "floor(x) = 0.5;", "(x - 1)^2/(x - 1) = 0;"]
    {
        let answer = solve("x in [0.5, 1.5];", constraint);
        assert!(
            answer.boxes.len() <= 1 && answer.boxes.iter().all(|region| region.kind == Kind::Unknown),
            "{constraint}"
        );
    }
}

#[test]
fn a_cancelled_term_still_has_to_be_defined() {
    let answer = solve("x in [-9, 9];", "x^2 - 2 + sqrt(x) - sqrt(x) = 0;");
    assert_roots(&answer, &[[SQRT_2]]);
    assert_undecided(&answer, &[]);
    assert!(solve("x in [-9, -1];", "0*ln(x) = 0;").boxes.is_empty());
}

#[test]
fn a_branch_that_is_not_taken_may_be_undefined() {
    let answer = solve("x in [-9, 9]; y in [-9, 9];", "chi(x, x + 3, ln(x)) = 0; chi(x, 2, ln(x)) = y;");
    assert_roots(&answer, &[[-3.0, 2.0], [1.0, 0.0]]);
}

#[test]
fn unbounded_domains_overflow_and_underflow_end() {
    assert_roots(&solve("x; y;", "x*y = 6; x - y = 1;"), &[[-2.0, -3.0], [3.0, 2.0]]);
    let answer = solve("x in [-1000, 1000];", "exp(3*x) - 2*exp(2*x) = 0*x - exp(x)*0.75;");
    assert_roots(&answer, &[[0.5f64.ln()], [1.5f64.ln()]]);
    assert!(
        of_kind(&answer, Kind::Unknown).iter().all(|tail| tail.bounds[0].lo() > 200.0 || tail.bounds[0].hi() < -600.0)
    );
    assert!(answer.boxes.len() <= 4 && answer.stats.nodes < 500, "{answer:?}");
}

#[test]
fn coordinates_of_very_different_scale_are_proved() {
    assert_roots(&solve("big in [1, 1e30]; small in [0, 1];", "big*small = 3; big = 3e40*small;"), &[[3e20, 1e-20]]);
}

#[test]
fn an_over_determined_system_with_no_exact_root_claims_no_proof() {
    let answer = solve("x in [-9, 9]; y in [-9, 9];", "exp(x) = 2; y = 2*x; cosh(y) = 2.125;");
    assert_undecided(&answer, &[std::f64::consts::LN_2]);
    assert_roots::<2>(&answer, &[]);
}

#[test]
fn infinitely_many_solutions_stop_at_the_limit_with_nothing_lost() {
    let line = model("x in [0, 1]; y in [0, 1];", "x*y = 0.25; sqrt(x*y) = 0.5;");
    let answer = solve_with(&line, |options| options.max_boxes = Some(300));
    assert_eq!(answer.status, Status::Limit);
    for x in [0.25, 0.3125, 0.5, 0.8, 1.0] {
        assert!(
            answer.boxes.iter().any(|region| region.bounds[0].contains(x) && region.bounds[1].contains(0.25 / x)),
            "{x}"
        );
    }
}

/// Has the 125 roots whose coordinates, mixed by a triangular matrix, are multiples of π from −2π to 2π.
fn lattice() -> Model {
    let mixed = "sin(x) + 0.3*sin(y + x/8) = 0; sin(y + x/8) - 0.2*sin(z - y/9) = 0; sin(z - y/9) + 0.4*sin(x) = 0;";
    model("x in [-7.5, 7.5]; y in [-7.5, 7.5]; z in [-7.5, 7.5];", mixed)
}

#[track_caller]
fn assert_lattice(boxes: &[Region]) {
    let index = |region: &Region| {
        let [x, y, z] = [0, 1, 2].map(|k| region.bounds[k].mid());
        [x, y + x / 8.0, z - y / 9.0]
            .map(|angle| if angle.sin().abs() < 1e-12 { (angle / PI).round() as i32 } else { 99 })
    };
    let mut found: Vec<_> = boxes.iter().map(index).collect();
    found.sort_unstable();
    assert_eq!(found, (0..125).map(|k| [k / 25 - 2, k / 5 % 5 - 2, k % 5 - 2]).collect::<Vec<_>>());
    assert!(boxes.iter().all(|region| region.kind == Kind::Unique));
}

#[test]
fn every_strategy_finds_the_same_roots() {
    let changes: [fn(&mut Strategy); 10] = [
        |_| {},
        |strategy| strategy.cse = Cse::Off,
        |strategy| strategy.cse = Cse::Basic,
        |strategy| strategy.cse = Cse::NoConflicts,
        |strategy| strategy.cse = Cse::Full,
        |strategy| strategy.shaving = Shaving::Off,
        |strategy| strategy.shaving = Shaving::All,
        |strategy| strategy.relaxation = false,
        |strategy| strategy.blocks = false,
        |strategy| strategy.contractor = Contractor::MohcOg,
    ];
    for change in changes {
        assert_lattice(&solve_with(&lattice(), |options| change(&mut options.strategy)).boxes);
    }
}

#[test]
fn the_roots_do_not_depend_on_the_threads() {
    for threads in [2, 3, 8] {
        assert_lattice(&solve_with(&lattice(), |options| options.threads = Some(threads)).boxes);
    }
}

#[test]
fn a_search_in_slices_finds_each_root_once() {
    let mut solver = Solver::new(&lattice(), &Options::default()).unwrap();
    solver.options_mut().max_nodes = Some(7);
    let (mut collector, mut pending, mut slices) = (solver.collector(), vec![solver.domain()], 0);
    while !pending.is_empty() {
        let keep = |region| collector.add(region).map_or(std::ops::ControlFlow::Continue(()), |_| unreachable!());
        (pending, slices) = (solver.search(pending, keep).unwrap().pending, slices + 1);
    }
    assert!(slices > 10);
    assert_lattice(&collector.finish());
}

#[test]
fn the_search_allocates_nothing_once_warm() {
    // It has no root, and needs a great many nodes to show that.
    let waves = "sin(40*x*y) + cos(31*y*z) + x = 0; sin(37*z + y) - x*y = 0; cos(29*x)*z = y; sin(9e9*x*y*z)^2 + cos(9e9*x*y*z)^2 <= 0.5;";
    let endless = model("x in [-9, 9]; y in [-9, 9]; z in [-9, 9];", waves);
    let allocations = |nodes| {
        let mut options = Options::default();
        (options.threads, options.max_nodes) = (Some(1), Some(nodes));
        let solver = Solver::new(&endless, &options).unwrap();
        allocation_counter::measure(|| assert_eq!(solver.solve().unwrap().status, Status::Limit))
    };
    let (short, long) = (allocations(500), allocations(5000));
    // The pending boxes of the answer are allocated, and their number varies with the depth.
    assert!(long.count_total < short.count_total + 60, "{short:?} {long:?}");
    assert!(long.bytes_max < short.bytes_max + 10_000, "{short:?} {long:?}");
}

#[test]
fn a_long_chain_has_both_its_roots_proved() {
    let text = "constants n = 150; h = 1/(n + 1);
        function f(l, u, r) return l - 2*u + r + 2*h^2*(1 + u^2); end
        variables x[n] in [-50, 50];
        constraints f(0, x(1), x(2)) = 0; for i = 2:n - 1; f(x(i - 1), x(i), x(i + 1)) = 0; end f(x(n - 1), x(n), 0) = 0; end";
    let chain = Model::parse(text).unwrap();
    let answer = solve_with(&chain, |options| options.max_nodes = Some(2000));
    assert_eq!((answer.status, of_kind(&answer, Kind::Unique).len(), answer.boxes.len()), (Status::Complete, 2, 2));
    assert!(Verifier::new(&chain).answer(&answer).unwrap().iter().all(|verdict| verdict.passes()));
}
