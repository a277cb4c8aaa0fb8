//! Groups of flags that map onto the library's options.

use std::time::Duration;

use clap::Args;

use crate::Options;

/// It stands for any longer time, which a clock might not be able to add.
const CENTURY_IN_SECONDS: f64 = 3.2e9;

#[derive(Args)]
#[command(next_help_heading = "Search")]
pub struct SearchFlags {
    /// Do not split a box that is narrower than this [default: to suit each variable's scale, or the size of a set]
    #[arg(short, long, alias = "eps-min", value_name = "WIDTH", value_parser = size, allow_hyphen_values = true)]
    eps: Option<f64>,

    /// Do not split an interval whose width is below this share of its magnitude
    #[arg(long, value_name = "SHARE", value_parser = size, allow_hyphen_values = true)]
    rel_eps: Option<f64>,

    /// Cut the boxes of a curve or surface to at most this width [default: to suit a picture of a curve]
    #[arg(short = 'E', long, value_name = "WIDTH", value_parser = width, allow_hyphen_values = true)]
    eps_max: Option<f64>,

    /// Stop this long after the start, and print what was found
    #[arg(short, long, value_name = "SECONDS", value_parser = seconds, allow_hyphen_values = true)]
    timeout: Option<Duration>,

    /// Use at most this many threads [default: one for each core]
    #[arg(long, value_name = "N", value_parser = count, allow_hyphen_values = true)]
    threads: Option<usize>,

    /// Stop after this many boxes [default: 200000 for roots; none for a set]
    #[arg(long, value_name = "N", value_parser = count, allow_hyphen_values = true)]
    max_boxes: Option<usize>,

    /// Stop at the first proved solution
    #[arg(long, alias = "stop-at-first")]
    first: bool,

    /// With interval parameters, pave the solutions of a square system instead of giving one box for each branch
    #[arg(long)]
    pave: bool,

    /// Take the two ends of these variables' domains as one point, such as a,b for two angles in [-pi, pi]
    #[arg(long, value_name = "NAMES")]
    periodic: Vec<String>,
}

impl SearchFlags {
    pub fn options(&self) -> Options {
        Options {
            eps: self.eps,
            rel_eps: self.rel_eps.unwrap_or(0.0),
            max_width: self.eps_max,
            timeout: self.timeout,
            threads: self.threads,
            max_boxes: self.max_boxes,
            first: self.first,
            pave: self.pave,
            periodic: self.periodic.iter().flat_map(|list| split_names(list)).collect(),
            ..Options::default()
        }
    }
}

pub fn size(text: &str) -> Result<f64, &'static str> {
    let size = text.parse().ok().filter(|size: &f64| size.is_finite() && *size >= 0.0);
    size.ok_or("expected a finite number that is not negative")
}

fn width(text: &str) -> Result<f64, &'static str> {
    text.parse().ok().filter(|width: &f64| *width > 0.0).ok_or("expected a number above 0")
}

pub fn seconds(text: &str) -> Result<Duration, &'static str> {
    Ok(Duration::from_secs_f64(size(text)?.min(CENTURY_IN_SECONDS)))
}

pub fn count(text: &str) -> Result<usize, &'static str> {
    let count = size(text).ok().filter(|&count| count >= 1.0 && count.fract() == 0.0);
    count.map(|count| count as usize).ok_or("expected a whole number, at least 1")
}

/// Splits a list of names at its commas, but not at that of `A(1,2)`.
pub fn split_names(list: &str) -> Vec<String> {
    let mut in_brackets = false;
    let parts = list.split(|letter| {
        in_brackets = letter == '(' || (in_brackets && letter != ')');
        letter == ',' && !in_brackets
    });
    parts.map(|name| name.split_whitespace().collect()).collect()
}
