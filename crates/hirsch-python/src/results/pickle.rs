//! An alignment as plain Python values, for pickles and comparisons.
//!
//! Users store pickles, so a change to [`State`] or to a subclass's fields needs a new [`VERSION`],
//! and every earlier version must still load.

use std::ops::Range;

use hirsch::align::{Alignment, Strand};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use super::aligned::{Aligned, Frame, Marks, Score, Side};
use crate::errors::{exception, guard};

const VERSION: u32 = 2;

#[derive(PartialEq, FromPyObject, IntoPyObject)]
#[pyo3(from_item_all)]
pub(super) struct State {
    score: Score,
    is_reverse: bool,
    cigar: String,
    query: SideState,
    target: Option<SideState>,
    frame: Option<Frame>,
    is_text: bool,
    marks: Vec<u8>,
}

#[derive(PartialEq, FromPyObject, IntoPyObject)]
#[pyo3(from_item_all)]
struct SideState {
    name: Vec<u8>,
    letters: Vec<u8>,
    offset: usize,
    length: usize,
    start: usize,
    end: usize,
}

/// A version, and the state in that version.
pub(super) type Stored<'py> = (u32, Bound<'py, PyAny>);

impl Aligned {
    pub(super) fn state(&self) -> PyResult<State> {
        let Alignment { query, target, strand, cigar, .. } = &self.alignment;
        Ok(State {
            score: self.score,
            is_reverse: *strand == Strand::Reverse,
            cigar: cigar.to_string(),
            query: SideState::new(&self.query, query),
            target: self.target.as_ref().map(|side| SideState::new(side, target)),
            frame: self.frame.clone(),
            is_text: self.is_text(),
            marks: guard(|| Ok(self.blocks().marks().to_vec()))?,
        })
    }

    pub(super) fn store<'py>(&self, py: Python<'py>) -> PyResult<Stored<'py>> {
        Ok((VERSION, self.state()?.into_pyobject(py)?.into_any()))
    }

    pub(super) fn restore((version, state): Stored<'_>) -> PyResult<Self> {
        if !(1..=VERSION).contains(&version) {
            let message = format!("this pickle has version {version}, and needs a later hirsch");
            return Err(PyValueError::new_err(message));
        }
        let State { score, is_reverse, cigar, query, target, frame, is_text, marks } =
            state.extract()?;
        let mut alignment = Alignment::default();
        alignment.strand = if is_reverse { Strand::Reverse } else { Strand::Forward };
        alignment.cigar = cigar.parse().map_err(exception::<hirsch::align::Error>)?;
        alignment.query = query.start..query.end;
        alignment.target = target.as_ref().map_or(0..0, |target| target.start..target.end);
        let (query, target) = (query.side(), target.as_ref().map(SideState::side));
        Ok(Self {
            alignment,
            score,
            query,
            target,
            frame,
            marks: Marks::Known { is_text, line: marks },
        })
    }
}

impl SideState {
    fn new(side: &Side, &Range { start, end }: &Range<usize>) -> Self {
        let (name, letters) = (side.name().to_vec(), side.letters().to_vec());
        Self { name, letters, offset: side.offset, length: side.length, start, end }
    }

    fn side(&self) -> Side {
        Side::part(&self.name, &self.letters, self.offset, self.length)
    }
}
