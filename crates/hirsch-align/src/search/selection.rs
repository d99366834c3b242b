//! Which hits a search reports.

use crate::{Aligner, Alignment, Error, Mode};

/// The given number of best targets: short for [`Selection::top`].
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Top(pub usize);

/// The sequence on which the overlap of two hits is measured.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
pub enum Along {
    /// The query, as for the domains of a protein or the genes of a contig.
    Query,
    /// The target, as for the copies of a gene in a genome.
    #[default]
    Target,
}

/// Which hits a search reports: the best of those that pass every filter.
#[derive(Debug, Clone, PartialEq)]
pub struct Selection {
    pub(crate) top: usize,
    pub(crate) per_target: usize,
    pub(crate) along: Along,
    pub(crate) seeded: bool,
    pub(crate) min_score: i64,
    pub(crate) max_evalue: Option<f64>,
    pub(crate) max_evalue_of_copies: Option<f64>,
    pub(crate) database_size: Option<u64>,
    /// The letters and targets of the database of which a part is searched.
    pub(crate) whole: Option<(u64, usize)>,
    min_identity: f64,
    min_coverage: f64,
    min_target_coverage: f64,
}

impl Selection {
    /// The best `count` targets.
    pub fn top(count: usize) -> Self {
        Self {
            top: count,
            per_target: 1,
            along: Along::Target,
            seeded: false,
            min_score: i64::MIN,
            max_evalue: None,
            max_evalue_of_copies: None,
            database_size: None,
            whole: None,
            min_identity: 0.0,
            min_coverage: 0.0,
            min_target_coverage: 0.0,
        }
    }

    /// Looks for up to `count` alignments with each target, and at least one. Each is the best, on
    /// either strand, that shares no target letter with those before it. The filters then apply to
    /// each, and a target ranks by the best that passes. More than one needs local or infix mode.
    ///
    /// ```
    /// use hirsch_align::{Aligner, Database, Mode, Scoring, Selection};
    ///
    /// let database = Database::new(["GATTACATTTTTGATTACA"], &Scoring::dna())?;
    /// let copies = Selection::top(1).per_target(usize::MAX).min_score(10);
    /// let hits = Aligner::new(Scoring::dna(), Mode::Local).search(b"GATTACA", &database, copies)?;
    /// assert_eq!(Vec::from_iter(hits.iter().map(|hit| hit.alignment.target.start)), [0, 12]);
    /// # Ok::<(), hirsch_align::Error>(())
    /// ```
    pub fn per_target(self, count: usize) -> Self {
        Self { per_target: count.max(1), ..self }
    }

    /// Sets the sequence of which the alignments [with one target](Self::per_target) share no
    /// letter. Several along the query need local mode.
    pub fn along(self, along: Along) -> Self {
        Self { along, ..self }
    }

    /// Aligns only where seeds point, even where that may miss hits. For nucleotides it has no
    /// effect unless the database has a seed filter.
    #[doc(hidden)]
    pub fn seeded(self, seeded: bool) -> Self {
        Self { seeded, ..self }
    }

    /// Leaves out hits that score less than `min_score`.
    pub fn min_score(self, min_score: i64) -> Self {
        Self { min_score, ..self }
    }

    /// Leaves out hits with a higher [E-value](Aligner::alignment_significance).
    pub fn max_evalue(self, max_evalue: f64) -> Self {
        Self { max_evalue: Some(max_evalue), ..self }
    }

    /// The same for a target's alignments after its optimal one. It has no effect where there are
    /// no E-values.
    pub fn max_evalue_of_copies(self, max_evalue: f64) -> Self {
        Self { max_evalue_of_copies: Some(max_evalue), ..self }
    }

    /// Makes E-values those in a database of so many letters, of which the one that is searched is
    /// a part.
    pub fn database_size(self, letters: u64) -> Self {
        Self { database_size: Some(letters), ..self }
    }

    /// The same for a database whose letters and targets are both known, which gives just its
    /// E-values.
    #[doc(hidden)]
    pub fn part_of(self, letters: u64, targets: usize) -> Self {
        Self { whole: Some((letters, targets)), ..self }
    }

    /// Leaves out hits with a lower [identity](Alignment::identity), in percent.
    pub fn min_identity(self, min_identity: f64) -> Self {
        Self { min_identity, ..self }
    }

    /// Leaves out hits that align a smaller part of the query, in percent.
    pub fn min_coverage(self, min_coverage: f64) -> Self {
        Self { min_coverage, ..self }
    }

    /// Leaves out hits that align a smaller part of the target, in percent.
    pub fn min_target_coverage(self, min_target_coverage: f64) -> Self {
        Self { min_target_coverage, ..self }
    }

    /// Checks that an aligner can make this selection, as every search does.
    ///
    /// # Errors
    ///
    /// [`Error::NoCopies`], [`Error::NoCopiesAlongQuery`] or [`Error::NoStatistics`].
    pub fn check(&self, aligner: &Aligner) -> Result<(), Error> {
        match (self.per_target, aligner.mode(), self.along) {
            (1, ..) | (_, Mode::Local, _) | (_, Mode::Infix, Along::Target) => {}
            (.., Along::Target) => return Err(Error::NoCopies),
            (.., Along::Query) => return Err(Error::NoCopiesAlongQuery),
        }
        match self.max_evalue {
            Some(_) if aligner.statistics().is_none() => Err(Error::NoStatistics),
            _ => Ok(()),
        }
    }

    /// A score that every hit of a query of this length reaches: the minimum that was set or, for
    /// nucleotides under match and mismatch scores, what identity and coverage together imply.
    pub(crate) fn least_score(&self, query_length: usize, aligner: &Aligner) -> i64 {
        let costs = aligner.scoring().costs();
        let coverage = if aligner.mode() == Mode::Infix { 100.0 } else { self.min_coverage };
        let Some((uniform, extend)) = costs.nucleotides.zip(costs.extend) else {
            return self.min_score;
        };
        let (matches, worst) =
            (self.min_identity / 100.0, (costs.open + extend).max(uniform.penalty.into()));
        let per_column = matches * f64::from(uniform.reward) - (1.0 - matches) * worst as f64;
        // An alignment has at least one column for each covered letter. Subtracting 1 keeps the
        // bound safe against rounding.
        let implied = (per_column * coverage / 100.0 * query_length as f64).round() - 1.0;
        if per_column > 0.0 { self.min_score.max(implied as i64) } else { self.min_score }
    }

    pub(crate) fn needs_evalues(&self) -> bool {
        self.max_evalue.or(self.max_evalue_of_copies).is_some()
    }

    /// Whether a target's optimal alignment must be traced to know if it passes.
    pub(crate) fn needs_alignments(&self) -> bool {
        let percentages = [self.min_identity, self.min_coverage, self.min_target_coverage];
        self.max_evalue.is_some() || percentages.iter().any(|&percent| percent > 0.0)
    }

    /// Whether the scores of a target's hits are known only once they are traced.
    pub(crate) fn needs_tracing(&self) -> bool {
        self.needs_alignments() || self.per_target > 1
    }

    /// Whether an alignment of a query and a target of these lengths has the identity and coverage.
    pub(crate) fn admits(&self, alignment: &Alignment, [query, target]: [usize; 2]) -> bool {
        let percent = |aligned: usize, length: usize| 100.0 * aligned as f64 / length.max(1) as f64;
        !self.needs_alignments()
            || (alignment.identity() >= self.min_identity
                && percent(alignment.query.len(), query) >= self.min_coverage
                && percent(alignment.target.len(), target) >= self.min_target_coverage)
    }

    pub(crate) fn admits_evalue(&self, evalue: f64, is_further_copy: bool) -> bool {
        let of_copies = self.max_evalue_of_copies.filter(|_| is_further_copy);
        self.max_evalue.into_iter().chain(of_copies).all(|limit| evalue <= limit)
    }
}

/// The least whole percentage of identity at which every alignment of a whole query scores above
/// `bound`. `None` if even 100% is too little.
pub fn proven_identity(bound: i64, query_length: usize, aligner: &Aligner) -> Option<u8> {
    let is_proven = |&percent: &u8| {
        let selection = Selection::top(1).min_identity(percent.into()).min_coverage(100.0);
        selection.least_score(query_length, aligner) > bound
    };
    (0..=100).rev().take_while(is_proven).last()
}

impl From<Top> for Selection {
    fn from(Top(count): Top) -> Self {
        Self::top(count)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Scoring;

    #[test]
    fn the_proven_identity_is_the_first_to_imply_a_score_above_the_bound() {
        // At 95% identity, 900 columns score at least 855 × 2 − 45 × 5 = 1,485.
        let aligner = Aligner::new(Scoring::dna(), Mode::Local);
        let identity = |bound| proven_identity(bound, 900, &aligner);
        assert_eq!([1483, 1485, 1798, 1800].map(identity), [Some(95), Some(96), Some(100), None]);
    }
}
