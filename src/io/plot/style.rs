//! How each kind of box looks. The colours are Okabe and Ito's, which colour-blind readers can tell apart.

use std::fmt;

use super::Plot;
use crate::{EventKind, Kind};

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

/// The colour of a kind of event, and its marker if it is at a point.
pub const fn event_style(kind: EventKind) -> (Colour, Option<Marker>) {
    match kind {
        EventKind::Fold => (Colour([0xd5, 0x5e, 0x00]), Some(Marker::Circle)),
        EventKind::Crossing => (colour(Kind::Unique), Some(Marker::Diamond)),
        EventKind::Exit => (colour(Kind::Boundary), Some(Marker::Square)),
        EventKind::Singular => (colour(Kind::Unknown), Some(Marker::Square)),
        EventKind::Pending => (colour(Kind::Pending), None),
        EventKind::Effort | EventKind::Unbounded | EventKind::Undefined | EventKind::Discontinuous => {
            (colour(Kind::Unknown), None)
        }
    }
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
}
