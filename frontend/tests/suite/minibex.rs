//! What each construct of Minibex means.

use boxwood_frontend::{Domain, Node};
use boxwood_isa::{Binary, Unary};

use crate::support::{constraints, domains, minibex, model, system, text, value_at, warnings};

fn check(cases: &[(&str, &str)]) {
    for (written, expanded) in cases {
        assert_eq!(constraints(&model(&system(written))), *expanded, "{written}");
    }
}

#[test]
fn comparisons_move_everything_to_one_side() {
    check(&[
        ("x = y; x = 0; 0 = x", "x - y = 0; x = 0; 0 - x = 0"),
        ("x <= 1; x >= y; (x < 2); ((0 > y))", "x - 1 <= 0; y - x <= 0; x - 2 < 0; y < 0"),
        ("(x + y)*2 = (1)", "(x + y)*2 - 1 = 0"),
        ("x in [1, 2]; y in <3, 1>", "1 - x <= 0; x - 2 <= 0; 2 - y <= 0; y - 4 <= 0"),
        ("x in [0.5, 1/2]; y in [-oo, 3]", "x - 0.5 = 0; y - 3 <= 0"),
        ("ln(x) in [-oo, +oo]", "0*ln(x) <= 0"),
        ("integer(2*x)", "saw(2*x) = 0"),
    ]);
}

#[test]
fn literals_are_exact() {
    check(&[
        ("x = 0.1 + 0.2", "x - 0.3 = 0"),
        ("x = .5 + 2. + 007 + 25E-2 + 1.e+2", "x - 109.75 = 0"),
        ("x = 1e-400*1e401", "x - 10 = 0"),
        ("x = 123456789012345678901234567890.5 - 123456789012345678901234567890", "x - 0.5 = 0"),
        ("x = #4000000000000000; y = #C008000000000000", "x - 2 = 0; y - (-3) = 0"),
        ("x = (#3fb999999999999a - 0.1)*2^55", "x - 0.2 = 0"),
    ]);
}

#[test]
fn operators_bind_as_in_mathematics() {
    check(&[
        ("x = 20 - 5 - 3 + 48/4/2*3", "x - 30 = 0"),
        ("x = -2^2; y = 2^-2", "x - (-4) = 0; y - 0.25 = 0"),
        ("x = 8/-2*4; y^-2*3 = 0", "x - (-16) = 0; y^(-2)*3 = 0"),
        ("x = 2^3^2; y = 2**3 - -+-1", "x - 64 = 0; y - 7 = 0"),
    ]);
}

#[test]
fn only_a_constant_integer_exponent_admits_a_negative_base() {
    let outermost = |expression: &str| {
        let model = model(&system(&format!("{expression} = 0")));
        model.graph.node(model.constraints[0].expr)
    };
    assert!(matches!(outermost("x^(4/2)"), Node::Unary(Unary::Sqr, _)));
    assert!(matches!(outermost("pow(x, 3.0)"), Node::Power(_, 3)));
    assert!(matches!(outermost("x^1.5"), Node::Binary(Binary::Pow, ..)));
    assert!(matches!(outermost("x^y"), Node::Binary(Binary::Pow, ..)));
}

#[test]
fn an_exponent_that_may_be_an_integer_keeps_the_negative_base() {
    check(&[
        ("x^(ln(8)/ln(2)) = 0", "chi(x, chi(abs(ln(8)/ln(2) - 3), x^3, x^(ln(8)/ln(2))), x^(ln(8)/ln(2))) = 0"),
        ("x^sqrt(2) = 0; x^(1 + 1e-30) = 0", "x^sqrt(2) = 0; x^1.000000000000000000000000000001 = 0"),
        ("2^(sqrt(2)^2) = 0", "2^(sqrt(2)^2) = 0"),
    ]);
    let model = model("constants n in [2, 2]; variables x; constraints x^(n + 1) = 0; diff(x^n, x) = 0; end");
    let at = |row: usize, x: f64, n: f64| {
        let mut fixed = model.clone();
        fixed.rebuild_graph(|leaf| if leaf == Node::Parameter(0) { Node::Variable(1) } else { leaf });
        value_at(&fixed, fixed.constraints[row].expr, &[x, n])
    };
    assert_eq!([at(0, -2.0, 2.0), at(0, 4.0, 2.0), at(0, -2.0, 2.5)], [Some(-8.0), Some(64.0), None]);
    assert_eq!([at(1, -3.0, 2.0), at(1, 0.0, 2.0)], [Some(-6.0), Some(0.0)]);
}

#[test]
fn a_copy_of_a_parameter_is_that_parameter() {
    let model = model(
        "constants a in [1, 2]; c[2] = a; *b = 2*a; d[2] = sin(a) + [0, 1]; *v[2] = (a; 3); *k = 3; *twice = 2*k;
         variables x;
         constraints c(1) = c(2); b = x; d(1) = d(2); v(1) = v(2); twice = x; end",
    );
    assert_eq!(
        constraints(&model),
        "a - a = 0; 2*a - x = 0; sin(a) + [0, 1] - (sin(a) + [0, 1]) = 0; a - v(2) = 0; twice - x = 0"
    );
    assert_eq!(
        domains(&model.parameters),
        "a [1.0, 2.0]; [0, 1] [0.0, 1.0]; [0, 1] [0.0, 1.0]; v(2) [3.0, 3.0]; twice [6.0, 6.0]"
    );
}

#[test]
fn an_interval_thinner_than_a_double_is_read_if_its_bounds_are_in_order() {
    for thin in ["[3.14159265358979323846, pi]", "[3*pi/3, pi]", "<sqrt(2), 1e-30>", "[exp(1), exp(1)]"] {
        let [lo, hi] = model(&format!("variables x in {thin}; minimize x;")).variables[0].domain.outer();
        assert!(lo < hi && hi - lo < 1e-14, "{thin}");
    }
}

#[test]
fn arrays_expand_row_by_row() {
    check(&[
        ("v(1) = v[1]; A(2, 1) = A[0][1]; A(2)(2) = 0", "v(1) - v(2) = 0; A(2,1) - A(1,2) = 0; A(2,2) = 0"),
        ("v(2:3) = A(:, 1)", "v(2) - A(1,1) = 0; v(3) - A(2,1) = 0"),
        ("A'(1) = (1, 2)", "A(1,1) - 1 = 0; A(2,1) - 2 = 0"),
        ("A = ((1; 2), (3; 4))", "A(1,1) - 1 = 0; A(1,2) - 3 = 0; A(2,1) - 2 = 0; A(2,2) - 4 = 0"),
        ("A*(x; y) = 2*v[0:1]", "A(1,1)*x + A(1,2)*y - 2*v(1) = 0; A(2,1)*x + A(2,2)*y - 2*v(2) = 0"),
        ("(x; y)'*trace(A) = 0", "x*A(1,1) + y*A(2,2) = 0"),
        ("v = cross((1; 2; 3), (4; 5; 7))", "v(1) - (-1) = 0; v(2) - 5 = 0; v(3) - (-3) = 0"),
        ("(v; x)(4) = (v', y)(4)", "x - y = 0"),
    ]);
}

#[test]
fn loops_sums_and_symbols_expand() {
    check(&[
        ("for i = 1:2; for j = i:2; A(i, j) = j; end end", "A(1,1) - 1 = 0; A(1,2) - 2 = 0; A(2,2) - 2 = 0"),
        ("for i = 2:1; x = 1; end; y = 0", "y = 0"),
        ("sum(i = 1:3, i*v(i)) = 0", "1*v(1) + 2*v(2) + 3*v(3) = 0"),
        ("s = x + y; s = 3", "x + y - 3 = 0"),
        ("for i = 1:2; s = v(i); s = i; end", "v(1) - 1 = 0; v(2) - 2 = 0"),
        ("pi = x; max(x, y, 1) = log(y)", "pi - x = 0; max(max(x, y), 1) - ln(y) = 0"),
    ]);
}

#[test]
fn a_function_sees_its_own_names_and_not_its_callers() {
    let model = model(
        "constants k = 2;
         function scale(a) return k*a; end
         variables x[2];
         function f(k, x[2]) t = scale(k); return (t; x(2)) end
         constraints f(5, x) = (x(1); 0); end",
    );
    assert_eq!(constraints(&model), "10 - x(1) = 0; x(2) = 0");
}

#[test]
fn domains_keep_their_exact_ends() {
    let model = model("variables x in [0.1, pi]; minimize x^2;");
    let pi = std::f64::consts::PI;
    let Domain { lower, upper, exact_ends } = model.variables[0].domain;
    assert_eq!((lower, upper), ([0.1f64.next_down(), 0.1], [pi, pi.next_up()]));
    let exact = exact_ends.map(|end| end.map(|end| (end.numerator, end.denominator, end.times_pi)));
    assert_eq!(exact, [Some((1, 10, false)), Some((1, 1, true))]);
    assert_eq!(text(&model, model.objective.unwrap()), "x^2");
}

#[test]
fn intervals_that_serve_as_domains_are_not_parameters() {
    let model = model(
        "constants r in [1, 4]; ball = <3, 0.5>;
         variables a, b in r; c[2] in (ball; [-oo, 0]); d in 1 - 2*r; e in [-r, sup(r)]; f[1][2] in (r - 2)^2;
         constraints a = mid(r) + inf(ball); b in r; end",
    );
    assert_eq!(
        domains(&model.variables),
        "a [-inf, inf]; b [1.0, 4.0]; c(1) [2.5, 3.5]; c(2) [-inf, 0.0]; d [-7.0, -1.0]; e [-4.0, 4.0]; \
         f(1) [0.0, 4.0]; f(2) [0.0, 4.0]"
    );
    assert_eq!(constraints(&model), "a - 5 = 0; 1 - b <= 0; b - 4 <= 0");
    assert!(model.parameters.is_empty());
}

#[test]
fn each_interval_constant_is_one_parameter() {
    let model = model(
        "constants unused in [8, 9]; a in [1, 2]; b = 2*a; c[2] in a; half in 0.5; *k = 3;
         variables x in [0, k];
         constraints a*x = a + b; c(1) = c(2)*half; for i = 1:2; x = k*[0, i]; end end",
    );
    assert_eq!(
        domains(&model.parameters),
        "a [1.0, 2.0]; c(1) [1.0, 2.0]; c(2) [1.0, 2.0]; k [3.0, 3.0]; [0, i] [0.0, 1.0]; [0, i] [0.0, 2.0]"
    );
    assert_eq!(constraints(&model), "a*x - (a + 2*a) = 0; c(1) - c(2)*0.5 = 0; x - k*[0, i] = 0; x - k*[0, i] = 0");
    assert_eq!(domains(&model.variables), "x [0.0, 3.0]");
}

#[test]
fn a_constraint_remembers_its_line_and_its_turn() {
    let model = model(&system("for i = 1:2;\n  v(i)\n\t= 1;\nend"));
    assert_eq!(&*model.constraints[1].source, "line 3: v(i) = 1 for i = 2");
}

#[test]
fn likely_slips_get_warnings() {
    let warnings_of = |constraints: &str| {
        warnings(&minibex(&format!("variables x; y; constraints {constraints} end")).unwrap()).join("\n")
    };
    assert_eq!(
        warnings_of("x = 1; Y = 2*x"),
        "nothing uses the variable `y`\n\
         `Y` is a new name that nothing uses, so this line adds no equation; did you mean `y`?"
    );
    assert_eq!(warnings_of("x^2^3 = y"), "`a^b^c` is read here as `(a^b)^c`; add brackets to say which you mean");
    assert_eq!(warnings_of("x^-2^3 = y"), "`a^b^c` is read here as `a^(b^c)`; add brackets to say which you mean");
    for differs in ["8/-x*4 = y", "x^-2*3 = y", "x^+2/3 = y"] {
        assert!(warnings_of(differs).starts_with("this sign applies to one factor"), "{differs}");
    }
    for agrees in ["8*-x*4 = y", "x^-2 + 3 = y", "x^(-2)*3 = y", "(x^2)^3 = y", "x^-(2^3) = y", "s = x; s = y"] {
        assert_eq!(warnings_of(agrees), "", "{agrees}");
    }
}
