//! Edit and indel distances, 64 rows to a word, for scorings with a [`Reduction`].
//!
//! Edits take the step of [`myers`](super::myers), and indels that of Allison and Dix (1986) on the
//! same two words. What passes from one word to the next below it is the difference along its last row.
//!
//! Letters are compared in *planes*: a word of a plane holds one bit of each of 64 codes.

use fearless_simd::prelude::*;

use super::lane::Lookup;
use super::myers::Deltas;
use crate::alphabet::PAD;
use crate::scoring::{Matching, Reduction};

/// The rows in a word.
pub(super) const WORD: usize = 64;

/// Moves each lane's word of `down` one column on. `across`, in its lowest bit, comes in along the
/// row above the word and goes out along its last.
#[inline(always)]
pub(super) fn advance<S: Simd, const INDELS: bool>(
    down: &mut Deltas<S::u64s>,
    across: &mut Deltas<S::u64s>,
    matches: S::u64s,
) {
    if INDELS {
        let (plus, matched) = (down.plus, down.plus & matches);
        let sum = plus + matched + across.minus;
        let carry = (matched | (plus & !sum)) >> 63;
        let plus = sum | (plus & !matches);
        *down = Deltas { plus, minus: !plus };
        *across = Deltas { plus: carry ^ 1, minus: carry };
        return;
    }
    let rows = down.advance(matches, *across);
    *across = Deltas { plus: rows.plus >> 63, minus: rows.minus >> 63 };
}

/// Compares letters in `PLANES` planes: sets of bases in 4, and codes in more.
#[derive(Clone, Copy)]
pub(super) struct Planes<S: Simd, const PLANES: usize> {
    simd: S,
    bases: Lookup<S>,
}

impl<S: Simd, const PLANES: usize> Planes<S, PLANES> {
    #[inline(always)]
    pub(super) fn new(simd: S, reduction: Reduction) -> Self {
        let bases = std::array::from_fn(|code| match reduction.matching {
            Matching::Bases(uniform) => uniform.matching_bases(code as u8) as i8,
            Matching::Codes | Matching::Bytes => 0,
        });
        Self { simd, bases: Lookup::new(simd, &bases) }
    }

    /// The bits to compare, for each code.
    #[inline(always)]
    pub(super) fn bits(self, codes: S::u8s) -> S::u8s {
        if PLANES == 4 { self.bases.get::<i8>(codes).to_bytes() } else { codes }
    }

    /// The planes of up to 64 letters.
    #[inline(always)]
    pub(super) fn of_rows(self, letters: &[u8]) -> [u64; PLANES] {
        let mut padded = [PAD; WORD];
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

    /// The planes of one letter in each lane, as if it filled all 64 rows. Its code must be in all
    /// bytes of the lane.
    #[inline(always)]
    pub(super) fn of_columns(self, codes: S::u8s) -> [S::u64s; PLANES] {
        let (bits, none) = (self.bits(codes), S::u8s::splat(self.simd, 0));
        let mut planes = [S::u64s::from_bytes(none); PLANES];
        for (plane, words) in planes.iter_mut().enumerate() {
            *words = S::u64s::from_bytes((bits & (1 << plane)).simd_eq(none).select(none, !none));
        }
        planes
    }

    /// The rows that match the column.
    #[inline(always)]
    pub(super) fn matches(rows: &[S::u64s; PLANES], column: &[S::u64s; PLANES]) -> S::u64s {
        let mut any = S::u64s::splat(rows[0].token(), 0);
        for plane in 0..PLANES {
            any |=
                if PLANES == 4 { rows[plane] & column[plane] } else { rows[plane] ^ column[plane] };
        }
        if PLANES == 4 { any } else { !any }
    }
}

/// Evaluates `$run`, with `$planes` and `$indels` as the constants that suit `$reduction`.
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
