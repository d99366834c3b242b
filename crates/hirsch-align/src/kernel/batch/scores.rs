//! Substitution scores for a batch: each row's letters against the letters of a pass's columns.

use fearless_simd::prelude::*;

use super::Batch;
use super::pack::{PACKED_LETTERS, pack};
use crate::alphabet::{CODES, PAD};
use crate::lane::{Lane, Lookup, splat};

/// The columns that are scored, and filled, in one pass. More would save loads and stores between
/// passes, but not fit the registers.
pub(super) const COLUMNS: usize = 8;

/// A way to compute substitution scores, which names its [`Scorer`] for each instruction set and
/// lane type.
pub(super) trait Method {
    /// Whether each letter has its own gap cost.
    const GAPS_BY_LETTER: bool = false;

    type Scorer<S: Simd, L: Lane>: Scorer<S, L>;
}

/// Gives the substitution scores of the cells in one pass.
pub(super) trait Scorer<S: Simd, L: Lane> {
    /// What the scorer stores for each row.
    type Row: Copy;

    fn new(simd: S, batch: &Batch) -> Self;

    /// Prepares for the next pass, given the packed letters of its columns.
    fn load(&mut self, columns: &[S::u8s]);

    fn rows(&self) -> &[Self::Row];

    /// A row's score in each column of the pass.
    fn scores(&self, row: Self::Row) -> impl Fn(usize) -> L::Vector<S>;
}

/// Scoring by a profile (Rognes 2011), for lanes that all have the same row sequence. Before each
/// pass, every letter of that sequence is scored against the pass's columns.
pub(super) struct Profile<const GAPS_BY_LETTER: bool>;

impl<const GAPS_BY_LETTER: bool> Method for Profile<GAPS_BY_LETTER> {
    const GAPS_BY_LETTER: bool = GAPS_BY_LETTER;

    type Scorer<S: Simd, L: Lane> = ProfileScorer<S, L>;
}

pub(super) struct ProfileScorer<S: Simd, L: Lane> {
    rows: Vec<u8>,
    /// Each letter code that occurs in the rows, with its row of the substitution matrix.
    letters: Vec<(usize, Lookup<S>)>,
    scores: Box<[[L::Vector<S>; COLUMNS]; CODES]>,
}

impl<S: Simd, L: Lane> Scorer<S, L> for ProfileScorer<S, L> {
    type Row = u8;

    #[inline(always)]
    fn new(simd: S, batch: &Batch) -> Self {
        let tables = batch.engine.costs.bytes.as_ref().expect("the costs suit batches");
        let mut rows = batch.pairs[0].query.to_vec();
        rows.resize(batch.rows, PAD);
        let present = rows.iter().fold(0_u32, |set, &code| set | 1 << code);
        let mut letters = Vec::new();
        for (code, values) in tables[usize::from(batch.is_transposed())].iter().enumerate() {
            if present >> code & 1 == 1 {
                letters.push((code, Lookup::new(simd, values)));
            }
        }
        Self { rows, letters, scores: Box::new([[splat::<S, L>(simd, 0); COLUMNS]; CODES]) }
    }

    #[inline(always)]
    fn load(&mut self, columns: &[S::u8s]) {
        for &(code, lookup) in &self.letters {
            for (scores, &codes) in self.scores[code].iter_mut().zip(&columns[..COLUMNS]) {
                *scores = lookup.get::<L>(codes);
            }
        }
    }

    #[inline(always)]
    fn rows(&self) -> &[u8] {
        &self.rows
    }

    #[inline(always)]
    fn scores(&self, row: u8) -> impl Fn(usize) -> L::Vector<S> {
        let scores = &self.scores[usize::from(row) % CODES];
        #[inline(always)]
        move |column| scores[column]
    }
}

/// Scoring by comparison, for lanes that each have their own row sequence. Two nucleotides match if
/// their sets of matching bases intersect.
pub(super) struct Compare;

impl Method for Compare {
    type Scorer<S: Simd, L: Lane> = CompareScorer<S, L>;
}

pub(super) struct CompareScorer<S: Simd, L: Lane> {
    rows: Vec<L::Vector<S>>,
    columns: [L::Vector<S>; COLUMNS],
    bases: Lookup<S>,
    matched: L::Vector<S>,
    mismatched: L::Vector<S>,
}

impl<S: Simd, L: Lane> Scorer<S, L> for CompareScorer<S, L> {
    type Row = L::Vector<S>;

    #[inline(always)]
    fn new(simd: S, batch: &Batch) -> Self {
        let uniform = batch.engine.costs.nucleotides.expect("mixed batches hold nucleotides");
        let bases = std::array::from_fn(|code| uniform.matching_bases(code as u8) as i8);
        let bases = Lookup::new(simd, &bases);
        let mut rows = Vec::with_capacity(batch.rows + PACKED_LETTERS);
        let mut block = [S::u8s::splat(simd, PAD); PACKED_LETTERS];
        for start in (0..batch.rows).step_by(PACKED_LETTERS) {
            pack::<S, L>(simd, batch.pairs.iter().map(|pair| pair.query), start, &mut block);
            for &codes in &block {
                rows.push(bases.get::<L>(codes));
            }
        }
        rows.truncate(batch.rows);
        let matched = splat::<S, L>(simd, uniform.score(true).into());
        let mismatched = splat::<S, L>(simd, uniform.score(false).into());
        Self { rows, columns: [matched; COLUMNS], bases, matched, mismatched }
    }

    #[inline(always)]
    fn load(&mut self, columns: &[S::u8s]) {
        for (bases, &codes) in self.columns.iter_mut().zip(columns) {
            *bases = self.bases.get::<L>(codes);
        }
    }

    #[inline(always)]
    fn rows(&self) -> &[Self::Row] {
        &self.rows
    }

    #[inline(always)]
    fn scores(&self, row: Self::Row) -> impl Fn(usize) -> L::Vector<S> {
        let none = splat::<S, L>(row.token(), 0);
        #[inline(always)]
        move |column| {
            (row & self.columns[column]).simd_eq(none).select(self.mismatched, self.matched)
        }
    }
}
