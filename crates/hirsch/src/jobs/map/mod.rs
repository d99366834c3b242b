//! Each read's best place in a reference, with a proven bound.

mod fragments;
mod long_indels;
mod mapper;
mod options;
mod pieces;
mod records;
mod run;
mod splicing;
mod tally;
mod trace;

use std::io::Write;

use hirsch_fastx::Record;
use hirsch_map::{InsertSize, Mapping};
use hirsch_report::{Format, Proof};

pub use self::mapper::Mapper;
pub use self::options::MapOptions;
use self::records::RecordBuilder;
use self::run::{MappedChunk, MappingRun};
pub use self::tally::MapSummary;
use crate::output::finish;
use crate::{ReportOptions, Result, Runner, Shard, Source};

/// Maps reads, singly or in pairs.
///
/// ```
/// use hirsch::align::{Aligner, Mode, Scoring, Strands};
/// use hirsch::{MapJob, MapOptions, Mapper, ReferenceSource, Runner, Source};
///
/// let runner = Runner::new();
/// let genome = Source::from_sequences("genome", [("plasmid", "CCGATTACAGGCTTAACGTCATGGA")]);
/// let reference = ReferenceSource::from(genome).load(&runner)?;
/// let aligner = Aligner::new(Scoring::dna(), Mode::Local).with_strands(Strands::Both)?;
/// let mapper = Mapper::new(reference, aligner, MapOptions::default().min_score(20))?;
///
/// let reads = Source::from_sequences("reads", [("read", "TACAGGCTTAAC")]);
/// let summary = MapJob::new(&mapper, reads).for_each(&runner, |mapped| {
///     assert_eq!(mapped.mapping.placements[0].alignment.target, 5..17);
///     Ok(())
/// })?;
/// assert_eq!(summary.optimal, 1);
/// # Ok::<(), hirsch::Error>(())
/// ```
#[derive(Debug)]
#[must_use = "a job does nothing until `write` or `for_each`"]
pub struct MapJob<'a> {
    mapper: &'a Mapper,
    reads: Source,
    mates: Option<Source>,
    is_interleaved: bool,
    insert_size: Option<InsertSize>,
    copies_comments: bool,
    shard: Shard,
}

/// One read of a [`MapJob`], with its result.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct ReadMapping {
    /// The read.
    pub read: Record,
    /// Its placements and its bound. One across the origin of a circular record is not
    /// [split](hirsch_map::Placement::split_at_origin), as it is in a report.
    pub mapping: Mapping,
    /// 1 or 2, if it was mapped as the first or the second read of a pair.
    pub mate: Option<u8>,
    /// Whether it and its mate lie on opposite strands, at a proper distance.
    pub is_proper_pair: bool,
}

impl ReadMapping {
    /// What is proven about the read, as the [summary](MapSummary) counts it.
    pub fn proof(&self) -> Proof {
        tally::proof(&self.mapping)
    }
}

impl<'a> MapJob<'a> {
    /// A job that maps each read singly, unless the source is BAM whose first reads are flagged as
    /// mates.
    pub fn new(mapper: &'a Mapper, reads: Source) -> Self {
        Self {
            mapper,
            reads,
            mates: None,
            is_interleaved: false,
            insert_size: None,
            copies_comments: false,
            shard: Shard::default(),
        }
    }

    /// Maps pairs, whose second reads are these, in the same order.
    pub fn with_mates(self, mates: impl Into<Option<Source>>) -> Self {
        Self { mates: mates.into(), ..self }
    }

    /// Maps pairs from the one source, in which each read is followed by its mate.
    pub fn with_interleaved(self, is_interleaved: bool) -> Self {
        Self { is_interleaved, ..self }
    }

    /// Sets the insert size of pairs, which is otherwise learned from the first of them.
    pub fn with_insert_size(self, insert_size: impl Into<Option<InsertSize>>) -> Self {
        Self { insert_size: insert_size.into(), ..self }
    }

    /// Copies the SAM tags that follow a read's name into `sam`, `bam` and `paf`. The reads must be
    /// opened with their [comments](crate::ReadOptions::comments).
    pub fn with_copied_comments(self, copies_comments: bool) -> Self {
        Self { copies_comments, ..self }
    }

    /// Takes only a part of the reads or pairs.
    pub fn with_shard(self, shard: Shard) -> Self {
        Self { shard, ..self }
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
    ) -> Result<MapSummary> {
        self.write_with_trace(out, None, options, runner)
    }

    /// As [`write`](Self::write). It also writes a table to `trace`, if there is one, with a row of
    /// [each read's work](hirsch_map::Trace).
    ///
    /// # Errors
    ///
    /// As [`write`](Self::write).
    pub fn write_with_trace(
        self,
        out: impl Write,
        trace: Option<&mut dyn Write>,
        options: impl Into<ReportOptions>,
        runner: &Runner,
    ) -> Result<MapSummary> {
        let options = options.into();
        self.mapper.check_reference(options.format(), runner)?;
        let sources = [&self.reads].into_iter().chain(&self.mates);
        let header = sources.flat_map(Source::header_lines).cloned();
        let report = self.mapper.report(&options).input_header(header).build()?;
        let run = MappingRun::new(&self, runner);
        let builder = RecordBuilder::new(&run, &options, self.copies_comments);
        let render = |chunk: &MappedChunk| {
            let mut batch = report.batch();
            builder.render(chunk, &mut batch)?;
            Ok(batch.finish())
        };
        let mut writer = report.writer(out);
        let recycle = |chunk| run.recycle(chunk);
        let summary =
            run.map(self, trace, render, recycle, |section, ()| Ok(writer.write(section)?))?;
        finish(writer).map(|()| summary)
    }

    /// Runs the job, and hands each read to `consume` in input order, a first mate before its
    /// second.
    ///
    /// # Errors
    ///
    /// The first error in input order, from the job or from `consume`.
    pub fn for_each(
        self,
        runner: &Runner,
        consume: impl FnMut(ReadMapping) -> Result<()>,
    ) -> Result<MapSummary> {
        self.for_each_with_trace(None, runner, consume)
    }

    /// As [`for_each`](Self::for_each), with the table of
    /// [`write_with_trace`](Self::write_with_trace).
    ///
    /// # Errors
    ///
    /// As [`for_each`](Self::for_each).
    pub fn for_each_with_trace(
        self,
        trace: Option<&mut dyn Write>,
        runner: &Runner,
        mut consume: impl FnMut(ReadMapping) -> Result<()>,
    ) -> Result<MapSummary> {
        // Values name their records by index, so they ask as little of the names as a table does.
        self.mapper.check_reference(Format::Tsv, runner)?;
        let run = MappingRun::new(&self, runner);
        let check = |chunk: &MappedChunk| {
            if let MappedChunk::Singles(reads, _) = chunk {
                reads.iter().for_each(|read| run.warn_if_paired(read));
            }
            Ok(())
        };
        run.map(self, trace, check, MappedChunk::into_values, |(), values| {
            values.into_iter().try_for_each(&mut consume)
        })
    }
}
