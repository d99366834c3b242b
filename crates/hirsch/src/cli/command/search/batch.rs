//! `hirsch batch search`: the same queries in each of many databases.

use std::path::PathBuf;
use std::sync::mpsc::channel;

use clap::Args;
use hirsch::report::Entry;
use hirsch::report::internal::{BestHit, Findings, Subject};
use hirsch::{Collection, QueryHits, SearchJob};

use super::{DEFAULTS, SearchOptions, Setup};
use crate::cli::batch::{
    BatchOptions, Extra, Flags, Grouping, Outcome, Run, Sample, SeedBound, Task, labels,
};
use crate::cli::failure::Result;
use crate::cli::sink::OutputSink;
use crate::cli::warnings::runner;
use crate::jobs::search::Parts;

const EXAMPLES: &str = "\
Defaults: --mode local --strand both --format blast6

Example:
  Which genomes have which genes:
    hirsch batch search genes.fa genomes/ --min-identity 95 --min-coverage 90 --out-dir screen";

#[derive(Debug, Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct BatchSearch {
    /// FASTA, FASTQ, GenBank, EMBL or unaligned BAM, plain or compressed
    queries: PathBuf,

    #[command(flatten)]
    batch: BatchOptions,

    #[command(flatten)]
    flags: Flags<SearchOptions>,
}

impl BatchSearch {
    pub(crate) fn run(&self) -> Result<()> {
        let (options, alignment) = (&self.flags.options, &self.flags.options.alignment);
        let format = alignment.output.format(DEFAULTS.format)?;
        options.check(format)?;
        alignment.scoring.check_format(format)?;
        let task = Task {
            command: "search",
            flags: &self.flags.words,
            run: &alignment.run,
            format,
            extension: format.name(),
            fixed: &self.queries,
            matrix: alignment.scoring.matrix_path(),
            grouping: Grouping::Files,
            streams: false,
        };
        let Some(mut run) = Run::start(&self.batch, task)? else { return Ok(()) };
        let source = alignment.input.open_file(&self.queries)?.for_aligning()?;
        source.require_records()?;
        let setup = Setup::new(options, format, &source, &[])?;
        let queries = Collection::read([source], &setup.query_scoring(), &runner())?;
        if options.hits.seeded {
            run.state_bound(super::describe_misses(&setup.aligner));
        }
        run.set_scale(setup.scale());
        setup.options().warn_if_no_evalues(&setup.aligner, format, &runner());
        let subject = Subject::Queries {
            queries: labels(&self.queries, &alignment.input)?,
            counts_copies: self.counts_copies(),
        };
        let scoring = setup.aligner.scoring();
        let matrix: Extra<'_> = ("matrix.tsv", &|all, out| Ok(all.write_matrix(out)?));
        run.finish(subject, scoring.alphabet(), scoring, &[matrix], |sample, sink| {
            self.search(&setup, &queries, sample, sink)
        })
    }

    fn search(
        &self,
        setup: &Setup<'_>,
        queries: &Collection,
        sample: &Sample,
        sink: OutputSink,
    ) -> Result<Outcome> {
        let flags = &self.flags.options.alignment;
        let sources = sample.files.iter().map(|path| flags.input.open_file(path));
        let sources = sources.collect::<Result<Vec<_>>>()?;
        setup.confirm(&sources)?;
        let files: Vec<_> =
            [&self.queries].into_iter().chain(&sample.files).map(PathBuf::as_path).collect();
        let database = setup.database(sources)?;
        let (sender, best_hits) = channel();
        let job = SearchJob::from_collection(&database, queries)
            .with_options(setup.options().judging())
            .inspect(|found| {
                if let Some(hit) = best_hit(found) {
                    let hit = hit.with_copies(self.counts_copies().then_some(found.hits.len()));
                    sender.send((found.query_index, hit)).expect("the receiver outlives the job");
                }
            });
        let report = flags.report(&sink, &files);
        let (summary, _) = sink.write(|out, runner| job.write(out, report, runner))?;
        let mut best_hits: Vec<_> = best_hits.try_iter().collect();
        best_hits.sort_by_key(|&(query, _)| query);
        Ok(Outcome { findings: Findings::BestHits(best_hits), bound: SeedBound::of(&summary) })
    }

    /// `--per-target 1` is the default, and so shares its reports and stamps with no flag at all.
    fn counts_copies(&self) -> bool {
        self.flags.options.hits.per_target > 1
    }
}

fn best_hit(found: &QueryHits<'_>) -> Option<BestHit> {
    let hit = found.hits.first()?;
    let query = Entry::new(found.query.name(), found.query.sequence());
    Some(match Parts::of(found, hit, None) {
        Some(parts) => BestHit::new(&parts.record(query), found.query_length),
        None => BestHit::of_score(hit.target.name(), hit.score),
    })
}
