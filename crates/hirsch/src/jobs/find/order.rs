//! The two orders of results: text by text as they stream, or pattern by pattern for SAM.

use std::borrow::Cow;
use std::io::Write;

use hirsch_align::{Finder, Occurrence, Sequence};
use hirsch_report::ReportBuilder;

use super::texts::Text;
use super::{FindJob, FindSummary, Patterns};
use crate::forecast::strand_count;
use crate::jobs::chunks::{Load, chunks};
use crate::output::{entry, finish};
use crate::{Collection, Error, Estimate, Forecast, Result, Runner, WorkUnit, pipeline};

/// The patterns in a chunk, where the texts are held in memory. More would share each pass over the
/// texts better, and hold more results at once.
const CHUNK_PATTERNS: usize = 128;

/// Some texts, as read and as encoded, and the occurrences in them.
pub(super) struct SearchedTexts {
    pub texts: Vec<Text>,
    pub sequences: Vec<Sequence>,
    pub occurrences: Vec<Occurrence>,
}

/// Searches the texts in chunks. `render` runs on the worker that searched a chunk, and `consume`
/// gets its result on the calling thread, in input order.
pub(super) fn by_text<R: Send>(
    FindJob { patterns, texts, shard }: FindJob<'_>,
    runner: &Runner,
    render: impl Fn(SearchedTexts) -> Result<R> + Sync,
    mut consume: impl FnMut(R) -> Result<()>,
) -> Result<FindSummary> {
    let finder = with_progress(patterns.finder(runner)?, runner);
    announce(patterns, shard.share(texts.letters()), runner);
    let load = |(_, text): &Text| Load { results: 1, letters: text.sequence().len() };
    let compute = |texts: Vec<Text>| {
        let sequences = texts.iter().map(|(origin, text)| origin.encode(text, &patterns.scoring));
        let sequences = sequences.collect::<Result<Vec<_>>>()?;
        let occurrences = finder.find_many(&Vec::from_iter(&sequences))?;
        let runs = occurrences.chunk_by(|one, next| one.pattern == next.pattern);
        let counts: Vec<_> = runs.map(|run| (run[0].pattern, run.len())).collect();
        Ok((texts.len(), counts, render(SearchedTexts { texts, sequences, occurrences })?))
    };
    let mut summary = FindSummary::new(patterns);
    let chunks = chunks(shard.select(texts.records(runner)), load);
    pipeline::run(runner, chunks, compute, |(texts, counts, rendered)| {
        summary.texts += texts;
        summary.count(counts);
        consume(rendered)
    })?;
    Ok(summary)
}

/// Writes SAM or BAM, whose header lists all texts, and in which a pattern's records are together.
pub(super) fn write_by_pattern(
    FindJob { patterns, texts, shard }: FindJob<'_>,
    report: ReportBuilder,
    out: impl Write,
    runner: &Runner,
) -> Result<FindSummary> {
    let Patterns { options, scoring, collection, .. } = patterns;
    let sources = texts.sources(runner).map(|source| source?.into_memory());
    let texts = Collection::of_targets(sources.collect::<Result<_>>()?, scoring, runner)?;
    texts.check_names(true, runner)?;
    announce(patterns, shard.share(Estimate::About(texts.letters())), runner);

    let report = report.references(texts.lengths()).build()?;
    let sequences = Vec::from_iter(&texts.sequences);
    let own = shard.select((0..collection.records.len()).map(Ok)).collect::<Result<Vec<_>>>()?;
    let compute = |indices: &[usize]| {
        let chunk = Vec::from_iter(indices.iter().map(|&index| &collection.records[index]));
        let finder = options.finder(chunk.iter().copied(), scoring.alphabet())?;
        let occurrences = with_progress(&finder, runner).find_many(&sequences)?;
        let mut by_pattern = vec![Vec::new(); chunk.len()];
        for found in &occurrences {
            let (pattern, text) = (entry(chunk[found.pattern]), entry(&texts.records[found.text]));
            by_pattern[found.pattern].push(hirsch_report::Record::new(
                pattern,
                text,
                &found.alignment,
            ));
        }
        let mut batch = report.batch();
        for (&index, records) in indices.iter().zip(&by_pattern) {
            let added = batch.query(&entry(&collection.records[index]), records);
            added.map_err(|error| Error::at(collection.place(index), error))?;
        }
        let counts = Vec::from_iter(indices.iter().copied().zip(by_pattern.iter().map(Vec::len)));
        Ok((counts, batch.finish()))
    };
    let mut writer = report.writer(out);
    let mut summary = FindSummary {
        patterns: own.len(),
        texts: texts.records.len(),
        ..FindSummary::new(patterns)
    };
    pipeline::run(runner, own.chunks(CHUNK_PATTERNS).map(Ok), compute, |(counts, section)| {
        summary.count(counts);
        Ok(writer.write(section)?)
    })?;
    finish(writer).map(|()| summary)
}

/// Reports to the runner the forecast for searching `letters` letters of text.
fn announce(
    Patterns { options, scoring, collection, .. }: &Patterns,
    letters: Estimate,
    runner: &Runner,
) {
    runner.start(|| {
        let strands = strand_count(options.strands_for(scoring.alphabet()));
        let cells = letters.times(collection.letters() * strands);
        Forecast::new(
            WorkUnit::Cells,
            cells,
            options.cells_per_second(collection),
            runner.threads(),
        )
    });
}

/// The finder, or a copy that reports its progress if the runner has a callback for it.
fn with_progress<'a>(finder: &'a Finder, runner: &Runner) -> Cow<'a, Finder> {
    match runner.progress() {
        Some(progress) => Cow::Owned(finder.clone().with_progress(progress)),
        None => Cow::Borrowed(finder),
    }
}
