//! What every other folder builds on: intervals and boxes, answers, errors and the stop signal.

mod answer;
mod boxes;
mod count;
pub(crate) mod cut;
pub(crate) mod decimal;
mod error;
mod extent;
pub(crate) mod interval;
mod matching;
pub(crate) mod mixed_cells;
mod model;
mod optimum;
mod roles;
mod scatter;
mod stop;
mod sweep;
mod value;
mod words;

pub use answer::{Answer, ContractorStats, Kind, Reason, Region, Stats, Status};
pub(crate) use boxes::{cluster, cluster_boxes, encloses, include, meets, padded, position};
pub use count::RootCount;
pub use error::Error;
pub use extent::{Extent, Pieces};
pub use interval::Interval;
pub(crate) use matching::{components, match_rows};
pub(crate) use model::{check_float_environment, check_model, outer};
pub use optimum::{Obstacle, Optimum, Outcome};
pub(crate) use roles::{with_last_as_parameter, with_last_variable};
pub(crate) use scatter::scatter;
pub use stop::Monitor;
pub(crate) use stop::Stop;
pub use sweep::{Branch, Event, EventKind, Sweep, SweepRange};
pub use value::Value;
pub(crate) use words::counted;

/// A proof that a box holds no solution. What the box's intervals then hold means nothing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Refuted;
