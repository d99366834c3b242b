//! The lemma that every seed bound rests on: what it costs not to match a seed.

/// The least that an alignment loses, against a match of every query letter, for each of some
/// disjoint seeds of the query that it covers and does not match exactly.
///
/// A seed is broken by a mismatch, a deletion, or an insertion. One insertion can break a seed at
/// each of its ends, so each is charged half its opening. A seed in between has all its letters
/// inserted.
#[inline]
pub fn seed_loss([reward, penalty, open, extend]: [i64; 4], length: usize) -> i64 {
    let inserted = extend + reward;
    (reward + penalty).min(open + extend).min(open / 2 + inserted).min(length as i64 * inserted)
}
