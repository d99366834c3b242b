//! A database that is ready to be searched.

use hirsch_align::{Aligner, Database, Hit, Selection, Sequence};
use hirsch_fastx::Record;
use hirsch_map::{Index, Reference};
use hirsch_report::Batch;
use hirsch_report::internal::BestHit;

use super::hits::HitOptions;
use crate::command::chunks::Load;
use crate::command::detail::Detail;
use crate::entry::entry;
use crate::failure::{Failure, Result};
use crate::input::Collection;
use crate::status::counted;

/// The database, and what to report of it.
pub(super) struct Targets {
    database: Database,
    pub records: Vec<Record>,
    top: usize,
    selection: Selection,
    detail: Detail,
    pub is_screened: bool,
}

impl Targets {
    pub(super) fn new(
        collection: Collection,
        aligner: &Aligner,
        hits: &HitOptions,
        detail: Detail,
    ) -> Result<Self> {
        let top = hits.top.get().min(collection.records.len());
        Ok(Self {
            database: Database::from_sequences(collection.sequences, aligner.scoring())?,
            records: collection.records,
            top,
            selection: hits.selection(top),
            detail,
            is_screened: false,
        })
    }

    /// Indexes the targets, if that lets a search for queries like these skip most of them. It
    /// changes no hit.
    pub(super) fn screened_for<'q>(
        self,
        queries: impl IntoIterator<Item = &'q Record>,
        aligner: &Aligner,
    ) -> Self {
        let demand = |query: &Record| {
            let length = query.sequence().len();
            (length, self.selection.least_score(length, aligner.scoring()))
        };
        let letters = self.records.iter().map(|target| ("", target.sequence()));
        if Index::is_worth_filtering(
            aligner,
            queries.into_iter().map(demand),
            self.database.letters(),
        ) && let Ok(reference) = Reference::new(letters)
        {
            let database = self.database.with_filter(Index::new(reference));
            return Self { database, is_screened: true, ..self };
        }
        self
    }

    pub(super) fn letters(&self) -> f64 {
        self.database.letters() as f64
    }

    pub(super) fn load(&self, query: &Record) -> Load {
        Load { results: self.top, letters: query.sequence().len() }
    }

    pub(super) fn size(&self) -> String {
        let letters = counted(self.database.letters() as usize, "letter", "letters");
        format!("{}, {letters}", counted(self.records.len(), "sequence", "sequences"))
    }

    /// `place` names a query in an error. `best` is told each best hit, with its query's index.
    pub(super) fn search(
        &self,
        queries: &[Record],
        sequences: &[Sequence],
        aligner: &Aligner,
        batch: &mut Batch<'_>,
        place: impl Fn(&Record) -> String,
        mut best: impl FnMut(usize, BestHit),
    ) -> Result<()> {
        let Self { database, records, selection, detail, .. } = self;
        let sequences: Vec<_> = sequences.iter().collect();
        if *detail == Detail::Score {
            let ranked = aligner.rank_many(&sequences, database, selection)?;
            for (index, (query, hits)) in queries.iter().zip(ranked).enumerate() {
                if let Some(hit) = hits.first() {
                    best(index, BestHit::of_score(records[hit.target].name(), hit.score));
                }
                for hit in hits {
                    batch.score(query.name(), records[hit.target].name(), hit.score)?;
                }
            }
            return Ok(());
        }
        let found = aligner.search_many(&sequences, database, selection)?;
        for (index, hits) in found.iter().enumerate() {
            let (query, sequence) = (&queries[index], sequences[index]);
            let hits: Vec<_> =
                hits.iter().map(|hit| self.record(query, sequence, hit, aligner)).collect();
            if let Some(hit) = hits.first() {
                best(index, BestHit::new(hit, sequence.len()));
            }
            batch.query(&entry(query), &hits).map_err(|error| Failure::at(place(query), error))?;
        }
        Ok(())
    }

    fn record<'a>(
        &'a self,
        query: &'a Record,
        sequence: &Sequence,
        hit: &'a Hit,
        aligner: &Aligner,
    ) -> hirsch_report::Record<'a> {
        let (query, target) = (entry(query), entry(&self.records[hit.target]));
        let significance = (self.detail == Detail::Significance).then(|| {
            let (letters, targets) = (self.database.letters(), self.database.len());
            aligner.significance(hit.alignment.score, sequence, letters, targets)
        });
        hirsch_report::Record::new(query, target, &hit.alignment)
            .with_significance(significance.flatten())
    }
}
