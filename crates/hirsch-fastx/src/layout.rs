//! Which line each letter of a record came from.

use std::iter;

/// The most runs that are remembered. It bounds the memory for a record whose lines all differ in
/// length.
const MAX_RUNS: usize = 1 << 20;

/// Consecutive lines with the same number of letters. The last may have fewer.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
struct Run {
    line: u64,
    /// The index of the run's first letter.
    start: u32,
    /// The letters in each line, or 0 if the lines are not known.
    width: u32,
}

/// The lines of a record's letters, run-length encoded. An evenly wrapped record is one run, and
/// needs no allocation.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub(crate) struct Layout {
    earlier: Vec<Run>,
    last: Run,
}

impl Layout {
    pub(crate) fn clear(&mut self) {
        self.earlier.clear();
        self.last = Run::default();
    }

    /// Notes that the `count` letters from index `start` lie on `line`. `start` and `count` fit in
    /// 31 bits.
    #[inline]
    pub(crate) fn note(&mut self, line: u64, start: usize, count: usize) {
        let (last, start, count) = (self.last, start as u64, count as u64);
        let width = u64::from(last.width);
        let expected = (line - last.line).saturating_mul(width).saturating_add(last.start.into());
        if count == 0 || (start == expected && count <= width) || self.earlier.len() == MAX_RUNS {
            return;
        }
        if last.width > 0 {
            self.earlier.push(last);
        }
        let width = if self.earlier.len() < MAX_RUNS { count as u32 } else { 0 };
        self.last = Run { line, start: start as u32, width };
    }

    pub(crate) fn line_of(&self, index: usize) -> Option<u64> {
        let mut runs = iter::once(&self.last).chain(self.earlier.iter().rev());
        let run = runs.find(|run| run.start as usize <= index)?;
        Some(run.line + (index as u64 - u64::from(run.start)).checked_div(run.width.into())?)
    }
}
