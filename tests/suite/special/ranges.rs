//! Images of intervals that hold turning points or end at poles.

use boxwood::Interval;

use super::Subject;

const INF: f64 = f64::INFINITY;

#[test]
fn an_image_reaches_the_tabulated_extremes_and_little_further() {
    let cases = [
        ("besselj(0, x)", [-INF, INF], [-0.402_759_395_7, 1.0]),
        ("besselj(0, x)", [3.8, 3.9], [-0.402_759_395_7, -0.401_826_015]),
        ("besselj(1, x)", [-1.9, 1.9], [-0.581_865_224_2, 0.581_865_224_2]),
        ("bessely(0, x)", [0.0, 2.3], [-INF, 0.520_786_412_4]),
        ("besselk(0, x)", [0.0, INF], [0.0, INF]),
        ("besseli(2, x)", [-1.0, 0.5], [0.0, 0.135_747_669_7]),
        ("gamma(x)", [0.0, INF], [0.885_603_194_5, INF]),
        ("gamma(x)", [-1.0, 0.0], [-INF, -3.544_643_611_2]),
        ("gamma(x)", [-2.0, -1.0], [2.302_407_258_4, INF]),
        ("lgamma(x)", [1.0, 2.0], [-0.121_486_290_5, 0.0]),
        ("lambertw(x)", [-1.0, 1.0], [-1.0, 0.567_143_290_4]),
        ("lambertw(x, -1)", [-1.0, 1.0], [-INF, -1.0]),
    ];
    for (call, [from, to], [lo, hi]) in cases {
        let [machine, reference] = Subject::new(call).images(Interval::new(from, to));
        let (range, slack) = (Interval::new(lo, hi), Interval::new(-0.1, 0.1));
        assert!(machine.encloses(range) && reference.encloses(range), "{call}: {machine} and {reference}");
        assert!((range + slack).encloses(machine), "{call}: {machine}");
    }
}

#[test]
fn an_image_holds_the_values_at_many_points_and_closes_in_on_them() {
    let calls =
        ["besselj(0, x)", "besselj(7, x)", "bessely(1, x)", "bessely(4, x)", "lgamma(x - 9)", "polygamma(1, -x)"];
    for call in calls {
        let mut subject = Subject::new(call);
        let values: Vec<_> =
            (1..400).map(|k| f64::from(k) * 0.0513).map(|x| (x, subject.images(Interval::point(x))[0])).collect();
        for window in [2, 9, 36, 45, 200].into_iter().flat_map(|length| values.windows(length).step_by(length / 2)) {
            let x = Interval::new(window[0].0, window[window.len() - 1].0);
            let sampled =
                window.iter().fold(Interval::EMPTY, |hull, &(_, value)| hull.hull(Interval::point(value.mid())));
            let images = subject.images(x);
            assert!(images.iter().all(|image| image.encloses(sampled)), "{call} on {x}: {images:?}");
            if window.len() == 2 && call.starts_with("bessel") {
                assert!(
                    images.iter().all(|image| image.width() < sampled.width() * 1.2 + 2e-3),
                    "{call} on {x}: {images:?}"
                );
            }
        }
    }
}
