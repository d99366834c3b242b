//! From a query's hits to the records of a report.

use hirsch_align::{Alignment, Strand, Translation, reverse_complement};
use hirsch_report::{Batch, Record, Report, Section};

use super::loci::HitIndex;
use super::queries::QueryOrigin;
use super::{QueryHits, TargetHit};
use crate::output::entry;
use crate::{Error, Result};

/// What all chunks of a job share to render their hits.
pub(super) struct Renderer<'a> {
    pub report: &'a Report,
    pub origin: QueryOrigin<'a>,
    pub translation: Option<Translation>,
    pub scores_only: bool,
}

impl Renderer<'_> {
    /// Renders each query with its hits.
    pub(super) fn queries(&self, chunk: &[QueryHits<'_>]) -> Result<Section> {
        let mut batch = self.report.batch();
        for found in chunk {
            self.add(found, &found.hits, true, &mut batch)?;
        }
        Ok(batch.finish())
    }

    /// Renders some hits of `all`, in the order given.
    pub(super) fn hits(&self, all: &[QueryHits<'_>], chosen: &[HitIndex]) -> Result<Section> {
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
        let amino_acids = self.translation.map_or_else(Vec::new, |translation| {
            let of_hit = |hit: &TargetHit<'_>| {
                let letters = [found.query.sequence(), hit.target.sequence()];
                Some(aligned_amino_acids(translation, letters, hit.alignment.as_ref()?))
            };
            hits.iter().map(of_hit).collect()
        });
        let mut records = Vec::with_capacity(hits.len());
        for (index, hit) in hits.iter().enumerate() {
            let Some(alignment) = &hit.alignment else { continue };
            let record = Record::new(query, entry(hit.target), alignment)
                .with_significance(hit.significance)
                .with_upper_bound(found.upper_bound);
            records.push(match (self.translation, hit.frame, amino_acids.get(index)) {
                (Some(translation), Some(frame), Some(Some(letters))) => {
                    record.with_translation(match translation.is_of_queries() {
                        true => hirsch_report::Translation::of_query(frame, letters),
                        false => hirsch_report::Translation::of_target(frame, letters),
                    })
                }
                _ => record,
            });
        }
        match counts_query {
            true => batch.query(&query, &records),
            false => records.iter().try_for_each(|record| batch.record(record)),
        }
        .map_err(locate)
    }
}

/// The translation of an alignment's nucleotides, from the N-terminus.
pub fn aligned_amino_acids(
    translation: Translation,
    [query, target]: [&[u8]; 2],
    alignment: &Alignment,
) -> Vec<u8> {
    let nucleotides = match translation.is_of_queries() {
        true => &query[alignment.query.clone()],
        false => &target[alignment.target.clone()],
    };
    match alignment.strand {
        Strand::Forward => translation.genetic_code().translate(nucleotides),
        Strand::Reverse => translation.genetic_code().translate(&reverse_complement(nucleotides)),
    }
}
