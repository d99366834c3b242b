//! The pigeonhole filter: choosing the parts of a pattern to look for.
//!
//! If a pattern occurs within k edits, then one of any p disjoint parts of it occurs within ⌊k / p⌋
//! edits (Wu and Manber 1992; Myers 1994). So every choice of parts is exact. Few, short parts are
//! quick to look for, while many or long ones match less often by chance. The estimates here weigh
//! the two, and change only how long a search takes.

use std::ops::Range;

use super::pattern::{CLASSES, Coding, Pattern};
use super::probes::{NARROW, PACKED_LETTERS, Probe, WIDE};
use super::seeds::{KEY, KEYS, Seed};
use crate::kernel::myers::WORD_BITS;

// Times are in units of the time that a probe in 16-bit lanes takes for one letter of text.
/// The time to advance one 64-row block of the whole pattern by one letter of text.
const BLOCK_TIME: f64 = 25.0;
/// The time to look up the key at one position of the text.
const LOOKUP_TIME: f64 = 10.0;
/// The time to make an empty index.
const INDEX_TIME: f64 = 2e6;
/// The time to add one key to the index.
const KEY_TIME: f64 = 500.0;

/// The most keys that one pattern may add to the index. It bounds the index's memory; a pattern
/// with more uses probes.
const MAX_KEYS: usize = 1 << 14;

/// The filter that rules out most of the text for one pattern. In every occurrence, at least one of
/// the filter's parts of the pattern fits.
pub(super) enum Filter {
    /// The whole pattern is tried everywhere.
    Off,
    Probes(Vec<Probe>),
    Seeds(Vec<Seed>),
}

impl Filter {
    pub(super) fn probes(&self) -> &[Probe] {
        if let Self::Probes(probes) = self { probes } else { &[] }
    }

    pub(super) fn seeds(&self) -> &[Seed] {
        if let Self::Seeds(seeds) = self { seeds } else { &[] }
    }
}

/// Chooses each pattern's filter, for texts of `letters` letters in all. Seeds are used only if
/// what they save, over all these patterns, pays for building and reading one index.
pub(super) fn choose(estimators: &[Estimator], letters: usize, always_seed: bool) -> Vec<Filter> {
    let letters = letters as f64;
    let without_index: Vec<_> = estimators.iter().map(Estimator::without_index).collect();
    let seeded = estimators.iter().zip(&without_index).map(|(estimator, (time, _))| {
        let (seeded_time, seeds) = estimator.seeded(letters)?;
        (always_seed || seeded_time < *time).then_some((time - seeded_time, seeds))
    });
    let seeded: Vec<_> = seeded.collect();
    let saving: f64 = seeded.iter().flatten().map(|(saving, _)| saving).sum();
    let has_index = always_seed || saving > LOOKUP_TIME + INDEX_TIME / letters;
    let filters =
        without_index.into_iter().zip(seeded).map(|((_, without_index), seeded)| match seeded {
            Some((_, seeds)) if has_index => Filter::Seeds(seeds),
            _ => without_index,
        });
    filters.collect()
}

/// Estimates the time of each filter for one pattern and its allowed edits.
pub(super) struct Estimator {
    classes: Vec<u8>,
    information: Information,
    max_edits: usize,
    /// The time to run the whole pattern over one letter of text.
    unfiltered: f64,
    /// The time to check the whole pattern at one place where a part fits.
    check: f64,
}

impl Estimator {
    pub(super) fn new(pattern: &Pattern, max_edits: usize, coding: &Coding) -> Self {
        let classes: Vec<u8> =
            pattern.codes.iter().map(|&code| coding.matching_classes(code)).collect();
        // In unrelated text, about two rows for each allowed edit stay within the limit and are
        // computed.
        let unfiltered = BLOCK_TIME * pattern.words().min(2 * max_edits / WORD_BITS + 1) as f64;
        let check = unfiltered * (pattern.len() + 3 * max_edits + PACKED_LETTERS) as f64;
        Self { information: Information::new(&classes), classes, max_edits, unfiltered, check }
    }

    /// The quickest choice among probes and no filter, with its time for each letter of text.
    fn without_index(&self) -> (f64, Filter) {
        let Self { classes, information, max_edits, .. } = self;
        let mut counts: Vec<_> = (0..=WIDE / 2).map(|edits| max_edits / (edits + 1) + 1).collect();
        counts.dedup();
        let plans = counts.into_iter().flat_map(|count| [(count, NARROW), (count, WIDE)]);
        let timed = plans.filter_map(|(count, lane)| {
            let (length, tolerance) = (lane.min(classes.len() / count), max_edits / count);
            (length > 0 && 2 * tolerance <= length).then(|| {
                let parts = information.best_parts(count, length);
                let chance: f64 =
                    parts.iter().map(|part| information.chance(part, tolerance)).sum();
                ((count * length.div_ceil(NARROW)) as f64 + chance * self.check, parts, tolerance)
            })
        });
        match timed.min_by(|a, b| a.0.total_cmp(&b.0)) {
            Some((time, parts, tolerance)) if time < self.unfiltered => {
                let probe = |part: Range<usize>| {
                    Probe::new(&classes[part.clone()], tolerance, classes.len() - part.end)
                };
                (time, Filter::Probes(parts.into_iter().map(probe).collect()))
            }
            _ => (self.unfiltered, Filter::Off),
        }
    }

    /// The seeds with the fewest keys, with their time for each letter of a text of `letters`
    /// letters. `None` if the pattern has no usable seeds.
    fn seeded(&self, letters: f64) -> Option<(f64, Vec<Seed>)> {
        let Self { classes, information, max_edits, .. } = self;
        let plans = [max_edits + 1, max_edits / 2 + 1].into_iter().filter_map(|count| {
            let (length, allows_edit) =
                ((KEY + 1).min(classes.len() / count), max_edits / count > 0);
            let seed = |part: Range<usize>| Seed {
                rest: classes.len() - part.end,
                classes: classes[part].to_vec(),
                allows_edit,
            };
            (length > 1).then(|| {
                let seeds: Vec<_> =
                    information.best_parts(count, length).into_iter().map(seed).collect();
                (seeds.iter().map(Seed::keys).sum::<usize>(), seeds)
            })
        });
        let (keys, seeds) = plans.min_by_key(|plan| plan.0).filter(|plan| plan.0 <= MAX_KEYS)?;
        Some((keys as f64 * (self.check / KEYS as f64 + KEY_TIME / letters), seeds))
    }
}

/// Prefix sums of a pattern's information content, in bits: 2 for a plain letter, and 0 for N.
struct Information(Vec<f64>);

impl Information {
    fn new(classes: &[u8]) -> Self {
        let mut sums = vec![0.0];
        for (index, letter) in classes.iter().enumerate() {
            sums.push(sums[index] + (CLASSES as f64 / f64::from(letter.count_ones())).log2());
        }
        Self(sums)
    }

    fn of(&self, part: &Range<usize>) -> f64 {
        self.0[part.end] - self.0[part.start]
    }

    /// Cuts the pattern into `count` equal shares, and takes from each the `length` consecutive
    /// letters with the most information.
    fn best_parts(&self, count: usize, length: usize) -> Vec<Range<usize>> {
        let letters = self.0.len() - 1;
        let best = |share| {
            let starts = share * letters / count..=(share + 1) * letters / count - length;
            let parts = starts.map(|start| start..start + length);
            parts.max_by(|a, b| self.of(a).total_cmp(&self.of(b)))
        };
        (0..count).filter_map(best).collect()
    }

    /// Roughly the probability that a part fits at a position of random text. Each edit removes one
    /// letter's information, and can be made in about two ways at each position.
    fn chance(&self, part: &Range<usize>, edits: usize) -> f64 {
        let length = part.len() as f64;
        let ways: f64 =
            (0..edits).map(|edit| 2.0 * (length - edit as f64) / (edit + 1) as f64).product();
        ways * (-self.of(part) * (1.0 - edits as f64 / length)).exp2()
    }
}
