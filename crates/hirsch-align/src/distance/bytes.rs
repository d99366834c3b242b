//! Distances between two byte strings, as plain functions.

use std::sync::LazyLock;

use super::edits::EditAligner;
use super::{EditCosts, hamming, substring};
use crate::{Alphabet, Op, Sequence};

static EDITS: LazyLock<EditAligner> =
    LazyLock::new(|| EditAligner::new(&EditCosts::UNIT, Alphabet::Text));
static INDELS: LazyLock<EditAligner> =
    LazyLock::new(|| EditAligner::new(&EditCosts::INDELS, Alphabet::Text));

const ANY_BYTES: &str = "every byte is a letter";

/// The fewest substitutions, insertions and deletions of bytes that turn `a` into `b`.
///
/// This function and those like it compare bytes exactly. A
/// [`Comparer`](crate::Comparer) knows letter case and Unicode, and is faster for many pairs.
///
/// ```
/// assert_eq!(hirsch_align::edit_distance("vintner", "writers"), 5);
/// ```
///
/// # Panics
///
/// If either has more than 2^31 − 1 bytes.
pub fn edit_distance(a: impl AsRef<[u8]>, b: impl AsRef<[u8]>) -> usize {
    cost(&EDITS, a.as_ref(), b.as_ref(), None)
}

/// The [`edit_distance`] if it is `max_distance` or less. It stops as soon as the distance is sure
/// to be more.
///
/// ```
/// use hirsch_align::edit_distance_within;
///
/// assert_eq!(edit_distance_within("Sunday", "Saturday", 3), Some(3));
/// assert_eq!(edit_distance_within("Sunday", "Saturday", 2), None);
/// ```
///
/// # Panics
///
/// If either has more than 2^31 − 1 bytes.
pub fn edit_distance_within(
    a: impl AsRef<[u8]>,
    b: impl AsRef<[u8]>,
    max_distance: usize,
) -> Option<usize> {
    let (a, b) = (a.as_ref(), b.as_ref());
    let is_possible = a.len().abs_diff(b.len()) <= max_distance;
    is_possible
        .then(|| cost(&EDITS, a, b, Some(max_distance as u64)))
        .filter(|&cost| cost <= max_distance)
}

/// The fewest insertions and deletions of bytes that turn `a` into `b`.
///
/// ```
/// assert_eq!(hirsch_align::indel_distance("vintner", "writers"), 6);
/// ```
///
/// # Panics
///
/// If either has more than 2^31 − 1 bytes.
pub fn indel_distance(a: impl AsRef<[u8]>, b: impl AsRef<[u8]>) -> usize {
    cost(&INDELS, a.as_ref(), b.as_ref(), None)
}

/// The number of positions at which the bytes differ, if `a` and `b` have one length.
///
/// ```
/// assert_eq!(hirsch_align::hamming_distance("GATTACA", "GACTATA"), Some(2));
/// ```
pub fn hamming_distance(a: impl AsRef<[u8]>, b: impl AsRef<[u8]>) -> Option<usize> {
    let (a, b) = (a.as_ref(), b.as_ref());
    (a.len() == b.len()).then(|| hamming::distance(a, b, u64::MAX) as usize)
}

/// A longest sequence of bytes that both contain in the same order, though not necessarily
/// adjacent.
///
/// ```
/// assert_eq!(hirsch_align::longest_common_subsequence("Sunday", "Saturday"), b"Suday");
/// ```
///
/// # Panics
///
/// If either has more than 2^31 − 1 bytes.
pub fn longest_common_subsequence(a: impl AsRef<[u8]>, b: impl AsRef<[u8]>) -> Vec<u8> {
    let (a, b) = (Sequence::of_bytes(a.as_ref()), Sequence::of_bytes(b.as_ref()));
    let cigar = INDELS.alignments(&[(&a, &b)]).expect(ANY_BYTES).swap_remove(0).cigar;
    let of_a = cigar.runs().filter(|(op, _)| op.has_query());
    let ops = of_a.flat_map(|(op, length)| std::iter::repeat_n(op, length));
    ops.zip(a.codes()).filter_map(|(op, &byte)| (op == Op::Match).then_some(byte)).collect()
}

/// The longest unbroken run of bytes that both hold; of several, the first in `b`.
///
/// ```
/// assert_eq!(hirsch_align::longest_common_substring("Sunday", "Saturday"), b"day");
/// ```
pub fn longest_common_substring(a: impl AsRef<[u8]>, b: impl AsRef<[u8]>) -> Vec<u8> {
    a.as_ref()[substring::alignment(a.as_ref(), b.as_ref()).query].to_vec()
}

fn cost(edit_aligner: &EditAligner, a: &[u8], b: &[u8], max_distance: Option<u64>) -> usize {
    // Under uniform costs, some optimal alignment matches the common prefix and suffix, so they are
    // cut off.
    let start = a.iter().zip(b).take_while(|(a, b)| a == b).count();
    let (a, b) = (&a[start..], &b[start..]);
    let end = a.iter().rev().zip(b.iter().rev()).take_while(|(a, b)| a == b).count();
    let [a, b] = [a, b].map(|bytes| Sequence::of_bytes(&bytes[..bytes.len() - end]));
    edit_aligner.costs(&[(&a, &b)], max_distance).expect(ANY_BYTES)[0] as usize
}
