//! The flags of `ibexopt` that have no counterpart. The others are aliases of Boxwood's own.

use clap::{ArgAction, Args};

use crate::cli::exit::note;

#[derive(Args)]
pub struct IbexFlags {
    #[arg(short = 'v', long, action = ArgAction::Version, hide = true)]
    version: (),
    #[arg(long, hide = true)]
    rigor: bool,
    #[arg(long, hide = true)]
    kkt: bool,
    #[arg(long, hide = true)]
    trace: bool,
    #[arg(long, hide = true)]
    simpl: Option<u8>,
    #[arg(long, hide = true, allow_negative_numbers = true)]
    initial_loup: Option<f64>,
    #[arg(long, hide = true, allow_negative_numbers = true)]
    random_seed: Option<f64>,
    #[arg(long, hide = true)]
    no_split: Option<String>,
    #[arg(short, long, hide = true)]
    input: Option<String>,
    #[arg(long, hide = true)]
    output_no_obj: bool,
}

impl IbexFlags {
    /// Says of each flag that was given why it has no effect.
    pub fn explain(&self) {
        let flags = [
            (self.rigor, "rigor", "equations hold exactly, unless --eq-tol relaxes them"),
            (self.kkt, "kkt", "the first- and second-order tests run wherever they pay"),
            (self.trace, "trace", "the progress line on a terminal shows both bounds"),
            (self.simpl.is_some(), "simpl", "the compiler picks its own rewritings, none of which changes the answer"),
            (self.initial_loup.is_some(), "initial-loup", "only the value of a proved point counts as a bound"),
            (self.random_seed.is_some(), "random-seed", "the search makes no random choice"),
            (self.no_split.is_some(), "no-split", "any variable may be split"),
            (self.input.is_some(), "input", "a search goes on from a file of its own, with --checkpoint and --resume"),
            (self.output_no_obj, "output-no-obj", "no box of the result has the objective as a variable"),
        ];
        for (_, name, reason) in flags.into_iter().filter(|flag| flag.0) {
            note(format_args!("--{name} has no effect: {reason}"));
        }
    }
}
