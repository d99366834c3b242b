//! Mapping many reads at once.

use std::borrow::Cow;
use std::collections::HashMap;
use std::ops::Range;
use std::sync::OnceLock;

use hirsch_align::{
    Aligner, Database, Mode, Selection, Sequence, Strand, Strands, reverse_complement,
};
use rayon::prelude::*;

use crate::bound::Losses;
use crate::circles::{Circles, Junctions, unrolled};
use crate::gaps::GapJoiner;
use crate::long::{self, LONGEST_SEARCHED, LongRead};
use crate::search::{Candidate, Request, Search};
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
    aligner: Aligner,
    /// The same on the forward strand, for reads that are turned already.
    forward: Aligner,
    /// The same in local mode, which alone has E-values.
    local: Aligner,
    min_score: Option<i64>,
    exhaustive: bool,
    pub(crate) cheap_scan: u64,
    records: OnceLock<Database>,
    junctions: Junctions,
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

    /// Sets the least score of a placement. In local mode it is never below 1.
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
        if self.aligner.mode() == Mode::Local { least.max(1) } else { least }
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
        let groups: Vec<_> = reads.par_chunks(GROUP).map(|reads| self.map_group(reads)).collect();
        Ok(groups.into_iter().collect::<Result<Vec<_>, _>>()?.into_iter().flatten().collect())
    }

    fn map_group(&self, reads: &[Read]) -> Result<Vec<Mapping>, Error> {
        let is_searched = |read: &Read| read.letters.len() <= LONGEST_SEARCHED;
        let short: Vec<_> = reads.iter().copied().filter(is_searched).collect();
        let searched = self.search(&short)?;
        let is_done = |(read, mapping)| !long::may_improve(read, mapping);
        if short.len() == reads.len() && reads.iter().zip(&searched).all(is_done) {
            return Ok(searched);
        }
        let mut searched = searched.into_iter();
        let with_search = |&read: &_| (read, is_searched(&read).then(|| searched.next()).flatten());
        let reads: Vec<_> = reads.iter().map(with_search).collect();
        let chain = |(read, searched)| match searched {
            Some(mapping) if !long::may_improve(&read, &mapping) => Ok(mapping),
            searched => self.chain(read, searched),
        };
        reads.into_par_iter().with_max_len(1).map(chain).collect()
    }

    fn chain(&self, read: Read, searched: Option<Mapping>) -> Result<Mapping, Error> {
        let (long, may_scan) = (LongRead::new(self, read)?, searched.is_none());
        let mapping = long.map(searched)?;
        if may_scan && mapping.verdict == Verdict::Open && self.scans(read.letters.len()) {
            return long.map(self.search(&[read])?.pop());
        }
        Ok(mapping)
    }

    /// Searches for reads together, by rounds of seeds and then a scan.
    fn search(&self, reads: &[Read]) -> Result<Vec<Mapping>, Error> {
        let mut min_scores = HashMap::new();
        let (mut searches, mut sequences) =
            (Vec::with_capacity(reads.len()), Vec::with_capacity(reads.len()));
        for &read in reads {
            let min_score =
                *min_scores.entry(read.letters.len()).or_insert_with(|| self.min_score(&read));
            let search = Search::new(self, read, min_score);
            // Most reads never need encoding, but one with other letters is checked by it.
            let encoded =
                (!search.has_only_bases()).then(|| self.encode(read.letters, Strand::Forward));
            sequences.push([encoded.transpose()?, None]);
            searches.push(search);
        }
        let mut busy: Vec<usize> = (0..reads.len()).collect();
        while !busy.is_empty() {
            let mut requests = [Vec::new(), Vec::new()];
            busy.retain(|&read| {
                let before = requests[0].len() + requests[1].len();
                searches[read]
                    .ask(|request, candidate| requests[request as usize].push((read, candidate)));
                requests[0].len() + requests[1].len() > before
            });
            for &(read, Candidate { strand, .. }) in requests.iter().flatten() {
                if let sequence @ None = &mut sequences[read][strand as usize] {
                    *sequence = Some(self.encode(reads[read].letters, strand)?);
                }
            }
            for (request, windows) in [Request::Score, Request::Trace].into_iter().zip(requests) {
                self.serve(request, windows, &sequences, &mut searches)?;
            }
        }
        self.scan(&mut searches)?;
        let mut mappings: Vec<_> = searches.into_iter().map(Search::finish).collect();
        if let Some(joiner) = &self.joiner {
            let placements = reads.iter().zip(&mut mappings).flat_map(|(read, mapping)| {
                mapping.placements.iter_mut().map(|placement| (read.letters, placement))
            });
            joiner.join(placements, self.index.reference())?;
        }
        Ok(mappings)
    }

    fn encode(&self, letters: &[u8], strand: Strand) -> Result<Sequence, Error> {
        Ok(match strand {
            Strand::Forward => self.aligner.scoring().encode(letters)?,
            Strand::Reverse => self.aligner.scoring().encode(&reverse_complement(letters))?,
        })
    }

    /// Aligns windows to their reads, of which `sequences` has the strands that are asked for.
    fn serve(
        &self,
        request: Request,
        windows: Vec<(usize, Candidate)>,
        sequences: &[[Option<Sequence>; 2]],
        searches: &mut [Search],
    ) -> Result<(), Error> {
        let letters: Vec<_> =
            windows.iter().map(|(_, it)| self.window(it.record, it.window.clone())).collect();
        // A first look at all windows has them fetched from memory together.
        let lines = letters.iter().flat_map(|window| window.iter().step_by(64));
        std::hint::black_box(lines.fold(0, |all, letter| all ^ letter));
        let targets = letters.iter().map(|window| self.aligner.scoring().encode(window));
        let targets = targets.collect::<Result<Vec<_>, _>>()?;
        let queries = windows.iter().map(|(read, it)| {
            sequences[*read][it.strand as usize].as_ref().expect("it was encoded")
        });
        let pairs: Vec<_> = queries.zip(&targets).collect();
        if request == Request::Score {
            for ((read, candidate), score) in
                windows.into_iter().zip(self.forward.score_pairs(&pairs)?)
            {
                searches[read].scored(candidate, score);
            }
            return Ok(());
        }
        for (((read, candidate), mut found), (query, _)) in
            windows.into_iter().zip(self.forward.align_pairs(&pairs)?).zip(pairs)
        {
            if candidate.strand == Strand::Reverse {
                found.strand = Strand::Reverse;
                found.query = query.len() - found.query.end..query.len() - found.query.start;
            }
            searches[read].traced(&candidate, found);
        }
        Ok(())
    }

    /// Aligns the open reads to the whole reference, where that is asked for or cheap.
    fn scan(&self, searches: &mut [Search]) -> Result<(), Error> {
        let is_due = |search: &&mut Search| {
            search.verdict() == Verdict::Open && self.scans(search.letters().len())
        };
        let searches: Vec<_> = searches.iter_mut().filter(is_due).collect();
        if searches.is_empty() {
            return Ok(());
        }
        let reads = searches.iter().map(|search| self.encode(search.letters(), Strand::Forward));
        let reads = reads.collect::<Result<Vec<_>, _>>()?;
        let reads: Vec<_> = reads.iter().collect();
        let records = self.records.get_or_init(|| {
            let reference = self.index.reference();
            let records = (0..reference.len()).map(|record| reference.letters(record));
            Database::new(records, self.aligner.scoring()).expect("a reference holds nucleotides")
        });
        let selection = Selection::top(self.placements + 1);
        let found = self.aligner.search_many(&reads, records, &selection)?;
        let across = self.junctions.search(self, &reads, &selection)?;
        for ((search, hits), across) in searches.into_iter().zip(found).zip(across) {
            let within = hits.into_iter().map(|it| self.circles.place(it.target, 0, it.alignment));
            search.scanned(within.chain(across));
        }
        Ok(())
    }
}
