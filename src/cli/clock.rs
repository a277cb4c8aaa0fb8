//! The time of a run, which counts from its start and so covers reading and compiling.

use std::sync::mpsc::{RecvTimeoutError, Sender, channel};
use std::time::{Duration, Instant};

use super::exit::{Exit, tell};
use super::pipe;

/// Reading may outlast the timeout by this much, so that even a timeout of zero gives a result.
const READING_GRACE: Duration = Duration::from_millis(200);

pub struct Clock {
    start: Instant,
    timeout: Option<Duration>,
}

impl Clock {
    pub fn start(timeout: Option<Duration>) -> Self {
        let start = Instant::now();
        pipe::give_up_at(timeout.map(|timeout| start + timeout));
        Self { start, timeout }
    }

    pub fn seconds(&self) -> f64 {
        self.start.elapsed().as_secs_f64()
    }

    /// What is left of the timeout.
    pub fn left(&self) -> Option<Duration> {
        self.timeout.map(|timeout| timeout.saturating_sub(self.start.elapsed()))
    }

    /// Reads the input, and ends the process if the time runs out meanwhile. There is nothing to save yet.
    pub fn read_in_time<T>(&self, read: impl FnOnce() -> T) -> T {
        let _dropped_when_read = self.left().map(|left| exit_after(left + READING_GRACE));
        read()
    }
}

/// Ends the process after a while, unless what comes back is dropped first.
fn exit_after(wait: Duration) -> Sender<()> {
    let (sender, receiver) = channel();
    // If no thread can be had, the timeout takes effect after the reading.
    let _ = std::thread::Builder::new().spawn(move || {
        if receiver.recv_timeout(wait) == Err(RecvTimeoutError::Timeout) {
            tell("error: the time ran out before the input was read, so there is no result");
            std::process::exit(Exit::StoppedEarly as i32);
        }
    });
    sender
}
