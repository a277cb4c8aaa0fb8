//! The library as another program uses it.

use std::collections::HashSet;
use std::ops::ControlFlow;
use std::sync::{Arc, Mutex};

use boxwood::contractors::{Contract, fixed_point, propagation, q_intersection, sequence, union};
use boxwood::isa::Program;
use boxwood::{
    Answer, Domain, Error, Evaluator, Expr, Interval, Kind, Layout, Model, ModelBuilder, Options, Region, Solver,
    Status, compile, read_inline, solve,
};
use proptest::prelude::*;

fn inline(text: &str) -> Model {
    read_inline(text, &[]).unwrap().model
}

fn solver(text: &str) -> Solver {
    Solver::new(&inline(text), &Options::default()).unwrap()
}

fn solve_showing(solver: &Solver, shown: &mut Vec<Region>) -> Answer {
    let show = |root: &Region| {
        shown.push(root.clone());
        ControlFlow::Continue(())
    };
    solver.solve_with(show).unwrap()
}

#[track_caller]
fn assert_roots(answer: &Answer, roots: &[f64]) {
    assert_eq!((answer.status, answer.boxes.len()), (Status::Complete, roots.len()), "{answer:?}");
    for (region, &root) in answer.boxes.iter().zip(roots) {
        assert!(region.kind == Kind::Unique && region.bounds[0].contains(root) && region.bounds[0].width() < 1e-7);
    }
}

#[track_caller]
fn assert_refused<T>(outcome: Result<T, Error>, cause: &str) {
    let message = outcome.err().expect("an error").to_string();
    assert!(message.contains(cause), "{message}");
}

#[test]
fn compiled_models_can_be_shared_by_threads() {
    fn shareable<T: Send + Sync>() {}
    shareable::<(Solver, Program, Model, Evaluator, Answer, Error, Box<dyn Contract>)>();
    let solver = solver("x^2 = 4");
    std::thread::scope(|scope| {
        for _ in 0..3 {
            scope.spawn(|| assert_roots(&solver.solve().unwrap(), &[-2.0, 2.0]));
        }
    });
}

#[test]
fn expressions_compile_as_their_text_does() {
    type Case = (&'static str, for<'a> fn(Expr<'a>, Expr<'a>) -> boxwood::Condition<'a>);
    let cases: [Case; 12] = [
        ("2*x - y/3 + 0.1 = 1/3", |x, y| (2 * x - y / 3 + "0.1").equals("1/3")),
        ("-x^2 + x^3*y^(-2) <= 0.5", |x, y| (-x.pow(2) + x.pow(3) * y.pow(-2)).at_most(0.5)),
        ("x^y >= 1 - x^0.5", |x, y| x.pow(y).at_least(1 - x.pow(0.5))),
        ("min(x, y) < max(x, 2*pi)", |x, y| x.min(y).below(x.max("2*pi"))),
        ("atan2(x, y) > chi(x, y, 3)", |x, y| x.atan2(y).above(x.chi(y, 3))),
        ("x = 18446744073709551615*y", |x, y| x.equals(y * u64::MAX)),
        ("sqrt(exp(ln(abs(x)))) = sign(floor(ceil(y)))", |x, y| {
            x.abs().ln().exp().sqrt().equals(y.ceil().floor().sign())
        }),
        ("sin(cos(tan(x))) = asin(acos(atan(y)))", |x, y| x.tan().cos().sin().equals(y.atan().acos().asin())),
        ("sinh(cosh(tanh(x))) = asinh(acosh(atanh(y)))", |x, y| {
            x.tanh().cosh().sinh().equals(y.atanh().acosh().asinh())
        }),
        ("sinc(x) = atanhc(atanhccc(y))", |x, y| x.sinc().equals(y.atanhccc().atanhc())),
        ("integer(1/x)", |x, _| (1 / x).is_integer()),
        ("((x + 1)*y - 2)/y = 0", |mut x, y| {
            x += 1;
            x *= y;
            x -= 2;
            x /= y;
            x.equals(0)
        }),
    ];
    for (text, condition) in cases {
        let builder = ModelBuilder::new();
        builder.require(condition(builder.variable("x", ..), builder.variable("y", ..)));
        let read = read_inline(text, &[("x", Domain::ENTIRE), ("y", Domain::ENTIRE)]).unwrap().model;
        let [built, read] = [builder.build().unwrap(), read].map(|model| {
            let mut draft = compile(&model, Layout::Occurrences).unwrap().draft().clone();
            draft.constraints[0].source = "".into();
            draft
        });
        assert_eq!(built, read, "{text}");
    }
}

#[test]
fn a_builder_reports_its_first_mistake() {
    let mistake = |make: &dyn Fn(&ModelBuilder, Expr), cause| {
        let builder = ModelBuilder::new();
        let x = builder.variable("x", ..);
        make(&builder, x);
        builder.require((x + f64::INFINITY).equals(1));
        assert_refused(builder.build(), cause);
    };
    let other = ModelBuilder::new();
    mistake(&|_, x| _ = x + other.variable("y", ..), "another builder");
    mistake(&|builder, _| builder.require(other.pi().equals(3)), "another builder");
    mistake(&|builder, _| _ = builder.parameter("x", 1.0), "`x` is declared twice");
    mistake(&|builder, _| _ = builder.variable("a\nb", ..), "cannot be a name");
    mistake(&|builder, _| _ = builder.variable("y", 2.0..=1.0), "`y` is empty");
    mistake(&|_, x| _ = x * f64::NAN, "NaN is not a real number");
    mistake(&|_, x| _ = x * "y", "\"y\" is not a number");
    mistake(&|_, x| _ = x * "[1, 2]", "is not a number");
    mistake(&|_, x| _ = x * "1 +", "error");
    mistake(&|_, x| _ = x.pow(i32::MIN), "past the limit");
}

#[test]
fn odd_models_are_solved_or_refused() {
    let options = Options::default();
    assert_refused(solve(&Model::default(), &options), "no variables");

    let builder = ModelBuilder::new();
    let (x, _) = (builder.variable("x", 0.0..=1.0), builder.parameter("unused", ..));
    let free = solve(&builder.build().unwrap(), &options).unwrap().boxes;
    assert_eq!((free.len(), free[0].kind, free[0].bounds[0]), (1, Kind::Inner, Interval::new(0.0, 1.0)));
    builder.require(x.equals(builder.number(1) / 0));
    assert_roots(&solve(&builder.build().unwrap(), &options).unwrap(), &[]);

    let edited = |edit: &dyn Fn(&mut Model), cause| {
        let mut model = inline("x + y = [1, 2]");
        edit(&mut model);
        assert_refused(solve(&model, &options), cause);
        assert_refused(Evaluator::for_model(&model), cause);
        assert_refused(boxwood::Bounder::new(&model), cause);
        let claim = Region::new(Kind::Inner, vec![Interval::point(0.75); model.variables.len()]);
        assert!(boxwood::verify::Verifier::new(&model).region(&claim).reason().unwrap().contains(cause));
    };
    edited(&|model| model.variables.truncate(1), "variable number 2");
    edited(&|model| model.parameters.clear(), "parameter number 1");
    edited(&|model| model.constraints = inline("sin(cos(tan(exp(x)))) + y*z = 3").constraints, "another model");
    edited(&|model| model.variables[0].domain = f64::NAN.into(), "not a number");
    edited(&|model| model.variables[0].domain = f64::INFINITY.into(), "is empty");
    edited(&|model| model.parameters[0].domain.lower = [1.0, 0.0], "crossed");
}

#[test]
fn domains_and_parameters_change_without_compiling() {
    let model = Model::parse("constants a in [1, 2]; variables x; constraints x^2 = a; end").unwrap();
    let mut solver = Solver::new(&model, &Options::default()).unwrap();
    let mut shown = Vec::new();
    let answer = solve_showing(&solver, &mut shown);
    assert_eq!((shown.len(), &shown), (2, &answer.boxes));
    solver.set_parameter("a", 9.0).unwrap();
    assert_roots(&solver.solve().unwrap(), &[-3.0, 3.0]);
    solver.set_domain("x", Domain::parse("0.1", "inf").unwrap()).unwrap();
    assert_refused(solver.set_domain("a", ..), "no variable \"a\"");
    assert_refused(solver.set_parameter("x", 1.0), "no parameter \"x\"");
    assert_refused(solver.set_domain("x", Interval::EMPTY), "`x` is empty");
    assert_refused(solver.set_parameter("a", f64::NAN), "not a number");
    assert_roots(&solver.solve().unwrap(), &[3.0]);
}

#[test]
fn a_contractor_runs_on_every_thread_and_may_discard() {
    let mut solver = solver("sin(x) = 0");
    solver.set_domain("x", -60_000.0..=60_000.0).unwrap();
    solver.options_mut().threads = Some(2);
    let threads = Arc::new(Mutex::new(HashSet::new()));
    let seen = Arc::clone(&threads);
    let positive = move |bounds: &mut [Interval]| {
        let mut seen = seen.lock().unwrap();
        seen.insert(std::thread::current().id());
        if seen.len() == 1 {
            std::thread::yield_now();
        }
        bounds[0] = Interval::new(1.0, f64::INFINITY);
    };
    solver.add_contractor(positive).unwrap();
    let mut shown = Vec::new();
    let answer = solve_showing(&solver, &mut shown);
    assert_eq!((answer.boxes.len(), shown.len(), threads.lock().unwrap().len()), (19_098, 19_098, 2));
}

#[test]
fn a_contractor_cannot_make_a_false_root() {
    let mut solver = solver("x^2 = 4");
    solver.add_contractor(|bounds: &mut [Interval]| bounds[0] = Interval::point(3.0)).unwrap();
    assert_roots(&solver.solve().unwrap(), &[]);
    assert_refused(solver.add_contractor(union([propagation(&inline("y = 1")).unwrap()])), "(y) cannot work on (x)");
}

#[test]
fn a_contractor_cuts_a_paving() {
    let mut solver = solver("x^2 + y^2 <= 1");
    solver.options_mut().eps = Some(0.01);
    let corner = |text| propagation(&inline(text)).unwrap();
    solver.add_contractor(union([corner("x >= 0; y >= 0"), corner("x >= 2; y <= 0")])).unwrap();
    let boxes = solver.solve().unwrap().boxes;
    let area: f64 = boxes.iter().map(|region| region.bounds[0].width() * region.bounds[1].width()).sum();
    assert!((std::f64::consts::FRAC_PI_4..0.85).contains(&area), "{area}");
}

#[test]
fn a_fixed_point_goes_further_than_a_sequence() {
    let halve = |from: usize| {
        move |bounds: &mut [Interval]| bounds[1 - from] = Interval::new(0.0, 1.0 + bounds[from].hi() / 2.0)
    };
    let run = |mut contractor: Box<dyn Contract>| {
        let mut bounds = [Interval::new(0.0, 10.0); 2];
        contractor.contract(&mut bounds);
        bounds.map(Interval::hi)
    };
    assert_eq!(run(sequence([halve(0), halve(1)])), [4.0, 6.0]);
    assert_eq!(run(fixed_point(sequence([halve(0), halve(1)]), 0.5)), [2.5, 3.0]);
    assert_eq!(run(fixed_point(sequence([halve(0), halve(1)]), 0.0)), [2.0, 2.0]);
}

proptest! {
    #[test]
    fn q_intersection_is_exact_on_one_axis(ends in prop::collection::vec((0..12u8, 0..12u8), 0..8), q in 0..6usize) {
        let intervals: Vec<_> = ends.iter().map(|&(lo, hi)| Interval::new(lo.into(), hi.into())).collect();
        let is_kept = |&x: &f64| intervals.iter().filter(|interval| interval.contains(x)).count() >= q;
        let expected = (0..12).map(f64::from).filter(is_kept).map(Interval::point).fold(Interval::EMPTY, Interval::hull);
        let mut bounds = [Interval::new(0.0, 11.0)];
        q_intersection(q, intervals.iter().map(|&own| move |bounds: &mut [Interval]| bounds[0] = own)).contract(&mut bounds);
        prop_assert_eq!(bounds[0], expected);
    }
}
