//! The hits of a chunk of queries.

use std::borrow::Cow;
use std::ops::Range;

use hirsch_align::internal::{Found, Searched};
use hirsch_align::{Alignment, Significance, Strand, Translation, reverse_complement};
use hirsch_fastx::Record;
use hirsch_report::GeneState;

use super::queries::Query;

/// A query of a [`SearchJob`](crate::SearchJob), with its hits.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct QueryHits<'a> {
    /// The query's place in the input, counted from 0.
    pub query_index: usize,
    /// The query.
    pub query: Cow<'a, Record>,
    /// The query's number of letters. For text, characters are counted, and not bytes.
    pub query_length: usize,
    /// The query's hits, best first, but with those in one target together. There may be none.
    /// The [best for each locus](crate::SearchOptions::best_per_locus) along the query are best first.
    pub hits: Vec<TargetHit<'a>>,
    /// In a [seeded](crate::SearchOptions::seeded) search of nucleotides, the highest score of an
    /// alignment that was not looked for. No hit that scores more was missed. Protein seeds have no
    /// such bound.
    pub upper_bound: Option<i64>,
    /// Whether the hits are certain to be those of a full scan.
    pub(super) is_complete: bool,
}

/// One hit of a query in a target.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct TargetHit<'a> {
    /// The target's place among all, as in [`Database::targets`](crate::Database::targets).
    pub target_index: usize,
    /// The target.
    pub target: &'a Record,
    /// The score: the optimal one, for the first hit in a target. Like every score, it is in units
    /// of 1/[`Scoring::scale`](hirsch_align::Scoring::scale).
    pub score: i64,
    /// An alignment with that score, unless the search is of scores only.
    pub alignment: Option<Alignment>,
    /// The hit's E-value and bit score, where they exist.
    pub significance: Option<Significance>,
    /// The alignment's reading frame in a [translated](crate::Database::translated) search: 1 to 3
    /// from the first three nucleotides on, and −1 to −3 from the last three back.
    pub frame: Option<i8>,
    /// How the query is present here, if [asked for](crate::SearchOptions::states). Text has none.
    pub state: Option<GeneState>,
    /// With a state: the target's differences, such as `S84L`, in positions of the query from 1. They
    /// are in amino acids if the query is an open reading frame.
    pub changes: Vec<String>,
    /// For the [best hit at a locus](crate::SearchOptions::best_per_locus), the names of the other
    /// queries that do equally well there. Along the query, those of the other targets.
    pub ties: Vec<Vec<u8>>,
    /// For an [interrupted](GeneState::Interrupted) gene, its second part along the target. `score`
    /// is then that of both parts, and `significance` that of the one that was found first.
    pub continuation: Option<Alignment>,
    pub(super) is_circular: bool,
}

impl<'a> TargetHit<'a> {
    /// The target's aligned letters. They may run through the origin of a circle, and leave out what
    /// lies before a [continuation](Self::continuation).
    pub fn target_letters(&self) -> Cow<'a, [u8]> {
        match (&self.alignment, &self.continuation) {
            (Some(first), Some(second)) => {
                [first, second].map(|part| self.letters_at(part.target.clone())).concat().into()
            }
            (Some(whole), None) => self.letters_at(whole.target.clone()),
            (None, _) => Cow::Borrowed(&[]),
        }
    }

    /// The alignment to [`target_letters`](Self::target_letters), from where those start. It has both parts of an
    /// interrupted gene.
    pub fn joined(&self) -> Option<Cow<'_, Alignment>> {
        let first = self.alignment.as_ref()?;
        let Some(second) = &self.continuation else { return Some(Cow::Borrowed(first)) };
        let mut both = first.clone();
        both.score = self.score;
        both.query =
            first.query.start.min(second.query.start)..first.query.end.max(second.query.end);
        both.target.end += second.target.len();
        both.cigar = first.cigar.runs().chain(second.cigar.runs()).collect();
        Some(Cow::Owned(both))
    }

    /// From the first of its letters in the target to the last.
    pub(super) fn span(&self) -> Option<Range<usize>> {
        let first = self.alignment.as_ref()?;
        Some(first.target.start..self.continuation.as_ref().unwrap_or(first).target.end)
    }

    /// The ranges that it covers within the target's length.
    pub(super) fn target_ranges(&self) -> impl Iterator<Item = Range<usize>> {
        let length = self.target.sequence().len();
        let parts = self.alignment.iter().chain(&self.continuation).map(|part| &part.target);
        let cut = move |range: &Range<usize>| {
            [range.start..range.end.min(length), 0..range.end.saturating_sub(length)]
        };
        parts.flat_map(cut).filter(|range| !range.is_empty())
    }

    /// The target's letters at some positions, which start again after its last.
    pub(super) fn letters_at(&self, positions: Range<usize>) -> Cow<'a, [u8]> {
        let letters = self.target.sequence();
        match letters.get(positions.clone()) {
            Some(letters) => letters.into(),
            None => positions.map(|position| letters[position % letters.len()]).collect(),
        }
    }
}

impl<'a> QueryHits<'a> {
    /// What the engine found for a query, with the records of its targets.
    pub(super) fn new(
        (query_index, query): Query<'a>,
        query_length: usize,
        Searched { hits, upper_bound, is_complete }: Searched,
        record: impl Fn(usize) -> &'a Record,
    ) -> Self {
        let with_record =
            |Found { target: target_index, score, alignment, significance, frame }| {
                let target = record(target_index);
                let (state, changes, ties, continuation, is_circular) = Default::default();
                TargetHit {
                    target_index,
                    target,
                    score,
                    alignment,
                    significance,
                    frame,
                    state,
                    changes,
                    ties,
                    continuation,
                    is_circular,
                }
            };
        let hits = hits.into_iter().map(with_record).collect();
        Self { query_index, query, query_length, hits, upper_bound, is_complete }
    }

    /// With nothing but the hits' targets and scores, if `scores_only`.
    pub(super) fn bare_if(mut self, scores_only: bool) -> Self {
        for hit in self.hits.iter_mut().filter(|_| scores_only) {
            (hit.alignment, hit.significance, hit.frame) = (None, None, None);
        }
        self
    }
}

/// The translation of a hit's aligned nucleotides, from the N-terminus.
pub fn aligned_amino_acids(translation: Translation, query: &[u8], hit: &TargetHit<'_>) -> Vec<u8> {
    let Some(alignment) = &hit.alignment else { return Vec::new() };
    let nucleotides = match translation.is_of_queries() {
        true => query[alignment.query.clone()].into(),
        false => hit.target_letters(),
    };
    match alignment.strand {
        Strand::Forward => translation.genetic_code().translate(&nucleotides),
        Strand::Reverse => translation.genetic_code().translate(&reverse_complement(&nucleotides)),
    }
}
