//! From files and folders to samples.

use std::collections::HashSet;
use std::fs;
use std::path::{Path, PathBuf};

use hirsch::fastx::{Cause, Reader};

use super::extensions::{file_name, is_fasta_or_fastq, is_sequence_file, split};
use super::samples::Sample;
use crate::cli::failure::{Failure, Result};
use crate::cli::status::counted;
use crate::cli::warnings::warn;

/// The most skipped entries that a warning lists by name.
const NAMED: usize = 5;

/// A sample for each file, and for each sequence file in each folder. In folders, the `fixed` input
/// that all samples share is skipped.
pub(crate) fn list(inputs: &[PathBuf], fixed: &Path, out_dir: &Path) -> Result<Vec<Sample>> {
    let mut files = Vec::new();
    for input in inputs {
        if input.is_dir() {
            files.extend(in_folder(input, fixed, out_dir)?);
        } else {
            files.push(input.clone());
        }
    }
    Ok(files.into_iter().map(of_file).collect())
}

pub(super) fn of_file(file: PathBuf) -> Sample {
    Sample::new(split(&file).0, vec![file])
}

/// The sequence files of a folder, of which there must be some.
pub(super) fn in_folder(folder: &Path, fixed: &Path, out_dir: &Path) -> Result<Vec<PathBuf>> {
    let (files, others) = entries(folder, fixed, out_dir)?;
    let name = folder.display();
    if !others.is_empty() {
        let count = counted(others.len(), "entry", "entries");
        warn(format_args!("{name}: passed over {count}: {}", some_names(&others)));
    }
    if files.is_empty() {
        let advice = match others.iter().any(|other| other.is_dir()) {
            true => "; `batch map --run` looks into the subfolders of a sequencing run",
            false => "",
        };
        let cause = "no file in it has the extension of FASTA or FASTQ, or of GenBank, EMBL or BAM";
        return Err(Failure::at(name, format_args!("{cause}{advice}")));
    }
    Ok(files)
}

/// The first few names of some files, for a message.
pub(super) fn some_names(paths: &[PathBuf]) -> String {
    let names = paths.iter().take(NAMED).map(|path| file_name(path).escape_debug().to_string());
    Vec::from_iter(names.chain((paths.len() > NAMED).then(|| "...".to_owned()))).join(", ")
}

/// A folder's sequence files, and its other entries, in order. Hidden ones and `out_dir` are in
/// neither.
pub(super) fn entries(
    folder: &Path,
    fixed: &Path,
    out_dir: &Path,
) -> Result<(Vec<PathBuf>, Vec<PathBuf>)> {
    let [fixed, out_dir] = [fixed, out_dir].map(|path| fs::canonicalize(path).ok());
    let is = |known: &Option<PathBuf>, path: &Path| {
        known.is_some() && fs::canonicalize(path).ok() == *known
    };
    let name = folder.display();
    if is(&out_dir, folder) {
        return Err(Failure::Usage(format!(
            "{name} is both an input and --out-dir; a folder inside it would do for the reports"
        )));
    }
    let mut paths: Vec<_> = fs::read_dir(folder)
        .and_then(|entries| entries.map(|entry| Ok(entry?.path())).collect())
        .map_err(|error| Failure::at(&name, error))?;
    paths.retain(|path| !file_name(path).starts_with('.') && !is(&out_dir, path));
    paths.sort();
    // A folder often holds the same data twice: a genome as both FASTA and GenBank, or reads as
    // both FASTQ and BAM.
    let stems = paths.iter().filter(|path| is_fasta_or_fastq(path)).map(|path| split(path).0);
    let stems: HashSet<_> = stems.collect();
    let is_twin = |path: &Path| !is_fasta_or_fastq(path) && stems.contains(&split(path).0);
    Ok(paths.into_iter().partition(|path| {
        is_sequence_file(path)
            && !is_twin(path)
            && !path.is_dir()
            && !is(&fixed, path)
            && !is_aligned_bam(path)
    }))
}

/// Aligned BAM in an input folder is taken for an earlier result, and not for a sample.
fn is_aligned_bam(path: &Path) -> bool {
    let may_be_bam = path.is_file() && !is_fasta_or_fastq(path);
    let reader = may_be_bam.then(|| Reader::from_path(path).ok()).flatten().filter(Reader::is_bam);
    let first = reader.and_then(|mut reader| reader.next());
    matches!(first, Some(Err(error)) if matches!(error.cause(), Cause::AlignedBam))
}
