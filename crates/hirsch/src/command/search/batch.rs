//! `hirsch batch search`: the same queries in each of many databases.

use std::path::PathBuf;
use std::sync::mpsc::channel;

use clap::Args;
use hirsch_align::Aligner;
use hirsch_report::internal::{Findings, Subject};

use super::{DEFAULTS, SearchOptions};
use crate::batch::{BatchOptions, Flags, Run, Sample, Task};
use crate::command::chunks::chunks;
use crate::command::detail::Detail;
use crate::delivery::Delivery;
use crate::failure::Result;
use crate::input::{Collection, Estimate, Evidence, Source};
use crate::job::{self, Job};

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
    evidence: Evidence,
    all: Collection,
    aligner: Aligner,
    detail: Detail,
}

impl BatchSearch {
    pub(crate) fn run(&self) -> Result<()> {
        let SearchOptions { hits, alignment } = &self.flags.options;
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
        let source = Source::open(&self.queries, alignment.input.reading())?.for_aligning()?;
        source.require_records()?;
        let aligner = job::aligner(alignment, DEFAULTS, format, [&source])?;
        hits.check(&aligner)?;
        let queries = Queries {
            evidence: Evidence::of(&source),
            all: Collection::load(vec![source], aligner.scoring())?,
            detail: self.flags.options.detail(format, &aligner),
            aligner,
        };
        let (subject, scoring) = (Subject::Queries(queries.all.names()), queries.aligner.scoring());
        run.finish(subject, scoring.alphabet(), scoring, |sample, delivery| {
            self.search(&queries, sample, delivery)
        })
    }

    fn search(&self, queries: &Queries, sample: &Sample, delivery: Delivery) -> Result<Findings> {
        let (options, Queries { evidence, all, aligner, detail }) = (&self.flags.options, queries);
        let given = options.alignment.input.alphabet();
        let sources =
            sample.files.iter().map(|path| Source::open(path, options.alignment.input.reading()));
        let sources = sources.collect::<Result<Vec<_>>>()?;
        if given.is_none() {
            evidence.confirm(aligner.scoring().alphabet(), &sources)?;
        }
        let files: Vec<_> =
            [&self.queries].into_iter().chain(&sample.files).map(PathBuf::as_path).collect();
        let job = Job::new(&options.alignment, DEFAULTS, &files, delivery);
        let (targets, report) = options.targets(sources, &job, aligner, *detail)?;
        let targets = targets.screened_for(&all.records, aligner);
        let (found, best_hits) = channel();
        job.run(
            aligner.clone(),
            report,
            Estimate::About(all.letters() * targets.letters()),
            chunks((0..all.records.len()).map(Ok), |&query| targets.load(&all.records[query])),
            |chunk, aligner, batch| {
                let (first, range) = (chunk[0], chunk[0]..chunk[0] + chunk.len());
                let (records, sequences) = (&all.records[range.clone()], &all.sequences[range]);
                let place = |query: &_| evidence.origin().place(query);
                targets.search(records, sequences, aligner, batch, place, |index, hit| {
                    found.send((first + index, hit)).expect("the receiver outlives the run");
                })
            },
            |_| String::new(),
        )?;
        let mut best_hits: Vec<_> = best_hits.try_iter().collect();
        best_hits.sort_by_key(|&(query, _)| query);
        Ok(Findings::BestHits(best_hits))
    }
}
