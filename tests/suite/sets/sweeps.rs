//! Sweeps: the number of solutions along a constant, and the events between.

use boxwood::EventKind::{self, Crossing, Discontinuous, Exit, Fold, Singular, Unbounded, Undefined};
use boxwood::format::{Format, read_sweep, write_sweep};
use boxwood::verify::{SweepVerdicts, Verdict};
use boxwood::{Domain, Interval, Sweep, read_with_parameter};

use super::*;

const REACTOR: &str = include_str!("../../../examples/reactor.bch");

fn freed(text: &str, name: &str, [lo, hi]: [f64; 2]) -> Result<Model, String> {
    let parsed = read_with_parameter("model.bch", text.as_bytes(), None, name, Domain::exact(lo, hi));
    parsed.map(|parsed| parsed.model).map_err(|error| error.to_string())
}

fn try_sweep(text: &str, name: &str, range: [f64; 2], options: &Options) -> Result<(Model, Sweep), String> {
    let model = freed(text, name, range)?;
    let sweep = boxwood::sweep(&model, name, range[0]..=range[1], options).map_err(|error| error.to_string())?;
    Ok((model, sweep))
}

fn in_p(variables: &str, constraints: &str) -> String {
    format!("constants p = 1; variables {variables}; constraints {constraints}; end")
}

fn verdicts(model: &Model, sweep: &Sweep) -> Vec<Verdict> {
    let SweepVerdicts { branches, ranges, .. } = Verifier::new(model).sweep(sweep).unwrap();
    [branches, ranges].concat()
}

/// Sweeps p, and compares the counts and the events, each of which must be narrow and at its place.
#[track_caller]
fn check(text: &str, range: [f64; 2], counts: &[usize], events: &[(EventKind, f64)]) -> (Model, Sweep) {
    let (model, sweep) = try_sweep(text, "p", range, &Options::default()).unwrap();
    let ranges = &sweep.ranges;
    assert!(sweep.status == Status::Complete && sweep.range() == Interval::new(range[0], range[1]), "{text}");
    assert!(ranges.is_sorted_by(|a, b| a.bounds.hi() == b.bounds.lo()));
    assert_eq!(ranges.iter().filter_map(|range| range.roots).collect::<Vec<_>>(), counts, "{text}: {ranges:?}");
    let found: Vec<_> = ranges.iter().filter_map(|range| Some((range.event?, range.bounds))).collect();
    assert_eq!(found.len(), events.len(), "{text}: {found:?}");
    for ((kind, bounds), &(expected, at)) in found.into_iter().zip(events) {
        let is_there = bounds.lo() - 1e-12 <= at && at <= bounds.hi() + 1e-12;
        assert!(kind == expected && is_there && bounds.width() < 1e-5, "{text}: {kind:?} in {bounds}");
    }
    (model, sweep)
}

#[track_caller]
fn check_and_verify(text: &str, range: [f64; 2], counts: &[usize], events: &[(EventKind, f64)]) {
    let (model, sweep) = check(text, range, counts, events);
    assert_eq!(verdicts(&model, &sweep).into_iter().find(|verdict| !verdict.passes()), None, "{text}");
}

#[test]
fn the_reactor_has_three_states_between_its_folds() {
    let (_, sweep) = try_sweep(REACTOR, "Tc", [290.0, 310.0], &Options::default()).unwrap();
    let roots: Vec<_> = sweep.ranges.iter().map(|range| range.roots).collect();
    assert_eq!((roots, sweep.branches.len()), (vec![Some(1), None, Some(3), None, Some(1)], 3));
    for (event, fold) in sweep.events.iter().zip([298.08046, 303.22927]) {
        assert!(event.kind == Fold && Interval::new(fold - 1e-5, fold + 1e-5).encloses(event.bounds[2]), "{event:?}");
    }
    for point in sweep.branches.iter().flat_map(|branch| &branch.points) {
        let [temperature, left, coolant] = point[..] else { panic!("{point:?}") };
        let rate = 7.2e10 * (-8750.0 / temperature).exp() * left;
        assert!((1.0 - left - rate).abs() < 1e-8);
        assert!((50000.0 * rate - 239.0 * (temperature - 350.0) - 500.0 * (temperature - coolant)).abs() < 1e-5);
    }
}

#[test]
fn branches_fold_and_cross() {
    let cusp = 2.0 / 27f64.sqrt();
    check_and_verify(&in_p("x", "x^3 - x = p"), [-1.0, 1.0], &[1, 3, 1], &[(Fold, -cusp), (Fold, cusp)]);
    check_and_verify(&in_p("x", "x^3 = p*x"), [-1.0, 1.0], &[1, 3], &[(Crossing, 0.0)]);
    check_and_verify(&in_p("x in [-9, 9]", "(x - 1)*(p - x) = 0"), [0.0, 3.0], &[2, 2], &[(Crossing, 1.0)]);
    check_and_verify(&in_p("x", "x^2 + (p - 1)^2 = 1/4"), [0.0, 2.0], &[0, 2, 0], &[(Fold, 0.5), (Fold, 1.5)]);
    check_and_verify(&in_p("x", "x^3 = p"), [-1.0, 1.0], &[1, 1], &[(Singular, 0.0)]);
    check_and_verify(&in_p("x", "x^2 + p^2 = 0"), [-1.0, 1.0], &[0, 0], &[(Singular, 0.0)]);
    check_and_verify(&in_p("x", "x^2 + p^2 = -1"), [-1.0, 1.0], &[0], &[]);
    check(&in_p("x in [-1, 1]", "(p - 1)*x = 0"), [0.0, 3.0], &[1, 1], &[(Singular, 1.0)]);
}

#[test]
fn solutions_leave_through_faces_and_inequalities() {
    check_and_verify(&in_p("x in [0, 1]", "x = p"), [-1.0, 2.0], &[0, 1, 0], &[(Exit, 0.0), (Exit, 1.0)]);
    check_and_verify(&in_p("x; y", "x^2 + y^2 = p; x = y; x + y < 1"), [0.25, 2.0], &[2, 1], &[(Exit, 0.5)]);
    // One solution exists only at the very end of the range.
    check_and_verify(&in_p("x in [0, 1]", "x = p"), [-1.0, 0.0], &[0], &[(Exit, 0.0)]);
    check_and_verify(&in_p("x in [0, 1]", "x = p"), [1.0, 2.0], &[0], &[(Exit, 1.0)]);
}

#[test]
fn a_branch_may_stay_on_a_face() {
    let predators = in_p("x in [0, 2]; y in [0, 2]", "x - x^2 - x*y = 0; p*x*y - y = 0");
    check_and_verify(&predators, [0.5, 3.0], &[2, 3], &[(Crossing, 1.0)]);
    check_and_verify(&in_p("x", "x^2 + p*x = 0; x >= 0"), [1.0, 2.0], &[1], &[]);
}

#[test]
fn poles_jumps_and_edges_are_events() {
    check_and_verify(&in_p("x", "p*x = 1"), [-1.0, 1.0], &[1, 1], &[(Unbounded, 0.0)]);
    check_and_verify(&in_p("x", "x = floor(p)"), [0.5, 1.5], &[1, 1], &[(Discontinuous, 1.0)]);
    check(&in_p("x", "x = sqrt(p)"), [-1.0, 1.0], &[0, 1], &[(Undefined, 0.0)]);
}

#[test]
fn a_chain_of_six_unknowns_folds() {
    // Each link doubles the one before it, so the last is 32 times the first.
    let chain = in_p("x[6] in [-99, 99]", "for k = 1:5; x(k + 1) = 2*x(k); end; x(1)^2 + x(6)/16 = p");
    check(&chain, [-2.0, 1.0], &[0, 2], &[(Fold, -1.0)]);
}

#[test]
fn constants_and_domains_follow_the_swept_one() {
    let follows = "constants p = 9; area = p^2; variables x in [-p, 2*p]; constraints x^2 = 5 - area; end";
    let events = [(Exit, 1.0), (Exit, 2.5f64.sqrt()), (Fold, 5f64.sqrt())];
    check_and_verify(follows, [0.5, 3.0], &[0, 1, 2, 0], &events);
    check(&in_p("x", "x^2 = 4; x in [0, p]"), [1.0, 3.0], &[0, 1], &[(Exit, 2.0)]);
    check(&in_p("x in [0, 4]", "x^p = 2"), [0.25, 3.0], &[0, 1], &[(Exit, 0.5)]);

    let entry = "constants k[2] = (3; 4); variables x in [0, 1]; constraints k(1)*x = k(2); end";
    let (_, sweep) = try_sweep(entry, "k(2)", [1.0, 5.0], &Options::default()).unwrap();
    assert!(sweep.ranges.len() == 3 && sweep.ranges[1].bounds.contains(3.0));
}

#[test]
fn what_cannot_be_swept_is_refused_with_its_cause() {
    for (text, cause) in [
        (in_p("x[p]", "x(1) = p"), "`p` cannot be swept, since a size depends on it"),
        (in_p("x", "for k = 1:p; x = k; end"), "since a bound depends on it"),
        (in_p("x in [-2, 2]", "x^p = 1"), "the base of `x^p` may be negative"),
        (in_p("x", "x = [0, p]"), "since this interval or set depends on it"),
        (in_p("x", "x = 2"), "no constraint depends on"),
        (in_p("x; y", "x + y = p"), "has 1 independent equation and 2 variables"),
        (in_p("x", "x = p + [1, 2]"), "[1, 2] is an interval"),
    ] {
        let error = try_sweep(&text, "p", [1.0, 3.0], &Options::default()).unwrap_err();
        assert!(error.contains(cause), "{text}: {error}");
    }
}

#[test]
fn an_early_stop_counts_only_what_is_searched() {
    let text = in_p("x in [-9, 9]", "x^3 - x = p");
    for nodes in [0, 3, 10, 30, 100] {
        let mut options = Options::default();
        options.max_nodes = Some(nodes);
        let (_, sweep) = try_sweep(&text, "p", [-1.0, 1.0], &options).unwrap();
        assert!(
            sweep.status == Status::Limit && sweep.ranges.iter().any(|range| range.event == Some(EventKind::Pending))
        );
        for (bounds, roots) in sweep.ranges.iter().filter_map(|range| Some((range.bounds, range.roots?))) {
            assert!([bounds.lo(), bounds.hi()].iter().all(|p| roots == if 27.0 * p * p < 4.0 { 3 } else { 1 }));
        }
        assert!(nodes < 100 || sweep.ranges.len() == 5);
    }
}

#[test]
fn forged_sweeps_do_not_pass() {
    let (model, sweep) = check(&in_p("x", "x^2 = p"), [1.0, 4.0], &[2], &[]);
    let mut json = Vec::new();
    write_sweep(&mut json, Format::Json, &sweep).unwrap();
    assert_eq!(read_sweep(&json).unwrap().branches, sweep.branches);
    let forged = |edit: &dyn Fn(&mut Sweep)| {
        let mut copy = sweep.clone();
        edit(&mut copy);
        verdicts(&model, &copy).into_iter().find(|verdict| !verdict.passes()).expect("it is caught").to_string()
    };
    assert_eq!(
        forged(&|sweep| sweep.ranges[0].roots = Some(1)),
        "refuted: it counts 1, and 2 branches have a value in it"
    );
    assert!(forged(&|sweep| sweep.ranges[0].roots = Some(3)).contains("the confirmed branches show 2"));
    assert!(forged(&|sweep| _ = sweep.branches[1].boxes.pop()).contains("the confirmed branches show 1"));
    assert!(
        forged(&|sweep| sweep.branches[1].boxes[0][0] = Interval::new(7.0, 8.0)).starts_with("refuted: in its box 1")
    );
    assert!(forged(&|sweep| sweep.branches[0].boxes[0][0] = Interval::new(-3.0, 3.0)).contains("in its box 1"));
    let twice = |sweep: &mut Sweep| {
        sweep.branches.push(sweep.branches[0].clone());
        sweep.ranges[0].roots = Some(3);
    };
    assert_eq!(forged(&twice), "refuted: branch 1 holds the same solution");

    let mut gap = sweep.clone();
    gap.branches[0].boxes.insert(0, vec![Interval::new(-1.0, 0.0), Interval::new(0.5, 0.75)]);
    assert!(Verifier::new(&model).sweep(&gap).is_err());
}

#[test]
fn each_value_gets_the_answer_of_its_own_search() {
    let model = freed(REACTOR, "Tc", [290.0, 310.0]).unwrap();
    let mut solver = boxwood::Solver::new(&model, &Options::default()).unwrap();
    let values: Vec<Domain> = (290..=310).map(|value| f64::from(value).into()).collect();
    let answers = solver.solve_each("Tc", &values).unwrap();
    for (value, answer) in (290..=310).zip(answers) {
        let roots = if (299..=303).contains(&value) { 3 } else { 1 };
        solver.set_parameter("Tc", f64::from(value)).unwrap();
        let alone = solver.solve().unwrap().boxes;
        assert_eq!((answer.boxes.len(), alone.len()), (roots, roots));
        assert!(answer.boxes.iter().zip(alone).all(|(a, b)| (a.bounds[0].mid() - b.bounds[0].mid()).abs() < 1e-9));
    }
    assert!(solver.solve_each("nothing", &values).is_err());
    solver.options_mut().timeout = Some(std::time::Duration::ZERO);
    assert!(solver.solve_each("Tc", &values).unwrap().iter().all(|answer| answer.boxes[0].kind == Kind::Pending));
}
