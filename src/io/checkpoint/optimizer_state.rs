//! The state of an optimisation as bytes, for a checkpoint or for another machine.

use std::io;

use super::seal::Seal;
use crate::goals::optimum::Record;
use crate::io::binary::{Decoder, malformed, push_bounds, push_size, push_text, push_words};
use crate::prove::Feasible;
use crate::{Error, Interval, Obstacle, OptimizerState, Stats};

const SEAL: Seal = Seal { name: "an optimisation", signature: b"boxwood optimisation\n", version: 1 };

impl OptimizerState {
    /// Everything, exactly, but for the statistics of each contractor.
    pub fn to_bytes(&self) -> Vec<u8> {
        SEAL.around(|bytes| {
            push_words(bytes, [self.stats.nodes, self.stats.seconds.to_bits()]);
            for size in [self.is_share.into(), self.lent, self.parts.len()] {
                push_size(bytes, size);
            }
            for (variables, record) in self.parts.iter().zip(&self.records) {
                push_size(bytes, variables.len());
                variables.iter().for_each(|&variable| push_size(bytes, variable));
                push_record(bytes, record);
            }
        })
    }

    /// Reads what [`to_bytes`](Self::to_bytes) wrote. Damaged bytes, and those of a later version, are refused.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, Error> {
        read(bytes).map_err(|cause| Error::invalid(format!("cannot read the state of an optimisation: {cause}")))
    }
}

pub fn read(bytes: &[u8]) -> io::Result<OptimizerState> {
    let bytes = SEAL.open(bytes)?;
    let file = &mut Decoder::new(bytes.as_slice());
    let stats = Stats { nodes: file.u64()?, seconds: file.f64()?, ..Stats::default() };
    let (is_share, lent) = (file.size()? != 0, file.size()?);
    let (mut parts, mut records) = (Vec::new(), Vec::new());
    for _ in 0..file.size()? {
        let variables: Vec<_> = (0..file.size()?).map(|_| file.size()).collect::<io::Result<_>>()?;
        records.push(read_record(file, variables.len())?);
        parts.push(variables);
    }
    Ok(OptimizerState { parts, records, is_share, lent, stats })
}

/// A value that is missing is stored as +∞.
fn push_record(bytes: &mut Vec<u8>, record: &Record) {
    let stuck = record.stuck.map_or(f64::INFINITY, |stuck| stuck.0);
    push_words(bytes, [record.floor, record.upper(), stuck].map(f64::to_bits));
    record.best.iter().for_each(|best| push_bounds(bytes, &best.bounds));
    push_text(bytes, record.stuck.map_or("", |stuck| stuck.1.name()));
    for boxes in [&record.pending, &record.kept] {
        push_size(bytes, boxes.len());
        boxes.iter().for_each(|bounds| push_bounds(bytes, bounds));
    }
}

fn read_record(file: &mut Decoder<&[u8]>, variables: usize) -> io::Result<Record> {
    let (floor, value, stuck) = (file.f64()?, file.f64()?, file.f64()?);
    if [floor, value, stuck].iter().any(|bound| bound.is_nan()) {
        return Err(malformed("a bound is not a number"));
    }
    let best = (value < f64::INFINITY).then(|| read_box(file, variables)).transpose()?;
    // An obstacle claims nothing, so any can stand for one that only a later release knows.
    let name = file.text()?;
    let obstacle = Obstacle::ALL.iter().find(|known| known.name() == name).map_or(Obstacle::Precision, |&known| known);
    let mut boxes = || (0..file.size()?).map(|_| read_box(file, variables + 1)).collect::<io::Result<_>>();
    Ok(Record {
        best: best.map(|bounds| Feasible { bounds, value }),
        floor,
        stuck: (stuck < f64::INFINITY).then_some((stuck, obstacle)),
        pending: boxes()?,
        kept: boxes()?,
    })
}

fn read_box(file: &mut Decoder<&[u8]>, size: usize) -> io::Result<Vec<Interval>> {
    let bounds = file.bounds(size)?;
    let is_sound = bounds.iter().all(|part| !part.is_empty());
    is_sound.then_some(bounds).ok_or_else(|| malformed("a box has an interval that holds no number"))
}
