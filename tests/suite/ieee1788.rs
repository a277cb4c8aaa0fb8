//! The IEEE 1788 test vectors of ITF1788, against the plain reference and the virtual machine on every back end.
//!
//! `BOXWOOD_IEEE1788` names the folder of `.itl` files. Each result must hold the expected one, and exceed it by little.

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
    let mut expected = intervals(right).into_iter().fold(Interval::EMPTY, Interval::hull);
    // Two vectors expect more than the tightest interval: if ¼ ≤ x ≤ 1 and xʸ ≥ 2, then y ≤ −½.
    if name == "powRev2" && at(0).lo() == 0.25 && at(0).hi() <= 1.0 && at(1) == Interval::new(2.0, f64::INFINITY) {
        expected = expected.intersection(Interval::new(f64::NEG_INFINITY, -0.5));
    }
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

    /// Whether a result is no wider than `docs/guarantee.md` allows. The exceptions are the virtual machine's alone.
    fn is_tight(&self, result: Interval, of_machine: bool) -> bool {
        let operator = self.instruction.split(' ').next().unwrap_or_default();
        let absolute = match (operator, self.reverse) {
            _ if self.expected.is_empty() => return result.is_empty(),
            _ if !of_machine => 0.0,
            ("linear", _) => 3.0 * f64::EPSILON * self.inputs.iter().map(|&x| finite_size(x)).sum::<f64>(),
            ("sin" | "cos" | "tan", Some(_)) => 2e-14,
            ("tan", None) if self.inputs[0].width() == std::f64::consts::PI => return true,
            ("power", Some((z, _))) if z.magnitude() > 0.0 && z.magnitude() < f64::MIN_POSITIVE => return true,
            _ => 0.0,
        };
        // Where a logarithm is unbounded, projecting a real power keeps the base 1 and the exponent 0, as limits.
        let limit = self.reverse.filter(|_| of_machine && operator == "pow").map(|(_, input)| [1.0, 0.0][input]);
        let limit = limit.filter(|_| self.inputs.iter().any(|x| !x.is_bounded()));
        let ulps = match (self.reverse, of_machine) {
            (Some(_), _) => 160.0,
            (None, true) => 80.0,
            // The reference allows for the error of the library that gives it this function.
            (None, false) if operator == "cbrt" => 4.0,
            (None, false) => 1.0,
        };
        [(result.lo(), self.expected.lo()), (result.hi(), self.expected.hi())].into_iter().all(|(found, best)| {
            ulps_between(found, best).abs() <= ulps || (found - best).abs() <= absolute || Some(found) == limit
        })
    }
}

fn finite_size(x: Interval) -> f64 {
    [x.lo(), x.hi()].into_iter().filter(|bound| bound.is_finite()).fold(0.0, |size, bound| bound.abs().max(size))
}

#[test]
#[ignore = "needs the folder that BOXWOOD_IEEE1788 names"]
fn results_hold_the_expected_ones_and_little_more() {
    let folder = std::env::var_os("BOXWOOD_IEEE1788").expect("BOXWOOD_IEEE1788 names the folder of .itl files");
    let files = std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let texts = files
        .filter(|path| path.extension() == Some("itl".as_ref()))
        .map(|path| std::fs::read_to_string(path).unwrap());
    let (mut count, mut faults) = (0, Vec::new());
    for text in texts {
        for (line, vector) in text.lines().filter_map(|line| Some((line.trim(), vector(line)?))) {
            count += 1;
            for (evaluator, result) in vector.results() {
                if !result.encloses(vector.expected) || !vector.is_tight(result, evaluator != "reference") {
                    faults.push(format!("{line} gave {result} on {evaluator}"));
                }
            }
        }
    }
    println!("{count} vectors");
    assert!(count > 6000, "only {count} vectors were found");
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}
