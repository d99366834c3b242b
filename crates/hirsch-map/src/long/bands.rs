//! Thinning the hits of a read in an array of a short unit.
//!
//! There each seed hits nearly every diagonal, and all places are alike. Chaining them all would cost
//! the array's length for each seed, so only two narrow bands of diagonals are kept.

use std::collections::BTreeMap;

use super::anchors::Hit;

/// Fewer hits than this are cheap to chain.
const MANY_HITS: usize = 4096;

/// A band has at least so many diagonals, and one more for each so many letters, for a read's drift.
const WIDTH: usize = 32;
const LETTERS_PER_DIAGONAL: usize = 128;

/// A band is in such an array if its seeds hit it so many times each.
const HITS_PER_SEED: usize = 4;

/// Drops hits within such arrays, and returns whether it did. The hits come seed by seed, from a
/// stretch of this length. `hash` chooses among equal bands.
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
    let Some(most) = bands.values().max() else { return false };
    let best: Vec<i64> = bands.iter().filter(|(_, seeds)| *seeds == most).map(|it| *it.0).collect();
    // The middle one has the most room for the read's ends, and the other spreads reads evenly.
    let kept = [best[best.len() / 2], best[hash as usize % best.len()]];

    let (before, mut last) = (hits.len(), None);
    hits.retain(|hit| {
        let band = number(hit);
        let is_kept = || kept.iter().any(|it| it.abs_diff(band) <= 1) || !bands.contains_key(&band);
        last = last.filter(|&(known, _)| known == band).or_else(|| Some((band, is_kept())));
        last.is_some_and(|(_, is_kept)| is_kept)
    });
    hits.len() < before
}
