//! Mapping many reads at once.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::OnceLock;

use hirsch_align::{Aligner, Database, Mode, Strand, Strands};
use rayon::prelude::*;

use crate::bound::Losses;
use crate::circles::{Circles, Junctions, unrolled};
use crate::gaps::GapJoiner;
use crate::long::{self, LONGEST_SEARCHED, LongRead};
use crate::search::Query;
use crate::{Error, Index, Mapping, Read, Verdict};

/// The default least score is the one with this E-value.
const EVALUE: f64 = 0.001;

/// A read that seeds leave open is aligned to the whole reference if that takes no more cells.
const CHEAP_SCAN: u64 = 1 << 21;

/// The reads that go through their rounds together.
const GROUP: usize = 1024;

/// Finds each read's best alignment in a reference, and a bound on all others.
///
/// A read's result depends on nothing but the read and the settings. Threads may share one mapper.
#[derive(Debug, Clone)]
pub struct Mapper<'a> {
    pub(crate) index: &'a Index,
    pub(crate) losses: Losses,
    pub(crate) strands: &'static [Strand],
    pub(crate) placements: usize,
    pub(crate) joiner: Option<GapJoiner>,
    pub(crate) circles: Circles,
    pub(crate) for_pieces: long::Aligners,
    pub(crate) aligner: Aligner,
    /// The same on the forward strand, for reads that are turned already.
    pub(crate) forward: Aligner,
    /// The same in local mode, which alone has E-values.
    local: Aligner,
    min_score: Option<i64>,
    pub(crate) exhaustive: bool,
    pub(crate) cheap_scan: u64,
    pub(crate) records: OnceLock<Database>,
    pub(crate) junctions: Junctions,
}

impl<'a> Mapper<'a> {
    /// Maps with the aligner's scoring, mode, strands and instruction set.
    ///
    /// # Errors
    ///
    /// Unless the mode is local or infix, and nucleotides are scored by match and mismatch, with a
    /// match score and a gap penalty above 0.
    pub fn new(index: &'a Index, aligner: Aligner) -> Result<Self, Error> {
        Ok(Self {
            index,
            losses: Losses::of(&aligner)?,
            strands: aligner.strands().each(),
            placements: 1,
            joiner: GapJoiner::new(&aligner),
            circles: Circles::default(),
            for_pieces: long::Aligners::new(&aligner)?,
            forward: aligner.clone().with_strands(Strands::Forward)?,
            local: Aligner::new(aligner.scoring().clone(), Mode::Local)
                .with_strands(aligner.strands())?,
            aligner,
            min_score: None,
            exhaustive: false,
            cheap_scan: CHEAP_SCAN,
            records: OnceLock::new(),
            junctions: Junctions::default(),
        })
    }

    /// Sets the least score of a placement. It is always above that of aligning nothing: 0 in local
    /// mode, and that of the whole read as one insertion in infix mode.
    pub fn with_min_score(self, min_score: i64) -> Self {
        Self { min_score: Some(min_score), ..self }
    }

    /// Has every read that seeds leave open aligned to the whole reference, so that none stays open.
    pub fn with_exhaustive(self, exhaustive: bool) -> Self {
        Self { exhaustive, ..self }
    }

    /// Sets how many placements to keep for a read, at least 1. Those after the first are the best
    /// that the search met, which are not proven to be the next best.
    pub fn with_placements(self, placements: usize) -> Self {
        Self { placements: placements.clamp(1, u32::MAX as usize - 1), ..self }
    }

    /// Sets the records that are circular, counted from 0. Reads align across their origins, and
    /// the bound covers those alignments too.
    ///
    /// # Panics
    ///
    /// If there is no such record.
    pub fn with_circular(self, records: impl IntoIterator<Item = usize>) -> Self {
        let circles = Circles::new(self.index.reference(), records);
        Self { circles, junctions: Junctions::default(), ..self }
    }

    /// A record's letters. Only on a circular one may the range go past the end.
    #[inline]
    pub(crate) fn window(&self, record: usize, range: Range<usize>) -> Cow<'a, [u8]> {
        unrolled(self.index.reference().letters(record), range)
    }

    /// The aligner.
    pub fn aligner(&self) -> &Aligner {
        &self.aligner
    }

    /// The index.
    pub fn index(&self) -> &'a Index {
        self.index
    }

    /// The least score of a placement: the one that was set, or else that with an E-value of 0.001
    /// for a read of this length.
    pub fn min_score(&self, read: &Read) -> i64 {
        let least = self.min_score.unwrap_or_else(|| {
            let length = read.letters.len();
            self.significant_score(length).unwrap_or_else(|| self.exact_score(length, EVALUE))
        });
        least.max(self.losses.worst(read.letters.len()) + 1)
    }

    /// [`min_score`](Self::min_score), worked out once for each length.
    pub(crate) fn min_scores(&self) -> impl FnMut(&Read) -> i64 {
        let mut known = BTreeMap::new();
        move |read| *known.entry(read.letters.len()).or_insert_with(|| self.min_score(read))
    }

    fn significant_score(&self, length: usize) -> Option<i64> {
        let (read, reference) =
            (self.local.scoring().encode(&vec![b'A'; length]).ok()?, self.index.reference());
        let (mut low, mut high) = (1, 1 << 24);
        while low < high {
            let middle = i64::midpoint(low, high);
            let found = self.local.significance(
                middle,
                &read,
                reference.total_letters(),
                reference.len(),
            )?;
            if found.evalue <= EVALUE { high = middle } else { low = middle + 1 }
        }
        Some(low)
    }

    /// The score of the exact match that a random read has so many times.
    pub(crate) fn exact_score(&self, length: usize, times: f64) -> i64 {
        let bases = (self.cells(length) as f64 / times).max(1.0).log2() / 2.0;
        self.losses.reward * bases.ceil() as i64
    }

    fn cells(&self, length: usize) -> u64 {
        self.index.reference().total_letters().saturating_mul((length * self.strands.len()) as u64)
    }

    /// Whether an open read of this length is aligned to the whole reference.
    pub(crate) fn scans(&self, length: usize) -> bool {
        self.exhaustive || self.cells(length) <= self.cheap_scan
    }

    /// Maps reads. They go much faster in thousands than one by one.
    ///
    /// # Errors
    ///
    /// If a read holds something that is no nucleotide.
    pub fn map(&self, reads: &[Read]) -> Result<Vec<Mapping>, Error> {
        self.in_groups(reads, |reads| {
            let mut mappings = self.map_group(reads)?;
            self.add_splits(reads, &mut mappings)?;
            Ok(mappings)
        })
    }

    /// The same without the supplementary parts of short reads, which depend on the first placement.
    pub(crate) fn map_unsplit(&self, reads: &[Read]) -> Result<Vec<Mapping>, Error> {
        self.in_groups(reads, |reads| self.map_group(reads))
    }

    fn in_groups(
        &self,
        reads: &[Read],
        map: impl Fn(&[Read]) -> Result<Vec<Mapping>, Error> + Sync + Send,
    ) -> Result<Vec<Mapping>, Error> {
        let groups: Vec<_> = reads.par_chunks(GROUP).map(map).collect();
        Ok(groups.into_iter().collect::<Result<Vec<_>, _>>()?.into_iter().flatten().collect())
    }

    fn map_group(&self, reads: &[Read]) -> Result<Vec<Mapping>, Error> {
        let mut min_scores = self.min_scores();
        let query = |&read: &_| Query { read, min_score: min_scores(&read), may_scan: true };
        let queries: Vec<_> = reads.iter().map(query).collect();
        let is_searched = |query: &Query| query.read.letters.len() <= LONGEST_SEARCHED;
        let short: Vec<_> = queries.iter().copied().filter(is_searched).collect();
        let mut searched = self.search(&short)?.into_iter();

        let (mut mappings, mut chained) = (Vec::with_capacity(reads.len()), Vec::new());
        for (number, query) in queries.iter().enumerate() {
            match is_searched(query).then(|| searched.next()).flatten() {
                Some(mapping) if !long::may_improve(&query.read, &mapping) => {
                    mappings.push(mapping)
                }
                searched => {
                    chained.push((number, searched));
                    mappings.push(Mapping::unplaced(0, 0));
                }
            }
        }
        let chain = |(number, searched)| (number, self.chain(queries[number], searched));
        let chained: Vec<_> = chained.into_par_iter().with_max_len(1).map(chain).collect();
        for (number, mapping) in chained {
            mappings[number] = mapping?;
        }
        Ok(mappings)
    }

    fn chain(&self, query: Query, searched: Option<Mapping>) -> Result<Mapping, Error> {
        let long = LongRead::new(self, query.read, query.min_score)?;
        let may_scan = searched.is_none() && self.scans(query.read.letters.len());
        let mapping = long.map(searched)?;
        if may_scan && mapping.verdict == Verdict::Open {
            return long.map(self.search(&[query])?.pop());
        }
        Ok(mapping)
    }
}
