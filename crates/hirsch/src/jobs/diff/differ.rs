//! A reference that is ready to be compared with, and the comparison of one sample:
//!
//! ```text
//! contigs -> alignments -> what is one to one -> edits -> variants -> their effects on genes
//! ```

use std::ops::Range;
use std::sync::Arc;

use hirsch_align::{Aligner, Mode, Preset, Strands};
use hirsch_fastx::Record;
use hirsch_map::Reference;
use hirsch_report::internal::{Counts, Genome, Profile};
use hirsch_report::{Differences, Variant};

use super::genes::Genes;
use super::normalise::normalise;
use super::parts::{Contigs, rearrangements};
use super::{columns, ranges};
use crate::jobs::changes::Edit;
use crate::{IndexedReference, MapOptions, Mapper, Result, Runner};

/// An indel needs so many known bases on each side. Beside an unknown one, it may only make up for
/// a run of N that has the wrong length.
const INDEL_FLANK: usize = 5;

/// A gap of this length is a structural variant, and does not count against identity.
const MIN_STRUCTURAL: usize = 50;

/// A reference that is ready for genomes. Any number of [`DiffJob`](crate::DiffJob)s can share it.
#[derive(Debug)]
pub struct Differ {
    mapper: Mapper,
    genes: Genes,
    /// The reference's runs of other letters than A, C, G and T.
    ambiguous: Vec<Range<usize>>,
}

impl Differ {
    /// Aligns with [`Preset::Assembly`]. A reference from GenBank or EMBL brings its genes, and the
    /// runner is warned of any that cannot be used.
    ///
    /// # Errors
    ///
    /// As [`with_aligner`](Self::with_aligner).
    pub fn new(reference: impl Into<Arc<IndexedReference>>, runner: &Runner) -> Result<Self> {
        let aligner = Aligner::new(Preset::Assembly.scoring(), Mode::Local);
        Self::with_aligner(reference, aligner.with_strands(Strands::Both)?, runner)
    }

    /// The same with another aligner, which should be local and try both strands.
    ///
    /// # Errors
    ///
    /// As [`Mapper::new`].
    pub fn with_aligner(
        reference: impl Into<Arc<IndexedReference>>,
        aligner: Aligner,
        runner: &Runner,
    ) -> Result<Self> {
        let reference = reference.into();
        let genome = genome(reference.index().reference());
        let (genes, unusable) = Genes::new(reference.genes(), &genome);
        runner.warn_of_first(
            unusable.iter().map(|_| true),
            |index| format!("the reference's gene '{}'", unusable[index].escape_debug()),
            "its location or genetic code cannot be used, so its variants are not named",
        );
        let runs = genome.records.iter().zip(&genome.starts);
        let ambiguous =
            runs.flat_map(|(record, &first)| ranges::ambiguous(record.1, first)).collect();
        Ok(Self {
            mapper: Mapper::new(reference, aligner, MapOptions::default())?,
            genes,
            ambiguous,
        })
    }

    /// The reference's records, which [variants](Variant::record) refer to.
    pub fn reference(&self) -> &Reference {
        self.mapper.reference()
    }

    /// The aligner.
    pub fn aligner(&self) -> &Aligner {
        self.mapper.mapper().aligner()
    }

    /// Compares a sample of nucleotides, on the current thread pool.
    pub(super) fn compare(
        &self,
        name: String,
        records: &[Record],
        genome: &Genome<'_>,
    ) -> Result<Differences> {
        let contigs = Contigs::new(records);
        let ambiguous = Vec::from_iter(ranges::ambiguous(&contigs.letters, 0));
        let parts = contigs.map(&ambiguous, self.mapper.mapper(), genome)?;

        let in_reference = || parts.iter().map(|part| part.block.reference.clone());
        let twice = ranges::covered(parts.iter().map(|part| part.block.sample.clone()), 2);
        let doubtful = ranges::covered(ambiguous.iter().cloned().chain(twice), 1);
        let mut unknown = [ranges::covered(in_reference(), 2), self.ambiguous.clone()].concat();
        let mut edits = Vec::new();
        for part in &parts {
            columns::read(part, &contigs.letters, &doubtful, &mut edits, &mut unknown);
        }
        let known = ranges::without(&ranges::covered(in_reference(), 1), unknown);
        let (mut profile, variants) = call(known, edits, genome);

        profile.counts = Counts {
            reference_letters: genome.starts[genome.records.len()],
            sample_letters: contigs.letters.len(),
            sample_bases: contigs.letters.len() - total(&ambiguous),
            paired: total(&profile.known) - total(&profile.deleted),
            rearrangements: rearrangements(&parts, &profile.known, genome),
            ..profile.counts
        };
        let described = |edit: Edit| {
            let mut variant = Variant::default();
            variant.record = genome.record_at(edit.range.start);
            variant.position = edit.range.start - genome.starts[variant.record];
            variant.reference = String::from_utf8_lossy(genome.letters(edit.range.clone())).into();
            variant.alternative = String::from_utf8_lossy(&edit.letters).into();
            variant.effects = self.genes.effects(&edit, &profile, genome);
            variant
        };
        let variants = variants.into_iter().map(described).collect();
        Ok(Differences::new(
            name,
            profile,
            variants,
            parts.into_iter().map(|part| part.block).collect(),
        ))
    }
}

pub(crate) fn genome(reference: &Reference) -> Genome<'_> {
    let record = |index| (reference.name(index), reference.letters(index));
    Genome::new((0..reference.len()).map(record).collect())
}

fn total(ranges: &[Range<usize>]) -> usize {
    ranges.iter().map(Range::len).sum()
}

/// The profile and the variants of those edits that are certain. Where one is not, the reference's
/// bases are no longer known either.
fn call(
    known: Vec<Range<usize>>,
    mut edits: Vec<Edit>,
    genome: &Genome<'_>,
) -> (Profile, Vec<Edit>) {
    let mut profile = Profile { known, ..Profile::default() };
    let flanked = |edit: &Edit, flank: usize| {
        let flank = if edit.range.len() == edit.letters.len() { 0 } else { flank };
        let record = genome.record_at(edit.range.start);
        let start = edit.range.start.saturating_sub(flank).max(genome.starts[record]);
        start..(edit.range.end + flank).min(genome.starts[record + 1])
    };
    let uncertain = edits.extract_if(.., |edit| !profile.knows(&flanked(edit, INDEL_FLANK)));
    let unknown = uncertain.map(|edit| flanked(&edit, 1)).collect();
    profile.known = ranges::without(&profile.known, unknown);
    edits.sort_by_key(|edit| (edit.range.start, edit.range.end));

    let (mut variants, mut unknown) = (Vec::new(), Vec::new());
    for (variant, own) in normalise(&edits, genome) {
        let own = &edits[own];
        if !own.iter().chain([&variant]).all(|edit| profile.knows(&flanked(edit, 1))) {
            unknown.extend(own.iter().chain([&variant]).map(|edit| edit.range.clone()));
            continue;
        }
        for Edit { range, letters } in own {
            match (range.len(), &letters[..]) {
                (0, _) => profile.counts.insertions += 1,
                (_, []) => profile.deleted.push(range.clone()),
                (_, [base, ..]) => profile.snps.push((range.start, *base)),
            }
            let gap = range.len().abs_diff(letters.len());
            profile.counts.gapped += if gap < MIN_STRUCTURAL { gap } else { 0 };
        }
        variants.push(variant);
    }
    profile.known = ranges::without(&profile.known, unknown);
    (profile, variants)
}
