//! Counting as a user meets it: it starts by itself, keeps every promise of the search, and `verify` can check it.

use std::ops::ControlFlow;
use std::sync::Arc;

use boxwood::format::{self, Format, Header};
use boxwood::verify::{Verdict, Verifier};
use boxwood::{Answer, Interval, Kind, Model, Options, Region, RootCount, Solver, Stats, Status};

/// Morgan's model from economics, in a form with 2ⁿ⁻² complex roots. Eight of them are real for n = 8.
pub fn economics(size: usize) -> String {
    let products = |k: usize| (1..size - k).map(|i| format!(" + x({i})*x({})", i + k)).collect::<String>();
    let rows: String = (1..size).map(|k| format!("x({k}){} = {k}*x({size});\n", products(k))).collect();
    let sum: String = (1..size).map(|k| format!(" + x({k})")).collect();
    format!("variables x[{size}] in [-1e8, 1e8];\nconstraints\n{rows}1{sum} = 0;\nend")
}

fn model() -> Model {
    Model::parse(&economics(8)).unwrap()
}

fn solver(model: &Model, change: impl FnOnce(&mut Options)) -> Solver {
    let mut options = Options::default();
    options.threads = Some(1);
    change(&mut options);
    Solver::new(model, &options).unwrap()
}

fn work_on_counting(stats: &Stats) -> u64 {
    stats.contractors.iter().filter(|tally| tally.name == "counting").map(|tally| tally.work).sum()
}

fn assert_same_roots(found: &[Region], expected: &[Region]) {
    let meets = |a: &Region, b: &Region| a.bounds.iter().zip(&b.bounds).all(|(a, &b)| !a.intersection(b).is_empty());
    assert_eq!(found.len(), expected.len());
    assert!(expected.iter().all(|root| found.iter().any(|own| own.kind == Kind::Unique && meets(own, root))));
}

#[test]
fn a_count_ends_a_long_search_with_the_same_roots() {
    let model = model();
    let counting = solver(&model, |_| {});
    let (counted, again) = (counting.solve().unwrap(), counting.solve().unwrap());
    let searched = solver(&model, |options| options.strategy.counting = false).solve().unwrap();
    assert_eq!((searched.boxes.len(), work_on_counting(&searched.stats)), (8, 0));
    assert_same_roots(&counted.boxes, &searched.boxes);
    assert!(4 * counted.stats.nodes < searched.stats.nodes);
    assert_eq!((&again.boxes, again.stats.nodes), (&counted.boxes, counted.stats.nodes));
}

#[test]
fn a_quick_search_counts_nothing() {
    let rows: String =
        (2..12).map(|k| format!("(3 - 2*x({k}))*x({k}) - x({}) - 2*x({}) = -1;", k - 1, k + 1)).collect();
    let text = format!("variables x[12] in [-100, 100]; constraints x(1) = 0; {rows} x(12) = 0; end");
    let answer = solver(&Model::parse(&text).unwrap(), |_| {}).solve().unwrap();
    assert_eq!((answer.boxes.len(), work_on_counting(&answer.stats)), (2, 0));
}

#[test]
fn threads_share_one_count() {
    let model = Model::parse(&economics(10)).unwrap();
    let [one, four] = [1, 4].map(|threads| solver(&model, |options| options.threads = Some(threads)).solve().unwrap());
    assert_same_roots(&four.boxes, &one.boxes);
    assert!(four.stats.count.is_some() && work_on_counting(&four.stats) < 2 * work_on_counting(&one.stats));
}

#[test]
fn slices_of_a_search_go_on_with_one_count() {
    let model = Model::parse(&economics(9)).unwrap();
    let whole = solver(&model, |_| {}).solve().unwrap();
    let solver = solver(&model, |options| options.max_nodes = Some(12));
    let (mut pending, mut collector, mut stats) = (vec![solver.domain()], solver.collector(), Stats::default());
    while !pending.is_empty() {
        let keep = |region| collector.add(region).map_or(ControlFlow::Continue(()), |_| ControlFlow::Break(()));
        let progress = solver.clone().search(pending, keep).unwrap();
        stats.absorb(&progress.stats);
        pending = progress.pending;
    }
    assert_same_roots(&collector.finish(), &whole.boxes);
    assert!((1..2 * work_on_counting(&whole.stats)).contains(&work_on_counting(&stats)));
}

#[test]
fn a_search_that_stops_at_any_node_loses_no_root() {
    let model = model();
    let whole = solver(&model, |_| {}).solve().unwrap();
    for nodes in (1..whole.stats.nodes).step_by(7) {
        let answer = solver(&model, |options| options.max_nodes = Some(nodes)).solve().unwrap();
        let holds = |region: &Region, root: &Region| {
            region.bounds.iter().zip(&root.bounds).all(|(a, &b)| !a.intersection(b).is_empty())
        };
        assert!(whole.boxes.iter().all(|root| answer.boxes.iter().any(|region| holds(region, root))), "after {nodes}");
    }
    let first = solver(&model, |options| options.first = true).solve().unwrap();
    assert_eq!(
        (first.status, first.boxes.iter().filter(|region| region.kind == Kind::Unique).count()),
        (Status::Limit, 1)
    );
}

#[test]
fn verify_shows_that_no_root_was_lost_and_notices_one_that_was() {
    let model = model();
    let mut json = Vec::new();
    let solved = solver(&model, |_| {}).solve().unwrap();
    format::write(&mut json, Format::Json, Header::new(&model), &solved).unwrap();
    let answer = format::read(&json).unwrap();
    assert_eq!(answer.stats.count, solved.stats.count);
    let verdict = |change: &dyn Fn(&mut Answer)| {
        let mut changed = answer.clone();
        change(&mut changed);
        Verifier::new(&model).completeness(&changed)
    };
    assert_eq!(verdict(&|_| {}), Verdict::Confirmed);
    assert_eq!(verdict(&|answer| answer.stats.count = None), Verdict::NoClaim);
    assert!(matches!(verdict(&|answer| drop(answer.boxes.pop())), Verdict::Refuted(_)));

    let doubt = |change: fn(&mut RootCount)| {
        verdict(&|answer| change(Arc::make_mut(answer.stats.count.as_mut().unwrap()))).reason().unwrap().to_owned()
    };
    fn complex(count: &RootCount) -> Vec<usize> {
        (0..count.roots.len()).filter(|&k| count.roots[k].iter().any(|[_, im]| !im.contains(0.0))).collect()
    }
    assert!(doubt(|count| drop(count.roots.pop())).contains("the degrees allow 64"));
    let repeat = |count: &mut RootCount| {
        let places = complex(count);
        count.roots[places[0]] = count.roots[places[1]].iter().map(|&[re, im]| [re, -im]).collect();
    };
    assert!(doubt(repeat).contains("the same root"));
    assert!(doubt(|count| count.roots[0].fill([Interval::point(1.0), Interval::ZERO])).contains("box 1 "));
    assert!(doubt(|count| count.roots[1].clear()).contains("box 2 "));
    assert!(doubt(|count| count.groups[0] = usize::MAX).contains("group"));
}

#[test]
fn verify_takes_the_degrees_from_the_model() {
    let answer = solver(&model(), |_| {}).solve().unwrap();
    let other = Model::parse(&economics(8).replace("\n1 + x(1)", "\n1 + 1e-40*x(2)^2 + x(1)")).unwrap();
    assert!(!Verifier::new(&other).completeness(&answer).passes());
}
