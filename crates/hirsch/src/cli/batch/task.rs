//! The command that a batch runs, and the digests of what its reports depend on.

use std::path::Path;

use hirsch::report::Format;

use super::input::Input;
use super::stamp::fingerprint;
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
    /// That of the reports.
    pub extension: &'static str,
    /// The input that all samples share: the queries, the patterns or the reference.
    pub fixed: &'a Path,
    pub matrix: Option<&'a Path>,
    pub grouping: Grouping,
    /// Whether a sample streams through the pipeline, or is held in memory.
    pub streams: bool,
}

/// Which files make one sample.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Grouping {
    /// Each file is a sample.
    Files,
    /// The files hold reads. Those of a sequencer's `run` are grouped as it names them, and unless
    /// they are `interleaved`, two files of mates are one sample.
    Reads { run: bool, interleaved: bool },
}

impl<'a> Task<'a> {
    /// The command as reports record it. It leaves out the files and the threads, which may differ
    /// between a run and its rerun.
    pub(super) fn command_line(&self) -> String {
        let flags = self.flags.iter().map(String::as_str);
        ["hirsch", "batch", self.command].into_iter().chain(flags).collect::<Vec<_>>().join(" ")
    }

    /// What all reports depend on, besides their own samples, and the files among that.
    pub(super) fn recipe(&self) -> Result<(Vec<String>, Vec<Input<'a>>)> {
        let fixed = Input::hash(self.fixed)?;
        // A missing matrix file is reported later, by the command.
        let matrix = self.matrix.filter(|path| path.exists()).map(Input::hash).transpose()?;
        let mut recipe = vec![env!("CARGO_PKG_VERSION").to_owned(), self.command.to_owned()];
        recipe.extend([fingerprint(self.flags), self.identify(&fixed)]);
        recipe.extend(matrix.iter().map(|matrix| matrix.checksum.clone()));
        Ok((recipe, [fixed].into_iter().chain(matrix).collect()))
    }

    /// An input's checksum, and for HTML its name too, as only that format shows it.
    pub(super) fn identify(&self, input: &Input<'_>) -> String {
        let name =
            if self.format == Format::Html { provenance::name(input.path) } else { String::new() };
        input.checksum.clone() + &name
    }
}
