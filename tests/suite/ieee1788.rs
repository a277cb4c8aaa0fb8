//! The IEEE 1788 test vectors of ITF1788, against the plain reference and the virtual machine on every back end.
//!
//! `BOXWOOD_IEEE1788` names the folder of `.itl` files. Each result must hold the expected one, and exceed it by little.

use std::collections::BTreeMap;

use boxwood::fuzz::ulps_between;
use boxwood::isa::{Program, Unary};
use boxwood::reference::{Enclosure, Function};
use boxwood::{Backend, Evaluator, Interval};

/// One line of a file, as an instruction and its inputs.
struct Vector {
    instruction: String,
    inputs: Vec<Interval>,
    /// For a reverse operator, the instruction's result and the input that is asked for.
    reverse: Option<(Interval, usize)>,
    expected: Interval,
}

fn number(text: &str) -> f64 {
    let text = text.trim().to_lowercase();
    let Some((sign, digits)) = text.split_once("0x") else { return text.parse().unwrap() };
    let (mantissa, exponent) = digits.split_once('p').unwrap_or((digits, "0"));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let exponent = exponent.parse::<i32>().unwrap() - 4 * fraction.len() as i32;
    let mantissa = u128::from_str_radix(&format!("{whole}{fraction}"), 16).unwrap() as f64;
    mantissa * 2f64.powi(exponent / 2) * 2f64.powi(exponent - exponent / 2) * if sign == "-" { -1.0 } else { 1.0 }
}

fn intervals(text: &str) -> Vec<Interval> {
    let interval = |text: &str| match text.split_once(',') {
        Some((lo, hi)) => Interval::new(number(lo), number(hi)),
        None if text.trim() == "empty" => Interval::EMPTY,
        None if text.trim() == "entire" => Interval::ENTIRE,
        None => Interval::point(number(text)),
    };
    text.split('[').skip(1).map(|rest| interval(rest.split_once(']').unwrap().0)).collect()
}

/// `None` for a line that is no test of an operator that Boxwood has.
fn vector(line: &str) -> Option<Vector> {
    let (left, right) = line.split_once(';')?.0.split_once('=').filter(|_| !line.contains("[nai]"))?;
    let (name, last) = (left.split_whitespace().next()?, left.split_whitespace().last()?);
    let (operator, direction) = name.split_once("Rev").map_or((name, None), |(operator, rest)| (operator, Some(rest)));
    let instruction = match operator {
        "pos" => "occurrence r0".into(),
        "neg" => "linear 0 - 1*r0".into(),
        "add" => "linear 0 + 1*r0 + 1*r1".into(),
        "sub" => "linear 0 + 1*r0 - 1*r1".into(),
        "recip" => "power r0 -1".into(),
        "pown" => format!("power r0 {last}"),
        "log" => "ln r0".into(),
        "mul" | "div" | "min" | "max" | "atan2" | "pow" => format!("{operator} r0 r1"),
        _ => format!("{} r0", Unary::from_mnemonic(operator)?.mnemonic()),
    };
    let given = intervals(left);
    let at = |k: usize| given.get(k).copied().unwrap_or(Interval::ENTIRE);
    let (inputs, reverse) = match (operator, direction) {
        (_, None) => (given.clone(), None),
        ("pow", Some("2")) => (vec![at(0), at(2)], Some((at(1), 1))),
        ("mul" | "pow", _) => (vec![at(2), at(0)], Some((at(1), 0))),
        _ => (vec![at(1)], Some((at(0), 0))),
    };
    let expected = intervals(right).into_iter().fold(Interval::EMPTY, Interval::hull);
    Some(Vector { instruction, inputs, reverse, expected })
}

impl Vector {
    /// The result of the reference, and of each back end.
    fn results(&self) -> Vec<(&'static str, Interval)> {
        let count = self.inputs.len();
        let inputs: String = (0..count).map(|k| format!("r{k} = variable \"x\"\n")).collect();
        let code = format!("constraint 0 \"\"\nr{count} = {}\nrequire r{count} = 0", self.instruction);
        let program: Program = format!("boxwood bytecode 1\n{inputs}{code}").parse().unwrap();
        let function = Function::from_program(&program, 0);
        let forward = function.forward::<Enclosure>(&self.inputs);
        let reference = match self.reverse {
            None => forward.image().value,
            Some((z, k)) => {
                forward.project(z.into()).and_then(|narrowed| narrowed.input(k)).unwrap_or(Enclosure::EMPTY)
            }
        };
        let machines = Backend::available().map(|backend| {
            let mut evaluator = Evaluator::with_backend(program.clone(), backend);
            let result = match self.reverse {
                None => evaluator.evaluate(0, &self.inputs).unwrap()[0].value,
                Some((z, k)) => evaluator.project(0, z, &self.inputs).unwrap()[k],
            };
            (backend.name(), result)
        });
        [("reference", reference.into())].into_iter().chain(machines).collect()
    }

    /// The ulps by which a result exceeds the expected one.
    fn excess(&self, result: Interval) -> f64 {
        if self.expected.is_empty() {
            return if result.is_empty() { 0.0 } else { f64::INFINITY };
        }
        ulps_between(result.lo(), self.expected.lo()).max(ulps_between(self.expected.hi(), result.hi()))
    }
}

#[test]
#[ignore = "needs the folder that BOXWOOD_IEEE1788 names"]
fn results_hold_the_expected_ones_and_little_more() {
    let folder = std::env::var_os("BOXWOOD_IEEE1788").expect("BOXWOOD_IEEE1788 names the folder of .itl files");
    let files = std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let texts = files
        .filter(|path| path.extension() == Some("itl".as_ref()))
        .map(|path| std::fs::read_to_string(path).unwrap());
    let (mut count, mut faults, mut worst) = (0, Vec::new(), BTreeMap::new());
    for text in texts {
        for (line, vector) in text.lines().filter_map(|line| Some((line.trim(), vector(line)?))) {
            count += 1;
            for (evaluator, result) in vector.results() {
                let excess = vector.excess(result);
                let name = line.split_whitespace().next().unwrap_or_default().to_owned();
                if !result.encloses(vector.expected) {
                    faults.push(format!("MISS {evaluator}: {line} gave {result}"));
                } else if excess > 5000.0 {
                    faults.push(format!("LOOSE {evaluator}: {line} gave {result}"));
                } else {
                    let entry = worst.entry((name, evaluator)).or_insert(0.0);
                    *entry = excess.max(*entry);
                }
            }
        }
    }
    println!("{count} vectors; the greatest excess in ulps: {worst:?}");
    assert!(count > 6000, "only {count} vectors were found");
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}
