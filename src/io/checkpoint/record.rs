//! One region as bytes: its kind and flags, its bounds, and then each further field that it has.

use std::io::{self, Read};

use crate::io::binary::{Decoder, malformed, push_bounds, push_size, push_text};
use crate::io::format::{reason_named, region_fault};
use crate::{Kind, Region};

const KIND_BITS: u8 = 0x07;
// Version 1 has only the last two flags.
const EXISTS: u8 = 0x08;
const HAS_REASON: u8 = 0x10;
const HAS_CONSTRAINT: u8 = 0x20;
const HAS_PROOF: u8 = 0x40;
const HAS_FREE: u8 = 0x80;

const fn code(kind: Kind) -> u8 {
    match kind {
        Kind::Unique => 0,
        Kind::Boundary => 1,
        Kind::Inner => 2,
        Kind::Manifold => 3,
        Kind::Unknown => 4,
        Kind::Pending => 5,
    }
}

pub fn push(bytes: &mut Vec<u8>, region: &Region) {
    let flags = [
        (EXISTS, region.exists),
        (HAS_REASON, region.reason.is_some()),
        (HAS_CONSTRAINT, region.constraint.is_some()),
        (HAS_PROOF, region.proof.is_some()),
        (HAS_FREE, !region.free.is_empty()),
    ];
    bytes.push(flags.iter().filter(|(_, is_set)| *is_set).fold(code(region.kind), |tag, (flag, _)| tag | flag));
    push_bounds(bytes, &region.bounds);
    push_bounds(bytes, region.proof.as_deref().unwrap_or_default());
    if !region.free.is_empty() {
        push_size(bytes, region.free.len());
        region.free.iter().for_each(|&variable| push_size(bytes, variable));
    }
    if let Some(reason) = region.reason {
        push_text(bytes, reason.name());
    }
    if let Some(constraint) = &region.constraint {
        push_text(bytes, constraint);
    }
}

pub fn read(file: &mut Decoder<impl Read>, variables: usize) -> io::Result<Region> {
    let tag = file.u8()?;
    let kind = Kind::ALL.iter().find(|&&kind| code(kind) == tag & KIND_BITS);
    let mut region = Region::new(*kind.ok_or_else(|| malformed("a box is of no known kind"))?, file.bounds(variables)?);
    if tag & HAS_PROOF != 0 {
        region.proof = Some(file.bounds(variables)?);
    }
    if tag & HAS_FREE != 0 {
        region.free = (0..file.size()?).map(|_| file.size()).collect::<io::Result<_>>()?;
    }
    if tag & HAS_REASON != 0 {
        region.reason = reason_named(&file.text()?);
    }
    if tag & HAS_CONSTRAINT != 0 {
        region.constraint = Some(file.text()?.into());
    }
    region.exists = tag & EXISTS != 0;
    region_fault(&region, variables).map_or(Ok(region), |fault| Err(malformed(format!("a box {fault}"))))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Interval, Reason};

    #[test]
    fn every_field_reads_back() {
        let bounds = vec![Interval::new(1.0, 2.0); 2];
        let plain = Region::new(Kind::Pending, bounds.clone());
        let full = Region {
            proof: Some(vec![Interval::ENTIRE; 2]),
            free: vec![1],
            reason: Some(Reason::Singular),
            constraint: Some("line 2: x² = π".into()),
            exists: true,
            ..Region::new(Kind::Unknown, bounds)
        };
        let mut bytes = Vec::new();
        push(&mut bytes, &full);
        push(&mut bytes, &plain);
        let mut file = Decoder::new(bytes.as_slice());
        assert_eq!([read(&mut file, 2).unwrap(), read(&mut file, 2).unwrap()], [full, plain]);
    }
}
