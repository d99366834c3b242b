//! What a mapper says of a read, beyond its alignments.

use crate::{Entry, Record};

/// A read with its places in a reference, of which there may be none.
///
/// `sam`, `bam` and `paf` show all of it. The other formats show the records.
#[derive(Debug, Clone, Copy)]
#[non_exhaustive]
pub struct MappedRead<'a> {
    /// The read.
    pub query: Entry<'a>,
    /// Its primary record, then the secondary ones.
    pub records: &'a [Record<'a>],
    /// The records of the parts of the read that the primary one leaves out.
    pub supplementary: &'a [Supplement<'a>],
    /// A score that none of its alignments exceeds: the `ub` tag.
    pub upper_bound: i64,
    /// The `MAPQ` of the primary record. The secondary ones have 0.
    pub quality: u8,
    /// The best score at another place: the `XS` tag.
    pub runner_up: Option<i64>,
    /// Text whose SAM tags are copied. See [`is_all_tags`](crate::is_all_tags).
    pub comment: &'a [u8],
}

impl<'a> MappedRead<'a> {
    /// A read of mapping quality 0, with no runner-up and no comment.
    pub fn new(query: Entry<'a>, records: &'a [Record<'a>], upper_bound: i64) -> Self {
        Self {
            query,
            records,
            supplementary: &[],
            upper_bound,
            quality: 0,
            runner_up: None,
            comment: &[],
        }
    }
}

/// A supplementary record: one more part of a read that does not align in one piece.
#[derive(Debug, Clone, Copy)]
#[non_exhaustive]
pub struct Supplement<'a> {
    /// The part's alignment.
    pub record: Record<'a>,
    /// Its own `MAPQ`.
    pub quality: u8,
}

impl<'a> Supplement<'a> {
    /// A record with its mapping quality.
    pub fn new(record: Record<'a>, quality: u8) -> Self {
        Self { record, quality }
    }
}

/// A record's standing among those of its query.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Rank<'a> {
    pub is_primary: bool,
    /// `None` unless the query was mapped as a read.
    pub read: Option<&'a MappedRead<'a>>,
}

impl Rank<'_> {
    pub(crate) const ALONE: Self = Self { is_primary: true, read: None };

    /// The mapping quality, in which 255 is unknown.
    pub(crate) fn quality(self) -> u8 {
        self.read.map_or(u8::MAX, |read| if self.is_primary { read.quality } else { 0 })
    }

    /// The tags that only a read's primary record has.
    pub(crate) fn scores(self) -> impl Iterator<Item = (&'static str, i64)> {
        let read = self.read.filter(|_| self.is_primary);
        let runner_up = read.and_then(|read| Some(("XS", read.runner_up?)));
        runner_up.into_iter().chain(read.map(|read| ("ub", read.upper_bound)))
    }
}
