//! The solver on random systems whose solutions are known, and `verify` on what it claims.

use boxwood::fuzz::Generator;
use boxwood::verify::{Verdict, Verifier};
use boxwood::{Answer, Backend, Interval, Kind, Model, Options, Region, Status};
use proptest::prelude::*;

use crate::properties::config;

pub fn solve(model: &Model, backend: Backend, eps: f64, nodes: u64) -> Answer {
    let mut options = Options::default();
    options.eps = Some(eps);
    (options.backend, options.threads, options.max_nodes) = (Some(backend), Some(1), Some(nodes));
    boxwood::solve(model, &options).unwrap()
}

pub fn holds(bounds: &[Interval], point: &[f64]) -> bool {
    bounds.iter().zip(point).all(|(bounds, &x)| bounds.contains(x))
}

proptest! {
    #![proptest_config(config(100))]

    #[test]
    fn every_known_root_is_proved_once(seed: u64) {
        let system = Generator::new(seed).known_roots();
        let (text, model) = (&system.text, Model::parse(&system.text)?);
        for backend in Backend::available() {
            let answer = solve(&model, backend, 1e-8, 1_000_000);
            prop_assert_eq!(answer.status, Status::Complete, "{}", text);
            let is_proved = |region: &&Region| matches!(region.kind, Kind::Unique | Kind::Boundary);
            for root in &system.roots {
                let proofs = answer.boxes.iter().filter(is_proved).filter(|region| holds(&region.bounds, root)).count();
                prop_assert_eq!(proofs, 1, "{:?} of\n{}{:?}", root, text, answer.boxes);
            }
            for region in answer.boxes.iter().filter(|region| region.kind == Kind::Unique) {
                for bounds in [&region.bounds].into_iter().chain(&region.proof) {
                    prop_assert_eq!(system.roots.iter().filter(|root| holds(bounds, root)).count(), 1, "{}{:?}", text, region);
                }
            }
            for (verdict, region) in Verifier::new(&model).answer(&answer)?.iter().zip(&answer.boxes) {
                prop_assert_eq!(verdict, &Verdict::Confirmed, "{}{:?}", text, region);
            }
        }
    }

    #[test]
    fn a_box_beside_a_known_root_or_around_two_is_never_confirmed(seed: u64) {
        let system = Generator::new(seed).known_roots();
        let model = Model::parse(&system.text)?;
        let [first, .., last] = &system.roots[..] else { return Ok(()) };
        let around = |root: &[f64]| root.iter().map(|x| Interval::new(x - 1e-9, x + 1e-9)).collect::<Vec<_>>();
        let mut beside = around(first);
        beside[0] = Interval::new(first[0].next_up(), first[0] + 1e-9);
        let both = around(first).iter().zip(around(last)).map(|(a, b)| a.hull(b)).collect();
        let verdict = |bounds| Verifier::new(&model).region(&Region::new(Kind::Boundary, bounds));
        prop_assert_eq!(verdict(around(first)), Verdict::Confirmed, "{}", system.text);
        prop_assert!(!verdict(beside).passes() && !verdict(both).passes(), "{}", system.text);
    }

    #[test]
    fn a_planted_solution_is_kept_and_no_claim_is_refuted(seed: u64) {
        let planted = Generator::new(seed).planted();
        let (text, model) = (&planted.text, Model::parse(&planted.text)?);
        let answer = solve(&model, Backend::detect()?, 1e-3, 300);
        prop_assert!(answer.boxes.iter().any(|region| holds(&region.bounds, &planted.solution)), "{planted:?}\n{text}");
        for region in answer.boxes.iter().filter(|region| region.kind < Kind::Unknown).take(20) {
            let verdict = Verifier::new(&model).region(region);
            prop_assert!(!matches!(verdict, Verdict::Refuted(_)), "{text}{region:?}\n{verdict}");
        }
    }
}

proptest! {
    #![proptest_config(config(40))]

    #[test]
    fn a_practical_model_keeps_its_solutions_and_each_proof_is_confirmed(seed: u64) {
        let practical = Generator::new(seed).practical();
        let (text, model) = (&practical.text, Model::parse(&practical.text)?);
        let mut options = Options::default();
        (options.threads, options.max_nodes) = (Some(1), Some(300));
        let answer = boxwood::solve(&model, &options)?;
        practical.check(&answer).map_err(|complaint| TestCaseError::fail(format!("{complaint}\n{text}")))?;
        for (verdict, region) in Verifier::new(&model).answer(&answer)?.iter().zip(&answer.boxes) {
            prop_assert!(verdict.passes(), "{text}{region:?}\n{verdict}");
        }
    }

    #[test]
    fn a_box_beside_a_practical_solution_or_around_two_is_never_confirmed(seed: u64) {
        let practical = Generator::new(seed).practical();
        let model = Model::parse(&practical.text)?;
        let [first, .., last] = &practical.solutions[..] else { return Ok(()) };
        let mut beside = first.clone();
        beside[0] = Interval::new(first[0].hi().next_up(), first[0].hi() + 1e-9 * first[0].magnitude() + 1e-99);
        let (mut around_two, mut empty) = (Region::new(Kind::Unique, first.clone()), Region::new(Kind::Unknown, beside));
        around_two.proof = Some(first.iter().zip(last).map(|(a, &b)| a.hull(b)).collect());
        empty.exists = true;
        for forged in [around_two, empty] {
            prop_assert!(!Verifier::new(&model).region(&forged).passes(), "{}{forged:?}", practical.text);
        }
    }
}
