//! The flags of `ibexsolve` that have no counterpart. The others are aliases of Boxwood's own.

use clap::{ArgAction, Args};

use crate::cli::exit::note;

#[derive(Args)]
pub struct IbexFlags {
    #[arg(short = 'v', long, action = ArgAction::Version, hide = true)]
    version: (),
    #[arg(long, hide = true)]
    simpl: Option<u8>,
    #[arg(long, hide = true, value_parser = ["true", "false", "full-rank", "half-ball"])]
    boundary: Option<String>,
    #[arg(long, hide = true)]
    forced_params: Option<String>,
    #[arg(long, hide = true)]
    no_split: Option<String>,
    #[arg(long, hide = true, allow_negative_numbers = true)]
    random_seed: Option<f64>,
    #[arg(long, hide = true)]
    bfs: bool,
}

impl IbexFlags {
    /// Says of each flag that was given why it has no effect.
    pub fn explain(&self) {
        let flags = [
            (self.simpl.is_some(), "simpl", "the compiler picks its own rewritings, none of which changes the answer"),
            (self.boundary.is_some(), "boundary", "a box is `boundary` only when it is proved to hold one root"),
            (self.forced_params.is_some(), "forced-params", "each manifold box picks and lists its free variables"),
            (self.no_split.is_some(), "no-split", "any variable may be split, unless it is declared as a constant"),
            (self.random_seed.is_some(), "random-seed", "the search makes no random choice"),
            (self.bfs, "bfs", "the search is depth first, so that its memory stays small"),
        ];
        for (_, name, reason) in flags.into_iter().filter(|flag| flag.0) {
            note(format_args!("--{name} has no effect: {reason}"));
        }
    }
}
