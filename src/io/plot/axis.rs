//! The range that an axis shows, and its ticks.

use super::Plot;
use super::layer::Layer;
use crate::{Interval, Sweep};

/// Bounds past this are drawn as infinite, so that no width overflows.
const HUGE: f64 = 1e300;
/// Boxes are at one place if their hull is narrower than this share of its magnitude.
const ONE_PLACE: f64 = 1e-6;
/// The margin around one place, as a share of its magnitude.
const SURROUNDINGS: f64 = 0.25;
/// The margin around boxes that are spread out, as a share of their hull's width.
const MARGIN: f64 = 0.05;
/// The least margin, as a share of the magnitude, so that there are doubles enough for the ticks.
const LEAST_MARGIN: f64 = 1e-12;

impl Plot {
    /// A range of one variable that shows every box and line, with a margin.
    pub(super) fn extent(&self, layers: &[Layer], variable: usize) -> Interval {
        let boxes =
            layers.iter().filter(|layer| layer.is_framed).flat_map(|layer| layer.boxes.iter().chain(&layer.traced));
        let points =
            layers.iter().flat_map(|layer| &layer.lines).flatten().map(|point| Interval::point(point[variable]));
        let swept = self.sweep.iter().filter(|sweep| variable == sweep.variables.len()).map(Sweep::range);
        let (mut hull, mut common) = (Interval::EMPTY, Interval::ENTIRE);
        for part in boxes.map(|bounds| bounds[variable]).chain(points).chain(swept) {
            let ends = [part.lo(), part.hi()].into_iter().filter(|end| end.abs() < HUGE);
            hull = ends.map(Interval::point).fold(hull, Interval::hull);
            common = common.intersection(part);
        }
        let hull = if hull.is_empty() { Interval::ZERO } else { hull };
        let scale = if hull.contains(0.0) { 1.0 } else { hull.magnitude() };
        // One root, or several with the same coordinate, is shown in its surroundings.
        let is_one_place = !common.is_empty() && hull.width() < ONE_PLACE * scale;
        let margin = if is_one_place { SURROUNDINGS * scale } else { MARGIN * hull.width() };
        let margin = margin.max(LEAST_MARGIN * hull.magnitude()).max(1.0 / HUGE);
        Interval::new(hull.lo() - margin, hull.hi() + margin)
    }
}

/// Round values in a range, at most about `count` of them, with their labels.
pub fn ticks(range: Interval, count: f64) -> Vec<(f64, String)> {
    let rough = range.width() / count;
    let exponent = rough.log10().floor() as i32;
    let decimal = |digits: i64| format!("{digits}e{exponent}").parse::<f64>().expect("this is a number");
    let multiple = [1, 2, 5].into_iter().find(|&multiple| decimal(multiple) >= rough).unwrap_or(10);
    let steps = (range.lo() / decimal(multiple)).ceil() as i64..=(range.hi() / decimal(multiple)).floor() as i64;
    let is_plain = (1e-3..1e6).contains(&range.magnitude());
    let label = |value: f64| if is_plain || value == 0.0 { format!("{value}") } else { format!("{value:e}") };
    steps.map(|step| decimal(step * multiple)).map(|value| (value, label(value))).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn labels(lo: f64, hi: f64) -> Vec<String> {
        ticks(Interval::new(lo, hi), 5.0).into_iter().map(|tick| tick.1).collect()
    }

    #[test]
    fn ticks_are_round_at_every_scale() {
        assert_eq!(labels(-0.11, 0.33), ["-0.1", "0", "0.1", "0.2", "0.3"]);
        assert_eq!(labels(-1.1e299, 1.1e299), ["-1e299", "-5e298", "0", "5e298", "1e299"]);
        assert_eq!(labels(1.0 + 0.9e-9, 1.0 + 4.1e-9), ["1.000000001", "1.000000002", "1.000000003", "1.000000004"]);
    }
}
