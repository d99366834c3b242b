//! Aligned pairs as SAM or BAM.
//!
//! The header lists every target, so they are held even when they are zipped. A query's best
//! alignment is its primary one, so its pairs are never split between chunks.

use std::io::Write;
use std::ops::Range;
use std::{iter, ptr};

use hirsch_align::{Aligner, Sequence};
use hirsch_fastx::Record;
use hirsch_report::{Batch, ReportBuilder};

use super::{AlignSummary, Settings, optimal};
use crate::input::{Origin, Pair};
use crate::jobs::chunks::{Load, chunks};
use crate::output::{entry, finish};
use crate::{Collection, Error, Estimate, Pairs, Result, Runner, Source, pipeline};

/// A query, and the indices of the references that it is aligned with.
type Read = (Record, Range<usize>);
type Reads<'a> = Box<dyn Iterator<Item = Result<Read>> + Send + 'a>;

pub(super) fn write(
    settings: &Settings,
    pairs: Pairs,
    report: ReportBuilder,
    out: impl Write,
    runner: &Runner,
) -> Result<AlignSummary> {
    let (origin, scoring) = (pairs.queries().origin().clone(), settings.aligner.scoring());
    let is_zipped = matches!(pairs, Pairs::Zipped(..));
    let (queries, references) = match pairs {
        Pairs::All(queries, targets) | Pairs::Zipped(queries, targets) => {
            (Some(queries), Collection::of_targets(vec![targets], scoring, runner)?)
        }
        Pairs::Within(source) => (None, Collection::read([source], scoring, runner)?),
    };
    references.check_names(true, runner)?;
    let report = report.references(references.lengths()).build()?;

    let (count, letters) = (references.records.len(), references.letters());
    let first = match &queries {
        Some(queries) => queries.sample().next().zip(references.records.first()).map(Into::into),
        None => references.records.first_chunk().map(<[_; 2]>::each_ref),
    };
    let cells = match &queries {
        Some(queries) if is_zipped => queries.letters().times(letters / count as f64),
        Some(queries) => queries.letters().times(letters),
        None => Estimate::About(letters * letters / 2.0),
    };
    let aligner = settings.start(cells, first, runner)?;
    let reads: Reads<'_> = match queries {
        Some(queries) if is_zipped => zipped(queries, count),
        Some(queries) => Box::new(queries.map(|query| Ok((query?, 0..count)))),
        None => {
            Box::new((1..count).map(|next| Ok((references.records[next - 1].clone(), next..count))))
        }
    };
    let load = |(query, targets): &Read| Load {
        results: targets.len(),
        letters: query.sequence().len() * targets.len(),
    };
    let renderer = Renderer { settings, aligner, origin, references: &references, runner };
    let (mut writer, mut summary) = (report.writer(out), AlignSummary::default());
    pipeline::run(
        runner,
        chunks(settings.shard.select(reads), load),
        |reads| {
            let mut batch = report.batch();
            renderer.render(&reads, &mut batch)?;
            Ok(batch.finish())
        },
        |section| {
            summary.results += section.results();
            Ok(writer.write(section)?)
        },
    )?;
    finish(writer).map(|()| summary)
}

/// What all chunks of a job share.
struct Renderer<'a> {
    settings: &'a Settings,
    aligner: Aligner,
    /// The input that the queries come from, for messages.
    origin: Origin,
    references: &'a Collection,
    runner: &'a Runner,
}

impl Renderer<'_> {
    /// Aligns the reads of a chunk, and adds them to its batch.
    fn render(&self, reads: &[Read], batch: &mut Batch<'_>) -> Result<()> {
        let Self { settings, aligner, origin, references, runner } = self;
        let encode = |(query, _): &Read| origin.encode(query, aligner.scoring());
        let encoded = reads.iter().map(encode).collect::<Result<Vec<Sequence>>>()?;
        let mut pairs = Vec::new();
        for (sequence, (query, targets)) in encoded.iter().zip(reads) {
            pairs.extend(targets.clone().map(|target| Pair {
                records: [query, &references.records[target]],
                sequences: (sequence, &references.sequences[target]),
            }));
        }
        settings.advise(&pairs, aligner, runner);
        let found = optimal::alignments(&pairs, aligner, settings.max_optimal)?;
        let mut found =
            found.iter().map(|(index, alignment)| (pairs[*index].records, alignment)).peekable();
        for (query, _) in reads {
            let own = iter::from_fn(|| found.next_if(|([owner, _], _)| ptr::eq(*owner, query)));
            let records = Vec::from_iter(own.map(|([_, target], alignment)| {
                hirsch_report::Record::new(entry(query), entry(target), alignment)
            }));
            let added = batch.query(&entry(query), &records);
            added.map_err(|error| Error::at(origin.place(query), error))?;
        }
        Ok(())
    }
}

/// Pairs the nth query with the nth reference. There are `count` references.
fn zipped(mut queries: Source, count: usize) -> Reads<'static> {
    let origin = queries.origin().clone();
    Box::new((0..=count).map_while(move |rank| match (queries.next(), rank < count) {
        (None, false) => None,
        (Some(Err(error)), _) => Some(Err(error)),
        (Some(Ok(query)), true) => Some(Ok((query, rank..rank + 1))),
        (Some(Ok(extra)), false) => {
            let cause = format!("--zip finds no partner, as there are only {count} targets");
            Some(Err(Error::at(origin.place(&extra), cause)))
        }
        (None, true) => {
            let cause = format!("--zip finds partners for only {rank} of the {count} targets");
            Some(Err(Error::at(&origin, cause)))
        }
    }))
}
