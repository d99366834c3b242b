//! `Alignment`, the class that all other alignments derive from.

use std::borrow::Cow;

use hirsch::align::{Op, Strand};
use pyo3::PyClass;
use pyo3::prelude::*;
use pyo3::types::{PyTuple, PyType};

use super::pickle::Stored;
use super::{Aligned, Score, text};
use crate::errors::guard;

/// An optimal alignment of a query to a target.
///
/// Positions are 0-based and half-open, on the forward strand of their sequence. `print` shows the
/// aligned letters.
#[pyclass(frozen, subclass, module = "hirsch")]
pub(crate) struct Alignment(pub(super) Aligned);

impl From<Aligned> for Alignment {
    fn from(aligned: Aligned) -> Self {
        Self(aligned)
    }
}

impl Aligned {
    pub(crate) fn into_subclass<T: PyClass<BaseType = Alignment>>(
        self,
        py: Python<'_>,
        facts: T,
    ) -> PyResult<Bound<'_, T>> {
        Bound::new(py, PyClassInitializer::from(Alignment(self)).add_subclass(facts))
    }
}

/// Calls the function of `hirsch._views` that has this name.
fn view<'py>(name: &str, alignment: &Bound<'py, Alignment>) -> PyResult<Bound<'py, PyAny>> {
    alignment.py().import("hirsch._views")?.call_method1(name, (alignment,))
}

#[pymethods]
impl Alignment {
    /// The query's name.
    #[getter]
    fn query(&self) -> Cow<'_, str> {
        text(self.0.query.name())
    }

    /// The target's name, or None for an unmapped read.
    #[getter]
    fn target(&self) -> Option<Cow<'_, str>> {
        self.0.target.as_ref().map(|target| text(target.name()))
    }

    /// "+", or "-" if the query's reverse complement was aligned.
    #[getter]
    fn strand(&self) -> char {
        if self.0.alignment.strand == Strand::Reverse { '-' } else { '+' }
    }

    /// The score: an int, or a float if the scoring has fractions.
    #[getter]
    fn score(&self) -> Score {
        self.0.score
    }

    /// The position of the query's first aligned letter.
    #[getter]
    fn query_start(&self) -> usize {
        self.0.alignment.query.start
    }

    /// The position after the query's last aligned letter.
    #[getter]
    fn query_end(&self) -> usize {
        self.0.alignment.query.end
    }

    /// (query_start, query_end)
    #[getter]
    fn query_range(&self) -> (usize, usize) {
        (self.query_start(), self.query_end())
    }

    /// The length of the whole query.
    #[getter]
    fn query_length(&self) -> usize {
        self.0.query.length
    }

    /// The position of the target's first aligned letter.
    #[getter]
    fn target_start(&self) -> usize {
        self.0.alignment.target.start
    }

    /// The position after the target's last aligned letter.
    #[getter]
    fn target_end(&self) -> usize {
        self.0.alignment.target.end
    }

    /// (target_start, target_end)
    #[getter]
    fn target_range(&self) -> (usize, usize) {
        (self.target_start(), self.target_end())
    }

    /// The length of the whole target.
    #[getter]
    fn target_length(&self) -> usize {
        self.0.target.as_ref().map_or(0, |target| target.length)
    }

    /// Matches per column, in percent; 0 for an empty alignment.
    #[getter]
    fn identity(&self) -> f64 {
        self.0.alignment.identity()
    }

    /// The columns of two letters that match.
    #[getter]
    fn matches(&self) -> usize {
        self.0.alignment.cigar.count(Op::Match)
    }

    /// The columns of two letters that differ.
    #[getter]
    fn mismatches(&self) -> usize {
        self.0.alignment.cigar.count(Op::Mismatch)
    }

    /// The columns with only a query letter.
    #[getter]
    fn insertions(&self) -> usize {
        self.0.alignment.cigar.count(Op::Insertion)
    }

    /// The columns with only a target letter.
    #[getter]
    fn deletions(&self) -> usize {
        self.0.alignment.cigar.count(Op::Deletion)
    }

    /// The columns along the forward target in =XID form, or "*" if there are none.
    #[getter]
    fn cigar(&self) -> String {
        self.0.alignment.cigar.to_string()
    }

    /// The query's row, on the strand that was aligned, with "-" for gaps.
    #[getter]
    fn query_aligned(&self) -> PyResult<String> {
        guard(|| Ok(self.0.blocks().query_row()))
    }

    /// The target's row, with "-" for gaps.
    #[getter]
    fn target_aligned(&self) -> PyResult<String> {
        guard(|| Ok(self.0.blocks().target_row()))
    }

    /// The same alignment as a Bio.Align.Alignment, whose first row is the target. Of a target from
    /// a collection, only the aligned letters are defined. It needs Biopython.
    fn to_biopython<'py>(this: &Bound<'py, Self>) -> PyResult<Bound<'py, PyAny>> {
        view("to_biopython", this)
    }

    /// The query's letters, the target's, and the position of the first of those.
    fn _letters(&self) -> (Cow<'_, str>, Cow<'_, str>, usize) {
        let target = self.0.target.as_ref();
        let (letters, offset) = target.map_or((&[][..], 0), |side| (side.letters(), side.offset));
        (text(self.0.query.letters()), text(letters), offset)
    }

    fn _blocks(&self) -> PyResult<String> {
        guard(|| Ok(self.0.blocks().plain()))
    }

    fn _html_blocks(&self, max_columns: usize) -> PyResult<String> {
        guard(|| Ok(self.0.blocks().html(max_columns)))
    }

    fn _repr_html_<'py>(this: &Bound<'py, Self>) -> PyResult<Bound<'py, PyAny>> {
        view("as_html", this)
    }

    fn __str__<'py>(this: &Bound<'py, Self>) -> PyResult<Bound<'py, PyAny>> {
        view("as_text", this)
    }

    fn __repr__<'py>(this: &Bound<'py, Self>) -> PyResult<Bound<'py, PyAny>> {
        view("as_repr", this)
    }

    /// What a subclass adds to the state.
    fn _facts<'py>(&self, py: Python<'py>) -> Bound<'py, PyTuple> {
        PyTuple::empty(py)
    }

    fn __reduce__<'py>(this: &Bound<'py, Self>) -> PyResult<Bound<'py, PyTuple>> {
        let arguments = (this.get().0.store(this.py())?, this.call_method0("_facts")?);
        (this.get_type().getattr("_restore")?, arguments).into_pyobject(this.py())
    }

    #[classmethod]
    fn _restore(
        _class: &Bound<'_, PyType>,
        stored: Stored<'_>,
        _facts: &Bound<'_, PyAny>,
    ) -> PyResult<Self> {
        Aligned::restore(stored).map(Self)
    }

    fn __eq__(this: &Bound<'_, Self>, other: &Bound<'_, Self>) -> PyResult<bool> {
        Ok(this.get_type().is(other.get_type())
            && this.get().0.state()? == other.get().0.state()?
            && this.call_method0("_facts")?.eq(other.call_method0("_facts")?)?)
    }

    fn __hash__(&self, py: Python<'_>) -> PyResult<isize> {
        let key = (self.query(), self.target(), self.query_range(), self.target_range());
        key.into_pyobject(py)?.hash()
    }
}
