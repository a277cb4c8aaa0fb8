//! Boxes as the bytes of NumPy arrays. An interval is two little-endian doubles, and an empty one is two NaNs.

use std::collections::HashMap;
use std::sync::Arc;

use boxwood::{Interval, Kind, Reason, Region};
use pyo3::prelude::*;
use pyo3::types::PyBytes;

use crate::error::{Failure, Result};

const INTERVAL_BYTES: usize = 16;

/// What Python sees as `bytes`.
#[derive(Default)]
pub struct Bytes(pub Vec<u8>);

impl<'py> FromPyObject<'_, 'py> for Bytes {
    type Error = PyErr;

    fn extract(object: Borrowed<'_, 'py, PyAny>) -> PyResult<Self> {
        Ok(Self(object.cast::<PyBytes>()?.as_bytes().to_vec()))
    }
}

impl<'py> IntoPyObject<'py> for Bytes {
    type Target = PyBytes;
    type Output = Bound<'py, PyBytes>;
    type Error = std::convert::Infallible;

    fn into_pyobject(self, py: Python<'py>) -> std::result::Result<Self::Output, Self::Error> {
        Ok(PyBytes::new(py, &self.0))
    }
}

pub fn ends(interval: Interval) -> (f64, f64) {
    if interval.is_empty() { (f64::NAN, f64::NAN) } else { (interval.lo() + 0.0, interval.hi() + 0.0) }
}

impl Bytes {
    pub fn of(intervals: impl IntoIterator<Item = Interval>) -> Self {
        let mut bytes = Vec::new();
        for (lo, hi) in intervals.into_iter().map(ends) {
            bytes.extend([lo.to_le_bytes(), hi.to_le_bytes()].as_flattened());
        }
        Self(bytes)
    }

    pub fn intervals(&self) -> impl Iterator<Item = Interval> {
        let pairs = self.0.as_chunks().0.as_chunks().0.iter();
        pairs.map(|&[lo, hi]| Interval::new(f64::from_le_bytes(lo), f64::from_le_bytes(hi)))
    }

    pub fn boxes(&self, size: usize) -> Vec<Vec<Interval>> {
        let mut intervals = self.intervals();
        let count = self.0.len() / INTERVAL_BYTES / size.max(1);
        (0..count).map(|_| intervals.by_ref().take(size).collect()).collect()
    }
}

/// The name of a region's reason, the constraint that it concerns, and whether a solution exists. A text may be empty.
type Diagnosis = (String, String, bool);

/// The regions of an answer: each one's place in `Kind::ALL`, bounds, proof box, a flag for each free variable, and the
/// place of its diagnosis, in 32 bits. Many regions share a diagnosis, so the distinct ones follow.
#[derive(FromPyObject, IntoPyObject)]
pub struct Regions(Bytes, Bytes, Bytes, Bytes, Bytes, Vec<Diagnosis>);

impl Regions {
    pub fn pack(regions: &[Region]) -> Self {
        let code = |kind| Kind::ALL.iter().take_while(|&&other| other != kind).count() as u8;
        let cells = || regions.iter().flat_map(|region| (0..region.bounds.len()).map(move |k| (region, k)));
        let (mut diagnoses, mut known) = (Vec::new(), HashMap::new());
        let places = regions.iter().flat_map(|region| {
            let key =
                (region.reason.map_or("", Reason::name), region.constraint.as_deref().unwrap_or(""), region.exists);
            let place = known.entry(key).or_insert_with(|| {
                diagnoses.push((key.0.to_owned(), key.1.to_owned(), key.2));
                diagnoses.len() as u32 - 1
            });
            place.to_le_bytes()
        });
        Self(
            Bytes(regions.iter().map(|region| code(region.kind)).collect()),
            Bytes::of(cells().map(|(region, k)| region.bounds[k])),
            Bytes::of(cells().map(|(region, k)| region.proof.as_ref().map_or(Interval::EMPTY, |proof| proof[k]))),
            Bytes(cells().map(|(region, k)| region.free.contains(&k).into()).collect()),
            Bytes(places.collect()),
            diagnoses,
        )
    }

    pub fn unpack(&self, variables: usize) -> Result<Vec<Region>> {
        let Self(Bytes(kinds), bounds, proofs, Bytes(free), Bytes(places), diagnoses) = self;
        let cells = kinds.len() * variables;
        if variables == 0 || [bounds.0.len(), proofs.0.len()] != [cells * INTERVAL_BYTES; 2] || free.len() != cells {
            return Err(Failure::new(format!("the boxes do not each have an interval for {variables} variables")));
        }
        let boxes = bounds.boxes(variables).into_iter().zip(proofs.boxes(variables));
        let regions = kinds.iter().zip(boxes).zip(free.chunks(variables)).map(|((&code, (bounds, proof)), free)| {
            let kind = Kind::ALL.get(usize::from(code)).ok_or_else(|| Failure::new("a box is of no known kind"))?;
            let mut region = Region::new(*kind, bounds);
            region.proof = Some(proof).filter(|proof| !proof[0].is_empty());
            region.free = (0..variables).filter(|&k| free[k] != 0).collect();
            Ok(region)
        });
        let mut regions = regions.collect::<Result<Vec<_>>>()?;
        let diagnoses: Vec<_> = diagnoses.iter().map(unpack_diagnosis).collect();
        for (region, &place) in regions.iter_mut().zip(places.as_chunks().0) {
            let diagnosis = diagnoses.get(u32::from_le_bytes(place) as usize);
            (region.reason, region.constraint, region.exists) =
                diagnosis.ok_or_else(|| Failure::new("a box has no known reason"))?.clone();
        }
        Ok(regions)
    }
}

fn unpack_diagnosis((reason, constraint, exists): &Diagnosis) -> (Option<Reason>, Option<Arc<str>>, bool) {
    let reason = Reason::ALL.iter().copied().find(|known| known.name() == reason);
    (reason, (!constraint.is_empty()).then(|| constraint.as_str().into()), *exists)
}
