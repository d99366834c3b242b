//! The result of aligning two sequences.

use std::fmt;
use std::ops::Range;

use crate::scoring::Costs;
use crate::sequence::recode;
use crate::{Alphabet, Cigar, Error, Op, Scoring, Strand};

/// An optimal alignment of a query to a target.
///
/// Both ranges are half-open and on the forward strand of their sequence. Letters outside them were
/// left out for free, and are not in the CIGAR.
///
/// It prints on one line, with the score and the ranges as its fields have them:
///
/// ```
/// use hirsch_align::{Aligner, Mode, Scoring};
///
/// let alignment = Aligner::new(Scoring::dna(), Mode::Global).align(b"GCAAAT", b"GCAAAAT")?;
/// assert_eq!(alignment.to_string(), "score 7, query 0..6 (+), target 0..7, CIGAR 2=1D4=");
/// # Ok::<(), hirsch_align::Error>(())
/// ```
#[derive(Debug, Clone, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Alignment {
    /// The score, in units of 1/[`Scoring::scale`]. The scale is 1 unless the scoring has decimals;
    /// [`Scale::decimal`](crate::Scale::decimal) gives the number to show.
    pub score: i64,
    /// The strand of the query that was aligned.
    pub strand: Strand,
    /// The aligned part of the query.
    pub query: Range<usize>,
    /// The aligned part of the target.
    pub target: Range<usize>,
    /// The columns, along the forward target.
    pub cigar: Cigar,
}

impl Alignment {
    /// Matches per column, in percent; 0 for an empty alignment.
    pub fn identity(&self) -> f64 {
        100.0 * self.cigar.count(Op::Match) as f64 / self.cigar.columns().max(1) as f64
    }

    /// Checks that the CIGAR covers just the two ranges, labels matches and mismatches correctly,
    /// and adds up to the score.
    ///
    /// # Errors
    ///
    /// [`Error::Inconsistent`] if it does not; any error of [`Scoring::encode`].
    pub fn verify(&self, query: &[u8], target: &[u8], scoring: &Scoring) -> Result<(), Error> {
        let (query, target) = (scoring.encode(query)?, scoring.encode(target)?);
        if self.query.start > self.query.end || self.query.end > query.len() {
            return Err(inconsistent("the query range is outside the query"));
        }
        let (query, range) = match self.strand {
            Strand::Forward => (query, self.query.clone()),
            Strand::Reverse if scoring.alphabet() == Alphabet::Dna => {
                (query.reverse_complement(), mirrored(&self.query, query.len()))
            }
            Strand::Reverse => return Err(Error::NoReverseStrand(scoring.alphabet())),
        };
        let [query, target] = if query.needs_recoding() || target.needs_recoding() {
            recode(&query, &target)?
        } else {
            [query.codes().to_vec(), target.codes().to_vec()]
        };
        let target = target
            .get(self.target.clone())
            .ok_or_else(|| inconsistent("the target range is outside the target"))?;
        match rescore(&self.cigar, &query[range], target, scoring.costs())? {
            score if score == self.score => Ok(()),
            score => {
                let [found, stated] =
                    [score, self.score].map(|score| scoring.scale().decimal(score));
                Err(inconsistent(&format!("the CIGAR scores {found}, not {stated}")))
            }
        }
    }

    /// Turns an alignment of the query's reverse complement into a reverse-strand alignment of the
    /// query itself, by mirroring the query range.
    pub(crate) fn onto_reverse_strand(&mut self, query_length: usize) {
        self.strand = Strand::Reverse;
        self.query = mirrored(&self.query, query_length);
    }

    /// Turns positions in a part of the query, which starts at `offset`, into positions in the
    /// whole query.
    pub(crate) fn shift_query(&mut self, offset: usize) {
        self.query = self.query.start + offset..self.query.end + offset;
    }

    /// Turns positions in a window of the target, which starts at `offset`, into positions in the
    /// whole target.
    pub(crate) fn shift_target(&mut self, offset: usize) {
        self.target = self.target.start + offset..self.target.end + offset;
    }
}

impl fmt::Display for Alignment {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { score, strand, query, target, cigar } = self;
        write!(f, "score {score}, query {query:?} ({strand}), target {target:?}, CIGAR {cigar}")
    }
}

fn mirrored(range: &Range<usize>, length: usize) -> Range<usize> {
    length - range.end..length - range.start
}

fn inconsistent(cause: &str) -> Error {
    Error::Inconsistent(cause.to_owned())
}

fn rescore(cigar: &Cigar, query: &[u8], target: &[u8], costs: &Costs) -> Result<i64, Error> {
    let (mut query, mut target) = (query.iter().copied(), target.iter().copied());
    let overrun = || inconsistent("the CIGAR runs past its ranges");
    let mut score = 0;
    for (op, length) in cigar.runs() {
        if !(op.has_query() && op.has_target()) {
            score -= costs.open;
        }
        for _ in 0..length {
            score += match op {
                Op::Insertion => -costs.insertion(query.next().ok_or_else(overrun)?),
                Op::Deletion => -costs.deletion(target.next().ok_or_else(overrun)?),
                Op::Match | Op::Mismatch => {
                    let (q, t) = query.next().zip(target.next()).ok_or_else(overrun)?;
                    if costs.matches(q, t) != (op == Op::Match) {
                        return Err(inconsistent("a match and a mismatch are confused"));
                    }
                    costs.pair(q, t)
                }
            };
        }
    }
    match query.next().or(target.next()) {
        None => Ok(score),
        Some(_) => Err(inconsistent("the CIGAR stops short of its ranges")),
    }
}
