//! How surprising a local score is (Karlin and Altschul 1990; Altschul et al. 2001 for gaps).
//!
//! Unrelated sequences of lengths m and n have K × m × n × exp(−λ × S) local alignments that score
//! S or more, on average. Such an alignment is about α × S + β letters long and cannot start
//! nearer than that to a sequence's end, which shortens m and n.

mod evalue;
mod published;
pub(crate) mod simulation;

use std::borrow::Cow;
use std::ops::Range;

pub(crate) use self::evalue::{EvalueScale, SearchSpace};
pub use crate::karlin_altschul::Statistics;
use crate::karlin_altschul::{Bias, Model};
use crate::{Aligner, Alignment, Mode, Op, Scoring, Sequence, Strand};

/// How surprising a score is.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Significance {
    /// The number of hits at least this good that unrelated sequences would give, on average.
    pub evalue: f64,
    /// The score on a scale that all scorings share.
    pub bit_score: f64,
}

impl Model {
    fn of(scoring: &Scoring) -> Option<Self> {
        let statistics = published::look_up(scoring).or_else(|| simulation::estimate(scoring))?;
        Some(Self { statistics, alphabet: scoring.alphabet(), bias: Bias::of(scoring) })
    }
}

impl Aligner {
    /// The parameters behind E-values: published ones where the scoring has them, and otherwise
    /// from a simulation with a fixed seed, which runs once and takes a fraction of a second.
    ///
    /// `None` outside local mode, for text, and for a scoring so generous that unrelated sequences
    /// align from end to end.
    pub fn statistics(&self) -> Option<&Statistics> {
        Some(&self.model()?.statistics)
    }

    fn model(&self) -> Option<&Model> {
        if self.mode() != Mode::Local {
            return None;
        }
        // Not `get_or_init`: a thread that waits within the simulation may pick up another task
        // that asks for this model, and would then wait for itself.
        if self.model.get().is_none() {
            let _ = self.model.set(Model::of(self.scoring()));
        }
        self.model.get()?.as_ref()
    }

    /// The E-value and bit score of a query's score among `targets` targets that have
    /// `target_letters` letters in all. Trying both strands doubles the E-value. `None` without
    /// [`statistics`](Self::statistics).
    ///
    /// It assumes a target of the mean length, and letters of ordinary composition. A search
    /// reports [`alignment_significance`](Self::alignment_significance), which knows both.
    ///
    /// ```
    /// use hirsch_align::{Aligner, Mode, Scoring};
    ///
    /// let aligner = Aligner::new(Scoring::dna(), Mode::Local);
    /// let query = aligner.scoring().encode(&b"ACGT".repeat(25))?;
    /// let twenty_matches = aligner.significance(40, &query, 1_000_000, 1).unwrap();
    /// assert_eq!(format!("{:.0e}", twenty_matches.evalue), "3e-4");
    /// # Ok::<(), hirsch_align::Error>(())
    /// ```
    pub fn significance(
        &self,
        score: i64,
        query: &Sequence,
        target_letters: u64,
        targets: usize,
    ) -> Option<Significance> {
        let space = SearchSpace::new(target_letters, targets, None);
        let mean_length = (target_letters / targets.max(1) as u64) as usize;
        Some(self.evalue_scale(query.len(), space)?.of_score(score, mean_length))
    }

    /// The E-value and bit score of an alignment of a query to one of `targets` targets that have
    /// `target_letters` letters in all. The E-value allows for the composition of the aligned
    /// letters, and with proteins for the target's length. `None` without
    /// [`statistics`](Self::statistics), or if the alignment does not fit the sequences.
    ///
    /// ```
    /// use hirsch_align::{Aligner, Mode, Scoring};
    ///
    /// let aligner = Aligner::new(Scoring::dna(), Mode::Local);
    /// let evalue_on_itself = |letters: &[u8]| {
    ///     let (sequence, alignment) = (aligner.scoring().encode(letters)?, aligner.align(letters, letters)?);
    ///     let found = aligner.alignment_significance(&alignment, &sequence, &sequence, 1_000_000, 1);
    ///     Ok::<_, hirsch_align::Error>(found.unwrap().evalue)
    /// };
    /// assert!(evalue_on_itself(b"GATTACAGGCTTAACGTCATGGACCGATC")? < 1e-9);
    /// assert!(evalue_on_itself(b"CACACACACACACACACACACACACACAC")? > 1.0);
    /// # Ok::<(), hirsch_align::Error>(())
    /// ```
    pub fn alignment_significance(
        &self,
        alignment: &Alignment,
        query: &Sequence,
        target: &Sequence,
        target_letters: u64,
        targets: usize,
    ) -> Option<Significance> {
        let scale =
            self.evalue_scale(query.len(), SearchSpace::new(target_letters, targets, None))?;
        let spans = |range: &Range<usize>, length: usize, has_letter: fn(Op) -> bool| {
            let runs = alignment.cigar.runs().filter(|&(op, _)| has_letter(op));
            let letters: usize = runs.map(|(_, length)| length).sum();
            range.end <= length && range.start.checked_add(letters) == Some(range.end)
        };
        if !spans(&alignment.query, query.len(), Op::has_query)
            || !spans(&alignment.target, target.len(), Op::has_target)
        {
            return None;
        }
        let (mut alignment, mut query) = (Cow::Borrowed(alignment), Cow::Borrowed(query));
        if alignment.strand == Strand::Reverse {
            // Mirroring the range again gives the one on the reverse complement.
            alignment.to_mut().onto_reverse_strand(query.len());
            query = Cow::Owned(query.reverse_complement());
        }
        Some(scale.of_alignment(&alignment, [query.codes(), target.codes()], target.len()))
    }

    /// The least positive score whose [E-value](Self::significance) is at most `max_evalue`, for a
    /// nucleotide query among `targets` targets that have `target_letters` letters in all. `None`
    /// without [`statistics`](Self::statistics), and for proteins. If no E-value is that low, as when `max_evalue` is
    /// negative, it is a score that no alignment reaches.
    ///
    /// ```
    /// use hirsch_align::{Aligner, Mode, Scoring};
    ///
    /// let aligner = Aligner::new(Scoring::dna(), Mode::Local);
    /// let query = aligner.scoring().encode(&b"ACGT".repeat(25))?;
    /// let score = aligner.min_score_for_evalue(0.001, &query, 1_000_000, 1).unwrap();
    /// let evalue = |score| aligner.significance(score, &query, 1_000_000, 1).unwrap().evalue;
    /// assert!(evalue(score) <= 0.001 && evalue(score - 1) > 0.001);
    /// # Ok::<(), hirsch_align::Error>(())
    /// ```
    pub fn min_score_for_evalue(
        &self,
        max_evalue: f64,
        query: &Sequence,
        target_letters: u64,
        targets: usize,
    ) -> Option<i64> {
        let space = SearchSpace::new(target_letters, targets, None);
        self.evalue_scale(query.len(), space)?.min_score_anywhere(max_evalue)
    }

    /// For a query of so many letters.
    pub(crate) fn evalue_scale(&self, query: usize, space: SearchSpace) -> Option<EvalueScale<'_>> {
        Some(EvalueScale::new(self.model()?, query, self.strands().each().len(), space))
    }
}

#[cfg(test)]
mod tests;
