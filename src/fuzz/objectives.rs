//! Random objectives and constraints around a planted point, as Minibex text.

use boxwood_isa::Unary;

use super::Generator;

/// Curves that the relaxation has tangents for, and whose arguments need no care.
const CURVES: [&str; 10] = ["exp", "sin", "cos", "abs", "tanh", "atan", "cosh", "sinh", "asinh", "sqr"];

/// A model that still lacks its objective.
pub(super) struct Draft {
    /// It satisfies every constraint that is defined there.
    pub point: Vec<f64>,
    declarations: String,
    constraints: String,
    /// Expressions that are zero at the point, and negative at no feasible point.
    slacks: Vec<String>,
    /// The variables of each part of the model.
    parts: Vec<Vec<usize>>,
}

impl Draft {
    pub(super) fn new(generator: &mut Generator) -> Self {
        let variables: Vec<_> = (0..=generator.below(5)).collect();
        let parts = variables.chunks(generator.pick(&[2, 3, 5, 5])).map(<[_]>::to_vec).collect();
        let (declarations, constraints) = Default::default();
        let mut draft = Self { point: Vec::new(), declarations, constraints, slacks: Vec::new(), parts };
        variables.iter().for_each(|_| draft.add_variable(generator));
        (0..generator.below(variables.len() + 2)).for_each(|_| draft.add_constraint(generator));
        draft
    }

    fn add_variable(&mut self, generator: &mut Generator) {
        let (name, is_integer) = (format!("x{}", self.point.len()), generator.below(5) == 0);
        let x = if is_integer { generator.below(7) as f64 - 2.0 } else { generator.below(33) as f64 / 8.0 - 1.5 };
        let [below, above] = [(); 2].map(|()| generator.pick(&["0", "0", "0.3", "1", "1", "2.5", "4", "100", "oo"]));
        let lower = if below == "oo" { "-oo".into() } else { format!("{x} - {below}") };
        let upper = if above == "oo" { "oo".into() } else { format!("{x} + {above}") };
        self.declarations += &format!("  {name} in [{lower}, {upper}];\n");
        self.constraints.extend(is_integer.then(|| format!("  integer({name});\n")));
        self.slacks.extend((below == "0").then(|| format!("({name} - ({x}))")));
        self.slacks.extend((above == "0").then(|| format!("({x} - {name})")));
        self.point.push(x);
    }

    fn add_constraint(&mut self, generator: &mut Generator) {
        let part = generator.pick(&self.parts);
        let left = match generator.below(4) {
            0 => self.quadratic(generator, &part, true),
            depth => format!("{} + {}", expression(generator, &part, depth - 1), linear(generator, &part)),
        };
        let change = self.change(&left);
        let (relation, sign) = generator.pick(&[
            ("= 0", Some("")),
            ("= 0", Some("-")),
            ("<= 0", Some("-")),
            ("<= 0", Some("-")),
            (">= 0", Some("")),
            ("<= 0.5", None),
            ("> -1e-3", None),
        ]);
        self.constraints += &format!("  {change} {relation};\n");
        self.slacks.extend(sign.map(|sign| format!("({sign}{change})")));
    }

    /// An expression less its value at the point.
    fn change(&self, expression: &str) -> String {
        let substitute = |text: String, (k, x): (usize, &f64)| text.replace(&format!("x{k}"), &format!("({x})"));
        format!("(({expression}) - ({}))", self.point.iter().enumerate().fold(expression.to_owned(), substitute))
    }

    /// A quadratic form about the point, written as products. A convex one may be singular.
    fn quadratic(&self, generator: &mut Generator, part: &[usize], is_convex: bool) -> String {
        let offsets: Vec<_> = part.iter().map(|&k| format!("(x{k} - ({}))", self.point[k])).collect();
        let squares: Vec<(i64, Vec<i64>)> = (0..=generator.below(part.len() + 1))
            .map(|_| {
                let weight = if is_convex { 1 } else { generator.pick(&[1, -1]) };
                (weight, part.iter().map(|_| generator.below(7) as i64 - 3).collect())
            })
            .collect();
        let product = |(i, j): (usize, usize)| {
            let entry: i64 = squares.iter().map(|(weight, direction)| weight * direction[i] * direction[j]).sum();
            format!("({})*{}*{}", if i == j { entry } else { 2 * entry }, offsets[i], offsets[j])
        };
        let products: Vec<_> = (0..part.len()).flat_map(|i| (0..=i).map(move |j| (i, j))).map(product).collect();
        format!("({})", products.join(" + "))
    }

    pub(super) fn any_objective(&self, generator: &mut Generator) -> String {
        let term = |part: &Vec<usize>| match generator.below(4) {
            0 => format!("{} + {}", self.quadratic(generator, part, false), linear(generator, part)),
            depth => format!("{} + {}", expression(generator, part, depth), expression(generator, part, 1)),
        };
        self.parts.iter().map(term).collect::<Vec<_>>().join(" + ")
    }

    /// A constant plus terms that are zero at the point, and negative at no feasible point.
    pub(super) fn least_at_point(&self, generator: &mut Generator) -> String {
        let mut terms = vec![generator.pick(&["0", "1", "-2.7", "1000"]).to_owned()];
        for _ in 0..=generator.below(3) + self.parts.len() / 2 {
            let (part, depth) = (generator.pick(&self.parts), generator.below(3));
            let change = self.change(&expression(generator, &part, depth));
            terms.push(match generator.below(9) {
                0 | 1 => self.quadratic(generator, &part, true),
                2 => format!("abs{change}"),
                3 => format!("max({change}, -2*{change})"),
                4 => format!("(exp{change} - 1 - {change})"),
                5 => format!("(1 - cos{change})"),
                6 => format!("{change}^2*(1.5 + sin({}))", linear(generator, &part)),
                _ => format!("{change}^2"),
            });
        }
        // With these, the gradient at the point is not zero, and only the constraints keep it a minimiser.
        for slack in &self.slacks {
            match generator.below(6) {
                0 => {}
                1 => terms.push(format!("{slack}*{}", generator.pick(&self.slacks))),
                2 => terms.push(format!("{}{slack}", generator.pick(&["sqrt", "tanh", "asinh"]))),
                _ => terms.push(format!("{}*{slack}", generator.pick(&["0.1", "1", "7"]))),
            }
        }
        terms.join(" + ")
    }

    /// The model, with one more declaration and one more constraint, either of which may be empty.
    pub(super) fn text(&self, declaration: &str, objective: &str, constraint: &str) -> String {
        let constraints = self.constraints.clone() + constraint;
        let block = if constraints.is_empty() { constraints } else { format!("constraints\n{constraints}\nend\n") };
        format!("variables\n{}{declaration}\nminimize {objective};\n{block}", self.declarations)
    }
}

fn linear(generator: &mut Generator, part: &[usize]) -> String {
    let terms: Vec<_> =
        part.iter().map(|k| format!("({})*x{k}", generator.pick(&[0.0, 1.0, -1.0, 0.3, -2.0]))).collect();
    format!("({})", terms.join(" + "))
}

/// An expression in brackets, mostly of the shapes that the relaxation tells apart.
fn expression(generator: &mut Generator, part: &[usize], depth: usize) -> String {
    let Some(depth) = depth.checked_sub(1) else {
        return match generator.below(6) {
            0 => linear(generator, part),
            1 => format!("(x{} + {})", generator.pick(part), generator.pick(&["2", "0.1", "pi"])),
            _ => format!("(x{})", generator.pick(part)),
        };
    };
    let [a, b] = [depth, generator.below(depth + 1)].map(|depth| expression(generator, part, depth));
    let text = match generator.below(16) {
        0..=2 => format!("{a}*{b}"),
        3 | 4 => format!("{a} {} {b}", generator.pick(&["+", "-"])),
        5 => format!("{}/{b}", generator.pick(&[&*a, "1"])),
        6 | 7 => format!("{a}^({})", generator.pick(&["2", "3", "4", "5", "-1", "-2", "0.5", "1.5", "-0.5", "1/3"])),
        8 => format!("{}({a}, {b})", generator.pick(&["min", "max", "min", "max", "atan2"])),
        9 => generator.pick(&[format!("{a}*ln{a}"), format!("2^{a}"), format!("{a}^{b}"), format!("chi({b}, {a}, 1)")]),
        10..=12 => format!("{}{a}", generator.pick(&CURVES)),
        _ => format!("{}{a}", generator.pick(Unary::ALL).mnemonic()),
    };
    format!("({text})")
}
