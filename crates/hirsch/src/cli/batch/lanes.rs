//! The lanes of a sample, and what `{lane}` stands for in their read groups.

use std::collections::{HashMap, HashSet};
use std::hash::Hash;
use std::path::PathBuf;

use super::illumina::IlluminaName;

/// One file, or two: the reads and their mates.
#[derive(Debug)]
pub(super) struct Lane {
    /// The lane's name, if it is given.
    pub name: Option<String>,
    pub files: Vec<PathBuf>,
}

/// The label of each of a sample's lanes: its given name, or else the `L001` in its file's name, or
/// else its place in the sample, from 1.
///
/// An `L001` in a second folder is taken for another flow cell's, and is labelled `L001.2`.
pub(super) fn labels(lanes: &[Lane]) -> Vec<String> {
    let mut taken: HashSet<_> = lanes.iter().filter_map(|lane| lane.name.clone()).collect();
    let mut known = HashMap::new();
    let label = |(index, lane): (usize, &Lane)| {
        lane.name.clone().unwrap_or_else(|| {
            let marked = IlluminaName::of(&lane.files[0]).and_then(|name| name.lane);
            let plain = marked.unwrap_or_else(|| (index + 1).to_string());
            let key = (lane.files[0].parent().map(PathBuf::from), plain.clone());
            let unused = || {
                let numbered = (2..).map(|number| format!("{plain}.{number}"));
                let mut labels = [plain.clone()].into_iter().chain(numbered);
                labels.find(|label| taken.insert(label.clone())).expect("the numbers do not end")
            };
            known.entry(key).or_insert_with(unused).clone()
        })
    };
    lanes.iter().enumerate().map(label).collect()
}

/// The values of each key. Keys and values stay in the order in which they first come.
pub(super) fn group<K: Clone + Eq + Hash, V>(
    pairs: impl IntoIterator<Item = (K, V)>,
) -> Vec<(K, Vec<V>)> {
    let (mut groups, mut places) = (Vec::<(K, Vec<V>)>::new(), HashMap::new());
    for (key, value) in pairs {
        let place = *places.entry(key.clone()).or_insert(groups.len());
        if place == groups.len() {
            groups.push((key, Vec::new()));
        }
        groups[place].1.push(value);
    }
    groups
}
