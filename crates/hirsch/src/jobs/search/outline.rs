//! What a search knows of its database without the targets themselves.

use hirsch_align::internal::SearchPlan;
use hirsch_align::{Aligner, Alphabet, Mode, Scoring, Translation};
use hirsch_report::{Format, ReportBuilder};

use crate::describe::{self, counted};
use crate::{Error, Estimate, Forecast, ReportOptions, Result, Runner};

#[derive(Debug, Clone, Copy)]
pub(super) struct Outline<'a> {
    pub aligner: &'a Aligner,
    pub translation: Option<Translation>,
    pub targets: usize,
    pub letters: u64,
    /// The indices of the circular targets, in order.
    pub circular: &'a [usize],
}

/// Checks that an aligner can search translated sequences.
pub(super) fn check_translated(aligner: &Aligner) -> Result<()> {
    if aligner.scoring().alphabet() != Alphabet::Protein {
        return Err(Error::usage("--translate needs scores for amino acids"));
    } else if !matches!(aligner.mode(), Mode::Local | Mode::Infix) {
        return Err(Error::usage("--translate needs --mode local or --mode infix"));
    }
    Ok(())
}

impl Outline<'_> {
    /// Checks that a format can hold the hits.
    pub(super) fn check_format(&self, format: Format) -> Result<()> {
        if !self.circular.is_empty()
            && matches!(format, Format::Sam | Format::Bam | Format::Paf | Format::Bed)
        {
            let name = format.name();
            return Err(Error::usage(format!(
                "{name} cannot hold a hit across an origin; use tsv, or `hirsch map`"
            )));
        }
        Ok(())
    }

    /// The scoring that encodes the queries.
    pub(super) fn query_scoring(&self) -> Scoring {
        match self.translation {
            Some(translation) if translation.is_of_queries() => Scoring::dna(),
            _ => self.aligner.scoring().clone(),
        }
    }

    /// The work for queries of so many letters.
    pub(super) fn forecast(
        &self,
        letters: Estimate,
        plan: SearchPlan,
        runner: &Runner,
    ) -> Forecast {
        // The three frames of a strand have about as many amino acids as it has nucleotides.
        let strands = self.translation.map_or(1, |found| found.strands().each().len());
        let cells = letters.times(self.letters as f64 * strands as f64);
        let SearchPlan { filled_share, could_be_seeded, may_skip_targets, .. } = plan;
        let forecast =
            Forecast::of_aligner(self.aligner, cells, runner.threads()).computing(filled_share);
        Forecast { could_be_seeded, may_skip_targets, ..forecast }
    }

    /// A report of the search, but for the names of the targets and the queries' header. `describe`
    /// adds the search's options.
    pub(super) fn report(
        &self,
        report: ReportOptions,
        describe: impl FnOnce(ReportBuilder) -> ReportBuilder,
    ) -> ReportBuilder {
        let scoring = self.aligner.scoring();
        let report =
            report.builder(scoring).translated(self.translation.is_some()).significance(true);
        let mut report = describe(describe::aligner(report, self.aligner));
        if let Some(translation) = self.translation {
            let side = if translation.is_of_queries() { "queries" } else { "targets" };
            let code = translation.genetic_code().number();
            report = report.setting("Translated", format!("the {side}, by genetic code {code}"));
            report = describe::strands(report, Alphabet::Dna, translation.strands(), "both");
        }
        let sequences = counted(self.targets as u64, "sequence", "sequences");
        let letters = counted(self.letters, "letter", "letters");
        report.setting("Database", format!("{sequences}, {letters}"))
    }
}
