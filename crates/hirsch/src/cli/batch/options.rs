//! Which samples a batch has, and where their reports go.

use std::fs::File;
use std::path::{Path, PathBuf};

use clap::Args;

use super::samples::{self, Sample};
use super::{Task, listing, mate_files, sheet};
use crate::cli::failure::{Failure, Result};

#[derive(Debug, Args)]
pub(crate) struct BatchOptions {
    /// Sequence files, plain or compressed, and folders of them
    #[arg(required_unless_present = "sheet")]
    inputs: Vec<PathBuf>,

    /// A CSV or TSV table of more inputs: sample, path and, if there is one, the mates' path
    #[arg(long, value_name = "FILE", help_heading = "Batch")]
    pub(super) sheet: Option<PathBuf>,

    /// The folder for the reports and the summary; a rerun skips what is up to date in it
    #[arg(long, value_name = "DIR", help_heading = "Batch")]
    pub(super) out_dir: PathBuf,
}

impl BatchOptions {
    pub(super) fn samples(&self, task: &Task<'_>) -> Result<Vec<Sample>> {
        let mut paths = self.inputs.iter().chain(&self.sheet).map(PathBuf::as_path);
        if task.fixed == "-" || paths.any(|path: &Path| path == "-") {
            return Err(Failure::usage("a batch reads files, and not standard input ('-')"));
        }
        let mut samples = listing::list(&self.inputs, task.fixed, &self.out_dir)?;
        if task.pairs_files {
            samples = mate_files::pair_up(samples);
        }
        if let Some(path) = &self.sheet {
            let file = File::open(path).map_err(|error| Failure::at(path.display(), error))?;
            let entries = sheet::read(file, path.parent().unwrap_or(path));
            let entries = entries.map_err(|cause| Failure::at(path.display(), cause))?;
            samples.extend(entries.into_iter().map(|(name, files)| Sample { name, files }));
        }
        samples::check(&samples, task.extension)?;
        Ok(samples)
    }
}
