//! Dropping most hits of a read that lies in a tandem array of a short unit.
//!
//! In such an array each seed hits nearly every diagonal, and all places are alike. Chaining them
//! all would cost the array's length for each seed, so only two narrow bands of diagonals are kept.

use std::collections::BTreeMap;

use super::anchors::Hit;

/// Fewer hits than this are cheap to chain.
const MANY_HITS: usize = 4096;

/// A band is at least 32 diagonals wide, plus one for every 128 letters of the read, since indels
/// make a noisy read drift across diagonals.
const WIDTH: usize = 32;
const LETTERS_PER_DIAGONAL: usize = 128;

/// A band is taken to lie in a tandem array if a single seed hits it this many times.
const HITS_PER_SEED: usize = 4;

/// Drops the hits in tandem arrays outside the two kept bands, and returns whether it dropped any.
/// The hits are ordered by seed, and come from `length` letters of the read. `hash` chooses among
/// equal bands.
pub(super) fn thin(hits: &mut Vec<Hit>, length: usize, hash: u64) -> bool {
    if hits.len() < MANY_HITS {
        return false;
    }
    let width = (WIDTH + length / LETTERS_PER_DIAGONAL).next_power_of_two().ilog2();
    let number = |hit: &Hit| hit.diagonal >> width;
    let in_one_band = |a: &Hit, b: &Hit| (number(a), a.query) == (number(b), b.query);
    let mut bands = BTreeMap::<i64, usize>::new();
    for run in hits.chunk_by(in_one_band).filter(|run| run.len() >= HITS_PER_SEED) {
        *bands.entry(number(&run[0])).or_default() += 1;
    }
    let Some(max_seeds) = bands.values().max() else { return false };
    let best: Vec<i64> =
        bands.iter().filter(|(_, seeds)| *seeds == max_seeds).map(|band| *band.0).collect();
    // The middle band has the most room for the read's ends. The band chosen by `hash` spreads
    // reads evenly over the array.
    let kept = [best[best.len() / 2], best[hash as usize % best.len()]];

    let (before, mut last) = (hits.len(), None);
    hits.retain(|hit| {
        let band = number(hit);
        let is_kept =
            || kept.iter().any(|kept| kept.abs_diff(band) <= 1) || !bands.contains_key(&band);
        last = last.filter(|&(known, _)| known == band).or_else(|| Some((band, is_kept())));
        last.is_some_and(|(_, is_kept)| is_kept)
    });
    hits.len() < before
}
