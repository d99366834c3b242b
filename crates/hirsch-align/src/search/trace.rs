//! Tracing a group's best candidates, and applying the filters that need an alignment.

use std::borrow::Cow;

use rayon::prelude::*;

use super::copies::{Problem, Stretch};
use super::group::{Candidate, Group, PAIRS, ROUND_GROWTH, Ranking, State};
use super::{Found, Window};
use crate::kernel::Pair;
use crate::sequence::recode;
use crate::views::View;
use crate::{Alignment, Error, Strand};

/// A candidate's alignments, best first. Each is in the positions of the two views that come with
/// it.
type Traced<'a> = Vec<([View<'a>; 2], Alignment)>;

/// Fewer candidates than this are filtered on one thread.
const MIN_FILTERED_TOGETHER: usize = 64;

impl<'a> Group<'a> {
    /// Traces candidates from the best down, until each query has its targets or no candidate is
    /// left. Only those targets remain, sorted.
    pub(super) fn trace_best(&self, rankings: &mut [Ranking]) -> Result<(), Error> {
        let top = self.selection.top;
        let mut round = top.min(PAIRS);
        loop {
            let mut next = Vec::new();
            for (owner, Ranking { candidates, .. }) in rankings.iter_mut().enumerate() {
                candidates.sort_by_key(Candidate::rank);
                // No candidate that ranks below enough traced ones can be selected.
                let mut traced = 0;
                let is_needed = |candidate: &&Candidate| {
                    let is_needed = traced < top;
                    traced += usize::from(candidate.is_traced());
                    is_needed
                };
                candidates.truncate(candidates.iter().take_while(is_needed).count());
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
            let traced = next.par_iter().zip(traced).with_min_len(MIN_FILTERED_TOGETHER);
            let hits = traced.map(|((owner, best), traced)| self.hits(*owner, best.target, traced));
            for (hits, &(owner, Candidate { target, .. })) in
                Vec::from_par_iter(hits).into_iter().zip(&next)
            {
                if let Some(score) = hits.first().map(|best| best.score) {
                    let state = State::Traced(hits);
                    rankings[owner].candidates.push(Candidate { target, score, state });
                }
            }
            round = round.saturating_mul(ROUND_GROWTH).min(PAIRS);
        }
    }

    fn trace_one_each(&self, next: &[(usize, Candidate)]) -> Result<Vec<Traced<'a>>, Error> {
        let mut traced = vec![Vec::new(); next.len()];
        for &strand in self.call.strands.each() {
            let (mut chosen, mut optima) = (Vec::new(), Vec::new());
            for (index, &(owner, Candidate { target, ref state, .. })) in next.iter().enumerate() {
                let (window, optimum) = match state {
                    State::Scored(window, optimum) => (window.clone(), Some(optimum.clone())),
                    _ => (
                        self.queries[owner]
                            .whole_windows(self.database, target, self.call.strands)
                            .remove(0),
                        None,
                    ),
                };
                if window.strand == strand {
                    let views = self.views(owner, &window);
                    chosen.push((index, window, views, codes(views)?));
                    optima.push(optimum);
                }
            }
            let pairs = Vec::from_iter(chosen.iter().map(|(_, window, _, [query, target])| Pair {
                query: &query[window.query.clone()],
                target: &target[window.range.clone()],
            }));
            let alignments = self.call.planner(strand).align(&pairs, optima);
            for (&(index, ref window, views, _), mut alignment) in chosen.iter().zip(alignments) {
                alignment.shift_query(window.query.start);
                alignment.shift_target(window.range.start);
                if self.may_be_hit(next[index].0, window.target, alignment.score) {
                    traced[index].push((views, alignment));
                }
            }
        }
        Ok(traced)
    }

    fn trace_copies(
        &self,
        rankings: &[Ranking],
        next: &[(usize, Candidate)],
    ) -> Result<Vec<Traced<'a>>, Error> {
        let mut all_windows = Vec::with_capacity(next.len());
        for &(owner, Candidate { target, .. }) in next {
            let Ranking { query, cover, .. } = &rankings[owner];
            let windows = match cover.as_ref().map_or(&[][..], |cover| cover.in_target(target)) {
                [] => query.whole_windows(self.database, target, self.call.strands),
                windows => windows.to_vec(),
            };
            let with_codes = |window: Window| {
                let views = self.views(owner, &window);
                Ok((window, views, codes(views)?))
            };
            all_windows.push(windows.into_iter().map(with_codes).collect::<Result<Vec<_>, _>>()?);
        }
        let mut problems = Vec::with_capacity(next.len());
        for (&(owner, Candidate { target, .. }), windows) in next.iter().zip(&all_windows) {
            let stretches = windows.iter().map(|(window, views, [query, target])| Stretch {
                codes: [query, target],
                ranges: [window.query.clone(), window.range.clone()],
                placements: views.map(|view| view.placement),
            });
            let (query, length) = (&self.queries[owner], self.database.targets[target].len());
            let least_for = |max_evalue: Option<f64>| {
                let limit = query.scale.zip(max_evalue);
                limit.map_or(i64::MIN, |(scale, limit)| scale.min_score(limit, length))
            };
            let min_score = least_for(self.selection.max_evalue).max(query.min_score);
            problems.push(Problem {
                stretches: stretches.collect(),
                along: self.selection.along,
                min_score,
                min_further_score: least_for(self.selection.max_evalue_of_copies).max(min_score),
            });
        }
        let copies = self.call.copies(&problems, self.selection.per_target).into_iter();
        let with_views = copies.zip(&all_windows).map(|(copies, windows)| {
            copies.into_iter().map(|copy| (windows[copy.stretch].1, copy.alignment)).collect()
        });
        Ok(with_views.collect())
    }

    /// Those of a target's alignments that pass the filters, on the sequences' own letters.
    fn hits(&self, owner: usize, target: usize, traced: Traced) -> Vec<Found> {
        let scale = self.queries[owner].scale;
        let lengths = [self.queries[owner].views.len(), self.database.targets[target].len()];
        let hit = |(index, (views, mut alignment)): (usize, ([View; 2], Alignment))| {
            let ([in_query, in_target], score) = (views, alignment.score);
            let codes = views.map(|view| view.sequence.codes());
            let significance = scale.map(|scale| scale.of_alignment(&alignment, codes, lengths[1]));
            alignment.query = in_query.placement.letters(&alignment.query);
            alignment.target = in_target.placement.letters(&alignment.target);
            if views.iter().any(|view| view.placement.descends) {
                alignment.strand = Strand::Reverse;
            }
            let frame = Some(in_query.frame + in_target.frame).filter(|&frame| frame != 0);
            let passes = self.selection.admits(&alignment, lengths)
                && significance
                    .is_none_or(|found| self.selection.admits_evalue(found.evalue, index > 0));
            passes.then_some(Found {
                target,
                score,
                alignment: Some(alignment),
                significance,
                frame,
            })
        };
        traced.into_iter().enumerate().filter_map(hit).collect()
    }
}

/// One code for each letter of two views.
fn codes(views: [View<'_>; 2]) -> Result<[Cow<'_, [u8]>; 2], Error> {
    let [query, target] = views.map(|view| view.sequence);
    match query.needs_recoding() || target.needs_recoding() {
        true => Ok(recode(query, target)?.map(Cow::Owned)),
        false => Ok([query, target].map(|sequence| Cow::Borrowed(sequence.codes()))),
    }
}
