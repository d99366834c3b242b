//! `hirsch find`: every place where a pattern occurs within K edits.

mod batch;
mod matching;

use std::iter;
use std::path::{Path, PathBuf};

use clap::Args;
use hirsch::align::Alphabet;
use hirsch::report::Format;
use hirsch::report::internal::Rows;
use hirsch::{FindJob, Patterns, ReadOptions, ReportOptions, Source, choose_alphabet};

pub(super) use self::batch::BatchFind;
use self::matching::MatchOptions;
use crate::cli::failure::Result;
use crate::cli::options::{
    CigarOptions, ColumnOptions, DestinationOptions, InputOptions, RunOptions, ShardOptions,
};
use crate::cli::sink::OutputSink;
use crate::cli::status::counted;
use crate::cli::warnings::runner;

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
    columns: ColumnOptions,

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
        let shard = self.shard.shard(format)?;
        let sink =
            OutputSink::open(&self.options.run, format, self.options.destination.path(), files)?;

        let (source, texts, alphabet) = self.open()?;
        let (patterns, rule) = self.options.patterns(source, alphabet, format)?;
        let job = texts.job(&patterns).with_shard(shard);
        let report = self.options.report(&sink, &arguments);
        let (summary, status) = sink.write(|out, runner| job.write(out, report, runner))?;
        let hits = counted(summary.hits, "hit", "hits");
        let patterns = counted(summary.patterns, "pattern", "patterns");
        let texts = counted(summary.texts, "text", "texts");
        let work = format!("found {hits} for {patterns} among {texts}");
        status.summarise(&work, alphabet, rule, self.options.run.simd);
        Ok(())
    }

    fn open(&self) -> Result<(Source, Texts<'_>, Alphabet)> {
        let patterns = self.options.input.open(&self.patterns, "pattern")?;
        // If the patterns are text, that must be known before the texts are opened, so that their
        // blanks and digits are kept.
        let known = match self.options.input.alphabet() {
            None => {
                Some(choose_alphabet([&patterns], None)?).filter(|&shown| shown == Alphabet::Text)
            }
            given => given,
        };
        let texts = Texts::open(&self.texts, known, &self.options.input)?;
        let alphabet =
            known.map_or_else(|| choose_alphabet([&patterns, &texts.first], None), Ok)?;
        Ok((patterns, texts, alphabet))
    }
}

impl FindOptions {
    fn format(&self) -> Result<Format> {
        let format = self.destination.format()?.unwrap_or(Format::Tsv);
        self.columns.check(format, Rows::Occurrences).map(|()| format)
    }

    fn report(&self, sink: &OutputSink, files: &[&Path]) -> ReportOptions {
        sink.report(files).eqx(self.cigar.eqx).columns(self.columns.list())
    }

    /// Reads the patterns, if the format can hold their alphabet. Also returns the allowed
    /// distance, in words.
    fn patterns(
        &self,
        source: Source,
        alphabet: Alphabet,
        format: Format,
    ) -> Result<(Patterns, String)> {
        ReportOptions::new(format).check(alphabet)?;
        let options = self.matching.for_library(alphabet, self.run.simd);
        let rule = options.describe_distance();
        Ok((Patterns::new(source, alphabet, options, &runner())?, rule))
    }
}

/// The files of texts, of which only the first is open.
struct Texts<'a> {
    first: Source,
    others: &'a [PathBuf],
    options: ReadOptions,
}

impl<'a> Texts<'a> {
    /// Opens the first of one or more files. If any of the files is missing, that is an error now,
    /// before any work.
    fn open(
        paths: &'a [PathBuf],
        alphabet: Option<Alphabet>,
        input: &InputOptions,
    ) -> Result<Self> {
        let missing = paths.iter().find(|&path| path != "-" && !path.exists());
        let options = ReadOptions::default()
            .verbatim(alphabet == Some(Alphabet::Text))
            .comments(input.keeps_descriptions());
        let first = options.open(missing.unwrap_or(&paths[0]), &runner())?;
        Ok(Self { first, others: &paths[1..], options })
    }

    fn job(self, patterns: &Patterns) -> FindJob<'_> {
        FindJob::new(patterns, self.first).with_files(self.others, self.options)
    }
}
