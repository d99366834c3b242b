//! Which of a query's targets are reported.

use hirsch_align::internal::SearchPlan;
use hirsch_align::{Aligner, Along, Alphabet, Mode, Op, Scale, Selection};
use hirsch_map::Index;
use hirsch_report::{Format, ReportBuilder};

use super::TargetHit;
use super::outline::Outline;
use crate::jobs::chunks::Load;
use crate::jobs::detail::{Detail, has_evalues, no_statistics};
use crate::{Error, ReportOptions, Result, Runner, Shard};

const DEFAULT_TOP: usize = 10;

/// The E-value that a target's further alignments must reach, if all are asked for and no filter
/// keeps chance ones out.
const SIGNIFICANT: f64 = 0.001;

/// The most alignments with one target that a chunk's size allows for, however many are asked for.
/// Few targets have more, and smaller chunks would leave the vectors' lanes empty.
const PLANNED_PER_TARGET: usize = 8;

/// A chunk of queries for protein seeds has this many times the usual letters, since all targets
/// are read for each chunk.
const SEEDED_CHUNK_FACTOR: usize = 8;

/// Which hits a search reports: the best of those that pass every filter. The default is the ten
/// best, with no filter. A filter can be given as a value, or as an `Option`.
#[derive(Debug, Clone, PartialEq)]
#[must_use]
pub struct SearchOptions {
    top: usize,
    pub(super) per_target: usize,
    along: Along,
    min_score: Option<i64>,
    max_evalue: Option<f64>,
    min_identity: Option<f64>,
    min_coverage: Option<f64>,
    min_target_coverage: Option<f64>,
    database_size: Option<u64>,
    pub(super) scores_only: bool,
    best_per_locus: bool,
    pub(super) seeded: bool,
    /// Whether hits get their states, and whether the parts of an interrupted gene are joined.
    pub(super) judges: bool,
    joins: bool,
}

impl Default for SearchOptions {
    fn default() -> Self {
        Self {
            top: DEFAULT_TOP,
            per_target: 1,
            along: Along::Target,
            min_score: None,
            max_evalue: None,
            min_identity: None,
            min_coverage: None,
            min_target_coverage: None,
            database_size: None,
            scores_only: false,
            best_per_locus: false,
            seeded: false,
            judges: false,
            joins: false,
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
    /// filter. If that is identity or coverage alone, a target's alignments after its first must
    /// also have an E-value of 0.001 or less.
    pub fn per_target(self, count: usize) -> Self {
        Self { per_target: count, ..self }
    }

    /// Of the hits of all queries, leaves out each that overlaps a better, kept one by over half of
    /// the shorter's target range. A query that is there letter for letter is better than one that is
    /// not; otherwise better is by score, then identity, then query order.
    ///
    /// The job then holds all queries and hits until the last is searched, and cannot be a
    /// [`Shard`]. It writes the hits by target and position, except in SAM and BAM,
    /// which keep each query's records together.
    pub fn best_per_locus(self, best_per_locus: bool) -> Self {
        Self { best_per_locus, ..self }
    }

    /// Sets the sequence on which [`per_target`](Self::per_target) and
    /// [`best_per_locus`](Self::best_per_locus) measure overlap; the target by default.
    ///
    /// Along the query, `best_per_locus` keeps the best hit for each stretch of each query, among
    /// all targets and whatever [`top`](Self::top) is. Queries then stream, and may be a [`Shard`].
    pub fn along(self, along: Along) -> Self {
        Self { along, ..self }
    }

    /// Aligns only where seeds point, which can miss hits. It needs local or infix mode.
    ///
    /// For nucleotides it needs match and mismatch scores, and
    /// [`QueryHits::upper_bound`](crate::QueryHits::upper_bound) says what can have been missed. For
    /// proteins and translated search there is no such bound.
    pub fn seeded(self, seeded: bool) -> Self {
        Self { seeded, ..self }
    }

    /// Gives each hit its [`state`](crate::TargetHit::state) and [`changes`](crate::TargetHit::changes).
    ///
    /// In a local search of nucleotides, the two parts of a gene around an insertion then make
    /// [one hit](crate::TargetHit::continuation), and count together for the filters. A job that
    /// writes a report does this if that has the column `state`, whatever is set here.
    pub fn states(self, states: bool) -> Self {
        Self { judges: states, joins: states, ..self }
    }

    /// Gives each hit its state, and leaves the hits as they are.
    #[cfg(feature = "cli")]
    pub(crate) fn judging(self) -> Self {
        Self { judges: true, ..self }
    }

    /// These options, with what a report's columns need.
    pub(super) fn for_report(&self, report: &ReportOptions) -> Self {
        let has = |name| report.columns.as_ref().is_some_and(|columns| columns.contains(name));
        Self {
            judges: self.judges || has("state") || has("changes"),
            joins: has("state"),
            ..self.clone()
        }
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

    /// Leaves out hits that cover a lower percentage of the target.
    pub fn min_target_coverage(self, percent: impl Into<Option<f64>>) -> Self {
        Self { min_target_coverage: percent.into(), ..self }
    }

    /// Makes E-values those in a database of so many letters, of which the one that is searched is
    /// a part.
    pub fn database_size(self, letters: impl Into<Option<u64>>) -> Self {
        Self { database_size: letters.into(), ..self }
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
    pub(crate) fn check(&self, aligner: &Aligner, runner: &Runner) -> Result<()> {
        use hirsch_align::Error::{NoCopies, NoCopiesAlongQuery, NoStatistics};
        let refusal = match runner.install(|| self.selection(1).check(aligner)) {
            Err(NoCopies) => "--per-target needs --mode local or --mode infix".into(),
            Err(NoCopiesAlongQuery) => "--per-target with --along query needs --mode local".into(),
            Err(NoStatistics) if aligner.mode() == Mode::Local => {
                format!("--max-evalue cannot be used: {}", no_statistics(aligner))
            }
            Err(NoStatistics) => "--max-evalue needs --mode local, as no other has E-values".into(),
            Err(error) => return Err(error.into()),
            Ok(()) if self.per_target == 0 => "--per-target must be at least 1".into(),
            Ok(()) if self.database_size == Some(0) => "--database-size must be at least 1".into(),
            Ok(()) if self.per_target == usize::MAX && self.filters() == [false; 3] => {
                "--per-target all needs a filter, or chance hits would cover every target; set \
                 --max-evalue, --min-score, --min-identity or --min-coverage"
                    .into()
            }
            Ok(()) => match SearchPlan::unmet_need_of_seeds::<Index>(aligner) {
                Some(need) if self.seeded => format!("--seeded needs {need}"),
                _ => return Ok(()),
            },
        };
        Err(Error::Usage(refusal))
    }

    /// Checks that a job can be this shard. A job does this too; calling it first gives the error
    /// before the database is read.
    ///
    /// # Errors
    ///
    /// [`Error::Usage`] for a part of the queries with [`best_per_locus`](Self::best_per_locus).
    pub(crate) fn check_shard(&self, shard: Shard) -> Result<()> {
        if self.loci() == Some(Along::Target) && shard != Shard::default() {
            return Err(Error::usage(
                "--best-per-locus compares the hits of all queries, so it cannot take --shard",
            ));
        }
        Ok(())
    }

    /// Whether hits are filtered by score or E-value, by identity, and by either coverage.
    fn filters(&self) -> [bool; 3] {
        let is_set = |percent: Option<f64>| percent.is_some_and(|percent| percent > 0.0);
        [
            self.min_score.is_some() || self.max_evalue.is_some(),
            is_set(self.min_identity),
            is_set(self.min_coverage) || is_set(self.min_target_coverage),
        ]
    }

    /// The sequence along which only the best hit at each locus is kept, if any.
    pub(super) fn loci(&self) -> Option<Along> {
        self.best_per_locus.then_some(self.along)
    }

    /// The targets to select for each query, of so many.
    pub(super) fn top_among(&self, targets: usize) -> usize {
        if self.loci() == Some(Along::Query) { targets } else { self.top.min(targets) }
    }

    /// Warns if a format shows E-values and the aligner's scoring has none. A job does this too;
    /// calling it first gives the warning before the database is read.
    #[cfg(feature = "cli")]
    pub(crate) fn warn_if_no_evalues(&self, aligner: &Aligner, format: Format, runner: &Runner) {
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
            _ if self.scores_only
                && (self.best_per_locus
                    || self.min_target_coverage.is_some()
                    || self.per_target > 1) =>
            {
                Detail::Alignment
            }
            _ if self.scores_only => Detail::Score,
            None | Some(Blast6 | Tsv | Csv | Jsonl | Html) if has_evalues(aligner, runner) => {
                Detail::Significance
            }
            _ => Detail::Alignment,
        }
    }

    /// What a query of this length adds to a chunk.
    pub(super) fn load(&self, outline: Outline<'_>, length: usize) -> Load {
        if self.seeded && outline.aligner.scoring().alphabet() == Alphabet::Protein {
            return Load { results: 0, letters: 1 + length / SEEDED_CHUNK_FACTOR };
        }
        let targets = self.top.min(outline.targets).max(1);
        Load { results: targets * self.per_target.min(PLANNED_PER_TARGET), letters: length }
    }

    /// Whether the parts of an interrupted gene are joined in this search.
    pub(super) fn joins(&self, outline: Outline<'_>) -> bool {
        let kind = (outline.aligner.scoring().alphabet(), outline.aligner.mode());
        self.joins
            && !self.scores_only
            && self.is_along_target()
            && kind == (Alphabet::Dna, Mode::Local)
    }

    pub(super) fn is_along_target(&self) -> bool {
        self.along == Along::Target
    }

    /// Whether the engine's hits change before they are reported, and so are selected again.
    pub(super) fn reshapes(&self, outline: Outline<'_>) -> bool {
        self.joins(outline) || !outline.circular.is_empty()
    }

    /// Whether a hit that was reshaped passes the filters.
    pub(super) fn admits(&self, hit: &TargetHit<'_>, query_length: usize) -> bool {
        let reaches = |part: usize, whole: usize, percent: Option<f64>| {
            percent.is_none_or(|percent| 100.0 * part as f64 >= percent * whole as f64)
        };
        self.min_score.is_none_or(|score| hit.score >= score)
            && hit.joined().is_none_or(|all| {
                reaches(all.cigar.count(Op::Match), all.cigar.columns(), self.min_identity)
                    && reaches(all.query.len(), query_length, self.min_coverage)
                    && reaches(
                        all.target.len(),
                        hit.target.sequence().len(),
                        self.min_target_coverage,
                    )
            })
    }

    pub(super) fn report(&self, outline: Outline<'_>, report: ReportOptions) -> ReportBuilder {
        let scale = outline.aligner.scoring().scale();
        outline.report(report, |report| self.describe(report.scores_only(self.scores_only), scale))
    }

    /// What the engine selects. If its hits are reshaped, that is all that may then be wanted.
    pub(super) fn selection_in(&self, outline: Outline<'_>) -> Selection {
        let mut loose = self.clone();
        if self.reshapes(outline) {
            // The filters are loosened: the better of two parts that are joined has at least half of
            // their total, and a circle that is unrolled halves the coverage again.
            let half = |percent: Option<f64>| percent.map(|percent| percent / 2.0);
            loose.min_target_coverage = half(self.min_target_coverage).map(|percent| percent / 2.0);
            if self.joins(outline) {
                loose.min_coverage = half(self.min_coverage);
                loose.min_score = self.min_score.map(|score| score.min(score / 2));
            }
            loose.top = if loose == *self { self.top } else { usize::MAX };
            loose.per_target =
                if self.per_target > 1 { self.per_target.saturating_mul(3) } else { 1 };
        }
        loose.selection(outline.targets).part_of(outline.letters, outline.targets)
    }

    /// The selection among so many targets.
    fn selection(&self, targets: usize) -> Selection {
        let mut selection = Selection::top(self.top_among(targets))
            .per_target(self.per_target)
            .along(self.along)
            .seeded(self.seeded)
            .min_score(self.min_score.unwrap_or(i64::MIN))
            .min_identity(self.min_identity.unwrap_or(0.0))
            .min_coverage(self.min_coverage.unwrap_or(0.0))
            .min_target_coverage(self.min_target_coverage.unwrap_or(0.0));
        let [by_score, by_identity, by_coverage] = self.filters();
        if self.per_target == usize::MAX && !by_score && by_identity != by_coverage {
            selection = selection.max_evalue_of_copies(SIGNIFICANT);
        }
        let selection = self.max_evalue.into_iter().fold(selection, Selection::max_evalue);
        self.database_size.into_iter().fold(selection, Selection::database_size)
    }

    /// Adds these options to the settings that a report shows.
    pub(super) fn describe(&self, report: ReportBuilder, scale: Scale) -> ReportBuilder {
        let coverage = |of| move |percent| format!("at least {percent}% of the {of}");
        let loci = self.loci().map(|along| match along {
            Along::Query => "the best for each stretch of a query".to_owned(),
            Along::Target => "the best of all queries".to_owned(),
        });
        let top = Some(self.top).filter(|_| self.loci() != Some(Along::Query));
        let per_target = match self.per_target {
            1 => None,
            usize::MAX => Some("all".to_owned()),
            count => Some(format!("at most {count}")),
        };
        let counted = if per_target.is_some() { "Targets per query" } else { "Hits per query" };
        let settings = [
            (counted, top.map(|top| format!("at most {top}"))),
            ("Hits per target", per_target),
            ("Hits per locus", loci),
            ("Overlap", (self.along == Along::Query).then(|| "along the query".to_owned())),
            ("Searched", self.seeded.then(|| "only where seeds point".to_owned())),
            ("Score", self.min_score.map(|score| format!("at least {}", scale.decimal(score)))),
            ("E-value", self.max_evalue.map(|evalue| format!("at most {evalue:?}"))),
            ("Identity", self.min_identity.map(|percent| format!("at least {percent}%"))),
            ("Coverage", self.min_coverage.map(coverage("query"))),
            ("Target coverage", self.min_target_coverage.map(coverage("target"))),
            ("E-values assume", self.database_size.map(|letters| format!("{letters} letters"))),
        ];
        let given = settings.into_iter().filter_map(|(label, value)| Some((label, value?)));
        given.fold(report, |report, (label, value)| report.setting(label, value))
    }
}
