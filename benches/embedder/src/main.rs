//! `embedder MODEL RUNS` solves a model that many times on one thread, and prints the nodes and the least seconds.

use boxwood::{Options, Solver};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let [_, path, runs] = &std::env::args().collect::<Vec<_>>()[..] else {
        return Err("usage: embedder MODEL RUNS".into());
    };
    let mut options = Options::default();
    options.threads = Some(1);
    let solver = Solver::new(&boxwood::read_file(path)?.model, &options)?;
    let (mut nodes, mut seconds) = (0, f64::INFINITY);
    for _ in 0..runs.parse()? {
        let stats = solver.solve()?.stats;
        (nodes, seconds) = (stats.nodes, seconds.min(stats.seconds));
    }
    println!("{nodes} {seconds}");
    Ok(())
}
