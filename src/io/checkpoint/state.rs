//! The checkpoint's own file: a signature, a version, the fingerprint, the state, and a checksum of all that.

use std::io::{self, Read};

use xxhash_rust::xxh64::xxh64;

use super::fingerprint::Fingerprint;
use super::journal::Mark;
use super::record;
use crate::io::binary::{Decoder, malformed, push_bounds, push_size};
use crate::{Interval, Region, Stats};

const SIGNATURE: &[u8] = b"boxwood checkpoint\n";
/// Version 2 adds fields to a region. A file of version 1 reads as one whose regions lack them.
const VERSION: usize = 2;

pub struct State {
    pub held: Vec<Region>,
    pub pending: Vec<Vec<Interval>>,
    pub stats: Stats,
    pub journal: Mark,
}

impl State {
    pub fn encode(&self, fingerprint: &Fingerprint) -> Vec<u8> {
        let mut bytes = SIGNATURE.to_vec();
        push_size(&mut bytes, VERSION);
        let words = [
            [fingerprint.model, fingerprint.domains, fingerprint.finds_set.into()].as_slice(),
            &fingerprint.precision.map(f64::to_bits),
            &[self.stats.nodes, self.stats.seconds.to_bits(), self.journal.length, self.journal.checksum],
            &[self.held.len() as u64, self.pending.len() as u64],
        ]
        .concat();
        bytes.extend(words.into_iter().flat_map(u64::to_le_bytes));
        self.held.iter().for_each(|region| record::push(&mut bytes, region));
        self.pending.iter().for_each(|bounds| push_bounds(&mut bytes, bounds));
        let checksum = xxh64(&bytes, 0);
        bytes.extend(checksum.to_le_bytes());
        bytes
    }

    pub fn read(file: impl Read, fingerprint: &Fingerprint) -> io::Result<Self> {
        let bytes = read_intact(file)?;
        let mut file = Decoder::new(bytes.as_slice());
        check(&mut file, fingerprint)?;
        let mut stats = Stats::default();
        (stats.nodes, stats.seconds) = (file.u64()?, file.f64()?);
        let journal = Mark { length: file.u64()?, checksum: file.u64()? };
        let (held, pending) = (file.u64()?, file.u64()?);
        let held = (0..held).map(|_| record::read(&mut file, fingerprint.variables)).collect::<io::Result<_>>()?;
        let pending = (0..pending).map(|_| file.bounds(fingerprint.variables)).collect::<io::Result<_>>()?;
        Ok(Self { held, pending, stats, journal })
    }
}

/// What lies between the version and the checksum, once both are right.
fn read_intact(mut file: impl Read) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    file.by_ref().take(SIGNATURE.len() as u64).read_to_end(&mut bytes)?;
    if bytes != SIGNATURE {
        return Err(malformed("it does not begin as a checkpoint of Boxwood does"));
    }
    let version = Decoder::new(&mut file).size()?;
    if !(1..=VERSION).contains(&version) {
        return Err(malformed(format!("it has version {version}, and this Boxwood reads versions 1 to {VERSION}")));
    }
    push_size(&mut bytes, version);
    let start = bytes.len();
    file.read_to_end(&mut bytes)?;
    match bytes.split_last_chunk() {
        Some((contents, &checksum)) if contents.len() >= start && xxh64(contents, 0).to_le_bytes() == checksum => {
            Ok(contents[start..].to_vec())
        }
        _ => Err(malformed("it is damaged (the checksum is wrong)")),
    }
}

fn check(file: &mut Decoder<&[u8]>, fingerprint: &Fingerprint) -> io::Result<()> {
    let hashes = [
        (fingerprint.model, "it belongs to another model"),
        (fingerprint.domains, "it was made with other domains, or other periodic variables"),
        (fingerprint.finds_set.into(), "one run asks for roots and the other for a paving"),
    ];
    for (expected, cause) in hashes {
        if file.u64()? != expected {
            return Err(malformed(cause));
        }
    }
    for (name, expected) in ["eps", "rel-eps"].into_iter().zip(fingerprint.precision) {
        let saved = file.f64()?;
        if saved != expected {
            let show = |value: f64| if value.is_finite() { format!("{name} {value:e}") } else { format!("no {name}") };
            return Err(malformed(format!("it was made with {}, and this run has {}", show(saved), show(expected))));
        }
    }
    Ok(())
}
