//! Each pass of the virtual machine on each back end. An element is one instruction on one box.

use boxwood::Backend;
use boxwood::bench::{Bench, Workload};
use criterion::{Criterion, Throughput};

fn main() {
    let mut criterion = Criterion::default().configure_from_args();
    for backend in Backend::available() {
        for workload in [Workload::Polynomial, Workload::Transcendental] {
            let mut bench = Bench::new(workload, backend);
            assert!(bench.agrees_with_straight_line(), "the two forms of {workload:?} differ");
            let mut group = criterion.benchmark_group(format!("{backend}/{workload:?}"));
            group.throughput(Throughput::Elements(bench.size()));
            group.bench_function("straight-line", |timer| timer.iter(|| bench.straight_line()));
            group.bench_function("forward", |timer| timer.iter(|| bench.forward()));
            group.bench_function("forward+project", |timer| timer.iter(|| bench.revise()));
            group.bench_function("forward+adjoint", |timer| timer.iter(|| bench.differentiate()));
        }
    }
    criterion.final_summary();
}
