//! Answers that are true but would mislead without a word on standard error.

use super::*;

#[test]
fn no_solution_of_an_overdetermined_system_says_how_to_allow_a_tolerance() {
    let folder = Folder::with_model("");
    let run = folder.run("solve 3*x=1;x=0.333333").exits(0).prints("no solution");
    run.says("over-determined, with 2 equations for 1 variable").says("tolerance");
    for tolerant in ["3*x=1;x=[0.333332,0.333334]", "3*x=1;abs(x-0.333333)<=1e-6", "x^2=-1"] {
        assert!(!folder.run(&format!("solve {tolerant}")).exits(0).err.contains("over-determined"));
    }
}

#[test]
fn a_precision_finer_than_doubles_is_noted() {
    let folder = Folder::with_model(CIRCLE);
    folder.run("solve model.bch --eps 1e-50").exits(0).says("--eps 1e-50 is finer than doubles allow").says("1.1e-16");
    for flags in ["--eps 1e-14", "--eps 0", "--eps 1e-50 --rel-eps 1e-10"] {
        assert_eq!(folder.run(&format!("solve model.bch {flags}")).exits(0).err, "");
    }
    assert_eq!(folder.run("solve 3*x=1e-60 --eps 1e-50").exits(0).err, "");
}

#[test]
fn range_says_that_constraints_do_not_restrict_it() {
    let folder = Folder::with_model(CIRCLE);
    folder.run("range model.bch").exits(0).says("not only where the constraints hold");
    assert_eq!(folder.run("range x^2 --var x=0:1").exits(0).err, "");
}

#[test]
fn an_output_that_is_named_as_a_picture_still_gets_text() {
    let folder = Folder::with_model(CIRCLE);
    for name in ["r.svg", "r.PNG", "r.pdf"] {
        folder.run(&format!("solve model.bch -o {name}")).exits(0).says("use --plot");
        assert!(folder.read(name).starts_with("Solution 1"));
    }
}

#[test]
fn a_result_in_the_place_of_a_model_is_called_one() {
    let folder = Folder::with_model(CIRCLE);
    for name in ["r.json", "r.csv", "r.cov"] {
        folder.run(&format!("solve model.bch -o {name}")).exits(0);
        for arguments in [format!("solve {name}"), format!("verify {name} model.bch"), format!("range {name}")] {
            folder.run(&arguments).exits(2).says(&format!("{name}: error: this is a result, and not a model"));
        }
    }
}

#[test]
fn a_plain_constant_cannot_be_set_and_a_starred_one_can() {
    let model = "constants Tc = 300; variables x; constraints x = Tc; end";
    let folder = Folder::with_model(model);
    for value in ["301", "301:302"] {
        folder.run(&format!("solve model.bch --var Tc={value}")).exits(2).says("`*Tc = VALUE;`");
    }
    assert!(!folder.run("solve model.bch --var z=1").exits(2).err.contains('*'));
    folder.write("model.bch", model.replace("Tc =", "*Tc ="));
    assert!(covers(&folder.run("solve model.bch --var Tc=301 --format json").exits(0).answer(), &[301.0]));
}

#[test]
fn every_subcommand_passes_on_the_readers_warnings() {
    let folder = Folder::with_model("variables x in [0, 2]; y in [0, 1]; constraints x <= 1; end");
    folder.run("solve model.bch --eps 0.5 -o r.json").exits(0);
    for subcommand in ["solve", "inner", "range", "dump", "dump --trace", "dump --cse auto"] {
        folder.run(&format!("{subcommand} model.bch")).exits(0).says("nothing uses the variable `y`");
    }
    folder.run("verify model.bch r.json").exits(0).says("nothing uses the variable `y`");
}

#[test]
fn a_flood_names_the_variable_that_has_no_domain() {
    let folder = Folder::with_model("");
    let run = folder.run("solve sin(x)=0;y^2=2 --max-boxes 50").exits(3);
    run.says("There is no bounded domain for x: give one, as in --var 'x=-10:10'.");
    let run = folder.run("solve sin(x)=0;y^2=2 --var x=1:1000 --max-boxes 50").exits(3);
    assert!(!run.says("Most of them hold proved roots").err.contains("domain"));
}
