//! The virtual machine and the compiler against the reference interpreter, on every back end.
//!
//! The seed is fixed. `PROPTEST_CASES` and `PROPTEST_RNG_SEED` give longer and other runs.

use boxwood::fuzz::{Case, Check, Fuzzer, Generator, Operation, Sample};
use boxwood::isa::{Binary, Unary};
use boxwood::reference::{Enclosure, Function};
use boxwood::{Backend, Evaluator, Interval};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

/// The fuzzer shrinks a case better than shrinking its seed could.
pub fn config(cases: u32) -> ProptestConfig {
    let default = ProptestConfig::default();
    ProptestConfig {
        cases: if std::env::var_os("PROPTEST_CASES").is_some() { default.cases } else { cases },
        rng_seed: if default.rng_seed == RngSeed::Random { RngSeed::Fixed(1) } else { default.rng_seed },
        max_shrink_iters: 0,
        failure_persistence: None,
        ..default
    }
}

fn passes(case: &Case) -> Result<(), TestCaseError> {
    Fuzzer::new(0).replay(case).map_or(Ok(()), |failure| Err(TestCaseError::fail(format!("\n{failure}"))))
}

proptest! {
    #![proptest_config(config(60))]

    #[test]
    fn every_operation_passes_every_check(seed: u64) {
        let mut generator = Generator::new(seed);
        for operation in Operation::all() {
            // The slowest special functions take turns.
            let turn = match operation {
                Operation::Unary(op @ (Unary::Gamma | Unary::Lgamma)) => Some(op as u64),
                Operation::Binary(op) => op.family_domain().map(|_| op as u64),
                _ => None,
            };
            if turn.is_some_and(|turn| turn % 6 != seed % 6) {
                continue;
            }
            let program = generator.single(operation);
            passes(&generator.case_for(program))?;
        }
    }

    #[test]
    fn programs_pass_every_check(seed: u64) {
        let mut generator = Generator::new(seed);
        for _ in 0..8 {
            let program = generator.program();
            passes(&generator.case_for(program))?;
        }
    }

    #[test]
    fn compiled_models_agree_with_their_expressions(seed: u64) {
        let mut generator = Generator::new(seed);
        for _ in 0..3 {
            passes(&generator.model_case())?;
        }
    }

    #[test]
    fn a_case_reads_back(seed: u64) {
        let case = Generator::new(seed).case();
        let read: Case = format!("; a comment\n{case}").parse()?;
        prop_assert_eq!(read.samples(), case.samples());
        prop_assert_eq!(read.to_string(), case.to_string());
    }

    /// The whole line would pass every check of enclosure.
    #[test]
    fn derivatives_and_projections_are_tight(x in 0.1..0.4f64, y in 0.6..0.9f64) {
        for operation in Operation::all() {
            use {Binary::Min, Unary::*};
            let program = match operation {
                Operation::Unary(_) | Operation::Binary(_) => Generator::new(0).single(operation),
                _ => continue,
            };
            let first = match operation {
                Operation::Unary(Acosh) => x + 1.0,
                Operation::Unary(LambertWm1) => -0.1 - x / 4.0,
                Operation::Unary(Gamma | Lgamma) => x + 0.5,
                Operation::Binary(op) if op.family_domain().is_some() => x + 0.5,
                Operation::Binary(Binary::Max) => y + 1.0,
                _ => x,
            };
            let point = &[first, y].map(Interval::point)[..program.inputs().len()];
            let mut wide = point.to_vec();
            // A step function can narrow only an interval that crosses a jump. This one is cut at the jump at zero.
            let is_step = matches!(operation, Operation::Unary(Sign | Floor | Ceil));
            wide[0] = Interval::new(first - if is_step { 1.5 } else { 0.09 }, first + 0.09);
            let function = Function::from_program(&program, 0);
            let target = function.forward::<Enclosure>(point).image().value;
            let mut derivatives = vec![function.forward::<Enclosure>(point).adjoint().unwrap().input(0).unwrap().into()];
            let mut preimages = vec![function.forward(&wide).project(target).unwrap().input(0).unwrap().into()];
            for backend in Backend::available() {
                let mut evaluator = Evaluator::with_backend(program.clone(), backend);
                derivatives.extend(&evaluator.differentiate(0, point)?[0].inputs);
                preimages.push(evaluator.project(0, target.into(), &wide)?[0]);
            }
            let allowed = match operation {
                _ if is_step => wide[0].hi() + 1e-13,
                // The virtual machine inverts these through a parabola, on one side.
                Operation::Unary(Sinc | Atanhc | Atanhccc) => 0.12,
                Operation::Binary(Min) => 0.0,
                Operation::Binary(op) if op.family_domain().is_some() => 1e-12,
                _ => 1e-13,
            };
            prop_assert!(derivatives.iter().all(|slope: &Interval| slope.width() < 1e-10), "{operation:?}: {derivatives:?}");
            prop_assert!(preimages.iter().all(|x: &Interval| x.width() <= allowed), "{operation:?}: {preimages:?}");
        }
    }
}

#[test]
fn a_failure_is_shrunk_to_a_case_that_runs() {
    let no_sines = Check::new("sines are fine", |trial| match trial.program.to_string().contains("= sin r") {
        true if !trial.samples.is_empty() => Err("a sine".into()),
        _ => Ok(()),
    });
    let fuzzer = Fuzzer::new(0).check(no_sines);
    let sample = Sample { bounds: vec![Interval::new(0.123, 4.567)], points: [vec![1.234], vec![2.345]] };
    let model = "variables x;\nconstraints\n(x + 1) = 0;\n((exp(x)) * (cos(sin((x) - (2))))) = 1;\nend\n";
    let of_model = Case::of_model(model, vec![sample.clone(); 9]).unwrap();
    let of_program = Case::of_program(of_model.programs()[0].clone(), vec![sample; 9]).unwrap();
    for case in [of_model, of_program] {
        let shrunk: Case = fuzzer.replay(&case).unwrap().to_string().parse().unwrap();
        assert_eq!((shrunk.samples().len(), shrunk.programs()[0].constraints().len()), (1, 1), "{shrunk}");
        assert!(shrunk.programs()[0].code(0).len() <= 2 && shrunk.to_string().contains("[0.0, 0.0]"), "{shrunk}");
        assert!(fuzzer.replay(&shrunk).is_some());
    }
}
