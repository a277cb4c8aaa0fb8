//! `boxwood sweep`.

use super::*;

const CUBIC: &str = "constants a = 0; variables x in [-2, 2]; constraints x^3 - x = a; end";

#[test]
fn a_sweep_is_written_drawn_and_verified() {
    let folder = Folder::with_model(CUBIC);
    let run = folder.run("sweep model.bch --over a=-1:1 -o sweep.json --plot diagram.svg").exits(0);
    run.prints("a in [-1, -0.38491]: 1 solution\n  Fold at a in [-0.3849")
        .prints("a in [-0.3849, 0.3849]: 3 solutions");
    let json: serde_json::Value = serde_json::from_str(&folder.read("sweep.json")).unwrap();
    assert!(json["over"] == "a" && json["status"] == "complete" && json["ranges"][2]["roots"] == 3);
    assert!(json["ranges"][1]["roots"].is_null() && json["ranges"][1]["event"] == "fold");
    assert!(["fold (2)", "branch (3)", "3 solutions"].iter().all(|text| folder.read("diagram.svg").contains(text)));
    folder.run("plot sweep.json -o again.html").exits(0);
    assert!(folder.read("again.html").contains("\"kind\":\"fold\""));

    folder.run("verify model.bch sweep.json").exits(0).prints("6 claims: 6 confirmed");
    folder.write("forged.json", folder.read("sweep.json").replace("\"roots\": 3", "\"roots\": 2"));
    folder.run("verify model.bch forged.json").exits(1).prints("range 3, at least 2 solutions: refuted");

    let csv = folder.run("sweep model.bch --over a=0:1 --format csv").exits(0).out;
    let ends: Vec<_> = csv.lines().map(|line| line.splitn(3, ',').last().unwrap()).collect();
    assert_eq!(ends, ["roots,event", "3,", ",fold", "1,"]);
}

#[test]
fn values_give_a_table() {
    let folder = Folder::with_model(CUBIC);
    let table = folder.run("sweep model.bch --over a --values -7,0:0.6:3,6").exits(0).out;
    let rows: Vec<_> = table.lines().map(|line| line.rsplitn(3, ',').last().unwrap()).collect();
    assert_eq!(rows[..3], ["a,kind", "-7.0,none", "0.0,unique"]);
    assert_eq!(rows[7..], ["0.3,unique", "0.6,unique", "6.0,unique"]);
    assert_eq!(folder.run("sweep x^2=a --over a --values 1:2:2500").exits(0).out.lines().count(), 5001);
}

#[test]
fn a_timeout_leaves_the_range_pending() {
    let folder = Folder::with_model(CUBIC);
    folder.run("sweep model.bch --over a=-1:1 -t 0 --format csv").exits(3).prints("-1.0,1.0,,pending");
    folder.run("sweep model.bch --over a --values 0:1:9999 -t 0").exits(3).prints("0.0,pending").says("ends before");
}

#[test]
fn bad_arguments_name_their_cause() {
    let folder = Folder::with_model(CUBIC);
    for (arguments, cause) in [
        ("--over a", "give a range"),
        ("--over a=0:inf", "must be finite"),
        ("--over a=2:1", "is empty"),
        ("--over b=0:1", "`b`"),
        ("--over a=0:1 --values 50", "LO:HI:COUNT"),
        ("--over a --values 0:1:1e12", "limit"),
        ("--over a --values 1,two", "\"two\" is not a finite number"),
        ("--over a --values 1 --format json", "CSV"),
        ("--over a=0:1 -o sweep.cov", "COV"),
        ("--over a=0:1 --plot model.bch", "both"),
    ] {
        folder.run(&format!("sweep model.bch {arguments}")).exits(2).says(cause);
    }
    assert_eq!(folder.files(), ["model.bch"]);
}
