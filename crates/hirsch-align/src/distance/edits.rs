//! Edit distances, computed as global (Needleman–Wunsch) alignments.
//!
//! The vector kernels have one gap cost for insertions and deletions. But every way to edit n
//! letters into m has m − n more insertions than deletions, so each can be charged the mean of the
//! two costs, and the difference added afterwards. If that mean is not a whole number, a match
//! score of 1 supplies the missing half (see `scoring::reduction`):
//!
//! ```text
//! 2 × cost = match × (n + m) + (insertion − deletion) × (m − n) − 2 × score
//! ```
//!
//! The optimal alignments, and the ties between them, stay the same.

use super::EditCosts;
use super::costs::Weights;
use crate::{Aligner, Alignment, Alphabet, Error, Mode, Scoring, Sequence};

type Pair<'a> = (&'a Sequence, &'a Sequence);

/// An aligner whose scores convert to edit costs.
#[derive(Debug, Clone)]
pub(super) struct EditAligner {
    pub aligner: Aligner,
    /// The aligner for pairs whose query and target were exchanged, if the costs are not symmetric.
    pub transposed: Option<Aligner>,
    reward: i64,
    /// The cost of an insertion minus that of a deletion, if the aligner charges both their mean.
    skew: i64,
}

impl EditAligner {
    pub(super) fn new(costs: &EditCosts, alphabet: Alphabet) -> Self {
        let global = |scoring| Aligner::new(scoring, Mode::Global);
        if let Weights::Uniform { substitution, insertion, deletion } = costs.0 {
            let (gap, reward) = ((insertion + deletion) / 2, (insertion + deletion) % 2);
            if substitution >= reward {
                let scoring = Scoring::literal(alphabet, reward, substitution - reward, [gap; 2]);
                let (reward, skew) = (reward.into(), (insertion - deletion).into());
                return Self { aligner: global(scoring), transposed: None, reward, skew };
            }
        }
        let transposed = Some(costs.transposed()).filter(|transposed| transposed != costs);
        let transposed = transposed.map(|costs| global(costs.scoring(alphabet)));
        Self { aligner: global(costs.scoring(alphabet)), transposed, reward: 0, skew: 0 }
    }

    /// The cost of each pair. A pair that costs more than `max_cost` may be given any cost above
    /// `max_cost`.
    pub(super) fn costs(&self, pairs: &[Pair], max_cost: Option<u64>) -> Result<Vec<u64>, Error> {
        let min_score = max_cost.and_then(|max_cost| {
            let max_cost = i64::try_from(max_cost).ok()?;
            pairs.iter().map(|&pair| self.offset(pair).saturating_sub(max_cost)).min()
        });
        let scores = match &self.transposed {
            None => scores(&self.aligner, pairs.iter().copied(), min_score)?,
            Some(transposed) => {
                let is_transposed = |(query, target): &Pair| query.len() > target.len();
                let all = pairs.iter().copied();
                let kept = scores(
                    &self.aligner,
                    all.clone().filter(|pair| !is_transposed(pair)),
                    min_score,
                )?;
                let others = scores(transposed, all.filter(is_transposed), min_score)?;
                let mut sides = [kept.into_iter(), others.into_iter()];
                pairs
                    .iter()
                    .filter_map(|pair| sides[usize::from(is_transposed(pair))].next())
                    .collect()
            }
        };
        Ok(pairs
            .iter()
            .zip(scores)
            .map(|(&pair, score)| self.offset(pair).abs_diff(score))
            .collect())
    }

    /// The cheapest edits of each pair, with their cost as the score.
    pub(super) fn alignments(&self, pairs: &[Pair]) -> Result<Vec<Alignment>, Error> {
        let mut alignments = self.aligner.align_pairs(pairs)?;
        for (alignment, &pair) in alignments.iter_mut().zip(pairs) {
            alignment.score = self.offset(pair) - alignment.score;
        }
        Ok(alignments)
    }

    /// The constant that an alignment's score and its cost add up to, for any alignment of this
    /// pair.
    fn offset(&self, (query, target): Pair) -> i64 {
        let (n, m) = (query.len() as i64, target.len() as i64);
        (self.reward * (n + m) + self.skew * (m - n)) / 2
    }
}

/// Scores each pair with its shorter sequence as the query, because the kernels' memory is linear
/// in the query.
fn scores<'a>(
    aligner: &Aligner,
    pairs: impl Iterator<Item = Pair<'a>>,
    min_score: Option<i64>,
) -> Result<Vec<i64>, Error> {
    let pairs: Vec<_> =
        pairs.map(|(a, b)| if a.len() > b.len() { (b, a) } else { (a, b) }).collect();
    match min_score {
        Some(min_score) => aligner.clone().with_min_score(min_score).score_pairs(&pairs),
        None => aligner.score_pairs(&pairs),
    }
}
