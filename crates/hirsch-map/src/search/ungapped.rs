//! The best alignment without gaps along a window's one diagonal. Where it reaches the window's
//! score it is optimal, and no table has to be kept to trace it. Most short reads align so.

use std::ops::Range;

use hirsch_align::{Alignment, Op};

use super::{Candidate, Task};
use crate::bases::{oriented, ungapped_runs};

impl Task<'_> {
    /// It ends as early as it can, and starts at the last score of 0, as the aligner's would.
    /// It comes with the place on the record that it counts from. `None` if the window has no one
    /// diagonal that holds the whole read.
    pub(super) fn without_gaps(&self, candidate: &Candidate) -> Option<(Alignment, usize)> {
        let (read, losses) = (self.read.letters, &self.mapper.losses);
        let diagonal = candidate.diagonal(self.mapper, read.len())?;
        let target = &self.mapper.window(candidate.record, diagonal.clone())[..];
        let runs = ungapped_runs(read, target, candidate.strand);
        let kept = if losses.clips { self.best_runs(&runs)? } else { 0..runs.len() };
        let letters = |runs: &[(Op, usize)]| runs.iter().map(|run| run.1).sum::<usize>();
        let span = letters(&runs[..kept.start])..letters(&runs[..kept.end]);
        let mut alignment = Alignment::default();
        alignment.cigar = runs[kept].iter().copied().collect();
        (alignment.score, alignment.strand) = (losses.score(&alignment.cigar), candidate.strand);
        alignment.target = span.clone();
        alignment.query = oriented(span, read.len(), candidate.strand);
        Some((alignment, diagonal.start))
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
