//! `hirsch search`: each query's best targets.

mod batch;
mod hits;
mod targets;

use std::iter;
use std::path::PathBuf;
use std::sync::atomic::{AtomicUsize, Ordering};

use clap::Args;
use hirsch_align::{Aligner, Mode, Strands};
use hirsch_report::{Format, ReportBuilder};

pub(super) use self::batch::BatchSearch;
use self::hits::HitOptions;
use self::targets::Targets;
use super::chunks::chunks;
use super::detail::{Detail, has_evalues};
use crate::failure::Result;
use crate::input::{Collection, Source};
use crate::job::Job;
use crate::options::{AlignmentOptions, Defaults, ShardOptions, path_or_letters};
use crate::status::counted;

const DEFAULTS: Defaults =
    Defaults { mode: Mode::Local, strands: Strands::Both, format: Format::Blast6 };

/// The part of its table cells that a search with a seed filter fills, to the order of magnitude.
const SCREENED_SHARE: f64 = 1e-3;

const EXAMPLES: &str = "\
Defaults: --mode local --strand both --format blast6

Examples:
  The ten best proteins for each query:
    hirsch search queries.fa proteins.fa.gz
  The best one, with BLAST's gap costs, to look at:
    hirsch search queries.fa proteins.fa.gz --top 1 --gap-open 11 --gap 1 --format pair
  The significant ones, as a web page:
    hirsch search queries.fa proteins.fa.gz --max-evalue 1e-5 -o hits.html
  The genome that each read fits best:
    hirsch search reads.fq a.fa b.fa --top 1 --min-score 60 -o hits.bam";

#[derive(Debug, Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Search {
    /// FASTA, FASTQ, GenBank, EMBL or unaligned BAM, plain or compressed; '-' is standard input
    #[arg(value_parser = path_or_letters())]
    queries: PathBuf,

    /// The targets, in one or more such files
    #[arg(required = true)]
    database: Vec<PathBuf>,

    #[command(flatten)]
    options: SearchOptions,

    #[command(flatten)]
    shard: ShardOptions,
}

#[derive(Debug, Args)]
struct SearchOptions {
    #[command(flatten)]
    hits: HitOptions,

    #[command(flatten)]
    alignment: AlignmentOptions,
}

impl Search {
    pub(crate) fn run(&self) -> Result<()> {
        let arguments: Vec<_> =
            iter::once(&self.queries).chain(&self.database).map(PathBuf::as_path).collect();
        let mut job = Job::start(&self.options.alignment, DEFAULTS, &arguments)?;
        self.shard.check(job.format())?;
        let queries = self.options.alignment.input.open(&self.queries, "query")?.for_aligning()?;
        let sources = self.open_database()?;
        let aligner = job.aligner(iter::once(&queries).chain(&sources))?;
        self.options.hits.check(&aligner)?;
        queries.warn_if_empty();
        job.carry_read_groups(&queries);

        let detail = self.options.detail(job.format(), &aligner);
        let (targets, report) = self.options.targets(sources, &job, &aligner, detail)?;
        let targets = targets.screened_for(queries.sample(), &aligner);
        if targets.is_screened {
            job.expect_to_fill(SCREENED_SHARE);
        }
        let cells = self.shard.share(queries.letters().times(targets.letters()));
        let (origin, searched) = (queries.origin().clone(), AtomicUsize::new(0));
        job.run(
            aligner,
            report,
            cells,
            chunks(self.shard.select(queries), |query| targets.load(query)),
            |chunk, aligner, batch| {
                searched.fetch_add(chunk.len(), Ordering::Relaxed);
                let encode = |query| origin.encode(query, aligner.scoring());
                let sequences = chunk.iter().map(encode).collect::<Result<Vec<_>>>()?;
                let place = |query: &_| origin.place(query);
                targets.search(&chunk, &sequences, aligner, batch, place, |_, _| {})
            },
            |hits| {
                let hits = counted(hits, "hit", "hits");
                let queries = counted(searched.load(Ordering::Relaxed), "query", "queries");
                let targets = counted(targets.records.len(), "target", "targets");
                format!("found {hits} for {queries} among {targets}")
            },
        )
    }

    fn open_database(&self) -> Result<Vec<Source>> {
        let role = |number| match self.database.len() {
            1 => "target".to_owned(),
            _ => format!("target{number}"),
        };
        let numbered = self.database.iter().zip(1..);
        numbered
            .map(|(path, number)| self.options.alignment.input.open(path, &role(number))?.closed())
            .collect()
    }
}

impl SearchOptions {
    fn detail(&self, format: Format, aligner: &Aligner) -> Detail {
        use Format::{Blast6, Csv, Html, Jsonl, Tsv};
        match format {
            _ if self.alignment.output.score_only => Detail::Score,
            Blast6 | Tsv | Csv | Jsonl | Html if has_evalues(aligner) => Detail::Significance,
            _ => Detail::Alignment,
        }
    }

    /// Reads the database, and starts the report of a search in it.
    fn targets(
        &self,
        sources: Vec<Source>,
        job: &Job<'_>,
        aligner: &Aligner,
        detail: Detail,
    ) -> Result<(Targets, ReportBuilder)> {
        let mut report = self.hits.describe(job.report(aligner)).significance(true);
        let collection = if job.format().has_references() {
            let references = Collection::of_references(sources, aligner.scoring())?;
            report = report.references(references.lengths());
            references
        } else {
            Collection::of_targets(sources, aligner.scoring())?
        };
        let targets = Targets::new(collection, aligner, &self.hits, detail)?;
        let report = report.setting("Database", targets.size());
        Ok((targets, report))
    }
}
