//! The best alignment without gaps along a window's one diagonal. Where it reaches the window's
//! score it is optimal, and no table has to be kept to trace it. Most short reads align so.

use std::ops::Range;

use hirsch_align::{Alignment, Op};

use super::task::Task;
use super::window::Window;
use crate::bases::{oriented, ungapped_runs};

impl Task<'_> {
    /// The best alignment along a window's diagonal, and the position on the record that its range
    /// counts from. Among ties it is the one that the aligner would give. `None` if the window's
    /// seeds are on several diagonals, or the read runs off the record.
    pub(super) fn without_gaps(&self, window: &Window) -> Option<(Alignment, usize)> {
        let (read, losses) = (self.read.letters, &self.settings.losses);
        let diagonal = window.diagonal(self.genome, read.len())?;
        let target = &self.genome.window(window.record, diagonal.clone())[..];
        let runs = ungapped_runs(read, target, window.strand);
        let kept = if losses.clips { self.best_runs(&runs)? } else { 0..runs.len() };
        let letters = |runs: &[(Op, usize)]| runs.iter().map(|run| run.1).sum::<usize>();
        let span = letters(&runs[..kept.start])..letters(&runs[..kept.end]);
        let mut alignment = Alignment::default();
        alignment.cigar = runs[kept].iter().copied().collect();
        (alignment.score, alignment.strand) = (losses.score(&alignment.cigar), window.strand);
        alignment.target = span.clone();
        alignment.query = oriented(span, read.len(), window.strand);
        Some((alignment, diagonal.start))
    }

    /// The consecutive runs with the highest score, if that is above 0.
    fn best_runs(&self, runs: &[(Op, usize)]) -> Option<Range<usize>> {
        let (mut best, mut highest, mut score, mut first) = (None, 0, 0, 0);
        for (index, &run) in runs.iter().enumerate() {
            score += self.settings.losses.of_run(run);
            if score <= 0 {
                (score, first) = (0, index + 1);
            } else if score > highest {
                (best, highest) = (Some(first..index + 1), score);
            }
        }
        best
    }
}
