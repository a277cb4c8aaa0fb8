//! Scripts that were written for `ibexsolve`.

use super::*;

#[test]
fn each_flag_works_or_says_why_it_has_no_effect() {
    let folder = Folder::with_model(CIRCLE);
    assert_eq!(
        folder.run("solve --eps-min=1e-6 -E 1 -t 100 -s --trace model.bch").exits(0).prints("Solution 2").err,
        ""
    );
    assert_eq!(folder.run("solve -q -e1e-6 model.bch").exits(0).out, "");
    folder.run("solve --stop-at-first model.bch").exits(3).prints("at least 1 solution");
    folder.run("solve -v").exits(0).prints(env!("CARGO_PKG_VERSION"));
    for flag in ["simpl=2", "boundary=true", "forced-params=x+y", "no-split=x", "random-seed=2", "bfs"] {
        let excuse = format!("--{} has no effect: ", flag.split('=').next().unwrap());
        folder.run(&format!("solve model.bch --{flag}")).exits(0).says(&excuse).prints("exactly 2");
    }
}

#[test]
fn a_search_goes_on_from_a_cov_file_in_place() {
    let folder = Folder::with_model(CIRCLE);
    folder.run("solve model.bch --first -o x.cov").exits(3);
    assert!(std::fs::read(folder.path("x.cov")).unwrap().starts_with(b"IBEX COVERING FILE \0"));
    let run = folder.run("solve model.bch -i x.cov -o x.cov").exits(0);
    run.prints("Proved, if the boxes of x.cov hold every solution: the domain holds exactly 2 solutions.");
    folder.run("verify model.bch x.cov").exits(0).prints("2 confirmed");
}

#[test]
fn imported_boxes_give_no_volume_since_they_may_overlap() {
    let folder = Folder::with_model(DISC);
    folder.run("solve model.bch -e 0.1 -o x.cov").exits(0).prints("area");
    assert!(!folder.run("solve model.bch -e 0.05 -i x.cov").exits(0).prints("inner boxes").out.contains("area"));
}

#[test]
fn an_imported_proof_is_not_trusted() {
    let folder = Folder::with_model(CIRCLE);
    folder.write("old.cov", fixture("result-1.cov"));
    folder.write("model.bch", CIRCLE.replace("= 1", "= 1.5"));
    assert_eq!(folder.run("solve model.bch -i old.cov --format json").exits(0).answer().boxes, []);
    folder.write("model.bch", CIRCLE.replace('y', "z"));
    folder.run("solve model.bch -i old.cov").exits(2).says("another model");
}
