//! Ctrl-C, SIGTERM and SIGHUP cancel the work, so that what it found is still written.

use std::ffi::c_int;
use std::io::{self, IsTerminal};
use std::sync::Arc;

use signal_hook::consts::{SIGINT, SIGTERM};

use super::exit::note;
use super::pipe;
use crate::Monitor;

/// A monitor that each of those signals cancels, from now on. This starts no thread.
pub fn monitor() -> Arc<Monitor> {
    let monitor = Arc::new(Monitor::default());
    // A person who presses Ctrl-C twice wants out. Programs such as `timeout` send one signal twice, and do not.
    if io::stdin().is_terminal() && io::stderr().is_terminal() {
        let _ = signal_hook::flag::register_conditional_default(SIGINT, monitor.cancel_flag());
    }
    for signal in [SIGINT, SIGTERM].into_iter().chain(hangup()) {
        if let Err(error) = signal_hook::flag::register(signal, monitor.cancel_flag()) {
            note(format_args!("signal {signal} will end the search without a result: {error}"));
        }
    }
    pipe::give_up_on(&monitor);
    monitor
}

/// SIGHUP, unless the run was started with it ignored, as by `nohup`, so that it would outlive its terminal.
#[cfg(unix)]
fn hangup() -> Option<c_int> {
    use signal_hook::consts::SIGHUP;
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let ignored = status.lines().find_map(|line| u128::from_str_radix(line.strip_prefix("SigIgn:")?.trim(), 16).ok());
    // Where the system does not tell, a terminal does: `nohup` leaves none on either stream.
    let has_terminal = || io::stdout().is_terminal() || io::stderr().is_terminal();
    ignored.map_or_else(has_terminal, |mask| mask & (1 << (SIGHUP - 1)) == 0).then_some(SIGHUP)
}

#[cfg(not(unix))]
fn hangup() -> Option<c_int> {
    None
}
