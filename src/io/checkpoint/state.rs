//! What the checkpoint of a search for solutions holds after its fingerprint.

use std::io;

use super::journal::Mark;
use super::record;
use crate::io::binary::{Decoder, push_bounds, push_words};
use crate::{Interval, Region, Stats};

pub struct State {
    pub held: Vec<Region>,
    pub pending: Vec<Vec<Interval>>,
    pub stats: Stats,
    pub journal: Mark,
}

impl State {
    pub fn push(&self, bytes: &mut Vec<u8>) {
        push_words(bytes, [self.stats.nodes, self.stats.seconds.to_bits(), self.journal.length, self.journal.checksum]);
        push_words(bytes, [self.held.len() as u64, self.pending.len() as u64]);
        self.held.iter().for_each(|region| record::push(bytes, region));
        self.pending.iter().for_each(|bounds| push_bounds(bytes, bounds));
    }

    pub fn read(bytes: &[u8], variables: usize) -> io::Result<Self> {
        let mut file = Decoder::new(bytes);
        let mut stats = Stats::default();
        (stats.nodes, stats.seconds) = (file.u64()?, file.f64()?);
        let journal = Mark { length: file.u64()?, checksum: file.u64()? };
        let (held, pending) = (file.u64()?, file.u64()?);
        let held = (0..held).map(|_| record::read(&mut file, variables)).collect::<io::Result<_>>()?;
        let pending = (0..pending).map(|_| file.bounds(variables)).collect::<io::Result<_>>()?;
        Ok(Self { held, pending, stats, journal })
    }
}
