//! Complex unknowns. The roots and the values are from mpmath.

use boxwood::verify::{Verdict, Verifier};
use boxwood::{Answer, Domain, Inspector, Interval, Kind, Model, Options, Parsed, Reader, Region, Solver, Status};

/// Reads constraints in `z`, and in `w` if they have it. Both parts of `z` lie within `reach` of zero.
fn read(text: &str, reach: f64) -> Parsed {
    let reader = Reader::new().complex("z");
    let reader = if text.contains('w') { reader.complex("w") } else { reader };
    reader.read_inline(text, &[("z", Domain::exact(-reach, reach))]).unwrap()
}

fn solve(model: &Model) -> Answer {
    let mut options = Options::default();
    (options.threads, options.max_nodes) = (Some(1), Some(20_000));
    let answer = boxwood::solve(model, &options).unwrap();
    assert_eq!(answer.status, Status::Complete);
    answer
}

fn is_near(bounds: &[Interval], point: &[f64]) -> bool {
    bounds.iter().zip(point).all(|(part, x)| (part.mid() - x).abs() < 1e-13 && part.width() < 1e-12)
}

/// The answer is these roots and no other, and `verify` confirms each.
#[track_caller]
fn assert_roots(model: &Model, roots: &[[f64; 2]]) {
    let answer = solve(model);
    let is_found = |root: &[f64; 2]| answer.boxes.iter().any(|it| it.kind == Kind::Unique && is_near(&it.bounds, root));
    assert!(answer.boxes.len() == roots.len() && roots.iter().all(is_found), "{:?}", answer.boxes);
    assert!(Verifier::new(model).answer(&answer).unwrap().iter().all(|verdict| *verdict == Verdict::Confirmed));
}

#[test]
fn lamberts_branches_are_the_roots() {
    let upper = [[-1.533913319793575, 4.375185153061898], [-2.401585104868003, 10.77629951611507]];
    let roots = [&[[0.567143290409784, 0.0]], &upper[..], &upper.map(|[re, im]| [re, -im])].concat();
    let model = read("z*exp(z) = 1", 12.0).model;
    assert_roots(&model, &roots);
    let mut root = solve(&model).boxes.into_iter().find(|root| is_near(&root.bounds, &upper[0])).unwrap();
    Inspector::new(&model).unwrap().with_digits(40).unwrap().annotate(&mut root).unwrap();
    assert!(root.digits.unwrap()[1].iter().all(|bound| bound.starts_with("4.375185153061898385470906564852584291623")));
}

#[test]
fn a_beam_in_a_plasma_has_one_growing_mode() {
    let growing = [0.9076269057476115, 0.13539781600016731];
    let roots = [[-1.001250780760804, 0.0], [1.185996969265581, 0.0], growing, [growing[0], -growing[1]]];
    assert_roots(&read("1 - 1/z^2 - 0.01/(z - 1)^2 = 0", f64::INFINITY).model, &roots);
    assert_roots(&read("1 - 1/z^2 - 0.01/(z - 1)^2 = 0; im(z) >= 0.01", f64::INFINITY).model, &[growing]);
}

#[test]
fn a_square_well_has_two_resonances_in_a_rectangle() {
    let text = "constants depth = 9; variables k in [0.5 - 3*i, 10]; \
        constraints q = sqrt(k^2 + depth); q*cos(q) = i*k*sin(q); end";
    let model = Reader::new().complex("k").read("well", text.as_bytes(), None).unwrap().model;
    assert_roots(&model, &[[3.361754481673308, -1.310558443103852], [7.046187822608883, -1.746488939611294]]);
}

#[test]
fn polynomials_are_counted_with_no_domain() {
    for (text, count) in
        [("z^30 + (2 + i)*z = 1", 30), ("z^4 + w^3 + z*w = 1; w^4 - exp(i)*z^2 = 2", 16), ("z*w = 1; z + z*w = 3", 1)]
    {
        let answer = solve(&read(text, f64::INFINITY).model);
        assert!(answer.boxes.len() == count && answer.boxes.iter().all(|root| root.kind == Kind::Unique), "{text}");
        assert!(answer.stats.nodes < 4 * count as u64 + 20, "{text} takes {} nodes", answer.stats.nodes);
    }
}

#[test]
fn a_long_product_compiles_in_time_that_does_not_double_with_each_factor() {
    let factors: Vec<_> = (1..=40).map(|k| format!("(z - {k}*i)")).collect();
    assert!(Solver::new(&read(&format!("{} = 1", factors.join("*")), 1.0).model, &Options::default()).is_ok());
}

#[test]
fn a_count_follows_the_parameters_and_leaves_other_equations_to_the_search() {
    let text = "constants *c = 4; variables z; constraints z^2 + c = 0; end";
    let model = Reader::new().complex("z").read("model", text.as_bytes(), None).unwrap().model;
    let mut solver = Solver::new(&model, &Options::default()).unwrap();
    for (c, root) in [(4.0, [0.0, 2.0]), (-9.0, [3.0, 0.0])] {
        solver.set_parameter("c", c).unwrap();
        assert!(solver.solve().unwrap().boxes.iter().any(|region| is_near(&region.bounds, &root)));
    }
    let height = 0.75f64.sqrt();
    assert_roots(&read("z^2 = conj(z)", 2.0).model, &[[0.0, 0.0], [1.0, 0.0], [-0.5, height], [-0.5, -height]]);
    assert_roots(&read("z + abs(z)^2 = 0.75", 2.0).model, &[[0.5, 0.0], [-1.5, 0.0]]);
    let either = solve(&read("z = i or z = 1", 2.0).model);
    assert!([[0.0, 1.0], [1.0, 0.0]].iter().all(|point| covers(&either, point)));
}

fn covers(answer: &Answer, point: &[f64; 2]) -> bool {
    answer.boxes.iter().any(|region| region.bounds.iter().zip(point).all(|(part, &x)| part.contains(x)))
}

/// The parts of an expression at a point, unless it is undefined there.
fn value(expression: &str, point: [f64; 2]) -> Option<Vec<Interval>> {
    let parsed = Reader::new().complex("z").show(expression).read_inline("z = 0", &[]).unwrap();
    let mut region = Region::new(Kind::Inner, point.map(Interval::point).into());
    Inspector::new(&parsed.model).unwrap().with_values(&parsed.derived).unwrap().annotate(&mut region).unwrap();
    region.values.iter().map(|value| value.defined.then_some(value.bounds)).collect()
}

#[test]
fn functions_take_their_principal_values() {
    let cases = [
        ("sqrt(z)", [0.2304623340481639, 0.8678207691769813]),
        ("exp(z)", [0.4573853535173403, 0.1933794258172883]),
        ("ln(z)", [-0.2153914580462271, 2.62244653934327]),
        ("log10(z)", [-0.09354332167857221, 1.138914061123061]),
        ("sin(z)", [-0.6964459431223345, 0.3141607072992162]),
        ("cos(z)", [0.8268497574897536, 0.2646139133561924]),
        ("tan(z)", [-0.6537404565414447, 0.5891632952797335]),
        ("sinh(z)", [-0.6987018584507089, 0.488785833489999]),
        ("cosh(z)", [1.156087211968049, -0.2954064076727107]),
        ("tanh(z)", [-0.6687378988996258, 0.2519155735713761]),
        ("asin(z)", [-0.672843742152039, 0.4914513634673895]),
        ("acos(z)", [2.243640068946936, -0.4914513634673895]),
        ("atan(z)", [-0.6629088318340162, 0.2646517385136026]),
        ("asinh(z)", [-0.6845537669693974, 0.3274679537872629]),
        ("acosh(z)", [0.4914513634673895, 2.243640068946936]),
        ("atanh(z)", [-0.6253589879348027, 0.5791929425987546]),
        ("sinc(z)", [0.9433483740081856, 0.09025520329151146]),
        ("z^z", [-0.1400727635183742, -0.382456707301134]),
        ("2^z", [0.592063105780372, 0.1684945708362721]),
        ("z^-5", [2.509112749230392, -1.524100912217575]),
        ("arg(z) + i*norm((z; 0.4*i))", [2.62244653934327, 0.9]),
        ("z/i + conj(z) + z^0", [0.7, 0.3]),
    ];
    for (expression, truth) in cases {
        let parts = value(expression, [-0.7, 0.4]).unwrap();
        assert!(parts.len() == 2 && is_near(&parts, &truth), "{expression} is {parts:?}");
    }
}

#[test]
fn cuts_and_poles_lose_no_solution_and_add_none() {
    assert!(is_near(&value("sqrt(z)", [-4.0, 0.0]).unwrap(), &[0.0, 2.0]));
    assert!(is_near(&value("sqrt(z) + z^2.5", [0.0, 0.0]).unwrap(), &[0.0, 0.0]));
    for undefined in ["1/z", "ln(z)", "z^-0.5", "(1/z)^0", "im(ln(re(z)) + i)", "sqrt(re(z) - 1)"] {
        assert_eq!(value(undefined, [0.0, 0.0]), None, "{undefined}");
    }
    assert!(covers(&solve(&read("ln(z) = i*pi", 2.0).model), &[-1.0, 0.0]));
    assert_roots(&read("sqrt(z) = -1", 2.0).model, &[]);
    assert_roots(&read("sqrt(z) = 1.25", 2.0).model, &[[1.5625, 0.0]]);
}

#[test]
fn what_needs_a_real_number_refuses_a_complex_one() {
    let refusal = |text: &str| Reader::new().complex("z").read_inline(text, &[]).unwrap_err().message().to_owned();
    for text in ["z <= 1", "z in [0, 1]", "re(z) in [0, i]", "z = [i, 2]"] {
        assert!(refusal(text).starts_with("this needs a real number"), "{text}");
    }
    assert_eq!(refusal("floor(z) = 1"), "`floor` takes no complex argument");
    assert_eq!(refusal("max(z, 1) = 1"), "`max` takes no complex argument");
    assert_eq!(refusal("x = 1"), "`z` is to be complex, but is no variable");
}
