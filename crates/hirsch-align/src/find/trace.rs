//! The alignments of occurrences, by an [`Aligner`] under which each edit scores −1.

use std::ops::Range;

use rayon::prelude::*;

use super::ends::mismatches;
use super::pattern::{Coding, Pattern};
use super::scan::End;
use super::{Finder, Occurrence};
use crate::{
    Aligner, Alignment, Alphabet, Cigar, Error, FreeEnds, Matrix, Mode, Op, Scoring, Sequence,
};

/// The most ends that are traced in one call of the aligner: enough to fill its lanes, and few
/// enough to spread over the threads.
const BATCH: usize = 256;

pub(super) struct Tracer<'a> {
    finder: &'a Finder,
    patterns: &'a [&'a Pattern],
    texts: &'a [&'a [u8]],
}

impl<'a> Tracer<'a> {
    pub(super) fn new(
        finder: &'a Finder,
        patterns: &'a [&'a Pattern],
        texts: &'a [&'a [u8]],
    ) -> Self {
        Self { finder, patterns, texts }
    }

    /// An occurrence for each end, in the order of `ends`.
    pub(super) fn ends(&self, ends: &[End]) -> Result<Vec<Occurrence>, Error> {
        let mode = Mode::FreeEnds(FreeEnds { target_start: true, ..FreeEnds::default() });
        self.in_batches(ends, mode, |aligner, ends| {
            let mut found: Vec<_> = ends.iter().map(|end| self.gapless(end)).collect();
            let gapped = ends.iter().zip(&found).filter(|(_, found)| found.is_none());
            let windows = gapped.map(|(end, _)| {
                let reach = self.patterns[end.pattern].len() + end.distance;
                (end, end.position.saturating_sub(reach))
            });
            let aligned = self.align(aligner, &windows.collect::<Vec<_>>())?;
            let missing = found.iter_mut().filter(|found| found.is_none());
            missing.zip(aligned).for_each(|(found, aligned)| *found = Some(aligned));
            Ok(found.into_iter().flatten().collect())
        })
    }

    /// An occurrence for each end and each start that together are within the allowed edits.
    pub(super) fn substrings(&self, ends: &[End]) -> Result<Vec<Occurrence>, Error> {
        let max_edits = self.finder.max_distance;
        self.in_batches(ends, Mode::Global, |aligner, ends| {
            let windows = ends.iter().flat_map(|end| {
                let length = self.patterns[end.pattern].len();
                let lengths =
                    length.saturating_sub(max_edits).max(1)..=end.position.min(length + max_edits);
                lengths.map(move |length| (end, end.position - length))
            });
            let mut found = Vec::new();
            for windows in windows.collect::<Vec<_>>().chunks(BATCH) {
                let aligned = self.align(aligner, windows)?;
                found.extend(aligned.into_iter().filter(|found| found.distance() <= max_edits));
            }
            Ok(found)
        })
    }

    fn in_batches(
        &self,
        ends: &[End],
        mode: Mode,
        trace: impl Fn(&Aligner, &[End]) -> Result<Vec<Occurrence>, Error> + Sync,
    ) -> Result<Vec<Occurrence>, Error> {
        let aligner =
            Aligner::new(self.finder.scoring.clone(), mode).with_simd(self.finder.simd)?;
        let batches = ends.par_chunks(BATCH).map(|ends| trace(&aligner, ends));
        Ok(batches.collect::<Result<Vec<_>, _>>()?.into_iter().flatten().collect())
    }

    /// The occurrence without gaps that ends at `end`, if its mismatches equal the end's distance.
    /// The tie rule would pick that occurrence, so no table is needed.
    fn gapless(&self, end: &End) -> Option<Occurrence> {
        let (pattern, text) = (self.patterns[end.pattern], &self.texts[end.text][..end.position]);
        mismatches(pattern, text, end.distance, &self.finder.coding)?;
        let target = end.position - pattern.len()..end.position;
        Some(self.occurrence(end, target, [(Op::Match, pattern.len())].into_iter()))
    }

    /// Aligns each end's pattern to the text from the given start up to that end.
    fn align(
        &self,
        aligner: &Aligner,
        windows: &[(&End, usize)],
    ) -> Result<Vec<Occurrence>, Error> {
        let sequence = |codes: &[u8]| Sequence::from_codes(codes, aligner.scoring().alphabet());
        // The aligner can batch pairs by their query only if they borrow the same `Sequence`.
        let groups = || windows.chunk_by(|a, b| a.0.pattern == b.0.pattern);
        let queries: Vec<_> =
            groups().map(|group| sequence(&self.patterns[group[0].0.pattern].codes)).collect();
        let target =
            |&(end, start): &(&End, usize)| sequence(&self.texts[end.text][start..end.position]);
        let targets: Vec<_> = windows.iter().map(target).collect();
        let queries =
            groups().zip(&queries).flat_map(|(group, query)| group.iter().map(move |_| query));
        let alignments = aligner.align_pairs(&queries.zip(&targets).collect::<Vec<_>>())?;
        let occurrences = windows.iter().zip(alignments).map(|(&(end, start), alignment)| {
            self.occurrence(
                end,
                start + alignment.target.start..end.position,
                alignment.cigar.runs(),
            )
        });
        Ok(occurrences.collect())
    }

    /// Builds an occurrence with the gaps of `runs`. Matches are decided again by the pattern's
    /// rule for ambiguous letters, which differs from the aligner's.
    fn occurrence(
        &self,
        end: &End,
        target: Range<usize>,
        runs: impl Iterator<Item = (Op, usize)>,
    ) -> Occurrence {
        let pattern = self.patterns[end.pattern];
        let (mut rows, mut letters) = (&pattern.codes[..], &self.texts[end.text][target.clone()]);
        let mut cigar = Cigar::default();
        for (op, length) in runs {
            if op.has_query() && op.has_target() {
                for (&row, &letter) in rows.iter().zip(letters).take(length) {
                    let matches = self.finder.coding.matches(row, letter);
                    cigar.push(if matches { Op::Match } else { Op::Mismatch }, 1);
                }
            } else {
                cigar.push(op, length);
            }
            rows = &rows[usize::from(op.has_query()) * length..];
            letters = &letters[usize::from(op.has_target()) * length..];
        }
        let score = cigar.count(Op::Match) as i64 - cigar.columns() as i64;
        let (strand, query) = (pattern.strand, 0..pattern.len());
        let alignment = Alignment { score, strand, query, target, cigar };
        Occurrence { pattern: pattern.index, text: end.text, alignment }
    }
}

/// The scoring under which an alignment's score is minus its edit distance.
pub(super) fn scoring(coding: &Coding) -> Result<Scoring, Error> {
    if coding.alphabet != Alphabet::Dna {
        return Scoring::builder(Alphabet::Text).match_score(0).mismatch(1).gap(1).build();
    }
    let letters = || Alphabet::Dna.letters().iter().zip(1..);
    let mut table: Vec<u8> = letters().flat_map(|(&letter, _)| [b' ', letter]).collect();
    for (&letter, row) in letters() {
        table.extend([b'\n', letter]);
        table.extend(
            letters()
                .flat_map(|(_, column)| if coding.matches(row, column) { b"  0" } else { b" -1" }),
        );
    }
    Scoring::builder(Alphabet::Dna).matrix(Matrix::parse("edits", &table)?).gap(1).build()
}
