//! `hirsch map`: each read's best place in a reference, with a proven bound.

mod batch;
mod circular;
mod fragments;
mod genome;
mod long_indels;
mod options;
mod pieces;
mod records;
mod tally;

use std::path::{Path, PathBuf};

use clap::Args;
use hirsch_align::{Aligner, Alphabet};
use hirsch_map::{Index, Mapper, Reference};
use hirsch_report::Format;

pub(super) use self::batch::BatchMap;
use self::genome::{Genome, Reads, load};
use self::options::{MappingOptions, PairOptions, TagOptions};
use crate::delivery::Delivery;
use crate::failure::{Failure, Result};
use crate::input::{Reading, ReferenceSource, Source, require_nucleotides};
use crate::options::{
    DestinationOptions, NucleotideOptions, QualityOptions, RunOptions, ScoringOptions,
    ShardOptions, path_or_letters,
};

const EXAMPLES: &str = "\
Default: --format sam

Each read's ub tag is a proven upper bound on its score anywhere in the reference: where it equals
AS, the alignment is optimal.

Examples:
  Reads against a genome, with no index to build first:
    hirsch map genome.fa reads.fq.gz -o reads.bam
  Pairs, sorted for a variant caller:
    hirsch map genome.fa r1.fq.gz r2.fq.gz --preset short-reads -R '@RG\\tID:1\\tSM:a' |
      samtools sort -o a.bam
  Long reads or contigs:
    hirsch map genome.fa contigs.fa -o contigs.paf
  Reads across the origin of a mitochondrion:
    hirsch map genome.fa reads.fq.gz --circular chrM -o reads.bam
  Every read proven optimal or unmappable:
    hirsch map viruses.fa reads.fq --exhaustive -o reads.sam";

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
}

#[derive(Debug, Args)]
struct MapOptions {
    #[command(flatten)]
    letters: NucleotideOptions,
    #[command(flatten)]
    qualities: QualityOptions,
    #[command(flatten)]
    mapping: MappingOptions,
    #[command(flatten)]
    pairs: PairOptions,
    #[command(flatten)]
    scoring: ScoringOptions,
    #[command(flatten)]
    destination: DestinationOptions,
    #[command(flatten)]
    tags: TagOptions,
    #[command(flatten)]
    run: RunOptions,
}

impl Map {
    pub(crate) fn run(&self) -> Result<()> {
        let options = &self.options;
        let is_declared = options.letters.are_declared()?;
        // Only BAM can have pairs that no argument tells of.
        let is_paired = self.mates.is_some() || options.pairs.interleaved;
        let unpaired = || Failure::usage("--insert-size needs pairs: give MATES, or --interleaved");
        let flagged_pairs = (options.pairs.insert_size.is_some() && !is_paired)
            .then(|| self.open(&self.reads).ok().filter(fragments::has_pairs).ok_or_else(unpaired))
            .transpose()?;
        let format = options.format()?;
        self.shard.check(format)?;
        let arguments = [Some(&self.reads), self.mates.as_ref(), Some(&self.reference)];
        let files = arguments.into_iter().flatten().filter(|_| !self.literal);
        let files: Vec<_> = files.map(PathBuf::as_path).collect();
        let delivery = Delivery::start(&options.run, format, options.destination.path(), &files)?;
        let aligner = options.aligner()?;

        let reference = match self.literal {
            true => ReferenceSource::Sequences(literal("target", &self.reference)),
            false => ReferenceSource::open(&self.reference)?,
        };
        let reads = flagged_pairs.map_or_else(|| self.open(&self.reads), Ok)?;
        let mates = self.mates.as_deref().map(|path| self.open(path)).transpose()?;
        let sources = [reference.sequences(), Some(&reads), mates.as_ref()].into_iter().flatten();
        sources.filter(|_| !is_declared).try_for_each(require_nucleotides)?;
        reads.warn_if_empty();

        let index = load(reference, format)?;
        let files: &[&Path] = if self.literal { &[] } else { &[&self.reads, &self.reference] };
        let group = options.tags.read_group.clone();
        let reads = Reads { reads, mates, files, group, shard: self.shard };
        Genome::prepare(options, &index, aligner, format)?.map(reads, delivery)?;
        Ok(())
    }

    fn open(&self, reads: &Path) -> Result<Source> {
        if self.literal { Ok(literal("query", reads)) } else { self.options.open(reads) }
    }
}

impl MapOptions {
    fn format(&self) -> Result<Format> {
        Ok(self.destination.format()?.unwrap_or(Format::Sam))
    }

    /// The aligner that the flags ask for, if a mapper can use it.
    fn aligner(&self) -> Result<Aligner> {
        let scoring = self.scoring.build(Alphabet::Dna, self.scoring.matrix()?)?;
        let aligner = Aligner::new(scoring, self.mapping.mode())
            .with_strands(self.mapping.strands())
            .and_then(|aligner| aligner.with_simd(self.run.simd))
            .map_err(Failure::usage)?;
        // A trial on one base refuses the flags before a genome is read.
        let trial = Index::new(Reference::new([("", "A")]).map_err(Failure::usage)?);
        Mapper::new(&trial, aligner.clone()).map_err(Failure::usage)?;
        Ok(aligner)
    }

    fn open(&self, reads: &Path) -> Result<Source> {
        let (phred64, keeps_comments) = (self.qualities.phred64, self.tags.copy_comment);
        Source::open(reads, Reading { verbatim: false, phred64, keeps_comments })?.for_aligning()
    }
}

fn literal(role: &str, letters: &Path) -> Source {
    Source::literal(role, letters.as_os_str().as_encoded_bytes())
}
