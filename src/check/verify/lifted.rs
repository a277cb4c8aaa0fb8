//! A root that many parameters move, where a subdivision of their ranges would take exponential work.
//!
//! The system is *lifted*: each step of its functions becomes an unknown with an equation of its own. The current
//! through a resistor is then one unknown, whose tolerance the two nodes at its ends feel together and not each by
//! itself. The root's derivatives by the parameters then show at which corner each of its coordinates is extreme.

use boxwood_frontend::Comparison;

use super::cell;
use super::condition::Condition;
use super::linear::{Row, enclose_solution, transpose};
use super::system::System;
use crate::reference::{Assignment, Enclosure, Function, Set};

/// A larger system is not lifted. Tuning chose it, and the next.
const MAX_STEPS: usize = 5000;
/// How many cells of the parameters are examined for one bound.
const MAX_CELLS: usize = 200;

/// Its cells have the inputs of the original system, and then one for each operation.
struct Lifted<'a> {
    system: System<'a>,
    /// The operations, in the order of their inputs and as functions of the earlier ones.
    operations: Vec<Function>,
    /// The inputs that are not unknowns.
    others: Vec<usize>,
}

impl<'a> System<'a> {
    /// For a square system, a part of `target` that holds a root for each value of the other inputs, and whether
    /// `proof` is proved to hold no other.
    pub fn lifted_root(&self, target: &[Enclosure], proof: &[Enclosure]) -> Option<(Vec<Enclosure>, bool)> {
        let lifted = self.lift(target.len())?;
        let middle = lifted.extend(&cell::centre(target))?;
        let start = cell::replaced(&middle, &lifted.others, target);
        let root = lifted.tighten(lifted.system.locate(&start)?);
        let is_placed = |&k: &usize| {
            lifted.stays_below(&root, k, 1.0, target[k].hi()) && lifted.stays_below(&root, k, -1.0, -target[k].lo())
        };
        self.unknowns.iter().all(is_placed).then_some(())?;
        let is_alone = lifted.extend(proof).is_some_and(|proof| lifted.system.is_regular(&root, &proof));
        Some((self.with_unknowns(target, |_, k| target[k].meet(root[k])), is_alone))
    }

    fn lift(&self, inputs: usize) -> Option<Lifted<'a>> {
        let (steps, results) = Function::merge(self.equations.iter().map(|equation| &*equation.function));
        self.budget.spend(16 * steps.len());
        let source = self.equations.first().filter(|_| steps.len() <= MAX_STEPS)?;
        // Each step as an input or a constant.
        let (mut leaves, mut operations, mut equations) = (Vec::new(), Vec::new(), Vec::<Condition>::new());
        for step in steps {
            let mut operands = step.operands();
            if operands.is_empty() {
                leaves.push(step);
                continue;
            }
            operands.sort_unstable();
            operands.dedup();
            let own = Assignment::Input(inputs + operations.len());
            let mut row: Vec<_> = operands.iter().map(|&operand| leaves[operand].clone()).collect();
            let value = row.len();
            let operation = step.map(|operand| operands.partition_point(|&other| other < operand));
            row.extend([operation, own.clone(), Assignment::Sub(value, value + 1)]);
            operations.push(Function::from_steps(&row, value, |k| k));
            equations.push(source.of_steps(&row, value + 2, Comparison::Equal));
            leaves.push(own);
        }
        equations
            .extend(results.into_iter().map(|result| source.of_steps(&leaves[result..=result], 0, Comparison::Equal)));
        let others = (0..inputs).filter(|k| self.unknowns.binary_search(k).is_err()).collect();
        let unknowns = self.unknowns.iter().copied().chain(inputs..inputs + operations.len()).collect();
        Some(Lifted { system: System { equations, unknowns, budget: self.budget }, operations, others })
    }
}

impl Lifted<'_> {
    /// A cell of the original system with the values of the operations on it, if all are defined throughout. Each
    /// root in the one is then part of a root in the other.
    fn extend(&self, cell: &[Enclosure]) -> Option<Vec<Enclosure>> {
        let mut cell = cell.to_vec();
        for operation in &self.operations {
            let image = operation.forward::<Enclosure>(&cell).image();
            cell.push(image.defined.then_some(image.value)?);
        }
        Some(cell)
    }

    fn tighten(&self, root: Vec<Enclosure>) -> Vec<Enclosure> {
        self.system.tighten(root.clone(), &root, |_| false)
    }

    /// Whether `sign` times one coordinate of the root is at most a limit, for each value of the other inputs.
    fn stays_below(&self, root: &[Enclosure], unknown: usize, sign: f64, limit: f64) -> bool {
        let sign = Enclosure::point(sign);
        let is_low = |root: &[Enclosure]| (sign * root[unknown]).hi() <= limit;
        let mut stack = vec![root.to_vec()];
        for _ in 0..MAX_CELLS {
            let Some(mut piece) = stack.pop() else { return true };
            if !is_low(&piece) {
                piece = self.system.tighten(piece.clone(), &piece, is_low);
            }
            if is_low(&piece) {
                continue;
            }
            let Some(gradient) = self.gradient(&piece, unknown) else { break };
            // Where the coordinate is monotone in an input, its greatest value is at one end.
            let mut corner = piece.clone();
            for &k in &self.others {
                let slope = sign * gradient[k];
                let end = if slope.lo() >= 0.0 { piece[k].hi() } else { piece[k].lo() };
                if (slope.lo() >= 0.0 || slope.hi() <= 0.0) && end.is_finite() {
                    corner[k] = Enclosure::point(end);
                }
            }
            if corner != piece {
                stack.push(corner);
                continue;
            }
            let middle = self.tighten(cell::replaced(&piece, &self.others, &cell::centre(&piece)));
            let effect = |k: usize| gradient[k] * (piece[k] - middle[k]);
            if (sign * self.others.iter().fold(middle[unknown], |sum, &k| sum + effect(k))).hi() <= limit {
                continue;
            }
            let strongest =
                self.others.iter().max_by(|&&a, &&b| cell::width(effect(a)).total_cmp(&cell::width(effect(b))));
            match strongest.and_then(|&k| cell::split(&piece, &[k], root)).filter(|_| is_low(&middle)) {
                Some(halves) => stack.extend(halves),
                None => break,
            }
        }
        false
    }

    /// By input, the slopes of one coordinate of the root in a cell. With A and B the Jacobians by the unknowns and by
    /// the other inputs, they are −λ·B, where λ·A is the coordinate's unit row.
    fn gradient(&self, cell: &[Enclosure], unknown: usize) -> Option<Vec<Enclosure>> {
        let System { equations, unknowns, budget } = &self.system;
        let unit: Vec<_> = unknowns.iter().map(|&k| f64::from(u8::from(k == unknown))).collect();
        let weights = enclose_solution(&transpose(&self.system.jacobian(cell), unknowns.len()), &unit, budget)?;
        let by_others = System { equations: equations.clone(), unknowns: self.others.clone(), budget };
        let columns: Vec<Row> = transpose(&by_others.jacobian(cell), self.others.len());
        let mut gradient = vec![Enclosure::point(0.0); cell.len()];
        for (&k, column) in self.others.iter().zip(columns) {
            gradient[k] = column.into_iter().fold(gradient[k], |sum, (row, slope)| sum - weights[row] * slope);
        }
        Some(gradient)
    }
}
