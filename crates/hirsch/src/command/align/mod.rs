//! `hirsch align`: an optimal alignment for each pair.

mod optimal;
mod reads;
mod strand;

use std::iter;

use clap::{Args, value_parser};
use hirsch_align::{Aligner, Mode, SimdLevel, Strands};
use hirsch_report::{Batch, Format, Record};

use super::detail::{Detail, has_evalues};
use crate::entry::entry;
use crate::failure::Result;
use crate::input::{Pair, Pairing};
use crate::job::Job;
use crate::options::{AlignmentOptions, Defaults, PairOptions, ShardOptions};
use crate::status::counted;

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
        let mut job = Job::start(&self.options, DEFAULTS, &arguments)?;
        self.shard.check(job.format())?;
        let (queries, targets) = self.pairs.open(&self.options.input)?;
        let queries = queries.for_aligning()?;
        let mut aligner = job.aligner(iter::once(&queries).chain(&targets))?;
        let most = self.all_optimal;
        if most.is_some() {
            // Arrows are filled cell by cell, which the notice and the summary should know.
            aligner = aligner.with_simd(SimdLevel::Scalar)?;
        }
        queries.warn_if_empty();
        job.carry_read_groups(&queries);
        if job.format().has_references() {
            return reads::run(job, aligner, queries, targets, self.pairs.zip, most, self.shard);
        }

        let (pairing, streams) = match targets {
            Some(targets) if self.pairs.zip => Pairing::zipped(queries, targets),
            targets => Pairing::all(queries, targets, aligner.scoring())?,
        };
        if most.is_none() {
            job.foresee(&aligner, pairing.first(&streams));
        }
        let detail = match job.format() {
            _ if self.options.output.score_only => Detail::Score,
            Format::Blast6 if has_evalues(&aligner) => Detail::Significance,
            _ => Detail::Alignment,
        };
        let report = job.report(&aligner);
        job.run(
            aligner,
            report,
            self.shard.share(pairing.cells()),
            pairing.chunks_of(self.shard.select(pairing.rows(streams))),
            |chunk, aligner, batch| {
                pairing.with_pairs(&chunk, aligner.scoring(), |it| {
                    align(it, aligner, detail, most, batch)
                })
            },
            |count| describe(count, most),
        )
    }
}

fn describe(count: usize, most: Option<u32>) -> String {
    match most {
        None => format!("aligned {}", counted(count, "pair", "pairs")),
        Some(_) => format!("listed {}", counted(count, "optimal alignment", "optimal alignments")),
    }
}

fn align(
    pairs: &[Pair<'_>],
    aligner: &Aligner,
    detail: Detail,
    most: Option<u32>,
    batch: &mut Batch<'_>,
) -> Result<()> {
    strand::warn_if_opposite(pairs, aligner);
    if detail == Detail::Score {
        let sequences: Vec<_> = pairs.iter().map(|pair| pair.sequences).collect();
        for (pair, score) in pairs.iter().zip(aligner.score_pairs(&sequences)?) {
            batch.score(pair.records[0].name(), pair.records[1].name(), score)?;
        }
        return Ok(());
    }
    for (pair, alignment) in optimal::alignments(pairs, aligner, most)? {
        let mut record = Record::new(entry(pair.records[0]), entry(pair.records[1]), &alignment);
        if detail == Detail::Significance {
            // Each pair is a search of its own, in a database of its one target.
            let (query, target) = (pair.sequences.0, pair.sequences.1.len() as u64);
            record.significance = aligner.significance(alignment.score, query, target, 1);
        }
        batch.record(&record)?;
    }
    Ok(())
}
