//! The figures that show whether a sample's sequencing went well.

use serde::{Deserialize, Serialize};

/// Sums over a sample's mapped reads, defined as in `samtools stats` and `samtools coverage`.
/// Supplementary records count, and secondary ones do not.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct ReadStatistics {
    /// The reads whose primary record has a `MAPQ` of 30 or more.
    pub mapq30: usize,
    /// The reads' bases that are not clipped.
    pub aligned_bases: usize,
    /// The mismatched, inserted and deleted bases: the sum of the `NM` tags.
    pub edits: usize,
    /// The sum of the depths of all reference bases. A deletion adds no depth.
    pub total_depth: usize,
    /// The reference bases whose depth is not 0.
    pub covered_bases: usize,
    /// All reference bases.
    pub reference_bases: usize,
    /// The pairs that count for the insert size: those with both mates on one reference record,
    /// but for the 1% that lie furthest apart.
    pub sized_pairs: usize,
    /// The sum of their sizes, in which none counts for over 8,000.
    pub total_insert_size: usize,
}

impl ReadStatistics {
    /// The edits for each aligned base, if any read is mapped.
    pub fn error_rate(&self) -> Option<f64> {
        ratio(self.edits, self.aligned_bases)
    }

    /// The mean insert size, if any pair has one.
    pub fn insert_size(&self) -> Option<f64> {
        ratio(self.total_insert_size, self.sized_pairs)
    }

    /// The mean depth over the whole reference.
    pub fn mean_depth(&self) -> f64 {
        ratio(self.total_depth, self.reference_bases).unwrap_or(0.0)
    }

    /// The percentage of the reference that any read covers.
    pub fn breadth_percent(&self) -> f64 {
        100.0 * ratio(self.covered_bases, self.reference_bases).unwrap_or(0.0)
    }
}

pub(crate) fn ratio(part: usize, whole: usize) -> Option<f64> {
    (whole > 0).then(|| part as f64 / whole as f64)
}
