//! The arguments of a command that works on pairs.

use std::iter;
use std::path::{Path, PathBuf};

use clap::Args;
use hirsch::{Pairs, Source};

use super::{InputOptions, path_or_letters};
use crate::cli::failure::Result;
use crate::cli::warnings::runner;

#[derive(Debug, Args)]
pub(crate) struct PairOptions {
    /// FASTA, FASTQ, GenBank, EMBL or unaligned BAM, plain or compressed; '-' is standard input
    #[arg(value_parser = path_or_letters())]
    queries: PathBuf,

    /// The same; if left out, each unordered pair of QUERIES is taken once
    #[arg(required_if_eq_any = [("zip", "true"), ("literal", "true")])]
    #[arg(value_parser = path_or_letters())]
    targets: Option<PathBuf>,

    /// Pair first with first, second with second, and so on
    #[arg(long, help_heading = "Input")]
    zip: bool,
}

impl PairOptions {
    pub(crate) fn arguments(&self) -> Vec<&Path> {
        iter::once(&*self.queries).chain(self.targets.as_deref()).collect()
    }

    pub(crate) fn has_targets(&self) -> bool {
        self.targets.is_some()
    }

    pub(crate) fn pair_up(&self, queries: Source, targets: Option<Source>) -> Pairs {
        match targets {
            Some(targets) if self.zip => Pairs::Zipped(queries, targets),
            Some(targets) => Pairs::All(queries, targets),
            None => Pairs::Within(queries),
        }
    }

    /// Opens the queries, and the targets if they are a separate input.
    pub(crate) fn open(
        &self,
        input: &InputOptions,
        keeps_gaps: bool,
    ) -> Result<(Source, Option<Source>)> {
        let open = |argument: &Path, role| match input.literal {
            true => input.open(argument, role),
            false => Ok(input.read_options().gaps(keeps_gaps).open(argument, &runner())?),
        };
        Ok((
            open(&self.queries, "query")?,
            self.targets.as_ref().map(|path| open(path, "target")).transpose()?,
        ))
    }
}
