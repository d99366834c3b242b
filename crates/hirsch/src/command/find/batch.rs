//! `hirsch batch find`: the same patterns in each of many files.

use std::path::PathBuf;
use std::sync::atomic::AtomicUsize;

use clap::Args;
use hirsch_report::internal::{Findings, Subject};

use super::FindOptions;
use super::patterns::Patterns;
use super::texts::Texts;
use crate::batch::{BatchOptions, Flags, Run, Task};
use crate::failure::Result;
use crate::input::{Evidence, Source, choose_alphabet};
use crate::options::ShardOptions;

const EXAMPLES: &str = "\
Defaults: --report loci --strand both --format tsv

Example:
  How often each primer occurs in each genome:
    hirsch batch find primers.fa genomes/ -k 2 --out-dir sites";

#[derive(Debug, Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct BatchFind {
    /// FASTA, FASTQ, GenBank, EMBL or unaligned BAM, plain or compressed
    patterns: PathBuf,

    #[command(flatten)]
    batch: BatchOptions,

    #[command(flatten)]
    flags: Flags<FindOptions>,
}

impl BatchFind {
    pub(crate) fn run(&self) -> Result<()> {
        let options = &self.flags.options;
        options.matching.check()?;
        let (format, given) = (options.format()?, options.input.alphabet());
        let task = Task {
            command: "find",
            flags: &self.flags.words,
            run: &options.run,
            format,
            fixed: &self.patterns,
            matrix: None,
            pairs_files: false,
            streams: !format.has_references(),
        };
        let run = Run::start(&self.batch, task)?;
        let source = Source::open(&self.patterns, options.input.reading())?;
        source.require_records()?;
        let alphabet = given.map_or_else(|| choose_alphabet([&source], None), Ok)?;
        let evidence = Evidence::of(&source);
        let patterns = Patterns::prepare(options, source, alphabet, format)?;
        let subject = Subject::Patterns(patterns.collection.names());
        run.finish(subject, alphabet, options.matching.limit(), |sample, delivery| {
            let texts = Texts::open(&sample.files, given)?;
            if given.is_none() {
                evidence.confirm(alphabet, [&texts.first])?;
            }
            let files = [&self.patterns].into_iter().chain(&sample.files);
            let files: Vec<_> = files.map(PathBuf::as_path).collect();
            let counts: Vec<_> =
                patterns.collection.records.iter().map(|_| AtomicUsize::new(0)).collect();
            patterns.find(texts, &files, ShardOptions::default(), &counts, delivery)?;
            let counts = counts.into_iter().map(AtomicUsize::into_inner).enumerate();
            Ok(Findings::Counts(counts.filter(|&(_, count)| count > 0).collect()))
        })
    }
}
