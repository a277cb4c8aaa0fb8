//! Large systems, the growth of the work, and stopping.

use std::sync::Arc;
use std::time::Duration;

use super::*;
use crate::Monitor;

/// A system in which each `equation` in x(i) and its neighbours holds where all variables are 1.
fn band(size: usize, equation: &str) -> Model {
    let ends = format!("x(1)^3 = 1; x(2)^3 = 1; x({})^3 = 1; x({size})^3 = 1;", size - 1);
    let text = format!("variables x[{size}] in [0, 2]; constraints {ends} for i = 3:{}; {equation}; end end", size - 2);
    Model::parse(&text).unwrap()
}

fn around_ones(size: usize, radius: f64, proof_radius: f64) -> Region {
    proved(&vec![[1.0 - radius, 1.0 + radius]; size], &vec![[1.0 - proof_radius, 1.0 + proof_radius]; size])
}

fn work_to_confirm(model: &Model, region: &Region) -> u64 {
    let verifier = Verifier::new(model);
    let budget = Budget::new(verifier.work(), &verifier.stop());
    assert_eq!(verifier.prove(region, &budget).err(), None);
    verifier.work() - budget.left()
}

const DOMINANT: &str = "3*x(i)^2 - x(i-1) - x(i+1) = 1";
/// Its inverse does not decay.
const SECOND_DERIVATIVE: &str = "2*x(i) - x(i-1) - x(i+1) + 1e-9*x(i)^3 = 1e-9";
/// The signs of its factors cancel, so it needs the rows of the inverse.
const CANCELLING: &str = "x(i-2) + x(i+2) + 2*x(i-1) + 2*x(i+1) + 3.6*x(i) + 0.01*x(i)^2 = 9.61";
const TRIANGULAR: &str = "x(i)^2*x(i-1) = 1";
const INDEPENDENT: &str = "x(i)^2 = 1";

#[test]
fn the_work_on_a_band_is_linear_in_its_size() {
    for (equation, size) in
        [(DOMINANT, 10_000), (SECOND_DERIVATIVE, 10_000), (CANCELLING, 4400), (TRIANGULAR, 4400), (INDEPENDENT, 4400)]
    {
        let [quarter, whole] =
            [size / 4, size].map(|size| work_to_confirm(&band(size, equation), &around_ones(size, 1e-9, 0.1)));
        assert!(whole < 5 * quarter, "{equation}: {quarter} and then {whole}");
    }
}

#[test]
fn one_wrong_coordinate_of_a_large_root_is_noticed() {
    for equation in [DOMINANT, SECOND_DERIVATIVE, CANCELLING] {
        let (model, mut region) = (band(300, equation), around_ones(300, 1e-9, 0.1));
        region.bounds[150] = Interval::new(1f64.next_up(), 1.0 + 1e-9);
        assert!(!Verifier::new(&model).region(&region).passes(), "{equation}");
    }
}

#[test]
fn a_second_root_of_a_large_system_is_noticed() {
    // Only the middle equation is not linear. With it, the variables may also sag towards 0.99 there.
    let model = "variables x[301]; constraints x(1) = 1; x(301) = 1;
                 for i = 2:150; 2*x(i) = x(i-1) + x(i+1); 2*x(i+150) = x(i+149) + x(i+151); end
                 2*x(151) - x(150) - x(152) + (4/3)*(x(151) - 1)^2 = 0; end";
    assert_verdict(model, &around_ones(301, 1e-9, 0.004), "confirmed");
    assert_not_confirmed(model, &around_ones(301, 1e-9, 0.011));
}

#[test]
fn a_cancelled_or_late_check_leaves_claims_undecided() {
    let model = Model::parse(CIRCLE).unwrap();
    let (region, monitor) = (claim(Kind::Unique, &[ROOT; 2]), Arc::new(Monitor::default()));
    let late = Verifier::new(&model).timeout(Duration::ZERO);
    assert_eq!(late.region(&region).to_string(), "undecided: the time ran out");
    let watched = Verifier::new(&model).monitor(monitor.clone());
    assert_eq!(watched.boxes(&["x", "y"], std::slice::from_ref(&region)), Ok(vec![Verdict::Confirmed]));
    assert_eq!((monitor.nodes(), monitor.share_done()), (1, 1.0));
    monitor.cancel();
    assert_eq!(watched.region(&region).to_string(), "undecided: the check was interrupted");
}

#[test]
fn a_timeout_ends_the_work_inside_one_box() {
    // No subdivision proves this, so with such an effort only the timeout ends it.
    let model = Model::parse("variables x; y; constraints sin(x + y)^2 + cos(y + x)^2 <= 1; end").unwrap();
    let verifier = Verifier::new(&model).effort(u32::MAX).timeout(Duration::from_millis(20));
    assert_eq!(verifier.region(&claim(Kind::Inner, &[[0.0, 1.0]; 2])).to_string(), "undecided: the time ran out");
}

#[test]
fn the_verdicts_do_not_depend_on_the_threads() {
    let model = Model::parse("variables x; constraints sin(x) = 0; end").unwrap();
    let near = |k: i32| claim(Kind::Unique, &[[3.0 * f64::from(k), 3.0 * f64::from(k) + 1.0]]);
    let boxes: Vec<_> = (0..600).map(|k| near(k % 500)).collect();
    let [alone, together] = [1, 4].map(|threads| Verifier::new(&model).threads(threads).boxes(&["x"], &boxes).unwrap());
    assert_eq!(alone, together);
    assert_eq!((&alone[7], &alone[507]), (&Verdict::Confirmed, &Verdict::Refuted("box 8 holds the same root".into())));
}
