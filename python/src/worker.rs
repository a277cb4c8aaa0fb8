//! Long work runs on a thread of its own, so that the caller's can release the GIL and still hear Ctrl-C.

use std::sync::Arc;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use boxwood::Monitor;
use pyo3::prelude::*;

use crate::error::Result;

const SIGNAL_INTERVAL: Duration = Duration::from_millis(20);
/// As much as a main thread has.
const STACK_BYTES: usize = 8 << 20;

/// Waits for `work`. If a signal handler raises meanwhile, the monitor is cancelled and the work is left to wind down.
pub fn run<T: Send + 'static>(py: Python, work: impl FnOnce(Arc<Monitor>) -> Result<T> + Send + 'static) -> Result<T> {
    let monitor = Arc::new(Monitor::default());
    let (sender, mut receiver) = mpsc::channel();
    let watched = Arc::clone(&monitor);
    let thread = std::thread::Builder::new().stack_size(STACK_BYTES).spawn(move || drop(sender.send(work(watched))))?;
    loop {
        let receiver = &mut receiver;
        match py.detach(move || receiver.recv_timeout(SIGNAL_INTERVAL)) {
            Ok(outcome) => return outcome,
            Err(RecvTimeoutError::Timeout) => py.check_signals().inspect_err(|_| monitor.cancel())?,
            Err(RecvTimeoutError::Disconnected) => {
                std::panic::resume_unwind(thread.join().expect_err("only a panic ends the work without an outcome"))
            }
        }
    }
}
