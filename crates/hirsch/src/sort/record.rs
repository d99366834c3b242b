//! The few fields of a binary record that sorting and indexing read: section 4.2 of the SAM
//! specification. The records are hirsch's own, so they are not checked.

use std::iter;
use std::ops::Range;

/// Where each field starts.
const LENGTH: usize = 0;
const REFERENCE: usize = 4;
const POSITION: usize = 8;
const NAME_LENGTH: usize = 12;
const OPERATIONS: usize = 16;
const FLAGS: usize = 18;
const NAME: usize = 36;

const UNMAPPED: u16 = 0x4;
const REVERSE: u16 = 0x10;

/// A bit for the code of each CIGAR operation that takes up reference bases: `M`, `D`, `N`, `=`
/// and `X`.
const ON_REFERENCE: u32 = 0b1_1000_1101;

#[derive(Clone, Copy)]
pub(super) struct BamRecord<'a>(pub &'a [u8]);

/// Each of some whole records, with where it starts.
pub(super) fn each(records: &[u8]) -> impl Iterator<Item = (usize, BamRecord<'_>)> {
    let mut end = 0;
    iter::from_fn(move || {
        let (start, record) = (end, BamRecord::first(&records[end..])?);
        end += record.0.len();
        Some((start, record))
    })
}

impl<'a> BamRecord<'a> {
    pub(super) fn first(records: &'a [u8]) -> Option<Self> {
        let length = u32::from_le_bytes(*records[LENGTH..].first_chunk()?);
        Some(Self(&records[..size_of::<u32>() + length as usize]))
    }

    /// Orders records by reference, position and strand. Those without a reference come last.
    pub(super) fn key(self) -> u64 {
        let position = self.long(POSITION).wrapping_add(1);
        let is_reverse = self.short(FLAGS) & REVERSE != 0;
        u64::from(self.long(REFERENCE)) << 32 | u64::from(position) << 1 | u64::from(is_reverse)
    }

    pub(super) fn is_mapped(self) -> bool {
        self.short(FLAGS) & UNMAPPED == 0
    }

    /// The reference, and the positions on it. An unmapped read beside its mate has one position.
    pub(super) fn place(self) -> Option<(usize, Range<usize>)> {
        let reference = usize::try_from(self.long(REFERENCE).cast_signed()).ok()?;
        let cigar = NAME + usize::from(self.0[NAME_LENGTH]);
        let operations =
            (0..self.short(OPERATIONS).into()).map(|at: usize| self.long(cigar + 4 * at));
        let on_reference =
            operations.filter(|operation| ON_REFERENCE >> (operation & 0xf) & 1 == 1);
        let length: usize = on_reference.map(|operation| (operation >> 4) as usize).sum();
        let start = self.long(POSITION) as usize;
        Some((reference, start..start + length.max(1)))
    }

    fn short(self, at: usize) -> u16 {
        u16::from_le_bytes(std::array::from_fn(|byte| self.0[at + byte]))
    }

    fn long(self, at: usize) -> u32 {
        u32::from_le_bytes(*self.0[at..].first_chunk().expect("the record has the field"))
    }
}
