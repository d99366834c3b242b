//! Searching held queries in targets that are read a block at a time.

use std::cmp::Reverse;
use std::collections::{BTreeMap, HashSet};

use hirsch_align::Sequence;
use hirsch_align::internal::{Detail, Found, SearchPlan, Searched};
use hirsch_fastx::Record;
use hirsch_map::Index;

use super::outline::Outline;
use super::{Database, SearchOptions};
use crate::jobs::chunks::chunks;
use crate::jobs::with_progress;
use crate::{Error, Result, Runner, Source, Targets, pipeline};

/// A block of targets has this many times the queries' letters, so that indexing the queries again
/// for each block takes little of the time.
const TARGETS_PER_QUERY_LETTER: usize = 32;

/// The bytes that [`Targets`] may hold, divided by this, are the most letters in a block of
/// queries, and the fewest in a block of targets.
const SMALL_BLOCK_DIVISOR: usize = 12;

/// The same for the most letters in a block of targets.
const LARGE_BLOCK_DIVISOR: usize = 2;

pub(super) fn max_query_letters(targets: &Targets) -> usize {
    (targets.max_held_bytes / SMALL_BLOCK_DIVISOR).max(1)
}

/// One reading of all targets.
pub(super) struct Pass<'a> {
    pub outline: Outline<'a>,
    pub targets: &'a Targets,
    pub options: &'a SearchOptions,
    pub detail: Detail,
    pub runner: &'a Runner,
}

/// Each query's best hits so far, and the records of their targets by index.
pub(super) struct Best {
    pub searched: Vec<Searched>,
    pub records: BTreeMap<usize, Record>,
}

impl Pass<'_> {
    /// The hits of some queries. `planned` is told how each block is searched.
    pub(super) fn search(
        &self,
        queries: &[&Sequence],
        mut planned: impl FnMut(SearchPlan),
    ) -> Result<Best> {
        let Self { outline, options, detail, runner, .. } = *self;
        let aligner = with_progress(outline.aligner, runner);
        let selection = options.selection_in(outline);
        let top = options.top_among(outline.targets);
        let lengths = Vec::from_iter(queries.iter().map(|query| query.len()));
        let none = Searched { hits: Vec::new(), upper_bound: None, is_complete: true };
        let mut best = Best { searched: vec![none; queries.len()], records: BTreeMap::new() };
        self.for_each_block(lengths.iter().sum(), |first, database| {
            let encoded = &database.encoded;
            planned(runner.install(|| encoded.prepare::<Index>(&aligner, &lengths, &selection)));
            // A later target must beat the last that is kept, since ties go to the earlier one.
            let last =
                |kept: &Searched| Some(by_target(&kept.hits).nth(top.checked_sub(1)?)?[0].score);
            let to_beat = Vec::from_iter(best.searched.iter().map(last));
            let compute = |chunk: Vec<usize>| {
                let some = chunk[0]..chunk[0] + chunk.len();
                let (queries, to_beat) = (&queries[some.clone()], &to_beat[some]);
                Ok(aligner.search_above(queries, to_beat, encoded, &selection, detail)?)
            };
            let load = |&index: &usize| options.load(outline, lengths[index]);
            let mut kept = best.searched.iter_mut();
            pipeline::run(runner, chunks((0..queries.len()).map(Ok), load), compute, |chunk| {
                chunk
                    .into_iter()
                    .zip(&mut kept)
                    .for_each(|(new, kept)| merge(kept, new, first, top));
                Ok(())
            })?;
            best.keep_records(first, database.targets());
            Ok(())
        })?;
        Ok(best)
    }

    /// Calls `search` with each block, and the index of its first target.
    fn for_each_block(
        &self,
        query_letters: usize,
        mut search: impl FnMut(usize, &Database) -> Result<()>,
    ) -> Result<()> {
        let Self { outline, targets, runner, .. } = *self;
        let size = query_letters.saturating_mul(TARGETS_PER_QUERY_LETTER);
        let size = size.min(targets.max_held_bytes / LARGE_BLOCK_DIVISOR);
        let size = size.max(max_query_letters(targets));
        let (mut count, mut letters) = (0, 0);
        let mut finish = |block: Vec<Source>| {
            let database =
                Database::of(block, outline.aligner.clone(), outline.translation, runner)?;
            search(count, &database)?;
            (count, letters) = (count + database.targets().len(), letters + database.letters());
            Ok::<_, Error>(())
        };
        let (mut block, mut room) = (Vec::new(), size);
        for source in targets.sources(runner) {
            let mut source = source?;
            while let part = source.take_letters(&mut room)?
                && part.sample().len() > 0
            {
                block.push(part);
                if room == 0 {
                    finish(std::mem::take(&mut block))?;
                    room = size;
                }
            }
        }
        finish(block)?;
        match (count, letters) == (outline.targets, outline.letters) {
            true => Ok(()),
            false => Err(Error::Data("the targets' files changed while they were searched".into())),
        }
    }
}

impl Best {
    /// Drops the records that no hit has any more, and copies those from a block that one has.
    fn keep_records(&mut self, first: usize, block: &[Record]) {
        let hits = self.searched.iter().flat_map(|searched| &searched.hits);
        let needed: HashSet<usize> = hits.map(|hit| hit.target).collect();
        self.records.retain(|target, _| needed.contains(target));
        let new = needed.into_iter().filter(|&target| target >= first);
        self.records.extend(new.map(|target| (target, block[target - first].clone())));
    }
}

fn by_target(hits: &[Found]) -> impl Iterator<Item = &[Found]> {
    hits.chunk_by(|a, b| a.target == b.target)
}

/// Adds the hits in a block, whose targets count from `first`, and keeps those of the `top` targets.
fn merge(kept: &mut Searched, new: Searched, first: usize, top: usize) {
    kept.is_complete &= new.is_complete;
    if new.hits.is_empty() {
        return;
    }
    kept.hits.extend(new.hits.into_iter().map(|hit| Found { target: first + hit.target, ..hit }));
    let ranks =
        by_target(&kept.hits).map(|hits| (Reverse(hits[0].score), hits[0].target, hits.len()));
    let ranks = Vec::from_iter(ranks.flat_map(|(score, target, hits)| vec![(score, target); hits]));
    let mut ranked = Vec::from_iter(ranks.into_iter().zip(kept.hits.drain(..)));
    ranked.sort_by_key(|&(rank, _)| rank);
    kept.hits.extend(ranked.into_iter().map(|(_, hit)| hit));
    kept.hits.truncate(by_target(&kept.hits).take(top).map(<[Found]>::len).sum());
}
