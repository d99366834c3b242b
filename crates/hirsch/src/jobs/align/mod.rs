//! An optimal alignment for each pair.

mod lengths;
mod optimal;
mod sam;
mod scattered;
mod strand;

use std::io::Write;

use hirsch_align::{Aligner, Alignment, SimdLevel};
use hirsch_fastx::Record;
use hirsch_report::Batch;
use hirsch_report::internal::Rows;

use self::lengths::LengthCheck;
use self::scattered::GapCheck;
use self::strand::StrandCheck;
use super::detail::{Detail, has_evalues};
use super::with_progress;
use crate::input::{Pair, Pairing, Row};
use crate::jobs::long_pairs::filled_fraction;
use crate::output::{entry, finish};
use crate::{Estimate, Forecast, Pairs, ReportOptions, Result, Runner, Shard, describe, pipeline};

/// Aligns pairs of sequences.
///
/// ```
/// use hirsch::align::{Aligner, Mode, Scoring};
/// use hirsch::{AlignJob, Pairs, Runner, Source};
///
/// let sequences = Source::from_sequences("mine", [("a", "ACGT"), ("b", "ACGT"), ("c", "ACT")]);
/// let job = AlignJob::new(Aligner::new(Scoring::dna(), Mode::Global), Pairs::Within(sequences));
/// let mut scores = Vec::new();
/// job.for_each(&Runner::new(), |pair| Ok(scores.push(pair.score)))?;
/// assert_eq!(scores, [8, 1, 1]);
/// # Ok::<(), hirsch::Error>(())
/// ```
#[derive(Debug)]
#[must_use = "a job does nothing until `write` or `for_each`"]
pub struct AlignJob {
    pairs: Pairs,
    settings: Settings,
}

#[derive(Debug)]
struct Settings {
    aligner: Aligner,
    scores_only: bool,
    /// The most optimal alignments to list for a pair, if they are listed.
    max_optimal: Option<usize>,
    shard: Shard,
    strand_check: StrandCheck,
    gap_check: GapCheck,
    length_check: Option<LengthCheck>,
}

/// One result of an [`AlignJob`].
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct AlignedPair<'a> {
    /// The query.
    pub query: &'a Record,
    /// The target.
    pub target: &'a Record,
    /// Their optimal score, in units of 1/[`Scoring::scale`](hirsch_align::Scoring::scale).
    pub score: i64,
    /// An alignment with that score, unless the job is of scores only.
    pub alignment: Option<Alignment>,
}

/// What an [`AlignJob`] did.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct AlignSummary {
    /// The results: one for each pair, or with [`AlignJob::with_all_optimal`] for each alignment.
    pub results: usize,
}

impl AlignJob {
    /// A job that gives one optimal alignment for each pair.
    pub fn new(aligner: Aligner, pairs: Pairs) -> Self {
        let (shard, strand_check) = Default::default();
        let settings = Settings {
            gap_check: GapCheck::default(),
            aligner,
            scores_only: false,
            max_optimal: None,
            shard,
            strand_check,
            length_check: None,
        };
        Self { pairs, settings }
    }

    /// Skips the alignments, which is faster. Only `tsv`, `csv` and `jsonl` can hold bare scores.
    pub fn with_scores_only(mut self, scores_only: bool) -> Self {
        self.settings.scores_only = scores_only;
        self
    }

    /// Lists up to `max_alignments` optimal alignments of each pair, which takes a byte for each
    /// cell of its table. It has no effect on a job of scores only.
    pub fn with_all_optimal(mut self, max_alignments: impl Into<Option<usize>>) -> Self {
        self.settings.max_optimal = max_alignments.into();
        self
    }

    /// Takes only a part of the queries.
    pub fn with_shard(mut self, shard: Shard) -> Self {
        self.settings.shard = shard;
        self
    }

    /// Warns once if a pair's lengths are very unequal. It is for a caller whose user did not choose
    /// the global mode, but got it by default.
    #[cfg(feature = "cli")]
    pub(crate) fn with_infix_advice(mut self, advises: bool) -> Self {
        self.settings.length_check = advises.then(LengthCheck::default);
        self
    }

    /// Runs the job, and writes its results.
    ///
    /// # Errors
    ///
    /// The first error in input order. Results before it stay written, without the format's footer.
    pub fn write(
        self,
        out: impl Write,
        options: impl Into<ReportOptions>,
        runner: &Runner,
    ) -> Result<AlignSummary> {
        let (options, settings) = (options.into(), &self.settings);
        options.check_columns(if settings.scores_only { Rows::Scores } else { Rows::Pairs })?;
        let (pairs, aligner) = (self.pairs.for_aligning()?, &settings.aligner);
        let report = options
            .builder(aligner.scoring())
            .input_header(pairs.queries().header_lines().to_vec())
            .scores_only(settings.scores_only);
        let report = describe::aligner(report, aligner);
        if options.format().has_references() {
            return sam::write(settings, pairs, report, out, runner);
        }
        let (pairing, streams) = Pairing::new(pairs, aligner.scoring(), runner)?;
        let detail = match settings.scores_only {
            true => Detail::Score,
            false if options.shows_evalues() && has_evalues(aligner, runner) => {
                Detail::Significance
            }
            false => Detail::Alignment,
        };
        let report = report.build()?;
        let aligner = settings.start(pairing.cells(), pairing.first(&streams), runner)?;
        let (mut writer, mut summary) = (report.writer(out), AlignSummary::default());
        pipeline::run(
            runner,
            pairing.chunks(settings.shard.select(pairing.rows(streams))),
            |chunk| {
                let mut batch = report.batch();
                pairing.with_pairs(&chunk, aligner.scoring(), |pairs| {
                    settings.advise(pairs, &aligner, runner);
                    render(pairs, &aligner, detail, settings, runner, &mut batch)
                })?;
                Ok(batch.finish())
            },
            |section| {
                summary.results += section.results();
                Ok(writer.write(section)?)
            },
        )?;
        finish(writer).map(|()| summary)
    }

    /// Runs the job, and hands each result to `consume`, by query and then by target.
    ///
    /// # Errors
    ///
    /// The first error in input order, from the job or from `consume`.
    pub fn for_each(
        self,
        runner: &Runner,
        mut consume: impl FnMut(AlignedPair<'_>) -> Result<()>,
    ) -> Result<AlignSummary> {
        let (settings, scoring) = (&self.settings, self.settings.aligner.scoring());
        let (pairing, streams) = Pairing::new(self.pairs.for_aligning()?, scoring, runner)?;
        let aligner = settings.start(pairing.cells(), pairing.first(&streams), runner)?;
        // Each result is the index of its pair in the chunk, its score and its alignment.
        let compute = |pairs: &[Pair<'_>]| -> Result<Vec<_>> {
            settings.advise(pairs, &aligner, runner);
            if settings.scores_only {
                let scores = scores(pairs, &aligner)?.into_iter().enumerate();
                return Ok(scores.map(|(index, score)| (index, score, None)).collect());
            }
            let found = optimal::alignments(pairs, &aligner, settings.max_optimal)?.into_iter();
            Ok(found.map(|(index, alignment)| (index, alignment.score, Some(alignment))).collect())
        };
        let mut summary = AlignSummary::default();
        pipeline::run(
            runner,
            pairing.chunks(settings.shard.select(pairing.rows(streams))),
            |chunk: Vec<Row>| Ok((pairing.with_pairs(&chunk, scoring, compute)?, chunk)),
            |(results, chunk)| {
                let records = pairing.records(&chunk);
                summary.results += results.len();
                results.into_iter().try_for_each(|(index, score, alignment)| {
                    let [query, target] = records[index];
                    consume(AlignedPair { query, target, score, alignment })
                })
            },
        )?;
        Ok(summary)
    }
}

impl Settings {
    /// Reports the job's forecast to the runner, and returns the aligner to run it with. `cells`
    /// counts the table cells of all shards on one strand, and the `first` pair is taken as
    /// typical.
    fn start(
        &self,
        cells: Estimate,
        first: Option<[&Record; 2]>,
        runner: &Runner,
    ) -> Result<Aligner> {
        let (mut aligner, mut typical) = (with_progress(&self.aligner, runner), first);
        if self.max_optimal.is_some() && !self.scores_only {
            // Listing the optimal alignments fills every cell of the table, without vectors.
            (aligner, typical) = (aligner.with_simd(SimdLevel::Scalar)?, None);
        }
        runner.start(|| {
            Forecast::of_aligner(&aligner, self.shard.share(cells), runner.threads())
                .computing(filled_fraction(&self.aligner, typical, runner))
        });
        Ok(aligner)
    }

    /// Warns if other settings would plainly suit one of these pairs better.
    fn advise(&self, pairs: &[Pair<'_>], aligner: &Aligner, runner: &Runner) {
        self.strand_check.warn_if_opposite(pairs, aligner, runner);
        if let Some(check) = &self.length_check {
            check.warn_if_unequal(pairs, runner);
        }
    }
}

fn scores(pairs: &[Pair<'_>], aligner: &Aligner) -> Result<Vec<i64>> {
    let sequences: Vec<_> = pairs.iter().map(|pair| pair.sequences).collect();
    Ok(aligner.score_pairs(&sequences)?)
}

/// Computes the pairs of a chunk, and adds them to its batch.
fn render(
    pairs: &[Pair<'_>],
    aligner: &Aligner,
    detail: Detail,
    settings: &Settings,
    runner: &Runner,
    batch: &mut Batch<'_>,
) -> Result<()> {
    if detail == Detail::Score {
        for (pair, score) in pairs.iter().zip(scores(pairs, aligner)?) {
            batch.score(pair.records[0].name(), pair.records[1].name(), score)?;
        }
        return Ok(());
    }
    for (index, alignment) in optimal::alignments(pairs, aligner, settings.max_optimal)? {
        settings.gap_check.warn_if_scattered(&pairs[index], &alignment, aligner, runner);
        let Pair { records: [query, target], sequences } = pairs[index];
        let mut record = hirsch_report::Record::new(entry(query), entry(target), &alignment);
        if detail == Detail::Significance {
            // Each pair is a search of its own, in a database of its one target.
            let letters = sequences.1.len() as u64;
            record.significance =
                aligner.alignment_significance(&alignment, sequences.0, sequences.1, letters, 1);
        }
        batch.record(&record)?;
    }
    Ok(())
}
