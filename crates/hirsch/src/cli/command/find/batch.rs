//! `hirsch batch find`: the same patterns in each of many files.

use std::path::PathBuf;

use clap::Args;
use hirsch::choose_alphabet;
use hirsch::internal::AlphabetSample;
use hirsch::report::internal::{Findings, Subject};

use super::{FindOptions, Texts};
use crate::cli::batch::{BatchOptions, Flags, Grouping, Run, Task, labels};
use crate::cli::failure::Result;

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
            extension: format.name(),
            fixed: &self.patterns,
            matrix: None,
            grouping: Grouping::Files,
            streams: !format.has_references(),
        };
        let Some(run) = Run::start(&self.batch, task)? else { return Ok(()) };
        let source = options.input.open_file(&self.patterns)?;
        source.require_records()?;
        let alphabet = given.map_or_else(|| choose_alphabet([&source], None), Ok)?;
        let letters = AlphabetSample::of(&source);
        let (patterns, rule) = options.patterns(source, alphabet, format)?;
        let subject = Subject::Patterns(labels(&self.patterns, &options.input)?);
        run.finish(subject, alphabet, rule, &[], |sample, sink| {
            let texts = Texts::open(&sample.files, given, &options.input)?;
            if given.is_none() {
                letters.confirm(alphabet, [&texts.first])?;
            }
            let files = [&self.patterns].into_iter().chain(&sample.files);
            let files: Vec<_> = files.map(PathBuf::as_path).collect();
            let (job, report) = (texts.job(&patterns), options.report(&sink, &files));
            let (summary, _) = sink.write(|out, runner| job.write(out, report, runner))?;
            let counts = summary.hits_by_pattern.into_iter().enumerate();
            Ok(Findings::Counts(counts.filter(|&(_, count)| count > 0).collect()).into())
        })
    }
}
