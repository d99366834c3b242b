//! The header of a version-2 file, and where it puts each section.

use std::ops::Range;

use super::{FileError, OUT_OF_RANGE, VERSION, checksum};
use crate::index::Layout;
use crate::{Index, Reference};

/// The bytes of the header, its checksum included.
pub(super) const SIZE: usize = 68;

/// Each section starts at a multiple of this, the size of a cache line.
const ALIGNMENT: usize = 64;

/// The bytes that one checksum covers. Blocks are checked in parallel.
pub(super) const BLOCK: usize = 1 << 20;

/// The bytes that describe a record, and a run of ambiguous letters.
pub(super) const RECORD_SIZE: usize = 8;
pub(super) const RUN_SIZE: usize = 17;

/// No count is acted on that is larger, so that no size can overflow.
const MAX_COUNT: u64 = (usize::MAX / 64) as u64;

#[derive(Debug, Clone, Copy)]
pub(super) struct Header {
    pub layout: Layout,
    pub records: usize,
    pub name_bytes: usize,
    pub runs: usize,
    pub letters: usize,
    pub entries: usize,
}

impl Header {
    pub(super) fn to_bytes(self) -> Vec<u8> {
        let Layout { stride, bucket_bits, entry_bytes, .. } = self.layout;
        let small = [VERSION, stride as u32, bucket_bits, entry_bytes as u32];
        let large = [self.records, self.name_bytes, self.runs, self.letters, self.entries];
        let mut bytes = Index::MAGIC.to_vec();
        bytes.extend(small.into_iter().flat_map(u32::to_le_bytes));
        bytes.extend(large.into_iter().flat_map(|count| (count as u64).to_le_bytes()));
        bytes.extend(checksum(&bytes));
        bytes
    }

    /// The magic bytes and the version are known to be right.
    pub(super) fn parse(bytes: &[u8; SIZE]) -> Result<Self, FileError> {
        let (fields, sum) = bytes.split_at(SIZE - 4);
        super::check(fields, sum)?;
        let small = |field: usize| u32::from_le_bytes(fields[12..].as_chunks().0[field]);
        let large =
            [0, 1, 2, 3, 4].map(|field| u64::from_le_bytes(fields[24..].as_chunks().0[field]));
        if large.iter().any(|&count| count > MAX_COUNT) {
            return Err(OUT_OF_RANGE);
        }
        let [records, name_bytes, runs, letters, entries] = large.map(|count| count as usize);
        let layout = Layout::checked(letters, small(0) as usize, small(1), small(2) as usize);
        Ok(Self {
            layout: layout.ok_or(OUT_OF_RANGE)?,
            records,
            name_bytes,
            runs,
            letters,
            entries,
        })
    }

    /// Where the records, names, runs, packed bases, table and entries lie in the file.
    pub(super) fn sections(&self) -> [Range<usize>; 6] {
        let sizes = [
            self.records * RECORD_SIZE,
            self.name_bytes,
            self.runs * RUN_SIZE,
            Reference::packed_size(self.letters),
            self.layout.table_size(),
            self.layout.entries_size(self.entries),
        ];
        let mut end = SIZE;
        sizes.map(|size| {
            let start = end.next_multiple_of(ALIGNMENT);
            end = start + size;
            start..end
        })
    }

    /// Where the checksums of all that comes before them lie. The file ends with them.
    pub(super) fn checksums(&self) -> Range<usize> {
        let [.., entries] = self.sections();
        entries.end..entries.end + 4 * entries.end.div_ceil(BLOCK)
    }
}
