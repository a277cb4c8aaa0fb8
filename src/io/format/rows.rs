//! The lines of a box in text: one for each variable, and one for each derived value.

use std::io::{self, Write};

use boxwood_frontend::{Number, PART_SUFFIXES};

use super::Outward;
use crate::base::decimal::{first_place, power_of_ten, read_bounds, round, write};
use crate::{Interval, Value};

/// Names are padded to the longest, but to no more than this.
const NAME_COLUMN: usize = 40;
/// An interval with fewer certain digits than this shows its uncertain ones too.
const FEWEST_DIGITS: i32 = 4;

/// A real number and its bounds.
pub struct Row<'a> {
    name: &'a str,
    /// There are none if it is nowhere defined.
    bounds: Option<[String; 2]>,
    /// The bounds are long, and so are shown as their centre and a radius.
    has_digits: bool,
    is_defined: bool,
}

impl<'a> Row<'a> {
    pub fn new(name: &'a str, bounds: [String; 2]) -> Self {
        Self { name, bounds: Some(bounds), has_digits: false, is_defined: true }
    }

    pub fn outward(name: &'a str, bounds: Interval, digits: Option<&[String; 2]>) -> Self {
        let text = digits.cloned().or_else(|| (!bounds.is_empty()).then(|| Outward(bounds).bounds()));
        Self { name, bounds: text, has_digits: digits.is_some(), is_defined: true }
    }

    pub fn of_value(value: &'a Value) -> Self {
        Self { is_defined: value.defined, ..Self::outward(&value.name, value.bounds, value.digits.as_ref()) }
    }

    /// A short decimal near the middle, and how far the bounds are from it.
    fn centred(&self) -> Option<(String, Number)> {
        let text = self.bounds.as_ref().filter(|_| self.is_defined)?;
        let [lo, hi] = read_bounds(text)?;
        let Some(uncertain) = first_place(&(&hi - &lo)) else { return Some((text[0].clone(), Number::ZERO)) };
        let is_wide = &lo * &hi > Number::ZERO && first_place(&lo) < Some(uncertain + FEWEST_DIGITS);
        // Long bounds have two digits more than were asked for.
        let place = uncertain
            + if self.has_digits {
                2
            } else if is_wide {
                -1
            } else {
                1
            };
        let centre = round(&((&lo + &hi + power_of_ten(place)) / Number::from(2)), place, false);
        Some((write(&centre, place), (&centre - lo).max(hi - &centre)))
    }

    /// What follows its name.
    fn text(&self) -> String {
        let doubt = if self.is_defined { "" } else { " where it is defined, which may not be everywhere in this box" };
        match (self.has_digits.then(|| self.centred()).flatten(), &self.bounds) {
            (Some((centre, radius)), _) => format!("=  {centre}{}", plus_or_minus(&radius)),
            (None, None) => "is undefined in this box".into(),
            (None, Some([lo, hi])) if lo == hi => format!("=  {lo}{doubt}"),
            (None, Some([lo, hi])) => format!("in [{lo}, {hi}]{doubt}"),
        }
    }

    /// The name and the text of a complex number, if this is its real part and the other its imaginary part.
    fn with_imaginary(&self, other: &Self) -> Option<(&'a str, String)> {
        let name = self.name.strip_suffix(PART_SUFFIXES[0]);
        let name = name.filter(|_| name == other.name.strip_suffix(PART_SUFFIXES[1]))?;
        let ((re, re_radius), (im, im_radius)) = (self.centred()?, other.centred()?);
        let (sign, im) = im.strip_prefix('-').map_or(('+', &*im), |size| ('-', size));
        Some((name, format!("=  {re} {sign} {im}i{}", plus_or_minus(&re_radius.max(im_radius)))))
    }
}

fn plus_or_minus(radius: &Number) -> String {
    first_place(radius).map_or_else(String::new, |place| format!(" ± {}", write(&round(radius, place, true), place)))
}

/// Writes rows with their names in a column. At a root, the two parts of a complex number share a line.
pub fn write_rows(out: &mut dyn Write, mut rows: &[Row], is_root: bool) -> io::Result<()> {
    let mut lines = Vec::with_capacity(rows.len());
    while let [row, rest @ ..] = rows {
        let complex = rest.first().filter(|_| is_root).and_then(|next| row.with_imaginary(next));
        rows = &rest[usize::from(complex.is_some())..];
        lines.push(complex.unwrap_or_else(|| (row.name, row.text())));
    }
    let width = lines.iter().map(|(name, _)| name.chars().count()).max().unwrap_or(0).min(NAME_COLUMN);
    lines.iter().try_for_each(|(name, text)| writeln!(out, "  {name:width$} {text}"))
}
