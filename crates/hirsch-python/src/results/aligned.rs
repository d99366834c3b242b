//! An alignment with as much of its two sequences as showing it needs.

use std::iter;
use std::ops::Range;
use std::sync::Arc;

use hirsch::align::{Alignment, Alphabet, Scale, Scoring};
use hirsch::fastx::Record;
use hirsch::report::internal::Blocks;
use hirsch::report::{self, Entry, Translation};
use pyo3::prelude::*;

/// A score in the user's scale: an `int`, unless the scoring has fractions.
#[derive(Clone, Copy, PartialEq, FromPyObject, IntoPyObject)]
pub(crate) enum Score {
    Whole(i64),
    Fractional(f64),
}

impl Score {
    pub(crate) fn new(score: i64, scoring: &Scoring) -> Self {
        match scoring.scale() {
            Scale::ONE => Self::Whole(score),
            scale => Self::Fractional(scale.decimal(score).to_f64()),
        }
    }
}

/// A query or a target.
#[derive(Clone)]
pub(crate) struct Side {
    /// The name, and then the letters from `offset` on.
    bytes: Arc<[u8]>,
    name_length: usize,
    pub offset: usize,
    /// The letters in the whole sequence.
    pub length: usize,
}

impl Side {
    pub(crate) fn whole(record: &Record, alphabet: Alphabet) -> Self {
        let length = match alphabet {
            Alphabet::Text => String::from_utf8_lossy(record.sequence()).chars().count(),
            _ => record.sequence().len(),
        };
        Self::part(record.name(), record.sequence(), 0, length)
    }

    /// Only a range of a target, which may be a chromosome. Text is kept whole, as its positions
    /// count characters.
    pub(crate) fn covered(record: &Record, range: &Range<usize>, alphabet: Alphabet) -> Self {
        let (name, letters) = (record.name(), record.sequence());
        match alphabet {
            Alphabet::Text => Self::whole(record, alphabet),
            _ => Self::part(name, &letters[range.clone()], range.start, letters.len()),
        }
    }

    pub(crate) fn part(name: &[u8], letters: &[u8], offset: usize, length: usize) -> Self {
        // Filling the shared bytes in place takes one allocation, which counts for short reads.
        let mut bytes: Arc<[u8]> = iter::repeat_n(0, name.len() + letters.len()).collect();
        let (start, rest) = Arc::make_mut(&mut bytes).split_at_mut(name.len());
        start.copy_from_slice(name);
        rest.copy_from_slice(letters);
        Self { bytes, name_length: name.len(), offset, length }
    }

    pub(crate) fn name(&self) -> &[u8] {
        &self.bytes[..self.name_length]
    }

    pub(crate) fn letters(&self) -> &[u8] {
        &self.bytes[self.name_length..]
    }

    fn entry(&self) -> Entry<'_> {
        Entry::new(self.name(), self.letters())
    }
}

/// The reading frame of a translated hit.
#[derive(Clone, PartialEq, FromPyObject, IntoPyObject)]
#[pyo3(from_item_all)]
pub(crate) struct Frame {
    pub is_of_query: bool,
    pub number: i8,
    pub amino_acids: Vec<u8>,
}

/// What tells the columns of similar letters from other mismatches.
#[derive(Clone)]
pub(super) enum Marks {
    Scoring(Arc<Scoring>),
    /// The line between the two rows, which a pickle holds in place of the scoring.
    Known {
        is_text: bool,
        line: Vec<u8>,
    },
}

#[derive(Clone)]
pub(crate) struct Aligned {
    pub(super) alignment: Alignment,
    pub(super) score: Score,
    pub(super) query: Side,
    /// `None` for an unmapped read, whose alignment is empty.
    pub(super) target: Option<Side>,
    pub(super) frame: Option<Frame>,
    pub(super) marks: Marks,
}

impl Aligned {
    pub(crate) fn new(
        alignment: Alignment,
        query: Side,
        target: Option<Side>,
        scoring: &Arc<Scoring>,
    ) -> Self {
        let (score, marks) =
            (Score::new(alignment.score, scoring), Marks::Scoring(scoring.clone()));
        Self { alignment, score, query, target, frame: None, marks }
    }

    pub(crate) fn in_frame(self, frame: Option<Frame>) -> Self {
        Self { frame, ..self }
    }

    /// The bytes of letters that it holds.
    pub(crate) fn letters(&self) -> usize {
        self.query.letters().len() + self.target.as_ref().map_or(0, |target| target.letters().len())
    }

    pub(super) fn is_text(&self) -> bool {
        match &self.marks {
            Marks::Scoring(scoring) => scoring.alphabet() == Alphabet::Text,
            Marks::Known { is_text, .. } => *is_text,
        }
    }

    /// The alignment, spelled out.
    pub(super) fn blocks(&self) -> Blocks<'_> {
        let target = match &self.target {
            Some(target) => target.entry().within(target.offset, target.length),
            None => Entry::new(b"", b""),
        };
        let record = report::Record::new(self.query.entry(), target, &self.alignment);
        let record = self.frame.iter().fold(record, |record, frame| {
            record.with_translation(match frame.is_of_query {
                true => Translation::of_query(frame.number, &frame.amino_acids),
                false => Translation::of_target(frame.number, &frame.amino_acids),
            })
        });
        match &self.marks {
            Marks::Scoring(scoring) => Blocks::new(record, scoring),
            Marks::Known { is_text, line } => Blocks::with_marks(record, *is_text, line.clone()),
        }
    }
}
