//! What stays the same throughout the search for a read.

use hirsch_align::Strand;

use crate::packed::{Packed, PackedSet};
use crate::settings::Settings;
use crate::tie_break::TieBreak;
use crate::tuning::TUNING;
use crate::{Error, Read};
use hirsch_align::internal::prefetch;

/// Another thread has parsed the reads, so their letters are prefetched this many reads ahead,
const READS_AHEAD: usize = 4;
/// up to this many cache lines of each.
const LINES_AHEAD: usize = 8;
const CACHE_LINE: usize = 64;

/// One read, with what it is mapped to and how.
#[derive(Clone, Copy)]
pub(crate) struct Query<'a> {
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
    pub tie_break: TieBreak,
}

impl<'a> Query<'a> {
    /// Packs some reads into `set`, and gives a query for each. Fails if one holds something that
    /// is no nucleotide.
    pub(crate) fn all(
        settings: &'a Settings,
        reads: &'a [Read],
        set: &'a mut PackedSet,
    ) -> Result<impl Iterator<Item = Self>, Error> {
        set.clear();
        let mut packed = Vec::with_capacity(reads.len());
        for (number, Read { letters, .. }) in reads.iter().enumerate() {
            if let Some(later) = reads.get(number + READS_AHEAD) {
                let lines = later.letters.chunks(CACHE_LINE).take(LINES_AHEAD);
                lines.for_each(|line| prefetch(line.first()));
                prefetch(later.letters.last());
            }
            if u32::try_from(letters.len()).is_err() {
                return Err(Error::Unsupported("reads of under 2^32 letters"));
            }
            let (forward, bases) = set.push(letters);
            if bases < letters.len() {
                settings.aligner.scoring().encode(letters)?;
            }
            packed.push(([forward, set.push_reverse_complement(forward, letters.len())], bases));
        }
        let (set, mut min_score) = (set.packed(), settings.thresholds.cached_min_score());
        Ok(reads.iter().zip(packed).enumerate().map(move |(number, (&read, (starts, bases)))| {
            Self {
                settings,
                number,
                read,
                packed: set,
                starts,
                perfect: settings.losses.reward * bases as i64,
                min_score: min_score(read.letters.len()),
                tie_break: TieBreak::new(read),
            }
        }))
    }

    /// The read's length.
    pub(crate) fn len(&self) -> usize {
        self.read.letters.len()
    }

    /// Where one strand of the read starts among the packed reads.
    pub(crate) fn start(&self, strand: Strand) -> usize {
        self.starts[strand as usize]
    }

    /// Whether the read has no letter but A, C, G, T and U.
    pub(crate) fn has_only_bases(&self) -> bool {
        self.perfect == self.settings.losses.reward * self.len() as i64
    }

    /// Whether the read's first candidates are chains.
    pub(crate) fn is_chained(&self) -> bool {
        self.len() >= TUNING.shortest_chained
    }

    /// A score that is below the minimum even without the clip penalty.
    pub(crate) fn too_low(&self) -> i64 {
        self.min_score.saturating_sub(1 + 2 * self.settings.losses.clip_penalty)
    }

    /// The least score of a supplementary part.
    pub(crate) fn part_score(&self) -> i64 {
        self.min_score.max(self.settings.thresholds.part_score(self.len()))
    }

    /// The most gap letters in an alignment that scores more than `score`.
    pub(crate) fn max_gaps(&self, score: i64) -> usize {
        self.settings.losses.max_gaps(self.perfect.saturating_sub(score))
    }
}
