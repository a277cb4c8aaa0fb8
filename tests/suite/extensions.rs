//! The interval extensions, on the papers' worked examples and on random expressions.

use boxwood::{Bounder, Extension, Interval, Model, Occurrence, Options};
use proptest::prelude::*;

use crate::properties::config;

#[path = "../../examples/experiments/linear_program.rs"]
mod linear_program;

const F1: &str = "variables x in [-2, 1]; constraints -x^3 + 2*x^2 + 14*x = 0; end";
const F2: &str = "variables x in [0.5, 2]; constraints x^3 - x = 0; end";

fn bounder(text: &str) -> Bounder {
    Bounder::new(&Model::parse(text).unwrap()).unwrap()
}

fn bound(text: &str, extension: Extension) -> Interval {
    let mut bounder = bounder(text);
    bounder.bound(0, extension, &bounder.domain()).unwrap()
}

fn grouping(text: &str) -> Vec<Occurrence> {
    let mut bounder = bounder(text);
    bounder.grouping(0, &bounder.domain()).unwrap()
}

#[track_caller]
fn assert_close(found: &[f64], expected: &[f64]) {
    let is_close = found.len() == expected.len() && found.iter().zip(expected).all(|(a, b)| (a - b).abs() < 1e-8);
    assert!(is_close, "{found:?} should be {expected:?}");
}

#[track_caller]
fn assert_bounds(text: &str, extension: Extension, expected: [f64; 2]) {
    let found = bound(text, extension);
    assert_close(&[found.lo(), found.hi()], &expected);
}

/// The paper's objective G.
fn objective(occurrences: &[Occurrence]) -> f64 {
    let cost = |&Occurrence { derivative: g, shares: [a, b, c], .. }: &_| a * g.hi() - b * g.lo() + c * g.magnitude();
    occurrences.iter().map(cost).sum()
}

#[test]
fn the_papers_first_cubic() {
    assert_bounds(F1, Extension::Natural, [-29.0, 30.0]);
    // The paper prints [−34, 17], but x·(14 + x·(2 − x)) is [−2, 1]·[6, 18].
    assert_bounds(F1, Extension::Horner, [-36.0, 18.0]);
    assert_bounds(F1, Extension::Monotonic, [-29.0, 30.0]);
    assert_bounds(F1, Extension::ZeroOne, [-20.0, 21.0]);
    assert_bounds(F1, Extension::Og, [-20.0, 16.125]);
    let occurrences = grouping(F1);
    let shares: Vec<_> = occurrences.iter().flat_map(|occurrence| occurrence.shares).collect();
    assert_close(&shares, &[1.0, 0.0, 0.0, 0.25, 0.0, 0.75, 1.0, 0.0, 0.0]);
    assert_close(&[objective(&occurrences)], &[21.0]);

    let truth = bounder(F1).true_range(0, 1e-9).unwrap();
    let lowest = (2.0 - 46f64.sqrt()) / 3.0;
    let exact = [lowest * (14.0 + lowest * (2.0 - lowest)), 15.0];
    assert!(truth.converged && truth.outer.encloses(truth.inner));
    assert_close(&[truth.outer.lo(), truth.outer.hi(), truth.inner.lo(), truth.inner.hi()], &[exact, exact].concat());
}

#[test]
fn the_papers_second_cubic() {
    assert_bounds(F2, Extension::Natural, [-1.875, 7.5]);
    assert_bounds(F2, Extension::Horner, [-1.5, 6.0]);
    assert_bounds(F2, Extension::ZeroOne, [-1.875, 7.5]);
    assert_bounds(F2, Extension::Taylor, [0.703125 - 8.25, 0.703125 + 8.25]);
    assert_bounds(F2, Extension::Og, [(8.0f64 / 15.0).powi(3) - 0.9, (59.0f64 / 30.0).powi(3) - 1.6]);
    let occurrences = grouping(F2);
    assert_close(&[occurrences[0].shares[1], occurrences[1].shares[0]], &[1.0 / 45.0, 11.0 / 15.0]);
    assert_close(&[objective(&occurrences)], &[11.25]);
}

#[test]
fn fixing_one_variable_shows_the_next_to_be_monotonic() {
    let text = "variables a in [-2, -1]; b in [0, 1]; constraints -6*a + a*b^2 + 3*b = 0; end";
    assert_bounds(text, Extension::Monotonic, [5.0, 15.0]);
    assert_bounds(text, Extension::Recursive, [6.0, 15.0]);
    assert_bounds(text, Extension::RecursiveOg, [6.0, 13.875]);
}

#[test]
fn hansens_slopes_are_thinner_than_taylors() {
    let text = "variables x in [1, 3]; y in [1, 3]; constraints x*y = 0; end";
    assert_bounds(text, Extension::Taylor, [-2.0, 10.0]);
    assert_bounds(text, Extension::Hansen, [-1.0, 9.0]);
    // It rises with z, and what is left is x·y − 2·x − 2·y.
    let text = "variables x in [1, 3]; y in [1, 3]; z in [0, 1]; constraints x*y - 2*x - 2*y + z^2 = 0; end";
    assert_bounds(text, Extension::MonotonicTaylor, [-6.0, -1.0]);
    assert_bounds(text, Extension::MonotonicHansen, [-5.0, -2.0]);
    assert_bounds(text, Extension::RecursiveHansen, [-5.0, -2.0]);
}

#[test]
fn occurrences_that_cancel_exactly_are_grouped_together() {
    assert_bounds("variables x in [0, 4]; constraints x - x + sin(x) = 0; end", Extension::Og, [4f64.sin(), 1.0]);
}

#[test]
fn infinite_ends_and_slopes_keep_the_finite_bound() {
    let rising = bound("variables x in [4, oo]; constraints x^2 - 3*x = 0; end", Extension::Og);
    assert!(rising.contains(4.0) && rising.lo() > 3.999 && rising.hi() == f64::INFINITY, "{rising}");
    let steep = bound("variables x in [0, 1]; constraints sqrt(x) - x = 0; end", Extension::Og);
    assert!(steep.encloses(Interval::new(0.0, 0.25)) && steep.width() < 2.001, "{steep}");
}

#[test]
fn a_jump_leaves_the_natural_bounds() {
    for &extension in Extension::ALL {
        assert_bounds("variables x in [0, 1.5]; constraints x - 2*floor(x) = 0; end", extension, [-2.0, 1.5]);
    }
}

#[test]
fn a_true_range_says_when_it_falls_short() {
    let pole = bounder("variables x in [-1, 2]; constraints 1/x = 0; end").true_range(0, 0.1).unwrap();
    assert!(!pole.converged && pole.outer == Interval::ENTIRE);
    let nowhere = bounder("variables x in [-2, -1]; constraints ln(x) = 0; end").true_range(0, 0.1).unwrap();
    assert!(nowhere.converged && nowhere.outer.is_empty() && nowhere.inner.is_empty());
    let decimal = bounder("variables x in [0.1, 0.3]; constraints x = 0; end").true_range(0, 1e-9).unwrap();
    assert!(decimal.converged && decimal.inner.lo() >= 0.1 && decimal.inner.hi() <= 0.3 && decimal.outer.lo() < 0.1);
}

#[test]
fn every_contractor_finds_the_same_roots_and_grouping_needs_fewer_nodes() {
    use boxwood::{Contractor, Cse, Kind, Shaving};
    let text = "variables x in [-9, 9]; y in [-9, 9]; constraints \
        x^3 - 3*x^2*y + 3*x*y^2 - y^3 - x + y = 0; x^2 + 2*x*y + y^2 - 3*x - 3*y + 2 = 0; end";
    for shaving in [Shaving::Off, Shaving::All] {
        let [hc4, narrow, mohc, og] =
            [Contractor::Hc4, Contractor::Box, Contractor::Mohc, Contractor::MohcOg].map(|contractor| {
                let mut options = Options::default();
                let strategy = &mut options.strategy;
                (strategy.contractor, strategy.shaving, strategy.tau) = (contractor, shaving, Some(1.0));
                (strategy.relaxation, strategy.cse, options.threads) = (false, Cse::Off, Some(1));
                let answer = boxwood::solve(&Model::parse(text).unwrap(), &options).unwrap();
                assert_eq!(answer.boxes.iter().map(|root| root.kind).collect::<Vec<_>>(), [Kind::Unique; 6]);
                answer.stats.nodes
            });
        assert!(narrow < hc4 && mohc <= hc4 && og < mohc, "{hc4} {narrow} {mohc} {og}");
    }
}

/// A factor, and the exponents of x and y and of a sine.
type Term = (i32, [i32; 3]);

fn terms(most: usize) -> impl Strategy<Value = Vec<Term>> {
    prop::collection::vec((prop_oneof![-9..0, 1..10], [0..5, 0..3, 0..2]), 2..most)
}

fn sum_of(terms: &[Term]) -> Bounder {
    let factor =
        |(base, exponent): (&str, i32)| if exponent == 0 { String::new() } else { format!("*{base}^{exponent}") };
    let term = |&(number, powers): &Term| {
        format!("({number}){}", ["x", "y", "sin(x + 2*y)"].into_iter().zip(powers).map(factor).collect::<String>())
    };
    let sum: Vec<_> = terms.iter().map(term).collect();
    bounder(&format!("variables x; y; constraints {} = 0; end", sum.join(" + ")))
}

fn interval() -> impl Strategy<Value = Interval> {
    (-1.5..1.5, 0.0..1.3f64).prop_map(|(lo, size)| Interval::new(lo, lo + size.powi(3)))
}

proptest! {
    #![proptest_config(config(300))]

    #[test]
    fn the_shares_reach_the_optimum_of_the_linear_program(
        terms in prop_oneof![terms(8), terms(100)],
        bounds in [interval(), interval()],
    ) {
        for occurrences in sum_of(&terms).grouping(0, &bounds)?.chunk_by(|a, b| a.variable == b.variable) {
            let slopes: Vec<_> = occurrences.iter().map(|occurrence| occurrence.derivative).collect();
            let slack = 1e-7 * (1.0 + slopes.iter().map(|slope| slope.magnitude()).sum::<f64>());
            let (ours, optimum) = (objective(occurrences), linear_program::optimum(&slopes).unwrap());
            prop_assert!((ours - optimum).abs() < slack, "{ours} against {optimum} for {occurrences:?}");
            for Occurrence { shares, .. } in occurrences {
                prop_assert!(shares.iter().all(|&share| share >= 0.0) && shares.iter().sum::<f64>() == 1.0);
            }
            let sum = |part: fn(&Occurrence) -> f64| occurrences.iter().map(part).sum::<f64>();
            prop_assert!(sum(|one| one.shares[0] * one.derivative.lo()) >= 0.0);
            prop_assert!(sum(|one| one.shares[1] * one.derivative.hi()) <= 0.0);
        }
    }

    #[test]
    fn sharper_extensions_lie_inside_blunter_ones(terms in terms(8), bounds in [interval(), interval()]) {
        use Extension::{Hansen, Monotonic, Natural, Og, Recursive, RecursiveOg, Taylor, ZeroOne};
        let mut bounder = sum_of(&terms);
        let chains = [[Og, Monotonic], [Monotonic, Natural], [Recursive, Monotonic], [RecursiveOg, Recursive]];
        for [sharp, blunt] in chains.into_iter().chain([[ZeroOne, Monotonic], [Hansen, Taylor]]) {
            let (inside, outside) = (bounder.bound(0, sharp, &bounds)?, bounder.bound(0, blunt, &bounds)?);
            prop_assert!((outside + Interval::new(-1e-9, 1e-9)).encloses(inside), "{sharp} {inside}, {blunt} {outside}");
        }
    }

    #[test]
    fn every_extension_holds_sampled_values_and_closes_in_on_a_point(
        terms in terms(12),
        bounds in [interval(), interval()],
        samples in prop::collection::vec([prop_oneof![Just(0.0), Just(1.0), 0.0..1.0], prop_oneof![Just(0.0), Just(1.0), 0.0..1.0]], 12),
    ) {
        let mut bounder = sum_of(&terms);
        for &extension in Extension::ALL {
            let found = bounder.bound(0, extension, &bounds)?;
            for shares in &samples {
                let point = [0, 1].map(|k| (bounds[k].lo() + shares[k] * bounds[k].width()).min(bounds[k].hi()));
                let value = bounder.bound(0, Extension::Natural, &point.map(Interval::point))?;
                let near = bounder.bound(0, extension, &point.map(|x| Interval::new(x, x + 1e-12)))?;
                prop_assert!(!found.intersection(value).is_empty(), "{extension} gives {found}, without {value}");
                prop_assert!(!near.intersection(value).is_empty() && near.width() < 1e-6, "{extension} gives {near}");
            }
        }
    }
}
