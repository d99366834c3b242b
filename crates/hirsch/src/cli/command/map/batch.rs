//! `hirsch batch map`: each of many samples against one reference.

use std::path::PathBuf;

use clap::Args;
use hirsch::align::Alphabet;
use hirsch::report::ReadGroup;
use hirsch::report::internal::{Findings, Subject};
use hirsch::{ReferenceSource, Source};

use super::{MapOptions, summary};
use crate::cli::batch::{BatchOptions, Flags, Run, Sample, Task};
use crate::cli::failure::{Failure, Result};
use crate::cli::warnings::{runner, warn, warn_if_empty};

const EXAMPLES: &str = "\
Default: --format sam

Files whose names end in _R1 and _R2, or _R1_001 and _R2_001, are one sample. In a read group,
{sample} stands for the sample's name.

Example:
  A BAM file for each sample of a sequencing run:
    hirsch batch map genome.fa run/ --format bam -R '@RG\\tID:{sample}\\tSM:{sample}' --out-dir bams";

/// What stands for the sample's name in a read group.
const PLACEHOLDER: &str = "{sample}";

#[derive(Debug, Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct BatchMap {
    /// FASTA, GenBank or EMBL, or what `hirsch index` made of it
    reference: PathBuf,

    #[command(flatten)]
    batch: BatchOptions,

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
            pairs_files: !options.pairs.interleaved,
            streams: true,
        };
        options.tags.read_group.iter().for_each(warn_of_unknown_placeholders);
        let run = Run::start(&self.batch, task)?;
        let aligner = options.aligner()?;
        let reference = ReferenceSource::open(&self.reference, &runner())?;
        if !is_declared {
            reference.require_nucleotides()?;
        }
        let mapper = options.mapper(reference, aligner.clone(), format)?;
        run.finish(Subject::Reads, Alphabet::Dna, aligner.scoring(), &[], |sample, sink| {
            let reads = options.open(&sample.files[0])?;
            let mates = sample.files.get(1).map(|path| options.open(path)).transpose()?;
            if mates.is_some() && options.pairs.interleaved {
                return Err(Failure::usage(
                    "--interleaved takes one file, and this sample has two",
                ));
            }
            let sources = [&reads].into_iter().chain(&mates);
            sources.filter(|_| !is_declared).try_for_each(Source::require_nucleotides)?;
            warn_if_empty(&reads);
            let files = &[sample.files[0].as_path(), &self.reference];
            let report = sink
                .report(files)
                .columns(options.columns.list())
                .eqx(options.tags.cigar.eqx)
                .read_group(self.group(sample)?);
            let job = options.job(&mapper, reads, mates);
            let (summary, _) = sink.write(|out, runner| job.write(out, report, runner))?;
            Ok(Findings::Reads(summary::read_counts(&summary)).into())
        })
    }

    fn group(&self, sample: &Sample) -> Result<Option<ReadGroup>> {
        let template = self.flags.options.tags.read_group.as_ref();
        Ok(template
            .map(|group| group.line().replace(PLACEHOLDER, &sample.name).parse())
            .transpose()?)
    }
}

/// Any other word in braces is copied as it is, which gives all samples one name.
fn warn_of_unknown_placeholders(template: &ReadGroup) {
    let line = template.line().replace(PLACEHOLDER, "");
    for (word, _) in line.split('{').skip(1).filter_map(|rest| rest.split_once('}')) {
        warn(format_args!(
            "-R: every sample gets {{{word}}} as it is; only {PLACEHOLDER} is replaced"
        ));
    }
}
