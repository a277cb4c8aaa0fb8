//! How time and memory grow with the size of a sparse system: two discretised boundary-value problems.

use std::time::Instant;

use boxwood::{Kind, Model, Options, Solver};

/// Each has the mesh width h, and gives the residual at an inner point from its neighbours l and r.
const PROBLEMS: [(&str, &str, &str); 2] = [
    ("catalyst pellet", "[0, 1]", "l - 2*u + r - 25*h^2*u/(0.2 + u)"),
    ("bistable chain", "[-3, 3]", "l - 6*u + r - u^3 + sin(40*t)"),
];

fn main() -> Result<(), Box<dyn std::error::Error>> {
    println!("| problem | unknowns | roots | nodes | compile, ms | search, ms per node | peak heap, MB |");
    println!("|---|---|---|---|---|---|---|");
    for (name, domain, residual) in PROBLEMS {
        for n in [1_000, 10_000] {
            let model = Model::parse(&format!(
                "constants n = {n}; h = 1/(n + 1);
                 function f(l, u, r, t) return {residual}; end
                 variables x[n] in {domain};
                 constraints
                   f(0.9, x(1), x(2), h) = 0;
                   for i = 2:n - 1; f(x(i - 1), x(i), x(i + 1), i*h) = 0; end
                   f(x(n - 1), x(n), 0.9, n*h) = 0;
                 end"
            ))?;
            let mut options = Options::default();
            (options.threads, options.max_nodes) = (Some(1), Some(200));
            let (start, mut outcome) = (Instant::now(), None);
            let heap = allocation_counter::measure(|| {
                outcome = Some(Solver::new(&model, &options).and_then(|solver| Ok((start.elapsed(), solver.solve()?))));
            });
            let (compile, answer) = outcome.expect("the closure ran")?;
            let (roots, nodes) =
                (answer.boxes.iter().filter(|region| region.kind == Kind::Unique).count(), answer.stats.nodes);
            let (compile, per_node) = (1e3 * compile.as_secs_f64(), 1e3 * answer.stats.seconds / nodes as f64);
            println!(
                "| {name} | {n} | {roots} | {nodes} | {compile:.0} | {per_node:.1} | {:.1} |",
                heap.bytes_max as f64 / 1e6
            );
        }
    }
    Ok(())
}
