//! Ctrl-C and SIGTERM cancel the search, so that what it found is still written.

use std::io::{self, IsTerminal};
use std::sync::Arc;

use signal_hook::consts::{SIGINT, SIGTERM};

use super::exit::note;
use crate::Monitor;

/// A monitor that either signal cancels, from now on. This starts no thread.
pub fn monitor() -> Arc<Monitor> {
    let monitor = Arc::new(Monitor::default());
    // A person who presses Ctrl-C twice wants out. Programs such as `timeout` send one signal twice, and do not.
    if io::stdin().is_terminal() && io::stderr().is_terminal() {
        let _ = signal_hook::flag::register_conditional_default(SIGINT, monitor.cancel_flag());
    }
    for signal in [SIGINT, SIGTERM] {
        if let Err(error) = signal_hook::flag::register(signal, monitor.cancel_flag()) {
            note(format_args!("signal {signal} will end the search without a result: {error}"));
        }
    }
    monitor
}
