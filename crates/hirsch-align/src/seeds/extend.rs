//! The three tests of a seed match. Each reads the letters around the seed's *centre*, which is
//! [`CENTRE`] letters after its first.

use std::array;
use std::sync::LazyLock;

use fearless_simd::prelude::*;
use fearless_simd::{i8x64, u8x16, u8x64};

use super::text::GROUPS;
use crate::Scoring;
use crate::alphabet::{CODES, PAD};
use crate::kernel::batch::pack::{PACKED_LETTERS, pack};

pub(super) const CENTRE: usize = 6;

/// The letters that the first two tests are given, half of them before the centre.
pub(super) const WINDOW: usize = 64;

/// The middle 48 letters of a window, in which [`similarity`] counts.
pub(super) const COUNTED: u64 = u64::MAX >> 16 << 8;

/// The identities plus the pairs within a group, identities again among them, that a seed needs.
/// Chance matches have about 19, with the seed's own.
pub(super) const MIN_SIMILARITY: u8 = 25;

/// The score without gaps that a seed needs, in halves of a point.
pub(super) const MIN_UNGAPPED: i8 = 80;

/// The diagonals of the band, half of them to each side of the seed's.
pub(super) const DIAGONALS: usize = 64;

/// The band reaches this many target letters to each side of the centre.
pub(super) const REACH: usize = 128;

/// Within the band, a gap of any length costs [`JUMP`], and can start after every
/// [`JUMP_INTERVAL`]th target letter. A lower cost would let chance segments add up.
pub(super) const JUMP: i8 = 20;
pub(super) const JUMP_INTERVAL: usize = 8;

/// The groups of [`GROUPS`], and one for each side's padding.
const ALL_GROUPS: usize = GROUPS.len() + 2;

/// BLOSUM62 in the forms that the tests read.
pub(super) struct Scores {
    /// For each pair of letter codes. Padding ends any alignment.
    pub letters: [[i8; CODES]; CODES],
    /// In halves of a point, the mean for two different letters of two groups. The pair of a group
    /// `high` and one `low`, which is no higher, is at `rows[high] + low`.
    pub groups: [i8; 80],
    pub rows: [u8; 16],
    /// In halves of a point, the mean for a letter of each group against itself.
    pub identities: [i8; 16],
}

pub(super) static SCORES: LazyLock<Scores> = LazyLock::new(|| {
    let scoring = Scoring::protein();
    let score = |a: u8, b: u8| scoring.pair_score(a.into(), b.into()).unwrap_or(0);
    let mean = |one: usize, other: usize, are_equal: bool| {
        let [one, other] = [one, other].map(|group| GROUPS.get(group).copied().unwrap_or_default());
        let pairs = one.iter().flat_map(|&a| other.iter().map(move |&b| (a, b)));
        let scores =
            Vec::from_iter(pairs.filter(|(a, b)| (a == b) == are_equal).map(|(a, b)| score(a, b)));
        match scores.len() {
            0 => -4,
            count => (2.0 * f64::from(scores.iter().sum::<i32>()) / count as f64).round() as i8,
        }
    };
    let rows = array::from_fn(|high| (high * (high + 1) / 2) as u8);
    let mut groups = [0; 80];
    for (high, low) in (0..ALL_GROUPS).flat_map(|high| (0..=high).map(move |low| (high, low))) {
        groups[usize::from(rows[high]) + low] = mean(high, low, false);
    }
    let pair = |a: u8, b: u8| match a == PAD || b == PAD {
        true => i8::MIN,
        false => scoring.costs().pair(a, b) as i8,
    };
    Scores {
        letters: array::from_fn(|a| array::from_fn(|b| pair(a as u8, b as u8))),
        groups,
        rows,
        identities: array::from_fn(|group| mean(group, group, true)),
    }
});

/// A bit for each pair of letters in two windows: whether they are of one group.
#[inline(always)]
fn in_one_group<S: Simd>(query: u8x64<S>, target: u8x64<S>) -> u64 {
    ((query ^ target) & 0xF0).simd_eq(0).to_bitmask()
}

/// What [`MIN_SIMILARITY`] counts, in two windows of grouped letters.
#[inline(always)]
pub(super) fn similarity<S: Simd>(query: u8x64<S>, target: u8x64<S>) -> u8 {
    let (identical, grouped) = (query.simd_eq(target).to_bitmask(), in_one_group(query, target));
    ((identical & COUNTED).count_ones() + (grouped & COUNTED).count_ones()) as u8
}

/// Whether two windows do have the same seed of this shape, and not just the same hash.
#[inline(always)]
pub(super) fn share_seed<S: Simd>(query: u8x64<S>, target: u8x64<S>, shape: u16) -> bool {
    (in_one_group(query, target) >> (WINDOW / 2 - CENTRE)) as u16 & shape == shape
}

/// Sixteen bytes in each block of a vector, to be looked up by a shuffle.
#[inline(always)]
fn table<S: Simd>(simd: S, values: &[i8]) -> u8x64<S> {
    u8x64::block_splat(fearless_simd::i8x16::from_slice(simd, &values[..16]).to_bytes())
}

/// The score of each pair of letters in two windows of grouped letters, by their groups.
#[inline(always)]
pub(super) fn pair_scores<S: Simd>(scores: &Scores, query: u8x64<S>, target: u8x64<S>) -> u8x64<S> {
    let (simd, low, high) = (query.token(), query.min(target) >> 4, query.max(target) >> 4);
    let rows = u8x64::block_splat(u8x16::from_slice(simd, &scores.rows));
    let pair = rows.swizzle_dyn_within_blocks(high) + low;
    let (within, signed) = (pair & 15, i8x64::from_bytes(pair));
    let mut found = table(simd, &scores.groups).swizzle_dyn_within_blocks(within);
    for first in [16, 32, 48, 64] {
        let further = table(simd, &scores.groups[first..]).swizzle_dyn_within_blocks(within);
        found = signed.simd_gt(first as i8 - 1).select(further, found);
    }
    let identities = table(simd, &scores.identities).swizzle_dyn_within_blocks(low);
    query.simd_eq(target).select(identities, found)
}

/// A bit for each of up to a vector's lanes of [`pair_scores`]: whether a run of them adds up to
/// [`MIN_UNGAPPED`].
#[inline(always)]
pub(super) fn have_ungapped<S: Simd>(simd: S, windows: &[[u8; WINDOW]]) -> u64 {
    let zero = S::i8s::splat(simd, 0);
    let (mut score, mut best) = (zero, zero);
    let mut columns = [S::u8s::splat(simd, 0); PACKED_LETTERS];
    for start in (0..WINDOW).step_by(PACKED_LETTERS) {
        pack::<S, i8>(simd, windows.iter().map(|window| &window[..]), start, &mut columns);
        for &column in &columns {
            score = score.saturating_add(S::i8s::from_bytes(column)).max(zero);
            best = best.max(score);
        }
    }
    best.simd_ge(MIN_UNGAPPED).to_bitmask()
}

/// Whether a local alignment in a band reaches `min_score`. Target letter i meets the
/// [`DIAGONALS`] query letters from i on.
#[inline(always)]
pub(super) fn reaches_in_band<S: Simd>(
    simd: S,
    scores: &Scores,
    [query, target]: [&[u8]; 2],
    min_score: i8,
) -> bool {
    // A cell holds its score less 128, so that adding saturates at a score of 0.
    let zero = i8x64::splat(simd, i8::MIN);
    let mut cells = zero;
    for (first, letters) in (0..).step_by(JUMP_INTERVAL).zip(target.chunks(JUMP_INTERVAL)) {
        let mut peak = zero;
        for (codes, &letter) in query[first..].windows(DIAGONALS).zip(letters) {
            let codes = u8x64::from_slice(simd, codes);
            let (row, within) = (&scores.letters[usize::from(letter) % CODES], codes & 15);
            let low = table(simd, row).swizzle_dyn_within_blocks(within);
            let high = table(simd, &row[16..]).swizzle_dyn_within_blocks(within);
            let pairs = i8x64::from_bytes(codes).simd_gt(15).select(high, low);
            cells = cells.saturating_add(i8x64::from_bytes(pairs));
            peak = peak.max(cells);
        }
        let peak = peak.reduce_max();
        if peak >= i8::MIN + min_score {
            return true;
        }
        cells = cells.max(i8x64::splat(simd, peak.saturating_sub(JUMP)));
    }
    false
}
