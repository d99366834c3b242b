//! From files and folders to samples.

use std::collections::HashMap;
use std::fs;
use std::path::{Path, PathBuf};

use super::samples::Sample;
use crate::failure::{Failure, Result};
use crate::status::{counted, warn};

const COMPRESSIONS: [&str; 6] = ["gz", "bgz", "bgzf", "bz2", "xz", "zst"];
const SEQUENCES: [&str; 12] =
    ["fa", "fasta", "fas", "fsa", "fna", "ffn", "frn", "faa", "mfa", "pep", "fq", "fastq"];

/// How many of the entries that are passed over a warning names.
const NAMED: usize = 5;

/// A sample for each file, and for each sequence file in each folder but `fixed`.
pub(super) fn list(inputs: &[PathBuf], fixed: &Path, out_dir: &Path) -> Result<Vec<Sample>> {
    let mut files = Vec::new();
    for input in inputs {
        if input.is_dir() {
            files.extend(in_folder(input, fixed, out_dir)?);
        } else {
            files.push(input.clone());
        }
    }
    Ok(files.into_iter().map(|file| Sample { name: split(&file).0, files: vec![file] }).collect())
}

fn in_folder(folder: &Path, fixed: &Path, out_dir: &Path) -> Result<Vec<PathBuf>> {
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
    let (files, others): (Vec<_>, Vec<_>) = paths
        .into_iter()
        .partition(|path| is_sequence_file(path) && !path.is_dir() && !is(&fixed, path));
    if !others.is_empty() {
        let names: Vec<_> =
            others.iter().take(NAMED).map(|it| file_name(it).escape_debug().to_string()).collect();
        let more = if others.len() > NAMED { ", ..." } else { "" };
        let count = counted(others.len(), "entry", "entries");
        warn(format_args!("{name}: passed over {count}: {}{more}", names.join(", ")));
    }
    if files.is_empty() {
        return Err(Failure::at(name, "no file in it has the extension of FASTA or FASTQ"));
    }
    Ok(files)
}

pub(super) fn is_sequence_file(path: &Path) -> bool {
    split(path).1
}

fn file_name(path: &Path) -> String {
    path.file_name().unwrap_or_default().to_string_lossy().into_owned()
}

/// A file's name without the extensions of compression and of sequences, and if it had the latter.
fn split(path: &Path) -> (String, bool) {
    fn strip<'a>(name: &'a str, known: &[&str]) -> Option<&'a str> {
        let (stem, extension) = name.rsplit_once('.')?;
        known.iter().any(|it| it.eq_ignore_ascii_case(extension)).then_some(stem)
    }
    let name = file_name(path);
    let plain = strip(&name, &COMPRESSIONS).unwrap_or(&name);
    let stem = strip(plain, &SEQUENCES);
    (stem.unwrap_or(plain).to_owned(), stem.is_some())
}

/// Joins each `_R2` to the `_R1` of that name in its folder.
pub(super) fn pair_up(samples: Vec<Sample>) -> Vec<Sample> {
    let key = |sample: &Sample, mark| {
        Some((sample.files[0].parent()?.to_owned(), without_mark(&sample.name, mark)?))
    };
    let numbered = || samples.iter().enumerate();
    let mut seconds: HashMap<_, _> =
        numbered().filter_map(|(index, it)| Some((key(it, "_R2")?, index))).collect();
    let (mut pairs, mut is_mate) = (HashMap::new(), vec![false; samples.len()]);
    for (index, first) in numbered() {
        if let Some(((_, name), second)) =
            key(first, "_R1").and_then(|it| seconds.remove_entry(&it))
        {
            let files = vec![first.files[0].clone(), samples[second].files[0].clone()];
            pairs.insert(index, Sample { name, files });
            is_mate[second] = true;
        }
    }
    let kept = samples.into_iter().enumerate().filter(|&(index, _)| !is_mate[index]);
    kept.map(|(index, sample)| {
        pairs.remove(&index).unwrap_or_else(|| {
            if key(&sample, "_R1").or(key(&sample, "_R2")).is_some() {
                let file = sample.files[0].display();
                warn(format_args!("{file} has no file of mates, so its reads are mapped singly"));
            }
            sample
        })
    })
    .collect()
}

/// The name without a mark that ends it, or that only a number such as `_001` follows.
fn without_mark(name: &str, mark: &str) -> Option<String> {
    let (before, after) = name.rsplit_once(mark)?;
    match after.as_bytes() {
        [] | b"_001" => Some(before.to_owned()),
        [b'_', digits @ ..] if digits.iter().all(u8::is_ascii_digit) => {
            Some([before, after].concat())
        }
        _ => None,
    }
}
