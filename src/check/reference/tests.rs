use boxwood_isa::{Program, Reg};

use super::{Enclosure, Function};

/// The function of x (r0) and y (r1) that the last of these instructions gives.
fn function(code: &[&str]) -> Function {
    let mut text = "boxwood bytecode 1\nr0 = variable \"x\"\nr1 = variable \"y\"\nconstraint 0 \"\"\n".to_owned();
    text.extend((2..).zip(code).map(|(reg, operation)| format!("r{reg} = {operation}\n")));
    let program: Program = format!("{text}require r{} = 0", code.len() + 1).parse().unwrap();
    Function::from_program(&program, 0)
}

fn of(lo: f64, hi: f64) -> Enclosure {
    Enclosure::new(lo, hi)
}

fn project(code: &[&str], inputs: [Enclosure; 2], target: Enclosure) -> Option<Vec<Enclosure>> {
    Some(function(code).forward(&inputs).project(target)?.inputs().map(|(_, narrowed)| narrowed).collect())
}

#[test]
fn each_occurrence_has_its_own_derivative() {
    let function = function(&["occurrence r0", "mul r2 r1", "occurrence r0", "linear -1 + 1*r3 - 1*r4"]);
    let adjoint = function.forward::<Enclosure>(&[of(1.0, 2.0), of(3.0, 4.0)]).adjoint().unwrap();
    let expected = [of(2.0, 3.0), of(1.0, 2.0), of(3.0, 4.0), of(1.0, 1.0), of(-1.0, -1.0)];
    assert_eq!([0, 1, 2, 3, 4].map(|k| adjoint.register(Reg(k)).unwrap()), expected);
}

#[test]
fn a_kink_has_every_slope_and_a_jump_has_none() {
    let inputs = [of(-1.0, 2.0), of(0.0, 1.0)];
    let slope =
        |code| function(&[code]).forward::<Enclosure>(&inputs).adjoint().map(|adjoint| adjoint.input(0).unwrap());
    assert_eq!(slope("abs r0"), Some(of(-1.0, 1.0)));
    assert_eq!(slope("max r0 r1"), Some(of(0.0, 1.0)));
    assert_eq!(slope("sign r0"), None);
    assert_eq!(slope("chi r0 r1 r0"), None);
}

#[test]
fn a_branch_that_may_not_be_taken_clips_nothing() {
    let code = ["sqrt r1", "chi r0 r1 r2"];
    let (x, y) = (of(-1.0, 1.0), of(-4.0, 9.0));
    assert_eq!(project(&code, [x, y], of(-2.0, 2.0)), Some(vec![x, y]));
    assert_eq!(project(&code, [x, y], of(-2.0, -1.0)), Some(vec![of(-1.0, 0.0), of(-2.0, -1.0)]));
    assert_eq!(project(&code, [of(0.5, 1.0), y], of(-2.0, 2.0)), Some(vec![of(0.5, 1.0), of(0.0, 4.0)]));
    assert!(function(&code).forward::<Enclosure>(&[of(-1.0, 0.0), y]).image().continuous);
}

#[test]
fn a_product_projects_around_a_zero_factor() {
    let unit = of(0.0, 1.0);
    assert_eq!(project(&["mul r0 r1"], [of(-5.0, 5.0), unit], unit), Some(vec![of(-5.0, 5.0), unit]));
    let narrowed = project(&["mul r0 r1"], [of(-0.5, 4.0), of(-1.0, 1.0)], of(1.0, 2.0));
    assert_eq!(narrowed, Some(vec![of(1.0, 4.0), of(0.25, 1.0)]));
}

#[test]
fn projections_end_at_the_outermost_preimages() {
    use std::f64::consts::PI;
    let cases = [
        ("sin r0", of(1.0, 20.0), 0.5, [5.0 * PI / 6.0, 37.0 * PI / 6.0]),
        ("cos r0", of(-7.0, 4.0), 0.5, [-5.0 * PI / 3.0, PI / 3.0]),
        ("tan r0", of(1.0, 8.0), 1.0, [1.25 * PI, 2.25 * PI]),
        ("saw r0", of(-2.5, 1.0), 0.25, [-1.75, 0.25]),
        ("power r0 -3", of(-9.0, 9.0), -0.125, [-2.0, -2.0]),
        ("sinc r0", of(-1.0, 3.0), 2.0 / PI, [PI / 2.0, PI / 2.0]),
        ("atan2 r0 r1", of(-9.0, 9.0), -0.75 * PI, [-2.0, -1.0]),
    ];
    for (code, x, value, [lo, hi]) in cases {
        let narrowed = project(&[code], [x, of(-2.0, -1.0)], of(value, value)).unwrap()[0];
        assert!((narrowed.lo() - lo).abs() < 1e-13 && (narrowed.hi() - hi).abs() < 1e-13, "{code}: {narrowed:?}");
    }
}

#[test]
fn a_trace_shows_three_passes_and_reads_back() {
    let text = "boxwood bytecode 1\nr0 = variable \"x\"\nconstraint 0 \"\"\nr1 = sqr r0\nr2 = linear -4 + 1*r1\nrequire r2 = 0";
    let program: Program = text.parse().unwrap();
    let trace = super::trace(&program, &[of(1.0, 3.0).into()]).unwrap();
    assert!(trace.contains("; forward [1.0, 9.0]  projected [4.0, 4.0]  adjoint [1.0, 1.0]\n"), "{trace}");
    assert!(trace.contains("; r0: forward [1.0, 3.0]  projected [2.0, 2.0]  adjoint [2.0, 6.0]\n"), "{trace}");
    assert!(super::trace(&program, &[]).is_err());
    assert_eq!(trace.parse(), Ok(program));
}
