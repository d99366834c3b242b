//! The seed filter: a k-mer index of the patterns' parts, whose time hardly grows with the number
//! of patterns.
//!
//! A *seed* is a part of a pattern that allows at most one edit, so its *variants*, the strings
//! that it can become, are few enough to list (the neighbourhood of Myers 1994). The classes of a
//! variant's last [`KEY`] letters form a key, and a shorter variant gets every key that ends in it.
//! One pass over the text then looks up the key at each position. Every fit of a seed ends in one
//! of its keys, so none is missed.

use super::pattern::{CLASSES, Coding};
#[cfg(test)]
use crate::tests::reached;

/// The letters in a key. Longer keys match less often by chance; at 11, the bit set of all keys
/// takes 512 KiB and still stays in a core's cache.
pub(super) const KEY: usize = 11;
pub(super) const KEYS: usize = CLASSES.pow(KEY as u32);

/// The number of keys whose bits share one word of the bit set.
const BUCKET: usize = 64;

/// A letter that matches every class.
const ANY: u8 = (1 << CLASSES) - 1;

/// A part of a pattern, of two letters or more.
pub(super) struct Seed {
    /// For each letter, a bit for each class that it matches.
    pub classes: Vec<u8>,
    pub allows_edit: bool,
    /// The number of pattern letters after the seed.
    pub rest: usize,
}

impl Seed {
    /// How many keys the seed has, counting duplicates.
    pub(super) fn keys(&self) -> usize {
        let keys = |variant: [u8; KEY]| {
            variant.iter().map(|classes| classes.count_ones() as usize).product::<usize>()
        };
        self.variants().map(keys).sum()
    }

    /// The last [`KEY`] letters of each variant, last letter first, and padded with [`ANY`].
    fn variants(&self) -> impl Iterator<Item = [u8; KEY]> {
        let replace = |end: usize, removed: usize, added: usize| {
            let (before, after) = (&self.classes[..end - removed], &self.classes[end..]);
            let mut letters = before.iter().chain(&[ANY][..added]).chain(after).rev();
            std::array::from_fn(|_| letters.next().copied().unwrap_or(ANY))
        };
        // Each edit is (letters removed, letters added). A substitution by `ANY` also covers the
        // unedited seed, and an insertion before the first letter gives no new key.
        let edits: &[_] = if self.allows_edit { &[(1, 1), (1, 0), (0, 1)] } else { &[(0, 0)] };
        let ends = if self.allows_edit { 1..=self.classes.len() } else { 0..=0 };
        ends.flat_map(move |end| {
            edits.iter().map(move |&(removed, added)| replace(end, removed, added))
        })
    }
}

/// The index from keys to seeds.
pub(super) struct Index {
    /// A bit for each possible key, set if some seed has it.
    is_key: Box<[u64]>,
    /// The sorted pairs of a key and the number of a seed that has it.
    entries: Vec<(u32, u32)>,
    /// For each bucket of keys that has entries, the index in `entries` of its first entry.
    firsts: Box<[u32]>,
    seeds: usize,
}

impl Index {
    pub(super) fn new(seeds: &[&Seed]) -> Self {
        let mut entries = Vec::new();
        for (seed, number) in seeds.iter().zip(0..) {
            seed.variants()
                .for_each(|variant| expand(&variant, 0, &mut |key| entries.push((key, number))));
        }
        entries.sort_unstable();
        entries.dedup();
        let (mut is_key, mut firsts) = (vec![0; KEYS / BUCKET], vec![0; KEYS / BUCKET]);
        for (index, &(key, _)) in entries.iter().enumerate().rev() {
            is_key[key as usize / BUCKET] |= 1 << (key as usize % BUCKET);
            firsts[key as usize / BUCKET] = index as u32;
        }
        Self { is_key: is_key.into(), entries, firsts: firsts.into(), seeds: seeds.len() }
    }

    /// For each seed, the positions at which one of its keys ends. They include the last letter of
    /// every fit.
    pub(super) fn fits(&self, text: &[u8], coding: &Coding) -> Vec<Vec<usize>> {
        #[cfg(test)]
        reached::record(reached::Ran::Seeds);
        let classes: [u8; 256] = std::array::from_fn(|code| coding.class(code as u8));
        let (is_key, mut fits) = (&self.is_key[..KEYS / BUCKET], vec![Vec::new(); self.seeds]);
        let mut letters = 0_usize;
        for (position, &code) in text.iter().enumerate() {
            letters = letters.wrapping_mul(CLASSES) + usize::from(classes[usize::from(code)]);
            let key = letters % KEYS;
            if is_key[key / BUCKET] >> (key % BUCKET) & 1 == 1 {
                self.record(key as u32, position, &mut fits);
            }
        }
        fits
    }

    #[cold]
    fn record(&self, key: u32, position: usize, fits: &mut [Vec<usize>]) {
        let bucket = self.entries[self.firsts[key as usize / BUCKET] as usize..].iter();
        for &(_, seed) in
            bucket.skip_while(|entry| entry.0 < key).take_while(|entry| entry.0 == key)
        {
            fits[seed as usize].push(position);
        }
    }
}

/// Expands a variant into keys: calls `key` with `prefix` followed by every choice of one class for
/// each letter. The variant is given last letter first.
fn expand(variant: &[u8], prefix: u32, key: &mut impl FnMut(u32)) {
    let Some((letter, rest)) = variant.split_last() else { return key(prefix) };
    for class in (0..CLASSES as u32).filter(|class| letter >> class & 1 == 1) {
        expand(rest, prefix * CLASSES as u32 + class, key);
    }
}
