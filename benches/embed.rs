//! What a small model costs a program that solves it again and again. The aim for `solve again` is under 20 µs.

#![allow(missing_docs, reason = "criterion's macros make undocumented functions")]

use std::hint::black_box;

use boxwood::{Evaluator, Interval, Model, Options, Solver};
use criterion::{Criterion, criterion_group, criterion_main};

const CIRCLE: &str = include_str!("circle.bch");

fn embed(criterion: &mut Criterion) {
    let (model, options) = (Model::parse(CIRCLE).unwrap(), Options::default());
    let mut solver = Solver::new(&model, &options).unwrap();
    assert_eq!(solver.solve().unwrap().boxes.len(), 2);

    let mut group = criterion.benchmark_group("circle and parabola");
    group.bench_function("read and compile", |bencher| {
        bencher.iter(|| Solver::new(&Model::parse(black_box(CIRCLE)).unwrap(), &options).unwrap());
    });
    group.bench_function("solve again", |bencher| bencher.iter(|| solver.solve().unwrap()));
    group.bench_function("set a domain and solve again", |bencher| {
        bencher.iter(|| {
            solver.set_domain("x", black_box(-1.5..=1.5)).unwrap();
            solver.solve().unwrap()
        });
    });
    let (mut evaluator, boxes) = (Evaluator::for_model(&model).unwrap(), [Interval::new(0.5, 1.0); 2 * 1000]);
    group.bench_function("evaluate 1000 boxes", |bencher| bencher.iter(|| evaluator.evaluate(0, &boxes).unwrap()));
}

criterion_group!(benches, embed);
criterion_main!(benches);
