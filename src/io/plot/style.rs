//! How each kind of box looks. The colours are Okabe and Ito's, which colour-blind readers can tell apart.

use std::fmt;

use super::Plot;
use crate::Kind;

/// A few undecided boxes among roots are marked, since they may be far too small to see.
const MAX_MARKED_UNDECIDED: usize = 200;

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Colour(pub [u8; 3]);

impl Colour {
    pub const PAPER: Self = Self([0xff; 3]);
    pub const GRID: Self = Self([0xe8; 3]);
    pub const INK: Self = Self([0x33; 3]);

    pub fn darker(self) -> Self {
        Self(self.0.map(|channel| channel - channel / 4))
    }
}

impl fmt::Display for Colour {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [red, green, blue] = self.0;
        write!(f, "#{red:02x}{green:02x}{blue:02x}")
    }
}

#[derive(Clone, Copy, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Marker {
    Circle,
    Diamond,
    Square,
}

pub const fn colour(kind: Kind) -> Colour {
    Colour(match kind {
        Kind::Unique => [0x00, 0x9e, 0x73],
        Kind::Boundary => [0xcc, 0x79, 0xa7],
        Kind::Inner => [0x56, 0xb4, 0xe9],
        Kind::Manifold => [0x00, 0x72, 0xb2],
        Kind::Unknown => [0xe6, 0x9f, 0x00],
        Kind::Pending => [0xc8, 0xc8, 0xc8],
    })
}

impl Plot {
    pub(super) fn marker(&self, kind: Kind) -> Option<Marker> {
        let is_set = self.boxes(Kind::Inner).len() + self.boxes(Kind::Manifold).len() > 0;
        match kind {
            Kind::Unique => Some(Marker::Circle),
            Kind::Boundary => Some(Marker::Diamond),
            Kind::Unknown if !is_set && self.boxes(kind).len() <= MAX_MARKED_UNDECIDED => Some(Marker::Square),
            Kind::Unknown | Kind::Inner | Kind::Manifold | Kind::Pending => None,
        }
    }

    /// The kinds that are present, from the back to the front.
    pub(super) fn layers(&self) -> impl DoubleEndedIterator<Item = Kind> {
        // In a projection the border lies over the whole set and would hide it. Otherwise it is thin, and must show.
        let is_projection = self.variables.len() > 1 + usize::from(self.vertical.is_some());
        let [under, over] = if is_projection { [Kind::Unknown, Kind::Inner] } else { [Kind::Inner, Kind::Unknown] };
        let order = [Kind::Pending, under, over, Kind::Manifold, Kind::Boundary, Kind::Unique];
        order.into_iter().filter(|&kind| self.boxes(kind).len() > 0)
    }
}
