//! Which of a query's targets are reported.

use hirsch_align::{Aligner, Mode, Selection};
use hirsch_report::{Format, ReportBuilder};

use crate::jobs::detail::{Detail, has_evalues, no_statistics};
use crate::{Error, Result, Runner};

const DEFAULT_TOP: usize = 10;

/// Which hits a search reports: the best of those that pass every filter. The default is the ten
/// best, with no filter. A filter can be given as a value, or as an `Option`.
#[derive(Debug, Clone, PartialEq)]
#[must_use]
pub struct SearchOptions {
    pub(super) top: usize,
    min_score: Option<i64>,
    max_evalue: Option<f64>,
    min_identity: Option<f64>,
    min_coverage: Option<f64>,
    pub(super) scores_only: bool,
}

impl Default for SearchOptions {
    fn default() -> Self {
        Self {
            top: DEFAULT_TOP,
            min_score: None,
            max_evalue: None,
            min_identity: None,
            min_coverage: None,
            scores_only: false,
        }
    }
}

impl SearchOptions {
    /// Reports this many targets for each query: best first, and ties in database order.
    pub fn top(self, top: usize) -> Self {
        Self { top, ..self }
    }

    /// Leaves out hits that score less than `score`.
    pub fn min_score(self, score: impl Into<Option<i64>>) -> Self {
        Self { min_score: score.into(), ..self }
    }

    /// Leaves out hits with a larger E-value. It needs local mode.
    pub fn max_evalue(self, evalue: impl Into<Option<f64>>) -> Self {
        Self { max_evalue: evalue.into(), ..self }
    }

    /// Leaves out hits with a lower percentage of matching columns.
    pub fn min_identity(self, percent: impl Into<Option<f64>>) -> Self {
        Self { min_identity: percent.into(), ..self }
    }

    /// Leaves out hits that cover a lower percentage of the query.
    pub fn min_coverage(self, percent: impl Into<Option<f64>>) -> Self {
        Self { min_coverage: percent.into(), ..self }
    }

    /// Skips the alignments and E-values. Only `tsv`, `csv` and `jsonl` can hold bare scores.
    pub fn scores_only(self, scores_only: bool) -> Self {
        Self { scores_only, ..self }
    }

    /// Checks that an aligner can apply the filters. A job does this too; calling it first gives
    /// the error before the database is read.
    ///
    /// # Errors
    ///
    /// [`Error::Usage`] for a filter by E-value if the aligner has no E-values.
    pub fn check(&self, aligner: &Aligner, runner: &Runner) -> Result<()> {
        match self.max_evalue {
            Some(_) if aligner.mode() != Mode::Local => {
                Err(Error::usage("--max-evalue needs --mode local, as no other has E-values"))
            }
            Some(_) if runner.install(|| aligner.statistics().is_none()) => Err(Error::Usage(
                format!("--max-evalue cannot be used: {}", no_statistics(aligner)),
            )),
            _ => Ok(()),
        }
    }

    /// Warns if a format shows E-values and the aligner's scoring has none. A job does this too;
    /// calling it first gives the warning before the database is read.
    pub fn warn_if_no_evalues(&self, aligner: &Aligner, format: Format, runner: &Runner) {
        self.detail(aligner, Some(format), runner);
    }

    /// What is computed for each hit. `format` is `None` if the hits are handed over as values, and
    /// not written.
    pub(super) fn detail(
        &self,
        aligner: &Aligner,
        format: Option<Format>,
        runner: &Runner,
    ) -> Detail {
        use Format::{Blast6, Csv, Html, Jsonl, Tsv};
        match format {
            _ if self.scores_only => Detail::Score,
            None | Some(Blast6 | Tsv | Csv | Jsonl | Html) if has_evalues(aligner, runner) => {
                Detail::Significance
            }
            _ => Detail::Alignment,
        }
    }

    pub(super) fn selection(&self, top: usize) -> Selection {
        let selection = Selection::top(top);
        let selection = self.min_score.into_iter().fold(selection, Selection::min_score);
        let selection = self.max_evalue.into_iter().fold(selection, Selection::max_evalue);
        let selection = self.min_identity.into_iter().fold(selection, Selection::min_identity);
        self.min_coverage.into_iter().fold(selection, Selection::min_coverage)
    }

    /// Adds these options to the settings that a report shows.
    pub(super) fn describe(&self, report: ReportBuilder) -> ReportBuilder {
        let coverage = |percent| format!("at least {percent}% of the query");
        let settings = [
            ("Hits per query", Some(format!("at most {}", self.top))),
            ("Score", self.min_score.map(|score| format!("at least {score}"))),
            ("E-value", self.max_evalue.map(|evalue| format!("at most {evalue:?}"))),
            ("Identity", self.min_identity.map(|percent| format!("at least {percent}%"))),
            ("Coverage", self.min_coverage.map(coverage)),
        ];
        let given = settings.into_iter().filter_map(|(label, value)| Some((label, value?)));
        given.fold(report, |report, (label, value)| report.setting(label, value))
    }
}
