//! The frame around stored bytes: a signature and a version before them, and a checksum of all that after them.

use std::io::{self, Read};

use xxhash_rust::xxh64::xxh64;

use crate::io::binary::{Decoder, malformed, push_size};

pub struct Seal {
    /// What messages call such bytes.
    pub name: &'static str,
    pub signature: &'static [u8],
    /// The version that is written. All earlier ones are read too.
    pub version: usize,
}

impl Seal {
    pub fn around(&self, push_contents: impl FnOnce(&mut Vec<u8>)) -> Vec<u8> {
        let mut bytes = self.signature.to_vec();
        push_size(&mut bytes, self.version);
        push_contents(&mut bytes);
        let checksum = xxh64(&bytes, 0);
        bytes.extend(checksum.to_le_bytes());
        bytes
    }

    /// What lies between the version and the checksum, once both are right.
    pub fn open(&self, mut file: impl Read) -> io::Result<Vec<u8>> {
        let mut bytes = Vec::new();
        file.by_ref().take(self.signature.len() as u64).read_to_end(&mut bytes)?;
        if bytes != self.signature {
            return Err(malformed(format!("it does not begin as {} of Boxwood does", self.name)));
        }
        let version = Decoder::new(&mut file).size()?;
        if !(1..=self.version).contains(&version) {
            return Err(malformed(format!(
                "it has version {version}, and this Boxwood reads versions 1 to {}",
                self.version
            )));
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
}
