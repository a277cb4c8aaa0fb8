//! Text that is valid, but probably does not say what its author means.

use boxwood_frontend::{Domain, read_inline};

use crate::support::{minibex, realpaver, warnings};

fn inline(text: &str, given: &[(&str, Domain)]) -> String {
    warnings(&read_inline(text, given).unwrap()).join("\n")
}

fn file(text: &str) -> String {
    warnings(&minibex(text).unwrap()).join("\n")
}

#[test]
fn e_and_i_are_variables_unless_they_are_given_or_count() {
    assert!(inline("e^x = 3*x", &[]).starts_with("`e` is a variable here, and not Euler's number"));
    assert!(inline("z^2 + z*i + 1 = 0", &[]).starts_with("`i` is a variable here, and not the imaginary unit"));
    assert_eq!(inline("e*x = sum(i = 1:2, i)", &[("e", Domain::ENTIRE)]), "");
}

#[test]
fn a_domain_bounds_only_the_last_name_of_a_list() {
    let message = "this bounds only `c`, and not `b` before it; give each variable its own domain";
    assert_eq!(file("variables a, b, c in [0, 1]; minimize a*b*c;"), message);
    assert_eq!(warnings(&realpaver("Variables b, c in [0, 1]; Constraints b == c;").unwrap()), [message]);
    assert_eq!(file("variables a; b in [0, 1], c in [0, 1], d; minimize a*b*c*d;"), "");
}

#[test]
fn a_base_that_can_be_negative_is_named() {
    let parsed = read_inline("y = 1;\n(x - 2)^(1/3) + 2 = 0", &[]).unwrap();
    assert_eq!(parsed.warnings.len(), 1);
    assert_eq!(parsed.warnings[0].line(), Some(2));
    assert!(warnings(&parsed)[0].starts_with("`(x - 2)^(1/3)` is undefined where its base is negative"));
    assert!(inline("(x - y)^0.2 = 1", &[("x", (0.0..=1.0).into()), ("y", (0.0..=1.0).into())]).contains("odd root"));
    assert!(inline("(-1)^n = 1", &[]).contains("only a constant integer exponent"));
    assert!(
        file("constants *n = 2; variables x; constraints x^n = 4; end").contains("only a constant integer exponent")
    );
    assert!(inline("x^(ln(8)/ln(2)) = -8", &[]).starts_with("this exponent may be an integer"));
    assert_eq!(file("variables x[9]; constraints for k = 1:9; x(k)^0.5 = 1; end end").lines().count(), 1);
}

#[test]
fn a_base_that_the_model_keeps_from_being_negative_is_not() {
    assert_eq!(file("variables x in [0.1, oo]; constraints x^1.5 + (x - 0.1)^0.3 = 2; end"), "");
    assert_eq!(file("constants n in [2, 2]; variables x; constraints x^n = 4; end"), "");
    let texts = ["x^1.5 = 2; x >= 0", "x^1.5 = 2 and 0 < x < 9", "(x^2 - 2*x*y + y^2)^1.5 = 1", "chi(x, 0, x^1.5) = 2"];
    for text in texts.into_iter().chain(["abs(x)^(1/3) = 2", "x^x = 2", "2^x = 3"]) {
        assert_eq!(inline(text, &[]), "", "{text}");
    }
}

#[test]
fn an_undefined_constant_is_named_unless_its_branch_is_not_taken() {
    for (text, part) in [("1/0", "1/0"), ("y/(2 - 2)", "y/0"), ("1 + ln(0)", "ln(0)"), ("(-8)^(1/3)", "(-8)^(1/3)")] {
        let message = format!("`{part}` is undefined, so no point satisfies this constraint");
        assert_eq!(inline(&format!("x = {text}"), &[]), message);
    }
    assert_eq!(inline("for k = 0:1; x = chi(k, 0, 1/k); end; y/pi = 1", &[]), "");
}

#[test]
fn a_constant_that_does_not_follow_a_parameter_as_written_is_named() {
    let with = |constant| file(&format!("constants a in [1, 2]; *k = 1; {constant}; variables x; minimize x*b;"));
    assert!(with("*b = 2*a").starts_with("`b` follows an interval constant, so the `*` has no effect"));
    assert!(with("b in <a, 0.1>").starts_with("this interval spans every value of its uncertain bounds"));
    assert!(with("c[2] in [0, a]; b = c(2)").starts_with("this interval spans"));
    assert_eq!(with("b = a + [0, k]; unused in [0, a]"), "");
}

#[test]
fn warnings_follow_a_change_of_domains() {
    let parsed = read_inline("e*x^0.5 = 1; y = 1/(1/0 + 2)", &[]).unwrap();
    let (mut model, given) = (parsed.model.clone(), ["e", "x"]);
    assert_eq!(model.revise_warnings("<inline>", &parsed.warnings, &[]), parsed.warnings);
    model.variables[1].domain = (0.0..).into();
    assert_eq!(model.revise_warnings("<inline>", &parsed.warnings, &given), parsed.warnings[2..]);

    let mut parsed = minibex("variables x in [0, 1]; constraints x^0.5 = 1; end").unwrap();
    parsed.model.variables[0].domain = Domain::ENTIRE;
    let revised = parsed.model.revise_warnings("m.bch", &parsed.warnings, &[]);
    assert!(revised[0].to_string().starts_with("m.bch: warning: line 1: x^0.5 = 1: `x^0.5` is undefined where"));
}
