//! The command that a batch runs, and the digests of what its reports depend on.

use std::path::Path;

use hirsch::report::Format;

use super::stamp::{checksum, fingerprint};
use crate::cli::failure::Result;
use crate::cli::options::RunOptions;
use crate::cli::provenance;

/// What a batch needs to know of the command that it runs.
pub(crate) struct Task<'a> {
    pub command: &'static str,
    /// The flags that can change a result.
    pub flags: &'a [String],
    pub run: &'a RunOptions,
    pub format: Format,
    /// The input that all samples share: the queries, the patterns or the reference.
    pub fixed: &'a Path,
    pub matrix: Option<&'a Path>,
    /// Whether the two files of paired reads are one sample.
    pub pairs_files: bool,
    /// Whether a sample streams through the pipeline, or is held in memory.
    pub streams: bool,
}

impl Task<'_> {
    /// The command as reports record it. It leaves out the files and the threads, which may differ
    /// between a run and its rerun.
    pub(super) fn command_line(&self) -> String {
        let flags = self.flags.iter().map(String::as_str);
        ["hirsch", "batch", self.command].into_iter().chain(flags).collect::<Vec<_>>().join(" ")
    }

    /// What all reports depend on, besides their own samples.
    pub(super) fn recipe(&self) -> Result<Vec<String>> {
        let mut recipe = vec![env!("CARGO_PKG_VERSION").to_owned(), self.command.to_owned()];
        recipe.extend([fingerprint(self.flags), self.identify(self.fixed)?]);
        // A missing matrix file is reported later, by the command.
        recipe.extend(self.matrix.filter(|path| path.exists()).map(checksum).transpose()?);
        Ok(recipe)
    }

    /// An input's checksum, and for HTML its name too, as only that format shows it.
    pub(super) fn identify(&self, input: &Path) -> Result<String> {
        let name =
            if self.format == Format::Html { provenance::name(input) } else { String::new() };
        Ok(checksum(input)? + &name)
    }
}
