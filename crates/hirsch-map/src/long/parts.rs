//! Which of a read's alignments stand for its parts, and which compete with those.

use std::cmp::Reverse;
use std::ops::Range;

use hirsch_align::Alignment;

use super::LongRead;
use super::chains::Chain;
use super::stitch::stitch;
use crate::quality::Lead;
use crate::{Error, Part, Placement};

/// The chains that are aligned as rivals of one part, beyond those asked for as placements.
const RIVALS: usize = 4;

/// Alignments whose starts or ends are within so many diagonals are of one place.
const SAME_DIAGONALS: i64 = 8;

/// An alignment, and how many of its letters anchors cover.
pub(super) struct Candidate {
    pub placement: Placement,
    pub support: usize,
}

/// A part of the read that is aligned already.
struct Claim {
    query: Range<usize>,
    support: usize,
    rivals: usize,
}

/// Aligns each chain that covers a new part of the read, or comes near the best one of an old part.
pub(super) fn candidates(read: &LongRead, chains: &[Chain]) -> Result<Vec<Candidate>, Error> {
    let (mut claims, mut candidates) = (Vec::<Claim>::new(), Vec::new());
    for chain in chains {
        let query = read.mirrored(chain.query(), chain.strand);
        let claimed: usize = claims.iter().map(|claim| shared(&claim.query, &query)).sum();
        let owner = claims.iter_mut().max_by_key(|claim| shared(&claim.query, &query));
        let owner = owner.filter(|_| 2 * claimed > query.len());
        let is_new = owner.is_none();
        if let Some(owner) = owner {
            let is_near = 2 * chain.support(&chain.query()) >= owner.support;
            if !is_near || owner.rivals >= RIVALS + read.mapper.placements {
                continue;
            }
            owner.rivals += 1;
        }
        for placement in stitch(read, chain)? {
            let Alignment { score, query, .. } = &placement.alignment;
            if *score >= read.min_score {
                let support = chain.support(&read.mirrored(query.clone(), chain.strand));
                claims.extend(is_new.then(|| Claim { query: query.clone(), support, rivals: 0 }));
                candidates.push(Candidate { placement, support });
            }
        }
    }
    Ok(candidates)
}

/// The best alignment of a part of the read, and those elsewhere of mostly the same letters.
pub(super) struct Contest {
    pub winner: Candidate,
    /// Best first.
    pub rivals: Vec<Placement>,
}

/// One contest for each part of the read, the best first.
pub(super) fn contests(read: &LongRead, mut candidates: Vec<Candidate>) -> Vec<Contest> {
    candidates.sort_by_key(|Candidate { placement, .. }| {
        let Alignment { score, target, strand, .. } = &placement.alignment;
        (Reverse(*score), read.lots.draw(placement.record, target.start as i64, *strand))
    });
    let mut contests = Vec::<Contest>::new();
    for candidate in candidates {
        let (query, is_first) = (&candidate.placement.alignment.query, contests.is_empty());
        let contest = contests.iter_mut().find(|contest| {
            let won = &contest.winner.placement.alignment.query;
            2 * shared(won, query) > won.len().min(query.len())
        });
        match contest {
            Some(Contest { winner, rivals }) => {
                let is_known = |known| {
                    candidate.placement.is_near(known, SAME_DIAGONALS, &read.mapper.circles)
                };
                if !is_known(&winner.placement) && !rivals.iter().any(is_known) {
                    rivals.push(candidate.placement);
                }
            }
            // A short match by chance is as likely in what is left over as in the whole read.
            None if !is_first && !read.is_worth_a_part(&candidate.placement) => {}
            None => contests.push(Contest { winner: candidate, rivals: Vec::new() }),
        }
    }
    contests
}

impl Contest {
    pub(super) fn runner_up(&self) -> Option<i64> {
        self.rivals.first().map(|rival| rival.alignment.score)
    }

    /// The winner, with a quality from its lead. A place that few anchors point to may have a rival
    /// that none do.
    pub(super) fn settle(self, read: &LongRead) -> (Part, Vec<Placement>) {
        let (mapper, best) = (read.mapper, &self.winner.placement.alignment);
        let next = mapper.exact_score(read.len(), 1.0).max(self.runner_up().unwrap_or(i64::MIN));
        let lead = Lead {
            over_seen: best.score - next,
            rivals: self.rivals.iter().take_while(|it| it.alignment.score == next).count(),
            over_unseen: 0,
            searched: 1.0,
            identity: best.identity() / 100.0,
        };
        let quality = usize::from(lead.quality(mapper.losses.mismatch())).min(self.winner.support);
        (Part { placement: self.winner.placement, quality: quality as u8 }, self.rivals)
    }
}

fn shared(a: &Range<usize>, b: &Range<usize>) -> usize {
    a.end.min(b.end).saturating_sub(a.start.max(b.start))
}
