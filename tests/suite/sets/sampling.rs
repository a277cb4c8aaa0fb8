//! Random parametric constraints, against points and parameter values sampled in floating point.

use boxwood::InnerOptions;
use proptest::prelude::*;

use super::*;
use crate::properties::config;

/// The text of a function of x, y and the parameters a and b, and the function itself.
type Function = (&'static str, fn(f64, f64, f64, f64) -> f64);

/// All are continuous, and the later ones break the conditions of generalized projection.
const FUNCTIONS: [Function; 9] = [
    ("(x - a)^2 + (y - b)^2", |x, y, a, b| (x - a).powi(2) + (y - b).powi(2)),
    ("a*x + b*y", |x, y, a, b| a * x + b * y),
    ("sin(x + a)*b + y", |x, y, a, b| (x + a).sin() * b + y),
    ("exp(a*x)/(1 + (y + b)^2)", |x, y, a, b| (a * x).exp() / (1.0 + (y + b).powi(2))),
    ("abs(x*a) - min(y, b)^3", |x, y, a, b| (x * a).abs() - y.min(b).powi(3)),
    ("x*(x - a) + cos(y*b)*y", |x, y, a, b| x * (x - a) + (y * b).cos() * y),
    ("a*x - a^2 + y + b", |x, y, a, b| a * x - a * a + y + b),
    ("(a - b)*x + a*b*y", |x, y, a, b| (a - b) * x + a * b * y),
    ("x*y - x + a - a + 0*b", |x, y, _, _| x * y - x),
];

/// An interval between two multiples of ¼.
fn range() -> impl Strategy<Value = [f64; 2]> {
    (-6..6, 1..6).prop_map(|(lo, width)| [f64::from(lo) / 4.0, f64::from(lo + width) / 4.0])
}

fn along([lo, hi]: [f64; 2], share: f64) -> f64 {
    lo + share * (hi - lo)
}

/// The least value over the parameters, by a grid that zooms in on its best point.
fn least(f: impl Fn(f64, f64) -> f64, [a, b]: [[f64; 2]; 2]) -> f64 {
    let (mut best, mut at) = (f64::INFINITY, [0.5, 0.5]);
    for zoom in 0..8 {
        let (centre, step) = (at, 0.25f64.powi(zoom) / 16.0);
        for (i, j) in (-8..=8).flat_map(|i| (-8..=8).map(move |j| (f64::from(i), f64::from(j)))) {
            let shares = [centre[0] + i * step, centre[1] + j * step].map(|share| share.clamp(0.0, 1.0));
            let value = f(along(a, shares[0]), along(b, shares[1]));
            if value < best {
                (best, at) = (value, shares);
            }
        }
    }
    best
}

proptest! {
    #![proptest_config(config(60))]

    #[test]
    fn inner_points_have_parameters_and_solutions_are_covered(
        (text, f) in prop::sample::select(&FUNCTIONS[..]),
        [a, b] in [range(), range()],
        level in -4..8,
        is_equation: bool,
        samples in prop::collection::vec([0.0..=1.0, 0.0..=1.0], 200),
    ) {
        let (level, relation) = (f64::from(level) / 4.0, if is_equation { "=" } else { "<=" });
        let model = plane(&format!("a in {a:?}; b in {b:?}"), &format!("{text} {relation} {level}"));
        // It is not positive at a solution, by the intermediate value theorem.
        let miss = |[x, y]: [f64; 2]| {
            let above = least(|a, b| f(x, y, a, b) - level, [a, b]);
            if is_equation { above.max(least(|a, b| level - f(x, y, a, b), [a, b])) } else { above }
        };
        let answer = solve(&model, &with_eps(0.25));
        let mut inner = of_kind(&answer, Kind::Inner);
        let centre = inner.first().map(|region| region.bounds.iter().map(|part| part.mid()).collect());
        let mut options = InnerOptions::default();
        options.from = centre;
        let grown = options.from.is_some().then(|| boxwood::inner(&model, &options).unwrap());
        inner.extend(grown.iter().flat_map(|answer| &answer.boxes));

        let corners = [[0.0, 0.0], [0.0, 1.0], [1.0, 0.0], [1.0, 1.0]];
        for (region, &sample) in inner.iter().rev().zip(&samples) {
            for shares in corners.into_iter().chain([sample]) {
                let point = [0, 1].map(|k| along([region.bounds[k].lo(), region.bounds[k].hi()], shares[k]));
                prop_assert!(miss(point) <= 1e-4, "{point:?} of {region:?} is no solution");
            }
        }
        for point in samples.iter().map(|shares| shares.map(|share| along([-3.0, 3.0], share))) {
            prop_assert!(miss(point) > -1e-9 || covers(&answer, &point), "{point:?} is lost");
        }
    }
}
