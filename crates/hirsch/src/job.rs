//! The course of a run that aligns: settings, output, progress and summary.

use std::path::Path;

use hirsch_align::{Aligner, Strands};
use hirsch_report::{Batch, Format, ReadGroup, Report, ReportBuilder};

use crate::delivery::Delivery;
use crate::failure::{Failure, Result};
use crate::input::{Estimate, Source, choose_alphabet};
use crate::options::{AlignmentOptions, Defaults};
use crate::provenance;

/// A run whose flags have been checked, and whose inputs are still to be seen.
pub(crate) struct Job<'a> {
    options: &'a AlignmentOptions,
    arguments: &'a [&'a Path],
    defaults: Defaults,
    delivery: Delivery,
    read_groups: Vec<ReadGroup>,
}

impl<'a> Job<'a> {
    /// Checks what can be checked without reading, and starts the threads.
    pub(crate) fn start(
        options: &'a AlignmentOptions,
        defaults: Defaults,
        arguments: &'a [&'a Path],
    ) -> Result<Self> {
        let format = options.output.format(defaults.format)?;
        let mut files = options.input.files(arguments);
        files.extend(options.scoring.matrix_path());
        let delivery =
            Delivery::start(&options.run, format, options.output.destination.path(), &files)?;
        Ok(Self::new(options, defaults, arguments, delivery))
    }

    /// A run whose output is open already.
    pub(crate) fn new(
        options: &'a AlignmentOptions,
        defaults: Defaults,
        arguments: &'a [&'a Path],
        delivery: Delivery,
    ) -> Self {
        Self { options, arguments, defaults, delivery, read_groups: Vec::new() }
    }

    /// Has the report's header list the read groups of queries that come as BAM.
    pub(crate) fn carry_read_groups(&mut self, queries: &Source) {
        self.read_groups = queries.read_groups().to_vec();
    }

    pub(crate) fn format(&self) -> Format {
        self.delivery.format
    }

    /// The aligner that the flags ask for, in the alphabet of the inputs.
    pub(crate) fn aligner<'s>(
        &self,
        sources: impl IntoIterator<Item = &'s Source>,
    ) -> Result<Aligner> {
        aligner(self.options, self.defaults, self.format(), sources)
    }

    /// The report that the shared flags ask for.
    pub(crate) fn report(&self, aligner: &Aligner) -> ReportBuilder {
        let report = self
            .delivery
            .report(aligner.scoring())
            .input_read_groups(self.read_groups.clone())
            .scores_only(self.options.output.score_only)
            .eqx(self.options.output.cigar.eqx);
        let files = if self.options.input.literal { &[] } else { self.arguments };
        provenance::describe(report, files, aligner)
    }

    /// Adjusts the notice of a long job to its first pair.
    pub(crate) fn foresee(&mut self, aligner: &Aligner, first: Option<[&hirsch_fastx::Record; 2]>) {
        self.delivery.status.foresee(aligner, first);
    }

    /// Adjusts the notice of a long job that fills only this share of its table cells.
    pub(crate) fn expect_to_fill(&mut self, share: f64) {
        self.delivery.status.share = share;
    }

    /// Computes and writes every chunk. `cells` is the work for one strand, and `describe` words
    /// the summary from the number of results.
    pub(crate) fn run<C: Send>(
        self,
        aligner: Aligner,
        report: ReportBuilder,
        cells: Estimate,
        chunks: impl Iterator<Item = Result<C>> + Send,
        compute: impl Fn(C, &Aligner, &mut Batch<'_>) -> Result<()> + Sync,
        describe: impl FnOnce(usize) -> String,
    ) -> Result<()> {
        let (mut delivery, report) = (self.delivery, report.build()?);
        let strands = if aligner.strands() == Strands::Both { 2.0 } else { 1.0 };
        let aligner = delivery.status.watch(aligner, cells.times(strands));
        let scoring = aligner.scoring();
        delivery.run(
            &report,
            chunks,
            |chunk, batch| compute(chunk, &aligner, batch),
            |status, results| {
                status.summarise(&describe(results), scoring.alphabet(), scoring, aligner.simd());
            },
        )
    }
}

/// The aligner that the flags ask for, in the alphabet of the sources.
pub(crate) fn aligner<'s>(
    options: &AlignmentOptions,
    defaults: Defaults,
    format: Format,
    sources: impl IntoIterator<Item = &'s Source>,
) -> Result<Aligner> {
    let AlignmentOptions { input, mode, scoring, run, .. } = options;
    let matrix = scoring.matrix()?;
    let alphabet = match input.alphabet() {
        Some(alphabet) => alphabet,
        None => choose_alphabet(sources, scoring.implied_alphabet(matrix.as_ref()))?,
    };
    let scoring = scoring.build(alphabet, matrix)?;
    // A format that cannot hold these letters is refused before the targets are read.
    Report::builder(format, &scoring).build().map_err(Failure::usage)?;
    Aligner::new(scoring, mode.mode(defaults.mode))
        .with_strands(mode.strands(defaults.strands, alphabet))
        .and_then(|aligner| aligner.with_simd(run.simd))
        .map_err(Failure::usage)
}
