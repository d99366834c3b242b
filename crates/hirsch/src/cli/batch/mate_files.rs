//! Joining the two files of paired reads into one sample.

use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};

use hirsch::fastx::{Reader, Record};

use super::listing::of_file;
use super::samples::Sample;
use crate::cli::warnings::warn;
use crate::input::shared_mate_name;

/// Two numbered files are a pair if this many of their first reads have the names of mates.
const COMPARED: usize = 100;

/// A longer sequence without qualities is taken for a contig, and not a read.
const LONGEST_READ: usize = 1000;

/// Joins each `_R2` to the `_R1` of that name in its folder. `_1` and `_2` also number things that
/// are no mates, such as two assemblies, so such files are joined only if their first reads are
/// named as mates.
pub(super) fn pair_up(samples: Vec<Sample>) -> Vec<Sample> {
    let samples = join(without_index_reads(samples), ["_R1", "_R2"], |_| true);
    for sample in samples.iter().filter(|sample| sample.files.len() == 1) {
        if ["_R1", "_R2"].iter().any(|mark| without_mark(&sample.name, mark).is_some()) {
            let file = sample.files[0].display();
            warn(format_args!("{file} has no file of mates, so its reads are mapped singly"));
        }
    }
    let marks = [["_1", "_2"], [".1", ".2"], [".R1", ".R2"]];
    let samples = marks.into_iter().fold(samples, |all, marks| join(all, marks, hold_mates));
    let advice = "end their names in _R1 and _R2, or list them in a --sheet";
    warn_of_unjoined_mates(&samples, advice);
    samples
}

/// Warns of a sheet's sample whose mates stand in two rows, or whose reads are their own mates.
pub(super) fn warn_of_misplaced_mates(sample: &Sample) {
    let mut single = Vec::new();
    for (_, files) in sample.lanes() {
        match files {
            [reads, mates] if reads == mates => {
                warn(format_args!("{} is given as its own file of mates", reads.display()));
            }
            [file] => single.push(of_file(file.clone())),
            _ => {}
        }
    }
    warn_of_unjoined_mates(&single, "put them in one row of the sheet");
}

/// Leaves out each `_I1` and `_I2` that has an `_R1` of its name in its folder. Those hold the
/// barcodes that told the samples apart, and no part of a genome.
fn without_index_reads(mut samples: Vec<Sample>) -> Vec<Sample> {
    let reads: HashSet<_> = samples.iter().filter_map(|sample| key(sample, "_R1")).collect();
    samples.retain(|sample| {
        let mut keys = ["_I1", "_I2"].into_iter().filter_map(|mark| key(sample, mark));
        let is_index = keys.any(|key| reads.contains(&key));
        if is_index {
            warn(format_args!("{} holds index reads, and is skipped", sample.files[0].display()));
        }
        !is_index
    });
    samples
}

/// Warns of two files of mates whose names follow no rule that joins them, as after trimming. Such
/// names differ only in that one has a 1 wherever the other has a 2.
fn warn_of_unjoined_mates(samples: &[Sample], advice: &str) {
    let mut earlier: HashMap<_, Vec<&Sample>> = HashMap::new();
    for second in samples.iter().filter(|sample| sample.files.len() == 1) {
        let alike = earlier.entry((second.files[0].parent(), second.name.replace('2', "1")));
        let alike = alike.or_default();
        let mut files = alike
            .iter()
            .filter(|first| differ_in_marks(&first.name, &second.name))
            .map(|first| [first.files[0].as_path(), &second.files[0]]);
        if let Some(files) = files.find(|&files| hold_mates(files)) {
            let [first, second] = files.map(Path::display);
            warn(format_args!(
                "{first} and {second} look like mates, but are mapped singly; to pair them, {advice}"
            ));
        }
        alike.push(second);
    }
}

/// Whether two names of one length differ only just after an `R`, `read` or a separator.
fn differ_in_marks(first: &str, second: &str) -> bool {
    let (first, second) = (first.to_ascii_lowercase().into_bytes(), second.as_bytes());
    let marks = ["r", "read", "_", ".", "-"].map(str::as_bytes);
    (0..first.len())
        .filter(|&at| first[at] != second[at].to_ascii_lowercase())
        .all(|at| marks.iter().any(|mark| first[..at].ends_with(mark)))
}

/// What a single file shares with its mates': the folder, and the name without the mark.
fn key(sample: &Sample, mark: &str) -> Option<(PathBuf, String)> {
    match &sample.files[..] {
        [file] => Some((file.parent()?.to_owned(), without_mark(&sample.name, mark)?)),
        _ => None,
    }
}

fn join(samples: Vec<Sample>, marks: [&str; 2], are_mates: fn([&Path; 2]) -> bool) -> Vec<Sample> {
    let numbered = || samples.iter().enumerate();
    let mut seconds: HashMap<_, _> =
        numbered().filter_map(|(index, sample)| Some((key(sample, marks[1])?, index))).collect();
    let names: HashSet<_> = samples.iter().map(|sample| sample.name.clone()).collect();
    let (mut pairs, mut is_mate) = (HashMap::new(), vec![false; samples.len()]);
    for (index, first) in numbered() {
        if let Some(((_, name), second)) =
            key(first, marks[0]).and_then(|key| seconds.remove_entry(&key))
            && are_mates([&first.files[0], &samples[second].files[0]])
        {
            // The SRA's tools put unpaired reads in a file of the same name without `_1` or `_2`.
            // If that sample exists, the pair needs another name.
            let name = if names.contains(&name) { format!("{name}_paired") } else { name };
            let files = vec![first.files[0].clone(), samples[second].files[0].clone()];
            pairs.insert(index, Sample::new(name, files));
            is_mate[second] = true;
        }
    }
    let kept = samples.into_iter().enumerate().filter(|&(index, _)| !is_mate[index]);
    kept.map(|(index, sample)| pairs.remove(&index).unwrap_or(sample)).collect()
}

/// Whether the first reads of two files are named as mates. A file that cannot be read gives false
/// here; its error is reported when its sample runs.
fn hold_mates(files: [&Path; 2]) -> bool {
    let is_read =
        |record: &Record| record.quality().is_some() || record.sequence().len() <= LONGEST_READ;
    let [firsts, seconds] = files.map(|file| -> Vec<Record> {
        let reader = file.is_file().then(|| Reader::from_path(file).ok()).flatten();
        reader
            .into_iter()
            .flatten()
            .map_while(Result::ok)
            .take_while(is_read)
            .take(COMPARED)
            .collect()
    });
    !firsts.is_empty()
        && firsts.len() == seconds.len()
        && firsts
            .iter()
            .zip(&seconds)
            .all(|(first, second)| shared_mate_name(first, second).is_some())
}

/// A sample's name with a mate mark such as `_R1` removed, if the mark ends the name or only a
/// number follows it. A following `_001` is removed too.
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
