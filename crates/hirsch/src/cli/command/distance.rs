//! `hirsch distance`: one metric for each pair.

use std::iter;

use clap::{Args, ValueEnum};
use hirsch::DistanceJob;
use hirsch::align::{Alphabet, Metric};
use hirsch::report::Format;
use hirsch::report::internal::DistanceTable;

use crate::cli::failure::{Failure, Result};
use crate::cli::options::{
    ColumnOptions, InputOptions, MetricOptions, OwnDestinationOptions, PairOptions, RunOptions,
    comparer,
};
use crate::cli::sink::OutputSink;
use crate::cli::status::counted;
use crate::cli::warnings::warn_if_empty;

const EXAMPLES: &str = "\
Defaults: --metric edit --format tsv

Examples:
  Two words, with the edits between them:
    hirsch distance --literal vintner writers --transcript
  The pairs of one file that are within 5 edits:
    hirsch distance amplicons.fa --max-distance 5
  A matrix for a tree builder:
    hirsch distance genomes.fa -o genomes.phy
  The SNPs between the rows of an alignment:
    hirsch distance alignment.fa --metric snps
  The longest stretch that two genomes share:
    hirsch distance human.fa orang.fa --metric substring --transcript";

#[derive(Debug, Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Distance {
    #[command(flatten)]
    pairs: PairOptions,
    #[command(flatten)]
    input: InputOptions,

    #[command(flatten)]
    metric: MetricOptions,

    /// Leave out the pairs that are further apart than this, and give up on them early
    #[arg(long, value_name = "K", help_heading = "Output")]
    max_distance: Option<u64>,

    /// Add the witness: the subsequence, the substring with both its starts, or the edits that turn
    /// the query into the target (M match, R replace, I insert a target letter, D delete a query
    /// letter; a CIGAR's I and D are the other way round)
    #[arg(long, help_heading = "Output")]
    transcript: bool,

    #[command(flatten)]
    destination: OwnDestinationOptions<FormatName>,
    #[command(flatten)]
    columns: ColumnOptions,
    #[command(flatten)]
    run: RunOptions,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, ValueEnum)]
enum FormatName {
    Tsv,
    Csv,
    #[value(alias = "ndjson")]
    Jsonl,
    /// The square matrix of one file
    #[value(alias = "phy", alias = "dist")]
    Phylip,
}

impl Distance {
    pub(crate) fn run(&self) -> Result<()> {
        let table = self.table_format()?;
        let arguments = self.pairs.arguments();
        let mut files = self.input.files(&arguments);
        files.extend(self.metric.costs_path());
        let sink =
            OutputSink::open(&self.run, Format::Tsv, self.destination.output.as_deref(), &files)?;
        let metric = self.metric.metric()?.unwrap_or(Metric::Edit);
        if let Some(format) = table {
            // The columns do not depend on the alphabet, so they are checked before any input.
            DistanceTable::new(format, &metric, Alphabet::Dna, self.transcript)
                .and_then(|table| table.with_columns(self.columns.list().as_ref()))
                .map_err(Failure::usage)?;
        }

        let (queries, targets) = self.pairs.open(&self.input, metric.keeps_gaps())?;
        let mut comparer = comparer(metric, &self.input, iter::once(&queries).chain(&targets))?;
        if let Some(max_distance) = self.max_distance {
            comparer = comparer.with_max_distance(max_distance).map_err(Failure::usage)?;
        }
        warn_if_empty(&queries);

        let (alphabet, metric) = (comparer.scoring().alphabet(), comparer.metric().clone());
        let job = DistanceJob::new(comparer, self.pairs.pair_up(queries, targets))
            .with_witnesses(self.transcript)
            .with_columns(self.columns.list())
            .with_simd(self.run.simd)?;
        let (summary, status) = sink.write(|out, runner| match table {
            Some(format) => job.write(out, format, runner),
            None => job.write_matrix(out, runner),
        })?;
        let mut work = format!("measured {}", counted(summary.pairs, "pair", "pairs"));
        if let Some(max_distance) = self.max_distance {
            work += &format!(" and found {} within {max_distance}", summary.results);
        }
        status.summarise(&work, alphabet, metric, self.run.simd);
        Ok(())
    }

    /// The format of the table, or `None` for the PHYLIP matrix.
    fn table_format(&self) -> Result<Option<Format>> {
        let refuse = |cause| Err(Failure::Usage(format!("phylip is the square matrix {cause}")));
        match self.destination.format()?.unwrap_or(FormatName::Tsv) {
            FormatName::Tsv => Ok(Some(Format::Tsv)),
            FormatName::Csv => Ok(Some(Format::Csv)),
            FormatName::Jsonl => Ok(Some(Format::Jsonl)),
            FormatName::Phylip if self.pairs.has_targets() => {
                refuse("of one file; leave out TARGETS")
            }
            FormatName::Phylip if self.transcript => refuse("of values, without --transcript"),
            FormatName::Phylip if self.max_distance.is_some() => {
                refuse("of all pairs, without --max-distance")
            }
            FormatName::Phylip if self.columns.list().is_some() => {
                refuse("of values, without --columns")
            }
            FormatName::Phylip => Ok(None),
        }
    }
}
