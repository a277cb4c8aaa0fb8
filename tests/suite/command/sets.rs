use super::*;

const RING: &str = "constants r in [1, 2]; variables x in [-3, 3]; constraints x^2 = r^2; end";

#[test]
fn a_paving_ends_with_its_volume_and_pieces() {
    let folder = Folder::with_model(RING);
    let run = folder.run("solve model.bch --pave").exits(0);
    run.prints("The length of the set is between 1.9999").prints("2 separate pieces, 2 of them with proved solutions");
    let json: serde_json::Value =
        serde_json::from_str(&folder.run("solve model.bch --pave --format json").out).unwrap();
    let [least, most] = [0, 1].map(|end| json["set"]["volume"][end].as_f64().unwrap());
    assert!((1.999..=2.0).contains(&least) && (2.0..2.001).contains(&most));
    assert_eq!(json["set"]["pieces"], 2);
    folder.run("solve model.bch").exits(0).prints("exactly 2 solutions for each value of the parameters");
}

#[test]
fn inner_prints_one_box_rounded_inward() {
    let folder = Folder::with_model(RING);
    let run = folder.run("inner model.bch --from -1.5 --order x").exits(0);
    run.prints("x in [-1.99999, -1.00001]").prints("Proved: every point of this box is a solution.");
    let answer = folder.run("inner model.bch --format json").exits(0).answer();
    assert_eq!((answer.boxes.len(), count(&answer, Kind::Inner)), (1, 1));
    folder.run("inner model.bch --from 0").exits(2).says("the starting point breaks line 1");
    folder.run("inner model.bch --from 1,a").exits(2).says("expected finite numbers");
    folder.run("inner model.bch --order A(1,2),x").exits(2).says("\"A(1,2)\", which is no variable");
}
