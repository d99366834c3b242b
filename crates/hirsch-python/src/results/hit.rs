//! `Hit` and `Occurrence`: the alignments that `search` and `find` give.

use pyo3::prelude::*;
use pyo3::types::PyType;

use super::pickle::Stored;
use super::{Aligned, Alignment, Score};

/// An alignment that `search` found.
#[pyclass(frozen, extends = Alignment, module = "hirsch", get_all)]
pub(crate) struct Hit {
    /// The E-value, or None if the scoring or the mode has no statistics.
    pub evalue: Option<f64>,
    /// The bit score, or None as for `evalue`.
    pub bitscore: Option<f64>,
    /// In a seeded search, the highest score of a hit that can have been missed; otherwise None.
    pub upper_bound: Option<Score>,
    /// What follows the target's name in its header.
    pub target_description: String,
    /// With `states=True`, how the query is present here, such as "exact"; otherwise None.
    pub state: Option<String>,
    /// With `states=True`, the target's differences, such as "S84L".
    pub changes: Vec<String>,
    /// With `best_per_locus=True`, the other queries that do equally well here.
    pub ties: Vec<String>,
}

/// What version 1 of a pickle has, and what version 2 adds.
type FirstFacts = (Option<f64>, Option<f64>, Option<Score>, String);
type HitFacts = (FirstFacts, Option<String>, Vec<String>, Vec<String>);

#[pymethods]
impl Hit {
    /// The reading frame, 1 to 3 or -1 to -3, in a translated search; otherwise None.
    #[getter]
    fn frame(this: PyRef<'_, Self>) -> Option<i8> {
        this.as_super().0.frame.as_ref().map(|frame| frame.number)
    }

    fn _facts(&self) -> HitFacts {
        let first = (self.evalue, self.bitscore, self.upper_bound, self.target_description.clone());
        (first, self.state.clone(), self.changes.clone(), self.ties.clone())
    }

    #[classmethod]
    fn _restore<'py>(
        class: &Bound<'py, PyType>,
        stored: Stored<'_>,
        facts: &Bound<'py, PyAny>,
    ) -> PyResult<Bound<'py, Self>> {
        let (version, aligned) = (stored.0, Aligned::restore(stored)?);
        let (first, state, changes, ties): HitFacts = match version {
            1 => (facts.extract()?, None, Vec::new(), Vec::new()),
            _ => facts.extract()?,
        };
        let (evalue, bitscore, upper_bound, target_description) = first;
        let hit = Self { evalue, bitscore, upper_bound, target_description, state, changes, ties };
        aligned.into_subclass(class.py(), hit)
    }
}

/// A place where `find` found a pattern. The pattern is the query, and each edit scores -1.
#[pyclass(frozen, extends = Alignment, module = "hirsch", get_all)]
pub(crate) struct Occurrence {
    /// The number of edits.
    pub distance: usize,
}

#[pymethods]
impl Occurrence {
    fn _facts(&self) -> (usize,) {
        (self.distance,)
    }

    #[classmethod]
    fn _restore<'py>(
        class: &Bound<'py, PyType>,
        stored: Stored<'_>,
        facts: (usize,),
    ) -> PyResult<Bound<'py, Self>> {
        Aligned::restore(stored)?.into_subclass(class.py(), Self { distance: facts.0 })
    }
}
