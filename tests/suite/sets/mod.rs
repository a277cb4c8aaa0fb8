//! Solution sets: pavings, manifolds, branches, sweeps and inner boxes.

mod branches;
mod curves;
mod inner;
mod pavings;
mod sampling;
mod sweeps;

use boxwood::verify::Verifier;
use boxwood::{Answer, Kind, Model, Options, Region, Status};

const RELAY: &str = include_str!("../../../examples/relay.bch");

fn model(text: &str) -> Model {
    Model::parse(text).unwrap()
}

/// A model over the square of x and y from −3 to 3.
fn plane(constants: &str, constraints: &str) -> Model {
    let constants = if constants.is_empty() { String::new() } else { format!("constants {constants};") };
    model(&format!("{constants} variables x in [-3, 3]; y in [-3, 3]; constraints {constraints}; end"))
}

fn with_eps(eps: f64) -> Options {
    let mut options = Options::default();
    options.eps = Some(eps);
    options.threads = Some(1);
    options
}

#[track_caller]
fn solve(model: &Model, options: &Options) -> Answer {
    let answer = boxwood::solve(model, options).unwrap();
    assert_eq!(answer.status, Status::Complete);
    answer
}

fn of_kind(answer: &Answer, kind: Kind) -> Vec<&Region> {
    answer.boxes.iter().filter(|region| region.kind == kind).collect()
}

fn holds(region: &Region, point: &[f64]) -> bool {
    region.bounds.iter().zip(point).all(|(part, &x)| part.contains(x))
}

/// Whether a box comes within rounding errors of a point.
fn covers(answer: &Answer, point: &[f64]) -> bool {
    let is_near = |region: &Region| {
        region.bounds.iter().zip(point).all(|(part, x)| part.lo() - 1e-12 <= *x && *x <= part.hi() + 1e-12)
    };
    answer.boxes.iter().any(is_near)
}

#[track_caller]
fn verify(model: &Model, answer: &Answer) {
    for (region, verdict) in answer.boxes.iter().zip(Verifier::new(model).answer(answer).unwrap()) {
        assert!(verdict.passes(), "{verdict} for {region:?}");
    }
}
