//! How much of an alignment's score low complexity explains.
//!
//! λ and K hold for typical sequences. Two unrelated stretches that are rich in the same few
//! letters, or repeat the same short word, align far better than they predict. But they also align
//! well when they are shifted against each other, and homologues do not. So each aligned target
//! letter is scored against the query letters *near* its partner, and what that gains is the
//! alignment's *bias*, which is taken off λ × score.
//!
//! Each shift has a weight, which grows while the shift matches and is partly shared out again
//! after each column (the fixed-share rule of Herbster and Warmuth 1998). Even weights measure the
//! local composition, as HMMER's second null model does, and uneven ones follow a repeat's period.

use std::array;

use crate::alphabet::CODES;
use crate::{Alignment, Alphabet, Scoring};

/// Letters and their frequencies, after Robinson and Robinson (1991), as in BLAST.
#[rustfmt::skip]
pub(crate) const AMINO_ACIDS: [(u8, u32); 20] = [
    (b'A', 7805), (b'C', 1925), (b'D', 5364), (b'E', 6295), (b'F', 3856),
    (b'G', 7377), (b'H', 2199), (b'I', 5142), (b'K', 5744), (b'L', 9019),
    (b'M', 2243), (b'N', 4487), (b'P', 5203), (b'Q', 4264), (b'R', 5129),
    (b'S', 7120), (b'T', 5841), (b'V', 6441), (b'W', 1330), (b'Y', 3216),
];

pub(crate) const BASES: [(u8, u32); 4] = [(b'A', 1), (b'C', 1), (b'G', 1), (b'T', 1)];

/// The shifts that are tried, half of them to each side. More catch longer periods, and take more
/// from true homologues.
const SHIFTS: usize = 48;

/// The part of the weights that is shared out evenly after each column. Less follows a repeat more
/// closely, and misses more of a mere composition.
const SHARED: f32 = 0.3;

/// The least odds of a pair, which keeps the weights and their products from underflowing.
const MIN_ODDS: f64 = 1e-6;

/// The columns whose odds are multiplied before a logarithm is taken.
const FACTORS: usize = 16;

/// The query letters whose odds are looked up at a time.
const PROFILE_LETTERS: usize = 1024;

/// exp(λ × score) for each target code and query code, where λ is that without gaps. These *odds*
/// average 1 over typical pairs, and are taken as 1 for ambiguous letters.
#[derive(Debug, Clone)]
pub(crate) struct Bias(Box<[[f32; CODES]; CODES]>);

impl Bias {
    /// Finds the ungapped λ by bisection.
    pub(crate) fn of(scoring: &Scoring) -> Self {
        let alphabet = scoring.alphabet();
        let letters: &[_] = if alphabet == Alphabet::Protein { &AMINO_ACIDS } else { &BASES };
        let total: u32 = letters.iter().map(|&(_, count)| count).sum();
        let typical = Vec::from_iter(letters.iter().map(|&(letter, count)| {
            (alphabet.codes()[usize::from(letter)], f64::from(count) / f64::from(total))
        }));
        let pairs = || typical.iter().flat_map(|query| typical.iter().map(move |to| (query, to)));
        let odds = |lambda: f64, q: u8, t: u8| (lambda * scoring.costs().pair(q, t) as f64).exp();
        let (mut low, mut high) = (0.0, 8.0);
        for _ in 0..40 {
            let middle = f64::midpoint(low, high);
            let average: f64 = pairs().map(|(q, t)| q.1 * t.1 * odds(middle, q.0, t.0)).sum();
            if average < 1.0 { low = middle } else { high = middle }
        }
        let mut table = Box::new([[1.0; CODES]; CODES]);
        for (&(q, _), &(t, _)) in pairs() {
            table[usize::from(t)][usize::from(q)] = odds(low, q, t).max(MIN_ODDS) as f32;
        }
        Self(table)
    }

    /// The bias of an alignment of these letter codes, in nats. It is never below 0, so a score
    /// alone bounds the E-value from below.
    pub(crate) fn nats(&self, alignment: &Alignment, query: &[u8], target: &[u8]) -> f64 {
        let even: [f32; SHIFTS] =
            array::from_fn(|shift| f32::from(shift != SHIFTS / 2) / (SHIFTS - 1) as f32);
        let (mut weights, shared) = (even, even.map(|weight| SHARED * weight));
        let mut profile = Profile::new(self, query, alignment.query.end);
        let (mut nats, mut product) = (0.0, 1.0_f64);
        for (count, (row, column)) in aligned_pairs(alignment).enumerate() {
            let odds = profile.near(row, target[column]);
            weights = array::from_fn(|shift| weights[shift] * odds[shift]);
            let total = sum(&weights);
            let kept = (1.0 - SHARED) / total;
            weights = array::from_fn(|shift| kept * weights[shift] + shared[shift]);
            product *= f64::from(total);
            if count % FACTORS == FACTORS - 1 {
                (nats, product) = (nats + product.ln(), 1.0);
            }
        }
        (nats + product.ln()).max(0.0)
    }
}

/// The positions in the query and the target of each column that has no gap.
fn aligned_pairs(alignment: &Alignment) -> impl Iterator<Item = (usize, usize)> {
    let (mut row, mut column) = (alignment.query.start, alignment.target.start);
    alignment.cigar.runs().flat_map(move |(op, length)| {
        let pairs = (row..).zip(column..);
        row += if op.has_query() { length } else { 0 };
        column += if op.has_target() { length } else { 0 };
        pairs.take(if op.has_query() && op.has_target() { length } else { 0 })
    })
}

/// Adds in an order that vectors can follow, and that is the same on every machine.
fn sum(weights: &[f32; SHIFTS]) -> f32 {
    let mut lanes = [0.0; 8];
    for chunk in weights.as_chunks::<8>().0 {
        lanes = array::from_fn(|lane| lanes[lane] + chunk[lane]);
    }
    let [a, b, c, d]: [f32; 4] = array::from_fn(|lane| lanes[lane] + lanes[lane + 4]);
    (a + c) + (b + d)
}

/// The odds of a part of the query against each target letter that has been met there.
struct Profile<'a> {
    bias: &'a Bias,
    query: &'a [u8],
    /// The end of the query's aligned letters, and the start of those in `rows`.
    end: usize,
    start: usize,
    rows: [Vec<f32>; CODES],
}

impl<'a> Profile<'a> {
    fn new(bias: &'a Bias, query: &'a [u8], end: usize) -> Self {
        Self { bias, query, end, start: usize::MAX, rows: Default::default() }
    }

    /// The odds of a target letter against the query letters around `position`; 1 beyond the query.
    fn near(&mut self, position: usize, code: u8) -> &[f32] {
        if position.checked_sub(self.start).is_none_or(|offset| offset >= PROFILE_LETTERS) {
            self.start = position;
            self.rows.iter_mut().for_each(Vec::clear);
        }
        let (code, start) = (usize::from(code) % CODES, self.start);
        let row = &mut self.rows[code];
        if row.is_empty() {
            let length = PROFILE_LETTERS.min(self.end - start) + SHIFTS;
            let letters = self.query[start.saturating_sub(SHIFTS / 2)..].iter().take(length);
            row.reserve(length + SHIFTS);
            row.resize((SHIFTS / 2).saturating_sub(start), 1.0);
            row.extend(letters.map(|&other| self.bias.0[code][usize::from(other) % CODES]));
            row.resize(length, 1.0);
        }
        &row[position - start..][..SHIFTS]
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::statistics::simulation::Random;
    use crate::{Aligner, Mode};

    /// The definition, without the profile and in full precision.
    fn plain(bias: &Bias, alignment: &Alignment, query: &[u8], target: &[u8]) -> f64 {
        let half = SHIFTS as isize / 2;
        let shifts = Vec::from_iter((-half..half).filter(|&shift| shift != 0));
        let (even, shared) = (1.0 / shifts.len() as f64, f64::from(SHARED));
        let (mut weights, mut nats) = (vec![even; shifts.len()], 0.0);
        for (row, column) in aligned_pairs(alignment) {
            for (weight, &shift) in weights.iter_mut().zip(&shifts) {
                let letter = row.checked_add_signed(shift).and_then(|row| query.get(row));
                let odds = &bias.0[usize::from(target[column])];
                *weight *= letter.map_or(1.0, |&letter| odds[usize::from(letter)].into());
            }
            let total: f64 = weights.iter().sum();
            weights
                .iter_mut()
                .for_each(|weight| *weight = (1.0 - shared) * *weight / total + shared * even);
            nats += total.ln();
        }
        nats
    }

    #[test]
    fn the_bias_is_that_of_its_definition_across_the_edges_of_profiles() {
        let aligner = Aligner::new(Scoring::dna(), Mode::Local);
        let (bias, mut random) =
            (Bias::of(aligner.scoring()), Random::new(&[(b'A', 5), (b'T', 2)]));
        for length in [60, PROFILE_LETTERS, PROFILE_LETTERS + 1, 3 * PROFILE_LETTERS] {
            for flank in [0, 5, 40] {
                let shared = random.letters(length);
                let query = [vec![b'C'; flank], shared.clone(), vec![b'C'; flank]].concat();
                let target = [&shared[..30], b"GG", &shared[30..]].concat();
                let alignment = aligner.align(&query, &target).unwrap();
                let [query, target] =
                    [query, target].map(|letters| aligner.scoring().encode(&letters).unwrap());
                let expected = plain(&bias, &alignment, query.codes(), target.codes());
                let found = bias.nats(&alignment, query.codes(), target.codes());
                assert!(expected > 10.0 && (found - expected).abs() < 0.01, "{found} {expected}");
            }
        }
    }
}
