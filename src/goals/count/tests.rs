//! Small systems with the count forced to go first. `tests/suite/counting.rs` has those on which it starts by itself.

use std::collections::{BTreeSet, HashSet};
use std::ops::ControlFlow;
use std::sync::Arc;

use proptest::collection::{btree_set, vec};
use proptest::{prop_assert_eq, proptest};

use super::bound::Bound;
use super::roots::{Disc, Root, Roots};
use crate::base::meets;
use crate::base::mixed_cells::MixedCells;
use crate::format::{self, Format, Header};
use crate::fuzz::Generator;
use crate::fuzz::counting::Arrangement;
use crate::verify::{Verdict, Verifier};
use crate::vm::complex::Complex;
use crate::{Answer, Backend, Interval, Kind, Model, Options, RootCount, Solver, Status};

fn options() -> Options {
    Options { threads: Some(1), max_nodes: Some(2000), ..Options::default() }
}

fn parse(variables: &str, constraints: &str) -> Model {
    Model::parse(&format!("variables {variables}; constraints {constraints}; end")).unwrap()
}

fn count(model: &Model) -> Answer {
    Solver::as_written(model, &options()).unwrap().counting_first().solve().unwrap()
}

fn search(model: &Model) -> Answer {
    let mut options = Options { max_nodes: None, ..options() };
    options.strategy.counting = false;
    crate::solve(model, &options).unwrap()
}

fn assert_same_roots(counted: &Answer, searched: &Answer, what: &str) {
    assert_eq!((counted.status, counted.boxes.len()), (searched.status, searched.boxes.len()), "{what}");
    for region in &searched.boxes {
        let matches = counted.boxes.iter().filter(|own| own.kind == region.kind && meets(&own.bounds, &region.bounds));
        assert_ne!(matches.count(), 0, "{what} loses {region:?}");
    }
}

/// The count must be complete, `verify` must agree, and the answer must be that of the search alone.
fn assert_counts(variables: &str, constraints: &str, solutions: usize) -> Answer {
    let model = parse(variables, constraints);
    let answer = count(&model);
    assert_eq!(Verifier::new(&model).completeness(&answer), Verdict::Confirmed, "{constraints}");
    assert_eq!(answer.boxes.iter().filter(|region| region.kind == Kind::Unique).count(), solutions, "{constraints}");
    assert_same_roots(&answer, &search(&model), constraints);
    answer
}

fn holds(answer: &Answer, point: &[f64]) -> bool {
    answer.boxes.iter().any(|region| region.bounds.iter().zip(point).all(|(part, &x)| part.contains(x)))
}

const PLANE: &str = "x in [-9, 9]; y in [-9, 9]";

#[test]
fn the_bounds_are_the_known_numbers() {
    let term = |size: usize, factors: &[usize]| {
        (0..size).map(|k| factors.iter().filter(|&&at| at == k).count() as u16).collect()
    };
    let roots = |supports: &[Vec<Vec<u16>>]| Bound::candidates(supports).iter().map(Bound::roots).collect::<Vec<_>>();
    // A·x = λ·x with a linear normalisation has as many roots as A has rows.
    let mut eigen: Vec<_> = (0..4).map(|k| vec![term(5, &[k, 4]), term(5, &[(k + 1) % 4])]).collect();
    eigen.push(vec![term(5, &[0]), term(5, &[])]);
    assert_eq!(roots(&eigen), [4]);
    // A game of five players with two strategies each has one for each derangement.
    let others = |player| (0..5).filter(|&k| k != player).collect::<Vec<_>>();
    let game: Vec<_> = (0..5).map(|player| vec![term(5, &others(player)), term(5, &[])]).collect();
    assert_eq!(roots(&game), [44]);
    let bound = &Bound::candidates(&game)[0];
    assert_eq!((0..44).map(|number| bound.way(number)).collect::<HashSet<_>>().len(), 44);
}

fn mixed_volume(supports: &[Vec<Vec<u16>>]) -> u64 {
    let mut cells = MixedCells::new(supports, 1).unwrap();
    assert_eq!(cells.advance(u64::MAX), Some(true));
    cells.volume()
}

#[test]
fn the_mixed_volumes_of_the_cyclic_systems_are_the_known_numbers() {
    for (size, volume) in [(3, 6), (5, 70), (6, 156), (7, 924)] {
        let run = |start: usize, length| (0..size).map(|k| u16::from((k + size - start) % size < length)).collect();
        let mut supports: Vec<Vec<_>> =
            (1..size).map(|length| (0..size).map(|start| run(start, length)).collect()).collect();
        supports.push(vec![run(0, size), run(0, 0)]);
        assert_eq!(mixed_volume(&supports), volume);
    }
}

/// Twice the area of the hull of some points.
fn double_area(mut points: Vec<[i64; 2]>) -> i64 {
    let cross = |o: [i64; 2], a: [i64; 2], b: [i64; 2]| (a[0] - o[0]) * (b[1] - o[1]) - (a[1] - o[1]) * (b[0] - o[0]);
    let chain = |points: &[[i64; 2]]| {
        let mut hull: Vec<[i64; 2]> = Vec::new();
        for &point in points {
            while matches!(hull[..], [.., a, b] if cross(a, b, point) <= 0) {
                hull.pop();
            }
            hull.push(point);
        }
        hull.windows(2).map(|edge| cross([0, 0], edge[0], edge[1])).sum::<i64>()
    };
    points.sort_unstable();
    let lower = chain(&points);
    points.reverse();
    lower + chain(&points)
}

proptest! {
    #[test]
    fn a_mixed_volume_in_the_plane_is_a_difference_of_areas(supports in [0; 2].map(|_| btree_set([0..6u16, 0..6], 2..7))) {
        let [a, b] = supports.each_ref().map(|support| support.iter().map(|term| term.map(i64::from)).chain([[0, 0]]).collect::<Vec<_>>());
        let sum = a.iter().flat_map(|p| b.iter().map(|q| [p[0] + q[0], p[1] + q[1]])).collect();
        let volume = mixed_volume(&supports.map(|support| support.into_iter().map(Vec::from).collect()));
        prop_assert_eq!(2 * volume as i64, double_area(sum) - double_area(a) - double_area(b));
    }

    /// If each support is a product of simplices, the two bounds are one number.
    #[test]
    fn a_mixed_volume_agrees_with_the_multihomogeneous_bound(degrees in vec([0..3u16, 1..3], 4)) {
        let corners = |degree: u16| BTreeSet::from([[0, 0], [degree, 0], [0, degree], [degree / 2, 0]]);
        let support = |&[d, e]: &[u16; 2]| corners(d).into_iter().flat_map(|a| corners(e).into_iter().map(move |b| [a, b].concat())).collect();
        let supports: Vec<Vec<_>> = degrees.iter().map(support).collect();
        prop_assert_eq!(mixed_volume(&supports), Bound::new(&supports, vec![0, 0, 1, 1]).unwrap().roots());
    }
}

/// What `verify` makes of a forged answer, once it has been through JSON.
fn verdict_after(model: &Model, answer: &Answer, change: fn(&mut Answer)) -> Verdict {
    let mut json = Vec::new();
    format::write(&mut json, Format::Json, Header::new(model), answer).unwrap();
    let mut copy = format::read(&json).unwrap();
    assert_eq!(copy.stats.count, answer.stats.count);
    change(&mut copy);
    Verifier::new(model).completeness(&copy)
}

fn evidence(answer: &mut Answer) -> &mut RootCount {
    Arc::make_mut(answer.stats.count.as_mut().unwrap())
}

/// The count must have ended the search, though not by a Bézout number.
fn assert_reaches_mixed_volume(variables: &str, constraints: &str) -> Answer {
    let model = parse(variables, constraints);
    let answer = count(&model);
    assert!(answer.stats.count.as_ref().is_some_and(|count| count.is_mixed_volume), "{constraints}");
    let verdict = |change: fn(&mut Answer)| verdict_after(&model, &answer, change);
    assert_eq!(verdict(|_| {}), Verdict::Confirmed, "{constraints}");
    assert!(matches!(verdict(|answer| drop(answer.boxes.pop())), Verdict::Refuted(_)));
    assert!(verdict(|answer| drop(evidence(answer).roots.pop())).reason().unwrap().contains("the terms allow"));
    assert!(verdict(|answer| evidence(answer).is_mixed_volume = false).reason().unwrap().contains("the degrees allow"));
    assert!(answer.boxes.iter().all(|region| region.kind == Kind::Unique), "{constraints}");
    answer
}

#[test]
fn a_sparse_system_reaches_its_mixed_volume() {
    let row = |length: usize| {
        (0..5).map(move |k| (k..k + length).map(|k| format!("x({})", k % 5 + 1)).collect::<Vec<_>>().join("*"))
    };
    let rows: Vec<_> = (1..5).map(|length| row(length).collect::<Vec<_>>().join(" + ") + " = 0").collect();
    let cyclic = format!("{}; x(1)*x(2)*x(3)*x(4)*x(5) = 1", rows.join("; "));
    assert_eq!(assert_reaches_mixed_volume("x[5]", &cyclic).boxes.len(), 10);
}

#[test]
fn the_mixed_volume_covers_roots_with_a_zero_coordinate() {
    let constraints = "x*(x^2*y^3 + x - 2) = y; y*(x^3*y^2 - 3*y + 1) + 1.5*x*y = 2*x*(x - 2)";
    let answer = assert_reaches_mixed_volume(PLANE, constraints);
    assert!(holds(&answer, &[0.0, 0.0]) && holds(&answer, &[2.0, 0.0]));
    assert_same_roots(&answer, &search(&parse(PLANE, constraints)), constraints);
}

#[test]
fn the_highest_term_counts_however_small_it_is() {
    let wide = "x in [-1e13, 1e13]; y in [-1e13, 1e13]";
    assert_counts(wide, "1e-12*x^3 + x^2 - y = 1; y^2 + 0.001*x = 4", 4);
    assert_counts(wide, "1e-12*x^3 - x^2 + y = -1; y^2 - 0.001*x = 4", 4);
}

#[test]
fn terms_that_cancel_exactly_do_not_count() {
    assert_counts(
        PLANE,
        "(0.1*x + y)^3 - 0.001*x^3 - 0.03*x^2*y - 0.3*x*y^2 - y^3 + x^2 + 2*y^2 = 3; x*y + x = 0.3",
        2,
    );
}

#[test]
fn an_eigenvalue_problem_reaches_its_multihomogeneous_bound() {
    let rows = "2*a + b = t*a; a + 3*b + c = t*b; b + 5*c = t*c; a^2 + b^2 + c^2 = 1";
    let answer = assert_counts("a in [-2, 2]; b in [-2, 2]; c in [-2, 2]; t in [-9, 9]", rows, 6);
    assert_eq!(answer.stats.count.unwrap().groups, [0, 0, 0, 1]);
}

#[test]
fn a_regular_root_at_infinity_counts() {
    let answer = assert_counts(PLANE, "x^2 - y^2 + x = 3; (x - y)*(x + 2*y) + 3*y = 1", 3);
    assert!(answer.stats.count.unwrap().roots.iter().any(|root| root[2][0].contains(0.0)));
}

#[test]
fn a_nearly_real_pair_is_told_from_a_real_one() {
    for gap in ["1e-2", "1e-6", "1e-10"] {
        assert_counts(PLANE, &format!("(x + y - 1)^2 = {gap}; x^2 - 2*y^2 + x*y = 0.3"), 4);
        assert_counts(PLANE, &format!("(x + y - 1)^2 = -{gap}; x^2 - 2*y^2 + x*y = 0.3"), 0);
    }
}

#[test]
fn domains_inequalities_and_definedness_apply() {
    let conics = "x^2 + 2*y^2 = 9; x*y + 0.1*x^2 - 0.1*y^2 = 1";
    assert_counts(PLANE, conics, 4);
    assert_counts("x in [0, 9]; y in [-9, 9]", conics, 2);
    assert_counts(PLANE, &format!("{conics}; x <= 2"), 3);
    assert_counts(PLANE, &format!("{conics}; sqrt(y) <= 5"), 2);
}

#[test]
fn denominators_are_cleared_and_constants_may_be_irrational() {
    assert_counts(PLANE, "x + y = sqrt(2)/(x - 2*y + 1); x^2 + cos(1)*y^2 = pi", 4);
    // Both roots with x = 1 are roots of the polynomials only.
    let answer = count(&parse(PLANE, "(x - 1)*(x + y)/(x^2 - 1) = 0; x^2 + 2*y^2 + x*y = 4"));
    assert!(answer.stats.count.is_some());
    assert_eq!(answer.boxes.iter().filter(|region| region.kind == Kind::Unique).count(), 2);
}

#[test]
fn an_unbounded_system_gets_an_exact_answer() {
    let model = parse("x; y; z", "x^2 - y*z = 1; y^2 - 3*x*z + x = 2; z^2 - x*y + 2*y = 3");
    let answer = count(&model);
    assert!(!answer.boxes.is_empty() && answer.boxes.iter().all(|region| region.kind == Kind::Unique), "{answer:?}");
    assert_eq!((answer.status, Verifier::new(&model).completeness(&answer)), (Status::Complete, Verdict::Confirmed));
}

#[test]
fn multiple_roots_and_curves_leave_the_count_short() {
    let tangent = count(&parse(PLANE, "x^2 + y^2 = 1; x^2 + 4*y^2 + x*(x - 1)*0.5 = 1"));
    assert!(tangent.stats.count.is_none() && holds(&tangent, &[1.0, 0.0]));
    let curve = count(&parse(PLANE, "(x - y)*(x + 2*y - 3) = 0; (x - y)*(2*x + y - 6) = 0"));
    assert!(
        curve.stats.count.is_none() && [[3.0, 0.0], [-7.0, -7.0], [0.5, 0.5]].iter().all(|point| holds(&curve, point))
    );
}

#[test]
fn a_count_that_falls_short_still_reports_its_real_roots() {
    let model = parse(PLANE, "(x - y)^2*(x + 2*y - 3) = 0; (x + y - 1)*(2*x + y - 6) = 0");
    let solver = Solver::as_written(&model, &Options { max_nodes: Some(1), ..options() }).unwrap();
    let answer = solver.counting_first().solve().unwrap();
    assert_eq!(
        (answer.status, answer.boxes.iter().filter(|region| region.kind == Kind::Unique).count()),
        (Status::Limit, 2)
    );
}

#[test]
fn each_block_is_counted_for_each_root_of_those_before_it() {
    let constraints = "sin(t) = 0.3; x^2 + y^2 + t*x = 9; x*y + 0.1*x^2 = exp(t/9); u^2 + v^2 = 9 + x; u*v + u = y/2";
    let model = parse(&format!("t in [0, 3]; {PLANE}; u in [-9, 9]; v in [-9, 9]"), constraints);
    let (counted, searched) = (count(&model), search(&model));
    assert_same_roots(&counted, &searched, constraints);
    let turns = counted.stats.contractors.iter().find(|tally| tally.name == "counting").unwrap().calls;
    assert!(searched.boxes.len() > 16 && turns > 16);
    let verdict = |change: fn(&mut Answer)| verdict_after(&model, &counted, change);
    assert_eq!(verdict(|_| {}), Verdict::Confirmed);
    assert!(!evidence(&mut counted.clone()).others.is_empty());
    assert!(matches!(verdict(|answer| drop(answer.boxes.pop())), Verdict::Refuted(_)));
    let forge = |answer: &mut Answer| {
        answer.boxes.remove(0);
        evidence(answer).others.iter_mut().for_each(|count| count.roots.truncate(1));
    };
    assert!(!verdict(forge).passes());
}

#[test]
fn a_root_at_infinity_does_not_count_towards_a_mixed_volume() {
    // Both conics run off along x = y.
    let model = parse(PLANE, "x^2 + 2*x*y - 3*y^2 + x = 2; 2*x^2 - x*y - y^2 + 3*y = 1");
    let answer = count(&model);
    assert_eq!(verdict_after(&model, &answer, |_| {}), Verdict::Confirmed);
    let verdict = verdict_after(&model, &answer, |answer| evidence(answer).is_mixed_volume = true);
    assert!(verdict.reason().unwrap().contains("is not proved to hold a root"));
}

#[test]
fn a_count_is_not_used_for_other_values_of_a_parameter() {
    let text = format!("constants a in [4, 5]; variables {PLANE}; constraints x^2 + 2*y^2 = a; x*y + y^2 = 0.5; end");
    let model = Model::parse(&text).unwrap();
    let mut solver = Solver::as_written(&model, &options()).unwrap().counting_first();
    for value in [4.0, 9.0] {
        solver.set_parameter("a", value).unwrap();
        let (mut roots, half) = (0, vec![Interval::new(0.0, 9.0), Interval::new(-9.0, 9.0)]);
        let sink = |_| {
            roots += 1;
            ControlFlow::Continue(())
        };
        solver.search(vec![half], sink).unwrap();
        assert_eq!(roots, 2, "for a = {value}");
    }
}

#[test]
fn a_root_counts_once_in_whatever_chart_it_is_found() {
    let bound = Bound::new(&[vec![vec![3]]], vec![0]).unwrap();
    let (one, near) =
        (Disc { centre: Complex::ONE, radius: 0.0 }, |re, im| Disc { centre: Complex { re, im }, radius: 1e-9 });
    let mut roots = Roots::default();
    let mut insert = |discs: [Disc; 2]| {
        let place = roots.insert(Root(discs.into()), &bound);
        (place.entry, place.conjugated, roots.count())
    };
    assert_eq!(insert([near(0.6, 0.8), one]), (0, false, 2));
    assert_eq!(insert([near(0.6 + 1e-9, 0.8), one]), (0, false, 2));
    assert_eq!(insert([one, near(0.6, -0.8)]), (0, false, 2));
    assert_eq!(insert([one, near(0.6, 0.8)]), (0, true, 2));
    assert_eq!(insert([near(0.5, 9e-10), one]), (1, false, 3));
    assert_eq!(insert([one, near(2.0, 0.0)]), (1, false, 3));
}

#[test]
fn random_arrangements_give_the_same_answer_with_and_without_counting() {
    let (mut complete, mut short) = (0, 0);
    for seed in 0..150 {
        let system = Arrangement::new(&mut Generator::new(seed));
        let answer = system.check(Backend::fastest()).unwrap_or_else(|complaint| panic!("{complaint}"));
        *if answer.stats.count.is_some() { &mut complete } else { &mut short } += 1;
        if answer.status == Status::Complete && answer.boxes.iter().all(|region| region.kind != Kind::Unknown) {
            assert_same_roots(&answer, &search(&Model::parse(&system.text).unwrap()), &system.text);
        }
    }
    assert!(complete > 30 && short > 30, "{complete} counts are complete, and {short} are not");
}

#[test]
fn back_ends_count_alike() {
    let model = parse(PLANE, "x^3 - 2*x*y^2 + y = 0.5; y^3 + x^2*y - 3*x^2 + 0.2*x^3 = 1");
    let solve = |backend| {
        let solver = Solver::new(&model, &Options { backend: Some(backend), ..options() }).unwrap();
        let answer = solver.counting_first().solve().unwrap();
        (answer.boxes, answer.stats.count.unwrap())
    };
    let answers: Vec<_> = Backend::available().map(solve).collect();
    assert!(answers.iter().all(|answer| *answer == answers[0]));
}
