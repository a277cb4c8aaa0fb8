//! The reactor's sweep beside solving it at 10,000 values, on one thread.
//!
//! The aims: `sweep` takes under a tenth of the time of `a loop of solve`, and `the command's --values` at most 1.5
//! times as long as that loop.

#![allow(missing_docs, reason = "criterion's macros make undocumented functions")]

use std::hint::black_box;
use std::process::{Command, Stdio};

use boxwood::{Options, Solver, read_with_parameter, sweep};
use criterion::{Criterion, criterion_group, criterion_main};

const REACTOR: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/examples/reactor.bch");
const VALUES: u32 = 10_000;

fn reactor(criterion: &mut Criterion) {
    let (text, range) = (std::fs::read(REACTOR).unwrap(), (290.0..=310.0).into());
    let model = read_with_parameter(REACTOR, &text, None, "Tc", range).unwrap().model;
    let mut options = Options::default();
    options.threads = Some(1);

    let mut group = criterion.benchmark_group("reactor");
    group.sample_size(10);
    group.bench_function("sweep", |bencher| bencher.iter(|| sweep(&model, "Tc", range, &options).unwrap()));
    group.bench_function("a loop of solve", |bencher| {
        bencher.iter(|| {
            let mut solver = Solver::new(&model, &options).unwrap();
            for step in 0..VALUES {
                solver.set_parameter("Tc", 290.0 + 20.0 * f64::from(step) / f64::from(VALUES - 1)).unwrap();
                black_box(solver.solve().unwrap());
            }
        });
    });
    group.bench_function("the command's --values", |bencher| {
        let mut command = Command::new(env!("CARGO_BIN_EXE_boxwood"));
        command.args(["sweep", REACTOR, "--over", "Tc", "--values", &format!("290:310:{VALUES}"), "--threads", "1"]);
        bencher.iter(|| assert!(command.stdout(Stdio::null()).status().unwrap().success()));
    });
}

criterion_group!(benches, reactor);
criterion_main!(benches);
