//! `hirsch batch map`: each of many samples against one reference.

use std::path::PathBuf;

use clap::Args;
use hirsch::align::Alphabet;
use hirsch::report::internal::{Findings, Subject};
use hirsch::{Lane, Mapper, ReferenceSource, Source};

use super::{MapOptions, read_groups, summary};
use crate::cli::batch::{BatchOptions, Extra, Flags, Grouping, Outcome, Run, Sample, Task};
use crate::cli::failure::{Failure, Result};
use crate::cli::sink::OutputSink;
use crate::cli::warnings::{runner, warn_if_empty};

const EXAMPLES: &str = "\
Default: --format sam, or with --sort, bam

Files whose names end in _R1 and _R2, or _R1_001 and _R2_001, are one sample. In a read group,
{sample} stands for the sample's name, and {lane} for the lane.

Examples:
  A sorted and indexed BAM file for each sample of an Illumina run:
    hirsch batch map genome.fa illumina/ --run --sort --preset short-reads --out-dir bams \\
      -R '@RG\\tID:{sample}.{lane}\\tSM:{sample}\\tPL:ILLUMINA'
  The same for each barcode of a nanopore run:
    hirsch batch map genome.fa fastq_pass/ --run --sort --preset long-reads --out-dir bams";

#[derive(Debug, Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct BatchMap {
    /// FASTA, GenBank or EMBL, or what `hirsch index` made of it
    reference: PathBuf,

    #[command(flatten)]
    batch: BatchOptions,

    /// The inputs are a sequencer's folders: join each sample's lanes, or each barcode's files
    #[arg(long, help_heading = "Batch")]
    run: bool,

    #[command(flatten)]
    flags: Flags<MapOptions>,
}

impl BatchMap {
    pub(crate) fn run(&self) -> Result<()> {
        let options = &self.flags.options;
        let (format, is_declared) = (options.format()?, options.letters.are_declared()?);
        let task = Task {
            command: "map",
            flags: &self.flags.words,
            run: &options.run,
            format,
            extension: format.name(),
            fixed: &self.reference,
            matrix: options.scoring.matrix_path(),
            grouping: Grouping::Reads { run: self.run, interleaved: options.pairs.interleaved },
            streams: true,
        };
        let Some(run) = Run::start(&self.batch, task)? else { return Ok(()) };
        let template = options.sam.read_group.as_ref();
        template.map(|template| read_groups::check(template, run.samples())).transpose()?;
        let aligner = options.aligner()?;
        let reference = ReferenceSource::open(&self.reference, &runner())?;
        if !is_declared {
            reference.require_nucleotides()?;
        }
        let mapper = options.mapper(reference, aligner, format)?;
        let multiqc: Extra<'_> = ("hirsch_mqc.json", &|all, out| Ok(all.write_multiqc(out)?));
        run.finish(
            Subject::Reads,
            Alphabet::Dna,
            summary::scores(mapper.mapper()),
            &[multiqc],
            |sample, sink| self.map(&mapper, is_declared, sample, sink),
        )
    }

    fn map(
        &self,
        mapper: &Mapper,
        is_declared: bool,
        sample: &Sample,
        sink: OutputSink,
    ) -> Result<Outcome> {
        let options = &self.flags.options;
        if options.pairs.interleaved && sample.lanes().any(|(_, files)| files.len() > 1) {
            return Err(Failure::usage("--interleaved takes one file, and this sample has two"));
        }
        let groups =
            options.sam.read_group.as_ref().map(|template| read_groups::of_lanes(template, sample));
        let mut groups = groups.transpose()?.into_iter().flatten();
        let mut lanes = sample.lanes().map(|(_, files)| (files, groups.next()));

        let (files, group) = lanes.next().expect("a sample has a lane");
        let reads = options.open(&files[0])?;
        let mates = files.get(1).map(|path| options.open(path)).transpose()?;
        let sources = [&reads].into_iter().chain(&mates);
        sources.filter(|_| !is_declared).try_for_each(Source::require_nucleotides)?;
        warn_if_empty(&reads);
        let report = sink.report(&[&files[0], &self.reference]).read_group(group);

        let lanes = lanes.map(|(files, group)| {
            let lane = Lane::new(&files[0]).with_mates(files.get(1).cloned());
            lane.with_options(options.read_options()).with_read_group(group)
        });
        let job = options.job(mapper, reads, mates).with_lanes(lanes).with_statistics(true);
        let (summary, _) = options.write(job, report, None, sink)?;
        Ok(Findings::Reads(summary.into()).into())
    }
}
