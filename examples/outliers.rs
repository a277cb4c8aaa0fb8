//! Finds a position from its distances to five beacons, of which any one may be wrong.

use boxwood::contractors::{Contract, fixed_point, propagation, q_intersection};
use boxwood::{Error, Interval, ModelBuilder};

/// The place of each beacon, and its measured distance. The true position is (3, 4), and the last reading is an echo.
const READINGS: [([f64; 2], f64); 5] =
    [([0.0, 0.0], 5.02), ([10.0, 4.0], 6.97), ([3.0, 10.0], 6.01), ([6.0, 0.0], 4.98), ([0.0, 8.0], 9.5)];

const TOLERANCE: f64 = 0.05;

/// Keeps the positions that agree with one reading.
fn ring(&([east, north], distance): &([f64; 2], f64)) -> Result<Box<dyn Contract>, Error> {
    let builder = ModelBuilder::new();
    let (x, y) = (builder.variable("x", ..), builder.variable("y", ..));
    let distance = builder.parameter("distance", distance - TOLERANCE..=distance + TOLERANCE);
    builder.require(((x - east).sqr() + (y - north).sqr()).sqrt().equals(distance));
    propagation(&builder.build()?)
}

fn main() -> Result<(), Error> {
    let rings = READINGS.iter().map(ring).collect::<Result<Vec<_>, _>>()?;
    let mut all_but_one = fixed_point(q_intersection(READINGS.len() - 1, rings), 0.01);

    // A contractor does best on small boxes, so give it one square of the map at a time.
    let side = |k: i32| Interval::new(k.into(), (k + 1).into());
    let mut position = [Interval::EMPTY; 2];
    for mut square in (0..10).flat_map(|column| (0..10).map(move |row| [side(column), side(row)])) {
        all_but_one.contract(&mut square);
        position = [position[0].hull(square[0]), position[1].hull(square[1])];
    }
    println!("x in {}, y in {}", position[0], position[1]);
    assert!(position[0].contains(3.0) && position[1].contains(4.0));
    assert!(position.iter().all(|part| part.width() < 0.5));
    Ok(())
}

#[test]
fn finds_the_position() {
    main().unwrap();
}
