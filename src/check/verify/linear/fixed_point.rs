//! Finding a box that an interval operator maps into its own interior, which proves that it holds a solution.

use super::{Inversion, Preconditioner, Row};
use crate::check::verify::budget::Budget;
use crate::reference::{Enclosure, Set};

/// How often a box is inflated, by what share of its radius, and by how much at least. Tuning chose them.
const MAX_INFLATIONS: usize = 12;
const INFLATION: f64 = 0.1;
const LEAST_MARGIN: f64 = 1e-290;

/// Grows a bounded box around a centre until it holds its own image in its interior, and returns that image. Boxes are
/// given as offsets from the centre, and `step` is the image of the centre itself.
pub fn inflate(
    centre: &[f64],
    step: &[Enclosure],
    image: impl Fn(&[Enclosure]) -> Option<Vec<Enclosure>>,
) -> Option<Vec<Enclosure>> {
    let mut offsets = step.to_vec();
    for _ in 0..MAX_INFLATIONS {
        let grow = |(offset, centre): (&Enclosure, &f64)| {
            let margin = INFLATION * offset.bounds().magnitude() + f64::EPSILON * centre.abs() + LEAST_MARGIN;
            let grown = offset.join(Enclosure::point(0.0)) + Enclosure::new(-margin, margin);
            grown.bounds().is_bounded().then_some(grown)
        };
        let inflated: Vec<_> = offsets.iter().zip(centre).map(grow).collect::<Option<_>>()?;
        offsets = image(&inflated)?;
        if offsets.iter().zip(&inflated).all(|(new, old)| old.lo() < new.lo() && new.hi() < old.hi()) {
            return Some(offsets);
        }
    }
    None
}

/// Holds the solution of A·x = b for every A in a square matrix, if all of them are proved regular.
pub fn enclose_solution(matrix: &[Row], side: &[f64], budget: &Budget) -> Option<Vec<Enclosure>> {
    let inverse = Preconditioner::new(matrix, side.len(), Inversion::ByRows, budget)?;
    let centre = Some(inverse.factors.solve(side, budget)).filter(|centre| centre.iter().all(|x| x.is_finite()))?;
    let residual = |(row, &side): (&Row, &f64)| {
        row.iter().fold(Enclosure::point(side), |sum, &(column, entry)| sum - entry * Enclosure::point(centre[column]))
    };
    let step = inverse.apply(&matrix.iter().zip(side).map(residual).enumerate().collect::<Row>());
    let defect = inverse.defect(matrix)?;
    let offsets = inflate(&centre, &step, |offsets| Some(defect.krawczyk_image(&step, offsets)))?;
    Some(centre.iter().zip(offsets).map(|(&centre, offset)| Enclosure::point(centre) + offset).collect())
}
