//! What stays the same throughout the search for a short read.

use hirsch_align::{Aligner, Strand};

use crate::bound::Losses;
use crate::genome::Genome;
use crate::indels::realign::GapJoiner;
use crate::packed::{Packed, PackedSet};
use crate::prefetch::prefetch;
use crate::scan::Scanner;
use crate::thresholds::Thresholds;
use crate::tie_break::TieBreak;
use crate::{Error, Read, long};

/// Another thread has parsed the reads, so their letters are prefetched this many reads ahead.
const READS_AHEAD: usize = 4;
const CACHE_LINE: usize = 64;

/// How short reads are mapped.
pub(crate) struct Settings<'a> {
    pub losses: Losses,
    pub strands: &'static [Strand],
    /// The number of placements to keep for a read.
    pub placements: usize,
    pub thresholds: &'a Thresholds,
    /// The user's aligner, which scans take.
    pub aligner: &'a Aligner,
    /// The same on the forward strand alone, for reads that are already on their window's strand.
    pub forward: &'a Aligner,
    pub scanner: &'a Scanner,
    pub joiner: Option<&'a GapJoiner>,
    /// For the [last round](super::chained) of a read that disjoint seeds leave in doubt.
    pub chaining: long::Settings<'a>,
    /// Lets a test of the bound reach seeds of every length.
    #[cfg(test)]
    pub first_seed_length: Option<usize>,
}

/// A read, or a part of one, to search for.
#[derive(Clone, Copy)]
pub(crate) struct Query<'a> {
    pub read: Read<'a>,
    pub min_score: i64,
    /// Whether it may be aligned to the whole reference if seeds leave it open.
    pub may_scan: bool,
}

/// One read, with what it is mapped to and how.
#[derive(Clone, Copy)]
pub(super) struct Task<'a> {
    pub genome: &'a Genome<'a>,
    pub settings: &'a Settings<'a>,
    /// The read's index among those that are mapped together.
    pub number: usize,
    pub read: Read<'a>,
    /// All those reads, on both strands.
    pub packed: Packed<'a>,
    /// Where this read starts among them, by strand.
    starts: [usize; 2],
    /// The score of a match of each of its A, C, G and T, from which losses count.
    pub perfect: i64,
    pub min_score: i64,
    may_scan: bool,
    pub tie_break: TieBreak,
}

impl<'a> Task<'a> {
    /// Packs some reads into `set`, and gives a task for each. Fails if one holds something that is
    /// no nucleotide.
    pub(super) fn all(
        genome: &'a Genome,
        settings: &'a Settings,
        queries: &'a [Query],
        set: &'a mut PackedSet,
    ) -> Result<impl Iterator<Item = Self>, Error> {
        set.clear();
        let mut packed = Vec::with_capacity(queries.len());
        for (number, Query { read: Read { letters, .. }, .. }) in queries.iter().enumerate() {
            if let Some(later) = queries.get(number + READS_AHEAD) {
                later.read.letters.chunks(CACHE_LINE).for_each(|line| prefetch(line.first()));
                prefetch(later.read.letters.last());
            }
            let (forward, bases) = set.push(letters);
            if bases < letters.len() {
                settings.aligner.scoring().encode(letters)?;
            }
            packed.push(([forward, set.push_reverse_complement(forward, letters.len())], bases));
        }
        let set = set.packed();
        Ok(queries.iter().zip(packed).enumerate().map(move |(number, (query, (starts, bases)))| {
            Self {
                genome,
                settings,
                number,
                read: query.read,
                packed: set,
                starts,
                perfect: settings.losses.reward * bases as i64,
                min_score: query.min_score,
                may_scan: query.may_scan,
                tie_break: TieBreak::new(query.read),
            }
        }))
    }

    /// The read's length.
    pub(super) fn len(&self) -> usize {
        self.read.letters.len()
    }

    /// Where one strand of the read starts among the packed reads.
    pub(super) fn start(&self, strand: Strand) -> usize {
        self.starts[strand as usize]
    }

    /// Whether the read has no letter but A, C, G, T and U.
    pub(super) fn has_only_bases(&self) -> bool {
        self.perfect == self.settings.losses.reward * self.read.letters.len() as i64
    }

    /// Whether the read is aligned to the whole reference if seeds leave it open.
    pub(super) fn scans(&self) -> bool {
        let Settings { scanner, thresholds, .. } = self.settings;
        self.may_scan && scanner.allows(thresholds.cells(self.read.letters.len()))
    }

    /// The most gap letters in an alignment that scores more than `score`.
    pub(super) fn max_gaps(&self, score: i64) -> usize {
        self.settings.losses.max_gaps(self.perfect.saturating_sub(score))
    }
}
