//! A search of targets that may be too many to hold.

use std::collections::HashSet;
use std::io::Write;
use std::{iter, mem};

use hirsch_align::internal::Detail;
use hirsch_align::{Aligner, Along, Alphabet, Translation};
use rayon::prelude::*;

use super::blocks::{Best, Pass, max_query_letters};
use super::outline::{Outline, check_translated};
use super::queries::Queries;
use super::render::Renderer;
use super::summary::Tally;
use super::{Database, QueryHits, SearchJob, SearchOptions, SearchSummary, loci};
use crate::input::check_names;
use crate::output::finish;
use crate::{Estimate, ReportOptions, Result, Runner, Shard, Source, Targets};

/// A query counts as this many letters more than it has, so that a block of short ones is bounded too.
const LETTERS_PER_QUERY: usize = 64;

/// Finds each query's best targets as a [`SearchJob`] does, with the same results, in bounded
/// memory.
///
/// Few [`Targets`] are held, and the queries stream past them. Otherwise a block of queries is held,
/// and the targets are read once for each such block. Nucleotide targets are held in any case if the
/// search is seeded, or has more than one block of queries, since their index serves all queries.
///
/// ```
/// use hirsch::align::{Aligner, Mode, Scoring};
/// use hirsch::{Runner, Source, StreamingSearchJob, Targets};
///
/// let mut targets = Targets::default();
/// targets.add(Source::from_sequences("proteins", [("far", "GGGGW"), ("near", "PAWHEAE")]))?;
/// let aligner = Aligner::new(Scoring::protein(), Mode::Local);
/// let job = StreamingSearchJob::new(Source::literal("query", b"AWHE"), targets, aligner);
/// job.for_each(&Runner::new(), |found| {
///     assert_eq!(found.hits[0].target.name(), b"near");
///     Ok(())
/// })?;
/// # Ok::<(), hirsch::Error>(())
/// ```
#[derive(Debug)]
#[must_use = "a job does nothing until `write` or `for_each`"]
pub struct StreamingSearchJob {
    queries: Source,
    targets: Targets,
    /// The targets once they are encoded, if they are held. `targets` then has none.
    database: Option<Database>,
    aligner: Aligner,
    translation: Option<Translation>,
    circular: Vec<Vec<u8>>,
    options: SearchOptions,
    shard: Shard,
}

impl StreamingSearchJob {
    /// A search with the default [`SearchOptions`].
    pub fn new(queries: Source, targets: Targets, aligner: Aligner) -> Self {
        let (circular, options, shard) = Default::default();
        Self {
            queries,
            targets,
            database: None,
            aligner,
            translation: None,
            circular,
            options,
            shard,
        }
    }

    /// Makes it a search between proteins and nucleotides, as in [`Database::translated`].
    pub fn with_translation(self, translation: impl Into<Option<Translation>>) -> Self {
        Self { translation: translation.into(), ..self }
    }

    /// Sets the circular targets, as in [`Database::with_circular`]. The targets are then held.
    pub fn with_circular(self, names: impl IntoIterator<Item = impl AsRef<[u8]>>) -> Self {
        Self { circular: names.into_iter().map(|name| name.as_ref().to_vec()).collect(), ..self }
    }

    /// Sets which hits are reported.
    pub fn with_options(self, options: SearchOptions) -> Self {
        Self { options, ..self }
    }

    /// Takes only a part of the queries.
    pub fn with_shard(self, shard: Shard) -> Self {
        Self { shard, ..self }
    }

    /// Checks the settings, and encodes the targets if they are to be held. Running the job does this
    /// too; calling it last before that gives those errors early.
    ///
    /// # Errors
    ///
    /// [`Error::Usage`](crate::Error::Usage) for settings that do not go together, and as
    /// [`Database::new`].
    pub fn prepared(mut self, runner: &Runner) -> Result<Self> {
        self.options.check_shard(self.shard)?;
        self.options.check(&self.aligner, runner)?;
        self.translation.map_or(Ok(()), |_| check_translated(&self.aligner))?;
        self.targets.samples().iter().try_for_each(Source::require_records)?;
        let is_one_block = matches!(self.shard.share(self.queries.letters()),
            Estimate::About(letters) if letters <= max_query_letters(&self.targets) as f64);
        let is_dna = self.aligner.scoring().alphabet() == Alphabet::Dna;
        let holds = self.targets.are_held() || is_dna && (self.options.seeded || !is_one_block);
        let holds = holds || !self.circular.is_empty() || self.options.joins(self.outline());
        if holds && self.database.is_none() {
            let sources = mem::take(&mut self.targets).into_memory(runner)?;
            let database = Database::of(sources, self.aligner.clone(), self.translation, runner)?;
            self.database = Some(database.with_circular(&self.circular, runner)?);
        }
        Ok(self)
    }

    /// Runs the job, and writes its results.
    ///
    /// # Errors
    ///
    /// As [`Database::new`] and [`SearchJob::write`], and if a file of targets changes meanwhile.
    pub fn write(
        mut self,
        out: impl Write,
        options: impl Into<ReportOptions>,
        runner: &Runner,
    ) -> Result<SearchSummary> {
        let options = options.into();
        self.options = self.options.for_report(&options);
        self = self.prepared(runner)?;
        if let Some(database) = self.database.take() {
            return self.held(&database).write(out, options, runner);
        }
        let search_options = self.options.clone();
        let format = options.format();
        let detail = self.options.detail(&self.aligner, Some(format), runner);
        let mut report = self.options.report(self.outline(), options);
        if format.has_references() {
            let mut references = Vec::with_capacity(self.targets.len());
            for source in self.targets.sources(runner) {
                for record in source? {
                    references.push(
                        record.map(|target| (target.name().to_vec(), target.sequence().len()))?,
                    );
                }
            }
            let references = references.iter().map(|(name, length)| (&name[..], *length));
            check_target_names(references.clone(), true, runner)?;
            report = report.references(references);
        }
        let report = report.input_header(self.queries.header_lines().to_vec()).build()?;
        let origin = Queries::origin_of(&self.queries);
        let renderer = Renderer::new(&report, format, origin, self.translation, &search_options);
        let mut writer = report.writer(out);
        let write =
            |all: Vec<QueryHits<'_>>| renderer.all(all, |section| Ok(writer.write(section)?));
        let summary = self.in_blocks(detail, runner, write)?;
        finish(writer).map(|()| summary)
    }

    /// Runs the job, and hands each query with its hits to `consume`, in input order.
    ///
    /// # Errors
    ///
    /// As [`write`](Self::write), and any from `consume`.
    pub fn for_each(
        mut self,
        runner: &Runner,
        mut consume: impl FnMut(QueryHits<'_>) -> Result<()>,
    ) -> Result<SearchSummary> {
        self = self.prepared(runner)?;
        if let Some(database) = self.database.take() {
            return self.held(&database).for_each(runner, consume);
        }
        let detail = self.options.detail(&self.aligner, None, runner);
        let scores_only = self.options.scores_only;
        self.in_blocks(detail, runner, |all| {
            all.into_iter().try_for_each(|found| consume(found.bare_if(scores_only)))
        })
    }

    fn held(self, database: &Database) -> SearchJob<'_> {
        SearchJob::new(database, self.queries).with_options(self.options).with_shard(self.shard)
    }

    fn outline(&self) -> Outline<'_> {
        outline(&self.aligner, self.translation, &self.targets)
    }

    /// Hands `consume` the hits of one block of queries after the other.
    fn in_blocks(
        self,
        detail: Detail,
        runner: &Runner,
        mut consume: impl FnMut(Vec<QueryHits<'_>>) -> Result<()>,
    ) -> Result<SearchSummary> {
        let Self { queries, ref targets, ref aligner, translation, ref options, shard, .. } = self;
        let outline = outline(aligner, translation, targets);
        let pass = Pass { outline, targets, options, detail, runner };
        let (origin, scoring) = (Queries::origin_of(&queries), outline.query_scoring());
        let mut unannounced = Some(shard.share(queries.letters()));
        let mut queries = shard.select(Queries::Streamed(queries).stream()?).peekable();
        let (mut tally, mut has_seed_filter) = (Tally::default(), false);
        while queries.peek().is_some() {
            // The best hit at a locus of a target is chosen among those of all queries.
            let is_whole = options.loci() == Some(Along::Target);
            let mut room = if is_whole { usize::MAX } else { max_query_letters(targets) };
            let next = || {
                let query = queries.next_if(|_| room > 0)?;
                let letters = query.as_ref().map_or(0, |(_, query)| query.sequence().len());
                room = room.saturating_sub(letters + LETTERS_PER_QUERY);
                Some(query)
            };
            let block = iter::from_fn(next).collect::<Result<Vec<_>>>()?;
            let encode = |query| origin.encode(query, &scoring);
            let sequences = runner.install(|| Vec::from_par_iter(block.par_iter().map(encode)));
            let sequences = sequences.into_iter().collect::<Result<Vec<_>>>()?;
            let sequences = Vec::from_iter(sequences.iter().map(AsRef::as_ref));
            let Best { searched, records } = pass.search(&sequences, |plan| {
                has_seed_filter |= plan.has_seed_filter;
                if let Some(letters) = unannounced.take() {
                    runner.start(|| outline.forecast(letters, plan, runner));
                }
            })?;
            let names = records.values().map(|record| (record.name(), record.sequence().len()));
            check_target_names(names, false, runner)?;
            let mut all = Vec::with_capacity(block.len());
            for ((query, sequence), searched) in block.into_iter().zip(sequences).zip(searched) {
                all.push(QueryHits::new(query, sequence.len(), searched, |index| &records[&index]));
            }
            all.iter_mut().try_for_each(|found| super::finish::finish(found, options, outline))?;
            options.loci().into_iter().for_each(|along| loci::keep_best(&mut all, along));
            tally.add(Tally::of(&all, aligner));
            consume(all)?;
        }
        Ok(tally.summary(has_seed_filter))
    }
}

fn outline<'a>(
    aligner: &'a Aligner,
    translation: Option<Translation>,
    of: &Targets,
) -> Outline<'a> {
    Outline { aligner, translation, targets: of.len(), letters: of.letters(), circular: &[] }
}

/// [`check_names`] for targets whose places in their files are no longer known.
fn check_target_names<'a>(
    targets: impl Iterator<Item = (&'a [u8], usize)> + Clone,
    for_sam: bool,
    runner: &Runner,
) -> Result<()> {
    let quoted = |name: &[u8]| format!("'{}'", name.escape_ascii());
    let mut seen = HashSet::new();
    let duplicate = targets.clone().find(|&(name, _)| !seen.insert(name));
    let duplicate =
        duplicate.map(|(name, _)| format!("two targets have one name ({})", quoted(name)));
    let place =
        |index| targets.clone().nth(index).map_or_else(String::new, |(name, _)| quoted(name));
    check_names(targets.clone(), duplicate, place, for_sam, runner)
}
