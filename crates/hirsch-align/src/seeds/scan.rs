//! Streaming targets past the index of one shape.
//!
//! Each step runs over a whole list. In the steps that miss the cache, no branch and no address of a
//! write depends on what is read, so that the processor waits for many misses at once.

use fearless_simd::prelude::*;
use fearless_simd::{u8x64, u32x16};

use super::extend::{self, CENTRE, DIAGONALS, MIN_SIMILARITY, REACH, SCORES, WINDOW};
use super::hash::{self, HASHED, Hasher};
use super::index::{Index, READ_TOGETHER};
use super::text::PADDING;
use super::{Finds, Judge, Task, Text};
use crate::prefetch::prefetch;
use crate::simd::{Kernel, run_apart};

/// The target positions that are looked up together, and the matches that are tested together.
const POSITIONS: usize = 2048;
const MATCHES: usize = 4096;

/// How many items of a list ahead their memory is prefetched.
const AHEAD: usize = 24;

/// The most lanes that a vector has.
const MAX_LANES: usize = 64;

/// The score in the band that a seed needs if following it up takes so many cells: 62 for two
/// proteins of 350 residues, and three more for each doubling, as significant scores rise.
pub(super) fn min_band_score(cells: u64) -> i8 {
    (12 + (u128::from(cells).saturating_pow(3) | 1).ilog2()).min(i8::MAX as u32) as i8
}

/// Matches of two seeds: the query's position in the index, and the target's in its task.
struct Matches {
    rows: [u32; MATCHES],
    columns: [u32; MATCHES],
    count: usize,
}

/// What all tasks of a scan share.
#[derive(Clone, Copy)]
pub(super) struct Scanner<'a> {
    pub index: &'a Index,
    pub queries: &'a Text,
    pub targets: &'a Text,
    pub judge: &'a dyn Judge,
}

pub(super) struct Scan<'a>(pub Scanner<'a>, pub &'a mut Task);

impl Kernel for Scan<'_> {
    type Output = ();

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) {
        let Self(scanner @ Scanner { index, targets, .. }, task) = self;
        let (hasher, mut hashes, mut words) =
            (Hasher::new(index.shape), [0; POSITIONS], [0; POSITIONS]);
        let (mut present, mut runs) = ([0; POSITIONS], [[0; 2]; POSITIONS]);
        let mut matches = Matches { rows: [0; MATCHES], columns: [0; MATCHES], count: 0 };
        for start in (0..task.positions.len()).step_by(POSITIONS) {
            // The last block may run on into the margin, whose seeds match nothing.
            let count = (task.positions.len() - start).min(POSITIONS).next_multiple_of(HASHED);
            let letters = &targets.grouped[task.positions.start + start..];
            for (block, hashes) in hashes[..count].as_chunks_mut().0.iter_mut().enumerate() {
                *hashes = hasher.hashes(simd, &letters[block * HASHED..]);
            }
            for (word, &hash) in words.iter_mut().zip(&hashes[..count]) {
                *word = index.present(hash);
            }
            let mut found = 0;
            for (block, (hashes, words)) in
                hashes[..count].as_chunks().0.iter().zip(words.as_chunks().0).enumerate()
            {
                list(index.may_have(simd, hashes, words), block * HASHED, &mut present, &mut found);
            }
            let present = &present[..found];
            let hash = |&slot: &u16| hashes[usize::from(slot) % POSITIONS];
            for (next, (run, slot)) in (AHEAD..).zip(runs.iter_mut().zip(present)) {
                present.get(next).inspect(|&slot| index.prefetch(hash(slot)));
                *run = index.find(simd, hash(slot));
            }
            let mut count = matches.count;
            for (&[mut first, mut left], &slot) in runs.iter().zip(present) {
                let column = u32x16::splat(simd, (start + hash::position(slot.into())) as u32);
                loop {
                    let rows = index.positions(simd, first);
                    rows.store_slice(&mut matches.rows[count..][..READ_TOGETHER]);
                    column.store_slice(&mut matches.columns[count..][..READ_TOGETHER]);
                    let taken = left.min(READ_TOGETHER as u32);
                    (count, first, left) = (count + taken as usize, first + taken, left - taken);
                    if count > MATCHES - READ_TOGETHER {
                        matches.count = std::mem::take(&mut count);
                        run_apart(simd, Tests(scanner, task, &matches));
                    }
                    if left == 0 {
                        break;
                    }
                }
            }
            matches.count = count;
        }
        run_apart(simd, Tests(scanner, task, &matches));
    }
}

/// Adds the numbers of the set bits, counted from `first`, to the `count` that are in `room`.
#[inline(always)]
fn list<const N: usize>(bits: u64, first: usize, room: &mut [u16; N], count: &mut usize) {
    for bit in set_bits(bits) {
        room[*count % N] = (first + bit) as u16;
        *count += 1;
    }
}

#[inline(always)]
fn set_bits(mut bits: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let lowest = (bits != 0).then_some(bits.trailing_zeros() as usize);
        bits &= bits.wrapping_sub(1);
        lowest
    })
}

/// Tests so many matches in a task's targets, and adds those that pass to the task.
struct Tests<'a>(Scanner<'a>, &'a mut Task, &'a Matches);

impl Kernel for Tests<'_> {
    type Output = ();

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) {
        let Self(
            scanner @ Scanner { index, queries, targets, .. },
            task,
            matches @ &Matches { count, .. },
        ) = self;
        let (query_first, target_first) = (index.first, task.positions.start);
        let query_letters = &queries.grouped[query_first + CENTRE - WINDOW / 2..];
        let target_letters = &targets.grouped[target_first + CENTRE - WINDOW / 2..];
        let windows = {
            #[inline(always)]
            |index: usize| {
                let [row, column] =
                    [matches.rows[index % MATCHES], matches.columns[index % MATCHES]]
                        .map(|at| at as usize);
                let (query, target) =
                    (&query_letters[row..row + WINDOW], &target_letters[column..column + WINDOW]);
                (u8x64::from_slice(simd, query), u8x64::from_slice(simd, target))
            }
        };
        let mut similarities = [0; MATCHES];
        for (index, similarity) in similarities[..count].iter_mut().enumerate() {
            let next = matches.rows[(index + AHEAD) % MATCHES] as usize;
            if let Some(window) = query_letters.get(next..next + WINDOW) {
                [0, WINDOW - 1].into_iter().for_each(|at| prefetch(window.get(at)));
            }
            let (query, target) = windows(index);
            *similarity = extend::similarity(query, target);
        }
        let (mut similar, mut found) = ([0; MATCHES], 0);
        for (first, some) in (0..count).step_by(64).zip(similarities.as_chunks::<64>().0) {
            let bits = u8x64::from_slice(simd, some).simd_ge(MIN_SIMILARITY).to_bitmask();
            list(bits, first, &mut similar, &mut found);
        }
        let (scores, mut pair_scores) = (&*SCORES, [[0; WINDOW]; MAX_LANES]);
        for similar in similar[..found].chunks(S::u8s::LEN) {
            for (pair_scores, &index) in pair_scores.iter_mut().zip(similar) {
                let (query, target) = windows(index.into());
                extend::pair_scores(scores, query, target).store_slice(pair_scores);
            }
            for bit in set_bits(extend::have_ungapped(simd, &pair_scores[..similar.len()])) {
                let passed = usize::from(similar[bit]);
                let (query, target) = windows(passed);
                if extend::share_seed(query, target, index.shape) {
                    let [row, column] =
                        [matches.rows[passed], matches.columns[passed]].map(|at| at as usize);
                    scanner.follow(simd, task, [query_first + row, target_first + column]);
                }
            }
        }
    }
}

impl Scanner<'_> {
    /// Adds the seed at these positions of the texts to the task, if it passes the last test.
    #[inline(always)]
    fn follow<S: Simd>(self, simd: S, task: &mut Task, [row, column]: [usize; 2]) {
        let Self { queries, targets, judge, .. } = self;
        let (query, target) = (queries.sequence_at(row), targets.sequence_at(column));
        task.finds
            .resize_with(task.finds.len().max(target - task.first_target + 1), Finds::default);
        let finds = &mut task.finds[target - task.first_target];
        let Err(place) = finds.whole.binary_search(&(query as u32)) else { return };
        let (rows, columns) = (queries.positions(query), targets.positions(target));
        // The band ends with the target, or where its diagonals would leave the query's padding.
        let spare = PADDING - DIAGONALS / 2;
        let before = (REACH - CENTRE).min(column - columns.start).min(row - rows.start + spare);
        let after = (REACH + CENTRE).min(columns.end - column).min(rows.end - row + spare);
        let letters = [
            &queries.codes[row - before - DIAGONALS / 2..],
            &targets.codes[column - before..column + after],
        ];
        let min_score = min_band_score(judge.cells(query, target));
        if !extend::reaches_in_band(simd, &SCORES, letters, min_score) {
            return;
        }
        match judge.is_whole(query, target) {
            true => finds.whole.insert(place, query as u32),
            false => finds.local.push(((query, row - rows.start), column - columns.start)),
        }
    }
}
