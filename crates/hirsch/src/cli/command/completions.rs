//! `hirsch completions`: a script that completes commands and flags in a shell.

use clap::{Args, CommandFactory};
use clap_complete::Shell;

use crate::cli::Cli;
use crate::cli::failure::Result;
use crate::cli::output::write_whole;

const EXAMPLES: &str = "\
Examples:
  hirsch completions bash > ~/.local/share/bash-completion/completions/hirsch
  hirsch completions fish > ~/.config/fish/completions/hirsch.fish";

#[derive(Debug, Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Completions {
    /// The shell to complete in
    #[arg(value_enum, ignore_case = true)]
    shell: Shell,
}

impl Completions {
    pub(crate) fn run(&self) -> Result<()> {
        // The generator panics if it cannot write, so it writes to memory.
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut Cli::command(), "hirsch", &mut script);
        write_whole(None, &script)
    }
}
