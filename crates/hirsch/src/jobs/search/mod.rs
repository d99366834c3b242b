//! Each query's best targets.

mod database;
mod hits;
mod options;
mod queries;

use std::fmt;
use std::io::Write;

pub use self::database::Database;
use self::hits::Searcher;
pub use self::hits::{QueryHits, TargetHit};
pub use self::options::SearchOptions;
use self::queries::{Queries, Query};
use super::chunks::{Load, chunks};
use super::detail::Detail;
use super::with_progress;
use crate::output::finish;
use crate::{
    Collection, Error, Forecast, ReportOptions, Result, Runner, Shard, Source, describe, pipeline,
};

/// The fraction of its table cells that a search with a seed filter fills, to the order of
/// magnitude.
const FILTERED_FRACTION: f64 = 1e-3;

type Inspector<'a> = dyn Fn(&QueryHits<'_>) + Send + Sync + 'a;

/// Finds each query's best targets in a [`Database`]. The [crate's tour](crate) has an example.
#[must_use = "a job does nothing until `write` or `for_each`"]
pub struct SearchJob<'a> {
    database: &'a Database,
    queries: Queries<'a>,
    options: SearchOptions,
    shard: Shard,
    inspector: Option<Box<Inspector<'a>>>,
}

/// What a [`SearchJob`] did.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct SearchSummary {
    /// The queries that were searched.
    pub queries: usize,
    /// The hits of all queries together.
    pub hits: usize,
    /// Whether the database was searched through its seed filter.
    pub has_seed_filter: bool,
}

impl fmt::Debug for SearchJob<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("SearchJob").field("options", &self.options).finish_non_exhaustive()
    }
}

impl<'a> SearchJob<'a> {
    /// A search for the queries of a source, with the default [`SearchOptions`].
    pub fn new(database: &'a Database, queries: Source) -> Self {
        Self::of(database, Queries::Streamed(queries))
    }

    /// A search for queries that are encoded already, under the database's scoring. It saves
    /// reading them again for each of many databases.
    pub fn from_collection(database: &'a Database, queries: &'a Collection) -> Self {
        Self::of(database, Queries::Held(queries))
    }

    fn of(database: &'a Database, queries: Queries<'a>) -> Self {
        let (options, shard) = Default::default();
        Self { database, queries, options, shard, inspector: None }
    }

    /// Sets which hits are reported.
    pub fn with_options(self, options: SearchOptions) -> Self {
        Self { options, ..self }
    }

    /// Takes only a part of the queries.
    pub fn with_shard(self, shard: Shard) -> Self {
        Self { shard, ..self }
    }

    /// Calls `inspector` with each query's hits, so that a caller of [`write`](Self::write) can
    /// also collect statistics. It is called by the computing threads, in any order.
    pub fn inspect(self, inspector: impl Fn(&QueryHits<'_>) + Send + Sync + 'a) -> Self {
        Self { inspector: Some(Box::new(inspector)), ..self }
    }

    /// Runs the job, and writes its results.
    ///
    /// # Errors
    ///
    /// The first error in input order. Results before it stay written, without the format's footer.
    pub fn write(
        self,
        out: impl Write,
        options: impl Into<ReportOptions>,
        runner: &Runner,
    ) -> Result<SearchSummary> {
        let (options, database) = (options.into(), self.database);
        let (format, aligner) = (options.format(), database.aligner());
        self.options.check(aligner, runner)?;
        let detail = self.options.detail(aligner, Some(format), runner);
        database.check_names(format.has_references(), runner)?;

        let mut report = options
            .builder(aligner.scoring())
            .input_read_groups(self.queries.read_groups().to_vec())
            .scores_only(self.options.scores_only)
            .significance(true);
        if format.has_references() {
            report = report.references(database.targets.lengths());
        }
        let report = self.options.describe(describe::aligner(report, aligner));
        let report = report.setting("Database", database.describe()).build()?;

        let (origin, mut writer) = (self.queries.origin(), report.writer(out));
        let render = |chunk: Vec<QueryHits<'a>>| {
            let mut batch = report.batch();
            for found in chunk {
                let locate =
                    |error| Error::at(origin.place(found.query_index, &found.query), error);
                found.render(detail, &mut batch).map_err(locate)?;
            }
            Ok(batch.finish())
        };
        let summary = self.search(detail, runner, render, |section| Ok(writer.write(section)?))?;
        finish(writer).map(|()| summary)
    }

    /// Runs the job, and hands each query with its hits to `consume`, in input order.
    ///
    /// # Errors
    ///
    /// The first error in input order, from the job or from `consume`.
    pub fn for_each(
        self,
        runner: &Runner,
        mut consume: impl FnMut(QueryHits<'a>) -> Result<()>,
    ) -> Result<SearchSummary> {
        self.options.check(self.database.aligner(), runner)?;
        let detail = self.options.detail(self.database.aligner(), None, runner);
        self.database.check_names(false, runner)?;
        self.search(detail, runner, Ok, |chunk| chunk.into_iter().try_for_each(&mut consume))
    }

    /// Searches the queries in chunks. `render` runs on the worker that searched a chunk, and
    /// `consume` gets its result on the calling thread, in input order.
    fn search<R: Send>(
        self,
        detail: Detail,
        runner: &Runner,
        render: impl Fn(Vec<QueryHits<'a>>) -> Result<R> + Sync,
        mut consume: impl FnMut(R) -> Result<()>,
    ) -> Result<SearchSummary> {
        let Self { database, queries, options, shard, inspector } = self;
        let (aligner, targets) = (with_progress(database.aligner(), runner), database.targets());
        let top = options.top.min(targets.len());
        let selection = options.selection(top);
        let encoded = database.encoded_for(queries.sample(), &selection, runner);
        let has_seed_filter = encoded.has_seed_filter;
        runner.start(|| {
            let cells = shard.share(queries.letters().times(database.letters() as f64));
            let fraction = if has_seed_filter { FILTERED_FRACTION } else { 1.0 };
            Forecast::of_aligner(&aligner, cells, runner).computing(fraction)
        });

        let (searcher, origin) =
            (Searcher { aligner, targets, encoded, selection, detail }, queries.origin());
        let compute = |chunk: Vec<Query<'a>>| {
            let encode = |query| origin.encode(query, searcher.aligner.scoring());
            let sequences = chunk.iter().map(encode).collect::<Result<Vec<_>>>()?;
            let hits = searcher.search(&Vec::from_iter(sequences.iter().map(AsRef::as_ref)))?;
            let counts = (chunk.len(), hits.iter().map(Vec::len).sum::<usize>());
            let found = chunk.into_iter().zip(&sequences).zip(hits);
            let found = Vec::from_iter(found.map(|(((query_index, query), sequence), hits)| {
                QueryHits { query_index, query, query_length: sequence.len(), hits }
            }));
            if let Some(inspector) = &inspector {
                found.iter().for_each(inspector);
            }
            Ok((counts, render(found)?))
        };
        let load =
            |(_, query): &Query<'_>| Load { results: top.max(1), letters: query.sequence().len() };
        let chunks = chunks(shard.select(queries.stream()?), load);
        let mut summary = SearchSummary { has_seed_filter, ..SearchSummary::default() };
        pipeline::run(runner, chunks, compute, |((queries, hits), rendered)| {
            summary.queries += queries;
            summary.hits += hits;
            consume(rendered)
        })?;
        Ok(summary)
    }
}
