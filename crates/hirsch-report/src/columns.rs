//! An alignment spelled out as two gapped rows.

use std::iter::repeat_n;
use std::ops::Range;

use hirsch_align::{Cigar, Op, Scoring, Strand, reverse_complement};

use crate::Record;
use crate::translation::Side;

const MATCH: u8 = b'|';
pub(crate) const SIMILAR: u8 = b':';
pub(crate) const MISMATCH: u8 = b'.';
pub(crate) const GAP: u8 = b' ';

/// A letter in a gapped row: a byte, or a `char` for text that may go beyond ASCII.
pub(crate) trait Letter: Copy + From<u8> + Into<char> {
    fn write(letters: &[Self], out: &mut Vec<u8>);
}

impl Letter for u8 {
    fn write(letters: &[Self], out: &mut Vec<u8>) {
        out.extend_from_slice(letters);
    }
}

impl Letter for char {
    fn write(letters: &[Self], out: &mut Vec<u8>) {
        for &letter in letters {
            match letter {
                ' '..='~' => out.push(letter as u8),
                _ => out.extend_from_slice(printable(letter).encode_utf8(&mut [0; 4]).as_bytes()),
            }
        }
    }
}

/// Replaces a control character, which would break the layout or be run by a terminal as an escape
/// code.
pub(crate) fn printable(character: char) -> char {
    if character.is_control() { char::REPLACEMENT_CHARACTER } else { character }
}

/// The columns along the forward target. The query is shown on the strand that was aligned.
/// Those of a translated record are amino acids, from the N-terminus.
pub(crate) struct Columns<L> {
    pub ops: Vec<Op>,
    pub query: Vec<L>,
    pub target: Vec<L>,
}

impl Columns<u8> {
    /// The columns of an alignment of nucleotides or amino acids.
    pub(crate) fn of_residues(record: &Record<'_>) -> Self {
        let Record { query, alignment, .. } = record;
        let query = &query.letters[alignment.query.clone()];
        let target = record.target_letters();
        if let Some(translation) = record.translation {
            return match translation.side {
                Side::Query => Self::new(&alignment.cigar, translation.letters, target),
                Side::Target => Self::new(&alignment.cigar, query, translation.letters),
            };
        }
        match alignment.strand {
            Strand::Forward => Self::new(&alignment.cigar, query, target),
            Strand::Reverse => Self::new(&alignment.cigar, &reverse_complement(query), target),
        }
    }

    /// The columns of an alignment of nucleotides on the reverse strand, turned round: the query is
    /// forward, and the target is reverse complemented.
    pub(crate) fn along_query(record: &Record<'_>) -> Self {
        let Record { query, alignment, .. } = record;
        let reversed: Cigar = Vec::from_iter(alignment.cigar.runs()).into_iter().rev().collect();
        let target = reverse_complement(record.target_letters());
        Self::new(&reversed, &query.letters[alignment.query.clone()], &target)
    }
}

impl Columns<char> {
    /// The columns of an alignment of text, whose ranges count characters.
    pub(crate) fn of_text(record: &Record<'_>) -> Self {
        let part = |text, range: &Range<usize>| -> Vec<char> {
            String::from_utf8_lossy(text).chars().take(range.end).skip(range.start).collect()
        };
        let Record { query, target, alignment, .. } = record;
        let query = part(query.letters, &alignment.query);
        Self::new(&alignment.cigar, &query, &part(target.letters, &target.held(&alignment.target)))
    }
}

impl<L: Letter> Columns<L> {
    /// The line between the two rows. Letters are similar if they differ but score above 0.
    pub(crate) fn marks(&self, scoring: &Scoring) -> Vec<u8> {
        let mark = |((op, &query), &target): ((&Op, &L), &L)| match op {
            Op::Match => MATCH,
            Op::Mismatch if scoring.pair_score(query.into(), target.into()) > Some(0) => SIMILAR,
            Op::Mismatch => MISMATCH,
            Op::Insertion | Op::Deletion => GAP,
        };
        self.ops.iter().zip(&self.query).zip(&self.target).map(mark).collect()
    }

    pub(crate) fn into_row(self, side: Side) -> Vec<L> {
        match side {
            Side::Query => self.query,
            Side::Target => self.target,
        }
    }

    fn new(cigar: &Cigar, query: &[L], target: &[L]) -> Self {
        let mut ops = Vec::with_capacity(cigar.columns());
        cigar.runs().for_each(|(op, length)| ops.extend(repeat_n(op, length)));
        let row = |mut letters: &[L], gap: Op| {
            let mut row = Vec::with_capacity(ops.len());
            for (op, length) in cigar.runs() {
                if op == gap {
                    row.extend(repeat_n(L::from(b'-'), length));
                } else {
                    row.extend_from_slice(&letters[..length]);
                    letters = &letters[length..];
                }
            }
            row
        };
        Self { query: row(query, Op::Deletion), target: row(target, Op::Insertion), ops }
    }
}
