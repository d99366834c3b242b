//! Samples, and the names of their reports.

use std::collections::HashMap;
use std::path::PathBuf;

use super::folder::SUMMARIES;
use super::lanes::{self, Lane};
use crate::cli::failure::{Failure, Result};

/// The longest name of a sample. It leaves room for the extensions of a report and its stamp within
/// a file name's 255 bytes.
const MAX_NAME_BYTES: usize = 230;

#[derive(Debug)]
pub(crate) struct Sample {
    pub name: String,
    /// In the order in which they are read.
    pub files: Vec<PathBuf>,
    /// Of each lane: what `{lane}` stands for, and how many of the files are its own.
    lanes: Vec<(String, usize)>,
}

impl Sample {
    /// A sample of one file, or of two: the reads and their mates.
    pub(super) fn new(name: String, files: Vec<PathBuf>) -> Self {
        Self::of_lanes(name, vec![Lane { name: None, files }])
    }

    pub(super) fn of_lanes(name: String, lanes: Vec<Lane>) -> Self {
        let counts = lanes.iter().map(|lane| lane.files.len());
        let labelled = lanes::labels(&lanes).into_iter().zip(counts).collect();
        Self {
            name,
            files: lanes.into_iter().flat_map(|lane| lane.files).collect(),
            lanes: labelled,
        }
    }

    /// Each lane's label, and its one or two files.
    pub(crate) fn lanes(&self) -> impl Iterator<Item = (&str, &[PathBuf])> {
        let mut rest = &self.files[..];
        self.lanes.iter().map(move |(label, count)| {
            (label.as_str(), rest.split_off(..*count).expect("the lanes share out the files"))
        })
    }

    /// The report's file name.
    pub(super) fn report(&self, extension: &str) -> String {
        let plain = format!("{}.{extension}", self.name);
        match SUMMARIES.iter().any(|summary| summary.eq_ignore_ascii_case(&plain)) {
            true => format!("{}.report.{extension}", self.name),
            false => plain,
        }
    }

    /// The total size of the sample's files, in bytes.
    pub(super) fn size(&self) -> u64 {
        self.files
            .iter()
            .filter_map(|file| file.metadata().ok())
            .map(|metadata| metadata.len())
            .sum()
    }
}

/// Refuses a sample name that is not a plain file name, and two names that differ only in case,
/// which some file systems treat as one.
pub(super) fn check(samples: &[Sample], extension: &str) -> Result<()> {
    let mut seen = HashMap::new();
    for sample in samples {
        let (name, file) = (&sample.name, sample.files[0].display());
        let fault = match name {
            _ if name.is_empty() || name.starts_with('.') => "is empty or starts with a dot",
            _ if name.contains(['/', '\\']) => "has a slash",
            _ if name.contains(char::is_control) => "has a control character",
            _ if name.len() > MAX_NAME_BYTES => "is too long for a file",
            _ => "",
        };
        if !fault.is_empty() {
            let name = name.escape_debug();
            return Err(Failure::Usage(format!("the sample name '{name}' of {file} {fault}")));
        }
        let report = sample.report(extension);
        if let Some(other) = seen.insert(report.to_lowercase(), sample) {
            return Err(Failure::Usage(format!(
                "{} and {file} would share the report {report}; in a --sheet, give them different \
                 names, or one name to join them",
                other.files[0].display()
            )));
        }
    }
    Ok(())
}
