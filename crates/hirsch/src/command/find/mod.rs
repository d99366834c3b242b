//! `hirsch find`: every place where a pattern occurs within K edits.

mod matching;
mod order;
mod texts;

use std::iter;
use std::path::PathBuf;

use clap::Args;
use hirsch_align::{Alphabet, Scoring, Strands};
use hirsch_report::Format;

use self::matching::MatchOptions;
use self::order::Search;
use self::texts::Texts;
use crate::delivery::Delivery;
use crate::failure::{Failure, Result};
use crate::input::{Collection, Estimate, Source, choose_alphabet};
use crate::options::{DestinationOptions, InputOptions, RunOptions, ShardOptions};
use crate::provenance;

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
    /// FASTA or FASTQ, plain or compressed; '-' is standard input
    patterns: PathBuf,

    /// The sequences to look in, in one or more such files
    #[arg(required = true)]
    texts: Vec<PathBuf>,

    #[command(flatten)]
    matching: MatchOptions,

    #[command(flatten)]
    input: InputOptions,

    #[command(flatten)]
    destination: DestinationOptions,

    /// Write = and X in place of M in the CIGARs of sam, bam and paf
    #[arg(long, help_heading = "Output")]
    eqx: bool,

    #[command(flatten)]
    run: RunOptions,

    #[command(flatten)]
    shard: ShardOptions,
}

impl Find {
    pub(crate) fn run(&self) -> Result<()> {
        self.matching.check()?;
        let arguments: Vec<_> =
            iter::once(&self.patterns).chain(&self.texts).map(PathBuf::as_path).collect();
        let files = &arguments[usize::from(self.input.literal)..];
        let format = self.destination.format().unwrap_or(Format::Tsv);
        self.shard.check(format)?;
        let mut delivery = Delivery::start(&self.run, format, self.destination.path(), files)?;

        let (source, texts, alphabet) = self.open()?;
        let scoring = Scoring::builder(alphabet).match_score(0).mismatch(1).gap(1).build()?;
        let report = delivery.report(&scoring).score_name("distance").eqx(self.eqx);
        // Flags that do not suit these letters are refused before more is read.
        report.clone().build().map_err(Failure::usage)?;
        self.matching.finder(&[], alphabet, self.run.simd)?;
        let report = self.matching.describe(provenance::inputs(report, &arguments), alphabet);

        source.warn_if_empty();
        let patterns = Collection::load(vec![source], &scoring)?;
        self.matching.warn_of_short(&patterns);
        let strands = if self.matching.strands(alphabet) == Strands::Both { 2.0 } else { 1.0 };
        let rate = self.matching.cells_per_second(&patterns, self.run.simd);
        let mut watch = |letters: Estimate| {
            delivery
                .status
                .progress(self.shard.share(letters).times(patterns.letters() * strands), rate)
        };
        let (matching, simd, shard) = (&self.matching, self.run.simd, self.shard);
        let search =
            |bar| Search { matching, simd, shard, scoring: &scoring, patterns: &patterns, bar };
        if format.has_references() {
            let texts =
                Collection::of_references(texts.sources().collect::<Result<_>>()?, &scoring)?;
            search(watch(Estimate::About(texts.letters()))).by_pattern(&texts, report, delivery)
        } else {
            search(watch(texts.letters())).by_text(texts, report, delivery)
        }
    }

    fn open(&self) -> Result<(Source, Texts<'_>, Alphabet)> {
        let patterns = self.input.open(&self.patterns, "pattern")?;
        // A pattern that is text decides early, since a text's blanks and digits must then be kept.
        let known = match self.input.alphabet() {
            None => Some(choose_alphabet([&patterns], None)?).filter(|&it| it == Alphabet::Text),
            given => given,
        };
        let texts = Texts::open(&self.texts, known)?;
        let alphabet =
            known.map_or_else(|| choose_alphabet([&patterns, &texts.first], None), Ok)?;
        Ok((patterns, texts, alphabet))
    }
}
