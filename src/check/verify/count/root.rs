//! One regular complex root, proved by the real Krawczyk test on its real and imaginary parts.

use std::ops::{Add, Mul};

use super::equations::Equations;
use crate::Interval;
use crate::check::verify::budget::Budget;
use crate::check::verify::cell;
use crate::check::verify::linear::{Inversion, Preconditioner, Row, inflate};
use crate::reference::{Enclosure, Set};

/// What a product of two rectangles takes from a budget. Tuning chose it.
const PRODUCT_WORK: usize = 6;

/// The complex numbers whose real and imaginary parts lie in two intervals.
#[derive(Clone, Copy, PartialEq)]
struct Rectangle(Enclosure, Enclosure);

impl Rectangle {
    const ZERO: Self = Self::real(Enclosure::point(0.0));
    const ONE: Self = Self::real(Enclosure::point(1.0));

    const fn real(re: Enclosure) -> Self {
        Self(re, Enclosure::point(0.0))
    }

    fn conjugate(self) -> Self {
        Self(self.0, -self.1)
    }

    fn meets(self, other: Self) -> bool {
        self.0.meets(other.0) && self.1.meets(other.1)
    }
}

impl Add for Rectangle {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        Self(self.0 + other.0, self.1 + other.1)
    }
}

impl Mul for Rectangle {
    type Output = Self;
    fn mul(self, other: Self) -> Self {
        Self(self.0 * other.0 - self.1 * other.1, self.0 * other.1 + self.1 * other.0)
    }
}

pub(super) struct Root {
    coordinates: Vec<Rectangle>,
    /// For each group, the coordinate that is exactly 1.
    fixed: Vec<usize>,
    /// It is proved either way.
    pub is_real: bool,
}

impl Root {
    /// Proves a root near the centre of a box.
    pub fn prove(equations: &Equations, near: &[[Interval; 2]], budget: &Budget) -> Option<Self> {
        (near.len() == equations.coordinates() && near.as_flattened().iter().all(|part| part.is_bounded()))
            .then_some(())?;
        // About a real centre the test's box is its own conjugate, so the one root in it is its own conjugate too.
        let is_real = near.iter().all(|[_, im]| im.contains(0.0));
        let middle = |&[re, im]: &[Interval; 2]| {
            Rectangle(cell::middle(re.into()), if is_real { Enclosure::point(0.0) } else { cell::middle(im.into()) })
        };
        let centre: Vec<_> = near.iter().map(middle).collect();
        let is_one = |&k: &usize| near[k] == [Interval::point(1.0), Interval::ZERO];
        let fixed: Vec<_> =
            equations.groups.iter().map(|group| group.iter().copied().find(is_one)).collect::<Option<_>>()?;
        let free: Vec<_> = (0..centre.len()).filter(|k| !fixed.contains(k)).collect();
        let moved = |offsets: &[Enclosure]| {
            let mut moved = centre.clone();
            free.iter().zip(offsets.chunks(2)).for_each(|(&k, by)| moved[k] = centre[k] + Rectangle(by[0], by[1]));
            moved
        };

        let inverse = Preconditioner::new(
            &jacobian(equations, &centre, &free, budget)?,
            2 * free.len(),
            Inversion::ByRows,
            budget,
        )?;
        let values = equations.terms.iter().map(|terms| {
            terms
                .iter()
                .fold(Rectangle::ZERO, |sum, (factor, powers)| sum + monomial(*factor, powers, &centre, None, budget))
        });
        let step = inverse.apply(&values.flat_map(|value| [-value.0, -value.1]).enumerate().collect::<Row>());
        let floats: Vec<_> = free.iter().flat_map(|&k| [centre[k].0.lo(), centre[k].1.lo()]).collect();
        let offsets = inflate(&floats, &step, |offsets| {
            let symmetric: Vec<_> = offsets.iter().map(|&offset| offset.join(-offset)).collect();
            Some(
                inverse
                    .defect(&jacobian(equations, &moved(&symmetric), &free, budget)?)?
                    .krawczyk_image(&step, &symmetric),
            )
        })?;
        let coordinates = moved(&offsets);
        let is_decided = is_real || coordinates.iter().any(|coordinate| !coordinate.1.holds(0.0));
        (is_decided && !budget.is_spent()).then_some(Self { coordinates, fixed, is_real })
    }

    pub fn is_finite(&self, equations: &Equations) -> bool {
        let mut divisors = equations.groups.iter().filter_map(|group| group.last());
        divisors.all(|&last| !self.coordinates[last].meets(Rectangle::ZERO))
    }

    /// Boxes over the variables that hold a real root unless it is at infinity. If there is one, and it is bounded,
    /// the root is certainly in it.
    pub fn places(&self, equations: &Equations) -> Vec<Vec<Interval>> {
        let mut places = vec![vec![Interval::ENTIRE; equations.terms.len()]];
        for (last, variables) in equations.groups.iter().filter_map(|group| group.split_last()) {
            let divisor = self.coordinates[*last].0;
            let signs = [divisor.at_least(0.0), divisor.at_most(0.0)]
                .into_iter()
                .filter(|part| part.bounds().magnitude() > 0.0);
            let with_sign = |divisor: Enclosure| {
                places.iter().cloned().map(move |mut place| {
                    variables.iter().for_each(|&k| place[k] = (self.coordinates[k].0 / divisor).into());
                    place
                })
            };
            places = signs.flat_map(with_sign).collect();
        }
        places
    }

    /// Encloses a number that is the same in every chart, and for the conjugate: the real part of a sum of quotients.
    fn key(&self, equations: &Equations) -> Enclosure {
        let form = |group: &[usize], offset: f64| {
            let term = |&k: &usize| {
                Rectangle::real(Enclosure::point((k as f64 + offset).sqrt().fract() + 0.5)) * self.coordinates[k]
            };
            group.iter().map(term).fold(Rectangle::ZERO, Add::add)
        };
        equations.groups.iter().fold(Enclosure::point(0.0), |sum, group| {
            let (top, bottom) = (form(group, 2.3), form(group, 77.1));
            let norm = (bottom * bottom.conjugate()).0;
            sum + if norm.lo() > 0.0 { (top * bottom.conjugate()).0 / norm } else { Enclosure::ENTIRE }
        })
    }

    /// Whether it may be the other root, or the conjugate of that.
    fn may_equal(&self, other: &Self, equations: &Equations) -> bool {
        [|z| z, Rectangle::conjugate].iter().any(|mirror| {
            let is_multiple = |(group, &fixed): (&Vec<usize>, &usize)| {
                let factor = mirror(other.coordinates[fixed]);
                group.iter().all(|&k| (factor * self.coordinates[k]).meets(mirror(other.coordinates[k])))
            };
            equations.groups.iter().zip(&self.fixed).all(is_multiple)
        })
    }
}

/// Whether no root can be another, or the conjugate of another.
pub(super) fn are_distinct(equations: &Equations, roots: &[Root], budget: &Budget) -> bool {
    let mut keyed: Vec<_> = roots.iter().map(|root| (root.key(equations), root)).collect();
    keyed.sort_by(|a, b| a.0.lo().total_cmp(&b.0.lo()));
    keyed.iter().enumerate().all(|(at, (key, root))| {
        keyed[at + 1..].iter().take_while(|later| later.0.lo() <= key.hi()).all(|later| {
            budget.spend(PRODUCT_WORK * root.coordinates.len());
            !budget.is_spent() && !root.may_equal(later.1, equations)
        })
    })
}

/// A term at a point, with one factor of the coordinate `without` left out.
fn monomial(
    factor: Enclosure,
    powers: &[(usize, usize)],
    at: &[Rectangle],
    without: Option<usize>,
    budget: &Budget,
) -> Rectangle {
    powers.iter().fold(Rectangle::real(factor), |product, &(k, exponent)| {
        // Squaring keeps the chain of products short, each of which boxes a turned rectangle anew.
        let (exponent, mut power) = (exponent - usize::from(without == Some(k)), Rectangle::ONE);
        for bit in (0..usize::BITS - exponent.leading_zeros()).rev() {
            budget.spend(2 * PRODUCT_WORK);
            power = if power == Rectangle::ONE { power } else { power * power };
            power = if exponent >> bit & 1 == 1 { power * at[k] } else { power };
        }
        if exponent == 0 { product } else { product * power }
    })
}

/// The derivatives of the equations' real and imaginary parts by those of the free coordinates.
fn jacobian(equations: &Equations, at: &[Rectangle], free: &[usize], budget: &Budget) -> Option<Vec<Row>> {
    let mut rows = Vec::new();
    for terms in &equations.terms {
        let mut slopes = vec![Rectangle::ZERO; at.len()];
        for (factor, powers) in terms {
            budget.remains()?;
            for &(k, exponent) in powers {
                slopes[k] =
                    slopes[k] + monomial(*factor * Enclosure::point(exponent as f64), powers, at, Some(k), budget);
            }
        }
        let of_free = || free.iter().map(|&k| slopes[k]);
        rows.push(of_free().flat_map(|Rectangle(re, im)| [re, -im]).enumerate().collect());
        rows.push(of_free().flat_map(|Rectangle(re, im)| [im, re]).enumerate().collect());
    }
    Some(rows)
}
