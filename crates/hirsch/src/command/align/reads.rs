//! `hirsch align` into SAM or BAM.
//!
//! The header lists every target, so they are held even with `--zip`. A query's best alignment is
//! its primary one, so its pairs are never split between chunks.

use std::ops::Range;
use std::{iter, ptr};

use hirsch_align::{Aligner, Sequence};
use hirsch_fastx::Record;

use super::{describe, optimal, strand};
use crate::command::chunks::{Load, chunks};
use crate::entry::entry;
use crate::failure::{Failure, Result};
use crate::input::{Collection, Estimate, Pair, Source};
use crate::job::Job;
use crate::options::ShardOptions;

/// A query, and which of the references it meets.
type Read = (Record, Range<usize>);
type Reads<'a> = Box<dyn Iterator<Item = Result<Read>> + Send + 'a>;

pub(super) fn run(
    mut job: Job<'_>,
    aligner: Aligner,
    queries: Source,
    targets: Option<Source>,
    zip: bool,
    most: Option<u32>,
    shard: ShardOptions,
) -> Result<()> {
    let origin = queries.origin().clone();
    let (queries, targets) = match targets {
        Some(targets) => (Some(queries), targets),
        None => (None, queries),
    };
    let references = match queries {
        Some(_) => Collection::of_references(vec![targets], aligner.scoring())?,
        None => Collection::of_own_references(targets, aligner.scoring())?,
    };
    let (count, letters) = (references.records.len(), references.letters());
    let first = match &queries {
        Some(queries) => queries.sample().next().zip(references.records.first()).map(Into::into),
        None => references.records.first_chunk().map(<[_; 2]>::each_ref),
    };
    job.foresee(&aligner, first.filter(|_| most.is_none()));
    let (cells, reads): (_, Reads<'_>) = match queries {
        Some(queries) if zip => {
            (queries.letters().times(letters / count as f64), zipped(queries, count))
        }
        Some(queries) => {
            (queries.letters().times(letters), Box::new(queries.map(|it| Ok((it?, 0..count)))))
        }
        None => {
            let read = |next: usize| Ok((references.records[next - 1].clone(), next..count));
            (Estimate::About(letters * letters / 2.0), Box::new((1..count).map(read)))
        }
    };
    let load = |(query, targets): &Read| Load {
        results: targets.len(),
        letters: query.sequence().len() * targets.len(),
    };
    let report = job.report(&aligner).references(references.lengths());
    job.run(
        aligner,
        report,
        shard.share(cells),
        chunks(shard.select(reads), load),
        |reads, aligner, batch| {
            let encode = |(query, _): &Read| origin.encode(query, aligner.scoring());
            let encoded = reads.iter().map(encode).collect::<Result<Vec<Sequence>>>()?;
            let mut pairs = Vec::new();
            for (sequence, (query, targets)) in encoded.iter().zip(&reads) {
                pairs.extend(targets.clone().map(|target| Pair {
                    records: [query, &references.records[target]],
                    sequences: (sequence, &references.sequences[target]),
                }));
            }
            strand::warn_if_opposite(&pairs, aligner);
            let found = optimal::alignments(&pairs, aligner, most)?;
            let mut found = found.iter().peekable();
            for (query, _) in &reads {
                let own = iter::from_fn(|| found.next_if(|it| ptr::eq(it.0.records[0], query)));
                let records: Vec<_> = own
                    .map(|(pair, it)| {
                        hirsch_report::Record::new(entry(query), entry(pair.records[1]), it)
                    })
                    .collect();
                let added = batch.query(&entry(query), &records);
                added.map_err(|error| Failure::at(origin.place(query), error))?;
            }
            Ok(())
        },
        |count| describe(count, most),
    )
}

/// Each query with the reference of its rank, of which there are `count`.
fn zipped(mut queries: Source, count: usize) -> Reads<'static> {
    let origin = queries.origin().clone();
    Box::new((0..=count).map_while(move |rank| match (queries.next(), rank < count) {
        (None, false) => None,
        (Some(Err(failure)), _) => Some(Err(failure)),
        (Some(Ok(query)), true) => Some(Ok((query, rank..rank + 1))),
        (Some(Ok(extra)), false) => {
            let cause = format!("--zip finds no partner, as there are only {count} targets");
            Some(Err(Failure::at(origin.place(&extra), cause)))
        }
        (None, true) => {
            let cause = format!("--zip finds partners for only {rank} of the {count} targets");
            Some(Err(Failure::at(&origin, cause)))
        }
    }))
}
