//! One run of a mapper over its reads: lanes, chunks, the insert size, and the counts.

use std::collections::HashMap;
use std::hash::BuildHasher;
use std::io::Write;
use std::iter;
use std::sync::{Arc, Once, OnceLock};

use hirsch_fastx::Record;
use hirsch_map::{InsertSize, Mapping};
use hirsch_report::ReadGroup;

use super::chunk::{Chunk, MappedChunk, as_reads};
use super::lane::OpenLane;
use super::statistics::{ChunkStatistics, JobStatistics};
use super::{MapJob, MapSummary, Mapper, fragments, trace};
use crate::input::{Origin, Spares};
use crate::jobs::chunks::{Load, chunks};
use crate::{Error, Forecast, Result, Runner, Shard, Source, WarningKind, WorkUnit, pipeline};

/// The insert size is learned from at most this many chunks, which are held meanwhile.
const SAMPLED_CHUNKS: usize = 16;

/// The letters of short reads that one core maps in a second, to the order of magnitude.
const LETTERS_PER_SECOND: f64 = 1e7;

/// Where a chunk's reads are from.
pub(super) struct LaneInfo {
    /// Those of the first reads, and of their mates.
    pub origins: [Origin; 2],
    pub read_group: Option<ReadGroup>,
}

type Chunks<'a> = Box<dyn Iterator<Item = Result<(Arc<LaneInfo>, Chunk)>> + Send + 'a>;

/// What all chunks of a job share.
pub(super) struct MappingRun<'a> {
    pub mapper: &'a Mapper,
    pub runner: Runner,
    is_interleaved: bool,
    given_insert_size: Option<InsertSize>,
    /// That of the first lane that has pairs.
    first_insert_size: OnceLock<InsertSize>,
    shard: Shard,
    spares: Spares,
    paired_read_warning: Once,
}

impl<'a> MappingRun<'a> {
    pub(super) fn new(job: &MapJob<'a>, runner: &Runner) -> Result<Self> {
        Ok(Self {
            mapper: job.mapper,
            // The reading thread waits for the pool too, as it learns an insert size.
            runner: runner.to_wait_for()?,
            is_interleaved: job.is_interleaved,
            given_insert_size: job.insert_size,
            first_insert_size: OnceLock::new(),
            shard: job.shard,
            spares: Spares::default(),
            paired_read_warning: Once::new(),
        })
    }

    /// Maps all reads. A chunk's worker has `render` look at it, counts it, and has `keep` take
    /// what the caller needs of it. The calling thread then has `consume` take the results of both.
    pub(super) fn map<R: Send, K: Send>(
        &self,
        job: MapJob<'_>,
        mut trace: Option<&mut dyn Write>,
        render: impl Fn(&LaneInfo, &MappedChunk) -> Result<R> + Sync,
        keep: impl Fn(MappedChunk) -> K + Sync,
        mut consume: impl FnMut(R, K) -> Result<()>,
    ) -> Result<MapSummary> {
        let MapJob { reads, mates, lanes, sums_statistics, .. } = job;
        let runner = &self.runner;
        runner.start(|| {
            let files = (1 + usize::from(mates.is_some())) * (1 + lanes.len());
            let letters = self.shard.share(reads.letters()).times(files as f64);
            Forecast::new(WorkUnit::Bases, letters, LETTERS_PER_SECOND, runner.threads())
        });
        let is_traced = trace.is_some();
        let mut write_trace = |rows: &[u8]| {
            let written = trace.as_mut().map_or(Ok(()), |trace| trace.write_all(rows));
            written.map_err(|error| Error::at("cannot write the trace", error))
        };
        write_trace(trace::header().as_bytes())?;

        let mut first_reads = HashMap::new();
        let mut chunks = move |lane: OpenLane| {
            self.warn_if_repeated(&lane.reads, &mut first_reads);
            self.chunks(lane)
        };
        let first = chunks(OpenLane { reads, mates, read_group: None })?;
        let others = lanes.into_iter().flat_map(|lane| {
            let opened = lane.open(runner).and_then(&mut chunks);
            opened.unwrap_or_else(|error| Box::new(iter::once(Err(error))))
        });
        let compute = |(lane, chunk): (Arc<LaneInfo>, Chunk)| {
            let chunk = chunk.map(self.mapper.mapper(), |error, fragments| {
                self.locate(error, fragments, &lane)
            })?;
            let rendered = render(&lane, &chunk)?;
            let rows = if is_traced { trace::rows(&chunk) } else { Vec::new() };
            Ok((rendered, self.count(&chunk, sums_statistics), rows, keep(chunk)))
        };
        let mut summary = MapSummary::default();
        let mut statistics = sums_statistics.then(|| JobStatistics::new(self.mapper));
        pipeline::run(runner, first.chain(others), compute, |(rendered, sums, rows, kept)| {
            summary.add(&sums.0);
            if let (Some(all), Some(chunk)) = (&mut statistics, sums.1) {
                all.add(chunk);
            }
            write_trace(&rows)?;
            consume(rendered, kept)
        })?;
        let insert_size = self.first_insert_size.get().copied();
        Ok(MapSummary { insert_size, statistics: statistics.map(JobStatistics::finish), ..summary })
    }

    /// Cuts a lane into chunks, after learning its insert size if it has pairs.
    fn chunks(&self, OpenLane { reads, mates, read_group }: OpenLane) -> Result<Chunks<'_>> {
        let (reads, mates) = (reads.for_aligning()?, mates.map(Source::for_aligning).transpose()?);
        let sources = [&reads, mates.as_ref().unwrap_or(&reads)];
        let origins = sources.map(|source| source.origin().clone());
        let lane = Arc::new(LaneInfo { origins, read_group });
        if mates.is_none() && !self.is_interleaved && !reads.has_mates() {
            let load = |read: &Record| Load { results: 1, letters: read.sequence().len() };
            let all = chunks(self.shard.select(self.spares.read(reads)), load);
            return Ok(Box::new(all.map(move |reads| Ok((lane.clone(), Chunk::Singles(reads?))))));
        }

        let mut pairs = fragments::pairs(reads, mates, &self.spares);
        let load = |[first, second]: &[Record; 2]| Load {
            results: 2,
            letters: first.sequence().len() + second.sequence().len(),
        };
        let sample = chunks(&mut pairs, load).take(SAMPLED_CHUNKS).collect::<Result<Vec<_>>>()?;
        let size =
            self.given_insert_size.map_or_else(|| self.learn_insert_size(&sample, &lane), Ok)?;
        self.first_insert_size.get_or_init(|| size);
        let pairs = sample.into_iter().flatten().map(Ok).chain(pairs);
        let all = chunks(self.shard.select(pairs), load);
        Ok(Box::new(all.map(move |pairs| Ok((lane.clone(), Chunk::Pairs(pairs?, size))))))
    }

    /// Warns of a lane that starts with the read that an earlier one did, as a copy of that does, or
    /// a file that joins them all. `known` has each earlier lane by its first read's hash.
    fn warn_if_repeated(&self, reads: &Source, known: &mut HashMap<u64, String>) {
        let Some(first) = reads.sample().next() else { return };
        let hash = known.hasher().hash_one((first.name(), first.sequence()));
        if let Some(earlier) = known.insert(hash, reads.to_string()) {
            let message = format!(
                "{earlier} and {reads} start with the same read, so reads may be mapped twice"
            );
            self.runner.warn(WarningKind::Input, message);
        }
    }

    /// Keeps the buffers of a chunk's reads and mappings for later ones.
    pub(super) fn recycle(&self, chunk: MappedChunk) {
        match chunk {
            MappedChunk::Singles(reads, mappings) => {
                self.spares.give_back(reads);
                mappings.into_iter().for_each(Mapping::recycle);
            }
            MappedChunk::Pairs(pairs, mappings) => {
                self.spares.give_back(pairs.into_flattened());
                mappings.into_iter().flat_map(|pair| pair.mates).for_each(Mapping::recycle);
            }
        }
    }

    /// Warns, once in a job, of a read that is mapped singly though BAM flags it as paired.
    pub(super) fn warn_if_paired(&self, read: &Record, lane: &LaneInfo) {
        if read.mate().is_some() {
            self.paired_read_warning.call_once(|| {
                let message = format!(
                    "{}: this read is flagged as paired, but the file does not start with pairs, \
                     so all are mapped singly",
                    lane.origins[0].place(read)
                );
                self.runner.warn(WarningKind::Input, message);
            });
        }
    }

    fn learn_insert_size(
        &self,
        sample: &[Vec<[Record; 2]>],
        lane: &LaneInfo,
    ) -> Result<InsertSize> {
        self.runner.check_cancelled()?;
        let pairs: Vec<_> = sample.iter().flatten().map(as_reads).collect();
        let learned = self.runner.install(|| InsertSize::learn(self.mapper.mapper(), &pairs));
        let learned = learned.map_err(|error| {
            self.locate(error, &mut sample.iter().flatten().map(|pair| &pair[..]), lane)
        })?;
        if learned.is_none() && !pairs.is_empty() {
            let message = format!(
                "{}: too few of the first pairs map surely to learn their insert size, so mates \
                 that face each other within 1,000 bases are proper; --insert-size sets it",
                lane.origins[0]
            );
            self.runner.warn(WarningKind::Settings, message);
        }
        Ok(learned.unwrap_or_default())
    }

    /// Finds the read that the mapper refused, for its file and line.
    fn locate(
        &self,
        error: hirsch_map::Error,
        fragments: &mut dyn Iterator<Item = &[Record]>,
        lane: &LaneInfo,
    ) -> Error {
        let scoring = self.mapper.mapper().aligner().scoring();
        let mut reads = fragments.flat_map(|reads| reads.iter().zip(&lane.origins));
        let refusal = reads.find_map(|(read, origin)| origin.encode(read, scoring).err());
        refusal.unwrap_or_else(|| Error::at(&lane.origins[0], error))
    }

    /// The counts of a chunk, and its statistics if they are wanted. It also adds the chunk to the
    /// progress and the evidence of splicing and long indels.
    fn count(
        &self,
        chunk: &MappedChunk,
        sums_statistics: bool,
    ) -> (MapSummary, Option<ChunkStatistics>) {
        let (Self { mapper, runner, .. }, (reads, all)) = (self, chunk.flat());
        let (mut counts, mappings) = (MapSummary::default(), all.iter().copied());
        mappings.clone().for_each(|mapping| counts.count(mapping));
        if let MappedChunk::Pairs(_, pairs) = chunk {
            counts.proper_pairs = pairs.iter().filter(|pair| pair.is_proper).count();
        }
        let letters = reads.iter().map(Record::sequence);
        let is_spliced = mapper.splicing.watch(mappings.clone(), mapper.reference(), runner);
        if let Some(long_indels) = mapper.long_indels.as_ref().filter(|_| !is_spliced) {
            long_indels.watch(letters.clone().zip(mappings), mapper.reference(), runner);
        }
        if let Some(progress) = runner.progress() {
            progress(letters.map(|letters| letters.len() as u64).sum());
        }
        let are_pairs = matches!(chunk, MappedChunk::Pairs(..));
        (counts, sums_statistics.then(|| ChunkStatistics::of(mapper, reads, &all, are_pairs)))
    }
}
