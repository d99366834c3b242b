//! A sample in the columns of the reference. Positions count all the reference's records end to end.

use std::ops::Range;

use serde::{Deserialize, Serialize};

use crate::html::markup::percent;

/// The names of a profile's [figures](Profile::figures).
pub(crate) const FIGURES: [&str; 7] = [
    "identity",
    "reference_coverage",
    "sample_coverage",
    "snps",
    "insertions",
    "deletions",
    "rearrangements",
];

/// The records of a reference, in upper case.
#[derive(Debug, Clone)]
pub struct Genome<'a> {
    /// Each one's name and letters.
    pub records: Vec<(&'a [u8], &'a [u8])>,
    /// Each one's first position, and last the total.
    pub starts: Vec<usize>,
}

impl<'a> Genome<'a> {
    /// The genome of these records.
    pub fn new(records: Vec<(&'a [u8], &'a [u8])>) -> Self {
        let mut starts = vec![0];
        records.iter().for_each(|record| starts.push(starts[starts.len() - 1] + record.1.len()));
        Self { records, starts }
    }

    /// The record that has a position.
    pub fn record_at(&self, position: usize) -> usize {
        self.starts.partition_point(|&start| start <= position) - 1
    }

    /// The letters at some positions of one record.
    pub fn letters(&self, positions: Range<usize>) -> &'a [u8] {
        let record = self.record_at(positions.start);
        &self.records[record].1[positions.start - self.starts[record]..][..positions.len()]
    }

    /// Each record's name and length.
    pub fn lengths(&self) -> Vec<(Vec<u8>, usize)> {
        self.records.iter().map(|(name, letters)| (name.to_vec(), letters.len())).collect()
    }
}

/// What is known of a sample at each position. Each list is in order. Batches store it.
#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Profile {
    /// The positions at which the sample has a definite base, or a deletion.
    pub known: Vec<Range<usize>>,
    /// Those at which it has another base, with that base.
    pub snps: Vec<(usize, u8)>,
    /// Its deletions.
    pub deleted: Vec<Range<usize>>,
    /// What the lists do not tell.
    pub counts: Counts,
}

/// The counts behind a sample's figures.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[allow(missing_docs)]
pub struct Counts {
    pub reference_letters: usize,
    pub sample_letters: usize,
    /// The sample's A, C, G and T.
    pub sample_bases: usize,
    /// The columns with a base of each.
    pub paired: usize,
    /// The columns of gaps that count against identity.
    pub gapped: usize,
    pub insertions: usize,
    pub rearrangements: usize,
}

impl Profile {
    /// Whether all of some positions are known.
    pub fn knows(&self, positions: &Range<usize>) -> bool {
        let first = self.known.partition_point(|known| known.end < positions.end);
        self.known.get(first).is_some_and(|known| known.start <= positions.start)
    }

    /// The sample's base at a position, if it has a SNP there.
    pub fn snp_at(&self, position: usize) -> Option<u8> {
        self.snps.binary_search_by_key(&position, |snp| snp.0).ok().map(|index| self.snps[index].1)
    }

    /// Identity and the two coverages, each as a part and its whole.
    pub(super) fn shares(&self) -> [(usize, usize); 3] {
        let Counts { paired, gapped, reference_letters, sample_bases, .. } = self.counts;
        let matches = paired.saturating_sub(self.snps.len());
        [(matches, paired + gapped), (paired, reference_letters), (paired, sample_bases)]
    }

    /// The cells of its row in a table. It has no identity if nothing aligns.
    pub(crate) fn figures(&self) -> [Option<String>; FIGURES.len()] {
        let Counts { paired, insertions, rearrangements, .. } = self.counts;
        let [identity, reference, sample] = self.shares();
        let identity = (paired > 0).then(|| percent(identity.0, identity.1, 3));
        let [reference, sample] =
            [reference, sample].map(|(part, all)| Some(percent(part, all, 2)));
        let [snps, insertions, deletions, rearrangements] =
            [self.snps.len(), insertions, self.deleted.len(), rearrangements]
                .map(|count| Some(count.to_string()));
        [identity, reference, sample, snps, insertions, deletions, rearrangements]
    }
}
