//! Parameters from the local scores of random sequences, which follow a Gumbel distribution.

use std::f64::consts::{EULER_GAMMA, PI};

use super::Statistics;
use crate::karlin_altschul::{AMINO_ACIDS, BASES};
use crate::{Aligner, Alphabet, Mode, Scoring, Sequence};

/// Each random query is scored against this many targets, which fills the widest vector.
const TARGETS_PER_QUERY: usize = 64;

/// The length of the random sequences, and the number of queries. More of either gives more
/// precise parameters and takes longer. Changing them changes E-values.
const SAMPLE: (usize, usize) = (1000, 96);

/// The smaller sample for gap costs by letter. Changing it changes E-values too.
const SMALL_SAMPLE: (usize, usize) = (400, 16);

/// The number of groups of targets, which the queries use in turn. More make the pairs more
/// independent.
const TARGET_GROUPS: usize = 4;

/// If chance alignments cover more than this share of a sequence, scores grow linearly with
/// length, and the Gumbel distribution does not apply.
const MAX_ALIGNED_SHARE: f64 = 0.25;

/// Fits the parameters to random pairs. `None` for text, and if chance alignments are too long to
/// be local.
pub(super) fn estimate(scoring: &Scoring) -> Option<Statistics> {
    let letters: &[_] = match scoring.alphabet() {
        Alphabet::Dna => &BASES,
        Alphabet::Protein => &AMINO_ACIDS,
        Alphabet::Text => return None,
    };
    let (length, count) = if scoring.gap().is_some() { SAMPLE } else { SMALL_SAMPLE };
    let mut random = Random::new(letters);
    let mut sample = |count: usize| -> Option<Vec<Sequence>> {
        (0..count).map(|_| scoring.encode(&random.letters(length)).ok()).collect()
    };
    let (queries, targets) = (sample(count)?, sample(TARGET_GROUPS * TARGETS_PER_QUERY)?);
    let aligner = Aligner::new(scoring.clone(), Mode::Local);

    let traced = aligner.align_pairs(&queries.iter().zip(&targets).collect::<Vec<_>>()).ok()?;
    let hit_length =
        mean(traced.iter().map(|found| (found.query.len() + found.target.len()) as f64 / 2.0));
    if hit_length == 0.0 || hit_length > length as f64 * MAX_ALIGNED_SHARE {
        return None;
    }
    let alpha = hit_length / mean(traced.iter().map(|found| found.score as f64));

    let groups = queries.iter().zip(targets.chunks(TARGETS_PER_QUERY).cycle());
    let pairs: Vec<_> = groups
        .flat_map(|(query, targets)| targets.iter().map(move |target| (query, target)))
        .collect();
    let scores = aligner.score_pairs(&pairs).ok()?;
    let average = mean(scores.iter().map(|&score| score as f64));
    let variance = mean(scores.iter().map(|&score| (score as f64 - average).powi(2)));

    // Scores are multiples of a step, as if a continuous Gumbel variable were rounded down. The
    // mean and the variance are corrected for that.
    let pair_scores =
        letters.iter().flat_map(|q| letters.iter().map(move |t| (q.0.into(), t.0.into())));
    let step = pair_scores
        .filter_map(|(q, t)| scoring.pair_score(q, t))
        .fold(0, |step, score| gcd(step, score.into()));
    let apparent = PI / (6.0 * (variance - (step * step) as f64 / 12.0)).sqrt();
    let mode = average + step as f64 / 2.0 - EULER_GAMMA / apparent;
    // Correct for the edge effect: higher scores need longer alignments, which have fewer cells to
    // start in, so they seem rarer than they are.
    let room = length as f64 - hit_length;
    let lambda = apparent - 2.0 * alpha / room;
    let k = (lambda * mode).exp() / (room * room);
    (lambda > 0.0 && k.is_normal()).then_some(Statistics { lambda, k, alpha, beta: 0.0, step })
}

fn mean(values: impl ExactSizeIterator<Item = f64>) -> f64 {
    let count = values.len() as f64;
    values.sum::<f64>() / count
}

pub(super) fn gcd(a: i64, b: i64) -> i64 {
    if b == 0 { a.abs() } else { gcd(b, a % b) }
}

/// Random letters from SplitMix64. The generator is written out here, so that an update of a
/// dependency cannot change an E-value.
pub(crate) struct Random {
    state: u64,
    /// Each letter, repeated in proportion to its frequency, so that a uniform draw has that
    /// frequency.
    urn: Vec<u8>,
}

impl Random {
    pub(crate) fn new(letters: &[(u8, u32)]) -> Self {
        let urn =
            letters.iter().flat_map(|&(letter, count)| std::iter::repeat_n(letter, count as usize));
        Self { state: 1990, urn: urn.collect() }
    }

    pub(crate) fn letters(&mut self, length: usize) -> Vec<u8> {
        let next = |_| {
            self.state = self.state.wrapping_add(0x9E37_79B9_7F4A_7C15);
            let bits = (self.state ^ self.state >> 30).wrapping_mul(0xBF58_476D_1CE4_E5B9);
            let bits = (bits ^ bits >> 27).wrapping_mul(0x94D0_49BB_1331_11EB);
            self.urn[(((bits >> 32) * self.urn.len() as u64) >> 32) as usize]
        };
        (0..length).map(next).collect()
    }
}
