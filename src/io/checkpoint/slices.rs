//! Cutting a search into slices of time, with a save after each.

use std::time::{Duration, Instant};

use crate::{Error, Status};

/// How one slice ended.
pub struct Slice {
    pub status: Status,
    /// The nodes that it visited.
    pub nodes: u64,
    /// How many boxes were pending before it, and after it.
    pub pending: [usize; 2],
}

/// Calls `search` with the length of each slice, until the timeout has passed or the search ends for another reason.
pub fn in_slices(
    timeout: Option<Duration>,
    mut length: Duration,
    mut search: impl FnMut(Duration) -> Result<Slice, Error>,
) -> Result<Status, Error> {
    let start = Instant::now();
    loop {
        let left = timeout.unwrap_or(Duration::MAX).saturating_sub(start.elapsed());
        let Slice { status, nodes, pending: [before, after] } = search(length.min(left))?;
        if status != Status::Timeout || left <= length {
            return Ok(status);
        }
        // A slice that is too short to finish one node would be repeated for ever.
        if after == before && nodes <= before as u64 {
            length = length.saturating_mul(2);
        }
    }
}
