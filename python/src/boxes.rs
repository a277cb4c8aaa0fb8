//! Boxes as the bytes of NumPy arrays. An interval is two little-endian doubles, and an empty one is two NaNs.

use boxwood::{Interval, Kind, Region};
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

/// The regions of an answer: each one's place in `Kind::ALL`, bounds, proof box, and a flag for each free variable.
#[derive(FromPyObject, IntoPyObject)]
pub struct Regions(Bytes, Bytes, Bytes, Bytes);

impl Regions {
    pub fn pack(regions: &[Region]) -> Self {
        let code = |kind| Kind::ALL.iter().take_while(|&&other| other != kind).count() as u8;
        let cells = || regions.iter().flat_map(|region| (0..region.bounds.len()).map(move |k| (region, k)));
        Self(
            Bytes(regions.iter().map(|region| code(region.kind)).collect()),
            Bytes::of(cells().map(|(region, k)| region.bounds[k])),
            Bytes::of(cells().map(|(region, k)| region.proof.as_ref().map_or(Interval::EMPTY, |proof| proof[k]))),
            Bytes(cells().map(|(region, k)| region.free.contains(&k).into()).collect()),
        )
    }

    pub fn unpack(&self, variables: usize) -> Result<Vec<Region>> {
        let Self(Bytes(kinds), bounds, proofs, Bytes(free)) = self;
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
        regions.collect()
    }
}
