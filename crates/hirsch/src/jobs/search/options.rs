//! Which of a query's targets are reported.

use hirsch_align::{Aligner, Mode, Scale, Selection};
use hirsch_map::Index;
use hirsch_report::{Format, ReportBuilder};

use crate::jobs::detail::{Detail, has_evalues, no_statistics};
use crate::{Error, Result, Runner, Shard};

const DEFAULT_TOP: usize = 10;

/// The most alignments with one target that a chunk's size allows for, however many are asked for.
/// Few targets have more, and smaller chunks would leave the vectors' lanes empty.
const PLANNED_PER_TARGET: usize = 8;

/// Which hits a search reports: the best of those that pass every filter. The default is the ten
/// best, with no filter. A filter can be given as a value, or as an `Option`.
#[derive(Debug, Clone, PartialEq)]
#[must_use]
pub struct SearchOptions {
    pub(super) top: usize,
    per_target: usize,
    min_score: Option<i64>,
    max_evalue: Option<f64>,
    min_identity: Option<f64>,
    min_coverage: Option<f64>,
    pub(super) scores_only: bool,
    pub(super) best_per_locus: bool,
    pub(super) seeded: bool,
}

impl Default for SearchOptions {
    fn default() -> Self {
        Self {
            top: DEFAULT_TOP,
            per_target: 1,
            min_score: None,
            max_evalue: None,
            min_identity: None,
            min_coverage: None,
            scores_only: false,
            best_per_locus: false,
            seeded: false,
        }
    }
}

impl SearchOptions {
    /// Reports this many targets for each query: best first, and ties in database order.
    pub fn top(self, top: usize) -> Self {
        Self { top, ..self }
    }

    /// Reports up to `count` alignments with each target, in local and infix mode; 1 by default.
    /// Each is the best that shares no target letter with those before it, and the filters apply to
    /// each. [`top`](Self::top) still counts targets. `usize::MAX` stands for all, and needs a
    /// filter.
    pub fn per_target(self, count: usize) -> Self {
        Self { per_target: count, ..self }
    }

    /// Of the hits of all queries, leaves out each that overlaps a better, kept one by over half of
    /// the shorter's target range. Better is by score, then identity, then query order.
    ///
    /// The job then holds all queries and hits until the last is searched, and cannot be a
    /// [`Shard`]. It writes the hits by target and position, except in SAM and BAM,
    /// which keep each query's records together.
    pub fn best_per_locus(self, best_per_locus: bool) -> Self {
        Self { best_per_locus, ..self }
    }

    /// Aligns only where seeds point, even if the filters are too loose for that to be lossless.
    /// [`QueryHits::upper_bound`](crate::QueryHits::upper_bound) says what can have been missed. It
    /// needs nucleotides, local or infix mode, and match and mismatch scores.
    pub fn seeded(self, seeded: bool) -> Self {
        Self { seeded, ..self }
    }

    /// Leaves out hits that score less than `score`, which is in units of 1/scale as the hits' scores
    /// are. [`Scale::ceil`] converts a number to those.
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

    /// Checks that an aligner can apply the options. A job does this too; calling it first gives
    /// the error before the database is read.
    ///
    /// # Errors
    ///
    /// [`Error::Usage`] for a filter by E-value if the aligner has no E-values, and for
    /// [`per_target`](Self::per_target) or [`seeded`](Self::seeded) without what they need.
    #[doc(hidden)]
    pub fn check(&self, aligner: &Aligner, runner: &Runner) -> Result<()> {
        self.check_per_target(aligner)?;
        if let Some(need) = unmet_need_of_seeds(aligner).filter(|_| self.seeded) {
            return Err(Error::Usage(format!("--seeded needs {need}")));
        }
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

    /// Checks that a job can be this shard. A job does this too; calling it first gives the error
    /// before the database is read.
    ///
    /// # Errors
    ///
    /// [`Error::Usage`] for a part of the queries with [`best_per_locus`](Self::best_per_locus).
    pub(crate) fn check_shard(&self, shard: Shard) -> Result<()> {
        if self.best_per_locus && shard != Shard::default() {
            return Err(Error::usage(
                "--best-per-locus compares the hits of all queries, so it cannot take --shard",
            ));
        }
        Ok(())
    }

    fn check_per_target(&self, aligner: &Aligner) -> Result<()> {
        let mut percentages = [self.min_identity, self.min_coverage].into_iter().flatten();
        let has_filter = self.min_score.is_some()
            || self.max_evalue.is_some()
            || percentages.any(|percent| percent > 0.0);
        match self.per_target {
            0 => Err(Error::usage("--per-target must be at least 1")),
            2.. if !has_free_target_ends(aligner) => {
                Err(Error::usage("--per-target needs --mode local or --mode infix"))
            }
            usize::MAX if !has_filter => Err(Error::usage(
                "--per-target all needs a filter, or chance hits would cover every target; set \
                 --max-evalue, --min-score, --min-identity or --min-coverage",
            )),
            _ => Ok(()),
        }
    }

    /// Warns if a format shows E-values and the aligner's scoring has none. A job does this too;
    /// calling it first gives the warning before the database is read.
    #[doc(hidden)]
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
            // A locus is known only from an alignment.
            _ if self.scores_only && self.best_per_locus => Detail::Alignment,
            _ if self.scores_only => Detail::Score,
            None | Some(Blast6 | Tsv | Csv | Jsonl | Html) if has_evalues(aligner, runner) => {
                Detail::Significance
            }
            _ => Detail::Alignment,
        }
    }

    /// The hits to allow for in a chunk, for one query with `top` targets.
    pub(super) fn planned_hits(&self, top: usize) -> usize {
        top.max(1) * self.per_target.min(PLANNED_PER_TARGET)
    }

    pub(super) fn selection(&self, top: usize) -> Selection {
        let selection = Selection::top(top).per_target(self.per_target).seeded(self.seeded);
        let selection = self.min_score.into_iter().fold(selection, Selection::min_score);
        let selection = self.max_evalue.into_iter().fold(selection, Selection::max_evalue);
        let selection = self.min_identity.into_iter().fold(selection, Selection::min_identity);
        self.min_coverage.into_iter().fold(selection, Selection::min_coverage)
    }

    /// Adds these options to the settings that a report shows.
    pub(super) fn describe(&self, report: ReportBuilder, scale: Scale) -> ReportBuilder {
        let coverage = |percent| format!("at least {percent}% of the query");
        let per_target = match self.per_target {
            1 => None,
            usize::MAX => Some("all".to_owned()),
            count => Some(format!("at most {count}")),
        };
        let counted = if per_target.is_some() { "Targets per query" } else { "Hits per query" };
        let settings = [
            (counted, Some(format!("at most {}", self.top))),
            ("Hits per target", per_target),
            ("Hits per locus", self.best_per_locus.then(|| "the best of all queries".to_owned())),
            ("Searched", self.seeded.then(|| "only where seeds point".to_owned())),
            ("Score", self.min_score.map(|score| format!("at least {}", scale.decimal(score)))),
            ("E-value", self.max_evalue.map(|evalue| format!("at most {evalue:?}"))),
            ("Identity", self.min_identity.map(|percent| format!("at least {percent}%"))),
            ("Coverage", self.min_coverage.map(coverage)),
        ];
        let given = settings.into_iter().filter_map(|(label, value)| Some((label, value?)));
        given.fold(report, |report, (label, value)| report.setting(label, value))
    }
}

/// Whether the mode is local or infix, in which an alignment can lie anywhere along the target.
pub(super) fn has_free_target_ends(aligner: &Aligner) -> bool {
    matches!(aligner.mode(), Mode::Local | Mode::Infix)
}

/// What a seeded search needs and this aligner lacks, if anything.
pub(super) fn unmet_need_of_seeds(aligner: &Aligner) -> Option<&'static str> {
    match Index::check_filtering(aligner) {
        Err(hirsch_map::Error::Unsupported(need)) => Some(need),
        _ => None,
    }
}
