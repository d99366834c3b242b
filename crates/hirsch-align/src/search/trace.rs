//! Tracing a group's best candidates, and applying the filters that need an alignment.

use super::copies::{Found, Problem, Stretch};
use super::group::{Candidate, Group, PAIRS, ROUND_GROWTH, Ranking, State};
use super::placement::Placement;
use crate::sequence::recode;
use crate::{Alignment, Error, Strand};

impl Group<'_> {
    /// Traces candidates from the best down, until each query has its targets or no candidate is
    /// left. Only those targets remain, sorted.
    pub(super) fn trace_best(&self, rankings: &mut [Ranking]) -> Result<(), Error> {
        let top = self.selection.top;
        let mut round = top;
        loop {
            let mut next = Vec::new();
            for (owner, Ranking { candidates, .. }) in rankings.iter_mut().enumerate() {
                candidates.sort_by_key(Candidate::rank);
                if candidates.iter().take(top).all(Candidate::is_traced) {
                    candidates.truncate(top);
                }
                let untraced = candidates.extract_if(.., |candidate| !candidate.is_traced());
                next.extend(untraced.take(round).map(|candidate| (owner, candidate)));
            }
            if next.is_empty() {
                return Ok(());
            }
            let traced = match self.selection.per_target {
                1 => self.trace_one_each(&next)?,
                _ => self.trace_copies(rankings, &next)?,
            };
            for ((owner, Candidate { target, .. }), mut alignments) in next.into_iter().zip(traced)
            {
                let length = self.queries[owner].len();
                alignments.retain(|alignment| self.selection.admits(alignment, length));
                if let Some(score) = alignments.first().map(|best| best.score) {
                    let state = State::Traced(alignments);
                    rankings[owner].candidates.push(Candidate { target, score, state });
                }
            }
            round = round.saturating_mul(ROUND_GROWTH).min(PAIRS);
        }
    }

    fn trace_one_each(&self, next: &[(usize, Candidate)]) -> Result<Vec<Vec<Alignment>>, Error> {
        let (mut pairs, mut strands) = (Vec::new(), Vec::new());
        for (owner, Candidate { target, state, .. }) in next {
            let State::Scored(scored) = state else { unreachable!("a single hit is scored first") };
            pairs.push((self.queries[*owner], &self.database.targets()[*target]));
            strands.push(scored.clone());
        }
        Ok(self
            .call
            .trace(&pairs, &strands)?
            .into_iter()
            .map(|alignment| vec![alignment])
            .collect())
    }

    fn trace_copies(
        &self,
        rankings: &[Ranking],
        next: &[(usize, Candidate)],
    ) -> Result<Vec<Vec<Alignment>>, Error> {
        let mut reversed = vec![None; self.queries.len()];
        let mut recoded = Vec::with_capacity(next.len());
        for (owner, candidate) in next {
            let (query, target) =
                (self.queries[*owner], &self.database.targets()[candidate.target]);
            if self.call.strands.each().contains(&Strand::Reverse) {
                reversed[*owner].get_or_insert_with(|| query.reverse_complement());
            }
            let needs_recoding = query.needs_recoding() || target.needs_recoding();
            recoded.push(needs_recoding.then(|| recode(query, target)).transpose()?);
        }
        let (mut problems, mut strands) = (Vec::new(), Vec::new());
        for ((owner, candidate), recoded) in next.iter().zip(&recoded) {
            let Ranking { query, min_score, cover, .. } = &rankings[*owner];
            let (forward, target) = match recoded {
                Some([query, target]) => (&query[..], &target[..]),
                None => (query.codes(), self.database.targets()[candidate.target].codes()),
            };
            let windows: Vec<_> = match cover {
                Some(cover) => {
                    let windows = cover.in_target(candidate.target).iter();
                    windows.map(|window| (window.strand, window.range.clone())).collect()
                }
                None => self.call.strands.each().iter().map(|&on| (on, 0..target.len())).collect(),
            };
            strands.push(Vec::from_iter(windows.iter().map(|&(strand, _)| strand)));
            let stretch = |(strand, range)| {
                let reversed = reversed[*owner].as_ref().filter(|_| strand == Strand::Reverse);
                let query = reversed.map_or(forward, |reversed| reversed.codes());
                Stretch { query, target, range, placement: Placement::SAME }
            };
            let stretches = windows.into_iter().map(stretch).collect();
            problems.push(Problem { stretches, min_score: *min_score });
        }
        let copies = self.call.copies(&problems, self.selection.per_target);
        let on_strands = |((copies, strands), (owner, _)): ((Vec<_>, Vec<_>), &(usize, _))| {
            let on_strand = |Found { stretch, mut alignment }| {
                if strands[stretch] == Strand::Reverse {
                    alignment.onto_reverse_strand(self.queries[*owner].len());
                }
                alignment
            };
            copies.into_iter().map(on_strand).collect()
        };
        Ok(copies.into_iter().zip(strands).zip(next).map(on_strands).collect())
    }
}
