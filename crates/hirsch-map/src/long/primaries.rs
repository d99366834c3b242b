//! Primary selection: which alignments stand for the parts of a read, which compete with those, and
//! the MAPQ of each part.

use std::cmp::Reverse;
use std::ops::Range;

use hirsch_align::{Alignment, Op};

use super::LongRead;
use super::chains::Chain;
use super::seeding::Chaining;
use super::stitch::Stitched;
use crate::Placement;
use crate::mapq::{HIGHEST, Mapq, Support};
use crate::ranges::{RangeSet, compete};

/// Alignments whose starts or ends are within so many diagonals may be of one place.
const SAME_DIAGONALS: i64 = 8;

/// The best alignment of a part of the read, and those elsewhere of mostly the same letters.
pub(super) struct Primary {
    pub best: Stitched,
    /// Best first.
    pub rivals: Vec<Placement>,
    /// The most seeds that a chain which was not aligned has in this part.
    unaligned_seeds: usize,
}

/// One primary for each part of the read, the best first.
pub(super) fn primaries(
    read: &LongRead,
    chaining: &Chaining,
    mut aligned: Vec<Stitched>,
    unaligned: &[&Chain],
) -> Vec<Primary> {
    aligned.sort_by_cached_key(|Stitched { placement, merit, is_inversion, .. }| {
        let Alignment { target, strand, .. } = &placement.alignment;
        let lot = read.lots.draw(placement.record, target.start as i64, *strand);
        (Reverse(*merit), !is_inversion, lot)
    });
    let (mut primaries, mut parts) = (Vec::<Primary>::new(), RangeSet::default());
    for candidate in aligned {
        let query = candidate.placement.alignment.query.clone();
        let competing = parts.overlapping(&query).filter(|(_, part)| compete(part, &query));
        match competing.map(|(primary, _)| primary).min() {
            Some(primary) => primaries[primary].add(read, candidate),
            None if primaries.is_empty() || is_worth_a_part(read, &candidate) => {
                parts.insert(query, primaries.len());
                primaries.push(Primary { best: candidate, rivals: Vec::new(), unaligned_seeds: 0 });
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

/// A short match by chance is as likely in what is left over as in the whole read.
fn is_worth_a_part(read: &LongRead, candidate: &Stitched) -> bool {
    candidate.is_inversion || candidate.merit >= 2 * read.mapper.exact_score(read.len(), 1.0)
}

/// Whether two alignments are of one place, and not of neighbouring copies in a tandem repeat.
pub(super) fn is_same_place(read: &LongRead, a: &Placement, b: &Placement) -> bool {
    let circles = &read.mapper.circles;
    let is_copy = (a.alignment.query == b.alignment.query) && !a.is_near(b, 0, circles);
    a.is_near(b, SAME_DIAGONALS, circles) && !is_copy
}

impl Primary {
    fn add(&mut self, read: &LongRead, candidate: Stitched) {
        let is_known = |known| is_same_place(read, &candidate.placement, known);
        if is_known(&self.best.placement) {
            self.best.is_inversion |= candidate.is_inversion;
        } else if !self.rivals.iter().any(is_known) {
            self.rivals.push(candidate.placement);
        }
    }

    pub(super) fn runner_up(&self) -> Option<i64> {
        self.rivals.iter().map(|rival| rival.alignment.score).max()
    }

    pub(super) fn mapq(&self, read: &LongRead, chaining: &Chaining) -> Mapq {
        let (mapper, best) = (read.mapper, &self.best.placement.alignment);
        let range = read.mirrored(best.query.clone(), best.strand);
        let seeds = chaining.on(best.strand);
        // What N against N costs is the same wherever the read is from.
        let spared = self.best.merit - best.score;
        let leads = self.rivals.iter().map(|rival| {
            let lead = best.score - rival.alignment.score;
            if rival.alignment.query == best.query { lead } else { lead + spared }
        });
        let over_chance = self.best.merit - mapper.exact_score(read.len(), 1.0);
        let support = Support {
            seeds: seeds.count(matches(best, range.start)),
            unaligned_seeds: self.unaligned_seeds,
            is_repetitive: seeds.is_repetitive(&range),
            has_copies: !self.rivals.is_empty(),
        };
        let mapq = Mapq::new(best, leads.chain([over_chance]), 0, support, &mapper.losses);
        // An inversion is placed by its flanks.
        if self.best.is_inversion { Mapq { unseen: HIGHEST as u8, ..mapq } } else { mapq }
    }
}

/// The parts of the read that match, on the alignment's strand, where it starts at `row`.
fn matches(alignment: &Alignment, mut row: usize) -> impl Iterator<Item = Range<usize>> {
    alignment.cigar.runs().filter_map(move |(op, length)| {
        row += if op.has_query() { length } else { 0 };
        (op == Op::Match).then(|| row - length..row)
    })
}
