//! The `.sol` file, in which a solver answers AMPL, Pyomo or JuMP. All three read its text form.

use std::io::{self, Write};

use boxwood_frontend::NlHeader;

use super::push_bound;
use crate::{Obstacle, Optimum, Outcome};

/// The kind of a suffix whose values are doubles, one for each objective.
const ON_OBJECTIVES: u8 = 4 | 2;

/// Writes the answer to a `.nl` file: the middle of the proved point, with the bounds on the optimum as suffixes.
pub fn write_solution(out: &mut dyn Write, header: &NlHeader, message: &str, optimum: &Optimum) -> io::Result<()> {
    let point: Vec<_> = optimum.point.iter().flatten().map(|part| part.mid()).collect();
    write_answer(out, header, message, &point, result_code(optimum))?;
    let bounds = [("lower_bound", optimum.objective.lo()), ("upper_bound", optimum.objective.hi())];
    for (name, bound) in bounds.into_iter().filter(|(_, bound)| header.objectives > 0 && bound.is_finite()) {
        write!(out, "suffix {ON_OBJECTIVES} 1 {} 0 0\n{name}\n0 ", name.len() + 1)?;
        write_number(out, bound)?;
    }
    Ok(())
}

fn write_answer(out: &mut dyn Write, header: &NlHeader, message: &str, point: &[f64], code: u16) -> io::Result<()> {
    // An empty line ends the message.
    message.lines().filter(|line| !line.trim().is_empty()).try_for_each(|line| writeln!(out, "{line}"))?;
    // The count of options is raised by two to announce a tolerance.
    writeln!(out, "\nOptions\n{}", header.options.len() + 2 * usize::from(header.bound_tolerance.is_some()))?;
    header.options.iter().try_for_each(|option| writeln!(out, "{option}"))?;
    writeln!(out, "{}\n0\n{}\n{}", header.rows, header.variables, point.len())?;
    header.bound_tolerance.iter().chain(point).try_for_each(|&number| write_number(out, number))?;
    writeln!(out, "objno 0 {code}")
}

fn write_number(out: &mut dyn Write, number: f64) -> io::Result<()> {
    let mut line = Vec::new();
    push_bound(&mut line, number, "");
    line.push(b'\n');
    out.write_all(&line)
}

/// AMPL's `solve_result_num`. Its hundreds mean solved, doubtful, infeasible, unbounded and stopped by a limit.
///
/// Pyomo and JuMP take a doubtful result for an optimal one, so an open gap is always a limit.
fn result_code(optimum: &Optimum) -> u16 {
    match (optimum.outcome, optimum.obstacle, &optimum.point) {
        (Outcome::Optimal, ..) => 0,
        (Outcome::Infeasible, ..) => 200,
        (_, Some(Obstacle::Unbounded), Some(_)) => 300,
        (_, _, Some(_)) => 400,
        (_, _, None) => 470,
    }
}
