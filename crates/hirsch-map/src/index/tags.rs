//! Finding the entries of a bucket that have a probe's tag: by bisection until few are left, and
//! then by counting.
//!
//! All searches take a step before any takes the next, and few branches depend on what they read.
//! Unlike [`Bisections`](super::probe::Bisections), which compare bases in the reference and may
//! stop early, they read only entries and find the exact range.

use std::hint::select_unpredictable;
use std::ops::Range;

use super::PREFETCHED;
use super::View;
use super::probe::{Ends, Probe};

/// Up to this many entries are searched by counting, which reads at most two cache lines.
pub(super) const COUNTED: usize = 8;

/// The searches that are under way.
#[derive(Debug, Default)]
pub(super) struct TagSearches(Vec<TagSearch>);

#[derive(Debug, Clone)]
struct TagSearch {
    probe: u32,
    /// The entries that have not been decided.
    open: Range<u32>,
    ends: Ends,
    /// The lowest and the highest entry that match.
    matching: (u64, u64),
}

impl TagSearches {
    /// Starts a search of a bucket, whose middle has been prefetched.
    #[inline(always)]
    pub(super) fn add(&mut self, probe: usize, bucket: Range<u32>, matching: (u64, u64)) {
        let search = TagSearch { probe: probe as u32, open: bucket, ends: Ends::Both, matching };
        self.0.push(search);
    }

    /// Narrows the entries of each probe that was added to those that match.
    pub(super) fn finish(&mut self, view: &View, probes: &mut [Probe]) {
        while !self.0.is_empty() {
            let (all, mut kept) = (self.0.len(), 0);
            for first in (0..all).step_by(PREFETCHED) {
                let before = kept;
                for number in first..all.min(first + PREFETCHED) {
                    let search = self.0[number].clone();
                    if search.open.len() <= COUNTED {
                        search.count(view, probes);
                    } else {
                        self.0[kept] = self.halve(view, search);
                        kept += 1;
                    }
                }
                self.0[before..kept].iter().for_each(|search| view.prefetch_search(&search.open));
            }
            self.0[all..].iter().for_each(|search| view.prefetch_search(&search.open));
            self.0.drain(kept..all);
        }
    }

    #[inline(always)]
    fn halve(&mut self, view: &View, mut search: TagSearch) -> TagSearch {
        let (Range { start, end }, (lowest, highest)) = (search.open.clone(), search.matching);
        let middle = start.midpoint(end);
        let entry = view.entry(middle);
        // At the first match, the search splits into one for each end of the matching range.
        if (search.ends == Ends::Both) & (lowest <= entry) & (entry <= highest) {
            self.0.push(TagSearch { open: middle + 1..end, ends: Ends::Last, ..search });
            search.ends = Ends::First;
        }
        let is_before = (entry < lowest) | ((search.ends == Ends::Last) & (entry <= highest));
        search.open = select_unpredictable(is_before, middle + 1, start)
            ..select_unpredictable(is_before, end, middle);
        search
    }
}

impl TagSearch {
    #[inline(always)]
    fn count(self, view: &View, probes: &mut [Probe]) {
        let (found, entries) =
            (view.between(self.open, self.matching), &mut probes[self.probe as usize].entries);
        entries.start = select_unpredictable(self.ends == Ends::Last, entries.start, found.start);
        entries.end = select_unpredictable(self.ends == Ends::First, entries.end, found.end);
    }
}
