//! `hirsch search`: each query's best targets.

mod batch;
mod hits;
mod setup;
mod translate;

use std::iter;
use std::path::PathBuf;

use clap::Args;
use hirsch::align::{Aligner, Alphabet, Mode, Scale, Strands};
use hirsch::report::Format;
use hirsch::{StreamingSearchJob, Targets};

pub(super) use self::batch::BatchSearch;
use self::hits::HitOptions;
use self::setup::Setup;
use self::translate::TranslateOptions;
use crate::cli::batch::SeedBound;
use crate::cli::failure::{Failure, Result};
use crate::cli::options::{AlignmentOptions, Defaults, ShardOptions, path_or_letters};
use crate::cli::status::counted;
use crate::cli::warnings::{runner, warn_if_empty};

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
  A proteome's homologues in a large database, quickly:
    hirsch search proteome.fa uniprot.fa.gz --seeded --max-evalue 1e-5
  The genome that each read fits best:
    hirsch search reads.fq a.fa b.fa --top 1 --min-score 60 -o hits.bam
  Every copy of some proteins in a genome:
    hirsch search proteins.fa genome.fa --translate --per-target all --max-evalue 1e-10";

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
    translate: TranslateOptions,

    #[command(flatten)]
    alignment: AlignmentOptions,
}

impl Search {
    pub(crate) fn run(&self) -> Result<()> {
        let arguments: Vec<_> =
            iter::once(&self.queries).chain(&self.database).map(PathBuf::as_path).collect();
        let flags = &self.options.alignment;
        self.options.check(flags.output.format(DEFAULTS.format)?)?;
        let sink = flags.open_sink(DEFAULTS, &arguments)?;
        let shard = self.shard.shard(sink.format())?;
        // The scale is not known yet, and has no bearing on shards.
        self.options.for_library(Scale::ONE).check_shard(shard)?;
        let queries = flags.input.open(&self.queries, "query")?.for_aligning()?;
        let targets = self.read_database()?;
        let setup = Setup::new(&self.options, sink.format(), &queries, targets.samples())?;
        warn_if_empty(&queries);
        let options = setup.options();
        options.warn_if_no_evalues(&setup.aligner, sink.format(), &runner());

        let count = targets.len();
        let job = StreamingSearchJob::new(queries, targets, setup.aligner.clone());
        let job = job.with_translation(setup.translation).with_options(options).with_shard(shard);
        let job = job.with_circular(&self.options.hits.circular).prepared(&runner())?;
        let report = flags.report(&sink, &arguments);
        let (summary, status) = sink.write(|out, runner| job.write(out, report, runner))?;
        let hits = counted(summary.hits, "hit", "hits");
        let queries = counted(summary.queries, "query", "queries");
        let targets = counted(count, "target", "targets");
        let work = format!("found {hits} for {queries} among {targets}");
        if self.options.hits.seeded {
            status.note(&describe_misses(&setup.aligner)(SeedBound::of(&summary), setup.scale()));
        }
        status.summarise_aligning(&work, &setup.aligner);
        Ok(())
    }

    fn read_database(&self) -> Result<Targets> {
        let role = |number| match self.database.len() {
            1 => "target".to_owned(),
            _ => format!("target{number}"),
        };
        let mut targets = Targets::default();
        for (path, number) in self.database.iter().zip(1..) {
            targets.add(self.options.alignment.input.open(path, &role(number))?)?;
        }
        Ok(targets)
    }
}

impl SearchOptions {
    /// Checks what can be checked before any input is read.
    fn check(&self, format: Format) -> Result<()> {
        if self.translate.translate {
            format.check_translated().map_err(Failure::usage)?;
        }
        Ok(())
    }

    fn for_library(&self, scale: Scale) -> hirsch::SearchOptions {
        self.hits.search_options(scale).scores_only(self.alignment.output.score_only)
    }
}

/// How to say what a seeded search with this aligner can have missed.
fn describe_misses(aligner: &Aligner) -> fn(Option<SeedBound>, Scale) -> String {
    match aligner.scoring().alphabet() {
        Alphabet::Protein => |_, _| "--seeded may have missed hits, at any score".to_owned(),
        _ => describe_bound,
    }
}

/// What seeds of nucleotides can have missed.
fn describe_bound(bound: Option<SeedBound>, scale: Scale) -> String {
    let Some(SeedBound { upper_bound, proven_identity }) = bound else {
        return "--seeded has missed no hit that passes the filters".to_owned();
    };
    let upper_bound = scale.decimal(upper_bound);
    let by_score = format!("--seeded has missed no hit that scores over {upper_bound}");
    let Some(identity) = proven_identity else { return by_score };
    format!("{by_score}, nor any with {identity}% identity over its whole query")
}
