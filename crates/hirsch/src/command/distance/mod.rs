//! `hirsch distance`: one metric for each pair.

mod matrix;

use std::io::Write;
use std::iter;

use clap::{Args, ValueEnum};
use hirsch_align::{Aligner, Comparer, Metric, Mode};
use hirsch_report::internal::DistanceTable;
use hirsch_report::{Format, Record};

use crate::delivery::Delivery;
use crate::entry::entry;
use crate::failure::{Failure, Result};
use crate::input::{Estimate, Pair, Pairing, Source};
use crate::options::{
    InputOptions, MetricOptions, OwnDestinationOptions, PairOptions, RunOptions, comparer,
};
use crate::output::Output;
use crate::pipeline;
use crate::status::{Status, cells_per_second, counted};

const EXAMPLES: &str = "\
Defaults: --metric edit --format tsv

Examples:
  Two words, with the edits between them:
    hirsch distance --literal vintner writers --transcript
  The pairs of one file that are within 5 edits:
    hirsch distance amplicons.fa --max-distance 5
  A matrix for a tree builder:
    hirsch distance genomes.fa -o genomes.phy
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
        let Delivery { mut status, mut output, .. } =
            Delivery::start(&self.run, Format::Tsv, self.destination.output.as_deref(), &files)?;
        let metric = self.metric.metric()?.unwrap_or(Metric::Edit);

        let (queries, targets) = self.pairs.open(&self.input)?;
        let comparer = comparer(metric, &self.input, iter::once(&queries).chain(&targets))?;
        let mut comparer = comparer.with_simd(self.run.simd).map_err(Failure::usage)?;
        if let Some(most) = self.max_distance {
            comparer = comparer.with_max_distance(most).map_err(Failure::usage)?;
        }
        queries.warn_if_empty();

        let (alphabet, metric) = (comparer.scoring().alphabet(), comparer.metric().clone());
        let work = match table {
            Some(format) => {
                self.table(format, (queries, targets), comparer, &mut status, &mut output)
            }
            None => matrix::write(queries, comparer, &self.run, &mut status, &mut output),
        }?;
        let failure = output.failure();
        output.finish().map_err(failure)?;
        status.summarise(&work, alphabet, metric, self.run.simd);
        Ok(())
    }

    /// The format, unless it is the matrix.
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
            FormatName::Phylip => Ok(None),
        }
    }

    /// Writes a row for each pair, and says what it did.
    fn table(
        &self,
        format: Format,
        (queries, targets): (Source, Option<Source>),
        comparer: Comparer,
        status: &mut Status,
        output: &mut Output,
    ) -> Result<String> {
        let (metric, scoring) = (comparer.metric(), comparer.scoring());
        let table = DistanceTable::new(format, metric, scoring.alphabet(), self.transcript)?;
        let (pairing, streams) = match targets {
            Some(targets) if self.pairs.zip => Pairing::zipped(queries, targets),
            targets => Pairing::all(queries, targets, scoring)?,
        };
        status.foresee(
            &Aligner::new(comparer.scoring().clone(), Mode::Global),
            pairing.first(&streams),
        );
        let comparer = watch(comparer, pairing.cells(), &self.run, status);
        // The header waits for the first rows: a run that fails before them writes nothing.
        let (mut header, mut measured, mut kept) = (table.header(), 0, 0);
        let mut write = |rows: &[u8]| {
            let header = std::mem::take(&mut header);
            let written =
                status.suspend(|| output.write_all(&header).and_then(|()| output.write_all(rows)));
            written.map_err(output.failure())
        };
        pipeline::run(
            pairing.chunks(streams),
            |chunk| {
                pairing.with_pairs(&chunk, comparer.scoring(), |pairs| {
                    Ok((pairs.len(), self.rows(pairs, &comparer, &table)?))
                })
            },
            |(pairs, (count, rows))| {
                (measured, kept) = (measured + pairs, kept + count);
                write(&rows)
            },
        )?;
        write(&[])?;
        Ok(match self.max_distance {
            Some(most) => format!("{} and found {kept} within {most}", describe(measured)),
            None => describe(measured),
        })
    }

    /// The number of rows, and their text.
    fn rows(
        &self,
        pairs: &[Pair<'_>],
        comparer: &Comparer,
        table: &DistanceTable,
    ) -> Result<(usize, Vec<u8>)> {
        let sequences: Vec<_> = pairs.iter().map(|pair| pair.sequences).collect();
        let (mut count, mut out) = (0, Vec::new());
        if self.transcript {
            let witnesses = comparer.witness_pairs(&sequences).map_err(|it| blame(pairs, it))?;
            for (Pair { records: [query, target], .. }, witness) in pairs.iter().zip(witnesses) {
                let Some(witness) = witness else { continue };
                table.witness(&Record::new(entry(query), entry(target), &witness), &mut out);
                count += 1;
            }
        } else {
            let values = comparer.measure_pairs(&sequences).map_err(|it| blame(pairs, it))?;
            for (Pair { records: [query, target], .. }, value) in pairs.iter().zip(values) {
                let Some(value) = value else { continue };
                table.value(query.name(), target.name(), value, &mut out);
                count += 1;
            }
        }
        Ok((count, out))
    }
}

fn describe(pairs: usize) -> String {
    format!("measured {}", counted(pairs, "pair", "pairs"))
}

/// Announces a long job and shows its progress, if the metric fills tables.
fn watch(comparer: Comparer, cells: Estimate, run: &RunOptions, status: &mut Status) -> Comparer {
    if matches!(comparer.metric(), Metric::Hamming | Metric::Substring) {
        return comparer;
    }
    match status.progress(cells, cells_per_second(run.simd, comparer.scoring())) {
        Some(bar) => comparer.with_progress(move |cells| bar.inc(cells)),
        None => comparer,
    }
}

/// Names the pair that has no Hamming distance.
fn blame(pairs: &[Pair<'_>], error: hirsch_align::Error) -> Failure {
    let unequal = pairs.iter().find(|pair| pair.sequences.0.len() != pair.sequences.1.len());
    match (&error, unequal) {
        (hirsch_align::Error::UnequalLengths { .. }, Some(pair)) => pair.refuse(error),
        _ => error.into(),
    }
}
