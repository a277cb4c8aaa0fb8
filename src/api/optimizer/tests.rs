//! What only a small frontier shows. Its limit is tiny in these tests.

use super::*;

#[test]
fn a_full_frontier_dives_and_loses_nothing() {
    // The objective is zero everywhere, which intervals cannot see, so best first is breadth first.
    let text = "variables x in [0, 3]; y in [0, 3]; minimize sin(x + y) - sin(x)*cos(y) - cos(x)*sin(y);";
    let options = Options { threads: Some(1), eps: Some(0.08), max_nodes: Some(1500), ..Options::default() };
    let wanted = OptimizeOptions { all: true, abs_gap: 0.1, ..OptimizeOptions::default() };
    let optimizer = Optimizer::new(&Model::parse(text).unwrap(), &options, &wanted).unwrap();
    let mut state = optimizer.start();
    assert_eq!(optimizer.search(&mut state), Ok(Status::Limit));
    assert!((100..800).contains(&state.pending()), "{}", state.pending());
    while optimizer.search(&mut state) == Ok(Status::Limit) {}
    let area: f64 = state.records[0].kept.iter().map(|cell| cell[0].width() * cell[1].width()).sum();
    let bounds = optimizer.optimum(&state, Status::Complete).objective;
    assert!((area - 9.0).abs() < 1e-9 && bounds.contains(0.0) && bounds.width() <= 0.1, "{area} {bounds}");
}
