//! `hirsch batch diff`: a VCF for each of many genomes, and an alignment and a matrix of all.

use std::io::Write;
use std::path::PathBuf;

use clap::Args;
use hirsch::align::Alphabet;
use hirsch::report::internal::{DiffWriter, Findings, Genome, Overview, Profile, Subject};
use hirsch::report::{DiffFormat, Differences, Format};
use hirsch::{DiffJob, Source};

use super::DiffOptions;
use crate::cli::batch::{BatchOptions, Extra, Flags, Grouping, Run, Task};
use crate::cli::failure::Result;
use crate::cli::warnings::runner;
use crate::jobs::diff::genome;

const EXAMPLES: &str = "\
Default: --preset assembly

Besides a VCF for each sample and the summary, it writes alignment.fa and distances.phy.

Example:
  From a folder of assemblies to a tree:
    hirsch batch diff reference.gb assemblies/ --out-dir diffs
    FastTree -nt diffs/alignment.fa > tree.nwk";

#[derive(Debug, Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct BatchDiff {
    /// FASTA, or GenBank or EMBL with its genes, or what `hirsch index` made of it
    reference: PathBuf,

    #[command(flatten)]
    batch: BatchOptions,

    #[command(flatten)]
    flags: Flags<DiffOptions>,
}

impl BatchDiff {
    pub(crate) fn run(&self) -> Result<()> {
        let options = &self.flags.options;
        let task = Task {
            command: "diff",
            flags: &self.flags.words,
            run: &options.run,
            format: Format::Tsv,
            extension: "vcf",
            fixed: &self.reference,
            matrix: None,
            grouping: Grouping::Files,
            streams: false,
        };
        let Some(run) = Run::start(&self.batch, task)? else { return Ok(()) };
        let differ = options.differ(&self.reference)?;
        let genome = genome(differ.reference());
        DiffWriter::new(DiffFormat::Vcf, &genome, Vec::new()).map_err(hirsch::Error::from)?;
        let extras: [Extra<'_>; 2] = [
            ("alignment.fa", &|all, out| write_all(DiffFormat::Fasta, &genome, all, out)),
            ("distances.phy", &|all, out| write_all(DiffFormat::Phylip, &genome, all, out)),
        ];
        let (subject, scoring) = (Subject::Genomes(genome.lengths()), differ.aligner().scoring());
        run.finish(subject, Alphabet::Dna, scoring, &extras, |sample, sink| {
            let job = DiffJob::new(&differ);
            let job = match &sample.files[..] {
                [file] => job.with_file(&sample.name, file),
                files => {
                    let sources = files.iter().map(|file| Source::open(file, &runner()));
                    let records =
                        sources.collect::<hirsch::Result<Vec<_>>>()?.into_iter().flatten();
                    job.with_sample(
                        &sample.name,
                        Source::from_stream(&sample.name, records, &runner())?,
                    )
                }
            };
            let mut profile = Profile::default();
            let keep = |found: &Differences| profile = found.profile().clone();
            sink.write(|out, runner| job.write_and_inspect(out, DiffFormat::Vcf, runner, keep))?;
            Ok(Findings::Differences(profile).into())
        })
    }
}

fn write_all(
    format: DiffFormat,
    genome: &Genome<'_>,
    all: &Overview,
    out: &mut dyn Write,
) -> hirsch::Result<()> {
    let mut writer = DiffWriter::new(format, genome, out)?;
    for (name, _, profile) in all.genomes() {
        let sample = Differences::new(name.to_owned(), profile.clone(), Vec::new(), Vec::new());
        let sample = writer.admit(sample)?;
        writer.add(sample)?;
    }
    Ok(writer.finish(&[])?)
}
