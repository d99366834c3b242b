//! The index of sorted BAM, built as the blocks are written: section 5 of the SAM specification.

use std::io::{self, Write};
use std::ops::Range;

use hirsch_report::internal::sorting::{self, MAX_DATA};
use noodles_bam::bai;
use noodles_bgzf::VirtualPosition;
use noodles_core::Position;
use noodles_csi::binning_index::index::ReferenceSequence;
use noodles_csi::binning_index::index::reference_sequence::bin::Chunk;
use noodles_csi::binning_index::index::reference_sequence::index::{BinnedIndex, LinearIndex};
use noodles_csi::binning_index::{self, ReferenceSequence as _};
use noodles_csi::{self as csi, BinningIndex};

use super::record;
use crate::{Error, Result};

/// The smallest bins, and the windows of the linear index, have 2 to the power of this many bases.
const MIN_SHIFT: u8 = 14;

/// The levels of bins below the root, each with bins an eighth as long as the one above. BAI has
/// five, for 2^29 bases, and one more holds any reference of BAM.
const BAI_DEPTH: u8 = 5;
const CSI_DEPTH: u8 = 6;

/// The index of a sorted BAM file, with which a region is read without the rest.
#[derive(Debug)]
pub struct BamIndex(binning_index::Index<LinearIndex>);

impl BamIndex {
    /// What the index's name adds to the BAM file's, after a dot: `bai`, or `csi` if the reference
    /// has a record of over 2^29 bases, which BAI cannot hold.
    pub fn extension(&self) -> &'static str {
        if self.0.depth() == BAI_DEPTH { "bai" } else { "csi" }
    }

    /// Writes the index, in one call of `out`. Readers expect it to be no older than the BAM file.
    ///
    /// # Errors
    ///
    /// If writing to `out` fails.
    pub fn write(&self, mut out: impl Write) -> io::Result<()> {
        let mut bytes = Vec::new();
        if self.0.depth() == BAI_DEPTH {
            bai::io::Writer::new(&mut bytes).write_index(&self.0)?;
        } else {
            let mut writer = csi::io::Writer::new(&mut bytes);
            writer.write_index(&self.to_csi())?;
            writer.into_inner().finish()?;
        }
        out.write_all(&bytes).and_then(|()| out.flush())
    }

    /// In CSI each bin has the offset of the first record that reaches it. It is taken from the
    /// linear index: the one that noodles gives misses the records that reach in from the left.
    fn to_csi(&self) -> csi::Index {
        let convert = |reference: &ReferenceSequence<LinearIndex>| {
            let offset = |&bin: &usize| Some((bin, *reference.index().get(first_window(bin))?));
            let offsets: BinnedIndex = reference.bins().keys().filter_map(offset).collect();
            ReferenceSequence::new(reference.bins().clone(), offsets, reference.metadata().cloned())
        };
        csi::Index::builder()
            .set_min_shift(MIN_SHIFT)
            .set_depth(CSI_DEPTH)
            .set_reference_sequences(self.0.reference_sequences().iter().map(convert).collect())
            .set_unplaced_unmapped_record_count(
                self.0.unplaced_unmapped_record_count().unwrap_or(0),
            )
            .build()
    }
}

/// The window of the linear index at which a bin of CSI starts. Bins are numbered level by level.
fn first_window(mut bin: usize) -> usize {
    let mut level = 0;
    while bin >= 1 << (3 * level) {
        bin -= 1 << (3 * level);
        level += 1;
    }
    bin << (3 * (CSI_DEPTH - level))
}

/// Sorted records as whole BGZF blocks, and what the index needs of each record.
pub(super) struct Compressed {
    pub bytes: Vec<u8>,
    entries: Vec<Entry>,
}

struct Entry {
    place: Option<(usize, Range<usize>)>,
    is_mapped: bool,
    /// The virtual offset of the record's end, if `bytes` were at the start of the file.
    end: u64,
}

impl Compressed {
    pub(super) fn of(records: &[u8]) -> Self {
        let mut bytes = Vec::new();
        sorting::compress(records, &mut bytes);
        let starts = Vec::from_iter(sorting::block_starts(&bytes));
        let entries = record::each(records).map(|(start, record)| {
            let end = match start + record.0.len() {
                end if end == records.len() => virtual_offset(bytes.len() as u64, 0),
                end => virtual_offset(starts[end / MAX_DATA] as u64, end % MAX_DATA),
            };
            Entry { place: record.place(), is_mapped: record.is_mapped(), end }
        });
        Self { entries: entries.collect(), bytes }
    }
}

/// A place in BGZF: where its block starts in the file, and its place in the block's data.
fn virtual_offset(block: u64, within: usize) -> u64 {
    block << 16 | within as u64
}

pub(super) struct Indexer {
    inner: binning_index::Indexer<LinearIndex>,
    references: usize,
    /// The bytes of the file so far.
    written: u64,
}

impl Indexer {
    pub(super) fn new(lengths: &[usize], header_bytes: usize) -> Self {
        let fits_bai = lengths.iter().all(|&length| length <= 1 << (MIN_SHIFT + 3 * BAI_DEPTH));
        let inner =
            binning_index::Indexer::new(MIN_SHIFT, if fits_bai { BAI_DEPTH } else { CSI_DEPTH });
        let inner = inner.expect("positions have 64 bits");
        Self { inner, references: lengths.len(), written: header_bytes as u64 }
    }

    /// Adds the records that follow in the file.
    pub(super) fn add(&mut self, compressed: &Compressed) -> Result<()> {
        let base = virtual_offset(self.written, 0);
        let mut start = VirtualPosition::from(base);
        for Entry { place, is_mapped, end } in &compressed.entries {
            let context = place.as_ref().and_then(|(reference, span)| {
                let (first, last) = (Position::new(span.start + 1)?, Position::new(span.end)?);
                Some((*reference, first, last, *is_mapped))
            });
            let end = VirtualPosition::from(base + end);
            let added = self.inner.add_record(context, Chunk::new(start, end));
            added.map_err(|error| Error::at("cannot index the records", error))?;
            start = end;
        }
        self.written += compressed.bytes.len() as u64;
        Ok(())
    }

    pub(super) fn finish(self) -> BamIndex {
        BamIndex(self.inner.build(self.references))
    }
}
