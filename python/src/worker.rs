//! Long work runs on a thread of its own, so that the caller's can release the GIL and still hear Ctrl-C.

use std::sync::Arc;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::thread::{Builder, JoinHandle};
use std::time::Duration;

use boxwood::Monitor;
use pyo3::exceptions::PyBaseException;
use pyo3::prelude::*;

use crate::error::Result;

const SIGNAL_INTERVAL: Duration = Duration::from_millis(20);
/// As much as a main thread has.
const STACK_BYTES: usize = 8 << 20;

/// What some work gave, and the exception of the signal that cut it short, if one did.
pub type Partial<T> = (T, Option<Py<PyBaseException>>);

/// Waits for `work`. If a signal handler raises meanwhile, the monitor is cancelled and the work is left to wind down.
pub fn run<T: Send + 'static>(py: Python, work: impl FnOnce(Arc<Monitor>) -> Result<T> + Send + 'static) -> Result<T> {
    Worker::start(work)?.wait(py)?
}

/// As [`run`], but after a signal it waits for what the work has so far. Only a second signal leaves it.
pub fn run_keeping_partial<T: Send + 'static>(
    py: Python,
    work: impl FnOnce(Arc<Monitor>) -> Result<T> + Send + 'static,
) -> Result<Partial<T>> {
    let mut worker = Worker::start(work)?;
    match worker.wait(py) {
        Ok(outcome) => Ok((outcome?, None)),
        Err(signal) => match worker.wait(py)? {
            Ok(value) => Ok((value, Some(signal.into_value(py)))),
            Err(_) => Err(signal.into()),
        },
    }
}

struct Worker<T> {
    monitor: Arc<Monitor>,
    receiver: Receiver<Result<T>>,
    thread: Option<JoinHandle<()>>,
}

impl<T: Send + 'static> Worker<T> {
    fn start(work: impl FnOnce(Arc<Monitor>) -> Result<T> + Send + 'static) -> Result<Self> {
        let (monitor, (sender, receiver)) = (Arc::new(Monitor::default()), mpsc::channel());
        let watched = Arc::clone(&monitor);
        let thread = Builder::new().stack_size(STACK_BYTES).spawn(move || drop(sender.send(work(watched))))?;
        Ok(Self { monitor, receiver, thread: Some(thread) })
    }

    /// The work's outcome, or else what a signal handler raised, in which case the work is cancelled.
    fn wait(&mut self, py: Python) -> PyResult<Result<T>> {
        loop {
            let receiver = &mut self.receiver;
            match py.detach(move || receiver.recv_timeout(SIGNAL_INTERVAL)) {
                Ok(outcome) => return Ok(outcome),
                Err(RecvTimeoutError::Timeout) => py.check_signals().inspect_err(|_| self.monitor.cancel())?,
                Err(RecvTimeoutError::Disconnected) => {
                    let panic = self.thread.take().and_then(|thread| thread.join().err());
                    std::panic::resume_unwind(panic.expect("only a panic ends the work without an outcome"))
                }
            }
        }
    }
}
