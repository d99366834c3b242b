//! Sorting positions by their k-mers, in two passes that each stay within the cache.

use std::ops::Range;

use rayon::prelude::*;

use crate::bases::{OTHER, Packed, WORD_BASES, code};

/// The first pass sorts by so many bases.
const PREFIX: usize = 4;

/// Each task of the first pass has at least so many positions.
const CHUNK: usize = 1 << 20;

/// Returns where each k-mer's positions start, and the positions with tags of `tag` bases.
pub(super) fn sort_positions(
    letters: &[u8],
    packed: &Packed,
    k: usize,
    tag: usize,
) -> (Vec<u32>, Vec<u32>) {
    let prefix = PREFIX.min(k);
    let (mut positions, sizes) = sort_by_prefix(letters, packed, prefix);
    let suffixes = 1 << (2 * (k - prefix));
    let mut starts = vec![0; sizes.len() * suffixes + 1];
    starts[sizes.len() * suffixes] = positions.len() as u32;

    let firsts =
        sizes.iter().scan(0, |first, &size| Some(std::mem::replace(first, *first + size as u32)));
    let groups: Vec<_> = split(&mut positions, sizes.iter().copied()).zip(firsts).collect();
    groups.into_par_iter().zip(starts.par_chunks_mut(suffixes)).for_each(
        |((group, first), starts)| {
            let key = |&position: &u32| {
                let word = packed.get(position as usize, k + tag);
                let suffix = (word >> (2 * tag)) as u32 & (suffixes as u32 - 1);
                (suffix, position << (2 * tag) | word as u32 & ((1 << (2 * tag)) - 1))
            };
            let keyed: Vec<(u32, u32)> = group.iter().map(key).collect();
            keyed.iter().for_each(|&(suffix, _)| starts[suffix as usize] += 1);
            // Each start is first its k-mer's end, and moves down as the positions are placed.
            let mut end = first;
            for start in &mut *starts {
                end += *start;
                *start = end;
            }
            for &(suffix, position) in keyed.iter().rev() {
                starts[suffix as usize] -= 1;
                group[(starts[suffix as usize] - first) as usize] = position;
            }
        },
    );
    (starts, positions)
}

/// Returns the positions, and how many each prefix has.
fn sort_by_prefix(letters: &[u8], packed: &Packed, prefix: usize) -> (Vec<u32>, Vec<usize>) {
    let (prefixes, size) = (1 << (2 * prefix), CHUNK.max(letters.len() / 256));
    let chunk = |index: usize| index * size..letters.len().min((index + 1) * size);
    let count = |index| {
        let mut counts = vec![0; prefixes];
        each_base(letters, packed, prefix, chunk(index), |prefix, _| counts[prefix] += 1);
        counts
    };
    let counts: Vec<Vec<usize>> =
        (0..letters.len().div_ceil(size)).into_par_iter().map(count).collect();
    let sizes: Vec<usize> =
        (0..prefixes).map(|prefix| counts.iter().map(|counts| counts[prefix]).sum()).collect();

    let mut positions = vec![0; sizes.iter().sum()];
    let mut places: Vec<Vec<_>> = counts.iter().map(|_| Vec::with_capacity(prefixes)).collect();
    let lengths = (0..prefixes).flat_map(|prefix| counts.iter().map(move |counts| counts[prefix]));
    for (index, place) in split(&mut positions, lengths).enumerate() {
        places[index % counts.len()].push(place.iter_mut());
    }
    places.into_par_iter().enumerate().for_each(|(index, mut places)| {
        each_base(letters, packed, prefix, chunk(index), |prefix, position| {
            *places[prefix].next().expect("it was counted") = position;
        });
    });
    (positions, sizes)
}

/// Visits the positions that hold a base, each with the `prefix` bases from there on.
#[inline(always)]
fn each_base(
    letters: &[u8],
    packed: &Packed,
    prefix: usize,
    positions: Range<usize>,
    mut visit: impl FnMut(usize, u32),
) {
    const STEP: usize = WORD_BASES / 2;
    for (start, letters) in positions.clone().step_by(STEP).zip(letters[positions].chunks(STEP)) {
        let mut word = packed.get(start, WORD_BASES);
        for (offset, &letter) in letters.iter().enumerate() {
            if code(letter) != OTHER {
                visit((word >> (64 - 2 * prefix)) as usize, (start + offset) as u32);
            }
            word <<= 2;
        }
    }
}

fn split(
    mut all: &mut [u32],
    lengths: impl Iterator<Item = usize>,
) -> impl Iterator<Item = &mut [u32]> {
    lengths.map_while(move |length| all.split_off_mut(..length))
}
