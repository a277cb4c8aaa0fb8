//! `--input`: searching the boxes of an earlier result. None of its proofs is taken on trust.

use std::path::Path;

use crate::cli::exit::Failure;
use crate::cli::result;
use crate::io::format::Header;
use crate::{Interval, Kind, Region};

/// How far the box of a root is widened, as a share of its magnitude, or of 1 if that is more.
const MARGIN: f64 = 1e-9;

pub fn boxes(path: &Path, header: &Header) -> Result<Vec<Vec<Interval>>, Failure> {
    let earlier = result::load(path, Some(&header.variables))?;
    if earlier.variables != header.variables {
        return Err(Failure::in_file(path, "the result belongs to another model, since its variables differ"));
    }
    // The search takes the last box first, and pending boxes come last: those are where a short run gains most.
    Ok(earlier.boxes.into_iter().map(to_search).collect())
}

/// The box to search for a region. Ibex rounds a model's literals, so a root may lie just outside the box that it
/// proved.
fn to_search(region: Region) -> Vec<Interval> {
    let widen = |interval: Interval| {
        let margin = MARGIN * interval.magnitude().max(1.0);
        interval + Interval::new(-margin, margin)
    };
    match region.kind {
        Kind::Unique | Kind::Boundary => region.bounds.into_iter().map(widen).collect(),
        Kind::Inner | Kind::Manifold | Kind::Unknown | Kind::Pending => region.bounds,
    }
}
