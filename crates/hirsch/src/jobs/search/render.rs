//! From a query's hits to the records of a report.

use std::borrow::Cow;

use hirsch_align::{Alignment, Along, Translation};
use hirsch_report::internal::HitNotes;
use hirsch_report::{Batch, Entry, Format, Record, Report, Section};

use super::hits::aligned_amino_acids;
use super::loci::{self, HitIndex};
use super::queries::QueryOrigin;
use super::{QueryHits, SearchOptions, TargetHit};
use crate::output::entry;
use crate::{Error, Result};

/// The results that are rendered at a time when all are held, which bounds the bytes beside them.
const SECTION_RESULTS: usize = 1 << 10;

/// What all chunks of a job share to render their hits.
pub(super) struct Renderer<'a> {
    report: &'a Report,
    origin: QueryOrigin<'a>,
    translation: Option<Translation>,
    scores_only: bool,
    /// The sequence along which the rows are sorted, if they are.
    by_position: Option<Along>,
}

impl<'a> Renderer<'a> {
    pub(super) fn new(
        report: &'a Report,
        format: Format,
        origin: QueryOrigin<'a>,
        translation: Option<Translation>,
        options: &SearchOptions,
    ) -> Self {
        // SAM's header promises that each query's records are together, and its first is primary.
        let by_position = options.loci().filter(|_| !format.has_references());
        Self { report, origin, translation, scores_only: options.scores_only, by_position }
    }

    /// Renders and writes the hits of any number of queries.
    pub(super) fn all(
        &self,
        mut all: Vec<QueryHits<'_>>,
        mut write: impl FnMut(Section) -> Result<()>,
    ) -> Result<()> {
        if self.by_position == Some(Along::Target) {
            for some in loci::by_position(&all).chunks(SECTION_RESULTS) {
                write(self.hits(&all, some)?)?;
            }
            all.retain(|found| found.hits.is_empty());
        }
        all.chunks_mut(SECTION_RESULTS).try_for_each(|some| write(self.queries(some)?))
    }

    /// Renders each query with its hits.
    pub(super) fn queries(&self, chunk: &mut [QueryHits<'_>]) -> Result<Section> {
        let mut batch = self.report.batch();
        for found in chunk {
            if self.by_position == Some(Along::Query) {
                loci::sort_along_query(found);
            }
            self.add(found, &found.hits, true, &mut batch)?;
        }
        Ok(batch.finish())
    }

    /// Renders some hits of `all`, in the order given.
    fn hits(&self, all: &[QueryHits<'_>], chosen: &[HitIndex]) -> Result<Section> {
        let mut batch = self.report.batch();
        for &HitIndex { query, hit } in chosen {
            self.add(&all[query], &all[query].hits[hit..=hit], hit == 0, &mut batch)?;
        }
        Ok(batch.finish())
    }

    /// Adds some of a query's hits. One call for each query `counts_query`, for the formats that
    /// account for every query.
    fn add(
        &self,
        found: &QueryHits<'_>,
        hits: &[TargetHit<'_>],
        counts_query: bool,
        batch: &mut Batch<'_>,
    ) -> Result<()> {
        let locate = |error| Error::at(self.origin.place(found.query_index, &found.query), error);
        let query = entry(&found.query);
        if self.scores_only {
            let score = |hit: &TargetHit<'_>| batch.score(query.name, hit.target.name(), hit.score);
            return hits.iter().try_for_each(score).map_err(locate);
        }
        let parts =
            Vec::from_iter(hits.iter().filter_map(|hit| Parts::of(found, hit, self.translation)));
        let records = Vec::from_iter(
            parts.iter().map(|parts| parts.record(query).with_upper_bound(found.upper_bound)),
        );
        match counts_query {
            true => batch.query(&query, &records),
            false => records.iter().try_for_each(|record| batch.record(record)),
        }
        .map_err(locate)
    }
}

/// What the record of a hit borrows.
pub(crate) struct Parts<'a> {
    hit: &'a TargetHit<'a>,
    alignment: Cow<'a, Alignment>,
    /// The target's aligned letters, if they are not one range of its own.
    letters: Option<Cow<'a, [u8]>>,
    /// Whether the query is the side that is translated, and that side's amino acids.
    amino_acids: Option<(bool, Vec<u8>)>,
    notes: HitNotes<'a>,
}

impl<'a> Parts<'a> {
    /// `None` if the hit has no alignment.
    pub(crate) fn of(
        found: &QueryHits<'_>,
        hit: &'a TargetHit<'a>,
        translation: Option<Translation>,
    ) -> Option<Self> {
        let (first, alignment) = (hit.alignment.as_ref()?, hit.joined()?);
        let interruption = hit.continuation.as_ref().map(|second| {
            let skipped = second.target.start - first.target.end;
            (skipped, format!("{}{skipped}N{}", first.cigar, second.cigar))
        });
        let is_cut = interruption.is_some()
            || hit.is_circular && first.target.end > hit.target.sequence().len();
        let amino_acids = translation.map(|translation| {
            (
                translation.is_of_queries(),
                aligned_amino_acids(translation, found.query.sequence(), hit),
            )
        });
        let notes =
            HitNotes { state: hit.state, changes: &hit.changes, ties: &hit.ties, interruption };
        Some(Self {
            hit,
            alignment,
            letters: is_cut.then(|| hit.target_letters()),
            amino_acids,
            notes,
        })
    }

    pub(crate) fn record(&'a self, query: Entry<'a>) -> Record<'a> {
        let Self { hit, alignment, .. } = self;
        let mut target = entry(hit.target);
        if let Some(letters) = &self.letters {
            target = target.within(alignment.target.start, target.letters.len()).with_quality(None);
            target.letters = letters;
        }
        let record = Record::new(query, target, alignment).with_significance(hit.significance);
        let record = record.with_notes(&self.notes);
        match (&self.amino_acids, hit.frame) {
            (Some((true, letters)), Some(frame)) => {
                record.with_translation(hirsch_report::Translation::of_query(frame, letters))
            }
            (Some((false, letters)), Some(frame)) => {
                record.with_translation(hirsch_report::Translation::of_target(frame, letters))
            }
            _ => record,
        }
    }
}
