//! The inputs of a job, lane by lane.

use std::path::PathBuf;

use hirsch_fastx::Reader;
use hirsch_report::ReadGroup;

use crate::{ReadOptions, Result, Runner, Source, WarningKind};

/// Further reads of a [`MapJob`](crate::MapJob)'s sample: one file, or two of mates.
///
/// The files are opened in their turn, so a job may have thousands. They must not be pipes. Each
/// lane is mapped as it would be alone, with its own insert size.
#[derive(Debug, Clone)]
#[must_use]
pub struct Lane {
    reads: PathBuf,
    mates: Option<PathBuf>,
    options: ReadOptions,
    pub(super) read_group: Option<ReadGroup>,
}

/// A lane whose files are open.
#[derive(Debug)]
pub(super) struct OpenLane {
    pub reads: Source,
    pub mates: Option<Source>,
    pub read_group: Option<ReadGroup>,
}

impl Lane {
    /// The reads of one file.
    pub fn new(reads: impl Into<PathBuf>) -> Self {
        Self { reads: reads.into(), mates: None, options: ReadOptions::default(), read_group: None }
    }

    /// Makes them the first reads of pairs, whose second reads are in this file.
    pub fn with_mates(self, mates: impl Into<Option<PathBuf>>) -> Self {
        Self { mates: mates.into(), ..self }
    }

    /// Sets how the files are read.
    pub fn with_options(self, options: ReadOptions) -> Self {
        Self { options, ..self }
    }

    /// Sets the read group of its records, in place of [the report's](crate::ReportOptions::read_group).
    pub fn with_read_group(self, read_group: impl Into<Option<ReadGroup>>) -> Self {
        Self { read_group: read_group.into(), ..self }
    }

    /// The header lines of those of its files that are BAM.
    pub(super) fn header_lines(&self) -> Result<Vec<Vec<u8>>> {
        let mut lines = Vec::new();
        for file in [&self.reads].into_iter().chain(&self.mates) {
            lines.extend_from_slice(Reader::from_path(file)?.header_lines());
        }
        Ok(lines)
    }

    pub(super) fn open(self, runner: &Runner) -> Result<OpenLane> {
        let reads = self.options.open(self.reads, runner)?;
        reads.require_records().unwrap_or_else(|empty| runner.warn(WarningKind::Input, empty));
        let mates = self.mates.map(|mates| self.options.open(mates, runner)).transpose()?;
        Ok(OpenLane { reads, mates, read_group: self.read_group })
    }
}
