//! Smith–Waterman scores of a batch, without storing the table.
//!
//! Each lane tracks its highest cell and the pass in which that maximum last rose. The pass narrows
//! the end of the alignment down to a few columns, which is enough to choose a window for the
//! traceback.

use std::marker::PhantomData;

use fearless_simd::prelude::*;

use super::pass::Passes;
use super::scores::{COLUMNS, Method};
use super::{Batch, Scored};
use crate::lane::Lane;
use crate::simd::Kernel;
#[cfg(test)]
use crate::tests::reached;

/// The kernel for local scores, in lanes of type `L` with the letter scoring `M`.
pub(super) struct LocalScores<'a, L, M, const AFFINE: bool>(
    pub &'a Batch<'a>,
    pub PhantomData<(L, M)>,
);

impl<L: Lane, M: Method, const AFFINE: bool> Kernel for LocalScores<'_, L, M, AFFINE> {
    type Output = Vec<Option<Scored>>;

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) -> Self::Output {
        #[cfg(test)]
        reached::record(reached::Ran::Batch(8 * size_of::<L>()));
        let batch = self.0;
        let mut passes = Passes::<S, L, M, AFFINE, true>::new(simd, batch);
        let mut best = L::Vector::<S>::splat(simd, L::MIN);
        let full = L::Vector::<S>::splat(simd, L::MAX);
        let in_use = u64::MAX >> (64 - batch.pairs.len());
        let mut starts = [0; 64];
        for start in (0..batch.columns).step_by(COLUMNS) {
            let peak = passes.next::<false>(&mut []);
            let mut risen = peak.simd_gt(best).to_bitmask();
            best = best.max(peak);
            while risen != 0 {
                starts[risen.trailing_zeros() as usize] = start;
                risen &= risen - 1;
            }
            if best.simd_eq(full).to_bitmask() & in_use == in_use {
                break;
            }
        }
        let scored = |((pair, &best), start): ((&super::Pair, &L), usize)| {
            let columns = match batch.is_transposed() {
                true => 0..=pair.query.len(),
                false => start..=pair.target.len().min(start + COLUMNS),
            };
            (best != L::MAX).then(|| Scored { score: best.into() - L::MIN.into(), columns })
        };
        batch.pairs.iter().zip(best.as_slice()).zip(starts).map(scored).collect()
    }
}
