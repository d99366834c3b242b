//! Noticing indels that are too long for linear gaps.
//!
//! Under linear gaps a read beside such an indel is clipped there, or the indel is scattered into
//! several gaps, and a variant caller misses it. One such read may be an error, so the warning
//! waits for several with an indel of the same size at the same place.

use std::collections::HashMap;
use std::ops::RangeInclusive;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{LazyLock, Mutex, PoisonError};

use hirsch_align::{Alignment, Op, Strand, reverse_complement};
use hirsch_map::{Mapping, Reference};

use crate::{Runner, WarningKind};

/// The sizes that count. Callers find shorter indels anyway, and no short read spans a longer one.
const SIZES: RangeInclusive<usize> = 10..=100;

/// Longer reads are chained, which keeps their indels whole.
const LONGEST_READ: usize = 1000;

/// A read with more than one difference in so many bases is too noisy to be evidence.
const BASES_PER_DIFFERENCE: usize = 12;

/// Gaps are close together with at most so many columns between them.
const CLOSE: usize = 12;

/// The outermost bases of a clipped end that must match beyond the indel.
const PROBE: usize = 12;

/// A probe with fewer kinds of bases, such as a poly-A tail, would match any such run nearby.
const MIN_DISTINCT_BASES: usize = 3;

/// An alignment may run past the start of an indel by chance, so the search for a clipped end
/// starts this far inside the alignment.
const OVERRUN: usize = 32;

/// The warning needs this many reads with one indel in one bin.
const MIN_READS: u32 = 3;

/// The bases of the reference in a bin.
const BIN: usize = 128;

/// The most distinct indels that are counted, which bounds the memory.
const MAX_PLACES: usize = 1 << 18;

/// The complement of each byte.
static COMPLEMENTS: LazyLock<Vec<u8>> =
    LazyLock::new(|| reverse_complement(&Vec::from_iter((0..=u8::MAX).rev())));

/// An indel that a read suggests.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
struct Indel {
    record: usize,
    bin: usize,
    /// Negative for an insertion.
    size: isize,
}

/// The evidence from all reads so far.
#[derive(Debug, Default)]
pub(super) struct LongIndels {
    reads: Mutex<HashMap<Indel, u32>>,
    has_warned: AtomicBool,
}

impl LongIndels {
    /// Looks at some reads, and warns if they complete the evidence.
    pub(super) fn watch<'a>(
        &self,
        reads: impl Iterator<Item = (&'a [u8], &'a Mapping)>,
        reference: &Reference,
        runner: &Runner,
    ) {
        if self.has_warned.load(Relaxed) {
            return;
        }
        let mut letters = Vec::new();
        let found: Vec<_> = reads
            .filter_map(|(read, mapping)| suggested(read, mapping, reference, &mut letters))
            .collect();
        let mut counts = self.reads.lock().unwrap_or_else(PoisonError::into_inner);
        if recurs(&mut counts, &found, MAX_PLACES) && !self.has_warned.swap(true, Relaxed) {
            runner.warn(
                WarningKind::Settings,
                format_args!(
                    "reads show indels of {} bases or more, which linear gaps clip or break up; \
                 to call variants, map with --preset short-reads",
                    SIZES.start()
                ),
            );
        }
    }
}

/// Counts indels, and returns whether one has enough reads.
fn recurs(counts: &mut HashMap<Indel, u32>, found: &[Indel], max_places: usize) -> bool {
    found.iter().any(|indel| {
        if counts.len() < max_places {
            counts.entry(*indel).or_default();
        }
        counts.get_mut(indel).is_some_and(|count| {
            *count += 1;
            *count >= MIN_READS
        })
    })
}

/// `letters` is scratch space.
fn suggested(
    read: &[u8],
    mapping: &Mapping,
    reference: &Reference,
    letters: &mut Vec<u8>,
) -> Option<Indel> {
    let placement = mapping.placements.first().filter(|_| read.len() <= LONGEST_READ)?;
    let (record, alignment) = (placement.record, &placement.alignment);
    let (position, size) =
        scattered(alignment).or_else(|| clipped(alignment, read, reference, record, letters))?;
    let differences = alignment.cigar.runs().filter(|&(op, _)| op != Op::Match).count();
    let is_accurate = differences * BASES_PER_DIFFERENCE <= alignment.query.len();
    is_accurate.then_some(Indel { record, bin: position / BIN, size })
}

/// The position and total size of the first gaps of one kind that lie close together.
fn scattered(alignment: &Alignment) -> Option<(usize, isize)> {
    // The gaps so far: their kind, where the first is, their number and their letters.
    let (mut cluster, mut between) = (None::<(Op, usize, usize, usize)>, 0);
    let (mut position, mut found) = (alignment.target.start, None);
    for (op, length) in alignment.cigar.runs() {
        if matches!(op, Op::Match | Op::Mismatch) {
            between += length;
        } else {
            let (_, start, gaps, letters) = match cluster {
                Some(cluster) if cluster.0 == op && between <= CLOSE => cluster,
                _ if found.is_some() => break,
                _ => (op, position, 0, 0),
            };
            let letters = letters + length;
            (cluster, between) = (Some((op, start, gaps + 1, letters)), 0);
            let size = if op == Op::Deletion { letters as isize } else { -(letters as isize) };
            found = (gaps > 0 && SIZES.contains(&letters)).then_some((start, size));
        }
        position += if op.has_target() { length } else { 0 };
    }
    found
}

/// The position and size of an indel beyond which a clipped end of the read matches again.
fn clipped(
    alignment: &Alignment,
    read: &[u8],
    reference: &Reference,
    record: usize,
    beyond: &mut Vec<u8>,
) -> Option<(usize, isize)> {
    let (head, tail) = (&read[..alignment.query.start], &read[alignment.query.end..]);
    let is_reverse = alignment.strand == Strand::Reverse;
    let ends = [(head, head.first_chunk(), is_reverse), (tail, tail.last_chunk(), !is_reverse)];
    ends.into_iter().find_map(|(clip, probe, is_right): (_, Option<&[u8; PROBE]>, _)| {
        let mut probe = *probe?;
        if is_reverse {
            probe.reverse();
            probe = probe.map(|letter| COMPLEMENTS[usize::from(letter)]);
        }
        probe.make_ascii_uppercase();
        if b"ACGT".iter().filter(|base| probe.contains(base)).count() < MIN_DISTINCT_BASES {
            return None;
        }
        let (target, inside) = (&alignment.target, OVERRUN.min(alignment.target.len()));
        let position = if is_right { target.end - inside } else { target.start + inside };
        let expected = inside + clip.len() - PROBE;
        let reach = expected + SIZES.end() + PROBE;
        let length = reference.length(record);
        let range = match is_right {
            true => position..length.min(position + reach),
            false => position.saturating_sub(reach)..position,
        };
        if position > length {
            // The alignment has crossed the origin of a circular record.
            return None;
        }
        beyond.clear();
        reference.append_range(record, range, beyond);
        let mut matches = beyond.array_windows().map(|letters| *letters == probe);
        let distance = match is_right {
            true => matches.position(|is_match| is_match)?,
            false => matches.rev().position(|is_match| is_match)?,
        };
        let size = distance as isize - expected as isize;
        SIZES.contains(&size.unsigned_abs()).then_some((position, size))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn size_in(runs: &[(Op, usize)]) -> Option<isize> {
        let mut alignment = Alignment::default();
        alignment.cigar = runs.iter().copied().collect();
        scattered(&alignment).map(|(_, size)| size)
    }

    #[test]
    fn gaps_count_if_they_are_close_of_one_kind_and_long_together() {
        let two = |op, first, between, second| {
            size_in(&[(Op::Match, 40), (op, first), (Op::Match, between), second, (Op::Match, 40)])
        };
        assert_eq!(two(Op::Deletion, 4, CLOSE, (Op::Deletion, 6)), Some(10));
        assert_eq!(two(Op::Insertion, 50, 1, (Op::Insertion, 50)), Some(-100));
        assert_eq!(two(Op::Insertion, 50, 1, (Op::Insertion, 51)), None);
        assert_eq!(two(Op::Deletion, 4, CLOSE, (Op::Deletion, 5)), None);
        assert_eq!(two(Op::Deletion, 4, CLOSE + 1, (Op::Deletion, 16)), None);
        assert_eq!(two(Op::Deletion, 14, 2, (Op::Insertion, 16)), None);
    }

    #[test]
    fn a_full_table_still_counts_the_places_that_it_has() {
        let [old, new] = [0, 1].map(|bin| Indel { record: 0, bin, size: 20 });
        let mut counts = HashMap::new();
        assert!(!recurs(&mut counts, &[old, new, new, new, old], 1));
        assert!(recurs(&mut counts, &[old], 1));
        assert!(recurs(&mut HashMap::new(), &[old, new, new, new], 2));
    }
}
