//! The iterator over a job's results.

use hirsch::fastx;
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;

use crate::job::{Context, DIRECTLY, Job};
use crate::results::{Aligned, Alignment, Hit, Occurrence, PlacedRead, Record, text};

/// The fields of `hirsch.Variant`.
type Variant = (String, usize, String, String, Vec<(String, String)>);

/// Those of `hirsch.Differences`.
pub(crate) type Compared =
    (String, Option<f64>, f64, f64, usize, usize, usize, usize, Vec<Variant>);

/// One result of a job.
pub(crate) enum Output {
    Record(fastx::Record),
    /// The names of a query and a target, and the metric's value.
    Distance([Vec<u8>; 2], u64),
    Pair(Aligned),
    Hit(Aligned, Hit),
    /// With its distance.
    Occurrence(Aligned, usize),
    Read(PlacedRead),
    Compared(Compared),
}

impl Output {
    pub(crate) fn send(self, context: &Context<Self>) -> hirsch::Result<()> {
        let bytes = match &self {
            Self::Record(record) => record.sequence().len(),
            Self::Distance(..) => 0,
            Self::Compared((.., variants)) => size_of_val(&variants[..]),
            Self::Pair(aligned) | Self::Hit(aligned, _) | Self::Occurrence(aligned, _) => {
                aligned.letters()
            }
            Self::Read(read) => read.aligned.letters(),
        };
        context.send(self, bytes)
    }

    fn into_python(self, py: Python<'_>) -> PyResult<Py<PyAny>> {
        match self {
            Self::Record(record) => Record::new_from(py, &record).into_py_any(py),
            Self::Distance([query, target], value) => {
                (text(&query), text(&target), value).into_py_any(py)
            }
            Self::Pair(aligned) => Alignment::from(aligned).into_py_any(py),
            Self::Hit(aligned, hit) => aligned.into_subclass(py, hit)?.into_py_any(py),
            Self::Occurrence(aligned, distance) => {
                aligned.into_subclass(py, Occurrence { distance })?.into_py_any(py)
            }
            Self::Read(read) => read.into_py_any(py),
            Self::Compared(fields) => fields.into_py_any(py),
        }
    }
}

/// An iterator over results, which are computed a little ahead of it. Dropping it stops the work.
#[pyclass(module = "hirsch._hirsch")]
pub(crate) struct Results {
    /// `None` once the job has finished or failed.
    job: Option<Job<Output>>,
}

impl From<Job<Output>> for Results {
    fn from(job: Job<Output>) -> Self {
        Self { job: Some(job) }
    }
}

#[pymethods]
impl Results {
    fn __iter__(this: PyRef<'_, Self>) -> PyRef<'_, Self> {
        this
    }

    fn __next__(&mut self, py: Python<'_>) -> PyResult<Option<Py<PyAny>>> {
        let next = self.job.as_mut().map_or(Ok(None), |job| job.next(py, DIRECTLY));
        if !matches!(next, Ok(Some(_))) {
            self.job = None;
        }
        next?.map(|output| output.into_python(py)).transpose()
    }

    fn __repr__(&self) -> &'static str {
        "<iterator over hirsch's results; list() collects them>"
    }
}
