//! `hirsch batch search`: the same queries in each of many databases.

use std::path::PathBuf;
use std::sync::mpsc::channel;

use clap::Args;
use hirsch::align::Aligner;
use hirsch::report::internal::{BestHit, Findings, Subject};
use hirsch::report::{Entry, Record};
use hirsch::{AlphabetSample, Collection, Database, QueryHits, SearchJob};

use super::{DEFAULTS, SearchOptions};
use crate::batch::{BatchOptions, Flags, Run, Sample, Task, labels};
use crate::failure::Result;
use crate::sink::OutputSink;
use crate::warnings::runner;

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

/// What all samples share.
struct Queries {
    letters: AlphabetSample,
    all: Collection,
    aligner: Aligner,
}

impl BatchSearch {
    pub(crate) fn run(&self) -> Result<()> {
        let (alignment, options) =
            (&self.flags.options.alignment, self.flags.options.for_library());
        let format = alignment.output.format(DEFAULTS.format)?;
        let task = Task {
            command: "search",
            flags: &self.flags.words,
            run: &alignment.run,
            format,
            fixed: &self.queries,
            matrix: alignment.scoring.matrix_path(),
            pairs_files: false,
            streams: false,
        };
        let run = Run::start(&self.batch, task)?;
        let source = alignment.input.open_file(&self.queries)?.for_aligning()?;
        source.require_records()?;
        let aligner = alignment.aligner(DEFAULTS, format, [&source])?;
        options.check(&aligner, &runner())?;
        let letters = AlphabetSample::of(&source);
        let all = Collection::read([source], aligner.scoring(), &runner())?;
        options.warn_if_no_evalues(&aligner, format, &runner());
        let subject = Subject::Queries {
            queries: labels(&self.queries, &alignment.input)?,
            counts_copies: false,
        };
        let queries = Queries { letters, all, aligner };
        let scoring = queries.aligner.scoring();
        run.finish(subject, scoring.alphabet(), scoring, |sample, sink| {
            self.search(&queries, sample, sink)
        })
    }

    fn search(&self, queries: &Queries, sample: &Sample, sink: OutputSink) -> Result<Findings> {
        let (flags, Queries { letters, all, aligner }) = (&self.flags.options.alignment, queries);
        let sources = sample.files.iter().map(|path| flags.input.open_file(path));
        let sources = sources.collect::<Result<Vec<_>>>()?;
        if flags.input.alphabet().is_none() {
            letters.confirm(aligner.scoring().alphabet(), &sources)?;
        }
        let files: Vec<_> =
            [&self.queries].into_iter().chain(&sample.files).map(PathBuf::as_path).collect();
        let database = Database::new(sources, aligner.clone(), &runner())?;
        let (sender, best_hits) = channel();
        let job = SearchJob::from_collection(&database, all)
            .with_options(self.flags.options.for_library())
            .inspect(|found| {
                if let Some(hit) = best_hit(found) {
                    sender.send((found.query_index, hit)).expect("the receiver outlives the job");
                }
            });
        let report = flags.report(&sink, &files);
        sink.write(|out, runner| job.write(out, report, runner))?;
        let mut best_hits: Vec<_> = best_hits.try_iter().collect();
        best_hits.sort_by_key(|&(query, _)| query);
        Ok(Findings::BestHits(best_hits))
    }
}

fn best_hit(found: &QueryHits<'_>) -> Option<BestHit> {
    let hit = found.hits.first()?;
    let [query, target] =
        [&*found.query, hit.target].map(|record| Entry::new(record.name(), record.sequence()));
    Some(match &hit.alignment {
        Some(alignment) => BestHit::new(&Record::new(query, target, alignment), found.query_length),
        None => BestHit::of_score(target.name, hit.score),
    })
}
