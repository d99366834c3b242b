//! Each metric as the recurrence that a textbook gives for it.

use super::{Comparer, Metric, edit_costs, hamming};
use crate::explain::{Problem, Rules, recurrence};
use crate::{Error, Explanation, Mode, Scoring, Strand};

impl Comparer {
    /// The table of one pair, with every optimal alignment. It ignores any maximum distance.
    ///
    /// ```
    /// use hirsch_align::{Alphabet, Comparer, Metric};
    ///
    /// let explanation = Comparer::new(Metric::Edit, Alphabet::Text)?.explain(b"vintner", b"writers")?;
    /// assert_eq!(explanation.cell(7, 7).value, Some(5));
    /// assert_eq!(explanation.optimal().count().to_u64(), Some(3));
    /// # Ok::<(), hirsch_align::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As [`measure`](Self::measure); [`Error::TableTooLarge`] over 200 letters.
    pub fn explain(&self, query: &[u8], target: &[u8]) -> Result<Explanation, Error> {
        let (metric, alphabet) = (&self.metric, self.scoring().alphabet());
        if *metric == Metric::Snps {
            return Err(Error::Scoring("SNPs are counted, and have no table; try hamming".into()));
        }
        let scoring = match metric.is_distance() {
            true => edit_costs(metric).scoring(alphabet),
            false => Scoring::literal(alphabet, 1, 0, [0; 2]),
        };
        let (query, target) = (scoring.encode(query)?, scoring.encode(target)?);
        if *metric == Metric::Hamming {
            hamming::check(query.len(), target.len())?;
        }
        let rules = Rules {
            costs: scoring.costs(),
            span: if *metric == Metric::Substring { Mode::Local } else { Mode::Global }.into(),
            mismatches: matches!(metric, Metric::Edit | Metric::WeightedEdit(_) | Metric::Hamming),
            gaps: !matches!(metric, Metric::Hamming | Metric::Substring),
            sign: if metric.is_distance() { -1 } else { 1 },
        };
        let problem = Problem { rules, query: &query, target: &target, strand: Strand::Forward };
        let quantity = if metric.is_distance() { "distance" } else { "length" };
        Explanation::new(problem, quantity, recurrence::of_metric(metric, scoring.costs()))
    }
}
