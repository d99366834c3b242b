//! `hirsch map`: each read's best place in a reference, with a proven bound.

mod batch;
mod options;
mod read_groups;
mod summary;

use std::io::Write;
use std::path::{Path, PathBuf};

use clap::Args;
use hirsch::align::{Aligner, Alphabet};
use hirsch::internal::check_mapping;
use hirsch::report::Format;
use hirsch::report::internal::Rows;
use hirsch::{MapJob, MapSummary, Mapper, ReadOptions, ReferenceSource, ReportOptions, Source};

pub(super) use self::batch::BatchMap;
use self::options::{MappingOptions, PairOptions, SamOptions};
use crate::cli::failure::{Failure, Result};
use crate::cli::options::{
    ColumnOptions, Descriptions, DestinationOptions, NucleotideOptions, QualityOptions, RunOptions,
    ScoringOptions, ShardOptions, path_or_letters,
};
use crate::cli::output::{Output, is_same_destination};
use crate::cli::sink::OutputSink;
use crate::cli::status::Status;
use crate::cli::warnings::{runner, warn_if_empty};

const EXAMPLES: &str = "\
Default: --format sam, or with --sort, bam

Each read's ub tag is a proven upper bound on its score anywhere in the reference: where it equals
AS, the alignment is optimal.

Examples:
  Reads against a genome, with no index to build first:
    hirsch map genome.fa reads.fq.gz -o reads.bam
  Pairs, sorted and indexed for a variant caller or a browser:
    hirsch map genome.fa r1.fq.gz r2.fq.gz --preset short-reads --sort -o a.bam
  Long reads or contigs:
    hirsch map genome.fa contigs.fa -o contigs.paf
  Reads across the origin of a mitochondrion:
    hirsch map genome.fa reads.fq.gz --circular chrM -o reads.bam
  Every read proven optimal or unmappable:
    hirsch map viruses.fa reads.fq --exhaustive -o reads.sam";

const CONVERSION_ADVICE: &str = "this index is of version 1, and is rebuilt on every run; \
    `hirsch index old.hix -o new.hix` converts it to one that opens quicker";

#[derive(Debug, Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Map {
    /// FASTA, GenBank or EMBL, or what `hirsch index` made of it; '-' is standard input
    reference: PathBuf,

    /// FASTA, FASTQ, GenBank, EMBL or unaligned BAM, plain or compressed
    #[arg(value_parser = path_or_letters())]
    reads: PathBuf,

    /// The second read of each pair, in the same order
    #[arg(value_parser = path_or_letters(), conflicts_with = "interleaved")]
    mates: Option<PathBuf>,

    /// Take the arguments as the sequences themselves, not as files
    #[arg(long, help_heading = "Input", conflicts_with = "interleaved")]
    literal: bool,

    #[command(flatten)]
    options: MapOptions,
    #[command(flatten)]
    shard: ShardOptions,

    /// Write a table of the work that each read took, for diagnosis; its columns may change
    #[arg(long, value_name = "FILE", help_heading = "Run")]
    trace: Option<PathBuf>,
}

#[derive(Debug, Args)]
struct MapOptions {
    #[command(flatten)]
    letters: NucleotideOptions,
    #[command(flatten)]
    qualities: QualityOptions,
    #[command(flatten)]
    descriptions: Descriptions,
    #[command(flatten)]
    mapping: MappingOptions,
    #[command(flatten)]
    pairs: PairOptions,
    #[command(flatten)]
    scoring: ScoringOptions,
    #[command(flatten)]
    destination: DestinationOptions,
    #[command(flatten)]
    columns: ColumnOptions,
    #[command(flatten)]
    sam: SamOptions,
    #[command(flatten)]
    run: RunOptions,
}

impl Map {
    pub(crate) fn run(&self) -> Result<()> {
        let options = &self.options;
        let is_declared = options.letters.are_declared()?;
        // Without MATES or --interleaved, `--insert-size` needs BAM whose reads are flagged as pairs.
        let is_paired = self.mates.is_some() || options.pairs.interleaved;
        let unpaired = || Failure::usage("--insert-size needs pairs: give MATES, or --interleaved");
        let flagged_pairs = (options.pairs.insert_size.is_some() && !is_paired)
            .then(|| self.open(&self.reads).ok().filter(Source::has_mates).ok_or_else(unpaired))
            .transpose()?;
        let format = options.format()?;
        let shard = self.shard.shard(format)?;
        let arguments = [Some(&self.reads), self.mates.as_ref(), Some(&self.reference)];
        let files = arguments.into_iter().flatten().filter(|_| !self.literal);
        let files: Vec<_> = files.map(PathBuf::as_path).collect();
        let sink = OutputSink::open(&options.run, format, options.destination.path(), &files)?;
        let mut trace = self.open_trace(&files)?;
        let aligner = options.aligner()?;

        let reference = match self.literal {
            true => ReferenceSource::from(literal("target", &self.reference)),
            false => ReferenceSource::open(&self.reference, &runner())?,
        };
        let reads = flagged_pairs.map_or_else(|| self.open(&self.reads), Ok)?;
        let mates = self.mates.as_deref().map(|path| self.open(path)).transpose()?;
        if !is_declared {
            reference.require_nucleotides()?;
            [&reads].into_iter().chain(&mates).try_for_each(Source::require_nucleotides)?;
        }
        warn_if_empty(&reads);

        let mapper = options.mapper(reference, aligner, format)?;
        let files: &[&Path] = if self.literal { &[] } else { &[&self.reads, &self.reference] };
        let job = options.job(&mapper, reads, mates).with_shard(shard);
        let report = sink.report(files).read_group(options.sam.read_group.clone());
        let table = trace.as_mut().map(|trace| trace as &mut dyn Write);
        let (summary, status) = options.write(job, report, table, sink)?;
        if let Some(trace) = trace {
            let failure = trace.failure();
            trace.finish().map_err(failure)?;
        }
        let (aligner, work) = (mapper.mapper().aligner(), summary::describe(&summary));
        status.summarise(&work, Alphabet::Dna, summary::scores(mapper.mapper()), aligner.simd());
        Ok(())
    }

    fn open_trace(&self, inputs: &[&Path]) -> Result<Option<Output>> {
        let Some(path) = &self.trace else { return Ok(None) };
        let results = self.options.destination.path().unwrap_or(Path::new("-"));
        if is_same_destination(path, results) {
            return Err(Failure::usage("--trace needs another file than the results"));
        }
        let opened = Output::open(Some(path), inputs, Format::Tsv);
        opened.map(Some).map_err(|failure| match failure {
            Failure::Usage(message) => Failure::Usage(message.replacen("-o", "--trace", 1)),
            other => other,
        })
    }

    fn open(&self, reads: &Path) -> Result<Source> {
        if self.literal { Ok(literal("query", reads)) } else { self.options.open(reads) }
    }
}

impl MapOptions {
    fn format(&self) -> Result<Format> {
        let default =
            self.columns.default_format(if self.sam.sort { Format::Bam } else { Format::Sam });
        let format = self.destination.format()?.unwrap_or(default);
        if self.sam.sort {
            MapJob::check_sorting(format)?;
        }
        self.columns.check(format, Rows::Reads)?;
        self.scoring.check_format(format).map(|()| format)
    }

    /// The aligner that the flags ask for, if a mapper can use it.
    fn aligner(&self) -> Result<Aligner> {
        let scoring = self.scoring.scores()?.for_mapping().build(Alphabet::Dna)?;
        let aligner = Aligner::new(scoring, self.mapping.mode())
            .with_strands(self.mapping.strands())
            .and_then(|aligner| aligner.with_simd(self.run.simd))
            .map_err(Failure::usage)?;
        check_mapping(&aligner)?;
        Ok(aligner)
    }

    /// Loads the reference, and checks it against the format before any read is mapped.
    fn mapper(&self, source: ReferenceSource, aligner: Aligner, format: Format) -> Result<Mapper> {
        let runner = runner();
        // Indexing has a progress bar of its own, which is cleared when its runner is dropped.
        let reference = source.load(&Status::new(self.run.quiet).runner())?;
        reference.check_names(format, &runner)?;
        if reference.index().is_from_version_1() {
            Status::new(self.run.quiet).note(CONVERSION_ADVICE);
        }
        let options = self.mapping.for_library(aligner.scoring().scale());
        let mapper = Mapper::new(reference, aligner, options)?;
        mapper.warn_if_no_evalues(format, &runner);
        Ok(mapper)
    }

    fn job<'a>(&self, mapper: &'a Mapper, reads: Source, mates: Option<Source>) -> MapJob<'a> {
        MapJob::new(mapper, reads)
            .with_mates(mates)
            .with_interleaved(self.pairs.interleaved)
            .with_insert_size(self.pairs.insert_size)
            .with_copied_comments(self.sam.copy_comment)
    }

    fn write(
        &self,
        job: MapJob<'_>,
        report: ReportOptions,
        trace: Option<&mut dyn Write>,
        sink: OutputSink,
    ) -> Result<(MapSummary, Status)> {
        let report = report.columns(self.columns.list()).eqx(self.sam.cigar.eqx);
        if !self.sam.sort {
            return sink.write(|out, runner| job.write_with_trace(out, trace, report, runner));
        }
        let sort = sink.sort_options();
        sink.write_with_index(|out, runner| {
            let (summary, index) = job.write_sorted(out, trace, report, &sort, runner)?;
            Ok((summary, Some(index)))
        })
    }

    fn read_options(&self) -> ReadOptions {
        let comments = self.sam.copy_comment || self.descriptions.are_shown;
        ReadOptions::default().phred64(self.qualities.phred64).comments(comments)
    }

    fn open(&self, reads: &Path) -> Result<Source> {
        Ok(self.read_options().open(reads, &runner())?.for_aligning()?)
    }
}

fn literal(role: &str, letters: &Path) -> Source {
    Source::literal(role, letters.as_os_str().as_encoded_bytes())
}
