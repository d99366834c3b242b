//! Which samples a batch has, and where their reports go.

use std::collections::HashMap;
use std::fs::{self, File};
use std::path::{Path, PathBuf};

use clap::Args;
use unicode_normalization::UnicodeNormalization;

use super::lanes::{self, Lane};
use super::samples::{self, Sample};
use super::sheet::{self, Entry};
use super::{Grouping, Task, listing, mate_files, run_folder};
use crate::cli::failure::{Failure, Result};
use crate::cli::output::write_whole;
use crate::cli::status::Status;

#[derive(Debug, Args)]
pub(crate) struct BatchOptions {
    /// Sequence files, plain or compressed, and folders of them
    #[arg(required_unless_present = "sheet")]
    inputs: Vec<PathBuf>,

    /// A CSV or TSV table of more inputs: sample, path and perhaps the mates' path; a sample may have
    /// several rows
    #[arg(long, value_name = "FILE", help_heading = "Batch")]
    pub(super) sheet: Option<PathBuf>,

    /// The folder for the reports and the summary; a rerun skips what is up to date in it
    #[arg(long, value_name = "DIR", help_heading = "Batch", required_unless_present = "list")]
    out_dir: Option<PathBuf>,

    /// Only list each sample's files, as JSON Lines
    #[arg(long, help_heading = "Batch")]
    pub(super) list: bool,
}

impl BatchOptions {
    /// It is empty if only the list is asked for.
    pub(super) fn out_dir(&self) -> &Path {
        self.out_dir.as_deref().unwrap_or(Path::new(""))
    }

    pub(super) fn samples(&self, task: &Task<'_>) -> Result<Vec<Sample>> {
        let mut paths = self.inputs.iter().chain(&self.sheet).map(PathBuf::as_path);
        if task.fixed == "-" || paths.any(|path: &Path| path == "-") {
            return Err(Failure::usage("a batch reads files, and not standard input ('-')"));
        }
        if task.fixed.is_dir() {
            let cause = "it is a folder, but the file that all samples share comes first";
            return Err(Failure::at(task.fixed.display(), cause));
        }
        let status = Status::new(task.run.quiet);
        let (mut samples, single) = match task.grouping {
            Grouping::Reads { run: true, .. } => {
                run_folder::list(&self.inputs, task.fixed, self.out_dir(), &status)?
            }
            _ => (Vec::new(), listing::list(&self.inputs, task.fixed, self.out_dir())?),
        };
        if let Grouping::Reads { run: false, .. } = task.grouping {
            run_folder::advise(&single, &self.inputs, &status);
        }
        samples.extend(match task.grouping {
            Grouping::Reads { interleaved: false, .. } => mate_files::pair_up(single),
            _ => single,
        });
        if let Some(path) = &self.sheet {
            samples.extend(self.in_sheet(path, task)?);
        }
        samples::check(&samples, task.extension)?;
        Ok(samples)
    }

    /// The samples of a sheet, in the order of their first rows.
    fn in_sheet(&self, path: &Path, task: &Task<'_>) -> Result<Vec<Sample>> {
        let file = File::open(path).map_err(|error| Failure::at(path.display(), error))?;
        let entries = sheet::read(file, path.parent().unwrap_or(path));
        let (mut named, mut first_lines, mut spellings) =
            (Vec::new(), HashMap::new(), HashMap::new());
        for Entry { line, sample, lane } in
            entries.map_err(|cause| Failure::at(path.display(), cause))?
        {
            // An accent may be saved as part of its letter, or after it.
            let sample = spellings.entry(String::from_iter(sample.nfc())).or_insert(sample).clone();
            let lanes = match &lane.files[..] {
                [folder] if folder.is_dir() && task.grouping != Grouping::Files => {
                    // A folder without reads is left as it is, and fails only its own sample.
                    match listing::in_folder(folder, task.fixed, self.out_dir()) {
                        Ok(files) => run_folder::lanes_in_folder(files, lane.name),
                        Err(_) => vec![lane],
                    }
                }
                _ => vec![lane],
            };
            for file in lanes.iter().flat_map(|lane: &Lane| &lane.files) {
                let real = fs::canonicalize(file).unwrap_or_else(|_| file.clone());
                let first = *first_lines.entry((sample.clone(), real)).or_insert(line);
                if first != line {
                    let file = file.display();
                    let cause =
                        format!("line {line}: the sample has {file} already, from line {first}");
                    return Err(Failure::at(path.display(), cause));
                }
            }
            named.extend(lanes.into_iter().map(|lane| (sample.clone(), lane)));
        }
        let samples = lanes::group(named).into_iter();
        let samples = Vec::from_iter(samples.map(|(name, lanes)| Sample::of_lanes(name, lanes)));
        if task.grouping != Grouping::Files {
            samples.iter().for_each(mate_files::warn_of_misplaced_mates);
        }
        Ok(samples)
    }
}

/// Prints a line for each lane of each sample.
pub(super) fn print(samples: &[Sample]) -> Result<()> {
    #[derive(serde::Serialize)]
    struct Line<'a> {
        sample: &'a str,
        lane: &'a str,
        files: &'a [PathBuf],
    }
    let mut text = Vec::new();
    for sample in samples {
        for (lane, files) in sample.lanes() {
            let written =
                serde_json::to_writer(&mut text, &Line { sample: &sample.name, lane, files });
            written.map_err(|error| Failure::at(files[0].display(), error))?;
            text.push(b'\n');
        }
    }
    write_whole(None, &text)
}
