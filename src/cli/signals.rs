//! Ctrl-C and SIGTERM cancel the search, so that what it found is still written.

use std::sync::Arc;

use signal_hook::consts::{SIGINT, SIGTERM};

use super::exit::note;
use crate::Monitor;

/// A monitor that either signal cancels, from now on. This starts no thread.
pub fn monitor() -> Arc<Monitor> {
    let monitor = Arc::new(Monitor::default());
    for signal in [SIGINT, SIGTERM] {
        if let Err(error) = signal_hook::flag::register(signal, monitor.cancel_flag()) {
            note(format_args!("signal {signal} will end the search without a result: {error}"));
        }
    }
    monitor
}
