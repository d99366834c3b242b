//! Distances between sequences, and their common subsequences and substrings.

mod bytes;
mod costs;
mod edits;
mod explain;
mod hamming;
mod metric;
mod substring;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use rayon::prelude::*;

pub use self::bytes::{
    edit_distance, edit_distance_within, hamming_distance, indel_distance,
    longest_common_subsequence, longest_common_substring,
};
pub use self::costs::EditCosts;
use self::edits::EditAligner;
pub use self::metric::Metric;
use crate::sequence::with_pair_codes;
use crate::{Aligner, Alignment, Alphabet, Error, Mode, Op, Scoring, Sequence, SimdLevel, Strands};

/// Measures pairs of sequences by one [`Metric`], on the current `rayon` thread pool.
///
/// A letter matches itself and no other: N equals N, and does not equal A.
///
/// ```
/// use hirsch_align::{Alphabet, Comparer, Metric};
///
/// let comparer = Comparer::new(Metric::Edit, Alphabet::Text)?;
/// let (query, target) = ("naïve".as_bytes(), "knave".as_bytes());
/// assert_eq!(comparer.measure(query, target)?, Some(2));
/// assert_eq!(comparer.witness(query, target)?.unwrap().cigar.to_string(), "1D2=1I2=");
/// assert_eq!(comparer.with_max_distance(1)?.measure(query, target)?, None);
/// # Ok::<(), hirsch_align::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct Comparer {
    metric: Metric,
    edit_aligner: EditAligner,
    max_distance: Option<u64>,
}

impl Comparer {
    /// A comparer on the fastest instruction set of this CPU.
    ///
    /// # Errors
    ///
    /// [`Error::Scoring`] if the metric's costs do not suit the alphabet.
    pub fn new(metric: Metric, alphabet: Alphabet) -> Result<Self, Error> {
        let costs = edit_costs(&metric);
        if !costs.suits(alphabet) {
            return Err(Error::Scoring(format!("{costs} are not for {alphabet}")));
        }
        if metric == Metric::Snps && alphabet == Alphabet::Text {
            return Err(Error::Scoring(
                "SNPs are of nucleotides or amino acids, and not of text".into(),
            ));
        }
        let mut edit_aligner = EditAligner::new(&costs, alphabet);
        if metric.keeps_gaps() {
            let mut scoring = edit_aligner.aligner.scoring().clone();
            scoring.keeps_gaps = true;
            edit_aligner.aligner = Aligner::new(scoring, Mode::Global);
        }
        Ok(Self { edit_aligner, metric, max_distance: None })
    }

    /// Gives up on a pair as soon as its distance is sure to be over `max_distance`, and reports
    /// `None`.
    ///
    /// # Errors
    ///
    /// [`Error::Scoring`] if the metric [is no distance](Metric::is_distance).
    pub fn with_max_distance(self, max_distance: u64) -> Result<Self, Error> {
        if !self.metric.is_distance() {
            let cause = format!("the {} is no distance, so it has no maximum", self.metric);
            return Err(Error::Scoring(cause));
        }
        Ok(Self { max_distance: Some(max_distance), ..self })
    }

    /// Sets the instruction set.
    ///
    /// # Errors
    ///
    /// If this CPU lacks it.
    pub fn with_simd(mut self, simd: SimdLevel) -> Result<Self, Error> {
        self.edit_aligner.aligner = self.edit_aligner.aligner.with_simd(simd)?;
        self.edit_aligner.transposed =
            self.edit_aligner.transposed.map(|aligner| aligner.with_simd(simd)).transpose()?;
        Ok(self)
    }

    /// As [`Aligner::with_progress`](crate::Aligner::with_progress). [`Metric::Hamming`] and
    /// [`Metric::Substring`] take linear time, and report no progress.
    pub fn with_progress(mut self, progress: impl Fn(u64) + Send + Sync + 'static) -> Self {
        let (first, edit_aligner) = (Arc::new(progress), &mut self.edit_aligner);
        let second = Arc::clone(&first);
        edit_aligner.aligner =
            edit_aligner.aligner.clone().with_progress(move |cells| first(cells));
        edit_aligner.transposed =
            edit_aligner.transposed.take().map(|aligner| aligner.with_progress(move |n| second(n)));
        self
    }

    /// The metric.
    pub fn metric(&self) -> &Metric {
        &self.metric
    }

    /// The scoring with which to encode sequences for this comparer. Its scores are not the
    /// metric's values.
    pub fn scoring(&self) -> &Scoring {
        self.edit_aligner.aligner.scoring()
    }

    /// The metric's value for one pair, or `None` if that is over the maximum.
    ///
    /// # Errors
    ///
    /// As [`Scoring::encode`] and [`measure_pairs`](Self::measure_pairs).
    pub fn measure(&self, query: &[u8], target: &[u8]) -> Result<Option<u64>, Error> {
        let (query, target) = (self.scoring().encode(query)?, self.scoring().encode(target)?);
        Ok(self.measure_pairs(&[(&query, &target)])?[0])
    }

    /// An alignment whose score is the metric's value, or `None` if that value is over the maximum.
    /// For a distance its columns show the edits; otherwise its matches are the common subsequence
    /// or substring.
    ///
    /// # Errors
    ///
    /// As [`measure`](Self::measure).
    pub fn witness(&self, query: &[u8], target: &[u8]) -> Result<Option<Alignment>, Error> {
        let (query, target) = (self.scoring().encode(query)?, self.scoring().encode(target)?);
        Ok(self.witness_pairs(&[(&query, &target)])?.swap_remove(0))
    }

    /// The value of each (query, target) pair. Short pairs go much faster in hundreds than one by
    /// one. A distance needs memory linear in the shorter sequence.
    ///
    /// # Errors
    ///
    /// If a sequence was not encoded for its [`scoring`](Self::scoring);
    /// [`Error::UnequalLengths`] for [`Metric::Hamming`].
    pub fn measure_pairs(
        &self,
        pairs: &[(&Sequence, &Sequence)],
    ) -> Result<Vec<Option<u64>>, Error> {
        let max_distance = self.max_distance.unwrap_or(u64::MAX);
        let mut values = match self.metric {
            Metric::Hamming => self.each(pairs, |q, t| hamming::distance(q, t, max_distance))?,
            Metric::Snps => {
                self.each(pairs, |q, t| hamming::snps(q, t, self.scoring().alphabet()))?
            }
            Metric::Substring => {
                self.each(pairs, |q, t| substring::alignment(q, t).score as u64)?
            }
            _ => self.edit_aligner.costs(pairs, self.max_distance)?,
        };
        if self.metric == Metric::Lcs {
            for (value, (query, target)) in values.iter_mut().zip(pairs) {
                *value = (query.len() as u64 + target.len() as u64 - *value) / 2;
            }
        }
        Ok(values.into_iter().map(|value| (value <= max_distance).then_some(value)).collect())
    }

    /// The [`witness`](Self::witness) of each pair, in memory linear in its lengths.
    ///
    /// # Errors
    ///
    /// As [`measure_pairs`](Self::measure_pairs).
    pub fn witness_pairs(
        &self,
        pairs: &[(&Sequence, &Sequence)],
    ) -> Result<Vec<Option<Alignment>>, Error> {
        if self.max_distance.is_none() {
            return Ok(self.alignments(pairs)?.into_iter().map(Some).collect());
        }
        let values = self.measure_pairs(pairs)?;
        let near: Vec<_> =
            pairs.iter().zip(&values).filter_map(|(&pair, v)| v.map(|_| pair)).collect();
        let mut alignments = self.alignments(&near)?.into_iter();
        Ok(values.iter().map(|value| value.and_then(|_| alignments.next())).collect())
    }

    fn alignments(&self, pairs: &[(&Sequence, &Sequence)]) -> Result<Vec<Alignment>, Error> {
        let mut alignments = match self.metric {
            Metric::Hamming => self.each(pairs, hamming::alignment)?,
            Metric::Snps => {
                self.each(pairs, |q, t| hamming::snp_alignment(q, t, self.scoring().alphabet()))?
            }
            Metric::Substring => self.each(pairs, substring::alignment)?,
            _ => self.edit_aligner.alignments(pairs)?,
        };
        if self.metric == Metric::Lcs {
            alignments
                .iter_mut()
                .for_each(|found| found.score = found.cigar.count(Op::Match) as i64);
        }
        Ok(alignments)
    }

    /// Runs `job` on the codes of each pair.
    fn each<T: Send>(
        &self,
        pairs: &[(&Sequence, &Sequence)],
        job: impl Fn(&[u8], &[u8]) -> T + Sync,
    ) -> Result<Vec<T>, Error> {
        let run = |&(query, target): &(&Sequence, &Sequence)| {
            self.scoring().check(query, Strands::Forward)?;
            self.scoring().check(target, Strands::Forward)?;
            if self.metric.keeps_gaps() {
                hamming::check(query.len(), target.len())?;
            }
            with_pair_codes(query, target, &job)
        };
        // Collect all results first, so that the error is that of the first failing pair whatever
        // the number of threads.
        pairs.par_iter().map(run).collect::<Vec<_>>().into_iter().collect()
    }
}

fn edit_costs(metric: &Metric) -> EditCosts {
    match metric {
        Metric::WeightedEdit(costs) => costs.clone(),
        Metric::Indel | Metric::Lcs => EditCosts::INDELS,
        Metric::Edit | Metric::Hamming | Metric::Snps | Metric::Substring => EditCosts::UNIT,
    }
}
