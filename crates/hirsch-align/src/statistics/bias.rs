//! Correcting E-values for a protein query's amino acid composition.
//!
//! λ and K hold for typical compositions. A query that is rich in a few amino acids has its chance
//! hits among targets that are rich in the same amino acids, and has far more such hits than λ and
//! K predict. So the targets are modelled as a mixture of the typical composition and the query's
//! own. The correction does not depend on the individual target, so a query's E-values keep the
//! order of its scores.
//!
//! The ungapped λ is the one for which exp(λ × score) averages 1 over typical pairs. Over other
//! pairs, that average is the factor by which each column makes a chance hit likelier.

use super::simulation::AMINO_ACIDS;
use crate::alphabet::CODES;
use crate::{Alphabet, Scoring, Sequence};

/// The share of the query's composition in the mixture. More gives biased queries fewer false hits
/// and fewer true ones. It is fitted to shuffled proteins: see `docs/statistics.md`.
const QUERY_SHARE: f64 = 0.4;

const LETTERS: usize = AMINO_ACIDS.len();

/// exp(λ × score) for each pair of amino acids.
#[derive(Debug, Clone)]
pub(super) struct Bias([[f64; LETTERS]; LETTERS]);

impl Bias {
    /// Finds the ungapped λ by bisection. `None` unless the scoring is for proteins.
    pub(super) fn of(scoring: &Scoring) -> Option<Self> {
        let score = |q: u8, t: u8| scoring.pair_score(q.into(), t.into()).map_or(0.0, f64::from);
        let scores = AMINO_ACIDS.map(|(q, _)| AMINO_ACIDS.map(|(t, _)| score(q, t)));
        let at = |lambda: f64| Self(scores.map(|row| row.map(|score| (lambda * score).exp())));
        (scoring.alphabet() == Alphabet::Protein).then(|| {
            let (mut low, mut high) = (0.0, 8.0);
            for _ in 0..40 {
                let middle = f64::midpoint(low, high);
                if at(middle).average(&typical(), &typical()) < 1.0 {
                    low = middle
                } else {
                    high = middle
                }
            }
            at(low)
        })
    }

    /// The logarithm of the factor by which each column makes a chance hit of this query likelier
    /// than one of a typical query. It is never below 0.
    pub(super) fn excess(&self, query: &Sequence) -> f64 {
        let mut counts = [0_u32; CODES];
        query.codes().iter().for_each(|&code| counts[usize::from(code) % CODES] += 1);
        let code = |letter: u8| usize::from(Alphabet::Protein.codes()[usize::from(letter)]);
        let own = shares(AMINO_ACIDS.map(|(letter, _)| counts[code(letter)]));
        let average = QUERY_SHARE * self.average(&own, &own)
            + (1.0 - QUERY_SHARE) * self.average(&own, &typical());
        average.max(1.0).ln()
    }

    fn average(&self, query: &[f64; LETTERS], target: &[f64; LETTERS]) -> f64 {
        let row = |row: &[f64; LETTERS]| {
            row.iter().zip(target).map(|(odds, share)| odds * share).sum::<f64>()
        };
        self.0.iter().zip(query).map(|(odds, share)| share * row(odds)).sum()
    }
}

fn typical() -> [f64; LETTERS] {
    shares(AMINO_ACIDS.map(|(_, count)| count))
}

fn shares(counts: [u32; LETTERS]) -> [f64; LETTERS] {
    let total = counts.iter().sum::<u32>().max(1);
    counts.map(|count| f64::from(count) / f64::from(total))
}
