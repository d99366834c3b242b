//! Farrar's query profile: the skewed scores of a tile's rows against each target letter.

use fearless_simd::prelude::*;

use crate::alphabet::PAD;
use crate::lane::{Lane, Lookup, splat};
use crate::scoring::Costs;

/// The profile of one tile. A letter's scores are computed when that letter first occurs in the
/// target. Padding rows score below 0.
pub(super) struct Profile<'a, S: Simd, L: Lane> {
    simd: S,
    query: &'a [u8],
    depth: usize,
    costs: &'a Costs,
    /// The gap cost of each row, in the striped layout. Empty if all letters have the same.
    row_costs: &'a [L::Vector<S>],
    /// The query in the striped layout, with each letter code repeated in all bytes of its lane.
    codes: Vec<S::u8s>,
    /// For each target letter, 1 + the index of its block in `scores`, or 0 if it has none yet.
    places: [u16; 256],
    scores: Vec<L::Vector<S>>,
}

impl<'a, S: Simd, L: Lane> Profile<'a, S, L> {
    #[inline(always)]
    pub(super) fn new(
        simd: S,
        query: &'a [u8],
        depth: usize,
        costs: &'a Costs,
        row_costs: &'a [L::Vector<S>],
    ) -> Self {
        let mut codes = vec![S::u8s::splat(simd, PAD); depth];
        for (lane, letters) in query.chunks(depth).enumerate() {
            for (vector, &code) in codes.iter_mut().zip(letters) {
                vector.as_mut_slice()[lane * size_of::<L>()..][..size_of::<L>()].fill(code);
            }
        }
        let scores = Vec::with_capacity(4 * depth);
        Self { simd, query, depth, costs, row_costs, codes, places: [0; 256], scores }
    }

    #[inline(always)]
    pub(super) fn scores(&mut self, letter: u8) -> &[L::Vector<S>] {
        if self.places[usize::from(letter)] == 0 {
            let start = self.scores.len();
            self.build(letter);
            for (scores, &costs) in self.scores[start..].iter_mut().zip(self.row_costs) {
                *scores += costs;
            }
            self.places[usize::from(letter)] = (self.scores.len() / self.depth) as u16;
        }
        let place = usize::from(self.places[usize::from(letter)]) - 1;
        &self.scores[place * self.depth..][..self.depth]
    }

    /// Appends a letter's scores, skewed by all but `row_costs`.
    #[inline(always)]
    fn build(&mut self, letter: u8) {
        let skew = self.costs.deletion(letter) + self.costs.extend.unwrap_or(0);
        let skew = splat::<S, L>(self.simd, skew);
        if let Some(tables) = &self.costs.bytes {
            let lookup = Lookup::new(self.simd, &tables[1][usize::from(letter)]);
            for &codes in &self.codes {
                self.scores.push(lookup.get::<L>(codes) + skew);
            }
            return;
        }
        for step in 0..self.depth {
            let mut scores = splat::<S, L>(self.simd, -1);
            let letters = self.query.iter().skip(step).step_by(self.depth);
            for (score, &code) in scores.as_mut_slice().iter_mut().zip(letters) {
                *score = L::wrap(self.costs.pair(code, letter));
            }
            self.scores.push(scores + skew);
        }
    }
}
