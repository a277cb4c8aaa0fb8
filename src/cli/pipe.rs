//! Writing to a pipe or a terminal, whose reader may never read. A run that has been told to stop does not wait for it.

use std::io;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Instant;

#[cfg(unix)]
pub use unix::{open_fifo, write};

use crate::Monitor;

/// What ends the waiting. Signals and the standard streams belong to the whole process, and so does this.
static STOP: Mutex<StopConditions> = Mutex::new(StopConditions { monitor: None, deadline: None });

struct StopConditions {
    monitor: Option<Arc<Monitor>>,
    deadline: Option<Instant>,
}

fn stop() -> MutexGuard<'static, StopConditions> {
    STOP.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Gives up on a stalled reader once this monitor is cancelled.
pub fn give_up_on(monitor: &Arc<Monitor>) {
    stop().monitor = Some(Arc::clone(monitor));
}

/// Gives up on a stalled reader after this moment, or with `None` only on a signal.
pub fn give_up_at(deadline: Option<Instant>) {
    stop().deadline = deadline;
}

pub fn write_to_stderr(text: &str) -> io::Result<()> {
    let (mut stream, mut rest) = (io::stderr().lock(), text.as_bytes());
    while !rest.is_empty() {
        match write(&mut stream, rest)? {
            0 => return Err(io::ErrorKind::WriteZero.into()),
            written => rest = &rest[written..],
        }
    }
    Ok(())
}

#[cfg(not(unix))]
pub fn write(mut stream: impl io::Write, bytes: &[u8]) -> io::Result<usize> {
    stream.write_all(bytes).and_then(|()| stream.flush()).map(|()| bytes.len())
}

#[cfg(not(unix))]
pub fn open_fifo(_path: &std::path::Path) -> io::Result<Option<std::fs::File>> {
    Ok(None)
}

#[cfg(unix)]
mod unix {
    use std::fs::File;
    use std::os::fd::AsFd;
    use std::os::unix::fs::FileTypeExt;
    use std::path::Path;
    use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
    use std::time::Duration;

    use rustix::event::{PollFd, PollFlags, Timespec, poll};
    use rustix::fs::{FileType, Mode, OFlags, fstat};
    use rustix::io::Errno;

    use super::{Instant, Monitor, io, stop};

    /// A pipe that has room takes this much without blocking.
    const PIPE_BUF: usize = if cfg!(target_os = "linux") { 4096 } else { 512 };
    /// The time between two looks at the stop signal.
    const INTERVAL: Duration = Duration::from_millis(20);
    /// A reader has stalled when it has taken nothing for this long. One that is only slow must not lose its result.
    const STALL: Duration = Duration::from_secs(1);
    /// A program may send a signal and only then begin to read, so even a stalled reader gets this long after the stop.
    const GRACE: Duration = Duration::from_millis(150);

    /// A reader has been given up. Standard error often shares its pipe, and is not waited for again.
    static HAS_GIVEN_UP: AtomicBool = AtomicBool::new(false);

    /// Writes some of the bytes, as `Write::write` does.
    pub fn write(stream: impl AsFd, bytes: &[u8]) -> io::Result<usize> {
        let interval = Timespec::try_from(INTERVAL).map_err(io::Error::other)?;
        let is_file = || fstat(&stream).is_ok_and(|stat| FileType::from_raw_mode(stat.st_mode).is_file());
        let length = if bytes.len() <= PIPE_BUF || is_file() { bytes.len() } else { PIPE_BUF };
        retry(|| {
            // Any other answer, such as that a device cannot be polled, is left to the write.
            if let Ok(0) | Err(Errno::INTR) = poll(&mut [PollFd::new(&stream, PollFlags::OUT)], Some(&interval)) {
                return Ok(None);
            }
            match rustix::io::write(&stream, &bytes[..length]) {
                Err(Errno::AGAIN | Errno::INTR) => Ok(None),
                written => Ok(Some(written?)),
            }
        })
    }

    /// Opens a named pipe once it has a reader. It is `None` if the path is something else.
    pub fn open_fifo(path: &Path) -> io::Result<Option<File>> {
        if !path.metadata().is_ok_and(|metadata| metadata.file_type().is_fifo()) {
            return Ok(None);
        }
        let attempt =
            || match rustix::fs::open(path, OFlags::WRONLY | OFlags::NONBLOCK | OFlags::CLOEXEC, Mode::empty()) {
                Err(Errno::NXIO) => {
                    std::thread::sleep(INTERVAL);
                    Ok(None)
                }
                opened => Ok(Some(opened?.into())),
            };
        retry(attempt).map(Some)
    }

    /// Repeats an attempt that waits a little, until it gives something or the reader is given up.
    fn retry<T>(mut attempt: impl FnMut() -> io::Result<Option<T>>) -> io::Result<T> {
        let (began, mut stopped) = (Instant::now(), None);
        loop {
            if let Some(value) = attempt()? {
                return Ok(value);
            }
            if is_stopped() {
                let since_stop = stopped.get_or_insert_with(Instant::now).elapsed();
                if HAS_GIVEN_UP.load(Relaxed) || (since_stop >= GRACE && began.elapsed() >= STALL) {
                    HAS_GIVEN_UP.store(true, Relaxed);
                    return Err(io::Error::new(io::ErrorKind::TimedOut, "the run was stopped, and nothing is reading"));
                }
            }
        }
    }

    fn is_stopped() -> bool {
        let stop = stop();
        stop.monitor.as_deref().is_some_and(Monitor::is_cancelled)
            || stop.deadline.is_some_and(|at| Instant::now() >= at)
    }
}
