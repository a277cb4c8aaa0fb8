//! Reads a COV file of either byte order, with all of its sections or only the first few.

use std::io;

use super::VERSIONS;
use crate::io::binary::{Decoder, malformed};
use crate::io::format::region_fault;
use crate::{Answer, Error, Kind, Region, Stats, Status};

/// Reads what follows the signature.
pub fn read_cov(input: &[u8]) -> Result<Answer, Error> {
    // The first number is small, so its first byte tells the order.
    let file = Decoder { input, big_endian: input.first() == Some(&0) };
    let answer = Answer { status: Status::Complete, variables: vec![], boxes: vec![], stats: Stats::default() };
    let reader = Reader { file, variables: 0, answer };
    reader.read().map_err(|cause| Error::invalid(format!("the COV file cannot be read: {cause}")))
}

/// More variables than a model may have.
const MAX_VARIABLES: usize = 1 << 20;

struct Reader<'a> {
    file: Decoder<&'a [u8]>,
    variables: usize,
    answer: Answer,
}

impl Reader<'_> {
    fn read(mut self) -> io::Result<Answer> {
        let level = self.read_header()?;
        let sections = [Self::read_boxes, Self::read_inner, Self::skip_border, Self::read_proofs, Self::read_search];
        sections[..level].iter().try_for_each(|section| section(&mut self))?;
        if !self.file.input.is_empty() {
            return Err(malformed("there is more after its end"));
        }
        for (number, region) in (1..).zip(&self.answer.boxes) {
            if let Some(fault) = region_fault(region, self.variables) {
                return Err(malformed(format!("box {number} {fault}")));
            }
        }
        Ok(self.answer)
    }

    /// Returns how many sections follow.
    fn read_header(&mut self) -> io::Result<usize> {
        let level = self.file.size()?;
        if !(1..VERSIONS.len()).contains(&level) || self.sizes(level + 1)?.iter().any(|&branch| branch != 0) {
            return Err(malformed("it is not the covering of a set of solutions"));
        }
        let (versions, known) = (self.sizes(level + 1)?, &VERSIONS[..=level]);
        if versions != known {
            return Err(malformed(format!("its sections have versions {versions:?}, and Boxwood reads {known:?}")));
        }
        self.variables = self.file.size()?;
        if !(1..=MAX_VARIABLES).contains(&self.variables) {
            return Err(malformed(format!("it claims {} variables", self.variables)));
        }
        self.answer.variables = (1..=self.variables).map(|number| format!("#{number}")).collect();
        Ok(level)
    }

    fn read_boxes(&mut self) -> io::Result<()> {
        for _ in 0..self.file.size()? {
            self.answer.boxes.push(Region::new(Kind::Unknown, self.file.bounds(self.variables)?));
        }
        Ok(())
    }

    fn read_inner(&mut self) -> io::Result<()> {
        (0..self.file.size()?).try_for_each(|_| self.claim(Kind::Inner).map(drop))
    }

    /// Skips the list of boxes that hold some solution, which Ibex fills from its other lists.
    fn skip_border(&mut self) -> io::Result<()> {
        let (_meaning, count) = (self.file.size()?, self.file.size()?);
        self.sizes(count).map(drop)
    }

    fn read_proofs(&mut self) -> io::Result<()> {
        let (equations, _inequalities, _boundary_test) = (self.file.size()?, self.file.size()?, self.file.size()?);
        let free = if equations == 0 { 0 } else { self.variables.saturating_sub(equations) };
        // With no equations the file has no list of solutions, not even an empty one.
        let solutions = if equations == 0 { 0 } else { self.file.size()? };
        for _ in 0..solutions {
            let index = self.claim(if free == 0 { Kind::Unique } else { Kind::Manifold })?;
            self.answer.boxes[index].free = self.sizes(free)?;
            self.answer.boxes[index].proof = Some(self.file.bounds(self.variables)?).filter(|_| free == 0);
        }
        for _ in 0..self.file.size()? {
            self.claim(if equations == self.variables { Kind::Boundary } else { Kind::Unknown })?;
            self.sizes(free)?;
        }
        Ok(())
    }

    fn read_search(&mut self) -> io::Result<()> {
        for variable in &mut self.answer.variables {
            let name = std::iter::repeat_with(|| self.file.u8()).take_while(|byte| !matches!(byte, Ok(0)));
            *variable = String::from_utf8_lossy(&name.collect::<io::Result<Vec<_>>>()?).into_owned();
        }
        self.answer.status = match self.file.u32()? {
            0..=2 => Status::Complete,
            3 => Status::Timeout,
            4 => Status::Limit,
            5 => Status::Interrupted,
            code => return Err(malformed(format!("the status {code} is unknown"))),
        };
        self.answer.stats.seconds = self.file.f64()?.max(0.0);
        self.answer.stats.nodes = self.file.u32()?.into();
        (0..self.file.size()?).try_for_each(|_| self.claim(Kind::Pending).map(drop))
    }

    /// Reads the index of a box, and gives that box a kind.
    fn claim(&mut self, kind: Kind) -> io::Result<usize> {
        let index = self.file.size()?;
        match self.answer.boxes.get_mut(index) {
            Some(region) if region.kind == Kind::Unknown => region.kind = kind,
            Some(_) => return Err(malformed(format!("box {} is given a kind twice", index + 1))),
            None => return Err(malformed(format!("it refers to box {}, which it lacks", index + 1))),
        }
        Ok(index)
    }

    fn sizes(&mut self, count: usize) -> io::Result<Vec<usize>> {
        (0..count).map(|_| self.file.size()).collect()
    }
}
