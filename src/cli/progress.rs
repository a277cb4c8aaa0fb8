//! A line on the terminal that shows how a long search or check is going.

use std::io;
use std::sync::Arc;
use std::sync::mpsc::{RecvTimeoutError, Sender, channel};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use crate::Monitor;
use crate::base::counted;
use crate::cli::pipe;
use crate::io::format::Outward;

const REFRESH: Duration = Duration::from_millis(250);
const CELLS: usize = 20;
/// Returns to the start of the line and erases it.
const ERASE: &str = "\r\x1b[K";

/// Redraws itself from a thread of its own, and is erased when it is dropped. A short search never shows it.
pub struct ProgressBar {
    stop: Sender<()>,
    painter: Option<JoinHandle<()>>,
}

impl ProgressBar {
    pub fn show(monitor: Arc<Monitor>) -> Self {
        Self::counting(monitor, roots_and_nodes)
    }

    pub fn of_bounds(monitor: Arc<Monitor>) -> Self {
        Self::counting(monitor, bounds_and_nodes)
    }

    /// `counts` gives the words that follow the bar.
    pub fn counting(monitor: Arc<Monitor>, counts: fn(&Monitor) -> String) -> Self {
        let ((stop, stopped), start) = (channel(), Instant::now());
        let paint = move || {
            let mut is_drawn = false;
            while stopped.recv_timeout(REFRESH) == Err(RecvTimeoutError::Timeout) {
                is_drawn |= draw(&line(&monitor, counts, start.elapsed())).is_ok();
            }
            if is_drawn {
                let _ = draw("");
            }
        };
        Self { stop, painter: thread::Builder::new().spawn(paint).ok() }
    }
}

impl Drop for ProgressBar {
    fn drop(&mut self) {
        let _ = self.stop.send(());
        if let Some(painter) = self.painter.take() {
            let _ = painter.join();
        }
    }
}

fn draw(line: &str) -> io::Result<()> {
    pipe::write_to_stderr(&format!("{ERASE}{line}"))
}

fn roots_and_nodes(monitor: &Monitor) -> String {
    format!("{}, {}", counted(monitor.roots() as usize, "root"), counted(monitor.nodes() as usize, "node"))
}

fn bounds_and_nodes(monitor: &Monitor) -> String {
    format!("optimum in {}, {}", Outward(monitor.optimum()), counted(monitor.nodes() as usize, "node"))
}

fn line(monitor: &Monitor, counts: fn(&Monitor) -> String, elapsed: Duration) -> String {
    let share = monitor.share_done();
    let bar = "#".repeat((share * CELLS as f64) as usize);
    let counts = counts(monitor);
    format!("[{bar:-<CELLS$}] {:4.1}%  {counts}, {} s", (1000.0 * share).floor() / 10.0, elapsed.as_secs())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_line_shows_the_share_and_the_roots() {
        let monitor = Monitor::default();
        monitor.advance(40, 0.25);
        monitor.count_root();
        assert_eq!(
            line(&monitor, roots_and_nodes, Duration::from_secs(3)),
            "[#####---------------] 25.0%  1 root, 40 nodes, 3 s"
        );
    }
}
