//! The top-ranked items of a stream, in bounded memory.

use std::cmp::Reverse;
use std::collections::BTreeMap;

/// An item's rank: a higher priority comes first, and then an earlier place in the stream.
type Rank = (Reverse<i64>, usize);

/// Keeps an item if fewer than `COUNT` items rank before it, and their weights sum to less than
/// `WEIGHT`.
///
/// The result depends only on the whole stream, not on how it was cut into lists that were then
/// joined.
#[derive(Debug)]
pub(super) struct Shortlist<T, const COUNT: usize, const WEIGHT: usize> {
    items: BTreeMap<Rank, (T, usize)>,
    weight: usize,
    /// The rank of the best item that was dropped. No item ranked after it is kept, even if it
    /// would fit.
    cutoff: Option<Rank>,
}

impl<T, const COUNT: usize, const WEIGHT: usize> Default for Shortlist<T, COUNT, WEIGHT> {
    fn default() -> Self {
        Self { items: BTreeMap::new(), weight: 0, cutoff: None }
    }
}

impl<T, const COUNT: usize, const WEIGHT: usize> Shortlist<T, COUNT, WEIGHT> {
    /// The priority that an item later in the stream must exceed to be kept.
    pub(super) fn threshold(&self) -> i64 {
        self.cutoff.map_or(i64::MIN, |(Reverse(priority), _)| priority)
    }

    /// Considers an item. `make` gives the item and its weight, and is called only if it ranks
    /// before the cutoff.
    pub(super) fn offer(&mut self, priority: i64, place: usize, make: impl FnOnce() -> (T, usize)) {
        let rank = (Reverse(priority), place);
        if self.cutoff.is_none_or(|cutoff| rank < cutoff) {
            let (item, weight) = make();
            self.weight += weight;
            self.items.insert(rank, (item, weight));
            self.trim();
        }
    }

    /// Joins the list of a later stretch of the stream, whose places count from `start`.
    pub(super) fn append(&mut self, later: Self, start: usize) {
        let cutoff = later.cutoff.map(|(priority, place)| (priority, start + place));
        self.cutoff = self.cutoff.into_iter().chain(cutoff).min();
        self.trim();
        for ((Reverse(priority), place), item) in later.items {
            self.offer(priority, start + place, || item);
        }
    }

    /// The items by their places in the stream.
    pub(super) fn by_place(&self) -> BTreeMap<usize, &T> {
        self.items.iter().map(|(&(_, place), (item, _))| (place, item)).collect()
    }

    fn trim(&mut self) {
        while let Some((&rank, &(_, weight))) = self.items.last_key_value() {
            let fits = self.items.len() <= COUNT && self.weight - weight < WEIGHT;
            if fits && self.cutoff.is_none_or(|cutoff| rank < cutoff) {
                break;
            }
            self.items.pop_last();
            self.weight -= weight;
            self.cutoff = Some(self.cutoff.map_or(rank, |cutoff| cutoff.min(rank)));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    type List = Shortlist<(), 9, 40>;

    #[test]
    fn keeps_the_foremost_however_the_stream_is_cut() {
        for seed in 1..50 {
            let item = |place: usize| ((place * seed % 23) as i64, 1 + place * place % seed);
            let mut places: Vec<_> = (0..60).collect();
            places.sort_by_key(|&place| Reverse(item(place).0));
            let ahead =
                |count: usize| places[..count].iter().map(|&place| item(place).1).sum::<usize>();
            let count = (0..9).take_while(|&count| ahead(count) < 40).count();
            places.truncate(count);
            places.sort_unstable();

            for size in [1, 4, 20, 60] {
                let mut all = List::default();
                for start in (0..60).step_by(size) {
                    let mut list = List::default();
                    for place in 0..size {
                        let (priority, weight) = item(start + place);
                        list.offer(priority, place, || ((), weight));
                    }
                    all.append(list, start);
                }
                assert!(all.by_place().keys().eq(&places), "seed {seed}, size {size}");
            }
        }
    }
}
