//! Which query meets which target, in chunks that fill the vector lanes.

use std::fmt::Display;
use std::iter;
use std::ops::Range;
use std::sync::Arc;

use hirsch_align::{Scoring, Sequence};
use hirsch_fastx::Record;

use super::origin::Origin;
use super::{Collection, Estimate, Source};
use crate::failure::{Failure, Result};

/// A chunk ends at this many pairs, which fill the widest vector many times over,
const CHUNK_PAIRS: usize = 2048;
/// or at this many letters in its pairs, which bounds its results.
const CHUNK_LETTERS: usize = 1 << 22;

/// What the workers need to know of the inputs.
pub(crate) struct Pairing {
    queries: Origin,
    /// Whence come the targets that are not held.
    targets: Origin,
    held: Collection,
    cells: Estimate,
}

/// The inputs that are read while the work goes on.
pub(crate) enum Streams {
    /// Each query meets every held target.
    Queries(Source),
    /// Each query meets the target of the same rank.
    Zipped(Source, Source),
    /// Each held sequence meets those after it.
    None,
}

/// One query and its next targets.
pub(crate) struct Row {
    /// Shared by the chunks that a long row is split over.
    query: Arc<Record>,
    targets: Targets,
}

enum Targets {
    Held(Range<usize>),
    Own(Record),
}

/// A query and a target, as read and as encoded.
pub(crate) struct Pair<'a> {
    pub records: [&'a Record; 2],
    pub sequences: (&'a Sequence, &'a Sequence),
}

impl Pair<'_> {
    /// Both records, for a message.
    pub(crate) fn names(&self) -> String {
        let [query, target] = self.records.map(|record| String::from_utf8_lossy(record.name()));
        format!("'{}' against '{}'", query.escape_debug(), target.escape_debug())
    }

    /// A failure that names both records.
    pub(crate) fn refuse(&self, cause: impl Display) -> Failure {
        Failure::at(self.names(), cause)
    }
}

impl Pairing {
    /// Every query with every target; without targets, each unordered pair of queries once.
    pub(crate) fn all(
        queries: Source,
        targets: Option<Source>,
        scoring: &Scoring,
    ) -> Result<(Self, Streams)> {
        let origin = queries.origin().clone();
        let (held, cells, streams) = if let Some(targets) = targets {
            let held = Collection::of_targets(vec![targets], scoring)?;
            let cells = queries.letters().times(held.letters());
            (held, cells, Streams::Queries(queries))
        } else {
            let held = Collection::read(vec![queries], scoring)?;
            let own: f64 = held.sequences.iter().map(|it| (it.len() as f64).powi(2)).sum();
            let cells = Estimate::About((held.letters().powi(2) - own) / 2.0);
            (held, cells, Streams::None)
        };
        Ok((Self { queries: origin.clone(), targets: origin, held, cells }, streams))
    }

    /// First with first, second with second. Neither input is held.
    pub(crate) fn zipped(queries: Source, targets: Source) -> (Self, Streams) {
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

    /// All pairs in order, by query and then by target.
    pub(crate) fn chunks(&self, streams: Streams) -> impl Iterator<Item = Result<Vec<Row>>> + Send {
        self.chunks_of(self.rows(streams))
    }

    /// The pairs of these rows, in order.
    pub(crate) fn chunks_of(
        &self,
        mut rows: impl Iterator<Item = Result<Row>> + Send,
    ) -> impl Iterator<Item = Result<Vec<Row>>> + Send {
        let mut rest = None;
        iter::from_fn(move || {
            let (mut chunk, mut room) = (Vec::new(), Room::default());
            while !room.is_full() {
                let mut row = match rest.take().map(Ok).or_else(|| rows.next()) {
                    Some(Ok(row)) => row,
                    Some(Err(failure)) => return Some(Err(failure)),
                    None => break,
                };
                rest = self.fit(&mut row, &mut room);
                chunk.push(row);
            }
            (!chunk.is_empty()).then_some(Ok(chunk))
        })
    }

    /// Encodes what is not yet encoded of a chunk, and hands its pairs to `compute`.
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
                Targets::Own(target) => Ok((query, Some(self.targets.encode(target, scoring)?))),
            }
        };
        let encoded = chunk.iter().map(encode).collect::<Result<Vec<_>>>()?;
        let mut pairs = Vec::with_capacity(CHUNK_PAIRS);
        for (row, (query, own)) in chunk.iter().zip(&encoded) {
            let (records, sequences) = match &row.targets {
                Targets::Held(range) => {
                    (&self.held.records[range.clone()], &self.held.sequences[range.clone()])
                }
                Targets::Own(target) => (std::slice::from_ref(target), own.as_slice()),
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
                    (Some(Err(failure)), _) | (_, Some(Err(failure))) => Err(failure),
                    (Some(Ok(query)), Some(Ok(target))) => Ok(row(query, Targets::Own(target))),
                    (Some(Ok(extra)), None) => Err(unpaired(&self.queries, &extra, &self.targets)),
                    (None, Some(Ok(extra))) => Err(unpaired(&self.targets, &extra, &self.queries)),
                })
            })),
        }
    }

    /// Cuts the row to what the chunk has room for, and gives back the rest.
    fn fit(&self, row: &mut Row, room: &mut Room) -> Option<Row> {
        let range = match &mut row.targets {
            Targets::Held(range) => range,
            Targets::Own(target) => {
                room.take(&row.query, target);
                return None;
            }
        };
        for index in range.clone() {
            if room.is_full() {
                let targets = Targets::Held(index..range.end);
                range.end = index;
                return Some(Row { query: Arc::clone(&row.query), targets });
            }
            room.take(&row.query, &self.held.records[index]);
        }
        None
    }
}

/// What a chunk holds so far.
#[derive(Default)]
struct Room {
    pairs: usize,
    letters: usize,
}

impl Room {
    fn take(&mut self, query: &Record, target: &Record) {
        self.pairs += 1;
        self.letters += query.sequence().len() + target.sequence().len();
    }

    fn is_full(&self) -> bool {
        self.pairs >= CHUNK_PAIRS || self.letters >= CHUNK_LETTERS
    }
}

fn unpaired(longer: &Origin, extra: &Record, shorter: &Origin) -> Failure {
    let place = longer.place(extra);
    Failure::Data(format!("{place}: --zip finds no partner, as {shorter} has fewer records"))
}
