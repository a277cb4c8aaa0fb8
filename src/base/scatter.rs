//! Points that fill a box evenly, and are the same in every run: Kronecker's sequence.

use super::Interval;

/// One coordinate of the point with a serial number, within that axis's bounded part of the box.
pub(crate) fn scatter(part: Interval, serial: usize, axis: usize) -> f64 {
    // Any steps will do that are no simple fractions of 1 or of each other.
    let share = ((serial + 1) as f64 * (2.0 + axis as f64 * 1.137).sqrt()).fract();
    ((1.0 - share) * part.lo() + share * part.hi()).max(part.lo()).min(part.hi())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_points_reach_every_cell_of_a_grid() {
        let cell = |serial: usize| [0, 1, 2].map(|axis| scatter(Interval::new(0.0, 4.0), serial, axis) as u8);
        assert_eq!((0..300).map(cell).collect::<std::collections::BTreeSet<_>>().len(), 64);
    }

    #[test]
    fn the_points_stay_in_a_box_whose_width_overflows_or_is_zero() {
        for part in [Interval::new(f64::MIN, f64::MAX), Interval::point(0.1), Interval::point(f64::MAX)] {
            assert!((0..100).all(|serial| part.contains(scatter(part, serial, 1))));
        }
    }
}
