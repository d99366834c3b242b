//! What a sorter needs of a BAM report: its records before compression, and the means to write
//! them in another order.

pub use super::bgzf::{MAX_DATA, block_starts, compress, end_marker};
use super::header::BY_COORDINATE;
use crate::report::Layout;
use crate::{Batch, Report};

/// The compressed header of a BAM report, which says that its records are sorted by coordinate.
pub fn header(report: &Report) -> Vec<u8> {
    let mut blocks = Vec::new();
    if let Layout::Sam(sam) = &report.layout {
        compress(&sam.header.binary(BY_COORDINATE), &mut blocks);
    }
    blocks
}

/// Ends a batch without compressing its records.
pub fn records(batch: Batch<'_>) -> Vec<u8> {
    batch.section.bytes
}

/// Keeps the buffer of some [`records`] for a later batch.
pub fn recycle(report: &Report, records: Vec<u8>) {
    report.buffers.give_back(records);
}
