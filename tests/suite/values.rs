//! Derived values, digits and the Jacobian. The long numbers are from mpmath, at 70 digits.

use boxwood::format::{self, Format, Header};
use boxwood::verify::{Verdict, Verifier};
use boxwood::{Answer, Derived, Inspector, Interval, Kind, ModelBuilder, Options, Parsed, Reader, Region};

const ACID: &str = "constants Ka = 1.8e-5; c = 0.1; spare in [1, 2]; function p(x) return -log10(x); end \
    variables H in [1e-14, 1]; constraints A = H - 1e-14/H; H*A = Ka*(c - A); end";

fn read(text: &str, shown: &[&str]) -> Parsed {
    let reader = shown.iter().fold(Reader::new(), |reader, definition| reader.show(definition));
    let is_file = text.contains("ariables");
    if is_file { reader.read("model", text.as_bytes(), None) } else { reader.read_inline(text, &[]) }.unwrap()
}

/// The answer, and why digits are missing from it.
fn annotated(parsed: &Parsed, digits: usize) -> (Answer, String) {
    let mut answer = boxwood::solve(&parsed.model, &Options::default()).unwrap();
    let inspector = Inspector::new(&parsed.model).and_then(|it| it.with_values(&parsed.derived)?.with_digits(digits));
    let mut inspector = inspector.unwrap();
    let failures = answer.boxes.iter_mut().filter_map(|region| inspector.annotate(region).err());
    let failures = failures.map(|error| error.to_string()).collect();
    (answer, failures)
}

/// The last root, which must have all its digits and pass `verify`.
fn refined(text: &str, shown: &[&str], digits: usize) -> Region {
    let parsed = read(text, shown);
    let (mut answer, failures) = annotated(&parsed, digits);
    assert_eq!(failures, "", "{text}");
    let verdicts = Verifier::new(&parsed.model).values(&parsed.derived, &answer.boxes);
    assert!(verdicts.iter().all(|verdict| *verdict == Verdict::Confirmed), "{text}: {verdicts:?}");
    answer.boxes.pop().unwrap()
}

/// Both bounds start with the first `length` characters of the true number.
#[track_caller]
fn assert_digits(bounds: &[String; 2], truth: &str, length: usize) {
    assert!(bounds.iter().all(|bound| bound.starts_with(&truth[..length])), "{bounds:?} for {truth}");
}

#[test]
fn the_square_root_of_two_has_fifty_digits() {
    let digits = refined("x^2 = 2", &[], 50).digits.unwrap();
    let stem = "1.41421356237309504880168872420969807856967187537694";
    assert_eq!(digits, [[format!("{stem}8"), format!("{stem}9")]]);
}

#[test]
fn transcendental_roots_have_mpmaths_digits() {
    let dottie = &refined("cos(x) = x", &[], Inspector::MAX_DIGITS).digits.unwrap()[0];
    assert_digits(dottie, "0.73908513321516064165531208767387340401341175890075746496568064", 62);
    assert_eq!(dottie[0][..1002], dottie[1][..1002]);
    let system =
        "variables x in [0.5, 1]; y in [0, 1]; constraints exp(x) + sin(y) = 2.1; ln(x + 3)*atan(y) = 0.3; end";
    let root = refined(system, &["x^y"], 60);
    let digits = root.digits.unwrap();
    assert_digits(&digits[0], "0.62319365786280711979824689920506205351000446458305454725385524", 62);
    assert_digits(&digits[1], "0.23734787924447520636281238759097347137719751385072800306038236", 62);
    let power = root.values[0].digits.as_ref().unwrap();
    assert_digits(power, "0.89382852544895804083791171412832473189487124759194373816324054", 62);
}

#[test]
fn each_function_has_mpmaths_digits() {
    let cases = [
        ("tan(x)", "0.309336249609623233035303679698294667257815907"),
        ("asin(x)", "0.304692654015397507972002961227529166954560032"),
        ("acos(x)", "1.26610367277949911125931873041222227514402467"),
        ("sinh(x)", "0.304520293447142618958435267005095229098024233"),
        ("cosh(x)", "1.04533851412886048502530904632291210128027546"),
        ("tanh(x)", "0.291312612451590905818221272823765928153596805"),
        ("asinh(x)", "0.295673047563422439102710529733517082451381012"),
        ("atanh(x)", "0.309519604203111715474067349061069437584091608"),
        ("sinc(x)", "0.985067355537798583684402485616757912259440372"),
        ("acosh(10*x)", "1.76274717403908605046521864995958461805632066"),
        ("sin(1e22)", "-0.85220084976718880177270589375302936826176215"),
        ("atan2(-1, -2)", "-2.67794504458898712224838715181828848216863235"),
        ("exp(-200)", "1.38389652673673753064868145697908468540304758"),
        ("ln(1e-300)", "-690.775527898213705205397436405309262280330447"),
    ];
    let root = refined("x = 0.3", &cases.map(|case| case.0), 45);
    root.values
        .iter()
        .zip(cases)
        .for_each(|(value, (_, truth))| assert_digits(value.digits.as_ref().unwrap(), truth, 44));
}

#[test]
fn decimal_constants_and_parameters_stay_exact() {
    let root = refined("constants *a = 0.1; variables x; constraints x = 3*a; end", &[], 30);
    assert_eq!(root.digits.unwrap(), [[format!("0.2{}", "9".repeat(31)), format!("0.3{}1", "0".repeat(30))]]);
}

#[test]
fn awkward_roots_are_refined() {
    let third = "0.333333333333333333333333333333333333333333";
    assert_digits(
        &refined("1e100*x = 1/3; y = 1e100/3", &[], 40).digits.unwrap()[0],
        &format!("3.{}", &third[2..]),
        40,
    );
    assert_digits(&refined("abs(x - 1/3) + 4*x = 4/3", &[], 40).digits.unwrap()[0], third, 42);
    let zero = &refined("sin(x) + y = 1/3; 3*y = cos(x); x^2 <= 0.01", &[], 10).digits.unwrap()[0];
    assert!(zero.iter().all(|bound| bound.parse::<f64>().unwrap().abs() <= 1e-20), "{zero:?}");
    let (double_root, failures) = annotated(&read("(3*x - 1)^2 = 0", &[]), 40);
    assert_digits(&double_root.boxes[0].digits.as_ref().expect(&failures)[0], third, 42);
    let chain = "variables u[300] in [0, 1]; constraints u(1) = 1/3; u(300) = 1/3; \
        for k = 2:299; u(k - 1) - 2*u(k) + u(k + 1) = (u(k)^3 - 1/27)/1000; end; end";
    assert_digits(&refined(chain, &[], 40).digits.unwrap()[150], third, 42);
}

#[test]
fn a_root_that_cannot_be_refined_says_why() {
    let failure = |text, shown: &[&str]| annotated(&read(text, shown), 30).1;
    assert!(failure("constants a in [1, 2]; variables x; constraints x = a; end", &[]).contains("`a` is an interval"));
    assert!(failure("x = 1/3", &["step = floor(3*x)"]).starts_with("the value `step` has no more digits"));
    let inspector = || Inspector::new(&read("x = 1", &[]).model).unwrap();
    assert!(inspector().with_digits(0).is_err() && inspector().with_digits(Inspector::MAX_DIGITS + 1).is_err());
    assert!(inspector().with_values(&read("y = 1", &["2*y"]).derived).is_err());
}

#[test]
fn values_use_every_name_of_the_model_and_leave_it_as_it_is() {
    let parsed = read(ACID, &["pH = p(H)", "A", "v = (A/c; spare)"]);
    assert!(parsed.derived.names().eq(["pH", "A", "v(1)", "v(2)"]) && parsed.model.parameters.is_empty());
    let values = annotated(&parsed, 5).0.boxes.remove(0).values;
    let acid = ((1.8e-5f64.powi(2) + 4.0 * 1.8e-6).sqrt() - 1.8e-5) / 2.0;
    for (value, truth) in values.iter().zip([-acid.log10(), acid, acid * 10.0]) {
        assert!(
            value.defined && (value.bounds.mid() / truth - 1.0).abs() < 1e-8 && value.bounds.width() < 1e-13,
            "{value:?}"
        );
    }
    assert!(values[3].bounds.encloses(Interval::new(1.0, 2.0)) && values[3].bounds.width() < 1.001);
    let alias = read("Variables x in [0, 9]; Aliases s = x^2; Constraints s == 2;", &["s"]);
    assert!(annotated(&alias, 5).0.boxes[0].values[0].bounds.contains(2.0));
}

#[test]
fn a_value_that_may_be_undefined_says_so() {
    let parsed = read("x^2 = 2; x <= 0", &["ln(x)", "sqrt(x^2 - 2)"]);
    let values = annotated(&parsed, 5).0.boxes.remove(0).values;
    assert!(!values[0].defined && values[0].bounds.is_empty());
    assert!(!values[1].defined && values[1].bounds.contains(0.0) && values[1].digits.is_none());
}

#[test]
fn a_value_on_a_box_uses_its_slopes() {
    let (parsed, mut region) =
        (read("x >= 0", &["x^2 - 2*x"]), Region::new(Kind::Inner, vec![Interval::new(0.99, 1.01)]));
    Inspector::new(&parsed.model).unwrap().with_values(&parsed.derived).unwrap().annotate(&mut region).unwrap();
    let bounds = region.values[0].bounds;
    assert!(bounds.encloses(Interval::new(-1.0, -0.9999)) && bounds.width() < 0.0005, "{bounds}");
}

#[test]
fn a_mistake_in_a_value_is_placed_in_its_own_text() {
    let error =
        |shown| Reader::new().show("a = 1").show(shown).read("acid", ACID.as_bytes(), None).unwrap_err().to_string();
    assert!(error("pH = p(h)").starts_with("<show>:1:8: error: unknown name `h`; did you mean `H`?"));
    assert!(error("2 ? H").starts_with("<show>:1:3: error:"));
    assert!(error("a = H").contains("two values named `a`") && error("H").contains("is a variable"));
    assert!(Reader::new().show("y").read_inline("x = 1", &[]).unwrap_err().message().starts_with("unknown name"));
}

#[test]
fn a_built_model_has_values_and_a_jacobian() {
    let builder = ModelBuilder::new();
    let (x, y, a) = (builder.variable("x", 0.0..), builder.variable("y", ..), builder.parameter("a", 4.0));
    [x.sqr().equals(a), x.above(1), (x * y).equals(6)].into_iter().for_each(|condition| builder.require(condition));
    let model = builder.build().unwrap();
    let mut root = boxwood::solve(&model, &Options::default()).unwrap().boxes.remove(0);
    let derived = Derived::parse(&model, &["sum = x + y + a"]).unwrap();
    let mut inspector = Inspector::new(&model).unwrap().with_values(&derived).unwrap();
    inspector.annotate(&mut root).unwrap();
    let found = inspector.jacobian(&root).unwrap().concat().into_iter().chain([root.values[0].bounds]);
    assert!(
        found.zip([4.0, 0.0, 3.0, 2.0, 9.0]).all(|(bounds, truth)| bounds.contains(truth) && bounds.width() < 1e-13)
    );
    let pole = Region::new(Kind::Unknown, vec![Interval::new(-1.0, 1.0)]);
    assert!(Inspector::new(&read("1/x = 1", &[]).model).unwrap().jacobian(&pole).is_err());
}

#[test]
fn json_keeps_values_and_digits() {
    let parsed = read("x^2 = 2", &["z = ln(x)", "a = sqrt(x^2 - 2)", "1/(x^2 - 2)"]);
    let (answer, mut text) = (annotated(&parsed, 20).0, Vec::new());
    format::write(&mut text, Format::Json, Header::new(&parsed.model), &answer).unwrap();
    assert_eq!(format::read(&text).unwrap().boxes, answer.boxes);
    let spoilt = String::from_utf8(text).unwrap().replace("\"1.414", "\"=1.414");
    assert!(format::read(spoilt.as_bytes()).unwrap_err().to_string().contains("digits"));
}

#[test]
fn forged_values_and_digits_are_refuted() {
    let (text, shown) = ("x^2 = 2; y = exp(x)", ["r = y/x", "s = sqrt(x^2)"]);
    let (parsed, root) = (read(text, &shown), refined(text, &shown, 50));
    let spoil = |bounds: &mut [String; 2]| {
        let digit = if &bounds[0][45..46] == "7" { "8" } else { "7" };
        bounds.iter_mut().for_each(|bound| bound.replace_range(45..46, digit));
    };
    let forgeries: [&dyn Fn(&mut Region); 5] = [
        &|root| spoil(&mut root.digits.as_mut().unwrap()[1]),
        &|root| spoil(root.values[0].digits.as_mut().unwrap()),
        &|root| root.values[1].bounds = root.values[1].bounds + Interval::point(1e-12),
        &|root| root.values[1].bounds = Interval::EMPTY,
        &|root| root.kind = Kind::Boundary,
    ];
    for forge in forgeries {
        let mut forged = root.clone();
        forge(&mut forged);
        let verdicts = Verifier::new(&parsed.model).values(&parsed.derived, &[forged]);
        assert!(matches!(verdicts[0], Verdict::Refuted(_)), "{verdicts:?}");
    }
}
