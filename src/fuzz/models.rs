//! Random models, as Minibex text.

use boxwood_isa::{Binary, Unary};

use super::{Case, Generator, Operation};
use crate::Model;
use crate::reference::{Enclosure, Function};

/// A square system and all its solutions, which are regular and are doubles.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct KnownRoots {
    /// The model's text.
    pub text: String,
    /// Every solution within the domains. Some lie on their edges.
    pub roots: Vec<Vec<f64>>,
}

/// A system of random expressions, and one of its solutions. It may have any number of others.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Planted {
    /// The model's text.
    pub text: String,
    /// A solution, often on a kink, a jump or the edge of a domain.
    pub solution: Vec<f64>,
}

impl Generator {
    /// A system in which each constraint compares an expression with its own value at one point.
    pub fn planted(&mut self) -> Planted {
        let solution: Vec<_> = (0..=self.below(3)).map(|_| self.below(33) as f64 / 8.0 - 1.5).collect();
        let mut leaves: Vec<_> = (0..solution.len()).map(|k| format!("x{k}")).collect();
        let mut text = "variables\n".to_owned();
        for (name, x) in leaves.iter().zip(&solution) {
            let [below, above] = [(); 2].map(|()| self.pick(&[0.0, 0.5, 1.0, 3.0, 100.0]));
            text.push_str(&format!("  {name} in [{}, {}];\n", x - below, x + above));
        }
        text.push_str("constraints\n");
        for k in 0..solution.len() + self.below(4) / 3 {
            let left = format!("{} + x{}", self.expression(&mut leaves, 3), k % solution.len());
            let substitute = |text: String, (k, x): (usize, &f64)| text.replace(&format!("x{k}"), &format!("({x})"));
            let right = solution.iter().enumerate().fold(left.clone(), substitute);
            text.push_str(&format!("  {left} {} {right};\n", self.pick(&["=", "=", "=", "=", "=", "<=", ">="])));
        }
        text.push_str("end\n");
        let point: Vec<_> = solution.iter().copied().map(Enclosure::point).collect();
        let is_defined = |model: Model| {
            let mut functions =
                model.constraints.iter().map(|constraint| Function::from_model(&model, constraint.expr));
            functions.all(|function| function.forward::<Enclosure>(&point).image().defined)
        };
        if Model::parse(&text).is_ok_and(is_defined) { Planted { text, solution } } else { self.planted() }
    }

    /// A case that compiles a random model. Its variables are unbounded, and named `x0`, `x1` and so on.
    pub fn model_case(&mut self) -> Case {
        let variables = 1 + self.below(3);
        let mut leaves: Vec<_> = (0..variables).map(|k| format!("x{k}")).collect();
        let mut text = String::new();
        if self.below(4) == 0 {
            text.push_str("constants\n  p in [1, 2];\n");
            leaves.push("p".into());
        }
        let samples = self.samples(leaves.len());
        text.push_str("variables\n");
        text.extend(leaves[..variables].iter().map(|name| format!("  {name};\n")));
        text.push_str("constraints\n");
        for _ in 0..=self.below(2) {
            let (left, right) = (self.expression(&mut leaves, 4), self.expression(&mut leaves, 1));
            text.push_str(&format!("  {left} {} {right};\n", self.pick(&["=", "=", "<=", ">=", "<"])));
        }
        text.push_str("end\n");
        // The reader may refuse a constant that is certainly undefined, such as 1/0.
        Case::of_model(&text, samples).unwrap_or_else(|_| self.model_case())
    }

    /// An expression in brackets. Some of its parts join `leaves`, and so come again.
    fn expression(&mut self, leaves: &mut Vec<String>, depth: usize) -> String {
        let choice = if depth == 0 { self.below(2) } else { self.below(16) };
        let mut operand = |generator: &mut Self| generator.expression(leaves, depth.saturating_sub(1));
        let text = match choice {
            0 | 2 => self.pick(leaves),
            1 if self.below(2) == 0 => self.pick(leaves),
            1 => self
                .pick(&["0", "1", "2", "3", "-1", "0.5", "0.1", "-2.7", "1/3", "pi", "1e-320", "1e300", "1e400"])
                .into(),
            3..=8 => format!("{} {} {}", operand(self), self.pick(&["+", "-", "+", "-", "*", "*", "/"]), operand(self)),
            9 => format!("-{}", operand(self)),
            10 => {
                format!("{}^({})", operand(self), self.pick(&["2", "2", "3", "4", "-1", "-2", "0", "1", "0.5", "1.5"]))
            }
            11 => format!("{}({}, {})", self.pick(&["min", "max", "atan2"]), operand(self), operand(self)),
            12 if self.below(2) == 0 => format!("{}^{}", operand(self), operand(self)),
            12 => format!("chi({}, {}, {})", operand(self), operand(self), operand(self)),
            13 if self.below(12) == 0 => {
                let families: Vec<_> = Binary::ALL.iter().filter(|op| op.family_domain().is_some()).collect();
                let op = *self.pick(&families);
                let [a, b] = op.order_first([self.order(op).to_string(), operand(self)]);
                format!("{}({a}, {b})", op.mnemonic())
            }
            _ => match self.pick(Unary::ALL) {
                op if self.skips(Operation::Unary(op)) => operand(self),
                op => format!("{}{}", op.mnemonic(), operand(self)),
            },
        };
        let text = format!("({text})");
        if depth > 0 && text.len() < 200 && self.below(4) == 0 {
            leaves.push(text.clone());
        }
        text
    }

    /// A system of up to four equations whose roots are known.
    ///
    /// Equation k says that xₖ plus multiples of the earlier variables is one of a few numbers, as seen through a rising
    /// function. Adding multiples of the earlier equations hides that shape and changes no root.
    pub fn known_roots(&mut self) -> KnownRoots {
        let size = 1 + self.below(4);
        let (mut roots, mut equations): (Vec<Vec<f64>>, Vec<String>) = (vec![vec![]], vec![]);
        let mut text = "variables\n".to_owned();
        for k in 0..size {
            let weights: Vec<_> = (0..k).map(|_| self.pick(&[0.0, 1.0, -1.0, 0.5])).collect();
            let terms: String = weights.iter().enumerate().map(|(j, weight)| format!(" + ({weight})*x{j}")).collect();
            let mut values: Vec<_> = (0..=self.below(3)).map(|_| self.below(17) as f64 / 4.0 - 2.0).collect();
            values.sort_by(f64::total_cmp);
            values.dedup();
            let (before, after) =
                self.pick(&[("(", ")"), ("(", ")"), ("exp(", ")"), ("atan(", ")"), ("(20 + ", ")^2")]);
            let factors: Vec<_> =
                values.iter().map(|value| format!("({before}x{k}{terms}{after} - {before}({value}){after})")).collect();
            let mut equation = factors.join("*");
            if k > 0 && self.below(2) == 0 {
                let multiplier = self.pick(&["0.3", "x0", "sin(x0)", "(-2)"]);
                equation = format!("{equation} + {multiplier}*({})", self.pick(&equations));
            }
            equations.push(equation);

            let (lo, hi) = (self.pick(&[-4.0, -3.0, -2.25, -1.0]), self.pick(&[4.0, 3.0, 2.0, 0.75]));
            text.push_str(&format!("  x{k} in [{lo}, {hi}];\n"));
            let extend = |root: &Vec<f64>| {
                let shift: f64 = root.iter().zip(&weights).map(|(x, weight)| x * weight).sum();
                let inside = values.iter().map(|value| value - shift).filter(|x| (lo..=hi).contains(x));
                inside.map(|x| [root.as_slice(), &[x]].concat()).collect::<Vec<_>>()
            };
            roots = roots.iter().flat_map(extend).collect();
        }
        text.push_str("constraints\n");
        text.extend(equations.iter().map(|equation| format!("  {equation} = 0;\n")));
        KnownRoots { text: text + "end\n", roots }
    }
}
