//! The `hirsch` command: flags, messages and files, over the library's jobs.

mod batch;
mod command;
mod failure;
mod options;
mod output;
mod provenance;
mod sink;
mod status;
mod warnings;

use std::process::ExitCode;

use clap::Parser;

use crate::cli::command::Command;

const EXAMPLES: &str = "\
Examples:
  hirsch align human.fa orang.fa
  hirsch align --literal GATTACA GCATTACA
  hirsch search queries.fa proteins.fa.gz --top 5

`hirsch COMMAND --help` lists a command's options.";

/// Exact DNA, RNA and protein alignment at the speed of heuristics
#[derive(Debug, Parser)]
#[command(version, after_help = EXAMPLES, max_term_width = 100)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

fn main() -> ExitCode {
    output::clean_up_on_signals();
    match Cli::parse().command.run() {
        Ok(()) => ExitCode::SUCCESS,
        Err(failure) => failure.report(),
    }
}
