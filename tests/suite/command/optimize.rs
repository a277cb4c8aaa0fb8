//! `boxwood optimize`, and `verify` on its results.

use boxwood::format::read_optimum;
use boxwood::{Optimum, Outcome, Status};

use super::*;

/// It has four minimisers, with the value 0.
const WELLS: &str = "variables x in [-5, 5]; y in [-5, 5]; minimize (x^2 + y - 11)^2 + (x + y^2 - 7)^2;";
/// It is zero everywhere, which interval arithmetic cannot see, so a gap of zero stays open for ever.
const FLAT: &str = "variables x in [0, 3]; y in [0, 3]; minimize sin(x + y) - sin(x)*cos(y) - cos(x)*sin(y);";
const RESUME: &str = "optimize model.bch --checkpoint saved --resume --format json";

impl Run {
    fn optimum(&self) -> Optimum {
        read_optimum(self.out.as_bytes()).unwrap()
    }
}

#[test]
fn an_expression_is_optimised_under_constraints_and_verified() {
    let folder = Folder::with_model("");
    let problem = "x*y --var x=0:9 --subject-to x^2+4*y^2=8";
    let run = folder.run(&format!("optimise {problem} --maximize --show sum=x+y -o best.json")).exits(0);
    run.prints("maximum in [").prints("sum in [").prints("Proved: this is the global maximum");
    let best = read_optimum(folder.read("best.json").as_bytes()).unwrap();
    assert!(best.maximizes && best.objective.contains(2.0) && best.objective.width() < 3e-6, "{best:?}");
    assert!((best.values[0].bounds.mid() - 3.0).abs() < 1e-2, "{best:?}");

    let verify = |problem: &str| folder.run(&format!("verify {problem} best.json"));
    verify(problem).exits(0).prints("the lower bound on the maximum: confirmed").prints("Not checked: the upper bound");
    verify(&problem.replace('8', "7")).exits(1).prints("refuted: the point breaks");
    verify(&problem.replace("x*y", "x*y-0.001")).exits(1).prints("refuted");
    verify(&problem.replace('y', "z")).exits(1).says("another model");
    folder.run("verify best.json best.json").exits(2).says("this is a result");
}

#[test]
fn each_outcome_has_its_sentence_and_its_status() {
    let folder = Folder::with_model(FLAT);
    let infeasible = "x --subject-to 3*x=1;x=0.333";
    folder.run(&format!("optimize {infeasible} -o none.json")).exits(0).prints("no point satisfies").says("--eq-tol");
    folder.run(&format!("verify {infeasible} none.json")).exits(0).prints("Not checked: that no point satisfies");
    folder.run(&format!("optimize {infeasible} --eq-tol 0.01 -o near.json")).exits(0).prints("relaxed by 1e-2");
    folder.run(&format!("verify {infeasible} near.json")).exits(0).prints("confirmed").prints("relaxed by 1e-2");
    folder.run("optimize -x^2").exits(3).prints("minimum in [-inf, ").prints("looks unbounded");
    let stopped = folder.run("optimize model.bch --abs-gap 0 --timeout 0.05 --format json").exits(3).optimum();
    assert!(stopped.status == Status::Timeout && stopped.objective.contains(0.0), "{stopped:?}");
}

#[test]
fn a_note_says_when_the_infimum_may_not_be_attained() {
    let folder = Folder::with_model("");
    folder.run("optimize exp(x)").exits(0).says("far out on x").says("infimum, which may not be attained");
    folder.run("optimize x --maximize --subject-to x<1").exits(0).says("against a strict inequality").says("supremum");
    for attained in ["(x-50)^2", "x --subject-to x>=3", "x^2 --subject-to x<1"] {
        assert_eq!(folder.run(&format!("optimize {attained}")).exits(0).err, "");
    }
}

#[test]
fn all_optimisers_come_as_text_and_csv() {
    let folder = Folder::with_model(WELLS);
    folder.run("optimize model.bch --all --threads 3").exits(0).prints("Every global minimiser lies in 4 boxes");
    let run = folder.run("optimize model.bch --all --show r=x+y --format csv").exits(0);
    let rows: Vec<Vec<_>> = run.out.lines().map(|line| line.split(',').collect()).collect();
    assert_eq!(rows[0].join(","), "kind,objective_lo,objective_hi,x_lo,x_hi,y_lo,y_hi,r_lo,r_hi");
    assert_eq!((rows.len(), rows[1][0], rows[5][0], rows[5][8]), (6, "optimal", "unknown", ""));
    assert!(rows.iter().all(|row| row.len() == 9));
    folder.run("optimize (x^2+y^2-1)^2 --all --max-boxes 50").exits(3).says("--max-boxes");
}

#[test]
fn a_stopped_search_resumes_and_a_finished_one_prints_again() {
    let folder = Folder::with_model(WELLS);
    let stopped = folder.run(&format!("{RESUME} --all --max-boxes 1")).exits(3).says("goes on with --resume").optimum();
    let resumed = folder.run(&format!("{RESUME} --all")).exits(0).optimum();
    assert!(resumed.objective.contains(0.0) && resumed.stats.nodes > stopped.stats.nodes);
    assert_eq!((resumed.outcome, resumed.boxes.as_ref().map(Vec::len)), (Outcome::Optimal, Some(4)));
    let again = folder.run(&format!("{RESUME} --all")).exits(0).optimum();
    assert_eq!((again.point, again.boxes, again.stats.nodes), (resumed.point, resumed.boxes, resumed.stats.nodes));
}

#[test]
fn a_stored_checkpoint_resumes() {
    let folder = Folder::with_model(WELLS);
    folder.write("saved", fixture("wells-2.checkpoint"));
    let resumed = folder.run(&format!("{RESUME} --all")).exits(0).optimum();
    assert!(resumed.objective.contains(0.0) && resumed.boxes.unwrap().len() == 4);
}

#[cfg(unix)]
#[test]
fn sigterm_saves_the_search_and_its_file_is_locked_until_then() {
    let folder = Folder::with_model(FLAT);
    let child = folder.command(&format!("{RESUME} --abs-gap 0 --threads 1 --timeout 60")).spawn().unwrap();
    wait_until(|| folder.path("saved").exists());
    let second = folder.run(&format!("{RESUME} --abs-gap 0 --timeout 1"));
    send_signal(&child, "TERM");
    second.exits(2).says("another run is using it");
    let stopped = Run::wait(child).exits(3).optimum();
    let resumed = folder.run(&format!("{RESUME} --abs-gap 0 --timeout 0.1")).exits(3).optimum();
    assert!(stopped.status == Status::Interrupted && resumed.stats.nodes >= stopped.stats.nodes);
    assert!(resumed.objective.contains(0.0) && resumed.objective.hi() <= stopped.objective.hi());
}

#[test]
fn a_checkpoint_of_another_optimisation_is_refused() {
    let folder = Folder::with_model(&format!("{WELLS} constraints x <= 4; end"));
    folder.run(RESUME).exits(0);
    let differences = [
        ("--maximize", "the other maximises"),
        ("--all", "all optimisers"),
        ("--eq-tol 1e-8", "made with no eq-tol, and this run has eq-tol 1e-8"),
        ("--rel-gap 1e-9", "rel-gap 1e-6"),
        ("--var x=0:1", "other domains"),
        ("--subject-to y<=1", "another model"),
    ];
    for (flags, cause) in differences {
        folder.run(&format!("{RESUME} {flags}")).exits(2).says(cause);
    }
    folder.run("solve model.bch --checkpoint saved --resume").exits(2).says("one run asks for an optimum");
    folder.run("optimize model.bch --checkpoint saved").exits(2).says("add --resume");
    folder.run("optimize model.bch --checkpoint model.bch --resume").exits(2).says("the checkpoint");
    folder.write("model.bch", folder.read("model.bch").replace("11", "12"));
    folder.run(RESUME).exits(2).says("another objective");
}

#[test]
fn the_flags_of_ibexopt_work_or_say_why_not() {
    let folder = Folder::with_model(WELLS);
    let flags = "-r 1e-3 --abs-eps-f 1e-2 --eps-h 1e-8 --eps-x 1e-9 -t 60 --rigor --kkt --initial-loup -5";
    let run = folder.run(&format!("optimize {flags} model.bch --format json")).exits(0);
    let found = run.says("--rigor has no effect").says("--kkt has no effect").says("--initial-loup has no").optimum();
    assert!(found.eq_tol == Some(1e-8) && found.objective.contains(0.0) && found.objective.width() <= 1e-2);
}

#[test]
fn bad_input_is_refused_with_its_cause() {
    let folder = Folder::with_model(CIRCLE);
    let mistakes = [
        ("model.bch", "has no objective"),
        ("missing.bch", "cannot read the file"),
        ("x^2+", "error"),
        ("x^2 --subject-to x<=", "error"),
        ("x^2 --rel-gap 1", "rel-gap must be below 1"),
        ("x^2 --eq-tol -1", "--eq-tol"),
        ("x^2 --show nothing", "nothing"),
        ("x^2 --max-boxes 5", "--all"),
        ("x^2 -o best.cov", "no form in COV"),
    ];
    for (arguments, cause) in mistakes {
        folder.run(&format!("optimize {arguments}")).exits(2).says(cause);
    }
    assert_eq!(folder.files(), ["model.bch"]);
}
