//! `hirsch find`: every place where a pattern occurs within K edits.

mod batch;
mod matching;
mod order;
mod patterns;
mod texts;

use std::iter;
use std::path::PathBuf;

use clap::Args;
use hirsch_align::Alphabet;
use hirsch_report::Format;

pub(super) use self::batch::BatchFind;
use self::matching::MatchOptions;
use self::patterns::Patterns;
use self::texts::Texts;
use crate::delivery::Delivery;
use crate::failure::Result;
use crate::input::{Source, choose_alphabet};
use crate::options::{CigarOptions, DestinationOptions, InputOptions, RunOptions, ShardOptions};

const EXAMPLES: &str = "\
Defaults: --report loci --strand both --format tsv

A pattern's nucleotide matches those whose bases it all includes: R matches A, G and R.

Examples:
  The sites of guide RNAs in a genome, within 3 edits:
    hirsch find guides.fa genome.fa.gz -k 3 -o sites.bed
  A degenerate primer in reads, with up to 2 mismatches:
    hirsch find --literal GTGYCAGCMGCCGCGGTAA reads.fq.gz -k 2 --no-indels
  Where each peptide fits each protein best, however badly:
    hirsch find peptides.fa proteins.fa --report best";

const SHARD_HELP: &str = "Take only every Nth text (for sam and bam, pattern), starting with the \
                          Ith, so that N runs share the work";

#[derive(Debug, Args)]
#[command(after_help = EXAMPLES)]
#[command(mut_arg("literal", |flag| flag.help("Take PATTERNS as the one pattern itself, not as a file")))]
#[command(mut_arg("shard", |flag| flag.help(SHARD_HELP)))]
pub(crate) struct Find {
    /// FASTA, FASTQ, GenBank, EMBL or unaligned BAM, plain or compressed; '-' is standard input
    patterns: PathBuf,

    /// The sequences to look in, in one or more such files
    #[arg(required = true)]
    texts: Vec<PathBuf>,

    #[command(flatten)]
    options: FindOptions,

    #[command(flatten)]
    shard: ShardOptions,
}

#[derive(Debug, Args)]
struct FindOptions {
    #[command(flatten)]
    matching: MatchOptions,

    #[command(flatten)]
    input: InputOptions,

    #[command(flatten)]
    destination: DestinationOptions,

    #[command(flatten)]
    cigar: CigarOptions,

    #[command(flatten)]
    run: RunOptions,
}

impl Find {
    pub(crate) fn run(&self) -> Result<()> {
        self.options.matching.check()?;
        let arguments: Vec<_> =
            iter::once(&self.patterns).chain(&self.texts).map(PathBuf::as_path).collect();
        let files = &arguments[usize::from(self.options.input.literal)..];
        let format = self.options.format()?;
        self.shard.check(format)?;
        let delivery =
            Delivery::start(&self.options.run, format, self.options.destination.path(), files)?;

        let (source, texts, alphabet) = self.open()?;
        let patterns = Patterns::prepare(&self.options, source, alphabet, format)?;
        patterns.find(texts, &arguments, self.shard, &[], delivery)
    }

    fn open(&self) -> Result<(Source, Texts<'_>, Alphabet)> {
        let patterns = self.options.input.open(&self.patterns, "pattern")?;
        // A pattern that is text decides early, since a text's blanks and digits must then be kept.
        let known = match self.options.input.alphabet() {
            None => Some(choose_alphabet([&patterns], None)?).filter(|&it| it == Alphabet::Text),
            given => given,
        };
        let texts = Texts::open(&self.texts, known)?;
        let alphabet =
            known.map_or_else(|| choose_alphabet([&patterns, &texts.first], None), Ok)?;
        Ok((patterns, texts, alphabet))
    }
}

impl FindOptions {
    fn format(&self) -> Result<Format> {
        Ok(self.destination.format()?.unwrap_or(Format::Tsv))
    }
}
