//! Values at points, against mpmath's. `benches/special_values.py` writes the table, and longer ones.

use std::collections::BTreeMap;

use boxwood::Interval;

use super::Subject;

/// The greatest width of an enclosure as a share of the table's scale, which `docs/guarantee.md` states.
fn allowed_width(function: &str) -> f64 {
    match function {
        "erf" | "erfc" | "gamma" | "lgamma" => 2e-15,
        "cbrt" => 4e-15,
        "lambertw" => 4e-14,
        "nthroot" | "polygamma" | "besseli" | "besselk" => 1e-12,
        _ => 1e-10,
    }
}

#[test]
fn each_enclosure_holds_the_true_value_and_is_narrow() {
    let longer = std::env::var_os("BOXWOOD_SPECIAL_VALUES").map(|path| std::fs::read_to_string(path).unwrap());
    let (mut subjects, mut widest) = (BTreeMap::new(), BTreeMap::new());
    for line in longer.as_deref().unwrap_or(include_str!("values.txt")).lines() {
        let (call, numbers) = line.split_once(' ').unwrap();
        let numbers: Vec<f64> = numbers.split(' ').map(|number| number.parse().unwrap()).collect();
        let (&[x, lo, hi, scale], (function, _)) = (&numbers[..].try_into().unwrap(), call.split_once('(').unwrap());
        let images = subjects.entry(call).or_insert_with(|| Subject::new(call)).images(Interval::point(x));
        for (image, arithmetic) in images.into_iter().zip(["machine", "reference"]) {
            assert!(image.encloses(Interval::new(lo, hi)), "{line}: the {arithmetic} gives {image}");
            if (1e-140..1e290).contains(&scale) {
                let worst = widest.entry((function, arithmetic)).or_insert((0.0, line));
                *worst = if image.width() / scale > worst.0 { (image.width() / scale, line) } else { *worst };
            }
        }
    }
    for ((function, arithmetic), (width, line)) in &widest {
        println!("{function} in the {arithmetic}: {width:.1e} at {line}");
    }
    assert_eq!(widest.len(), 2 * 12);
    assert!(widest.iter().all(|((function, _), (width, _))| *width <= allowed_width(function)));
}
