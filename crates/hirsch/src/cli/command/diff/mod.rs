//! `hirsch diff`: how genomes differ from a reference.

mod batch;

use std::path::{Path, PathBuf};

use clap::{Args, ValueEnum};
use hirsch::align::{Aligner, Alphabet, Mode, Preset, Strands};
use hirsch::internal::{Scores, check_mapping};
use hirsch::report::{DiffFormat, Format};
use hirsch::{DiffJob, Differ, ReferenceSource};

pub(super) use self::batch::BatchDiff;
use crate::cli::batch::list_samples;
use crate::cli::failure::{Failure, Result};
use crate::cli::options::{OwnDestinationOptions, RunOptions, ScoringOptions};
use crate::cli::provenance;
use crate::cli::sink::OutputSink;
use crate::cli::status::{Status, counted};
use crate::cli::warnings::runner;

const EXAMPLES: &str = "\
Defaults: --preset assembly --format tsv

Only what aligns one to one counts. Where a sample has N, or aligns twice or not at all, it is unknown.

Examples:
  The identity and the SNPs of each assembly in a folder:
    hirsch diff reference.fa assemblies/
  The variants of viral genomes, with their amino acids:
    hirsch diff reference.gb genomes.fa --per-record -o variants.vcf
  An alignment for a tree builder:
    hirsch diff reference.fa assemblies/ -o alignment.fa";

#[derive(Debug, Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Diff {
    /// FASTA, or GenBank or EMBL with its genes, or what `hirsch index` made of it
    reference: PathBuf,

    /// Files with the contigs of one genome each, and folders of them; '-' is standard input
    #[arg(required = true)]
    samples: Vec<PathBuf>,

    /// Take each record as a sample, as suits viral genomes
    #[arg(long, help_heading = "Input")]
    per_record: bool,

    #[command(flatten)]
    destination: OwnDestinationOptions<FormatName>,
    #[command(flatten)]
    options: DiffOptions,
}

#[derive(Debug, Args)]
struct DiffOptions {
    #[command(flatten)]
    scoring: ScoringOptions,
    #[command(flatten)]
    run: RunOptions,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, ValueEnum)]
enum FormatName {
    /// A row of figures for each sample
    Tsv,
    Csv,
    #[value(alias = "ndjson")]
    Jsonl,
    /// The variants, with a column for each sample
    Vcf,
    /// The reference, and a row of its length for each sample
    #[value(alias = "fa", alias = "fna", alias = "afa", alias = "aln")]
    Fasta,
    /// The SNPs between each two samples
    #[value(alias = "phy", alias = "dist")]
    Phylip,
    #[value(alias = "htm")]
    Html,
}

impl Diff {
    pub(crate) fn run(&self) -> Result<()> {
        let format = match self.destination.format()?.unwrap_or(FormatName::Tsv) {
            FormatName::Tsv => DiffFormat::Tsv,
            FormatName::Csv => DiffFormat::Csv,
            FormatName::Jsonl => DiffFormat::Jsonl,
            FormatName::Vcf => DiffFormat::Vcf,
            FormatName::Fasta => DiffFormat::Fasta,
            FormatName::Phylip => DiffFormat::Phylip,
            FormatName::Html => DiffFormat::Html,
        };
        let samples = list_samples(&self.samples, &self.reference, Path::new(""))?;
        let mut files = Vec::from_iter(samples.iter().map(|sample| sample.files[0].as_path()));
        files.push(&self.reference);
        let path = self.destination.output.as_deref();
        let sink = OutputSink::open(&self.options.run, Format::Tsv, path, &files)?;
        let differ = self.options.differ(&self.reference)?;
        let mut job = DiffJob::new(&differ)
            .with_sample_per_record(self.per_record)
            .with_setting("Reference", provenance::name(&self.reference));
        for sample in &samples {
            let name = if sample.files[0] == Path::new("-") { "stdin" } else { &sample.name };
            job = job.with_file(name, &sample.files[0]);
        }
        let (summary, status) = sink.write(|out, runner| job.write(out, format, runner))?;
        let variants = counted(summary.variants, "variant", "variants");
        let samples = counted(summary.samples, "sample", "samples");
        status.summarise_aligning(&format!("found {variants} in {samples}"), differ.aligner());
        Ok(())
    }
}

impl DiffOptions {
    fn differ(&self, reference: &Path) -> Result<Differ> {
        let scores = self.scoring.scores()?;
        let scores = Scores { preset: scores.preset.or(Some(Preset::Assembly)), ..scores };
        let aligner = Aligner::new(scores.build(Alphabet::Dna)?, Mode::Local)
            .with_strands(Strands::Both)
            .and_then(|aligner| aligner.with_simd(self.run.simd))
            .map_err(Failure::usage)?;
        check_mapping(&aligner)?;
        let source = ReferenceSource::open(reference, &runner())?;
        let refuse = |_| Failure::at(reference.display(), "it does not look like nucleotides");
        source.require_nucleotides().map_err(refuse)?;
        let reference = source.load(&Status::new(self.run.quiet).runner())?;
        Ok(Differ::with_aligner(reference, aligner, &runner())?)
    }
}
