//! Primary selection: the best alignment of each part of a read, its secondary hits, and its MAPQ.

use std::cmp::Reverse;
use std::ops::Range;

use hirsch_align::{Alignment, Op};

use super::LongRead;
use super::chain_alignment::ChainAlignment;
use super::chains::Chain;
use super::seeding::Chaining;
use crate::Placement;
use crate::mapq::{MAX_MAPQ, Mapq, Support};
use crate::ranges::{RangeSet, compete};

/// Alignments whose starts or ends are within this many diagonals may be the same place.
const SAME_DIAGONALS: i64 = 8;

/// The best alignment of a part of the read, with its secondary hits: alignments of mostly the same
/// letters elsewhere.
pub(super) struct Primary {
    pub best: ChainAlignment,
    /// The secondary hits, best first.
    pub secondaries: Vec<Placement>,
    /// The most seeds that any unaligned chain has in this part of the read.
    unaligned_seeds: usize,
}

/// One primary for each part of the read, the best first.
pub(super) fn primaries(
    read: &LongRead,
    chaining: &Chaining,
    mut aligned: Vec<ChainAlignment>,
    unaligned: &[&Chain],
) -> Vec<Primary> {
    aligned.sort_by_cached_key(
        |ChainAlignment { placement, score_without_n, is_inversion, .. }| {
            let Alignment { target, strand, .. } = &placement.alignment;
            let tie_hash = read.tie_break.hash(placement.record, target.start as i64, *strand);
            (Reverse(*score_without_n), !is_inversion, tie_hash)
        },
    );
    let (mut primaries, mut parts) = (Vec::<Primary>::new(), RangeSet::default());
    for candidate in aligned {
        let query = candidate.placement.alignment.query.clone();
        let competing = parts.overlapping(&query).filter(|(_, part)| compete(part, &query));
        match competing.map(|(primary, _)| primary).min() {
            Some(primary) => primaries[primary].add(read, candidate),
            None if primaries.is_empty() || is_worth_a_part(read, &candidate) => {
                parts.insert(query, primaries.len());
                primaries.push(Primary {
                    best: candidate,
                    secondaries: Vec::new(),
                    unaligned_seeds: 0,
                });
            }
            None => {}
        }
    }
    for chain in unaligned {
        for (primary, part) in parts.overlapping(&read.mirrored(chain.query(), chain.strand)) {
            let primary = &mut primaries[primary];
            if !primary.best.is_inversion {
                let seeds = chaining.count(chain, &read.mirrored(part, chain.strand));
                primary.unaligned_seeds = primary.unaligned_seeds.max(seeds);
            }
        }
    }
    primaries
}

/// Whether an alignment is reported as a supplementary part. It must score twice the chance score
/// for the whole read's length, since every read has some short chance match.
fn is_worth_a_part(read: &LongRead, candidate: &ChainAlignment) -> bool {
    candidate.is_inversion
        || candidate.score_without_n >= 2 * read.settings.thresholds.chance_score(read.len())
}

/// Whether two alignments are of one place, and not of neighbouring copies in a tandem repeat.
pub(super) fn is_same_place(read: &LongRead, a: &Placement, b: &Placement) -> bool {
    let circles = &read.genome.circles;
    let is_copy = (a.alignment.query == b.alignment.query) && !a.is_near(b, 0, circles);
    a.is_near(b, SAME_DIAGONALS, circles) && !is_copy
}

impl Primary {
    fn add(&mut self, read: &LongRead, candidate: ChainAlignment) {
        let is_known = |known| is_same_place(read, &candidate.placement, known);
        if is_known(&self.best.placement) {
            self.best.is_inversion |= candidate.is_inversion;
        } else if !self.secondaries.iter().any(is_known) {
            self.secondaries.push(candidate.placement);
        }
    }

    pub(super) fn runner_up(&self) -> Option<i64> {
        self.secondaries.iter().map(|secondary| secondary.alignment.score).max()
    }

    pub(super) fn mapq(&self, read: &LongRead, chaining: &Chaining) -> Mapq {
        let (settings, best) = (read.settings, &self.best.placement.alignment);
        let range = read.mirrored(best.query.clone(), best.strand);
        let seeds = chaining.on(best.strand);
        // N against N costs the same wherever the read is from, so it must not reduce the best
        // alignment's score lead over a secondary hit.
        let spared = self.best.score_without_n - best.score;
        let leads = self.secondaries.iter().map(|secondary| {
            let lead = best.score - secondary.alignment.score;
            if secondary.alignment.query == best.query { lead } else { lead + spared }
        });
        let over_chance = self.best.score_without_n - settings.thresholds.chance_score(read.len());
        let support = Support {
            seeds: seeds.count(matches(best, range.start)),
            unaligned_seeds: self.unaligned_seeds,
            is_repetitive: seeds.is_repetitive(&range),
            has_copies: !self.secondaries.is_empty(),
        };
        let mapq = Mapq::new(best, leads.chain([over_chance]), 0, support, &settings.losses);
        // An inversion's place is fixed by the alignments on both sides of it, so unseen hits do
        // not lower its MAPQ.
        if self.best.is_inversion { Mapq { unseen: MAX_MAPQ as u8, ..mapq } } else { mapq }
    }
}

/// The ranges of the read that an alignment matches, on the alignment's strand. `row` is where the
/// alignment starts on that strand.
fn matches(alignment: &Alignment, mut row: usize) -> impl Iterator<Item = Range<usize>> {
    alignment.cigar.runs().filter_map(move |(op, length)| {
        row += if op.has_query() { length } else { 0 };
        (op == Op::Match).then(|| row - length..row)
    })
}
