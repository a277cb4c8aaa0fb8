//! The ten lines of text that open a `.nl` file of either encoding.

use std::ops::Range;

use super::Result;
use super::cursor::Cursor;
use crate::read::limits::MAX_ENTRIES;

const LINES: usize = 10;
const MAX_OPTIONS: usize = 9;
/// The kind of arithmetic that stands for IEEE doubles with the high byte first.
const BIG_ENDIAN: usize = 2;

/// The places of the integer variables.
#[derive(Clone, Debug, Default)]
pub(super) struct Integers {
    pub binaries: Range<usize>,
    /// The binary ones are among these.
    pub groups: [Range<usize>; 4],
    /// The first variable that is in no expression.
    first_linear: usize,
}

/// What a `.nl` file says of itself.
#[derive(Clone, Debug, Default)]
pub struct NlHeader {
    /// The writer's options, which a `.sol` file repeats.
    pub options: Vec<i32>,
    /// The tolerance on bounds that follows the options, if the second of them is 3.
    pub bound_tolerance: Option<f64>,
    /// How many variables there are.
    pub variables: usize,
    /// How many algebraic constraints there are, where a range counts as one.
    pub rows: usize,
    /// How many objectives there are.
    pub objectives: usize,
    pub(super) logical_rows: usize,
    pub(super) defined_variables: usize,
    /// How many linear terms the rows have in all, and how many the objectives have.
    pub(super) terms: [usize; 2],
    /// Where the integers are by AMPL's way of counting, and by JuMP's if the counts allow that.
    integers: (Integers, Option<Integers>),
    pub(super) is_big_endian: bool,
}

/// The part of a file that is text, and where its binary part starts if it has one.
pub fn split(bytes: &[u8]) -> (&[u8], Option<usize>) {
    if !bytes.starts_with(b"b") {
        return (bytes, None);
    }
    let length = bytes.split_inclusive(|&byte| byte == b'\n').take(LINES).map(<[u8]>::len).sum();
    (&bytes[..length], Some(length))
}

impl NlHeader {
    /// Reads the header of a file of `size` bytes.
    pub(super) fn read(cursor: &mut Cursor, size: usize) -> Result<Self> {
        let mut header = Self::default();
        header.read_options(cursor)?;
        cursor.end_record()?;
        let [variables, rows, objectives, _, _, logical_rows] = counts(cursor, 3)?;
        // Each takes some bytes to state, so a damaged count cannot ask for much memory.
        if variables + rows + objectives + logical_rows > size {
            return Err(cursor.error("the file is too short for this many variables and constraints"));
        }
        if variables == 0 {
            return Err(cursor.error("the model has no variables"));
        }
        if variables.max(rows).max(objectives).max(logical_rows) > MAX_ENTRIES {
            return Err(cursor.error(format!("the limit is {MAX_ENTRIES} variables, and as many constraints")));
        }
        next_counts::<6>(cursor, 2)?;
        next_counts::<2>(cursor, 2)?;
        let nonlinear = next_counts(cursor, 2)?;
        let [_, _, arithmetic, _] = next_counts(cursor, 2)?;
        let discrete = next_counts(cursor, 2)?;
        let [joined, apart] = [false, true].map(|is_apart| place_integers(variables, nonlinear, discrete, is_apart));
        let misfit = || cursor.error("these counts of integer variables do not fit the counts above");
        header.integers = (joined.or_else(|| apart.clone()).ok_or_else(misfit)?, apart);
        let terms = next_counts(cursor, 2)?;
        next_counts::<2>(cursor, 2)?;
        let defined_variables = next_counts::<5>(cursor, 0)?.into_iter().fold(0, usize::saturating_add);
        cursor.end_record()?;
        let is_big_endian = arithmetic == BIG_ENDIAN;
        Ok(Self { variables, rows, objectives, logical_rows, defined_variables, terms, is_big_endian, ..header })
    }

    /// The integers, given how many of the first variables it takes to hold all that the expressions read.
    ///
    /// No file says how its writer counts. Only in one from JuMP can an expression read a variable that AMPL's way
    /// takes for linear.
    pub(super) fn integers(&self, nonlinear: usize) -> &Integers {
        let (joined, apart) = &self.integers;
        apart.as_ref().filter(|_| nonlinear > joined.first_linear).unwrap_or(joined)
    }

    fn read_options(&mut self, cursor: &mut Cursor) -> Result<()> {
        if !matches!(cursor.letter(), Some(b'g' | b'b')) {
            return Err(cursor.unexpected("`g` or `b`, with which a .nl file starts"));
        }
        let count = if cursor.has_item() { cursor.count()? } else { 0 };
        if count > MAX_OPTIONS {
            return Err(cursor.unexpected("a count of at most 9 options"));
        }
        self.options = (0..count).map(|_| cursor.integer()).collect::<Result<_>>()?;
        if self.options.get(1) == Some(&3) {
            self.bound_tolerance = Some(cursor.finite()?);
        }
        while cursor.has_item() {
            cursor.real()?;
        }
        Ok(())
    }
}

/// The counts of a line, of which only the first few are required.
fn counts<const N: usize>(cursor: &mut Cursor, required: usize) -> Result<[usize; N]> {
    let mut counts = [0; N];
    let mut place = 0;
    while place < required || cursor.has_item() {
        let count = cursor.count()?;
        if let Some(slot) = counts.get_mut(place) {
            *slot = count;
        }
        place += 1;
    }
    Ok(counts)
}

fn next_counts<const N: usize>(cursor: &mut Cursor, required: usize) -> Result<[usize; N]> {
    cursor.end_record()?;
    counts(cursor, required)
}

/// Only its place tells that a variable is an integer.
///
/// The variables that are nonlinear in both constraints and objectives come first. Then come those of the side with the
/// lesser count, those of the other side, and the linear ones. Each group ends with its integers. The greater count
/// takes in both sides' groups, unless the writer `counts_apart`.
fn place_integers(
    variables: usize,
    [in_rows, in_objectives, in_both]: [usize; 3],
    [binary, linear, both, rows_only, objectives_only]: [usize; 5],
    counts_apart: bool,
) -> Option<Integers> {
    let last = |count, group: Range<usize>| (group.start + count <= group.end).then(|| group.end - count..group.end);
    let (lesser, greater) = (in_rows.min(in_objectives), in_rows.max(in_objectives));
    let [first, second] =
        if in_rows < in_objectives { [rows_only, objectives_only] } else { [objectives_only, rows_only] };
    let apart = (greater + lesser).checked_sub(in_both).filter(|&end| counts_apart && end <= variables);
    let nonlinear = apart.unwrap_or(greater);
    let groups = [
        last(both, 0..in_both)?,
        last(first, in_both..lesser)?,
        last(second, lesser..nonlinear)?,
        last(binary + linear, nonlinear..variables)?,
    ];
    Some(Integers { binaries: groups[3].start..groups[3].start + binary, groups, first_linear: nonlinear })
}
