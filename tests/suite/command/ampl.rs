//! The command as AMPL, Pyomo and JuMP call it.

use super::{Folder, Run};

/// Maximise x·n for a whole n, with x + n ≤ 4.5, x in [0, 9] and n in [0, 9]. The header is JuMP's.
const PRODUCT: &str = "g3 1 1 0\n 2 1 1 0 0 0\n 0 1\n 0 0\n 0 2 0\n 0 0 0 1\n 0 0 0 0 1\n 2 2\n 0 0\n 0 0 0 0 0\n\
    C0\nn0\nO0 1\no2\nv0\nv1\nr\n1 4.5\nb\n0 0 9\n0 0 9\nk1\n1\nJ0 2\n0 1\n1 1\nG0 2\n0 0\n1 0\n";

fn folder(model: &str) -> Folder {
    let folder = Folder::with_model("");
    folder.write("a.b.nl", model);
    folder
}

/// The lines of the `.sol` file after its message.
fn answer(folder: &Folder) -> Vec<String> {
    folder.read("a.b.sol").split_once("\n\nOptions\n").unwrap().1.lines().map(str::to_owned).collect()
}

#[test]
fn the_answer_has_the_point_the_result_and_the_bounds() {
    for stub in ["a.b", "a.b.nl"] {
        let folder = folder(PRODUCT);
        folder.run(&format!("{stub} -AMPL rel_gap=0 abs_gap 1e-9")).exits(0).prints("global maximum");
        let lines = answer(&folder);
        let number = |line: usize| lines[line].trim_start_matches("0 ").parse::<f64>().unwrap();
        assert_eq!(lines[..8], ["3", "1", "1", "0", "1", "0", "2", "2"]);
        assert!((number(8) - 2.5).abs() < 1e-8 && number(9) == 2.0, "{lines:?}");
        assert_eq!(lines[10..13], ["objno 0 0", "suffix 6 1 12 0 0", "lower_bound"]);
        assert!(number(13) <= 5.0 && 5.0 <= number(16) && number(16) - number(13) <= 1e-9);
    }
}

#[test]
fn every_outcome_has_its_code_and_is_no_failure() {
    let unbounded = PRODUCT.replace("1 4.5", "3").replacen("0 0 9", "2 0", 1);
    for (model, options, code) in
        [(&*PRODUCT.replace("4.5", "-1"), "", 200), (&unbounded, "", 300), (PRODUCT, "timeout=0", 470)]
    {
        let folder = folder(model);
        folder.run(&format!("a.b -AMPL {options}")).exits(0);
        assert!(answer(&folder).contains(&format!("objno 0 {code}")), "{}", folder.read("a.b.sol"));
    }
}

#[test]
fn a_tolerance_in_the_header_is_repeated() {
    let folder = folder(&PRODUCT.replace("g3 1 1 0", "g3 1 3 0 0.5"));
    folder.run("a.b -AMPL").exits(0);
    assert_eq!(answer(&folder)[..9], ["5", "1", "3", "0", "1", "0", "2", "2", "0.5"]);
}

#[test]
fn options_come_from_the_environment_and_then_the_arguments() {
    let folder = folder(PRODUCT);
    let run = |arguments| Run::of(folder.command(arguments).env("boxwood_options", "threads = 1 timeout=\"0\""));
    run("a.b -AMPL").exits(0).prints("the time ran out");
    run("a.b -AMPL timeout=99").exits(0).prints("global maximum");
    run("a.b -AMPL tol=1").exits(2).says("there is no option \"tol\"; the options are abs_gap");
    run("a.b -AMPL threads").exits(2).says("expected a whole number");
    run("other -AMPL").exits(2).says("other.nl: error: cannot read the file");
    run("-v").exits(0).prints(env!("CARGO_PKG_VERSION"));
    run("-=").exits(0).prints("eq_tol");
}
