//! `hirsch align`: an optimal alignment for each pair.

use std::iter;

use clap::{Args, value_parser};
use hirsch::AlignJob;
use hirsch::align::{Mode, SimdLevel, Strands};
use hirsch::report::Format;
use hirsch::report::internal::Rows;

use crate::cli::failure::Result;
use crate::cli::options::{AlignmentOptions, Defaults, PairOptions, ShardOptions};
use crate::cli::status::counted;
use crate::cli::warnings::warn_if_empty;

const DEFAULTS: Defaults =
    Defaults { mode: Mode::Global, strands: Strands::Forward, format: Format::Pair };

const EXAMPLES: &str = "\
Defaults: --mode global --strand forward --format pair

Examples:
  Two genomes, end to end:
    hirsch align human.fa orang.fa
  The same as a web page, with a dot plot:
    hirsch align human.fa orang.fa -o mt.html
  Each pair of one file once, as a table:
    hirsch align amplicons.fa -o pairs.tsv
  Reads within an amplicon, on either strand:
    hirsch align reads.fq.gz amplicon.fa --mode infix --strand both --format tsv
  Two peptides, with affine gaps:
    hirsch align --literal HEAGAWGHEE PAWHEAE --mode local --gap-open 11 --gap 1";

#[derive(Debug, Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Align {
    #[command(flatten)]
    pairs: PairOptions,
    #[command(flatten)]
    options: AlignmentOptions,
    #[command(flatten)]
    shard: ShardOptions,

    /// Write up to N optimal alignments of each pair; this takes a byte for each cell of its table
    #[arg(long, value_name = "N", conflicts_with = "score_only", help_heading = "Output")]
    #[arg(value_parser = value_parser!(u32).range(1..=1_000_000))]
    all_optimal: Option<u32>,
}

impl Align {
    pub(crate) fn run(&self) -> Result<()> {
        let arguments = self.pairs.arguments();
        self.options.output.format_for(DEFAULTS.format, Rows::Pairs)?;
        let sink = self.options.open_sink(DEFAULTS, &arguments)?;
        let shard = self.shard.shard(sink.format())?;
        let (queries, targets) = self.pairs.open(&self.options.input, false)?;
        let queries = queries.for_aligning()?;
        let sources = iter::once(&queries).chain(&targets);
        let mut aligner = self.options.aligner(DEFAULTS, sink.format(), sources)?;
        if self.all_optimal.is_some() {
            // The optimal alignments are listed without vectors, and the summary should say so.
            aligner = aligner.with_simd(SimdLevel::Scalar)?;
        }
        warn_if_empty(&queries);

        let job = AlignJob::new(aligner.clone(), self.pairs.pair_up(queries, targets))
            .with_scores_only(self.options.output.score_only)
            .with_all_optimal(self.all_optimal.map(|count| count as usize))
            .with_infix_advice(!self.options.mode.is_given())
            .with_shard(shard);
        let report = self.options.report(&sink, &arguments);
        let (summary, status) = sink.write(|out, runner| job.write(out, report, runner))?;
        let work = match self.all_optimal {
            None => format!("aligned {}", counted(summary.results, "pair", "pairs")),
            Some(_) => {
                let listed = counted(summary.results, "optimal alignment", "optimal alignments");
                format!("listed {listed}")
            }
        };
        status.summarise_aligning(&work, &aligner);
        Ok(())
    }
}
