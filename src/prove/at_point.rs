//! The constraints at one exact point.

use boxwood_frontend::algebra::{Algebra, Polynomial};
use boxwood_isa::Relation;

use super::{Guess, OnBox, Pins, compare};
use crate::Interval;
use crate::system::System;

pub(crate) struct AtPoint {
    pub pins: Pins,
    /// The doubles around the point.
    pub centre: Vec<Interval>,
    /// The constraints that are exactly zero there once their denominators are cleared, each in that form.
    pub active: Vec<(usize, Polynomial)>,
    /// It is false where a strict inequality is active, or a denominator is zero.
    pub is_solution: bool,
}

impl AtPoint {
    /// There is none unless the point is in the domain, and each constraint that is not active there holds.
    pub(crate) fn new(system: System, algebra: &mut Algebra, point: &[Guess]) -> Option<Self> {
        let mut pins = Pins::of_fixed_parameters(system, &mut algebra.graph);
        let pin = |(variable, &guess): (usize, &Guess)| {
            let value = pins.add(system, &mut algebra.graph, variable, guess)?;
            (matches!(guess, Guess::End(_)) || system.inner(variable).encloses(value)).then_some(value)
        };
        let centre: Vec<_> = point.iter().enumerate().map(pin).collect::<Option<_>>()?;
        let (mut on_box, mut active, mut is_solution) =
            (OnBox::new(system.variables, system.cell(&centre)), Vec::new(), true);
        let constraints = &system.problem.model.constraints;
        let copies = pins.apply(&mut algebra.graph, constraints.iter().map(|constraint| constraint.expr));
        for (index, constraint) in constraints.iter().enumerate() {
            let pinned = copies[constraint.expr];
            let (evaluation, relation) = (on_box.evaluate(&algebra.graph, pinned), system.relation(index));
            let is_hole = evaluation.value.is_empty();
            let is_zero = evaluation.defined && algebra.expand(pinned).is_empty();
            if !(is_zero || is_hole) {
                (evaluation.defined && compare(evaluation.value, relation) == Ok(true)).then_some(())?;
                continue;
            }
            let expansion = algebra.expand(constraint.expr);
            active.push((index, algebra.clear_denominators(&expansion, !system.is_equation(index))));
            is_solution &= is_zero && relation != Relation::Negative;
        }
        Some(Self { pins, centre, active, is_solution })
    }
}
