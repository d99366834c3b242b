//! The candidates stage: which hits belong to one alignment.
//!
//! Hits on nearby diagonals are a [window](crate::search::Window), which holds every alignment
//! through them. Where a window would be too large, or the read may be in several parts, hits are
//! extended to [anchors] and [chained](crate::chains).

mod anchors;
mod clusters;
mod promise;

use std::cmp::Reverse;

use self::clusters::Clusters;
use crate::chains::{self, Chain};
use crate::search::{Chaining, Method, Search, Window};
use crate::seed::{Occurs, StrandSeeds};
use crate::tuning::TUNING;

/// Holds what the reads of one call have in common.
#[derive(Default)]
pub(crate) struct Finder {
    /// The loss for breaking all seeds of a read without N, which depends only on the lengths of
    /// the read and of the seeds. This is the latest one, with those lengths.
    usual_loss: Option<([usize; 2], i64)>,
}

impl Finder {
    /// Adds the candidates of the search's round, given the seeds of each strand.
    pub(crate) fn add_candidates(&mut self, search: &mut Search, strands: &mut [StrandSeeds]) {
        for seeds in &*strands {
            search.trace.seeds += seeds.seeds.len();
            search.trace.occurrences += seeds.occurrences;
            search.left_out.has_seeds |= seeds.seeds.iter().any(|seed| seed.is_frequent());
        }
        match search.round.method {
            Method::Windows => self.add_windows(search, strands),
            Method::Chains => add_chains(search, strands),
            Method::Scan => {}
        }
    }

    fn add_windows(&mut self, search: &mut Search, strands: &mut [StrandSeeds]) {
        let (query, round, mut bound) = (&search.query, search.round, i64::MIN);
        for seeds in strands {
            // Overlapping seeds prove nothing, so their windows keep the bound that is known.
            let loss = round.is_disjoint().then(|| self.loss(search, seeds));
            bound = bound.max(loss.map_or(search.unseen_bound, |loss| query.perfect - loss));
            let clusters = Clusters {
                query,
                strand: seeds.strand,
                seeds: &seeds.seeds,
                loss,
                per_seed: query.settings.losses.per_seed(round.seed_length),
                known_bound: search.unseen_bound,
                is_ranked: search.trace.rounds > 1,
            };
            clusters.add(&mut seeds.hits, &mut search.lists.unscored);
        }
        search.left_out.bound = bound;
        search.trace.candidates += search.lists.unscored.len();
        drop_aligned(search);
    }

    /// The least loss of an alignment that matches none of the seeds whose hits are all known.
    fn loss(&mut self, search: &Search, seeds: &StrandSeeds) -> i64 {
        let (query, lengths) = (&search.query, [search.query.len(), search.round.seed_length]);
        let used = seeds.forward(query.len(), |occurs| occurs != Occurs::TooOften);
        let breaking = || query.settings.losses.breaking(query.read.letters, used);
        match self.usual_loss {
            _ if search.left_out.has_seeds || !query.has_only_bases() => breaking(),
            Some((known, loss)) if known == lengths => loss,
            _ => self.usual_loss.insert((lengths, breaking())).1,
        }
    }
}

/// Drops the windows that an earlier round has aligned, and credits their seeds to that alignment.
fn drop_aligned(Search { query, lists, .. }: &mut Search) {
    if lists.aligned.is_empty() {
        return;
    }
    lists.aligned.iter_mut().for_each(|old| old.seeds = 0);
    lists.unscored.retain(|new| {
        // Only an alignment that beats the one found there would be new.
        let holds = |old: &&mut Window| {
            old.covers(new, 0) && old.covers(new, new.padding.min(query.max_gaps(old.max_score)))
        };
        lists
            .aligned
            .iter_mut()
            .find(holds)
            .map(|old| old.seeds = old.seeds.max(new.seeds))
            .is_none()
    });
}

/// Chains the round's anchors together with those of the earlier rounds.
fn add_chains(search: &mut Search, strands: &mut [StrandSeeds]) {
    let query = search.query;
    if search.round.is_disjoint() {
        // Every alignment breaks the seeds that occur nowhere.
        let loss = |seeds: &StrandSeeds| {
            let absent = seeds.forward(query.len(), |occurs| occurs == Occurs::Nowhere);
            query.settings.losses.breaking(query.read.letters, absent)
        };
        search.left_out.bound = query.perfect - strands.iter().map(loss).min().unwrap_or(0);
    } else if strands.iter().all(|seeds| seeds.hits.is_empty()) {
        return;
    }
    let spare = (search.budget() / TUNING.lookup_work) as usize / (2 * strands.len());
    let chaining = search.chaining.get_or_insert_with(|| Chaining::new(query.read.letters).into());
    let before = chaining.anchors.len();
    for seeds in strands {
        anchors::add(&query, seeds, spare, chaining);
        seeds.release();
    }
    if chaining.anchors.len() == before {
        return;
    }
    // A chain must cover more than chance gives: two seeds in a long read, and one seed and a few
    // letters in a short one.
    let seed = search.round.seed_length;
    let min_letters = match query.len() > TUNING.longest_window {
        true => 2 * seed + TUNING.overlapping_seed,
        false => seed + TUNING.specific_seed,
    };
    let circles = &query.settings.genome.circles;
    chaining.chains = chains::link(&mut chaining.anchors, circles, query.len(), min_letters);
    chaining.chains.sort_by_cached_key(|Chain { strand, record, anchors, score }| {
        (Reverse(*score), query.tie_break.hash(*record, anchors[0].target as i64, *strand))
    });
}
