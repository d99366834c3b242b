//! `hirsch batch`: the commands that can run on many samples.

use clap::Subcommand;

use super::{diff, find, map, search};
use crate::cli::failure::Result;

#[derive(Debug, Subcommand)]
pub(crate) enum Batch {
    /// Find each query's best targets in each genome
    Search(search::BatchSearch),
    /// Find every place where a pattern occurs in each file
    Find(find::BatchFind),
    /// Map each sample's reads to one reference
    Map(map::BatchMap),
    /// Say how each genome differs from one reference
    Diff(diff::BatchDiff),
}

impl Batch {
    pub(crate) fn run(&self) -> Result<()> {
        match self {
            Self::Search(command) => command.run(),
            Self::Find(command) => command.run(),
            Self::Map(command) => command.run(),
            Self::Diff(command) => command.run(),
        }
    }
}
