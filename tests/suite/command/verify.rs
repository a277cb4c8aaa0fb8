//! `verify` and `fuzz`.

use super::*;

#[test]
fn verify_confirms_what_solve_proved_and_says_what_it_leaves_out() {
    for (model, line) in [(CIRCLE, "box 2, unique: confirmed\n2 claims"), (DISC, "Nothing is claimed for")] {
        let folder = Folder::with_model(model);
        folder.run("solve model.bch --eps 0.05 -o result.json").exits(0);
        let run = folder.run("verify model.bch result.json").exits(0);
        run.prints(line).prints("0 refuted, 0 undecided").prints("Not checked: that no solution was lost");
    }
}

#[test]
fn verify_says_whether_a_count_shows_that_no_root_was_lost() {
    let folder = Folder::with_model(&crate::counting::economics(7));
    folder.run("solve model.bch -o counted.json").exits(0);
    folder.run("verify model.bch counted.json").exits(0).prints("Confirmed: no solution was lost");
    folder.run("solve model.bch --without counting -o searched.json").exits(0);
    folder.run("verify model.bch searched.json").exits(0).prints("Not checked: that no solution was lost");
    let mut json: serde_json::Value = serde_json::from_str(&folder.read("counted.json")).unwrap();
    json["boxes"].as_array_mut().unwrap().pop();
    folder.write("short.json", json.to_string());
    folder.run("verify model.bch short.json").exits(1).prints("Refuted: that no solution was lost");
}

#[test]
fn verify_fails_on_a_false_claim_or_another_model() {
    let folder = Folder::with_model(&CIRCLE.replace("= 1", "= 1.1"));
    folder.write("result.json", fixture("result-1.json"));
    folder.run("verify model.bch result.json").exits(1).prints("box 1, unique: refuted: ").prints("2 refuted");
    folder.run("verify z=1 result.json").exits(1).says("another model");
    folder.run("verify model.bch model.bch").exits(2).says("model.bch: error: this is not a valid result");
}

#[test]
fn verify_says_so_if_its_arguments_are_swapped() {
    let folder = Folder::with_model(CIRCLE);
    folder.write("result.json", fixture("result-1.json"));
    folder.run("verify result.json model.bch").exits(2).says("give `verify` the model first and then the result");
}

#[test]
fn verify_stops_at_a_timeout_and_counts_what_is_left() {
    let folder = Folder::with_model(CIRCLE);
    folder.write("result.json", fixture("result-1.json"));
    folder.run("verify model.bch result.json --threads 2 --timeout 60").exits(0).prints("2 confirmed");
    let run = folder.run("verify model.bch result.json --timeout 0").exits(3);
    run.prints("2 undecided").prints("Stopped early, with 2 claims left: the time ran out.");
}

#[test]
fn fuzz_names_its_seed_and_replays_a_case() {
    let folder = Folder::with_model("not a case");
    folder.run("fuzz --seed 7 --seconds 0.01").exits(0).says("--seed 7").prints("No mismatch").prints("portable");
    folder.write("case.txt", boxwood::fuzz::Generator::new(7).case().to_string());
    folder.run("fuzz --replay case.txt").exits(0).prints("No mismatch in this case");
    folder.run("fuzz --replay model.bch").exits(2).says("model.bch: error");
}
