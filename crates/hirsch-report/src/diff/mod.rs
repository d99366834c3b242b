//! How genomes differ from a reference, with a file for each format.

mod alignment;
mod matrix;
pub(crate) mod page;
mod profile;
mod vcf;
mod writer;

use std::ops::Range;

pub(crate) use self::profile::FIGURES;
pub use self::profile::{Counts, Genome, Profile};
pub use self::writer::{DiffFormat, DiffWriter};

/// How one sample differs from the reference, where the two align one to one.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Differences {
    sample: String,
    profile: Profile,
    variants: Vec<Variant>,
    blocks: Vec<Block>,
}

/// A difference as VCF has it: as far left and as short as can be, with no empty allele.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Variant {
    /// The record of the reference, counted from 0.
    pub record: usize,
    /// Where in it the alleles start, counted from 0.
    pub position: usize,
    /// The reference's bases.
    pub reference: String,
    /// The sample's.
    pub alternative: String,
    /// Each gene that it is in, with what it does there, such as `S` and `D614G`.
    pub effects: Vec<(String, String)>,
}

/// An alignment, in positions of all the reference's and all the sample's records end to end.
#[derive(Debug, Clone, PartialEq, Eq)]
#[allow(missing_docs)]
pub struct Block {
    pub reference: Range<usize>,
    pub sample: Range<usize>,
    pub is_reverse: bool,
}

impl Differences {
    /// The variants are in order, and do not overlap.
    #[doc(hidden)]
    pub fn new(
        sample: String,
        profile: Profile,
        variants: Vec<Variant>,
        blocks: Vec<Block>,
    ) -> Self {
        Self { sample, profile, variants, blocks }
    }

    /// What a batch keeps of it.
    #[doc(hidden)]
    pub fn profile(&self) -> &Profile {
        &self.profile
    }

    /// The sample's name.
    pub fn sample(&self) -> &str {
        &self.sample
    }

    /// Its variants, in the order of the reference.
    pub fn variants(&self) -> &[Variant] {
        &self.variants
    }

    /// The average nucleotide identity in percent, without gaps of 50 bases or more. `None` if
    /// nothing aligns.
    pub fn identity(&self) -> Option<f64> {
        (self.profile.counts.paired > 0).then(|| self.percent(0))
    }

    /// The percentage of the reference's letters that are paired with a base of the sample.
    pub fn reference_coverage(&self) -> f64 {
        self.percent(1)
    }

    /// The percentage of the sample's A, C, G and T that are paired with a base of the reference.
    pub fn sample_coverage(&self) -> f64 {
        self.percent(2)
    }

    /// The paired bases that differ.
    pub fn snps(&self) -> usize {
        self.profile.snps.len()
    }

    /// The insertions, whatever their lengths.
    pub fn insertions(&self) -> usize {
        self.profile.counts.insertions
    }

    /// The deletions, whatever their lengths.
    pub fn deletions(&self) -> usize {
        self.profile.deleted.len()
    }

    /// The places where a contig goes on elsewhere in the reference, or on its other strand.
    pub fn rearrangements(&self) -> usize {
        self.profile.counts.rearrangements
    }

    fn percent(&self, index: usize) -> f64 {
        let (part, whole) = self.profile.shares()[index];
        100.0 * part as f64 / whole.max(1) as f64
    }
}
