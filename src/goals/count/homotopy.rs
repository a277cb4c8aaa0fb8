//! The two ends of the homotopy, as complex code: the block's own equations, and ones whose roots are known.

use std::sync::Arc;

use super::bound::Bound;
use super::code::{self, Equations};
use super::path::{Attempt, Path};
use super::polyhedral::{self, Polyhedral};
use super::polynomials::Exponents;
use super::products::Products;
use super::scaling::{self, Equation};
use crate::linear::ComplexSystems;
use crate::vm::complex::Complex;
use crate::{Backend, Interval};

pub(super) struct Homotopy {
    pub bound: Arc<Bound>,
    /// The block's equations, homogeneous and scaled. Their coefficients enclose the exact ones.
    pub target: Equations,
    pub start: Equations,
    pub method: Method,
    /// For each coordinate, the power of two that undoes its scaling.
    pub scales: Vec<i32>,
}

pub(super) enum Method {
    /// The homotopy is (1 − s)·target + s·γ·start.
    Products(Products),
    /// The start equations are the whole homotopy, since their coefficients are inputs.
    Polyhedral(Polyhedral),
}

impl Homotopy {
    pub(super) fn new(
        supports: &[Vec<Exponents>],
        coefficients: Vec<Vec<Interval>>,
        bound: &Arc<Bound>,
    ) -> Option<Self> {
        let homogenise = |(index, (support, coefficients)): (usize, (&Vec<Exponents>, Vec<Interval>))| {
            coefficients.into_iter().zip(support.iter().map(|term| bound.homogenise(index, term))).collect()
        };
        let mut equations: Vec<Equation> = supports.iter().zip(coefficients).enumerate().map(homogenise).collect();
        let scales = scaling::balance(&mut equations, bound.coordinates())?;
        let (method, start) = if bound.cells.is_some() {
            let (polyhedral, code) = Polyhedral::new(supports, &equations, bound);
            (Method::Polyhedral(polyhedral), code)
        } else {
            let (products, code) = Products::new(bound);
            (Method::Products(products), code)
        };
        Some(Self {
            bound: Arc::clone(bound),
            target: code::write(&equations, bound.coordinates()),
            start,
            method,
            scales,
        })
    }

    /// A path at its start. `systems` are scratch.
    pub(super) fn path(&self, attempt: Attempt, systems: &mut ComplexSystems, backend: Backend) -> Path {
        let (mut root, powers) = match (&self.method, &self.bound.cells) {
            (Method::Products(products), _) => {
                (products.root(&self.bound, attempt.number, systems, backend), Vec::new())
            }
            (Method::Polyhedral(_), Some(cells)) => polyhedral::start(cells, attempt.number),
            (Method::Polyhedral(_), None) => unreachable!("the method follows the bound"),
        };
        root.resize(self.bound.coordinates(), Complex::ONE);
        Path::new(attempt, &self.bound, root, powers)
    }

    /// The work of evaluating it.
    pub(super) fn cost(&self) -> u64 {
        self.start.code.cost()
            + match &self.method {
                Method::Products(_) => self.target.code.cost(),
                Method::Polyhedral(polyhedral) => polyhedral.cost(),
            }
    }
}
