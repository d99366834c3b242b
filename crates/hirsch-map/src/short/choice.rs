//! Which of a round's windows are scored and traced, and in what order.

use std::cmp::Reverse;

use super::align::Batch;
use super::search::{Next, Search};
use super::window::Window;

impl Search<'_> {
    /// Adds the next windows of the round to a batch, if any can still matter.
    pub(super) fn choose_windows(&mut self, batch: &mut Batch) {
        // The first step does not hold up the others, which need only the score that it has noted.
        let is_waiting =
            self.settle_likeliest(batch) | (self.settle_scored(batch) || self.score_all(batch));
        self.next = if is_waiting { Next::Windows } else { Next::Bound };
    }

    /// Keeps the `count` most promising of some windows, and notes the others as skipped.
    pub(super) fn keep_best_windows(&mut self, windows: &mut Vec<Window>, count: usize) {
        if windows.len() > count {
            windows.select_nth_unstable_by_key(count, |window| {
                (Reverse((window.max_score, window.seeds)), window.tie_hash, window.span.start)
            });
            windows.drain(count..).for_each(|window| self.skipped.add(&window));
        }
    }

    /// While the read has no place, the window with the most seeds goes first: its score without
    /// gaps tells which others matter. Like the next two, it returns whether it added to the batch.
    fn settle_likeliest(&mut self, batch: &mut Batch) -> bool {
        if std::mem::replace(&mut self.is_aligning, true) || self.mapped_score().is_some() {
            return false;
        }
        let windows = &mut self.lists.unscored;
        let likeliest =
            (0..windows.len()).max_by_key(|&at| (windows[at].seeds, Reverse(windows[at].tie_hash)));
        let Some(window) = likeliest.map(|at| windows.swap_remove(at)) else { return false };
        self.settle(window, batch)
    }

    /// Turns the scored windows into places, best first, while they are above the threshold.
    fn settle_scored(&mut self, batch: &mut Batch) -> bool {
        self.lists
            .scored
            .sort_unstable_by_key(|window| (window.max_score, Reverse(window.tie_hash)));
        // So many traces at once are enough to raise the threshold above the remaining windows.
        let (mut traces, max_traces) = (0, self.task.settings.placements + 1);
        while traces < max_traces && self.budget.traces > 0 {
            let threshold = self.threshold;
            let Some(window) = self.lists.scored.pop_if(|best| best.max_score > threshold) else {
                break;
            };
            traces += usize::from(self.settle(window, batch));
            self.budget.traces -= 1;
        }
        traces > 0
    }

    /// Scores all windows that could beat the threshold, as far as the budget goes.
    fn score_all(&mut self, batch: &mut Batch) -> bool {
        if self.lists.unscored.is_empty() {
            return false;
        }
        let (mut windows, threshold) = (std::mem::take(&mut self.lists.unscored), self.threshold);
        let skip = self.worth_scoring();
        let (max_gaps, mut cells) = (self.task.max_gaps(threshold), 0);
        windows.retain_mut(|window| {
            if window.max_score <= skip {
                self.skipped.add(window);
                return false;
            }
            // An alignment that the narrower window misses scores no more than the threshold.
            if window.padding > max_gaps {
                window.padding = max_gaps;
                self.round_bound = self.round_bound.max(Some(threshold));
            }
            cells += self.task.len() * window.band(self.task.len()).1;
            true
        });
        if cells > self.budget.cells {
            let affordable =
                (windows.len() as u64 * self.budget.cells as u64).div_ceil(cells as u64);
            self.keep_best_windows(&mut windows, affordable as usize);
        }
        let is_waiting = !windows.is_empty();
        windows.drain(..).for_each(|window| batch.score(&self.task, window, threshold));
        self.lists.unscored = windows;
        is_waiting
    }

    /// Takes a window's best alignment at once if that provably has no gaps. Otherwise it has the
    /// window scored, or traced if it is scored already, and returns true.
    fn settle(&mut self, mut window: Window, batch: &mut Batch) -> bool {
        let Some(ungapped) = self.task.without_gaps(&window, &mut batch.runs) else {
            match window.is_scored {
                true => batch.trace(&self.task, window),
                false => batch.score(&self.task, window, self.threshold),
            }
            return true;
        };
        self.note_score(ungapped.score);
        // A better alignment through these seeds has no more gap letters than this. With none, it
        // would lie on the same diagonal, where this one is the best.
        let max_gaps = self.task.max_gaps(ungapped.score);
        window.padding = window.padding.min(max_gaps);
        if max_gaps == 0 || (window.is_scored && ungapped.score == window.max_score) {
            let alignment = ungapped.alignment(&batch.runs, window.strand, self.task.len());
            self.add_traced(window, ungapped.offset, alignment);
            return false;
        }
        match window.is_scored {
            true => batch.trace(&self.task, window),
            false => batch.score(&self.task, window, ungapped.score.max(self.threshold)),
        }
        true
    }
}
