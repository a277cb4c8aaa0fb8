//! Whole solves of the example models on one thread, compilation included.

use boxwood::{Backend, Model, Options};
use criterion::Criterion;

const MODELS: [(&str, &str); 4] = [
    ("arm", include_str!("../examples/arm.bch")),
    ("platform", include_str!("../examples/platform.bch")),
    ("equilibrium", include_str!("../examples/equilibrium.bch")),
    ("tunnel-diodes", include_str!("../examples/tunnel-diodes.bch")),
];

fn main() {
    let mut criterion = Criterion::default().configure_from_args();
    for (name, text) in MODELS {
        let model = Model::parse(text).expect("the examples are valid");
        for backend in Backend::available() {
            let mut options = Options::default();
            (options.backend, options.threads) = (Some(backend), Some(1));
            criterion
                .bench_function(&format!("{name}/{backend}"), |timer| timer.iter(|| boxwood::solve(&model, &options)));
        }
    }
    criterion.final_summary();
}
