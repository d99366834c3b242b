//! Joining the two files of paired reads into one sample.

use std::collections::{HashMap, HashSet};
use std::path::Path;

use hirsch::fastx::{Reader, Record};
use hirsch::internal::shared_mate_name;

use super::samples::Sample;
use crate::cli::warnings::warn;

/// Two numbered files are a pair if this many of their first reads have the names of mates.
const COMPARED: usize = 100;

/// A longer sequence without qualities is taken for a contig, and not a read.
const LONGEST_READ: usize = 1000;

/// Joins each `_R2` to the `_R1` of that name in its folder. `_1` and `_2` also number things that
/// are no mates, such as two assemblies, so such files are joined only if their first reads are
/// named as mates.
pub(super) fn pair_up(samples: Vec<Sample>) -> Vec<Sample> {
    let samples = join(samples, ["_R1", "_R2"], |_| true);
    for sample in samples.iter().filter(|sample| sample.files.len() == 1) {
        if ["_R1", "_R2"].iter().any(|mark| without_mark(&sample.name, mark).is_some()) {
            let file = sample.files[0].display();
            warn(format_args!("{file} has no file of mates, so its reads are mapped singly"));
        }
    }
    let marks = [["_1", "_2"], [".1", ".2"], [".R1", ".R2"]];
    marks.into_iter().fold(samples, |samples, marks| join(samples, marks, hold_mates))
}

fn join(samples: Vec<Sample>, marks: [&str; 2], are_mates: fn([&Path; 2]) -> bool) -> Vec<Sample> {
    let key = |sample: &Sample, mark| match &sample.files[..] {
        [file] => Some((file.parent()?.to_owned(), without_mark(&sample.name, mark)?)),
        _ => None,
    };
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
            pairs.insert(index, Sample { name, files });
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
