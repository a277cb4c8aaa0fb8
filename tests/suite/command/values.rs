//! `--show`, `--digits` and `--complex`.

use super::*;

const ROOTS: &str = "variables x in [-2, 2]; constraints square = x^2; square = 2; end";

#[test]
fn values_and_digits_are_in_every_format() {
    let folder = Folder::with_model(ROOTS);
    let run = |flags: &str| folder.run(&format!("solve model.bch --show square --show y=ln(x) {flags}"));
    run("").exits(0).prints("  y      is undefined in this box\n").prints("  y      in [0.346573590279972");
    run("--digits 20").prints("  x      =  1.4142135623730950488 ± 2e-21\n  square =  2 ± 1e-21\n");
    run("--format json").prints(r#""y": null}, "undefined": ["y"]}"#);
    let titles = "kind,x_lo,x_hi,free,square_lo,square_hi,y_lo,y_hi,undefined,x_digits_lo,x_digits_hi,square_digits_lo";
    let table = run("--digits 3 --format csv").prints(titles).prints(",,,y,-1.4143,-1.4142,1.9999,2.0001,,\n").out;
    assert!(table.lines().all(|line| line.split(',').count() == 15));
    run("--output roots.cov").exits(0).says("COV has no place for values");
    run("--digits 1001").exits(2).says("1..=1000");
    run("--show z").exits(2).says("unknown name `z`");
}

#[test]
fn the_boxes_of_a_set_and_of_a_checkpoint_have_values() {
    let folder = Folder::with_model(DISC);
    let run =
        folder.run("solve model.bch --eps 0.2 --show r=x^2+y^2 --digits 9 --format json").says("no single solution");
    let answer = run.answer();
    let is_right = |region: &boxwood::Region| match &region.values[..] {
        [value] => region.kind == Kind::Inner && value.bounds.hi() < 1.0001,
        _ => region.kind == Kind::Unknown,
    };
    assert!(count(&answer, Kind::Inner) > 0 && answer.boxes.iter().all(is_right));
    folder.run("solve model.bch --eps 0.2 --show r=5+0*x").prints("]\n  r ").prints("inner boxes lie within");
    folder.write("model.bch", ROOTS);
    folder.run("solve model.bch --checkpoint saved").exits(0);
    folder.run("solve model.bch --checkpoint saved --resume --show square --digits 5").prints("square =  2 ± 1e-6");
}

#[test]
fn complex_roots_print_as_numbers_and_are_verified_with_no_flags() {
    let folder = Folder::with_model("variables z; constraints z^3 = 8; end");
    let solve = "solve model.bch --complex z --var z=-3:3 --var z.im=1:3 --show w=z/i --digits 12 --output roots.json";
    folder
        .run(solve)
        .exits(0)
        .prints("  z =  -1 + 1.73205080757i ± ")
        .prints("  w =  1.73205080757 + 1i ± ")
        .prints("exactly 1");
    folder.run("verify model.bch roots.json").exits(0).prints("Values and digits, by box: 1 confirmed");
    folder.write("forged.json", folder.read("roots.json").replace("\"1.7320508075", "\"1.7320508076"));
    folder.run("verify model.bch forged.json").exits(1).prints("box 1, values and digits: refuted: the digits of");
}
