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
}

type HitFacts = (Option<f64>, Option<f64>, Option<Score>, String);

#[pymethods]
impl Hit {
    /// The reading frame, 1 to 3 or -1 to -3, in a translated search; otherwise None.
    #[getter]
    fn frame(this: PyRef<'_, Self>) -> Option<i8> {
        this.as_super().0.frame.as_ref().map(|frame| frame.number)
    }

    fn _facts(&self) -> HitFacts {
        (self.evalue, self.bitscore, self.upper_bound, self.target_description.clone())
    }

    #[classmethod]
    fn _restore<'py>(
        class: &Bound<'py, PyType>,
        stored: Stored<'_>,
        facts: HitFacts,
    ) -> PyResult<Bound<'py, Self>> {
        let (evalue, bitscore, upper_bound, target_description) = facts;
        let hit = Self { evalue, bitscore, upper_bound, target_description };
        Aligned::restore(stored)?.into_subclass(class.py(), hit)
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
