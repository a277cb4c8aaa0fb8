//! Running a search, and cancelling it.

use std::ffi::c_void;
use std::ops::ControlFlow;
use std::sync::Arc;

use boxwood::{Monitor, Region, Solver};

use crate::answer::{BoxwoodAnswer, BoxwoodBox, Stored};
use crate::boundary::{given, guard};
use crate::solver::BoxwoodSolver;

/// A way to cancel a search from another thread or a signal handler.
pub struct BoxwoodMonitor(Arc<Monitor>);

/// Sees a proved box, which is valid only during the call, and returns whether the search should go on.
///
/// Calls come one at a time, from any thread of the search. It must not throw, or leave by `longjmp`.
pub type BoxwoodCallback = Option<unsafe extern "C" fn(root: *const BoxwoodBox, context: *mut c_void) -> bool>;

struct Listener {
    callback: BoxwoodCallback,
    context: *mut c_void,
}

// SAFETY: the header tells the caller that any thread may call back, one at a time.
unsafe impl Send for Listener {}

impl Listener {
    fn show(&mut self, root: &Region) -> ControlFlow<()> {
        // SAFETY: the caller vouches for its function and context, and the stored box outlives the call.
        let goes_on = self.callback.is_none_or(|callback| unsafe { callback(Stored::new(root).view(), self.context) });
        if goes_on { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    }
}

/// Searches the whole domain. `on_root`, its `context` and `monitor` may be null.
///
/// A search that stops early still gives an answer. Every solution lies in some box of it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn boxwood_solve(
    solver: Option<&BoxwoodSolver>,
    on_root: BoxwoodCallback,
    context: *mut c_void,
    monitor: Option<&BoxwoodMonitor>,
) -> Option<Box<BoxwoodAnswer>> {
    guard(|| {
        let solver = watched(given(solver, "solver")?, monitor);
        let mut listener = Listener { callback: on_root, context };
        Ok(Box::new(BoxwoodAnswer::new(solver.solve_with(|root| listener.show(root))?)))
    })
}

/// A copy of the solver that the monitor can cancel.
pub(crate) fn watched(own: &BoxwoodSolver, monitor: Option<&BoxwoodMonitor>) -> Solver {
    let mut solver = own.solver.clone();
    solver.options_mut().monitor = monitor.map(|monitor| Arc::clone(&monitor.0));
    solver
}

/// Makes a monitor.
#[unsafe(no_mangle)]
pub extern "C" fn boxwood_monitor_new() -> Box<BoxwoodMonitor> {
    Box::new(BoxwoodMonitor(Arc::default()))
}

/// Stops the monitor's searches soon, and later ones at once. It does nothing if the monitor is null.
#[unsafe(no_mangle)]
pub extern "C" fn boxwood_monitor_cancel(monitor: Option<&BoxwoodMonitor>) {
    if let Some(monitor) = monitor {
        monitor.0.cancel();
    }
}

/// Frees a monitor that no search is using, or does nothing if it is null.
#[unsafe(no_mangle)]
pub extern "C" fn boxwood_monitor_free(monitor: Option<Box<BoxwoodMonitor>>) {
    drop(monitor);
}
