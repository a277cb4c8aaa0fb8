//! The paper's linear program for one variable, given to a general simplex solver.

use boxwood::Interval;
use microlp::{ComparisonOp, OptimizationDirection, Problem};

/// The least G for occurrences with these derivatives, which must be bounded.
pub fn optimum(slopes: &[Interval]) -> Option<f64> {
    let mut problem = Problem::new(OptimizationDirection::Minimize);
    let (mut rising, mut falling) = (Vec::new(), Vec::new());
    for slope in slopes {
        let shares = [slope.hi(), -slope.lo(), slope.magnitude()].map(|cost| problem.add_var(cost, (0.0, 1.0)));
        problem.add_constraint(shares.map(|share| (share, 1.0)), ComparisonOp::Eq, 1.0);
        rising.push((shares[0], slope.lo()));
        falling.push((shares[1], slope.hi()));
    }
    problem.add_constraint(rising, ComparisonOp::Ge, 0.0);
    problem.add_constraint(falling, ComparisonOp::Le, 0.0);
    Some(problem.solve().ok()?.solution()?.objective())
}
