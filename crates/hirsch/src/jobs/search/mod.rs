//! Each query's best targets.

mod blocks;
mod database;
mod finish;
mod hits;
mod loci;
mod options;
mod outline;
mod queries;
mod render;
mod state;
mod streaming;
mod summary;

use std::fmt;
use std::io::Write;

use hirsch_align::Along;
use hirsch_map::Index;
use rayon::prelude::*;

pub use self::database::Database;
pub use self::hits::{QueryHits, TargetHit, aligned_amino_acids};
pub use self::options::SearchOptions;
use self::queries::{Queries, Query};
#[cfg(feature = "cli")]
pub(crate) use self::render::Parts;
use self::render::Renderer;
pub use self::streaming::StreamingSearchJob;
pub use self::summary::SearchSummary;
use self::summary::Tally;
use super::chunks::chunks;
use super::detail::Detail;
use super::with_progress;
use crate::output::finish;
use crate::{Collection, ReportOptions, Result, Runner, Shard, Source, pipeline};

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

    /// A search for queries that are encoded already, under the database's scoring, or under
    /// [`Scoring::dna`](hirsch_align::Scoring::dna) if the queries are to be translated. It saves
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
    /// also collect statistics. It is called by the computing threads, in any order. With
    /// [`best_per_locus`](SearchOptions::best_per_locus) it gets only the hits that are kept, and
    /// along the target only after the last query is searched.
    pub fn inspect(self, inspector: impl Fn(&QueryHits<'_>) + Send + Sync + 'a) -> Self {
        Self { inspector: Some(Box::new(inspector)), ..self }
    }

    /// Runs the job, and writes its results.
    ///
    /// # Errors
    ///
    /// The first error in input order. Results before it stay written, without the format's footer.
    pub fn write(
        mut self,
        out: impl Write,
        options: impl Into<ReportOptions>,
        runner: &Runner,
    ) -> Result<SearchSummary> {
        let (options, database) = (options.into(), self.database);
        let (format, aligner) = (options.format(), database.aligner());
        self.options = self.options.for_report(&options);
        self.check(runner)?;
        database.outline().check_format(format)?;
        let detail = self.options.detail(aligner, Some(format), runner);
        database.check_names(format.has_references(), runner)?;

        let mut report = self.options.report(database.outline(), options);
        if format.has_references() {
            report = report.references(database.targets.lengths());
        }
        let report = report.input_header(self.queries.header_lines().to_vec()).build()?;
        let (origin, translation) = (self.queries.origin(), database.translation());
        let renderer = Renderer::new(&report, format, origin, translation, &self.options);
        let mut writer = report.writer(out);
        let write = |section| Ok(writer.write(section)?);
        let summary = if self.options.loci() == Some(Along::Target) {
            let (all, summary) = self.best_per_locus(detail, runner)?;
            renderer.all(all, write).map(|()| summary)?
        } else {
            self.search(detail, runner, |mut chunk| renderer.queries(&mut chunk), write)?
        };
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
        self.check(runner)?;
        let detail = self.options.detail(self.database.aligner(), None, runner);
        self.database.check_names(false, runner)?;
        let scores_only = self.options.scores_only;
        let mut consume = |found: QueryHits<'a>| consume(found.bare_if(scores_only));
        if self.options.loci() == Some(Along::Target) {
            let (all, summary) = self.best_per_locus(detail, runner)?;
            return all.into_iter().try_for_each(consume).map(|()| summary);
        }
        self.search(detail, runner, Ok, |chunk| chunk.into_iter().try_for_each(&mut consume))
    }

    fn check(&self, runner: &Runner) -> Result<()> {
        self.options.check_shard(self.shard)?;
        self.options.check(self.database.aligner(), runner)
    }

    /// Searches all queries, and keeps the best hit at each locus.
    fn best_per_locus(
        mut self,
        detail: Detail,
        runner: &Runner,
    ) -> Result<(Vec<QueryHits<'a>>, SearchSummary)> {
        let (inspector, mut all) = (self.inspector.take(), Vec::new());
        let summary = self.search(detail, runner, Ok, |chunk| {
            all.extend(chunk);
            Ok(())
        })?;
        loci::keep_best(&mut all, Along::Target);
        if let Some(inspector) = inspector {
            all.iter().for_each(inspector);
        }
        let hits = all.iter().map(|found| found.hits.len()).sum();
        Ok((all, SearchSummary { hits, ..summary }))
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
        let outline = database.outline();
        let selection = options.selection_in(outline);
        let lengths = Vec::from_iter(queries.sample().map(|query| query.sequence().len()));
        let plan =
            runner.install(|| database.encoded.prepare::<Index>(&aligner, &lengths, &selection));
        runner.start(|| outline.forecast(shard.share(queries.letters()), plan, runner));

        let (origin, scoring) = (queries.origin(), outline.query_scoring());
        let compute = |chunk: Vec<Query<'a>>| {
            let encode = |query| origin.encode(query, &scoring);
            let sequences = chunk.iter().map(encode).collect::<Result<Vec<_>>>()?;
            let sequences = Vec::from_iter(sequences.iter().map(AsRef::as_ref));
            let searched =
                aligner.search_above(&sequences, &[], &database.encoded, &selection, detail)?;
            let mut found = Vec::with_capacity(chunk.len());
            for ((query, sequence), searched) in chunk.into_iter().zip(sequences).zip(searched) {
                found
                    .push(QueryHits::new(query, sequence.len(), searched, |index| &targets[index]));
            }
            found.par_iter_mut().try_for_each(|found| finish::finish(found, &options, outline))?;
            if options.loci() == Some(Along::Query) {
                loci::keep_best(&mut found, Along::Query);
            }
            if let Some(inspector) = &inspector {
                found.iter().for_each(inspector);
            }
            Ok((Tally::of(&found, &aligner), render(found)?))
        };
        let load = |(_, query): &Query<'_>| options.load(outline, query.sequence().len());
        let chunks = chunks(shard.select(queries.stream()?), load);
        let mut tally = Tally::default();
        pipeline::run(runner, chunks, compute, |(of_chunk, rendered)| {
            tally.add(of_chunk);
            consume(rendered)
        })?;
        Ok(tally.summary(plan.has_seed_filter))
    }
}
