//! The bit-parallel step on vectors, for scorings with a [`Reduction`] to edit or indel distance.
//!
//! A column is cut into *blocks* of 32 or 64 rows, each stored as two words of differences. Edit
//! distance uses the step of [`myers`](super::myers). Indel distance uses the longest common
//! subsequence step of Allison and Dix (1986), on the same two words. A block passes to the block
//! below it only the horizontal difference in its last row.
//!
//! Letters are compared in *bit planes*: plane k of a block is a word that has bit k of each of its
//! 64 letter codes.

use std::ops::Not;

use fearless_simd::prelude::*;

use super::myers::{Deltas, WORD_BITS};
use crate::alphabet::PAD;
use crate::lane::Lookup;
use crate::scoring::{Matching, Reduction};

/// Advances one block in each lane by one column. `down` is the block's vertical differences. The
/// lowest bit of `across` is the horizontal difference in the row above the block on entry, and in
/// the block's last row on return. The lanes of `V` are unsigned, and have a bit for each row.
#[inline(always)]
pub(super) fn advance<S: Simd, V: SimdInt<S> + Not<Output = V>, const INDELS: bool>(
    down: &mut Deltas<V>,
    across: &mut Deltas<V>,
    matches: V,
) {
    let last_row = 8 * size_of::<V::Element>() as u32 - 1;
    if INDELS {
        let (plus, matched) = (down.plus, down.plus & matches);
        let sum = plus + matched + across.minus;
        let carries = matched | (plus & !sum);
        let plus = sum | (plus & !matches);
        *down = Deltas { plus, minus: !plus };
        *across = Deltas { plus: !carries >> last_row, minus: carries >> last_row };
        return;
    }
    let rows = down.advance(matches, *across);
    *across = Deltas { plus: rows.plus >> last_row, minus: rows.minus >> last_row };
}

/// Compares letters in `PLANES` bit planes. With 4, the bits are sets of bases, which match if they
/// intersect. Otherwise letters match if their bits are equal: with 2, those number A, C, G and T,
/// and no other letter may occur; with more, they are letter codes.
#[derive(Clone, Copy)]
pub(super) struct Planes<S: Simd, const PLANES: usize> {
    simd: S,
    bases: Lookup<S>,
}

impl<S: Simd, const PLANES: usize> Planes<S, PLANES> {
    #[inline(always)]
    pub(super) fn new(simd: S, reduction: Reduction) -> Self {
        let bases = std::array::from_fn(|code| match reduction.matching {
            Matching::Bases(_) if PLANES == 2 => code.trailing_zeros() as i8,
            Matching::Bases(uniform) => uniform.matching_bases(code as u8) as i8,
            Matching::Codes | Matching::Bytes => 0,
        });
        Self { simd, bases: Lookup::new(simd, &bases) }
    }

    /// The bits to compare for each letter code: its base or bases, or else the code itself.
    #[inline(always)]
    pub(super) fn bits(self, codes: S::u8s) -> S::u8s {
        if PLANES <= 4 { self.bases.get::<i8>(codes).to_bytes() } else { codes }
    }

    /// The bit planes of a block's query letters, of which there are up to 64.
    #[inline(always)]
    pub(super) fn of_rows(self, letters: &[u8]) -> [u64; PLANES] {
        let mut padded = [PAD; WORD_BITS];
        let letters = letters.first_chunk().unwrap_or_else(|| {
            padded[..letters.len()].copy_from_slice(letters);
            &padded
        });
        let mut planes = [0; PLANES];
        for (index, codes) in letters.chunks_exact(S::u8s::LEN).enumerate() {
            let bits = self.bits(S::u8s::from_slice(self.simd, codes));
            for (plane, word) in planes.iter_mut().enumerate() {
                *word |= (bits & (1 << plane)).simd_ne(0).to_bitmask() << (index * S::u8s::LEN);
            }
        }
        planes
    }

    /// The bit planes of one target letter in each lane, repeated over all 64 rows. The letter's
    /// code must be in all bytes of its lane. Bits that are to be equal are inverted, which saves
    /// [`matches`](Self::matches) a step.
    #[inline(always)]
    pub(super) fn of_columns(self, codes: S::u8s) -> [S::u64s; PLANES] {
        let (bits, none) = (self.bits(codes), S::u8s::splat(self.simd, 0));
        let mut planes = [S::u64s::from_bytes(none); PLANES];
        for (plane, words) in planes.iter_mut().enumerate() {
            let [clear, set] = if PLANES == 4 { [none, !none] } else { [!none, none] };
            *words = S::u64s::from_bytes((bits & (1 << plane)).simd_eq(none).select(clear, set));
        }
        planes
    }

    /// A bit for each row, set if the row's letter matches the column's.
    #[inline(always)]
    pub(super) fn matches(rows: &[S::u64s; PLANES], column: &[S::u64s; PLANES]) -> S::u64s {
        let mut matches = S::u64s::splat(rows[0].token(), if PLANES == 4 { 0 } else { !0 });
        for plane in 0..PLANES {
            if PLANES == 4 {
                matches |= rows[plane] & column[plane];
            } else {
                matches &= rows[plane] ^ column[plane];
            }
        }
        matches
    }
}

/// Evaluates `$run` with the constants `$planes` and `$indels` set to suit `$reduction`, so that
/// each combination is compiled separately.
macro_rules! reduced {
    ($reduction:expr, |$planes:ident, $indels:ident| $run:expr) => {{
        use $crate::scoring::{Edits, Matching};
        match ($reduction.matching, $reduction.edits) {
            (Matching::Bases(_), Edits::All) => reduced!($planes = 4, $indels = false, $run),
            (Matching::Bases(_), Edits::Indels) => reduced!($planes = 4, $indels = true, $run),
            (Matching::Codes, Edits::All) => reduced!($planes = 5, $indels = false, $run),
            (Matching::Codes, Edits::Indels) => reduced!($planes = 5, $indels = true, $run),
            (Matching::Bytes, Edits::All) => reduced!($planes = 8, $indels = false, $run),
            (Matching::Bytes, Edits::Indels) => reduced!($planes = 8, $indels = true, $run),
        }
    }};
    ($planes:ident = $count:expr, $indels:ident = $value:expr, $run:expr) => {{
        const $planes: usize = $count;
        const $indels: bool = $value;
        $run
    }};
}

pub(super) use reduced;
