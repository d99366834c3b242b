//! A translated search for a group of queries. Every frame of every target is scored, and only the
//! best targets are traced.

use std::cmp::Reverse;

use rayon::prelude::*;

use super::database::amino_acids;
use super::frame::{Frame, MAX_FRAMES};
use super::{TranslatedDatabase, TranslatedHit};
use crate::alphabet::CODES;
use crate::plan::{BestStrand, Call, ScoreAndEnd};
use crate::search::copies::{Found, Problem, Stretch};
use crate::search::{PAIRS, ROUND_GROWTH};
use crate::statistics::FrameScale;
use crate::{Alignment, Error, Selection, Sequence, Strand};

/// When several copies are wanted, a target with this many amino acids in all frames goes straight
/// to the search for copies. Scoring it first would cost a second scan, and save only some tracing.
const MIN_UNSCORED_TARGET: u64 = 1 << 16;

/// A query frame longer than this is swapped with its target for scoring. The batch kernels take no
/// longer query, but they take a target of any length, in pieces.
const MAX_QUERY_FRAME: usize = 1 << 15;

pub(super) struct Query {
    pub frames: Vec<Frame>,
    /// The number of the query's own letters.
    pub length: usize,
    pub scale: Option<FrameScale>,
}

/// Queries that are searched together, so that their pairs can share batches.
pub(super) struct Group<'a> {
    call: Call<'a>,
    queries: &'a [Query],
    /// The least score of each query's hits.
    min_scores: Vec<i64>,
    database: &'a TranslatedDatabase,
    selection: &'a Selection,
}

/// A target that may be among a query's best, and is not traced yet.
struct Candidate {
    query: usize,
    target: usize,
    /// The index and score of the best of its [frame pairs](Group::frame_pairs), if they were scored.
    best: Option<(usize, BestStrand)>,
}

/// The order of a query's targets, best first: by score, and then in the database's order.
type Rank = (Reverse<i64>, usize);

impl<'a> Group<'a> {
    pub(super) fn new(
        call: Call<'a>,
        queries: &'a [Query],
        database: &'a TranslatedDatabase,
        selection: &'a Selection,
    ) -> Self {
        let min_score = |query: &Query| {
            let limit = query.scale.as_ref().zip(selection.max_evalue);
            let significant = limit.map(|(scale, max_evalue)| scale.min_score(max_evalue));
            let not_empty = call.span.allows_empty().then_some(1);
            significant.max(not_empty).unwrap_or(i64::MIN).max(selection.min_score)
        };
        Self {
            call,
            queries,
            min_scores: queries.iter().map(min_score).collect(),
            database,
            selection,
        }
    }

    /// Traces candidates from the best down, until none is left that could enter a query's top.
    pub(super) fn hits(&self) -> Result<Vec<Vec<TranslatedHit>>, Error> {
        let top = self.selection.top;
        let mut waiting = Vec::from_iter(self.candidates()?.into_iter().map(Vec::into_iter));
        let mut found: Vec<Vec<(Rank, Vec<TranslatedHit>)>> = vec![Vec::new(); waiting.len()];
        let mut round = top;
        loop {
            let mut next = Vec::new();
            for (candidates, found) in waiting.iter_mut().zip(&mut found) {
                found.sort_by_key(|&(rank, _)| rank);
                found.truncate(top);
                let last = found.last().filter(|_| found.len() == top).map(|&(rank, _)| rank);
                let may_enter =
                    |candidate: &Candidate| last.is_none_or(|last| candidate.rank() < last);
                next.extend(candidates.take(round).filter(may_enter));
            }
            if next.is_empty() {
                break;
            }
            for (candidate, hits) in next.iter().zip(self.trace(&next)?) {
                if let Some(best) = hits.first() {
                    found[candidate.query]
                        .push(((Reverse(best.alignment.score), best.target), hits));
                }
            }
            round = round.saturating_mul(ROUND_GROWTH).min(PAIRS);
        }
        let flattened = |targets: Vec<(Rank, Vec<TranslatedHit>)>| {
            Vec::from_iter(targets.into_iter().flat_map(|(_, hits)| hits))
        };
        Ok(found.into_iter().map(flattened).collect())
    }

    /// The pairs of a query's frame and a target's frame, in the order in which they win ties.
    fn frame_pairs(
        &self,
        query: usize,
        target: usize,
    ) -> impl Iterator<Item = [&'a Frame; 2]> + use<'a> {
        let targets = &self.database.targets[target];
        let with_targets = move |query| targets.iter().map(move |target| [query, target]);
        self.queries[query].frames.iter().flat_map(with_targets)
    }

    /// Each query's candidates, best first.
    fn candidates(&self) -> Result<Vec<Vec<Candidate>>, Error> {
        let TranslatedDatabase { targets, by_length, .. } = self.database;
        let unscored = match self.selection.per_target {
            1 => 0,
            // Scoring is much the quicker scan for a long query, as it may swap the pair.
            _ if self.database.translation().is_of_queries() => 0,
            _ if self.selection.top >= targets.len() => targets.len(),
            _ => by_length
                .partition_point(|&long| amino_acids(&targets[long]) >= MIN_UNSCORED_TARGET),
        };
        let (unscored, scored) = by_length.split_at(unscored);
        let mut all = Vec::from_iter((0..self.queries.len()).map(|query| {
            Vec::from_iter(unscored.iter().map(|&target| Candidate { query, target, best: None }))
        }));
        let slices = scored.par_chunks(PAIRS / MAX_FRAMES).map(|targets| self.score(targets));
        for slice in slices.collect::<Result<Vec<_>, _>>()? {
            all.iter_mut().zip(slice).for_each(|(all, found)| all.extend(found));
        }
        all.iter_mut().for_each(|found| found.sort_unstable_by_key(Candidate::rank));
        Ok(all)
    }

    /// Each query's candidates among some targets.
    fn score(&self, targets: &[usize]) -> Result<Vec<Vec<Candidate>>, Error> {
        let (mut pairs, mut owners) = (Vec::new(), Vec::new());
        for (query, Query { frames, .. }) in self.queries.iter().enumerate() {
            // Pairs that share the query's frame are next to each other, to share a batch.
            for (query_place, query_frame) in frames.iter().enumerate() {
                for (slot, &target) in targets.iter().enumerate() {
                    for (target_place, frame) in self.database.targets[target].iter().enumerate() {
                        pairs.push((&query_frame.amino_acids, &frame.amino_acids));
                        // Only one side has several frames, so the other's place is 0.
                        owners.push((query, slot, query_place + target_place));
                    }
                }
            }
        }
        let mut best = vec![vec![None::<(usize, BestStrand)>; targets.len()]; self.queries.len()];
        for ((query, slot, place), scored) in owners.into_iter().zip(self.score_pairs(&pairs)?) {
            let (best, score) = (&mut best[query][slot], scored.optimum.score);
            if score >= self.min_scores[query]
                && best.as_ref().is_none_or(|(_, best)| score > best.optimum.score)
            {
                *best = Some((place, scored));
            }
        }
        let select = |(query, best): (usize, Vec<Option<_>>)| {
            let scored = targets.iter().zip(best).filter(|(_, best)| best.is_some());
            let mut found =
                Vec::from_iter(scored.map(|(&target, best)| Candidate { query, target, best }));
            if found.len() > self.selection.top && !self.selection.needs_alignments() {
                found.select_nth_unstable_by_key(self.selection.top, Candidate::rank);
                found.truncate(self.selection.top);
                found.shrink_to_fit();
            }
            found
        };
        Ok(best.into_iter().enumerate().map(select).collect())
    }

    /// Scores pairs of frames. A local score under a symmetric scoring is the same with query and
    /// target swapped, so a long query is scored as the target. That tells nothing of where in the
    /// real target the alignment is.
    fn score_pairs(&self, pairs: &[(&Sequence, &Sequence)]) -> Result<Vec<BestStrand>, Error> {
        let is_long = |(query, target): (&Sequence, &Sequence)| {
            query.len() > MAX_QUERY_FRAME.max(target.len())
        };
        let costs = self.call.engine.costs;
        let is_symmetric = || {
            let codes = 0..CODES as u8;
            codes.clone().all(|one| {
                codes.clone().all(|other| costs.pair(one, other) == costs.pair(other, one))
            })
        };
        let may_swap = self.call.span.is_local() && costs.extend.is_some();
        if !(may_swap && pairs.iter().copied().any(is_long) && is_symmetric()) {
            return self.call.score(pairs);
        }
        let swapped = pairs.iter().map(|&pair| if is_long(pair) { (pair.1, pair.0) } else { pair });
        let mut scored = self.call.score(&Vec::from_iter(swapped))?;
        for (scored, (_, target)) in
            scored.iter_mut().zip(pairs).filter(|(_, pair)| is_long(**pair))
        {
            let score = scored.optimum.score;
            scored.optimum = ScoreAndEnd { score, window: 0..target.len(), end: None };
        }
        Ok(scored)
    }

    /// Each candidate's hits that pass the filters, best first.
    fn trace(&self, candidates: &[Candidate]) -> Result<Vec<Vec<TranslatedHit>>, Error> {
        let pairs = |candidate: &Candidate| self.frame_pairs(candidate.query, candidate.target);
        let found = if self.selection.per_target == 1 {
            let best = candidates.iter().map(|candidate| {
                let (place, scored) = candidate.best.clone().expect("a single hit is scored first");
                let [query, target] = pairs(candidate).nth(place).expect("that pair was scored");
                (place, ((&query.amino_acids, &target.amino_acids), scored))
            });
            let (places, (pairs, scored)): (Vec<_>, (Vec<_>, Vec<_>)) = best.unzip();
            let alignments = places.into_iter().zip(self.call.trace(&pairs, &scored)?);
            Vec::from_iter(
                alignments.map(|(stretch, alignment)| vec![Found { stretch, alignment }]),
            )
        } else {
            let stretch = |[query, target]: [&'a Frame; 2]| Stretch {
                query: query.amino_acids.codes(),
                target: target.amino_acids.codes(),
                range: 0..target.len(),
                placement: target.placement,
            };
            let problems = Vec::from_iter(candidates.iter().map(|candidate| Problem {
                stretches: pairs(candidate).map(stretch).collect(),
                min_score: self.min_scores[candidate.query],
            }));
            self.call.copies(&problems, self.selection.per_target)
        };
        let hits = |(candidate, found): (&Candidate, Vec<Found>)| {
            let frames = Vec::from_iter(pairs(candidate));
            let hit = |found: Found| self.hit(candidate, frames[found.stretch], found.alignment);
            found.into_iter().filter_map(hit).collect()
        };
        Ok(candidates.iter().zip(found).map(hits).collect())
    }

    /// An alignment of two frames as a hit on the original sequences, if it passes the filters.
    fn hit(
        &self,
        candidate: &Candidate,
        [query, target]: [&Frame; 2],
        mut alignment: Alignment,
    ) -> Option<TranslatedHit> {
        let frame = query.number + target.number;
        alignment.query = query.placement.letters(&alignment.query);
        alignment.target = target.placement.letters(&alignment.target);
        alignment.strand = if frame < 0 { Strand::Reverse } else { Strand::Forward };
        let Query { length, scale, .. } = &self.queries[candidate.query];
        self.selection.admits(&alignment, *length).then(|| {
            let significance = scale.map(|scale| scale.significance(alignment.score));
            TranslatedHit { target: candidate.target, alignment, frame, significance }
        })
    }
}

impl Candidate {
    /// The best rank that the target can have.
    fn rank(&self) -> Rank {
        let score = self.best.as_ref().map_or(i64::MAX, |(_, scored)| scored.optimum.score);
        (Reverse(score), self.target)
    }
}
