use super::{Cse, Rewriting};
use crate::read_inline;

/// The rewritten constraints, as formulas.
fn rewritten(text: &str, cse: Cse) -> Vec<String> {
    let model = read_inline(text, &[]).unwrap().model;
    let program = model.rewrite(Rewriting { cse, keep_written: false, describe: true }).program;
    program.constraints().iter().map(|constraint| constraint.source.to_string()).collect()
}

/// The worked example of Araya, Neveu and Trombettoni.
const PAPER: &str = "x^2 + y + (y + x^2 + y^3 - 1)^3 + x^3 = 2; ((x^2 + y^3)*(x^2 + cos(y)) + 14)/(x^2 + cos(y)) = 8";

#[test]
fn the_papers_example_has_five_auxiliaries_and_one_redundant_equation() {
    let expected = [
        "$1 = x^2",
        "$2 = $1 + y^3",
        "$3 = y + $1",
        "$4 = y + $2 - 1",
        "$4 = y^3 + $3 - 1",
        "$4^3 + x^3 + $3 - 2 = 0",
        "$5 = $1 + cos(y)",
        "($2*$5 + 14)/$5 - 8 = 0",
    ];
    assert_eq!(rewritten(PAPER, Cse::Full), expected);
}

#[test]
fn without_conflicts_only_one_of_two_overlapping_parts_is_named() {
    let expected = [
        "$1 = x^2",
        "$2 = $1 + y^3",
        "(y + $2 - 1)^3 + x^3 + (y + $1) - 2 = 0",
        "$3 = $1 + cos(y)",
        "($2*$3 + 14)/$3 - 8 = 0",
    ];
    assert_eq!(rewritten(PAPER, Cse::NoConflicts), expected);
}

#[test]
fn the_basic_variant_names_only_what_was_written_alike() {
    let expected = [
        "$1 = x^2",
        "$1 + y + (y + $1 + y^3 - 1)^3 + x^3 - 2 = 0",
        "$2 = $1 + cos(y)",
        "(($1 + y^3)*$2 + 14)/$2 - 8 = 0",
    ];
    assert_eq!(rewritten(PAPER, Cse::Basic), expected);
}

#[test]
fn products_are_intersected_too() {
    assert_eq!(rewritten("x*z*y = 1; y*w*x = 2", Cse::Full), ["$1 = x*y", "z*$1 - 1 = 0", "w*$1 - 2 = 0"]);
}

#[test]
fn quadratics_and_cubics_are_centred() {
    let expected = ["-y + (x - 2)^2 - 4 = 0", "-z - 5*(y - 1) + 2*(y - 1)^3 - 3 = 0"];
    assert_eq!(rewritten("x*(x - 4) = y; 2*y^3 - 6*y^2 + y = z", Cse::Auto), expected);
}

#[test]
fn common_factors_and_waves_leave_one_occurrence() {
    let expected = ["(a + 2)*(b + c) - 1 = 0", "-b + sqrt(25)*cos(a - atan2(4, 3)) = 0"];
    assert_eq!(rewritten("a*b + a*c + 2*b + 2*c = 1; 3*cos(a) + 4*sin(a) = b", Cse::Auto), expected);
}

#[test]
fn rows_that_are_nearly_one_sum_share_it() {
    let text = "2*a + b + c + d = 1; a + 2*b + c + d = 2; a + b + 2*c + d = 3";
    assert_eq!(
        rewritten(text, Cse::Auto),
        ["$1 = a + b + c + d", "a + $1 - 1 = 0", "b + $1 - 2 = 0", "c + $1 - 3 = 0"]
    );
}

#[test]
fn a_common_product_is_named_unless_it_is_a_monomial() {
    let system = |factor| rewritten(&format!("a*{factor}*c = 1; a*{factor}*d = 2"), Cse::Auto);
    assert_eq!(system("sin(b)"), ["$1 = a*sin(b)", "c*$1 - 1 = 0", "d*$1 - 2 = 0"]);
    assert_eq!(system("b"), ["a*b*c - 1 = 0", "a*b*d - 2 = 0"]);
}

#[test]
fn equations_are_combined_and_inequalities_are_not() {
    let system = |relation| format!("exp(a) + b^2 + c^2 + a*c = 1; 2*exp(a) + 2*b^2 + 2*c^2 - b {relation} 5");
    assert_eq!(rewritten(&system("="), Cse::Auto), ["exp(a) + b^2 + c*(a + c) - 1 = 0", "-b - 2*(a*c) - 3 = 0"]);
    let with_inequality = rewritten(&system("<="), Cse::Auto);
    assert_eq!(with_inequality[1..], ["a*c + $1 - 1 = 0", "-b + 2*$1 - 5 <= 0"]);
}

#[test]
fn nothing_leaves_a_branch_of_chi() {
    for cse in [Cse::Basic, Cse::Full, Cse::Auto] {
        let constraints = rewritten("chi(x, 1, ln(x)^2) = y; chi(x, 2, ln(x)^2) = z", cse);
        assert!(constraints.len() == 2 && constraints.iter().all(|text| text.contains("ln(x)^2)")), "{constraints:?}");
    }
}

#[test]
fn a_model_too_deep_to_rewrite_is_compiled_as_written() {
    let model = read_inline(&format!("{}x{} = x", "sin(".repeat(500), ")".repeat(500)), &[]).unwrap().model;
    assert_eq!(model.rewrite(Rewriting::default()).program, model.compile(crate::Layout::Shared));
}

#[test]
fn a_complex_product_is_divided_by_its_first_factor_however_it_is_written() {
    let factored = "a*(2*a + b - u) + b*(2*b - a + v) = 3; b*(2*a + b - u) - a*(2*b - a + v) = 5";
    let multiplied = "2*a^2 + 2*b^2 - a*u + b*v = 3; 2*a^2 + 2*b^2 - 2*b*u - 2*a*v = 10";
    let expected = [
        "$1 = 2*a + b - u",
        "$2 = -a + 2*b + v",
        "a*$1 + b*$2 - 3 = 0",
        "-b*$1 + a*$2 + 5 = 0",
        "$3 = a^2 + b^2",
        "-3*a - 5*b + $1*$3 = 0",
        "5*a - 3*b + $2*$3 = 0",
    ];
    for text in [factored, multiplied] {
        // The order of the two terms follows the text.
        let rows = rewritten(text, Cse::Auto);
        let rows: Vec<_> = rows.iter().map(|row| row.replace("a*$2 - b*$1", "-b*$1 + a*$2")).collect();
        assert_eq!(rows, expected);
    }
    assert_eq!(rewritten("a*u + b*v = 3; a*v + b*u = 5", Cse::Auto).len(), 2);
}
