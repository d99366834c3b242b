//! A quick lower bound on a long pair's score, which lets the sweeps skip most cells.
//!
//! K-mers sampled from the query are looked up in the target. The longest collinear chain of their
//! matches gives the *anchors*: cells for an alignment to pass through. The short stretches between
//! anchors are aligned exactly, and their scores add up to that of a real alignment. Poor anchors
//! only give a weaker bound, which costs time and changes no result.

use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

use rayon::prelude::*;

use super::Planner;
use crate::engine::{Engine, Meter};
use crate::kernel::Pair;
use crate::kernel::sweep::Bound;
use crate::mode::{FreeEndGaps, Mode};

/// The rolling hash shifts by this many bits for each letter, so a k-mer is the letters that fit 64
/// bits.
const BITS_PER_LETTER: usize = 4;
const KMER_LENGTH: usize = 64 / BITS_PER_LETTER;

/// If at most one in this many sampled k-mers is an anchor, the pair is too divergent for the
/// anchors to give a useful bound.
const MAX_SAMPLES_PER_ANCHOR: usize = 64;

/// A pair is long if its shorter sequence has room for this many sampled k-mers. For shorter
/// pairs, band doubling is as quick as finding anchors.
const MIN_SAMPLES: usize = 64;

/// How many k-mers are sampled within the width of the first band. More give shorter stretches and
/// more anchors in divergent pairs, but a larger hash table.
const SAMPLES_PER_BAND: usize = 4;

/// The table's cells divided by this is the most cells that the stretches between anchors may have
/// in all. Aligning more would cost about as much as the bound could save.
const MAX_WORK_DIVISOR: u64 = 4;

/// Hash table slots for each sampled k-mer. More lose fewer k-mers to collisions, but take more
/// cache.
const SLOTS_PER_KMER: usize = 16;

/// One parallel task scans this many times the samples' spacing of the target.
const SAMPLES_PER_TASK: usize = 1024;

/// A run of up to this many anchors can be left out as a detour. More catch longer repeats, and
/// make longer stretches where the alignment really goes that way.
const DETOUR_ANCHORS: usize = 4;

/// The samples' spacing divided by this is the most diagonals that are no detour.
const DETOUR_DIVISOR: usize = 8;

/// In place of a column: a k-mer is not in the target, or is there more than once.
const NOWHERE: u32 = 0;
const TWICE: u32 = u32::MAX;

/// A row and a column.
type Cell = (usize, usize);

/// An alignment through a pair's anchors.
pub(super) struct Anchored {
    /// Its score: a lower bound on the optimum, and usually close to it.
    pub score: i64,
    /// In order. Unless the mode is local, they include its start and its end.
    pub anchors: Vec<Anchor>,
}

/// A cell, with the score of some alignment that reaches it from a start that the mode allows.
pub(super) struct Anchor {
    pub row: usize,
    pub column: usize,
    pub score: i64,
}

impl Anchor {
    pub(super) fn diagonal(&self) -> i64 {
        self.column as i64 - self.row as i64
    }
}

impl Planner<'_> {
    /// Whether a pair of these lengths is worth looking for anchors in.
    pub(super) fn is_long(&self, query: usize, target: usize) -> bool {
        self.may_anchor && query.min(target) >= MIN_SAMPLES * self.spacing()
    }

    /// The longest collinear chain of sampled k-mer matches. Empty unless the pair is long.
    pub(super) fn anchors(&self, pair: Pair) -> Vec<Cell> {
        match self.is_long(pair.query.len(), pair.target.len()) {
            true => collinear_chain(&matches(pair, self.spacing())),
            false => Vec::new(),
        }
    }

    /// The most anchors that a query of this length can have.
    pub(crate) fn max_anchors(&self, query: usize) -> usize {
        query.div_ceil(self.spacing())
    }

    /// How many different sampled k-mers of the query the target has, once or more often.
    pub(super) fn shared_kmers(&self, pair: Pair) -> usize {
        occurrences(pair, self.spacing()).filter(|&(_, column)| column != NOWHERE).count()
    }

    /// The distance in the query from one sampled k-mer to the next.
    fn spacing(&self) -> usize {
        (self.engine.limits.band / SAMPLES_PER_BAND).max(2)
    }

    /// An alignment through the anchors, unless they are too few or too far apart.
    pub(super) fn anchored(&self, pair: Pair) -> Option<Anchored> {
        let Pair { query, target } = pair;
        let spacing = self.spacing();
        let mut cells = self.anchors(pair);
        if cells.len() * MAX_SAMPLES_PER_ANCHOR <= query.len().min(target.len()) / spacing {
            return None;
        }
        cells.dedup_by(|next, kept| next.0 < kept.0 + 2 * spacing);
        let mut cells = without_detours(&cells, spacing / DETOUR_DIVISOR);
        let (first, last) = (cells[0], cells[cells.len() - 1]);
        if !self.span.start.anywhere {
            let (rows, columns) = flank(first, self.span.start);
            cells.insert(0, (first.0 - rows, first.1 - columns));
        }
        if !self.span.end.anywhere {
            let (rows, columns) =
                flank((query.len() - last.0, target.len() - last.1), self.span.end);
            cells.push((last.0 + rows, last.1 + columns));
        }

        let stretch = |cells: &[Cell]| Pair {
            query: &query[cells[0].0..cells[1].0],
            target: &target[cells[0].1..cells[1].1],
        };
        let stretches: Vec<Pair> = cells.windows(2).map(stretch).collect();
        if stretches.iter().map(|stretch| stretch.cells()).sum::<u64>()
            > pair.cells() / MAX_WORK_DIVISOR
        {
            return None;
        }
        let engine = Engine { meter: &Meter::new(None, 0), ..self.engine };
        let global = Planner {
            engine,
            span: Mode::Global.into(),
            min_score: Bound::ANY_SCORE,
            may_anchor: false,
        };
        let scores = global.score(&stretches).into_iter().map(|optimum| optimum.score);
        // A local alignment starts anew wherever its score has fallen below 0.
        let floor = if self.span.start.anywhere { 0 } else { i64::MIN };
        let mut score = 0;
        let anchor = |(&(row, column), gained): (&Cell, i64)| {
            score = floor.max(score + gained);
            Anchor { row, column, score }
        };
        let anchors: Vec<_> = cells.iter().zip([0].into_iter().chain(scores)).map(anchor).collect();
        let ends = anchors.iter().filter(|_| self.span.end.anywhere);
        Some(Anchored { score: ends.fold(score, |best, end| best.max(end.score)), anchors })
    }
}

/// Leaves out each cell that lies over `tolerance` diagonals outside those of the cells some way
/// before and after it. Such a match is usually in another copy of a repeat. An alignment through
/// it would pay for two gaps, and every later bound would be that much looser.
fn without_detours(cells: &[Cell], tolerance: usize) -> Vec<Cell> {
    let diagonal = |index: usize| cells[index].1 as i64 - cells[index].0 as i64;
    let is_on_the_way = |&index: &usize| {
        let before = diagonal(index.saturating_sub(DETOUR_ANCHORS));
        let after = diagonal((index + DETOUR_ANCHORS).min(cells.len() - 1));
        let nearest = diagonal(index).clamp(before.min(after), before.max(after));
        diagonal(index).abs_diff(nearest) <= tolerance as u64
    };
    (0..cells.len()).filter(is_on_the_way).map(|index| cells[index]).collect()
}

/// Of the rows and columns beyond the outermost anchor, how many to align. A free end gap leaves
/// out the excess of the longer side.
fn flank((rows, columns): Cell, free_gaps: FreeEndGaps) -> Cell {
    match (free_gaps.query, free_gaps.target) {
        (true, _) if rows > columns => (columns, columns),
        (_, true) if columns > rows => (rows, rows),
        _ => (rows, columns),
    }
}

fn hash(hash: u64, &letter: &u8) -> u64 {
    (hash << BITS_PER_LETTER).wrapping_add(letter.into())
}

/// The cells in which sampled k-mers end, sorted by row, for the k-mers that occur exactly once in
/// the target.
fn matches(pair: Pair, spacing: usize) -> Vec<Cell> {
    let once =
        occurrences(pair, spacing).filter(|&(_, column)| column != NOWHERE && column != TWICE);
    once.map(|(row, column)| (row, column as usize)).collect()
}

/// The row in which each sampled k-mer ends, with the column in which it ends in the target, or
/// [`NOWHERE`] or [`TWICE`].
fn occurrences(pair: Pair, spacing: usize) -> impl Iterator<Item = (usize, u32)> {
    let rows = (KMER_LENGTH..pair.query.len()).step_by(spacing);
    let kmer = |row: usize| pair.query[row - KMER_LENGTH..row].iter().fold(0, hash);
    let kmers = Vec::from_iter(rows.clone().map(|row| (kmer(row), AtomicU32::new(NOWHERE))));

    // A sparse hash table, so that most target k-mers hit an empty slot and cost one lookup. If two
    // sampled k-mers collide, one is lost, which only costs an anchor.
    let bits = (SLOTS_PER_KMER * kmers.len()).next_power_of_two().ilog2();
    let slot = |kmer: u64| (kmer.wrapping_mul(0x9E37_79B9_7F4A_7C15) >> (64 - bits)) as usize;
    let mut slots = vec![0_u32; 1 << bits];
    (1..).zip(&kmers).for_each(|(number, &(kmer, _))| slots[slot(kmer)] = number);
    let part = SAMPLES_PER_TASK * spacing;
    pair.target.par_chunks(part).enumerate().for_each(|(number, letters)| {
        let (start, slots) = (number * part, &slots[..]);
        let mut kmer = pair.target[start.saturating_sub(KMER_LENGTH)..start].iter().fold(0, hash);
        for (column, letter) in (start as u32 + 1..).zip(letters) {
            kmer = hash(kmer, letter);
            if let Some(index) = slots[slot(kmer)].checked_sub(1)
                && let (sampled, found) = &kmers[index as usize]
                && *sampled == kmer
                && found.swap(column, Relaxed) != NOWHERE
            {
                found.store(TWICE, Relaxed);
            }
        }
    });
    rows.zip(kmers).map(|(row, (_, column))| (row, column.into_inner()))
}

/// Collinear chaining: the longest subsequence of the cells, which are sorted by row, in which the
/// columns increase too.
fn collinear_chain(cells: &[Cell]) -> Vec<Cell> {
    let (mut ends, mut before) = (Vec::<usize>::new(), Vec::with_capacity(cells.len()));
    for (index, cell) in cells.iter().enumerate() {
        let length = ends.partition_point(|&end| cells[end].1 < cell.1);
        before.push(ends[..length].last().copied());
        match ends.get_mut(length) {
            Some(end) => *end = index,
            None => ends.push(index),
        }
    }
    let backward = std::iter::successors(ends.last().copied(), |&index| before[index]);
    let mut chain: Vec<Cell> = backward.map(|index| cells[index]).collect();
    chain.reverse();
    chain
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_kmer_is_found_across_the_edge_of_a_task_and_a_second_one_in_another_task() {
        let (query, edge) = ([1, 2, 4, 8, 8, 2].repeat(3), 2 * SAMPLES_PER_TASK);
        let first_sample = |ends: &[usize]| {
            let mut target = vec![1; 2 * edge];
            for &end in ends {
                target[end - KMER_LENGTH..end].copy_from_slice(&query[..KMER_LENGTH]);
            }
            occurrences(Pair { query: &query, target: &target }, 2).next().unwrap().1
        };
        for end in [edge, edge + 1, edge + KMER_LENGTH - 1, edge + KMER_LENGTH] {
            assert_eq!([first_sample(&[end]), first_sample(&[100, end])], [end as u32, TWICE]);
        }
    }

    #[test]
    fn a_short_detour_is_left_out_and_a_step_is_kept() {
        let left_out = |run: usize, away: usize, after: usize| {
            let diagonals = [vec![0; 10], vec![away; run], vec![after; 10]].concat();
            let cells =
                Vec::from_iter((0..).step_by(100).zip(diagonals).map(|(row, by)| (row, row + by)));
            cells.len() - without_detours(&cells, 8).len()
        };
        assert_eq!([left_out(1, 8, 0), left_out(1, 9, 0), left_out(1, 30, 50)], [0, 1, 0]);
        assert_eq!([left_out(4, 50, 0), left_out(8, 50, 0)], [4, 0]);
    }
}
