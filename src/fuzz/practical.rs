//! Random models as people write them, with all their solutions: roots on faces, spare equations, choices, missing
//! domains, odd scales, multiple roots, claims that touch zero, and tolerances.
//!
//! Constraint k says that tₖ, which is xₖ plus multiples of the earlier variables, is one of two fractions.

use std::cmp::Ordering::{Greater, Less};

use boxwood_frontend::Number;
use boxwood_frontend::enclosure::Precise;
use boxwood_isa::Unary;

use super::trial::require;
use super::{Generator, Outcome};
use crate::base::{encloses, meets};
use crate::reference::Set;
use crate::verify::{Verdict, Verifier};
use crate::{Answer, Interval, Kind, Model};

/// Expressions that are zero just where `T` is `A` or `B`, with `A` below `B`.
const REGULAR: [&str; 3] = ["(T - A)*(T - B)", "T^2 - (A + B)*T + A*B", "(exp(T) - exp(A))*(T - B)"];
const CHOICES: [&str; 4] =
    ["min(T - A, B - T)", "abs(2*T - A - B) - (B - A)", "chi(2*T - A - B, T - A, T - B)", "min(abs(T - A), (T - B)^2)"];
const MULTIPLE: [&str; 4] = [
    "(T - A)^2*(T - B)",
    "(T - A)^3*(T - B)^4",
    "T^3 - (2*A + B)*T^2 + (A^2 + 2*A*B)*T - A^2*B",
    "(exp(T - A) - 1 - (T - A))*(T - B)",
];

/// Ways to say that `E` is zero.
const RELATIONS: [&str; 6] = ["E = 0", "E = 0", "E = 0", "E = 0", "E <= 0; 2*E >= 0", "E^2 <= 0"];

/// Constraints that hold everywhere but where `T` is `A`, which they only touch.
const TOUCHING: [&str; 3] = ["exp(T - A) > 1 + T - A", "T^2 + A^2 > 2*A*T", "cosh(T - A) > 1"];

/// A model with isolated solutions, which need be neither regular nor inside the domain's interior.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Practical {
    /// The model's text.
    pub text: String,
    /// A tight box around each solution, for the value zero of every parameter.
    pub solutions: Vec<Vec<Interval>>,
}

impl Practical {
    /// Checks that an answer loses no solution, that each box holds as many as it claims, and that `verify` refutes
    /// none.
    pub fn check(&self, answer: &Answer) -> Outcome {
        for solution in &self.solutions {
            require!(answer.boxes.iter().any(|region| meets(&region.bounds, solution)), "{solution:?} is lost");
        }
        let verdicts = Verifier::new(&Model::parse(&self.text)?).threads(1).answer(answer)?;
        for (region, verdict) in answer.boxes.iter().zip(verdicts) {
            let held = self.solutions.iter().filter(|solution| meets(&region.bounds, solution)).count();
            let proof = region.proof.as_ref().unwrap_or(&region.bounds);
            let in_proof = self.solutions.iter().filter(|solution| encloses(proof, solution)).count();
            let is_right = match region.kind {
                Kind::Unique => held == 1 && in_proof <= 1,
                Kind::Boundary => held.max(in_proof) <= 1,
                _ => held > 0 || !region.exists,
            };
            require!(is_right, "{region:?} holds {held} solutions, and its proof box {in_proof}");
            require!(!matches!(verdict, Verdict::Refuted(_)), "{region:?} is {verdict}");
        }
        Ok(())
    }
}

/// A model in the making.
#[derive(Default)]
struct Sketch {
    /// Such a model has no multiple roots, which a parameter would spread into a band that no search finishes.
    has_tolerances: bool,
    constants: String,
    variables: String,
    constraints: String,
    /// Each variable as it is written, times its scale.
    unscaled: Vec<String>,
    scales: Vec<Number>,
    /// The expressions that are zero.
    zeros: Vec<String>,
    /// The unscaled solutions so far.
    points: Vec<Vec<Number>>,
}

impl Generator {
    /// A model of up to four variables, with a random mix of what makes real ones hard to prove.
    pub fn practical(&mut self) -> Practical {
        let mut sketch = Sketch { points: vec![vec![]], has_tolerances: self.below(6) == 0, ..Sketch::default() };
        for _ in 0..=self.below(3) {
            self.add_variable(&mut sketch);
        }
        if self.below(4) == 0 {
            let [first, second] = [(); 2].map(|()| self.pick(&sketch.zeros));
            sketch.constraints += &format!("  0.3*{first} = {}*{second};\n", self.pick(&["2", "(-1/7)"]));
        }
        let enclose = |number: Number| Precise::from(number).enclosure();
        let scaled = |point: &Vec<Number>| {
            point.iter().zip(&sketch.scales).map(|(x, scale)| enclose(x / scale).bounds()).collect()
        };
        let mut solutions: Vec<Vec<Interval>> = sketch.points.iter().map(scaled).collect();
        // An irrational coordinate keeps a root from being an exact point.
        if self.below(2) == 0 {
            sketch.variables += "  z in [0, 9];\n";
            sketch.constraints += &format!("  z^2 = 2 + {}^2;\n", sketch.unscaled[0]);
            for (solution, point) in solutions.iter_mut().zip(&sketch.points) {
                solution.push(enclose(point[0].sqr() + Number::from(2)).map(Unary::Sqrt).bounds());
            }
        }
        let Sketch { constants, variables, constraints, .. } = sketch;
        let heading = if constants.is_empty() { "" } else { "constants\n" };
        Practical {
            text: format!("{heading}{constants}variables\n{variables}constraints\n{constraints}end\n"),
            solutions,
        }
    }

    fn add_variable(&mut self, sketch: &mut Sketch) {
        let k = sketch.unscaled.len();
        let scale = Number::from(10).pow(self.pick(&[0, 0, 0, 0, 0, 20]));
        let own = if scale == Number::ONE { format!("x{k}") } else { format!("({scale}*x{k})") };
        let weights: Vec<_> = (0..k).map(|_| Number::from(self.pick(&[0, 0, 1, -1]))).collect();
        let terms = weights.iter().zip(&sketch.unscaled).filter(|(weight, _)| !weight.is_zero());
        let mut sum = terms.fold(own.clone(), |sum, (weight, x)| format!("{sum} + ({weight})*{x}"));
        if sketch.has_tolerances && self.below(4) > 0 {
            sketch.constants += &format!("  p{k} in [-0.001, 0.001];\n");
            sum += &format!(" + p{k}");
        }
        let unit = Number::ONE / Number::from(self.pick(&[1, 2, 3, 10]));
        let low = Number::from(self.below(4) as i32 - 2) * &unit;
        let high = &low + Number::from(1 + self.below(2)) * unit;
        let fill = |form: &str| {
            form.replace('T', &format!("({sum})")).replace('A', &format!("({low})")).replace('B', &format!("({high})"))
        };

        let forms = if sketch.has_tolerances { &REGULAR } else { self.pick(&[&REGULAR[..], &CHOICES, &MULTIPLE]) };
        let zero = format!("({})", fill(self.pick(forms)));
        let written = format!("({}{zero})", self.pick(&["", "", "", "", "1e160*", "1e-100*"]));
        sketch.constraints += &format!("  {};\n", self.pick(&RELATIONS).replace('E', &written));
        let mut values = vec![high.clone(), low.clone()];
        if !sketch.has_tolerances && self.below(8) == 0 {
            sketch.constraints += &format!("  {};\n", fill(self.pick(&TOUCHING)));
            values.pop();
        }
        let extend = |point: &Vec<Number>| {
            let shift = point.iter().zip(&weights).fold(Number::ZERO, |shift, (x, weight)| shift + x * weight);
            values.iter().map(|value| [point.clone(), vec![value - &shift]].concat()).collect::<Vec<_>>()
        };
        sketch.points = sketch.points.iter().flat_map(extend).collect();
        self.declare(sketch, &own, &scale);
        sketch.zeros.push(zero);
        sketch.unscaled.push(own);
        sketch.scales.push(scale);
    }

    /// Gives the last variable no domain, a roomy one, or a bound that passes through a solution.
    fn declare(&mut self, sketch: &mut Sketch, own: &str, scale: &Number) {
        let k = sketch.unscaled.len();
        let (face, far) = (self.pick(&sketch.points)[k].clone(), Number::from(20));
        let domain = |lo: &Number, hi: &Number| format!(" in [{}, {}]", lo / scale, hi / scale);
        let (domain, side) = match self.below(6) {
            0 => (String::new(), None),
            1 => (domain(&face, &far), Some(Less)),
            2 => (domain(&-&far, &face), Some(Greater)),
            3 => {
                sketch.constraints += &format!("  {own} >= {face};\n");
                (domain(&-&far, &far), Some(Less))
            }
            _ => (domain(&-&far, &far), None),
        };
        sketch.variables += &format!("  x{k}{domain};\n");
        sketch.points.retain(|point| Some(point[k].cmp(&face)) != side);
    }
}
