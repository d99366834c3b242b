//! The metrics by which two sequences can be compared.

use std::fmt;

use super::EditCosts;

/// A way to say how far apart, or how alike, two sequences are.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum Metric {
    /// The fewest substitutions, insertions and deletions that turn the query into the target
    /// (Levenshtein).
    Edit,
    /// The least total cost of substitutions, insertions and deletions that turn the query into the
    /// target, if no letter is edited twice.
    WeightedEdit(EditCosts),
    /// The fewest insertions and deletions.
    Indel,
    /// The positions at which two sequences of one length differ. They may be rows of an alignment,
    /// whose gaps count as letters.
    Hamming,
    /// The length of the longest common subsequence.
    Lcs,
    /// The length of the longest common substring.
    Substring,
    /// The columns in which two rows of an alignment have definite letters that differ. Gaps and
    /// ambiguous letters do not count.
    Snps,
}

impl Metric {
    /// The metric's one-word name. An edit distance is `edit`, whatever its costs.
    pub fn name(&self) -> &'static str {
        match self {
            Self::Edit | Self::WeightedEdit(_) => "edit",
            Self::Indel => "indel",
            Self::Hamming => "hamming",
            Self::Snps => "snps",
            Self::Lcs => "lcs",
            Self::Substring => "substring",
        }
    }

    /// Whether the metric is a distance, which grows as sequences differ, and not a length in
    /// common.
    pub fn is_distance(&self) -> bool {
        !matches!(self, Self::Lcs | Self::Substring)
    }

    /// Whether the metric compares column by column, so that the gaps of an alignment must be kept.
    pub fn keeps_gaps(&self) -> bool {
        matches!(self, Self::Hamming | Self::Snps)
    }

    /// Whether query and target can change places without changing the metric's value.
    pub fn is_symmetric(&self) -> bool {
        !matches!(self, Self::WeightedEdit(costs) if costs.transposed() != *costs)
    }
}

impl fmt::Display for Metric {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Edit => "edit distance",
            Self::WeightedEdit(costs) => return write!(f, "edit distance with {costs}"),
            Self::Indel => "indel distance",
            Self::Hamming => "Hamming distance",
            Self::Snps => "SNP distance",
            Self::Lcs => "longest common subsequence",
            Self::Substring => "longest common substring",
        })
    }
}
