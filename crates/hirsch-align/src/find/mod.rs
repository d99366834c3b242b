//! Approximate pattern matching: every place where a pattern occurs within a number of edits.
//!
//! By the [`pigeonhole`] principle, some part of the pattern occurs with fewer edits. A lossless
//! filter looks for the parts: as [`probes`] in narrow vector lanes, or as [`seeds`] in a k-mer
//! index. Where a part *fits*, that is, occurs within its share of the edits, Myers's algorithm
//! computes the whole pattern's [`ends`]. The ends to report are then [selected](select) and
//! [traced](trace).

mod ends;
mod pattern;
mod pigeonhole;
mod probes;
mod scan;
mod seeds;
mod select;
#[cfg(test)]
mod tests;
mod trace;

use std::fmt;
use std::sync::Arc;

use self::pattern::{Coding, Pattern};
use self::scan::{STRETCH, Scan};
use self::trace::Tracer;
use crate::engine::{Meter, Progress};
use crate::simd::Vectors;
use crate::{Alignment, Alphabet, Error, Scoring, Sequence, SimdLevel, Strands};

/// Which occurrences a [`Finder`] reports. Each strand is treated separately, and no occurrence is
/// empty.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Occurrences {
    /// One occurrence for each place in the text: the [`Ends`](Self::Ends) at which the distance
    /// has a local minimum. Of several with the same start, the one with the least distance is
    /// kept, then the one with the fewest gap letters, then the shortest.
    ///
    /// Without indels, every position is a place of its own.
    #[default]
    Loci,
    /// One occurrence for each end position, with the start that gives it the least distance.
    Ends,
    /// One occurrence for each combination of start and end that is within the distance.
    Substrings,
    /// The [`Loci`](Self::Loci) that have a pattern's least distance in each text, on either
    /// strand. A place where no letter matches, or an inexact one in a run of N, does not count.
    Best,
}

/// A pattern in a text.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Occurrence {
    /// The pattern's index.
    pub pattern: usize,
    /// The text's index.
    pub text: usize,
    /// The whole pattern as the query, and the text as the target. Each edit scores −1.
    pub alignment: Alignment,
}

impl Occurrence {
    /// The number of edits.
    pub fn distance(&self) -> usize {
        self.alignment.score.unsigned_abs() as usize
    }
}

/// Finds every occurrence of some patterns within a number of edits.
///
/// A nucleotide in a pattern matches those in a text whose bases it all includes: R matches A, G
/// and R, and only N matches N. Other letters match themselves. Starts and gaps follow the tie rule
/// of the [`Aligner`](crate::Aligner). Large calls are spread over the current `rayon` thread pool.
///
/// ```
/// use hirsch_align::{Alphabet, Finder};
///
/// let finder = Finder::new(["GATTC"], Alphabet::Dna, 1)?;
/// let found = finder.find(b"GATTCAAAAGACTC")?;
/// let places: Vec<_> = found.iter().map(|hit| (hit.alignment.target.clone(), hit.distance())).collect();
/// assert_eq!(places, [(0..5, 0), (9..14, 1)]);
/// # Ok::<(), hirsch_align::Error>(())
/// ```
#[derive(Clone)]
pub struct Finder {
    coding: Coding,
    scoring: Scoring,
    /// Each pattern, and for nucleotides its reverse complement too. Empty patterns are left out.
    patterns: Vec<Pattern>,
    max_distance: usize,
    occurrences: Occurrences,
    indels: bool,
    strands: Strands,
    simd: SimdLevel,
    progress: Option<Arc<Progress>>,
    /// How many letters of text one task scans. No result depends on it, so tests shrink it.
    stretch: usize,
    /// Use the seed filter even where it is slower. Only tests set this.
    always_seed: bool,
}

impl Finder {
    /// A finder of [`Occurrences::Loci`] on the forward strand. An empty pattern occurs nowhere.
    ///
    /// For [`Occurrences::Best`] at any distance, `max_distance` may be `usize::MAX`.
    ///
    /// # Errors
    ///
    /// As [`Sequence::new`], and if patterns in the text alphabet have over 255 distinct characters
    /// in all.
    pub fn new(
        patterns: impl IntoIterator<Item = impl AsRef<[u8]>>,
        alphabet: Alphabet,
        max_distance: usize,
    ) -> Result<Self, Error> {
        let sequences =
            patterns.into_iter().map(|pattern| Sequence::new(pattern.as_ref(), alphabet));
        let sequences = sequences.collect::<Result<Vec<_>, _>>()?;
        let coding = Coding::new(alphabet, &sequences)?;
        Ok(Self {
            patterns: Pattern::on_all_strands(&sequences, &coding),
            scoring: trace::scoring(&coding)?,
            coding,
            // No distance can exceed the longest sequence's length, and the cap keeps sums from
            // overflowing.
            max_distance: max_distance.min(i32::MAX as usize),
            occurrences: Occurrences::default(),
            indels: true,
            strands: Strands::Forward,
            simd: SimdLevel::best(),
            progress: None,
            stretch: STRETCH,
            always_seed: false,
        })
    }

    /// Sets which occurrences are reported.
    #[must_use]
    pub fn with_occurrences(self, occurrences: Occurrences) -> Self {
        Self { occurrences, ..self }
    }

    /// Sets whether insertions and deletions are allowed, as they are by default, or only
    /// mismatches.
    #[must_use]
    pub fn with_indels(self, indels: bool) -> Self {
        Self { indels, ..self }
    }

    /// Sets the strands of the patterns to look for.
    ///
    /// # Errors
    ///
    /// If a reverse strand is asked of anything but nucleotides.
    pub fn with_strands(self, strands: Strands) -> Result<Self, Error> {
        match self.coding.alphabet {
            alphabet if alphabet == Alphabet::Dna || strands == Strands::Forward => {
                Ok(Self { strands, ..self })
            }
            alphabet => Err(Error::NoReverseStrand(alphabet)),
        }
    }

    /// Sets the instruction set.
    ///
    /// # Errors
    ///
    /// If this CPU lacks it.
    pub fn with_simd(self, simd: SimdLevel) -> Result<Self, Error> {
        Vectors::of(simd).map(|_| Self { simd, ..self }).map_err(Error::UnsupportedSimd)
    }

    /// Calls `progress`, from any thread, with how many more table cells are done. Over a call, the
    /// reports add up to the patterns' total length times the texts' total length, for each strand.
    #[must_use]
    pub fn with_progress(self, progress: impl Fn(u64) + Send + Sync + 'static) -> Self {
        Self { progress: Some(Arc::new(progress)), ..self }
    }

    /// The occurrences in one text, in the order of pattern, start, end and strand.
    ///
    /// # Errors
    ///
    /// As [`Sequence::new`].
    pub fn find(&self, text: &[u8]) -> Result<Vec<Occurrence>, Error> {
        self.find_many(&[&Sequence::new(text, self.coding.alphabet)?])
    }

    /// [`find`](Self::find) for each text in turn. Short texts go much faster in thousands than one
    /// by one, since they then share vectors.
    ///
    /// # Errors
    ///
    /// If a text was encoded for another alphabet.
    pub fn find_many(&self, texts: &[&Sequence]) -> Result<Vec<Occurrence>, Error> {
        let expected = self.coding.alphabet;
        if let Some(found) =
            texts.iter().map(|text| text.alphabet()).find(|&found| found != expected)
        {
            return Err(Error::WrongAlphabet { expected, found });
        }
        let codes: Vec<_> = texts.iter().map(|text| self.coding.codes(text)).collect();
        let texts: Vec<&[u8]> = codes.iter().map(AsRef::as_ref).collect();
        let is_searched = |pattern: &&Pattern| self.strands.each().contains(&pattern.strand);
        let patterns: Vec<_> = self.patterns.iter().filter(is_searched).collect();

        let rows: u64 = patterns.iter().map(|pattern| pattern.len() as u64).sum();
        let columns: u64 = texts.iter().map(|text| text.len() as u64).sum();
        let meter = Meter::new(self.progress.as_deref(), rows.saturating_mul(columns));
        let scan = Scan::new(self, &patterns, &texts, &meter)?;
        select::occurrences(self, &scan, &Tracer::new(self, &patterns, &texts))
    }
}

impl fmt::Debug for Finder {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Finder")
            .field("alphabet", &self.coding.alphabet)
            .field("max_distance", &self.max_distance)
            .field("occurrences", &self.occurrences)
            .field("indels", &self.indels)
            .field("strands", &self.strands)
            .field("simd", &self.simd)
            .finish_non_exhaustive()
    }
}
