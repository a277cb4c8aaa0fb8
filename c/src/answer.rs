//! Results in C's layout.

use std::ffi::{CString, c_char};

use boxwood::{Answer, Interval, Kind, Region, Status};

use crate::boundary::{Outcome, c_string, entry, given, guard};

/// The real numbers from `lo` to `hi`. There are none if `lo` is above `hi`.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct BoxwoodInterval {
    pub lo: f64,
    pub hi: f64,
}

impl From<Interval> for BoxwoodInterval {
    fn from(interval: Interval) -> Self {
        Self { lo: interval.lo(), hi: interval.hi() }
    }
}

/// What is proved about a box.
#[repr(C)]
pub enum BoxwoodKind {
    /// Nothing: it could be neither excluded nor proved at the precision asked for.
    Unknown,
    /// Nothing: the search stopped before it got here.
    Pending,
    /// It holds exactly one solution for each value of the parameters, which no other proved box holds.
    Unique,
    /// The equations have exactly one root in it, but that may lie just outside a domain or an inequality.
    Boundary,
    /// Every point of it is a solution.
    Inner,
    /// For each value of its free variables, it holds exactly one solution.
    Manifold,
}

/// Why a search ended.
#[derive(Clone, Copy)]
#[repr(C)]
pub enum BoxwoodStatus {
    /// There is no answer.
    Failed,
    /// The whole domain was searched.
    Complete,
    /// Its time ran out.
    Timeout,
    /// The monitor or the callback stopped it.
    Interrupted,
    /// It reached a limit on boxes or nodes, or found the first solution.
    Limit,
}

impl From<Status> for BoxwoodStatus {
    fn from(status: Status) -> Self {
        match status {
            Status::Complete => Self::Complete,
            Status::Timeout => Self::Timeout,
            Status::Interrupted => Self::Interrupted,
            _ => Self::Limit,
        }
    }
}

/// A box of an answer.
#[repr(C)]
pub struct BoxwoodBox {
    kind: BoxwoodKind,
    /// One interval for each variable.
    bounds: *const BoxwoodInterval,
    variable_count: usize,
    /// For a piece of a manifold, the indices of its free variables.
    free_variables: *const usize,
    free_count: usize,
}

/// A box with the arrays that it points into.
pub(crate) struct Stored {
    view: BoxwoodBox,
    _arrays: (Vec<BoxwoodInterval>, Vec<usize>),
    reason: Option<CString>,
    constraint: Option<CString>,
    exists: bool,
}

impl Stored {
    pub(crate) fn new(region: &Region) -> Self {
        let kind = match region.kind {
            Kind::Unique => BoxwoodKind::Unique,
            Kind::Boundary => BoxwoodKind::Boundary,
            Kind::Inner => BoxwoodKind::Inner,
            Kind::Manifold => BoxwoodKind::Manifold,
            Kind::Pending => BoxwoodKind::Pending,
            _ => BoxwoodKind::Unknown,
        };
        let (bounds, free): (Vec<_>, _) =
            (region.bounds.iter().map(|&part| part.into()).collect(), region.free.clone());
        let view = BoxwoodBox {
            kind,
            bounds: bounds.as_ptr(),
            variable_count: bounds.len(),
            free_variables: free.as_ptr(),
            free_count: free.len(),
        };
        Self {
            view,
            _arrays: (bounds, free),
            reason: region.reason.map(|reason| c_string(reason.name())),
            constraint: region.constraint.as_deref().map(c_string),
            exists: region.exists,
        }
    }

    pub(crate) fn view(&self) -> &BoxwoodBox {
        &self.view
    }
}

/// The result of a search.
pub struct BoxwoodAnswer {
    status: BoxwoodStatus,
    boxes: Vec<Stored>,
}

impl BoxwoodAnswer {
    pub(crate) fn new(answer: Answer) -> Self {
        Self {
            status: answer.status.into(),
            boxes: answer.boxes.into_iter().map(|region| Stored::new(&region)).collect(),
        }
    }
}

/// Why the search ended. For a null answer it is BOXWOOD_STATUS_FAILED, and boxwood_error() stays as it was.
#[unsafe(no_mangle)]
pub extern "C" fn boxwood_answer_status(answer: Option<&BoxwoodAnswer>) -> BoxwoodStatus {
    answer.map_or(BoxwoodStatus::Failed, |answer| answer.status)
}

/// The number of boxes.
#[unsafe(no_mangle)]
pub extern "C" fn boxwood_answer_count(answer: Option<&BoxwoodAnswer>) -> usize {
    guard(|| Ok(given(answer, "answer")?.boxes.len())).unwrap_or(0)
}

/// A box, counting from 0. It is valid as long as the answer.
#[unsafe(no_mangle)]
pub extern "C" fn boxwood_answer_box(answer: Option<&BoxwoodAnswer>, index: usize) -> Option<&BoxwoodBox> {
    guard(|| Ok(stored(answer, index)?.view()))
}

/// Why a box is undecided, such as "undefined" or "singular", or an empty text. It is valid as long as the answer.
#[unsafe(no_mangle)]
pub extern "C" fn boxwood_answer_reason(answer: Option<&BoxwoodAnswer>, index: usize) -> *const c_char {
    guard(|| Ok(stored(answer, index)?.reason.as_deref().unwrap_or(c"").as_ptr())).unwrap_or_default()
}

/// The constraint that a box's reason concerns, such as "line 5: 1/x = y", or an empty text. It is valid as long as the
/// answer.
#[unsafe(no_mangle)]
pub extern "C" fn boxwood_answer_constraint(answer: Option<&BoxwoodAnswer>, index: usize) -> *const c_char {
    guard(|| Ok(stored(answer, index)?.constraint.as_deref().unwrap_or(c"").as_ptr())).unwrap_or_default()
}

/// Whether a box is proved to hold a solution by other means than Newton's method, as at a multiple root.
#[unsafe(no_mangle)]
pub extern "C" fn boxwood_answer_exists(answer: Option<&BoxwoodAnswer>, index: usize) -> bool {
    guard(|| Ok(stored(answer, index)?.exists)).unwrap_or(false)
}

fn stored(answer: Option<&BoxwoodAnswer>, index: usize) -> Outcome<&Stored> {
    entry(&given(answer, "answer")?.boxes, index, "box")
}

/// Frees an answer, or does nothing if it is null.
#[unsafe(no_mangle)]
pub extern "C" fn boxwood_answer_free(answer: Option<Box<BoxwoodAnswer>>) {
    drop(answer);
}
