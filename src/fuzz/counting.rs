//! The check on counting, whose fault would be a lost root, and the polynomial systems that it runs on.

use std::fmt::Write;

use super::trial::require;
use super::{Generator, Outcome, Trial};
use crate::verify::{Verdict, Verifier};
use crate::{Answer, Backend, Interval, Model, Options, Solver};

/// The nodes after which a search along a curve of solutions is cut short.
const MAX_NODES: u64 = 60;

pub(super) fn keeps_roots(trial: &Trial<'_>) -> Outcome {
    let Some(mut generator) = trial.rare_generator() else { return Ok(()) };
    Arrangement::new(&mut generator).check(trial.backend).map(drop)
}

/// A system in which each equation is a product of planes with small integer coefficients.
///
/// Chance makes some of them parallel, concurrent or equal, which gives roots at infinity, multiple roots and curves of
/// solutions. Some come in pairs that are very close, and real or not.
pub(crate) struct Arrangement {
    pub text: String,
    /// Each point of the domain where one real plane of each equation meets the others, to the nearest double.
    pub roots: Vec<Vec<f64>>,
}

impl Arrangement {
    const REACH: f64 = 50.0;

    pub(crate) fn new(generator: &mut Generator) -> Self {
        let size = 2 + generator.below(2);
        let mut text = format!("variables x[{size}] in [-{0}, {0}];\nconstraints\n", Self::REACH);
        let mut choices = vec![Vec::new()];
        for _ in 0..size {
            let (factors, planes): (Vec<_>, Vec<_>) = (0..=generator.below(2)).map(|_| factor(generator, size)).unzip();
            _ = writeln!(text, "{} = 0;", factors.join("*"));
            let with = |plane: &Vec<f64>| {
                choices.iter().map(|chosen| [chosen, std::slice::from_ref(plane)].concat()).collect::<Vec<_>>()
            };
            choices = planes.iter().flatten().flat_map(with).collect();
        }
        let roots = choices.iter().map(|planes| intersection(planes));
        Self { text: text + "end", roots: roots.filter(|root| root.iter().all(|x| x.abs() <= Self::REACH)).collect() }
    }

    /// Counts before searching, and checks that no root is lost and that `verify` refutes nothing.
    pub(crate) fn check(&self, backend: Backend) -> Result<Answer, Box<dyn std::error::Error>> {
        let (text, model) = (&self.text, Model::parse(&self.text)?);
        let options =
            Options { backend: Some(backend), threads: Some(1), max_nodes: Some(MAX_NODES), ..Options::default() };
        let answer = Solver::as_written(&model, &options)?.counting_first().solve()?;
        for root in &self.roots {
            let holds = |bounds: &[Interval]| bounds.iter().zip(root).all(|(part, &x)| part.contains(x));
            require!(answer.boxes.iter().any(|region| holds(&region.bounds)), "counting loses {root:?} of\n{text}");
        }
        let verdict = Verifier::new(&model).completeness(&answer);
        require!(!matches!(verdict, Verdict::Refuted(_)), "the count is {verdict}, of\n{text}");
        Ok(answer)
    }
}

/// The text of a factor, and its real planes. A plane is its coefficients, and then the value that they must give.
fn factor(generator: &mut Generator, size: usize) -> (String, Vec<Vec<f64>>) {
    let reach = generator.pick(&[1, 3, 9]);
    let mut plane: Vec<_> = (0..=size).map(|_| generator.below(2 * reach + 1) as f64 - reach as f64).collect();
    if plane[..size].iter().all(|&coefficient| coefficient == 0.0) {
        plane[generator.below(size)] = 1.0;
    }
    let terms: Vec<_> =
        (0..size).filter(|&k| plane[k] != 0.0).map(|k| format!("({})*x({})", plane[k], k + 1)).collect();
    let linear = format!("({} - ({}))", terms.join(" + "), plane[size]);
    let halvings = generator.pick(&[0, 0, 1, 4, 10, 16, 22, 26, 40]);
    let shifted = |sign: f64| [&plane[..size], &[plane[size] + sign / (1u64 << halvings) as f64]].concat();
    match generator.below(12) {
        0 => (format!("{linear}^2"), vec![plane]),
        1 | 2 => (format!("({linear}^2 + 1/4^{halvings})"), Vec::new()),
        3 | 4 => (format!("({linear}^2 - 1/4^{halvings})"), vec![shifted(1.0), shifted(-1.0)]),
        _ => (linear, vec![plane]),
    }
}

/// Cramer's rule, which is exact here until it divides. The point is not finite unless the planes meet in just one.
fn intersection(planes: &[Vec<f64>]) -> Vec<f64> {
    let with_values_in = |column: usize| {
        let columns = (0..planes.len()).map(|k| if k == column { planes.len() } else { k });
        determinant(planes, &columns.collect::<Vec<_>>())
    };
    (0..planes.len()).map(|column| with_values_in(column) / with_values_in(planes.len())).collect()
}

fn determinant(rows: &[Vec<f64>], columns: &[usize]) -> f64 {
    let Some((first, rest)) = rows.split_first() else { return 1.0 };
    let minor = |at: usize| determinant(rest, &[&columns[..at], &columns[at + 1..]].concat());
    columns
        .iter()
        .enumerate()
        .map(|(at, &column)| first[column] * minor(at) * if at % 2 == 0 { 1.0 } else { -1.0 })
        .sum()
}
