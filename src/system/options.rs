//! What a caller can ask of a search. The command's flags map onto these values.

use std::sync::Arc;
use std::time::Duration;

use crate::base::Stop;
use crate::{Backend, Error, Monitor, Strategy};

/// How precise a search is, and when it stops. Start from `Options::default()` and set what you need.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// The width below which a box is not split. By default it follows the scale of each variable, and is 10⁻⁸ for one
    /// of everyday size. A set of solutions gets a precision that suits its size.
    pub eps: Option<f64>,
    /// The share of its magnitude below which an interval is not split, whatever `eps` is. The default is 0.
    pub rel_eps: f64,
    /// The greatest width of a [`Manifold`](crate::Kind::Manifold) box. By default a curve's boxes suit a picture of
    /// it, and a surface's are as wide as can be proved.
    pub max_width: Option<f64>,
    /// Stops the search after this long, with [`Status::Timeout`](crate::Status::Timeout).
    pub timeout: Option<Duration>,
    /// The most threads to use. The default is one for each core; a short search uses only the calling thread.
    pub threads: Option<usize>,
    /// Stops the search after this many boxes, with [`Status::Limit`](crate::Status::Limit).
    ///
    /// By default a set of solutions has no limit. A list of roots has one of 200,000 boxes, or four million bounds if
    /// that is less, in case the system turns out to have infinitely many.
    pub max_boxes: Option<usize>,
    /// Stops the search after about this many nodes, with [`Status::Limit`](crate::Status::Limit).
    pub max_nodes: Option<u64>,
    /// Stops the search at the first proved solution, with [`Status::Limit`](crate::Status::Limit).
    pub first: bool,
    /// Paves the solutions of a square system with interval parameters, instead of giving one box for each branch.
    pub pave: bool,
    /// The names of variables, such as angles, whose domain is one period: a root at both ends is reported once.
    ///
    /// A search is refused unless that period is proved.
    pub periodic: Vec<String>,
    /// Lets another thread watch or cancel the search.
    pub monitor: Option<Arc<Monitor>>,
    /// The default is [`Backend::detect`].
    pub backend: Option<Backend>,
    /// Which algorithms to use. It affects the speed, and never what is proved.
    pub strategy: Strategy,
}

impl Options {
    pub(crate) fn check(&self) -> Result<(), Error> {
        for (name, value) in [("eps", self.eps.unwrap_or(0.0)), ("rel-eps", self.rel_eps)] {
            if !(value.is_finite() && value >= 0.0) {
                return Err(Error::invalid(format!(
                    "{name} must be a finite number that is not negative, not {value}"
                )));
            }
        }
        if let Some(width) = self.max_width.filter(|width| width.is_nan() || *width <= 0.0) {
            return Err(Error::invalid(format!("eps-max must be above 0, not {width}")));
        }
        if self.threads == Some(0) {
            return Err(Error::invalid("threads must be at least 1"));
        }
        self.strategy.check()
    }

    /// The signal to stop for work that begins now.
    pub(crate) fn stop(&self) -> Stop {
        Stop::new(self.monitor.clone(), self.timeout)
    }
}
