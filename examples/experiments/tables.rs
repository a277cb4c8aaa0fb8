//! One function for each table.

use std::time::{Duration, Instant};

use boxwood::{Bounder, Contractor, Cse, Extension, Interval};

use crate::lab::{Lab, Run, Setting};
use crate::published::{MEAN_WIDTHS, REWRITTEN, SYSTEMS, UNSOLVED};
use crate::{Outcome, linear_program};

/// How many boxes the timings use.
const TIMED_BOXES: usize = 64;

pub fn widths(lab: &mut Lab) -> Outcome<String> {
    use Extension::{Hansen, Monotonic, Natural, Og, Recursive, RecursiveHansen, RecursiveOg, Taylor};
    let others = [Natural, Taylor, Hansen, Monotonic, Recursive, RecursiveHansen, RecursiveOg];
    let beside = |(ours, theirs): (f64, f64)| format!("{ours:.3} ({theirs:.3})");
    let (mut table, mut overall) = (heading(others.map(Extension::name)), [0.0; 7]);
    for system in SYSTEMS {
        let mut bounder = Bounder::new(&lab.model(system.file)?)?;
        let (mut sums, mut count) = ([0.0; 7], 0.0);
        for bounds in lab.boxes_met(system.file)? {
            for expression in 0..bounder.expressions().len() {
                let natural = bounder.bound(expression, Natural, bounds)?;
                let mut width = |extension| {
                    bounder.bound(expression, extension, bounds).map(|found| found.intersection(natural).width())
                };
                let og = width(Og)?;
                if natural.is_bounded() && og > 0.0 {
                    for (sum, other) in sums.iter_mut().zip(others) {
                        *sum += og / width(other)?;
                    }
                    count += 1.0;
                }
            }
        }
        let means = sums.map(|sum| sum / count);
        overall.iter_mut().zip(means).for_each(|(sum, mean)| *sum += mean / SYSTEMS.len() as f64);
        table += &row(system.name, means.into_iter().zip(system.widths).map(beside));
    }
    Ok(table + &row("**mean**", overall.into_iter().zip(MEAN_WIDTHS).map(beside)))
}

pub fn grouping(lab: &mut Lab) -> Outcome<String> {
    let mut table = heading(["roots", "nodes without", "nodes with", "times fewer", "seconds without", "seconds with"]);
    for system in SYSTEMS {
        let Some([without, with]) = system.grouping else { continue };
        let plain = lab.run(system.file, Setting::of(Contractor::Mohc))?;
        let grouped = lab.run(system.file, Setting::of(Contractor::MohcOg))?;
        let theirs = if without == UNSOLVED { "–".into() } else { format!("{:.1}", without as f64 / with as f64) };
        let fewer = format!("{} ({theirs})", ratio(plain, grouped, |run| run.nodes as f64));
        let roots = at_least(grouped, grouped.roots);
        table +=
            &row(system.name, [roots, nodes(plain, without), nodes(grouped, with), fewer, time(plain), time(grouped)]);
    }
    Ok(table)
}

pub fn contractors(lab: &mut Lab) -> Outcome<String> {
    let mohc = |tau| Setting { tau: Some(tau), ..Setting::of(Contractor::MohcOg) };
    let settings = [Setting::of(Contractor::Hc4), Setting::of(Contractor::Box), mohc(0.7), mohc(0.99)];
    let mut table = heading(["HC4", "Box", "Mohc, τ = 0.7", "Mohc, τ = 0.99", "seconds"]);
    for system in SYSTEMS {
        let runs = run_each(lab, system.file, settings)?;
        let counts = runs.iter().zip(system.contractors).map(|(&run, theirs)| nodes(run, theirs));
        table += &row(system.name, counts.chain([times(&runs)]));
    }
    Ok(table)
}

pub fn cost(lab: &mut Lab) -> Outcome<String> {
    let mut table =
        heading(["natural evaluations for each constraint", "for each variable", "the simplex, times slower"]);
    for system in SYSTEMS {
        let mut bounder = Bounder::new(&lab.model(system.file)?)?;
        let met = lab.boxes_met(system.file)?;
        let boxes: Vec<_> = met.iter().step_by(met.len().div_ceil(TIMED_BOXES)).cloned().collect();
        let [mut natural, mut grouping, mut simplex] = [Duration::ZERO; 3];
        let (mut evaluations, mut programs) = (0, 0);
        for expression in 0..bounder.expressions().len() {
            let programs_before = programs;
            for bounds in &boxes {
                for group in bounder.grouping(expression, bounds)?.chunk_by(|a, b| a.variable == b.variable) {
                    let slopes: Vec<_> = group.iter().map(|occurrence| occurrence.derivative).collect();
                    (simplex, programs) = (simplex + time_simplex(&slopes), programs + 1);
                }
            }
            if programs > programs_before {
                let [to_evaluate, to_group] = bounder.time_grouping(expression, &boxes)?;
                (natural, grouping, evaluations) =
                    (natural + to_evaluate, grouping + to_group, evaluations + boxes.len());
            }
        }
        let share = grouping.div_duration_f64(natural);
        let (each, slower) = (share * evaluations as f64 / f64::from(programs), simplex.div_duration_f64(grouping));
        table += &row(system.name, [format!("{share:.2}"), format!("{each:.2}"), format!("{slower:.0}")]);
    }
    Ok(table + &row("the paper", ["", "0.04 to 1.6", "2.3 to 10"].map(String::from)))
}

/// The best of three, since another process may take the processor away.
fn time_simplex(slopes: &[Interval]) -> Duration {
    let attempt = |_| {
        let start = Instant::now();
        std::hint::black_box(slopes.iter().all(|slope| slope.is_bounded()).then(|| linear_program::optimum(slopes)));
        start.elapsed()
    };
    (0..3).map(attempt).min().unwrap_or_default()
}

pub fn cse(lab: &mut Lab) -> Outcome<String> {
    let variants = [Cse::Off, Cse::Basic, Cse::NoConflicts, Cse::Full, Cse::Auto];
    let mut table = heading(["off", "basic", "no-conflicts", "full", "auto", "seconds", "full, times faster"]);
    for &(name, file, theirs, their_gain) in REWRITTEN {
        let runs = run_each(lab, file, variants.map(|cse| Setting { cse, ..Setting::of(Contractor::Hc4) }))?;
        let published = [Some(theirs[0]), None, Some(theirs[1]), Some(theirs[2]), None];
        let count = |(&run, theirs): (&Run, Option<u64>)| theirs.map_or(at_least(run, run.nodes), |n| nodes(run, n));
        let gain = format!("{} ({their_gain})", ratio(runs[0], runs[3], |run| run.seconds));
        table += &row(name, runs.iter().zip(published).map(count).chain([times(&runs), gain]));
    }
    Ok(table)
}

fn run_each(lab: &mut Lab, file: &str, settings: impl IntoIterator<Item = Setting>) -> Outcome<Vec<Run>> {
    settings.into_iter().map(|setting| lab.run(file, setting)).collect()
}

fn heading<const N: usize>(columns: [&str; N]) -> String {
    row("system", columns.map(String::from)) + "|---|" + &"--:|".repeat(N) + "\n"
}

fn row(name: &str, cells: impl IntoIterator<Item = String>) -> String {
    cells.into_iter().fold(format!("| {name} |"), |line, cell| format!("{line} {cell} |")) + "\n"
}

/// A figure, marked as a lower bound if the run was cut short.
fn at_least(run: Run, figure: impl std::fmt::Display) -> String {
    format!("{}{figure}", if run.complete { "" } else { "> " })
}

fn nodes(run: Run, theirs: u64) -> String {
    format!("{} ({})", at_least(run, run.nodes), if theirs == UNSOLVED { "–".into() } else { theirs.to_string() })
}

fn time(run: Run) -> String {
    at_least(
        run,
        format_args!(
            "{:.*}",
            if run.seconds < 0.1 {
                3
            } else if run.seconds < 10.0 {
                2
            } else {
                0
            },
            run.seconds
        ),
    )
}

fn times(runs: &[Run]) -> String {
    runs.iter().copied().map(time).collect::<Vec<_>>().join(" / ")
}

fn ratio(worse: Run, better: Run, figure: fn(Run) -> f64) -> String {
    if better.complete { at_least(worse, format_args!("{:.1}", figure(worse) / figure(better))) } else { "–".into() }
}
