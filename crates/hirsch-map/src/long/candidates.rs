//! Which of a read's chains are aligned.

use std::cmp::Reverse;
use std::ops::Range;

use super::LongRead;
use super::chains::Chain;
use super::seeding::Chaining;
use super::stitch::{Stitched, stitch};
use crate::Error;
use crate::ranges::{RangeSet, shared};

/// The chains that are aligned as rivals of one part, beyond those asked for as placements.
const RIVALS: usize = 4;

/// Among near copies, chains rank poorly. Those that score this share of the best are aligned too,
const CLOSE_PERCENT: i64 = 70;
/// up to so many of them,
const MOST_RIVALS: usize = 48;
/// and so many letters in all.
const MOST_RIVAL_LETTERS: usize = 100_000;

/// A chain that has at most so many seeds fewer than the best may well be the true one.
const FEW_SEEDS: usize = 5;

/// A read's alignments, and the chains that were passed over.
pub(super) struct Candidates<'a> {
    pub aligned: Vec<Stitched>,
    pub unaligned: Vec<&'a Chain>,
}

/// A part of the read that is aligned already.
struct Claim {
    chain_score: i64,
    seeds: usize,
    /// The letters of its chain's anchors.
    letters: usize,
    is_exact: bool,
    rivals: usize,
}

impl Claim {
    /// Whether to align a chain that has so many seeds, and covers this much of the read.
    fn admits(&self, read: &LongRead, chain: &Chain, seeds: usize, length: usize) -> bool {
        let is_close = !self.is_exact
            && (100 * chain.score >= CLOSE_PERCENT * self.chain_score
                || seeds + FEW_SEEDS >= self.seeds);
        let asked_for = RIVALS + read.mapper.placements;
        if self.rivals < asked_for {
            return is_close || 2 * letters(chain.matches()) >= self.letters;
        }
        is_close && self.rivals < MOST_RIVALS.min(MOST_RIVAL_LETTERS / length.max(1))
    }
}

/// Aligns each chain that covers a new part of the read, or comes near the best one of an old part.
/// A part is claimed even if it scores too little to be reported, as worse chains will score less.
pub(super) fn candidates<'a>(
    read: &LongRead,
    chaining: &'a Chaining,
) -> Result<Candidates<'a>, Error> {
    let (mut claims, mut claimed) = (Vec::<Claim>::new(), RangeSet::default());
    let mut found = Candidates { aligned: Vec::new(), unaligned: Vec::new() };
    for chain in &chaining.chains {
        let query = read.mirrored(chain.query(), chain.strand);
        let overlaps: Vec<_> = claimed.overlapping(&query).collect();
        let covered: usize = overlaps.iter().map(|(_, range)| shared(range, &query)).sum();
        let owner =
            overlaps.iter().max_by_key(|(claim, range)| (shared(range, &query), Reverse(*claim)));
        let owner = owner.filter(|_| 2 * covered > query.len());
        if let Some((claim, range)) = owner {
            let seeds = chaining.count(chain, &chain.query());
            if !claims[*claim].admits(read, chain, seeds, range.len()) {
                found.unaligned.push(chain);
                continue;
            }
            claims[*claim].rivals += 1;
        }
        let stitched = stitch(read, chain)?;
        for part in stitched.iter().filter(|_| owner.is_none()) {
            let alignment = &part.placement.alignment;
            let range = read.mirrored(alignment.query.clone(), chain.strand);
            // An inversion has no anchors of the chain, and no other chain is needed to place it.
            let range = if part.is_inversion { chain.query() } else { range };
            claimed.insert(alignment.query.clone(), claims.len());
            claims.push(Claim {
                chain_score: chain.score,
                seeds: chaining.count(chain, &range),
                letters: letters(chain.matches_in(&range)),
                is_exact: alignment.query.len() == read.len() && alignment.cigar.runs().len() == 1,
                rivals: 0,
            });
        }
        found.aligned.extend(stitched.into_iter().filter(|part| part.merit >= read.min_score));
    }
    Ok(found)
}

fn letters(matches: impl Iterator<Item = Range<usize>>) -> usize {
    matches.map(|range| range.len()).sum()
}
