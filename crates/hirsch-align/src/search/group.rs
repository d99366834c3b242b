//! A search for a group of queries.

use std::cmp::Reverse;

use rayon::prelude::*;

use super::filter::merged;
use super::{Database, Hit, ScoredTarget, Selection, Window};
use crate::plan::{BestStrand, Call};
use crate::{Aligner, Alphabet, Error, Mode, Sequence, Strands};

/// How many pairs are planned together: enough to fill vectors evenly, few enough for the cache.
pub(super) const PAIRS: usize = 1 << 13;

/// The factor by which each round traces more candidates than the last, while the identity and
/// coverage filters leave a query short of hits. A higher factor takes fewer rounds, but traces
/// more candidates needlessly.
const ROUND_GROWTH: usize = 4;

/// A target that is scored but not traced.
struct Candidate {
    target: usize,
    scored: BestStrand,
}

/// Queries that are searched together, so that their pairs can share batches.
pub(super) struct Group<'a> {
    pub aligner: &'a Aligner,
    pub call: Call<'a>,
    pub queries: &'a [&'a Sequence],
    pub database: &'a Database,
    pub selection: &'a Selection,
}

impl Group<'_> {
    /// Traces candidates from the best down, until each query has its hits or no candidate is left.
    pub(super) fn hits(&self) -> Result<Vec<Vec<Hit>>, Error> {
        let top = self.selection.top;
        let mut ranked: Vec<_> = self.rank()?.into_iter().map(Vec::into_iter).collect();
        let mut hits = vec![Vec::new(); self.queries.len()];
        let mut round = top;
        loop {
            let (mut owners, mut pairs, mut scored) = (Vec::new(), Vec::new(), Vec::new());
            for (owner, candidates) in
                ranked.iter_mut().enumerate().filter(|(owner, _)| hits[*owner].len() < top)
            {
                for candidate in candidates.take(round) {
                    owners.push((owner, candidate.target));
                    pairs.push((self.queries[owner], &self.database.targets()[candidate.target]));
                    scored.push(candidate.scored);
                }
            }
            if pairs.is_empty() {
                return Ok(hits);
            }
            for ((owner, target), alignment) in
                owners.into_iter().zip(self.call.trace(&pairs, &scored)?)
            {
                if hits[owner].len() < top
                    && self.selection.admits(&alignment, self.queries[owner].len())
                {
                    hits[owner].push(Hit { target, alignment });
                }
            }
            round = round.saturating_mul(ROUND_GROWTH).min(PAIRS);
        }
    }

    pub(super) fn scores(&self) -> Result<Vec<Vec<ScoredTarget>>, Error> {
        Ok(if self.selection.needs_alignments() {
            let scored = |hit: Hit| ScoredTarget { target: hit.target, score: hit.alignment.score };
            self.hits()?.into_iter().map(|hits| hits.into_iter().map(scored).collect()).collect()
        } else {
            let scored = |found: Candidate| ScoredTarget {
                target: found.target,
                score: found.scored.optimum.score,
            };
            self.rank()?.into_iter().map(|found| found.into_iter().map(scored).collect()).collect()
        })
    }

    /// Each query's targets that may be selected, best first.
    fn rank(&self) -> Result<Vec<Vec<Candidate>>, Error> {
        let windows = self.windows();
        let unfiltered = self.queries.iter().zip(&windows).filter(|(_, windows)| windows.is_none());
        let queries: Vec<_> = unfiltered.map(|(&query, _)| query).collect();
        let mut in_full = Group { queries: &queries, ..*self }.rank_in_full()?.into_iter();
        let mut ranked = self.rank_within(&windows)?;
        for (found, windows) in ranked.iter_mut().zip(&windows) {
            found.extend(windows.is_none().then(|| in_full.next()).flatten().unwrap_or_default());
            self.keep_best(found);
            found.sort_unstable_by_key(Candidate::rank);
        }
        Ok(ranked)
    }

    /// Each query's windows from the database's filter, or `None` if the query must be searched in
    /// full.
    fn windows(&self) -> Vec<Option<Vec<Window>>> {
        let may_cut = matches!(self.aligner.mode(), Mode::Local | Mode::Infix)
            && self.aligner.scoring().alphabet() != Alphabet::Text;
        let Some(filter) = self.database.filter.as_ref().filter(|_| may_cut) else {
            return vec![None; self.queries.len()];
        };
        let of = |query: &&Sequence| filter.windows(query, self.aligner, self.min_score(query));
        self.queries.par_iter().map(|query| of(query).map(merged)).collect()
    }

    /// Each query's candidate targets, each with the score of its best window.
    fn rank_within(&self, windows: &[Option<Vec<Window>>]) -> Result<Vec<Vec<Candidate>>, Error> {
        let mut ranked: Vec<Vec<Candidate>> = self.queries.iter().map(|_| Vec::new()).collect();
        let owned = windows.iter().enumerate();
        let owned =
            owned.flat_map(|(owner, all)| all.iter().flatten().map(move |window| (owner, window)));
        for strands in [Strands::Forward, Strands::Reverse] {
            let owned: Vec<_> =
                owned.clone().filter(|(_, window)| [window.strand] == strands.each()).collect();
            for owned in owned.chunks(PAIRS) {
                for (&(owner, _), found) in owned.iter().zip(self.score_within(strands, owned)?) {
                    ranked[owner].push(found);
                }
            }
        }
        for (found, query) in
            ranked.iter_mut().zip(self.queries).filter(|(found, _)| !found.is_empty())
        {
            // The sort is stable, so on a tie the forward strand and then the earliest end stay
            // first.
            let min_score = self.min_score(query);
            found.retain(|candidate| candidate.scored.optimum.score >= min_score);
            found.sort_by_key(|candidate| {
                (candidate.target, Reverse(candidate.scored.optimum.score))
            });
            found.dedup_by_key(|candidate| candidate.target);
        }
        Ok(ranked)
    }

    /// Scores each window against its query, which is given by its index in the group.
    fn score_within(
        &self,
        strands: Strands,
        windows: &[(usize, &Window)],
    ) -> Result<Vec<Candidate>, Error> {
        let letters = |(_, window): &(_, &Window)| {
            let target = &self.database.targets()[window.target];
            Sequence::from_codes(&target.codes()[window.range.clone()], target.alphabet())
        };
        let targets: Vec<_> = windows.iter().map(letters).collect();
        let pairs: Vec<_> =
            windows.iter().map(|&(owner, _)| self.queries[owner]).zip(&targets).collect();
        let in_target = |(mut scored, (_, window)): (BestStrand, &(_, &Window))| {
            let (within, offset) = (scored.optimum.window, window.range.start);
            scored.optimum.window = offset + within.start..offset + within.end;
            Candidate { target: window.target, scored }
        };
        let scored = Call { strands, ..self.call }.score(&pairs)?;
        Ok(scored.into_iter().zip(windows).map(in_target).collect())
    }

    /// Each query's candidate targets, from scoring the whole database.
    fn rank_in_full(&self) -> Result<Vec<Vec<Candidate>>, Error> {
        let slices =
            self.database.by_length().par_chunks(PAIRS).map(|targets| self.rank_among(targets));
        let mut ranked: Vec<Vec<Candidate>> = self.queries.iter().map(|_| Vec::new()).collect();
        for slice in slices.collect::<Result<Vec<_>, _>>()? {
            ranked.iter_mut().zip(slice).for_each(|(all, found)| all.extend(found));
        }
        Ok(ranked)
    }

    fn rank_among(&self, targets: &[usize]) -> Result<Vec<Vec<Candidate>>, Error> {
        let sequences = self.database.targets();
        let against = |&query| targets.iter().map(move |&target| (query, &sequences[target]));
        let pairs: Vec<_> = self.queries.iter().flat_map(against).collect();
        let mut scored = self.call.score(&pairs)?.into_iter();
        let select = |query: &&Sequence| {
            let min_score = self.min_score(query);
            let found = targets
                .iter()
                .zip(&mut scored)
                .filter(|(_, scored)| scored.optimum.score >= min_score);
            let mut found = found.map(|(&target, scored)| Candidate { target, scored }).collect();
            self.keep_best(&mut found);
            found
        };
        Ok(self.queries.iter().map(select).collect())
    }

    /// Drops all but the top candidates, unless filters on the alignment may yet reject some of the
    /// top ones.
    fn keep_best(&self, found: &mut Vec<Candidate>) {
        if found.len() > self.selection.top && !self.selection.needs_alignments() {
            found.select_nth_unstable_by_key(self.selection.top, Candidate::rank);
            found.truncate(self.selection.top);
            found.shrink_to_fit();
        }
    }

    /// The least score that a hit of this query can have, by all the filters of the selection.
    fn min_score(&self, query: &Sequence) -> i64 {
        let (letters, targets) = (self.database.letters(), self.database.len());
        let significant = self.selection.max_evalue.and_then(|max_evalue| {
            self.aligner.min_score_for_evalue(max_evalue, query, letters, targets)
        });
        let not_empty = self.call.span.allows_empty().then_some(1);
        let implied = self.selection.least_score(query.len(), self.aligner.scoring());
        [significant, not_empty].into_iter().flatten().fold(implied, i64::max)
    }
}

impl Candidate {
    fn rank(&self) -> (Reverse<i64>, usize) {
        (Reverse(self.scored.optimum.score), self.target)
    }
}
