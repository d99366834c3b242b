//! Reading the inputs of [`Pairs`], and cutting their pairs into chunks that fill the vector lanes.

use std::iter;
use std::ops::Range;
use std::sync::Arc;

use hirsch_align::Scoring;
use hirsch_fastx::Record;

use super::{Collection, Origin, Pair, Pairs, Source};
use crate::{Error, Estimate, Result, Runner};

/// The most pairs in a chunk: enough to fill the widest vector many times over.
const CHUNK_PAIRS: usize = 2048;
/// A chunk ends early once its pairs have this many letters, which bounds the size of its results.
const CHUNK_LETTERS: usize = 1 << 22;

/// The part of the inputs that all workers share: the held sequences, and the names for messages.
pub(crate) struct Pairing {
    queries: Origin,
    /// The origin of targets that are streamed.
    targets: Origin,
    held: Collection,
    cells: Estimate,
}

/// The inputs that are read while the work goes on.
pub(crate) enum Streams {
    /// Each query is paired with every held target.
    Queries(Source),
    /// Each query is paired with the target at the same place in its input.
    Zipped(Source, Source),
    /// Each held sequence is paired with those after it.
    None,
}

/// One query, with those of its targets that are in one chunk.
pub(crate) struct Row {
    /// The query. Several chunks share it if its targets are split between them.
    query: Arc<Record>,
    targets: Targets,
}

enum Targets {
    Held(Range<usize>),
    Streamed(Record),
}

impl Pairing {
    /// Reads into memory the sequences that are used more than once: the targets of [`Pairs::All`],
    /// or all of [`Pairs::Within`]. Also returns the inputs that are left to stream.
    pub(crate) fn new(pairs: Pairs, scoring: &Scoring, runner: &Runner) -> Result<(Self, Streams)> {
        let origin = pairs.queries().origin().clone();
        let (held, cells, streams) = match pairs {
            Pairs::Zipped(queries, targets) => return Ok(Self::zipped(queries, targets)),
            Pairs::All(queries, targets) => {
                let held = Collection::of_targets(vec![targets], scoring, runner)?;
                let cells = queries.letters().times(held.letters());
                (held, cells, Streams::Queries(queries))
            }
            Pairs::Within(queries) => {
                let held = Collection::read([queries], scoring, runner)?;
                let cells = (held.letters().powi(2) - held.self_pair_cells()) / 2.0;
                (held, Estimate::About(cells), Streams::None)
            }
        };
        held.check_names(false, runner)?;
        Ok((Self { queries: origin.clone(), targets: origin, held, cells }, streams))
    }

    /// Pairs the first query with the first target, the second with the second, and so on. Neither
    /// input is held.
    fn zipped(queries: Source, targets: Source) -> (Self, Streams) {
        let length = |record: &Record| record.sequence().len() as f64;
        let (mut cells, mut letters) = (0.0, 0.0);
        for (query, target) in queries.sample().zip(targets.sample()) {
            cells += length(query) * length(target);
            letters += length(query);
        }
        let pairing = Self {
            queries: queries.origin().clone(),
            targets: targets.origin().clone(),
            held: Collection::default(),
            cells: queries.letters().times(cells / letters.max(1.0)),
        };
        (pairing, Streams::Zipped(queries, targets))
    }

    /// The table cells of all pairs, on one strand.
    pub(crate) fn cells(&self) -> Estimate {
        self.cells
    }

    /// The first query and its first target.
    pub(crate) fn first<'a>(&'a self, streams: &'a Streams) -> Option<[&'a Record; 2]> {
        Some(match streams {
            Streams::Queries(queries) => [queries.sample().next()?, self.held.records.first()?],
            Streams::Zipped(queries, targets) => {
                [queries.sample().next()?, targets.sample().next()?]
            }
            Streams::None => self.held.records.first_chunk()?.each_ref(),
        })
    }

    /// The query and the target of each pair of a chunk, in order.
    pub(crate) fn records<'a>(&'a self, chunk: &'a [Row]) -> Vec<[&'a Record; 2]> {
        let pairs = chunk.iter().flat_map(|row| {
            let targets = match &row.targets {
                Targets::Held(range) => &self.held.records[range.clone()],
                Targets::Streamed(target) => std::slice::from_ref(target),
            };
            targets.iter().map(|target| [&*row.query, target])
        });
        pairs.collect()
    }

    /// Cuts these rows into chunks of pairs, in order.
    pub(crate) fn chunks(
        &self,
        mut rows: impl Iterator<Item = Result<Row>> + Send,
    ) -> impl Iterator<Item = Result<Vec<Row>>> + Send {
        let mut rest = None;
        iter::from_fn(move || {
            let (mut chunk, mut size) = (Vec::new(), ChunkSize::default());
            while !size.is_full() {
                let mut row = match rest.take().map(Ok).or_else(|| rows.next()) {
                    Some(Ok(row)) => row,
                    Some(Err(error)) => return Some(Err(error)),
                    None => break,
                };
                rest = self.fit(&mut row, &mut size);
                chunk.push(row);
            }
            (!chunk.is_empty()).then_some(Ok(chunk))
        })
    }

    /// Encodes the chunk's streamed records, and hands its pairs to `compute`.
    pub(crate) fn with_pairs<T>(
        &self,
        chunk: &[Row],
        scoring: &Scoring,
        compute: impl FnOnce(&[Pair<'_>]) -> Result<T>,
    ) -> Result<T> {
        let encode = |row: &Row| {
            let query = self.queries.encode(&row.query, scoring)?;
            match &row.targets {
                Targets::Held(_) => Ok((query, None)),
                Targets::Streamed(target) => {
                    Ok((query, Some(self.targets.encode(target, scoring)?)))
                }
            }
        };
        let encoded = chunk.iter().map(encode).collect::<Result<Vec<_>>>()?;
        let mut pairs = Vec::with_capacity(CHUNK_PAIRS);
        for (row, (query, own)) in chunk.iter().zip(&encoded) {
            let (records, sequences) = match &row.targets {
                Targets::Held(range) => {
                    (&self.held.records[range.clone()], &self.held.sequences[range.clone()])
                }
                Targets::Streamed(target) => (std::slice::from_ref(target), own.as_slice()),
            };
            pairs.extend(records.iter().zip(sequences).map(|(record, target)| Pair {
                records: [&row.query, record],
                sequences: (query, target),
            }));
        }
        compute(&pairs)
    }

    /// Each query with all its targets.
    pub(crate) fn rows(
        &self,
        streams: Streams,
    ) -> Box<dyn Iterator<Item = Result<Row>> + Send + '_> {
        let count = self.held.records.len();
        let row = |query, targets| Row { query: Arc::new(query), targets };
        match streams {
            Streams::Queries(queries) => {
                Box::new(queries.map(move |query| Ok(row(query?, Targets::Held(0..count)))))
            }
            Streams::None => Box::new((1..count).map(move |next| {
                Ok(row(self.held.records[next - 1].clone(), Targets::Held(next..count)))
            })),
            Streams::Zipped(mut queries, mut targets) => Box::new(iter::from_fn(move || {
                Some(match (queries.next(), targets.next()) {
                    (None, None) => return None,
                    (Some(Err(error)), _) | (_, Some(Err(error))) => Err(error),
                    (Some(Ok(query)), Some(Ok(target))) => {
                        Ok(row(query, Targets::Streamed(target)))
                    }
                    (Some(Ok(extra)), None) => Err(unpaired(&self.queries, &extra, &self.targets)),
                    (None, Some(Ok(extra))) => Err(unpaired(&self.targets, &extra, &self.queries)),
                })
            })),
        }
    }

    /// Cuts the row to what the chunk has room for, and gives back the rest.
    fn fit(&self, row: &mut Row, size: &mut ChunkSize) -> Option<Row> {
        let range = match &mut row.targets {
            Targets::Held(range) => range,
            Targets::Streamed(target) => {
                size.add(&row.query, target);
                return None;
            }
        };
        for index in range.clone() {
            if size.is_full() {
                let targets = Targets::Held(index..range.end);
                range.end = index;
                return Some(Row { query: Arc::clone(&row.query), targets });
            }
            size.add(&row.query, &self.held.records[index]);
        }
        None
    }
}

/// What a chunk holds so far.
#[derive(Default)]
struct ChunkSize {
    pairs: usize,
    letters: usize,
}

impl ChunkSize {
    fn add(&mut self, query: &Record, target: &Record) {
        self.pairs += 1;
        self.letters += query.sequence().len() + target.sequence().len();
    }

    fn is_full(&self) -> bool {
        self.pairs >= CHUNK_PAIRS || self.letters >= CHUNK_LETTERS
    }
}

fn unpaired(longer: &Origin, extra: &Record, shorter: &Origin) -> Error {
    let place = longer.place(extra);
    Error::Data(format!("{place}: --zip finds no partner, as {shorter} has fewer records"))
}
