//! Each metric as the recurrence that a textbook gives for it.

use super::{Comparer, Metric, edit_costs, hamming};
use crate::explain::recurrence::choice;
use crate::explain::{Problem, Rules};
use crate::scoring::Costs;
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
        Explanation::new(problem, quantity, recurrence(metric, scoring.costs()))
    }
}

/// The recurrence of a metric. `costs` score each edit as minus its cost.
fn recurrence(metric: &Metric, costs: &Costs) -> String {
    let edits = |diagonal: &str, insertion: &str, deletion: &str| {
        let terms = [
            format!("↖ H(i-1, j-1){diagonal}"),
            format!("← H(i, j-1) + {insertion}"),
            format!("↑ H(i-1, j) + {deletion}"),
        ];
        format!("H(0, 0) = 0\n{}\ndistance = H(n, m)", choice("H(i, j) = min of", &terms))
    };
    match metric {
        Metric::WeightedEdit(weights) if weights.is_by_letter() => {
            edits(" + cost(q[i], t[j])", "cost(-, t[j])", "cost(q[i], -)")
        }
        Metric::Edit | Metric::WeightedEdit(_) => {
            // Codes 1 and 2 are two different letters in every alphabet, so they give the mismatch
            // cost.
            let diagonal = format!(" + (0 if q[i] = t[j], else {})", -costs.pair(1, 2));
            edits(&diagonal, &costs.deletion(1).to_string(), &costs.insertion(1).to_string())
        }
        Metric::Indel => edits(", if q[i] = t[j]", "1", "1"),
        Metric::Hamming | Metric::Snps => {
            "H(0, 0) = 0\nH(i, i) = ↖ H(i-1, i-1) + (0 if q[i] = t[i], else 1)\ndistance = H(n, n)"
                .to_owned()
        }
        Metric::Lcs => {
            let terms = ["↖ H(i-1, j-1) + 1, if q[i] = t[j]", "← H(i, j-1)", "↑ H(i-1, j)"];
            let choice = choice("H(i, j) = max of", &terms.map(str::to_owned));
            format!("H(0, 0) = 0\n{choice}\nlength  = H(n, m)")
        }
        Metric::Substring => "H(i, 0) = H(0, j) = 0\n\
            H(i, j) = ↖ H(i-1, j-1) + 1 if q[i] = t[j], else 0\n\
            length  = the highest H(i, j)"
            .to_owned(),
    }
}
