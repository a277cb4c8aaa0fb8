//! `range`, `dump --trace` and the strategy flags.

use serde_json::Value;

use super::{CIRCLE, Folder, Kind, count};

const CUBIC: &str = "variables x in [-2, 1]; constraints -x^3 + 2*x^2 + 14*x = 0; end";

fn json(folder: &Folder, arguments: &str, status: i32) -> Value {
    serde_json::from_str(&folder.run(&format!("{arguments} --format json")).exits(status).out).unwrap()
}

#[track_caller]
fn assert_bounds(found: &Value, expected: [f64; 2]) {
    assert!((0..2).all(|k| (found[k].as_f64().unwrap() - expected[k]).abs() < 1e-5), "{found}");
}

#[test]
fn an_expression_needs_no_file() {
    let folder = Folder::with_model(CUBIC);
    let run = folder.run("range x^3-x --var x=0.5:2").exits(0).prints("natural           [-1.875000001, 7.500000001]");
    assert_eq!(run.out.lines().count(), boxwood::Extension::ALL.len());

    let result = json(&folder, "range -x^3+2*x^2+14*x --var x=-2:1 --extension og,natural", 0);
    assert_eq!((&result["format"], &result["ranges"][0]["extension"]), (&1.into(), &"og".into()));
    assert_bounds(&result["ranges"][0]["bounds"], [-20.0, 16.125]);
    assert_bounds(&result["ranges"][1]["bounds"], [-29.0, 30.0]);
}

#[test]
fn a_model_has_each_constraint_bounded() {
    let result = json(&Folder::with_model(CIRCLE), "range model.bch --extension natural --var y=0:1", 0);
    assert_bounds(&result["ranges"][0]["bounds"], [-1.0, 4.0]);
    assert_bounds(&result["ranges"][1]["bounds"], [-2.0, 3.0]);
}

#[test]
fn a_tolerance_gives_the_true_range_or_an_early_stop() {
    let folder = Folder::with_model(CUBIC);
    let result = json(&folder, "range x^3-x --var x=0.5:2 --tolerance 1e-6", 0);
    for side in ["outer", "inner"] {
        assert_bounds(&result["true_ranges"][0][side], [-2.0 / 27f64.sqrt(), 6.0]);
    }
    let result = json(&folder, "range 1/x --var x=0:1 --tolerance 1e-6", 3);
    assert_eq!(result["true_ranges"][0]["outer"][1], "inf");
}

#[test]
fn bad_requests_are_refused() {
    let folder = Folder::with_model(CUBIC);
    folder.run("range x^ --var x=0:1").exits(2).says("error");
    folder.run("range x --extension best").exits(2).says("recursive-og");
    folder.run("range x --tolerance 0").exits(2).says("tolerance must be a positive number");
    folder.run("range missing.bch").exits(2).says("cannot read the file");
    folder.run("range model.bch --var w=0:1").exits(2).says("\"w\"");
    folder.run("solve model.bch --tau 2").exits(2).says("tau must be from 0 to 1");
    folder.run("solve model.bch --epsilon 0").exits(2).says("epsilon must be above 0");
    folder.run("solve model.bch --without proofs").exits(2).says("relaxation");
}

#[test]
fn a_trace_shows_each_pass_and_still_reads_back() {
    let folder = Folder::with_model(CUBIC);
    let run = folder.run("dump model.bch --trace").exits(0);
    let run = run.prints("forward [-2, 1]  projected [").prints("adjoint [-8.000001, 4.000001]");
    let run = run.prints("r_a 0.25  r_b 0  r_c 0.75").prints("grouped bounds [-20.00001, 16.12501]");
    let plain = boxwood::Model::parse(CUBIC).unwrap().compile(boxwood::Layout::Occurrences);
    assert_eq!(run.out.parse::<boxwood::isa::Program>().unwrap(), plain);
    folder.run("dump model.bch --trace --var x=0.5:1").exits(0).prints("holds no solution");
}

#[test]
fn stats_name_the_contractor_that_was_picked() {
    let folder = Folder::with_model(CUBIC);
    for (contractor, name) in [("hc4", "hc4 "), ("box", "box "), ("mohc", "mohc "), ("mohc-og", "mohc ")] {
        let flags = format!("--contractor {contractor} --tau 1 --shaving all --cse off --without relaxation --stats");
        let run = folder.run(&format!("solve model.bch --var x=-9:9 --format json {flags}")).exits(0).says(name);
        assert_eq!(count(&run.answer(), Kind::Unique), 3);
    }
}

#[cfg(unix)]
#[test]
fn a_signal_ends_a_subdivision_with_the_bounds_so_far() {
    use std::io::{BufRead, BufReader};
    let identities: String = (1..50).map(|k| format!("sin({k}*x*y)^2 + cos({k}*x*y)^2 = 0;")).collect();
    let folder = Folder::with_model(&format!("variables x in [1, 9]; y in [1, 9]; constraints {identities} end"));
    let mut child = folder.command("range model.bch --tolerance 1e-12 --format json").spawn().unwrap();
    // The note on the constraints comes once signals are heard.
    BufReader::new(child.stderr.as_mut().unwrap()).read_line(&mut String::new()).unwrap();
    std::thread::sleep(std::time::Duration::from_millis(200));
    super::send_signal(&child, "INT");
    let result: Value = serde_json::from_str(&super::Run::wait(child).exits(3).says("of 49 expressions").out).unwrap();
    let [lo, hi] = [0, 1].map(|end| result["true_ranges"][0]["outer"][end].as_f64().unwrap());
    assert!(lo <= 1.0 && (1.0..3.0).contains(&hi));
}
