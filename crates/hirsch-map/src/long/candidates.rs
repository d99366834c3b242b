//! Which of a read's chains are aligned.

use std::cmp::Reverse;
use std::ops::Range;

use super::LongRead;
use super::chain_alignment::{ChainAlignment, align_chain};
use super::chains::Chain;
use super::seeding::Chaining;
use crate::Error;
use crate::ranges::{RangeSet, shared};

/// How many secondary chains of a part of the read are aligned, beyond the placements that are
/// asked for.
const SECONDARY_CHAINS: usize = 4;

/// Among near copies of a repeat, chain scores rank poorly. So further secondary chains are aligned
/// if they score at least this percentage of the primary chain's score.
const CLOSE_PERCENT: i64 = 70;
/// The most secondary chains of one part of the read that are aligned for scoring close to the
/// primary chain.
const MAX_SECONDARY_CHAINS: usize = 48;
/// The most read letters, summed over the secondary chains of one part, that are aligned for
/// scoring close to the primary chain.
const MAX_SECONDARY_LETTERS: usize = 100_000;

/// A chain with at most this many seeds fewer than the best is aligned too: errors may explain the
/// difference.
const FEW_SEEDS: usize = 5;

/// A read's alignments, and the chains that were passed over.
pub(super) struct Candidates<'a> {
    pub aligned: Vec<ChainAlignment>,
    pub unaligned: Vec<&'a Chain>,
}

/// A part of the read that a chain has aligned. Later chains that lie mostly in aligned parts are
/// secondary.
struct Primary {
    chain_score: i64,
    seeds: usize,
    /// The number of letters that the chain's anchors cover in this part.
    letters: usize,
    is_exact: bool,
    secondaries: usize,
}

impl Primary {
    /// Whether to align a secondary chain with this many `seeds`, in a part of this `length`.
    fn admits(&self, read: &LongRead, chain: &Chain, seeds: usize, length: usize) -> bool {
        let is_close = !self.is_exact
            && (100 * chain.score >= CLOSE_PERCENT * self.chain_score
                || seeds + FEW_SEEDS >= self.seeds);
        let asked_for = SECONDARY_CHAINS + read.settings.placements;
        if self.secondaries < asked_for {
            return is_close || 2 * letters(chain.matches()) >= self.letters;
        }
        is_close
            && self.secondaries < MAX_SECONDARY_CHAINS.min(MAX_SECONDARY_LETTERS / length.max(1))
    }
}

/// Aligns each chain that covers a new part of the read, or scores close to the best chain of a
/// known part. A part counts as known even if its alignment scores too little to be reported, since
/// later chains would score less still.
pub(super) fn candidates<'a>(
    read: &LongRead,
    chaining: &'a Chaining,
) -> Result<Candidates<'a>, Error> {
    let (mut primaries, mut covered_parts) = (Vec::<Primary>::new(), RangeSet::default());
    let mut found = Candidates { aligned: Vec::new(), unaligned: Vec::new() };
    for chain in &chaining.chains {
        let query = read.mirrored(chain.query(), chain.strand);
        let overlaps: Vec<_> = covered_parts.overlapping(&query).collect();
        let covered: usize = overlaps.iter().map(|(_, range)| shared(range, &query)).sum();
        let owner = overlaps
            .iter()
            .max_by_key(|(primary, range)| (shared(range, &query), Reverse(*primary)));
        let owner = owner.filter(|_| 2 * covered > query.len());
        if let Some((primary, range)) = owner {
            let seeds = chaining.count(chain, &chain.query());
            if !primaries[*primary].admits(read, chain, seeds, range.len()) {
                found.unaligned.push(chain);
                continue;
            }
            primaries[*primary].secondaries += 1;
        }
        let alignments = align_chain(read, chain)?;
        for part in alignments.iter().filter(|_| owner.is_none()) {
            let alignment = &part.placement.alignment;
            let range = read.mirrored(alignment.query.clone(), chain.strand);
            // An inversion has no anchors of the chain, and no other chain is needed to place it.
            let range = if part.is_inversion { chain.query() } else { range };
            covered_parts.insert(alignment.query.clone(), primaries.len());
            primaries.push(Primary {
                chain_score: chain.score,
                seeds: chaining.count(chain, &range),
                letters: letters(chain.matches_in(&range)),
                is_exact: alignment.query.len() == read.len() && alignment.cigar.runs().len() == 1,
                secondaries: 0,
            });
        }
        found
            .aligned
            .extend(alignments.into_iter().filter(|part| part.score_without_n >= read.min_score));
    }
    Ok(found)
}

fn letters(matches: impl Iterator<Item = Range<usize>>) -> usize {
    matches.map(|range| range.len()).sum()
}
