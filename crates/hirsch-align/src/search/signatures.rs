//! An upper bound on a nucleotide query's score against each of many short targets, from the words
//! that a target lacks.
//!
//! Each word of the query that occurs nowhere in the target must be broken by an edit or clipped,
//! and disjoint words need edits of their own. Choosing each word to end as early as possible gives
//! the most (Ehrenfeucht and Haussler 1988). See `docs/exactness.md`.
//!
//! The index is bit-sliced: a *block* of targets has a row for each possible word, with one bit for
//! each target. So each step along the query serves the whole block at once.

use std::array;
use std::ops::Range;
use std::sync::OnceLock;

use crate::scoring::{Costs, seed_loss};
use crate::{Alphabet, Sequence};

/// The targets in a block.
pub(super) const LANES: usize = 256;

/// Longer targets get no signature. They need longer words, which give a weaker bound, and are
/// better served by a [`Filter`](super::Filter), which also says where in them to align.
pub(super) const MAX_TARGET: usize = 1 << 13;

/// A block has at least this many rows for each letter of its longest target, so that a target
/// holds few words by chance. More rows would need longer words, and more memory.
const ROWS_PER_LETTER: usize = 8;

/// The range of word lengths. The longest fits a `u16`, and serves [`MAX_TARGET`].
const MIN_WORD: usize = 3;
const MAX_WORD: usize = 8;

/// One bit for each target of a block.
type Bits = [u64; LANES / 64];

/// The signatures of up to [`LANES`] targets.
#[derive(Debug, Clone)]
pub(super) struct Block {
    /// The targets' places in the database's order by length.
    pub places: Range<usize>,
    /// The length of the longer words. Words with one letter less are used too.
    word: usize,
    /// The targets that hold each longer word, and then each shorter one. Made on first use.
    rows: OnceLock<Box<[Bits]>>,
}

/// A query on one strand, as the last [`MAX_WORD`] bases up to each position.
pub(super) struct Words(Vec<u16>);

impl Words {
    pub(super) fn of(codes: &[u8]) -> Self {
        Self(words(codes).collect())
    }
}

/// Ambiguous letters read as some base. They match nothing, so that only hides an absent word.
fn words(codes: &[u8]) -> impl Iterator<Item = u16> {
    codes.iter().scan(0, |word, code| {
        *word = *word << 2 | (code.trailing_zeros() & 3) as u16;
        Some(*word)
    })
}

/// Whether the bound holds under these costs: a letter matches only the same base.
pub(super) fn suits(costs: &Costs) -> bool {
    costs.extend.is_some()
        && costs.nucleotides.is_some_and(|scores| !scores.iupac && scores.reward > 0)
}

/// The blocks for targets that are sorted longest first. They cover all the short ones.
pub(super) fn blocks<'a>(targets: impl Iterator<Item = &'a Sequence>) -> Vec<Block> {
    let is_short = |(_, target): &(usize, &Sequence)| {
        target.alphabet() == Alphabet::Dna && target.len() <= MAX_TARGET
    };
    let short: Vec<_> = targets.enumerate().filter(is_short).collect();
    let block = |targets: &[(usize, &Sequence)]| {
        let (first, longest) = targets[0];
        let bits = (ROWS_PER_LETTER * longest.len()).next_power_of_two().ilog2();
        let word = (bits.div_ceil(2) as usize).max(MIN_WORD);
        Block { places: first..first + targets.len(), word, rows: OnceLock::new() }
    };
    short.chunks(LANES).map(block).collect()
}

impl Block {
    /// For each of the block's `targets`, a score that no alignment of the query exceeds, in any
    /// mode. The costs must [suit](suits).
    pub(super) fn bounds<'a>(
        &self,
        targets: impl Iterator<Item = &'a Sequence>,
        query: &Words,
        costs: &Costs,
    ) -> [i64; LANES] {
        let (reward, shorter) = (costs.highest, self.word - 1);
        let penalty = costs.nucleotides.map_or(0, |uniform| uniform.penalty.into());
        let broken = seed_loss([reward, penalty, costs.open, costs.extend.unwrap_or(0)], shorter);
        // A word is broken or wholly clipped, but for one at each end that may lose one letter.
        let per_word = broken.min(reward * shorter as i64);
        let perfect = reward * query.0.len() as i64;
        let rows = self.rows.get_or_init(|| self.build(targets));
        self.count_absent(rows, query).map(|count| {
            let at_ends = count.min(2);
            perfect
                - i64::from(at_ends) * reward.min(per_word)
                - i64::from(count - at_ends) * per_word
        })
    }

    fn build<'a>(&self, targets: impl Iterator<Item = &'a Sequence>) -> Box<[Bits]> {
        let count = 1 << (2 * self.word);
        let mut rows = vec![Bits::default(); count + count / 4];
        for (lane, target) in targets.enumerate() {
            // The words before the first whole one start with A. They only hide absent words.
            for word in words(target.codes()) {
                rows[usize::from(word) & (count - 1)][lane / 64] |= 1 << (lane % 64);
            }
        }
        for word in 0..count {
            let shorter = count + word % (count / 4);
            rows[shorter] = array::from_fn(|part| rows[shorter][part] | rows[word][part]);
        }
        rows.into()
    }

    /// For each target, the most disjoint words of the query that it lacks.
    fn count_absent(&self, rows: &[Bits], query: &Words) -> [u32; LANES] {
        let (longer, shorter) = rows.split_at(1 << (2 * self.word));
        let mut counter = Counter::new();
        // The targets for which a chosen word ends at each recent position. At the start, one is
        // taken to end just before the query.
        let mut ends = [Bits::default(); MAX_WORD];
        ends[MAX_WORD - 1] = [u64::MAX; LANES / 64];
        // Those for which a shorter word would overlap the last chosen one.
        let mut blocked = ends[MAX_WORD - 1];
        let mut position = MAX_WORD;
        // So few positions hold at most one end for each target.
        for words in query.0.chunks(self.word - 1) {
            let mut any = Bits::default();
            for &word in words {
                let has_longer = longer[usize::from(word) & (longer.len() - 1)];
                let has_shorter = shorter[usize::from(word) & (shorter.len() - 1)];
                let [expiring, overlapped] =
                    [2, 1].map(|less| ends[(position + less - self.word) % MAX_WORD]);
                let chosen: Bits = array::from_fn(|part| {
                    !(blocked[part] | has_shorter[part] & (has_longer[part] | overlapped[part]))
                });
                blocked = array::from_fn(|part| blocked[part] ^ chosen[part] ^ expiring[part]);
                any = array::from_fn(|part| any[part] | chosen[part]);
                ends[position % MAX_WORD] = chosen;
                position += 1;
            }
            counter.add(any);
        }
        counter.flush();
        counter.totals
    }
}

/// A count for each target, whose latest part is held as bit planes.
struct Counter {
    planes: [Bits; 8],
    additions: u8,
    totals: [u32; LANES],
}

impl Counter {
    fn new() -> Self {
        Self { planes: Default::default(), additions: 0, totals: [0; LANES] }
    }

    #[inline]
    fn add(&mut self, mut carry: Bits) {
        for plane in &mut self.planes {
            let sum = array::from_fn(|part| plane[part] ^ carry[part]);
            carry = array::from_fn(|part| plane[part] & carry[part]);
            *plane = sum;
        }
        self.additions += 1;
        if self.additions == u8::MAX {
            self.flush();
        }
    }

    fn flush(&mut self) {
        const LOWEST_OF_EACH_BYTE: u64 = u64::MAX / 0xff;
        for (part, totals) in self.totals.chunks_mut(64).enumerate() {
            // This gathers the counts of every eighth lane, one in each byte.
            for first in 0..8 {
                let bits = |(weight, plane): (usize, &Bits)| {
                    (plane[part] >> first & LOWEST_OF_EACH_BYTE) << weight
                };
                let counts: u64 = self.planes.iter().enumerate().map(bits).sum();
                for (byte, count) in counts.to_le_bytes().into_iter().enumerate() {
                    totals[first + 8 * byte] += u32::from(count);
                }
            }
        }
        (self.planes, self.additions) = Default::default();
    }
}
