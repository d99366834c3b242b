//! The best alignment without gaps along a window's one diagonal. Where it reaches the window's
//! score it is optimal, and no table has to be kept to trace it. Most short reads align so.

use std::ops::Range;

use hirsch_align::{Alignment, Op, Strand};

use super::{Candidate, Task};
use crate::bases::{OTHER, base_code, code, is_base, oriented};

impl Task<'_> {
    /// It ends as early as it can, and starts at the last score of 0, as the aligner's would.
    /// `None` if the window has no one diagonal that holds the whole read.
    pub(super) fn without_gaps(&self, candidate: &Candidate) -> Option<Alignment> {
        let (read, start, losses) = (self.read.letters, candidate.diagonal?, &self.mapper.losses);
        let window = self.mapper.window(candidate.record, candidate.window.clone());
        let target = window.get(start..start + read.len())?;
        let mut alignment = Alignment::default();
        let mut span = 0..read.len();
        if self.has_only_bases() && are_equal(read, target, candidate.strand) {
            alignment.cigar = [(Op::Match, read.len())].into_iter().collect();
        } else {
            let is_match = |index: usize| {
                let base = match candidate.strand {
                    Strand::Forward => code(read[index]),
                    Strand::Reverse => code(read[read.len() - 1 - index]) ^ 3,
                };
                base < OTHER && base == code(target[index])
            };
            let mut runs: Vec<(Op, usize)> = Vec::with_capacity(8);
            let mut done = 0;
            for mismatch in (0..read.len()).filter(|&index| !is_match(index)) {
                runs.extend([(Op::Match, mismatch - done), (Op::Mismatch, 1)]);
                done = mismatch + 1;
            }
            runs.push((Op::Match, read.len() - done));
            let kept = if losses.clips { self.best_runs(&runs)? } else { 0..runs.len() };
            let letters = |runs: &[(Op, usize)]| runs.iter().map(|run| run.1).sum::<usize>();
            span = letters(&runs[..kept.start])..letters(&runs[..kept.end]);
            alignment.cigar = runs[kept].iter().copied().collect();
        }
        (alignment.score, alignment.strand) = (losses.score(&alignment.cigar), candidate.strand);
        alignment.target = start + span.start..start + span.end;
        alignment.query = oriented(span, read.len(), candidate.strand);
        Some(alignment)
    }

    /// The consecutive runs with the highest score, if that is above 0.
    fn best_runs(&self, runs: &[(Op, usize)]) -> Option<Range<usize>> {
        let (mut best, mut highest, mut score, mut first) = (None, 0, 0, 0);
        for (index, &run) in runs.iter().enumerate() {
            score += self.mapper.losses.of_run(run);
            if score <= 0 {
                (score, first) = (0, index + 1);
            } else if score > highest {
                (best, highest) = (Some(first..index + 1), score);
            }
        }
        best
    }
}

/// Whether a read of bases alone equals the target. It has no early exit, so that it runs on vectors.
fn are_equal(read: &[u8], target: &[u8], strand: Strand) -> bool {
    let same = |flip: u8| {
        move |all: bool, (&q, &t): (&u8, &u8)| {
            all & is_base(t) & (base_code(q) ^ flip == base_code(t))
        }
    };
    match strand {
        Strand::Forward => read.iter().zip(target).fold(true, same(0)),
        Strand::Reverse => read.iter().rev().zip(target).fold(true, same(3)),
    }
}
