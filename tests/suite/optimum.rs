//! Optimisation through the library, against optima that are known from elsewhere.

use std::f64::consts::{E, PI, SQRT_2};
use std::sync::Arc;

use boxwood::format::{Format, read_optimum, write_optimum};
use boxwood::verify::{Verdict, Verifier};
use boxwood::{
    Backend, Interval, Model, ModelBuilder, Monitor, Obstacle, OptimizeOptions, Optimizer, OptimizerState, Optimum,
    Options, Outcome, Solver, Status,
};

/// It has four minimisers, with the value 0.
const HIMMELBLAU: &str = "variables x in [-5, 5]; y in [-5, 5]; minimize (x^2 + y - 11)^2 + (x + y^2 - 7)^2;";
/// Its minimum is −186.7309088, at 18 of its 760 local minima.
const SHUBERT: &str = "variables x in [-10, 10]; y in [-10, 10];
    minimize sum(i = 1:5, i*cos((i + 1)*x + i))*sum(i = 1:5, i*cos((i + 1)*y + i));";
const SHUBERT_MINIMUM: f64 = -186.730_908_831;

fn one_thread() -> Options {
    let mut options = Options::default();
    (options.threads, options.max_nodes) = (Some(1), Some(200_000));
    options
}

fn wanting(change: impl Fn(&mut OptimizeOptions)) -> OptimizeOptions {
    let mut wanted = OptimizeOptions::default();
    change(&mut wanted);
    wanted
}

/// Optimises, and has the point confirmed.
#[track_caller]
fn optimum_with(model: &Model, options: &Options, wanted: &OptimizeOptions) -> Optimum {
    let optimum = boxwood::optimize(model, options, wanted).unwrap();
    let expected = if optimum.point.is_some() { Verdict::Confirmed } else { Verdict::NoClaim };
    assert_eq!(Verifier::new(model).optimum(&optimum), Ok(expected), "{optimum:?}");
    optimum
}

#[track_caller]
fn optimum(text: &str) -> Optimum {
    optimum_with(&Model::parse(text).unwrap(), &one_thread(), &OptimizeOptions::default())
}

/// The bounds meet the default gap, and hold a value that is known to within `error`.
#[track_caller]
fn assert_optimal(optimum: &Optimum, value: f64, error: f64) {
    let Optimum { status, outcome, objective, .. } = *optimum;
    assert_eq!((status, outcome), (Status::Complete, Outcome::Optimal), "{optimum:?}");
    assert!(!objective.intersection(Interval::new(value - error, value + error)).is_empty(), "{objective} {value}");
    assert!(objective.width() <= 1e-6 * objective.magnitude().max(1.0), "{objective}");
}

#[test]
fn optima_in_closed_form_are_found() {
    let cases = [
        ("variables x in [0, 9]; minimize x*ln(x);", -1.0 / E),
        ("variables x; y; minimize 100*(y - x^2)^2 + (1 - x)^2;", 0.0),
        ("variables x in [0.1, 1/3]; minimize -x;", -1.0 / 3.0),
        ("variables x; minimize abs(x - 1) + abs(x + 2) + abs(x - 5);", 7.0),
        ("variables x; y; minimize x + y; constraints x^2 + y^2 = 1; end", -SQRT_2),
        ("variables x; y; minimize x + y; constraints x^2 + y^2 = 1; 2*y^2 = 2 - 2*x^2; end", -SQRT_2),
        ("variables x; y; t; minimize t; constraints t >= exp(x) + exp(y); x + y = 2; end", 2.0 * E),
        ("variables x in [-1, 2]; minimize floor(x) + x^2;", -1.0),
        // The least surface of a can that holds a volume of 1.
        (
            "variables r in [0.01, 9]; h in [0, 99]; minimize 2*pi*r*(r + h); constraints pi*r^2*h = 1; end",
            3.0 * (2.0 * PI).cbrt(),
        ),
        // The least eigenvalue of the second difference of order 3.
        (
            "variables x; y; z; minimize 2*(x^2 + y^2 + z^2 - x*y - y*z); constraints x^2 + y^2 + z^2 = 1; end",
            2.0 - SQRT_2,
        ),
        // Each of these wells is as deep as a quarter.
        ("variables x[60] in [-3, 2]; minimize sum(i = 1:60, x(i)^4 - x(i)^2);", -15.0),
        ("constants a in [2, 3]; variables x; minimize x^2 - 2*a*x;", -9.0),
    ];
    for (text, value) in cases {
        assert_optimal(&optimum(text), value, 1e-14);
    }
}

#[test]
fn published_optima_are_found_on_every_back_end() {
    let camel = "variables x in [-3, 3]; y in [-2, 2]; minimize (4 - 2.1*x^2 + x^4/3)*x^2 + x*y + (4*y^2 - 4)*y^2;";
    let hock_schittkowski_71 = "variables a in [1, 5]; b in [1, 5]; c in [1, 5]; d in [1, 5];
        minimize a*d*(a + b + c) + c; constraints a*b*c*d >= 25; a^2 + b^2 + c^2 + d^2 = 40; end";
    for (text, value) in [(camel, -1.031_628_453), (hock_schittkowski_71, 17.014_017_29), (SHUBERT, SHUBERT_MINIMUM)] {
        for backend in Backend::available() {
            let mut options = one_thread();
            options.backend = Some(backend);
            assert_optimal(&optimum_with(&Model::parse(text).unwrap(), &options, &wanting(|_| {})), value, 1e-8);
        }
    }
}

#[test]
fn the_examples_have_their_optima() {
    let fit = optimum(include_str!("../../examples/damped-cosine.bch"));
    assert_optimal(&fit, 2.239_502, 1e-6);
    // The data were made with these, and some noise.
    assert!(fit.point.unwrap().iter().zip([2.0, 0.3, 4.2, 0.7]).all(|(found, made)| (found.mid() - made).abs() < 0.05));
    assert_optimal(&optimum(include_str!("../../examples/stability.bch")), -0.010_581_4, 1e-7);
    assert_optimal(&optimum(include_str!("../../examples/tanks.bch")), 38_224.848, 1e-3);
}

#[test]
fn a_maximum_keeps_its_sign() {
    let realpaver = optimum("Variables x in [0, 1], y in [0, 1]; Constraints x + y <= 1; Objectives MAX 3 + x*y;");
    assert!(realpaver.maximizes);
    assert_optimal(&realpaver, 3.25, 0.0);

    let builder = ModelBuilder::new();
    let x = builder.variable("x", 0.0..);
    builder.maximize(x * (-x).exp());
    builder.require(x.at_most(50));
    assert_optimal(&optimum_with(&builder.build().unwrap(), &one_thread(), &wanting(|_| {})), 1.0 / E, 1e-16);
}

#[test]
fn integers_give_what_enumeration_does() {
    let text = "variables a in [-7, 7]; b in [-7, 7]; c in [0, 9]; minimize (a - 2.4)^2 + a*b*sin(c) + 0.3*b^2;
        constraints integer(a); integer(b); integer(c/2); a + b + c >= 4.5; a*b <= 10; end";
    let points = (-7..=7).flat_map(|a| (-7..=7).flat_map(move |b| (0..5).map(move |c| [a, b, 2 * c].map(f64::from))));
    let feasible = points.filter(|&[a, b, c]| a + b + c >= 4.5 && a * b <= 10.0);
    let least = feasible.map(|[a, b, c]| (a - 2.4).powi(2) + a * b * c.sin() + 0.3 * b * b).fold(f64::MAX, f64::min);
    assert_optimal(&optimum(text), least, 1e-12);
}

#[test]
fn an_infeasible_model_is_proved_so() {
    for constraints in ["x^2 + y^2 <= 1; x + y >= 1.5", "integer(x); 2*x = 1", "sqrt(-1 - y^2) >= 0"] {
        let found = optimum(&format!("variables x; y; minimize x; constraints {constraints}; end"));
        assert_eq!((found.outcome, found.status), (Outcome::Infeasible, Status::Complete), "{constraints}");
        assert!(found.objective.is_empty() && found.point.is_none());
    }
}

#[test]
fn an_unbounded_model_ends_with_a_diagnosis() {
    for (domain, objective) in [("[-oo, oo]", "-x^2"), ("[0, 1]", "ln(x)"), ("[-1, 1]", "1/x")] {
        let found = optimum(&format!("variables x in {domain}; minimize {objective};"));
        assert_eq!((found.outcome, found.objective.lo()), (Outcome::Open, f64::NEG_INFINITY), "{objective}");
        assert!(matches!(found.obstacle, Some(Obstacle::Unbounded | Obstacle::Undefined)), "{found:?}");
        assert!(found.objective.hi() < -20.0, "{found:?}");
    }
}

#[test]
fn an_infimum_that_is_not_attained_is_bounded() {
    assert_optimal(&optimum("variables x; minimize exp(x);"), 0.0, 0.0);
    assert_optimal(&optimum("variables x; minimize x; constraints x > 1; end"), 1.0, 0.0);
    assert_optimal(&optimum("variables x in [0, 1.5]; minimize floor(x) - x;"), -1.0, 0.0);
}

#[test]
fn equations_hold_exactly_unless_they_are_relaxed() {
    let model = Model::parse("variables x; minimize x; constraints 3*x = 1; x = 0.333; end").unwrap();
    assert_eq!(optimum_with(&model, &one_thread(), &wanting(|_| {})).outcome, Outcome::Infeasible);
    let relaxed = optimum_with(&model, &one_thread(), &wanting(|wanted| wanted.eq_tol = Some(0.01)));
    assert_optimal(&relaxed, 0.33, 1e-15);
    assert_eq!(relaxed.eq_tol, Some(0.01));
}

#[test]
fn all_minimisers_are_enclosed_narrowly() {
    let all = |text| optimum_with(&Model::parse(text).unwrap(), &one_thread(), &wanting(|wanted| wanted.all = true));
    let boxes = all(HIMMELBLAU).boxes.unwrap();
    assert!(boxes.len() == 4 && boxes.iter().flatten().all(|part| part.width() < 1e-3), "{boxes:?}");
    for point in [[3.0, 2.0], [-2.805_118, 3.131_313], [-3.779_310, -3.283_186], [3.584_428, -1.848_127]] {
        let is_near = |(part, x): (&Interval, f64)| part.lo() - 1e-6 < x && x < part.hi() + 1e-6;
        assert!(boxes.iter().any(|bounds| bounds.iter().zip(point).all(is_near)), "{point:?}");
    }
    assert_eq!(all(SHUBERT).boxes.unwrap().len(), 18);
    assert_eq!(all("variables x[3] in [-3, 2]; minimize sum(i = 1:3, x(i)^4 - x(i)^2);").boxes.unwrap().len(), 8);
}

#[test]
fn the_bounds_hold_after_an_early_stop_and_on_many_threads() {
    let (model, wanted) = (Model::parse(SHUBERT).unwrap(), OptimizeOptions::default());
    let mut options = one_thread();
    for nodes in [0, 1, 3, 10] {
        options.max_nodes = Some(nodes);
        let found = optimum_with(&model, &options, &wanted);
        assert_eq!((found.status, found.outcome), (Status::Limit, Outcome::Open));
        assert!(found.objective.lo() < SHUBERT_MINIMUM && SHUBERT_MINIMUM - 1e-8 < found.objective.hi());
    }
    (options.max_nodes, options.threads) = (None, Some(4));
    assert_optimal(&optimum_with(&model, &options, &wanted), SHUBERT_MINIMUM, 1e-8);

    let monitor = Arc::new(Monitor::default());
    monitor.cancel();
    options.monitor = Some(monitor);
    let found = optimum_with(&model, &options, &wanted);
    assert!(found.status == Status::Interrupted && found.objective.contains(SHUBERT_MINIMUM), "{found:?}");
}

/// Searches as a cluster would: in small shares, two at a time, which travel as bytes.
fn in_shares(text: &str) -> Optimum {
    let mut options = one_thread();
    options.max_nodes = Some(10);
    let optimizer = Optimizer::new(&Model::parse(text).unwrap(), &options, &OptimizeOptions::default()).unwrap();
    let (mut state, sent) = (optimizer.start(), |state: OptimizerState| OptimizerState::from_bytes(&state.to_bytes()));
    while optimizer.has_work(&mut state) {
        for share in [state.split_off(1), state.split_off(3)] {
            assert_eq!(optimizer.optimum(&state, Status::Complete).outcome, Outcome::Open);
            let mut share = sent(share).unwrap();
            optimizer.search(&mut share).unwrap();
            state.merge(sent(share).unwrap()).unwrap();
        }
    }
    optimizer.optimum(&state, Status::Complete)
}

#[test]
fn a_search_in_shares_gives_the_same_optimum() {
    assert_optimal(&in_shares(SHUBERT), SHUBERT_MINIMUM, 1e-8);
    // The two parts nearly cancel, so the gap that each first gets is too wide for their sum.
    let parts = "variables x in [-9, 9]; y in [-9, 9]; minimize 1e4*(x^4 - x^2) + 1e4*(y^4 - y^2 + 0.5);";
    assert_optimal(&in_shares(parts), 0.0, 0.0);
    let infeasible =
        "variables x in [-9, 9]; y in [-9, 9]; minimize sin(x) + y; constraints sin(y) + cos(y) = 1.5; end";
    assert_eq!(in_shares(infeasible).outcome, Outcome::Infeasible);
}

#[test]
fn a_damaged_or_foreign_state_is_refused() {
    let optimizer = |text| Optimizer::new(&Model::parse(text).unwrap(), &one_thread(), &wanting(|_| {})).unwrap();
    let mut state = optimizer(SHUBERT).start();
    let bytes = state.to_bytes();
    for at in 0..bytes.len() {
        let mut changed = bytes.clone();
        changed[at] ^= 2;
        assert!(OptimizerState::from_bytes(&changed).is_err() && OptimizerState::from_bytes(&bytes[..at]).is_err());
    }
    assert!(optimizer("variables x; minimize x;").search(&mut state).is_err());
    let share = state.split_off(1);
    assert!(state.merge(share.clone()).is_ok() && state.merge(share).is_err());
}

#[test]
fn a_solver_optimises_with_its_present_parameters() {
    let builder = ModelBuilder::new();
    let (x, target) = (builder.variable("x", -9.0..=9.0), builder.parameter("target", 0.0));
    builder.require(x.is_integer());
    let wanted = OptimizeOptions::default();
    let mut solver = Solver::new(&builder.build().unwrap(), &one_thread()).unwrap();
    assert!(solver.optimize(&wanted).unwrap_err().to_string().contains("no objective"));

    builder.minimize((x - target).sqr());
    solver = Solver::new(&builder.build().unwrap(), &one_thread()).unwrap();
    solver.set_parameter("target", 2.25).unwrap();
    assert_optimal(&solver.optimize(&wanted).unwrap(), 0.0625, 0.0);
    solver.set_domain("x", 3.5..).unwrap();
    assert_optimal(&solver.optimize(&wanted).unwrap(), 3.0625, 0.0);
    assert!(solver.optimize(&wanting(|wanted| wanted.rel_gap = f64::NAN)).unwrap_err().to_string().contains("rel-gap"));
}

#[test]
fn an_optimum_reads_back_and_a_malformed_one_is_refused() {
    let json = |optimum: &Optimum| {
        let mut bytes = Vec::new();
        write_optimum(&mut bytes, Format::Json, optimum).unwrap();
        String::from_utf8(bytes).unwrap()
    };
    let wanted = wanting(|wanted| (wanted.all, wanted.eq_tol) = (true, Some(1e-3)));
    let all = optimum_with(&Model::parse(HIMMELBLAU).unwrap(), &one_thread(), &wanted);
    let text = json(&all);
    let infeasible = optimum("Variables x; Constraints x^2 <= -1; Objectives MAX x;");
    for mut written in [all, infeasible, optimum("variables x; minimize x;")] {
        written.stats.contractors.clear();
        assert_eq!(read_optimum(json(&written).as_bytes()), Ok(written));
    }
    let faults = [
        ("\"format\": 1", "\"format\": 2", "format 2"),
        ("\"optimal\"", "\"infeasible\"", "said to be infeasible"),
        ("\"minimize\"", "\"least\"", "the sense \"least\" is unknown"),
        ("\"point\"", "\"spot\"", "has no point"),
        ("\"x\",", "", "has 2 intervals for 1 variable"),
    ];
    for (right, wrong, cause) in faults {
        let error = read_optimum(text.replace(right, wrong).as_bytes()).unwrap_err().to_string();
        assert!(error.contains(cause), "{error}");
    }
}
