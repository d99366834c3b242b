//! What a sorter needs of a BAM report: its records before compression, and the means to write
//! them in another order.

use crate::report::Layout;
use crate::sam::BY_COORDINATE;
use crate::{Batch, Report};

/// The compressed header of a BAM report, which says that its records are sorted by coordinate.
pub fn header(report: &Report) -> Vec<u8> {
    if let Layout::Sam(sam) = &report.layout { sam.header(BY_COORDINATE) } else { Vec::new() }
}

/// Ends a batch without compressing its records.
pub fn records(batch: Batch<'_>) -> Vec<u8> {
    batch.section.bytes
}

/// Keeps the buffer of some [`records`] for a later batch.
pub fn recycle(report: &Report, records: Vec<u8>) {
    report.buffers.give_back(records);
}
