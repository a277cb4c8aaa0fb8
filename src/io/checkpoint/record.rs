//! One region as bytes: its kind and flags, its bounds, and then its proof and free variables if it has them.

use std::io::{self, Read};

use crate::io::binary::{Decoder, malformed, push_bounds, push_size};
use crate::io::format::region_fault;
use crate::{Kind, Region};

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
    let flag = |flag: u8, is_set: bool| if is_set { flag } else { 0 };
    bytes.push(code(region.kind) | flag(HAS_PROOF, region.proof.is_some()) | flag(HAS_FREE, !region.free.is_empty()));
    push_bounds(bytes, &region.bounds);
    push_bounds(bytes, region.proof.as_deref().unwrap_or_default());
    if !region.free.is_empty() {
        push_size(bytes, region.free.len());
        region.free.iter().for_each(|&variable| push_size(bytes, variable));
    }
}

pub fn read(file: &mut Decoder<impl Read>, variables: usize) -> io::Result<Region> {
    let tag = file.u8()?;
    let kind = Kind::ALL.iter().find(|&&kind| code(kind) == tag & !(HAS_PROOF | HAS_FREE));
    let mut region = Region::new(*kind.ok_or_else(|| malformed("a box is of no known kind"))?, file.bounds(variables)?);
    if tag & HAS_PROOF != 0 {
        region.proof = Some(file.bounds(variables)?);
    }
    if tag & HAS_FREE != 0 {
        region.free = (0..file.size()?).map(|_| file.size()).collect::<io::Result<_>>()?;
    }
    region_fault(&region, variables).map_or(Ok(region), |fault| Err(malformed(format!("a box {fault}"))))
}
