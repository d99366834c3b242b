//! The reference's records, laid end to end.

use std::ops::Range;

use hirsch_align::Alphabet;

use crate::Entry;

#[derive(Debug)]
pub(in crate::html) struct Reference {
    /// Each record's name, and its range when all are laid end to end. Empty records are left out.
    records: Vec<(Vec<u8>, Range<usize>)>,
    /// The records' numbers, in the order of their names and lengths.
    sorted: Vec<usize>,
}

impl Reference {
    pub(in crate::html) fn new(lengths: Vec<(Vec<u8>, usize)>) -> Self {
        let mut end = 0;
        let records =
            lengths.into_iter().filter(|&(_, length)| length > 0).map(|(name, length)| {
                end += length;
                (name, end - length..end)
            });
        let records: Vec<_> = records.collect();
        let mut sorted: Vec<_> = (0..records.len()).collect();
        sorted.sort_by_key(|&record| (&records[record].0, records[record].1.len()));
        Self { records, sorted }
    }

    pub(super) fn records(&self) -> usize {
        self.records.len()
    }

    pub(super) fn bases(&self) -> usize {
        self.records.last().map_or(0, |(_, place)| place.end)
    }

    pub(super) fn name(&self, record: usize) -> &[u8] {
        &self.records[record].0
    }

    pub(super) fn place(&self, record: usize) -> Range<usize> {
        self.records[record].1.clone()
    }

    /// The index of the first record that has the target's name and length.
    pub(super) fn find(&self, target: &Entry<'_>) -> Option<usize> {
        let key = (target.name, target.length(Alphabet::Dna));
        let first = self.sorted.partition_point(|&record| self.key(record) < key);
        self.sorted.get(first).copied().filter(|&record| self.key(record) == key)
    }

    /// Whether two records have the same name and length, so that [`find`](Self::find) cannot tell
    /// them apart.
    pub(super) fn has_duplicates(&self) -> bool {
        self.sorted.windows(2).any(|pair| self.key(pair[0]) == self.key(pair[1]))
    }

    fn key(&self, record: usize) -> (&[u8], usize) {
        (self.name(record), self.place(record).len())
    }
}
