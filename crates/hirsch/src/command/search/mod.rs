//! `hirsch search`: each query's best targets.

mod hits;

use std::iter;
use std::path::PathBuf;
use std::sync::atomic::{AtomicUsize, Ordering};

use clap::Args;
use hirsch_align::{Aligner, Database, Hit, Mode, Selection, Sequence, Strands};
use hirsch_fastx::Record;
use hirsch_report::{Batch, Format};

use self::hits::HitOptions;
use super::chunks::{Load, chunks};
use super::detail::{Detail, has_evalues};
use crate::entry::entry;
use crate::failure::{Failure, Result};
use crate::input::{Collection, Source};
use crate::job::Job;
use crate::options::{AlignmentOptions, Defaults, ShardOptions, path_or_letters};
use crate::status::counted;

const DEFAULTS: Defaults =
    Defaults { mode: Mode::Local, strands: Strands::Both, format: Format::Blast6 };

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
    /// FASTA or FASTQ, plain or gzip; '-' is standard input
    #[arg(value_parser = path_or_letters())]
    queries: PathBuf,

    /// The targets, in one or more such files
    #[arg(required = true)]
    database: Vec<PathBuf>,

    #[command(flatten)]
    hits: HitOptions,

    #[command(flatten)]
    options: AlignmentOptions,

    #[command(flatten)]
    shard: ShardOptions,
}

impl Search {
    pub(crate) fn run(&self) -> Result<()> {
        let arguments: Vec<_> =
            iter::once(&self.queries).chain(&self.database).map(PathBuf::as_path).collect();
        let job = Job::start(&self.options, DEFAULTS, &arguments)?;
        self.shard.check(job.format())?;
        let queries = self.options.input.open(&self.queries, "query")?;
        let sources = self.open_database()?;
        let aligner = job.aligner(iter::once(&queries).chain(&sources))?;
        self.hits.check(&aligner)?;
        queries.warn_if_empty();

        let mut report = self.hits.describe(job.report(&aligner)).significance(true);
        let collection = if job.format().has_references() {
            let references = Collection::of_references(sources, aligner.scoring())?;
            report = report.references(references.lengths());
            references
        } else {
            Collection::of_targets(sources, aligner.scoring())?
        };
        let cells = self.shard.share(queries.letters().times(collection.letters()));
        let top = self.hits.top.get().min(collection.records.len());
        let targets = Targets {
            database: Database::from_sequences(collection.sequences, aligner.scoring())?,
            records: collection.records,
            selection: self.hits.selection(top),
            detail: self.detail(job.format(), &aligner),
        };
        let (origin, searched) = (queries.origin().clone(), AtomicUsize::new(0));
        job.run(
            aligner,
            report.setting("Database", targets.size()),
            cells,
            chunks(self.shard.select(queries), |query| Load {
                results: top,
                letters: query.sequence().len(),
            }),
            |chunk, aligner, batch| {
                searched.fetch_add(chunk.len(), Ordering::Relaxed);
                let encode = |query| origin.encode(query, aligner.scoring());
                let sequences = chunk.iter().map(encode).collect::<Result<Vec<_>>>()?;
                targets.search(&chunk, &sequences, aligner, batch, |query| origin.place(query))
            },
            |hits| {
                let hits = counted(hits, "hit", "hits");
                let queries = counted(searched.load(Ordering::Relaxed), "query", "queries");
                let targets = counted(targets.records.len(), "target", "targets");
                format!("found {hits} for {queries} among {targets}")
            },
        )
    }

    fn detail(&self, format: Format, aligner: &Aligner) -> Detail {
        use Format::{Blast6, Csv, Html, Jsonl, Tsv};
        match format {
            _ if self.options.output.score_only => Detail::Score,
            Blast6 | Tsv | Csv | Jsonl | Html if has_evalues(aligner) => Detail::Significance,
            _ => Detail::Alignment,
        }
    }

    fn open_database(&self) -> Result<Vec<Source>> {
        let role = |number| match self.database.len() {
            1 => "target".to_owned(),
            _ => format!("target{number}"),
        };
        let numbered = self.database.iter().zip(1..);
        numbered.map(|(path, number)| self.options.input.open(path, &role(number))).collect()
    }
}

/// The database, and what to report of it.
struct Targets {
    database: Database,
    records: Vec<Record>,
    selection: Selection,
    detail: Detail,
}

impl Targets {
    fn size(&self) -> String {
        let letters = counted(self.database.letters() as usize, "letter", "letters");
        format!("{}, {letters}", counted(self.records.len(), "sequence", "sequences"))
    }

    /// `place` names a query in an error.
    fn search(
        &self,
        queries: &[Record],
        sequences: &[Sequence],
        aligner: &Aligner,
        batch: &mut Batch<'_>,
        place: impl Fn(&Record) -> String,
    ) -> Result<()> {
        let Self { database, records, selection, detail } = self;
        let sequences: Vec<_> = sequences.iter().collect();
        if *detail == Detail::Score {
            let ranked = aligner.rank_many(&sequences, database, selection)?;
            for (query, hits) in queries.iter().zip(ranked) {
                for hit in hits {
                    batch.score(query.name(), records[hit.target].name(), hit.score)?;
                }
            }
            return Ok(());
        }
        let found = aligner.search_many(&sequences, database, selection)?;
        for ((query, sequence), hits) in queries.iter().zip(sequences).zip(&found) {
            let hits: Vec<_> =
                hits.iter().map(|hit| self.record(query, sequence, hit, aligner)).collect();
            batch.query(&entry(query), &hits).map_err(|error| Failure::at(place(query), error))?;
        }
        Ok(())
    }

    fn record<'a>(
        &'a self,
        query: &'a Record,
        sequence: &Sequence,
        hit: &'a Hit,
        aligner: &Aligner,
    ) -> hirsch_report::Record<'a> {
        let (query, target) = (entry(query), entry(&self.records[hit.target]));
        let significance = (self.detail == Detail::Significance).then(|| {
            let (letters, targets) = (self.database.letters(), self.database.len());
            aligner.significance(hit.alignment.score, sequence, letters, targets)
        });
        hirsch_report::Record::new(query, target, &hit.alignment)
            .with_significance(significance.flatten())
    }
}
