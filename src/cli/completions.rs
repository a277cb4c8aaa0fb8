//! `boxwood completions`.

use clap::{Args, CommandFactory};
use clap_complete::Shell;

use super::exit::{Exit, Failure};
use super::output::Destination;

/// Print a shell's script for completing the command
#[derive(Args)]
#[command(after_help = "Example:\n  source <(boxwood completions bash)")]
pub struct Arguments {
    /// The shell
    shell: Shell,
}

impl Arguments {
    pub fn run(self) -> Result<Exit, Failure> {
        // The generator panics if it cannot write, so it writes to memory.
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut super::Arguments::command(), "boxwood", &mut script);
        Destination::standard().print(|out| out.write_all(&script))?;
        Ok(Exit::Success)
    }
}
