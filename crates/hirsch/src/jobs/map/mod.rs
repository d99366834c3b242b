//! Each read's best place in a reference, with a proven bound.

mod chunk;
mod fragments;
mod lane;
mod long_indels;
mod mapper;
mod options;
mod pieces;
mod records;
mod run;
mod splicing;
mod statistics;
mod tally;
mod trace;

use std::io::Write;

use hirsch_fastx::Record;
use hirsch_map::{InsertSize, Mapping};
use hirsch_report::internal::sorting;
use hirsch_report::{Batch, Format, Proof, Report};

use self::chunk::MappedChunk;
pub use self::lane::Lane;
pub use self::mapper::Mapper;
pub use self::options::MapOptions;
use self::records::RecordBuilder;
use self::run::{LaneInfo, MappingRun};
pub use self::tally::MapSummary;
use crate::output::finish;
use crate::sort::Sorter;
use crate::{BamIndex, Error, ReportOptions, Result, Runner, Shard, SortOptions, Source};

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
    lanes: Vec<Lane>,
    is_interleaved: bool,
    insert_size: Option<InsertSize>,
    copies_comments: bool,
    sums_statistics: bool,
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
            lanes: Vec::new(),
            is_interleaved: false,
            insert_size: None,
            copies_comments: false,
            sums_statistics: false,
            shard: Shard::default(),
        }
    }

    /// Maps pairs, whose second reads are these, in the same order.
    pub fn with_mates(self, mates: impl Into<Option<Source>>) -> Self {
        Self { mates: mates.into(), ..self }
    }

    /// Adds more reads of the same sample, which are mapped after those before them.
    pub fn with_lanes(mut self, lanes: impl IntoIterator<Item = Lane>) -> Self {
        self.lanes.extend(lanes);
        self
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

    /// Fills in the summary's [`statistics`](MapSummary::statistics). That takes a bit of memory for
    /// each base of the reference.
    pub fn with_statistics(self, sums_statistics: bool) -> Self {
        Self { sums_statistics, ..self }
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
        let report = self.report(&options, runner)?;
        let mut writer = report.writer(out);
        let write = |section| Ok(writer.write(section)?);
        let summary = self.render(&report, &options, trace, runner, Batch::finish, write)?;
        finish(writer).map(|()| summary)
    }

    /// As [`write_with_trace`](Self::write_with_trace), for BAM that is sorted by coordinate. It
    /// returns the index too, to be written beside that file.
    ///
    /// # Errors
    ///
    /// [`Error::Usage`] unless the format is BAM; [`Error::Spill`]; or as [`write`](Self::write).
    /// Nothing is written before all reads are mapped.
    pub fn write_sorted(
        self,
        out: impl Write,
        trace: Option<&mut dyn Write>,
        options: impl Into<ReportOptions>,
        sort: &SortOptions,
        runner: &Runner,
    ) -> Result<(MapSummary, BamIndex)> {
        let (options, runner) = (options.into(), &runner.to_wait_for()?);
        Self::check_sorting(options.format())?;
        let (report, reference) = (self.report(&options, runner)?, self.mapper.reference());
        let mut sorter = Sorter::new(sort, runner);
        let summary =
            self.render(&report, &options, trace, runner, sorting::records, |records| {
                sorter.push(&records).map(|()| sorting::recycle(&report, records))
            })?;
        // The header leaves out empty records.
        let lengths = (0..reference.len()).map(|record| reference.length(record));
        let lengths = Vec::from_iter(lengths.filter(|&length| length > 0));
        Ok((summary, sorter.finish(&sorting::header(&report), &lengths, out)?))
    }

    pub(crate) fn check_sorting(format: Format) -> Result<()> {
        match format {
            Format::Bam => Ok(()),
            other => Err(Error::Usage(format!("--sort writes bam, and not {}", other.name()))),
        }
    }

    fn report(&self, options: &ReportOptions, runner: &Runner) -> Result<Report> {
        self.mapper.check_reference(options.format(), runner)?;
        let sources = [&self.reads].into_iter().chain(&self.mates);
        let mut header = Vec::from_iter(sources.flat_map(Source::header_lines).cloned());
        for lane in self.lanes.iter().filter(|_| options.format().has_references()) {
            header.extend(lane.header_lines()?);
        }
        let groups = self.lanes.iter().filter_map(|lane| lane.read_group.clone());
        Ok(self.mapper.report(options).input_header(header).further_read_groups(groups).build()?)
    }

    /// Runs the job. Workers `finish` each chunk's batch, and the calling thread has `consume` take
    /// the results in order.
    fn render<'r, T: Send>(
        self,
        report: &'r Report,
        options: &ReportOptions,
        trace: Option<&mut dyn Write>,
        runner: &Runner,
        finish: fn(Batch<'r>) -> T,
        mut consume: impl FnMut(T) -> Result<()>,
    ) -> Result<MapSummary> {
        let run = MappingRun::new(&self, runner)?;
        let builder = RecordBuilder::new(&run, options, self.copies_comments);
        let render =
            |lane: &LaneInfo, chunk: &MappedChunk| builder.render(lane, chunk, report).map(finish);
        run.map(self, trace, render, |chunk| run.recycle(chunk), |done, ()| consume(done))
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
        let run = MappingRun::new(&self, runner)?;
        let check = |lane: &LaneInfo, chunk: &MappedChunk| {
            if let MappedChunk::Singles(reads, _) = chunk {
                reads.iter().for_each(|read| run.warn_if_paired(read, lane));
            }
            Ok(())
        };
        run.map(self, trace, check, MappedChunk::into_values, |(), values| {
            values.into_iter().try_for_each(&mut consume)
        })
    }
}
