//! The commands, one to a file.

mod align;
mod batch;
mod completions;
mod diff;
mod distance;
mod explain;
mod find;
mod index;
mod man;
mod map;
mod search;

use clap::Subcommand;

use crate::cli::failure::Result;

#[derive(Debug, Subcommand)]
pub(crate) enum Command {
    /// Align every query with every target
    Align(align::Align),
    /// Find each query's best targets in a database
    Search(search::Search),
    /// Map reads to a reference, with a proven bound on each read's best score
    Map(map::Map),
    /// Say how genomes differ from a reference: identity, variants, an alignment for a tree
    Diff(diff::Diff),
    /// Store the index that `map` would build
    Index(index::Index),
    /// Find every place where a pattern occurs within K edits
    Find(find::Find),
    /// Measure edit distances, or longest common subsequences or substrings
    Distance(distance::Distance),
    /// Show the filled table of a short pair, and every optimal alignment in it
    Explain(explain::Explain),
    /// Run search, find, map or diff on many files, with a report for each and one summary
    #[command(subcommand)]
    Batch(batch::Batch),
    /// Write a script that completes commands and flags in a shell
    Completions(completions::Completions),
    /// Write manual pages
    Man(man::Man),
}

impl Command {
    pub(crate) fn run(&self) -> Result<()> {
        match self {
            Self::Align(command) => command.run(),
            Self::Search(command) => command.run(),
            Self::Map(command) => command.run(),
            Self::Diff(command) => command.run(),
            Self::Index(command) => command.run(),
            Self::Find(command) => command.run(),
            Self::Distance(command) => command.run(),
            Self::Explain(command) => command.run(),
            Self::Batch(command) => command.run(),
            Self::Completions(command) => command.run(),
            Self::Man(command) => command.run(),
        }
    }
}
