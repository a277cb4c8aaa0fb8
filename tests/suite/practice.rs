//! Models as people write them: with roots on faces, spare equations, choices, no domains and odd scales.

use std::f64::consts::{FRAC_PI_6, PI, SQRT_2};

use boxwood::verify::{Verdict, Verifier};
use boxwood::{Answer, Kind, Model, Options, Reason, Solver, Status};

fn model(variables: &str, constraints: &str) -> Model {
    Model::parse(&format!("variables {variables}; constraints {constraints}; end")).unwrap()
}

fn options() -> Options {
    let mut options = Options::default();
    (options.threads, options.max_nodes) = (Some(1), Some(30_000));
    options
}

/// Solves a model to the end, and has `verify` confirm each claim.
fn solve(model: &Model) -> Answer {
    let answer = boxwood::solve(model, &options()).unwrap();
    assert_eq!(answer.status, Status::Complete);
    let verifier = Verifier::new(model);
    for region in answer.boxes.iter().filter(|region| region.kind == Kind::Unique || region.exists) {
        assert_eq!(verifier.region(region), Verdict::Confirmed, "{region:?}");
    }
    answer
}

/// Asserts that the answer is one narrow `unique` box for each root, in order. A root may give just its first
/// coordinates.
#[track_caller]
fn assert_roots(answer: &Answer, roots: &[&[f64]]) {
    assert_eq!(answer.boxes.len(), roots.len(), "{:?}", answer.boxes);
    for (region, root) in answer.boxes.iter().zip(roots) {
        let is_near = |(part, x): (&boxwood::Interval, &f64)| {
            let allowed = if *x == 0.0 { 1e-12 } else { 1e-9 * x.abs() };
            (part.lo() - x).abs() <= allowed && (part.hi() - x).abs() <= allowed
        };
        assert!(region.kind == Kind::Unique && region.bounds.iter().zip(*root).all(is_near), "{region:?} for {root:?}");
    }
}

#[track_caller]
fn has_roots(variables: &str, constraints: &str, roots: &[&[f64]]) {
    assert_roots(&solve(&model(variables, constraints)), roots);
}

fn kinds(answer: &Answer) -> Vec<(Kind, Option<Reason>, bool)> {
    answer.boxes.iter().map(|region| (region.kind, region.reason, region.exists)).collect()
}

#[test]
fn a_root_exactly_on_a_face_is_unique() {
    let (prey, wolves) = ("h in [0, 3]; w in [0, 3]", "h*(2 - h^2 - w) = 0; h*w - 0.7*w = 0");
    has_roots(prey, wolves, &[&[0.0, 0.0], &[0.7, 1.51], &[SQRT_2, 0.0]]);
    has_roots("x in [0.1, 1]", "x^2 = 0.01", &[&[0.1]]);
    has_roots("x in [pi/6, 5*pi/6]", "sin(x) = 0.5", &[&[FRAC_PI_6], &[5.0 * FRAC_PI_6]]);
}

#[test]
fn a_root_a_hair_from_a_face_is_never_taken_to_be_on_it() {
    for (domain, equation) in
        [("[0.1, 1]", "x = 0.1 - 1e-30"), ("[3, pi]", "sin(x) = -1e-40"), ("[1, 2]", "exp(x - 1) + 1e-30 = 1")]
    {
        let answer = solve(&model(&format!("x in {domain}"), equation));
        assert!(answer.boxes.iter().all(|region| region.kind != Kind::Unique), "{equation}");
    }
}

#[test]
fn an_active_inequality_holds_unless_it_is_strict() {
    let root = 0.5f64.sqrt();
    has_roots("x; y", "x^2 + y^2 = 1; x = y; x^2 >= 0.5", &[&[-root, -root], &[root, root]]);
    has_roots("x; y", "x^2 + y^2 = 1; x = y; x^2 > 0.5", &[]);
}

#[test]
fn spare_equations_are_found_exactly() {
    let cycle = "2*a - b*exp(c) = 0; b*exp(c) - 3*c = 0; 3*c = 2*a";
    let domains = "a in [0, 5]; b in [0, 5]; c in [0, 5]";
    has_roots(domains, &format!("{cycle}; a + c = 2.5"), &[&[1.5, 3.0 / 1f64.exp(), 1.0]]);
    has_roots("x; y", "x^2 + y^2 = 25; x*y = 12; x - y = 1", &[&[-3.0, -4.0], &[4.0, 3.0]]);
    has_roots("x", "x^2 = 2; x^5 = 4*x", &[&[-SQRT_2], &[SQRT_2]]);
    has_roots("x; y", "x + y = 1; 2*x + 2*y = 2 + 1e-30", &[]);
    has_roots("x in [0, 9]", "x^2 <= 3; 6 <= 2*x^2", &[&[3f64.sqrt()]]);

    let curve = boxwood::solve(&model(domains, cycle), &options()).unwrap();
    assert!(curve.boxes.iter().any(|region| region.kind == Kind::Manifold) && curve.status == Status::Complete);
}

#[test]
fn a_spare_equation_still_has_to_be_defined() {
    has_roots("x", "x^2 = 4; x^2 + ln(x) - ln(x) = 4", &[&[2.0]]);
}

#[test]
fn an_equation_that_only_nearly_follows_proves_nothing() {
    let answer = solve(&model("x in [0, 2]", "x^2 = 2; x^3 = 2*sqrt(2) + 1e-40"));
    assert_eq!(kinds(&answer), [(Kind::Unknown, Some(Reason::Overdetermined), false)]);
}

#[test]
fn an_equation_pins_a_parameter_only_within_its_domain() {
    let model = Model::parse("constants k in [0, 5]; variables x; constraints 2*k = 3; x*k = 6; end").unwrap();
    assert_roots(&solve(&model), &[&[4.0]]);
    let mut solver = Solver::new(&model, &options()).unwrap();
    solver.set_parameter("k", 2.0..=5.0).unwrap();
    assert_roots(&solver.solve().unwrap(), &[]);
    solver.set_parameter("k", 1.0..=1.5).unwrap();
    assert_roots(&solver.solve().unwrap(), &[&[4.0]]);
}

#[test]
fn choices_are_taken_case_by_case() {
    has_roots("x; y", "min(x, x + y) = 0; min(y, y - x) = 0", &[&[0.0, 0.0]]);
    has_roots("x; y", "(exp(x) + x - 2)^2 = 0; y = 2*x", &[&[0.442_854_401_002_388_6]]);
    has_roots("x; y", "x^2 + y^2 = 5; y = 2*x or x = 2*y; 0 < x < 2", &[&[1.0, 2.0]]);
    has_roots("x", "x^2 = 1; x != 1", &[&[-1.0]]);
}

#[test]
fn a_game_takes_few_nodes() {
    // Rock, paper, scissors with five signs, each of which beats two others, has one equilibrium.
    let row = |i: usize| (0..5).map(|j| ["1", "2", "0", "2", "0"][(5 + j - i) % 5]).collect::<Vec<_>>().join(", ");
    let payoff = (0..5).map(|i| format!("({})", row(i))).collect::<Vec<_>>().join("; ");
    let text = format!(
        "constants A[5][5] = ({payoff}); variables x[5] in [0, 1]; y[5] in [0, 1]; u in [0, 2]; v in [0, 2];
         constraints p = A*y; q = A*x; for i = 1:5; x(i)*(u - p(i)) = 0; u >= p(i); y(i)*(v - q(i)) = 0; v >= q(i); end
         sum(i = 1:5, x(i)) = 1; sum(i = 1:5, y(i)) = 1; end"
    );
    let answer = solve(&Model::parse(&text).unwrap());
    assert_roots(&answer, &[&[0.2; 10]]);
    assert!(answer.stats.nodes < 2000, "{}", answer.stats.nodes);
}

#[test]
fn an_alternative_with_no_equation_gives_an_inner_box() {
    let answer = solve(&model("x in [0, 10]", "x = 1 or x >= 5"));
    let inner = answer.boxes.iter().filter(|region| region.kind == Kind::Inner);
    assert!((inner.map(|region| region.bounds[0].width()).sum::<f64>() - 5.0).abs() < 1e-6);
    assert!(answer.boxes[0].kind == Kind::Unique && answer.boxes[0].bounds[0].contains(1.0));
}

#[test]
fn the_tails_of_a_model_with_no_domains_are_refuted() {
    has_roots("x", "x^5 - 5*x^3 + 4*x = 0", &[&[-2.0], &[-1.0], &[0.0], &[1.0], &[2.0]]);
    has_roots("x", "exp(x) = x^3", &[&[1.857_183_860_207_835], &[4.536_403_654_973_527]]);
    has_roots("x; y", "x^2 - y^2 = 3; x*y = 2", &[&[-2.0, -1.0], &[2.0, 1.0]]);
    has_roots("x; y", "y = x^2; x*y - 3*y = 4*x^2 - 10*x", &[&[0.0], &[2.0], &[5.0]]);
    has_roots("k in [0.1, 0.9]; x in [2, oo]", "k*x^2 >= x^2 + x", &[]);
}

#[test]
fn a_root_far_out_in_a_tail_is_kept() {
    has_roots("x", "x^3 - 1e60*x^2 = 0", &[&[0.0], &[1e60]]);
    has_roots("x; y", "x*y = 1e50; x = 1e10*y", &[&[-1e30], &[1e30]]);
    has_roots("x", "exp(x) = 1e200*x", &[&[1e-200], &[466.662_625_165_346_9]]);
}

#[test]
fn what_overflows_ends_in_a_few_boxes_that_say_so() {
    let answer = solve(&model("a; k", "a*exp(2*k) = 3; a*exp(5*k) = 24"));
    assert!(
        answer.boxes[0].kind == Kind::Unique && answer.boxes[0].bounds[0].contains(0.75) && answer.boxes.len() <= 4
    );
    assert!(answer.boxes[1..].iter().all(|region| region.reason == Some(Reason::Overflow)));
}

#[test]
fn the_precision_follows_the_variable() {
    let first = 0.3f64.asin();
    has_roots("e in [0, 4e-19]", "sin(1e19*e) = 0.3", &[&[first * 1e-19], &[(PI - first) * 1e-19]]);
    has_roots("c in [0, 1]", "c^2 - 4e-15*c + 2e-30 = 0", &[&[(2.0 - SQRT_2) * 1e-15], &[(2.0 + SQRT_2) * 1e-15]]);
    has_roots("x", "1e160*(x^2 - 2) = 0", &[&[-SQRT_2], &[SQRT_2]]);
}

#[test]
fn a_multiple_root_at_an_exact_point_is_unique() {
    has_roots("x; y", "x^2 + y^2 = 1; x^2 + (y - 3)^2 = 4", &[&[0.0, 1.0]]);
    has_roots("x in [-1, 1]", "sin(x) = x - x^3/6 + x^5/120", &[&[0.0]]);
    has_roots("x in [1, 7]", "cos(x) = 1", &[&[2.0 * PI]]);
    has_roots("x", "x^8 - 12*x^6 + 54*x^4 - 108*x^2 + 81 = 0", &[&[-3f64.sqrt()], &[3f64.sqrt()]]);
}

#[test]
fn a_zone_around_a_multiple_root_spares_its_neighbours() {
    has_roots("x in [-1, 1]; y in [-1, 1]", "y = x^2; y = 100*x^3", &[&[0.0], &[0.01]]);
    has_roots("x in [-1, 1]", "sin(x)^2 + x^4 = 20*sin(x)^3 + x^4", &[&[0.0], &[0.05f64.asin()]]);
}

#[test]
fn a_change_of_sign_proves_that_a_multiple_root_exists() {
    let cube = "exp(3*x) - 3*exp(2*x)*y + 3*exp(x)*y^2 = y^3";
    let answer = solve(&model("x in [0, 1]; y in [0, 3]", &format!("{cube}; y = 2 - x")));
    assert_eq!(kinds(&answer), [(Kind::Unknown, Some(Reason::Singular), true)]);
    assert!(answer.boxes[0].bounds[0].contains(0.442_854_401_002_388_6) && answer.boxes[0].bounds[0].width() < 1e-2);

    // Nothing shows whether this one touches zero or misses it.
    let answer = solve(&model("x in [0, 1]", "exp(2*x) + 2*exp(x)*(x - 2) + (x - 2)^2 + 1e-40 = 0"));
    assert_eq!(kinds(&answer), [(Kind::Unknown, Some(Reason::Singular), false)]);
}

#[test]
fn a_claim_that_touches_zero_at_an_exact_point_has_no_solution() {
    let square = "x in [-1, 1]; y in [-1, 1]";
    has_roots(square, "x*(y - x^3) - y*(x + y + x*y/2) > 0", &[]);
    has_roots("x in [-1, 1]", "cos(x) < 1 - x^2/2", &[]);
    has_roots("x in [0.1, 10]", "x + 1/x < 2", &[]);
    has_roots("x in [-1, 1]", "sin(x)/x = 1", &[]);
    has_roots("x in [-1, 1]", "exp(x) <= 1 + x", &[&[0.0]]);
}

#[test]
fn a_claim_that_fails_just_beside_its_point_of_contact_is_not_proved() {
    let answer = solve(&model("x in [-1, 1]", "exp(x) < 1 + x + 0.501*x^2 - 10*x^4"));
    assert!(answer.boxes.iter().any(|region| region.bounds[0].contains(0.001)));
}

#[test]
fn a_line_of_contact_ends_in_a_few_boxes() {
    let mut unlimited = options();
    unlimited.max_nodes = None;
    let answer = boxwood::solve(&model("x in [0, 1]; y in [0, 1]", "exp(x - y) < 1 + x - y"), &unlimited).unwrap();
    let area: f64 = answer.boxes.iter().map(|region| region.bounds[0].width() * region.bounds[1].width()).sum();
    assert!(answer.boxes.len() <= 8 && area < 0.25, "{:?}", answer.boxes);
    for x in (0..=10).map(|tenths| f64::from(tenths) / 10.0) {
        assert!(answer.boxes.iter().any(|region| region.bounds.iter().all(|part| part.contains(x))));
    }
}

#[test]
fn the_cost_of_tolerances_follows_their_coupling() {
    let apart =
        "constants c[24] in [0.5, 2]; variables x[24] in [0, 3]; constraints for i = 1:24; x(i)^2 = c(i); end end";
    let answer = boxwood::solve(&Model::parse(apart).unwrap(), &options()).unwrap();
    assert_eq!(kinds(&answer), [(Kind::Unique, None, false)]);
    assert!(answer.boxes[0].bounds.iter().all(|x| x.contains(0.5f64.sqrt()) && x.contains(SQRT_2) && x.width() < 0.72));

    let springs =
        "constants k[11] in [0.98, 1.02]; variables u[10] in [-1, 12]; constraints k(1)*u(1) = k(2)*(u(2) - u(1));
        for i = 2:9; k(i)*(u(i) - u(i-1)) = k(i+1)*(u(i+1) - u(i)); end k(10)*(u(10) - u(9)) = k(11)*(11 - u(10)); end";
    let answer = solve(&Model::parse(springs).unwrap());
    assert_eq!(kinds(&answer), [(Kind::Unique, None, false)]);
    assert!(answer.boxes[0].bounds.iter().zip(1..).all(|(u, i)| u.contains(f64::from(i)) && u.width() < 0.5));
}

#[test]
fn boxes_do_not_grow_along_a_chain_of_implicit_steps() {
    // The trapezoidal rule turns a harmonic oscillator by 2·atan(h/2) in each step.
    let steps = "p(1) = 1; v(1) = 0; for i = 2:120; p(i) = p(i-1) + 0.4*(v(i) + v(i-1)); v(i) = v(i-1) - 0.4*(p(i) + p(i-1)); end";
    let answer = solve(&model("p[120] in [-9, 9]; v[120] in [-9, 9]", steps));
    let expected: Vec<_> = (0..120).map(|step| (2.0 * f64::from(step) * 0.4f64.atan()).cos()).collect();
    assert_roots(&answer, &[&expected]);
}

#[test]
fn the_ends_of_a_period_are_one_point() {
    let mut periodic = options();
    periodic.periodic = vec!["a".into()];
    let solve = |domain: &str, equation: &str| boxwood::solve(&model(&format!("a in {domain}"), equation), &periodic);
    assert_roots(&solve("[-pi, pi]", "sin(a) = 0").unwrap(), &[&[-PI], &[0.0]]);
    assert_roots(&solve("[0, 360]", "cos(a*pi/180) = 1").unwrap(), &[&[0.0]]);
    assert_eq!(solve("[-pi, pi]", "sin(a) + (cos(a) + 1)*1e-3 = 1e-30").unwrap().boxes.len(), 2);
    for (domain, equation) in
        [("[-3.14, 3.14]", "sin(a) = 0"), ("[-pi, pi]", "sin(a/2) = 0"), ("[-pi, pi]", "sin(a) + 0*ln(a) = 0")]
    {
        assert!(solve(domain, equation).unwrap_err().to_string().contains("not proved to be a period"), "{equation}");
    }
}

#[test]
fn a_pole_names_its_constraint() {
    let answer = solve(&model(
        "x in [1.3, 1.5]; y in [-0.2, 0.2]",
        "(x^2 - 2)/((x^2 - 2)^2 + y^2) = y; y/((x^2 - 2)^2 + y^2) = 2 - x^2",
    ));
    assert_eq!(kinds(&answer), [(Kind::Unknown, Some(Reason::Undefined), false)]);
    assert!(answer.boxes[0].constraint.as_deref().is_some_and(|source| source.contains("/((x^2 - 2)^2 + y^2)")));
}

#[test]
fn an_inequality_that_always_holds_covers_the_whole_line() {
    let answer = solve(&model("x", "sin(x) <= 2"));
    assert!(kinds(&answer) == [(Kind::Inner, None, false)] && answer.boxes[0].bounds == [boxwood::Interval::ENTIRE]);
}

#[test]
fn a_dense_linear_system_takes_one_node_at_any_size() {
    let rows = "for i = 1:130; sum(j = 1:130, cos(i*j + i/3)*(x(j) - j/10)) = 0; end";
    let answer = boxwood::solve(&model("x[130] in [-1e3, 1e3]", rows), &options()).unwrap();
    assert_roots(&answer, &[&(1..=130).map(|j| f64::from(j) / 10.0).collect::<Vec<_>>()]);
    assert_eq!(answer.stats.nodes, 1);
}

#[test]
fn a_grid_is_solved_by_newton_with_no_shaving() {
    // The five-point formula is exact for a saddle, and the reaction vanishes on it.
    let rows =
        "for i = 1:62; u(i, 1) = i/62^2; u(i, 62) = i/62; end for j = 2:61; u(1, j) = j/62^2; u(62, j) = j/62; end
        for i = 2:61; for j = 2:61;
          4*u(i, j) - u(i-1, j) - u(i+1, j) - u(i, j-1) - u(i, j+1) = (1 - exp(u(i, j) - i*j/62^2))/62^2;
        end end";
    let answer = boxwood::solve(&model("u[62][62] in [0, 2]", rows), &options()).unwrap();
    let saddle: Vec<_> = (1..=62).flat_map(|i| (1..=62).map(move |j| f64::from(i * j) / 3844.0)).collect();
    assert_roots(&answer, &[&saddle]);
    assert!(answer.stats.contractors.iter().all(|tally| tally.name != "shaving"));
}

#[test]
fn a_search_that_is_stopped_early_has_a_root_to_show() {
    // The first factor is never zero, which is slow to show where the search starts.
    let slow = "(sin(x*y*z)^2 + cos(x*y*z)^2 - 0.999 + exp(x - 6))";
    let equations = format!("{slow}*(x^3 - 512) = 0; {slow}*(y - x - 0.5) = 0; {slow}*(z + y - 17) = 0");
    let mut limited = options();
    limited.max_nodes = Some(4000);
    let answer = boxwood::solve(&model("x in [-9, 9]; y in [-9, 9]; z in [-9, 9]", &equations), &limited).unwrap();
    assert_eq!(answer.status, Status::Limit);
    assert!(answer.boxes[0].kind == Kind::Unique && answer.boxes[0].bounds[1].contains(8.5), "{:?}", answer.boxes[0]);
}

#[test]
fn a_long_chain_of_inequalities_takes_linear_work() {
    let mut limited = options();
    (limited.eps, limited.max_nodes) = (Some(0.1), Some(16));
    let answer =
        boxwood::solve(&model("x[20000] in [0, 1]", "for i = 2:20000; x(i-1) <= x(i); end"), &limited).unwrap();
    assert_eq!((answer.status, answer.stats.nodes), (Status::Limit, 16));
    assert!(answer.boxes.iter().any(|region| region.bounds.iter().all(|part| part.contains(0.5))));
}
