//! `Record`: a named sequence.

use hirsch::fastx;
use pyo3::prelude::*;
use pyo3::types::{PyString, PyTuple, PyType};

use super::text;

/// A named sequence, as `read` gives it. All that takes a sequence takes a record.
#[pyclass(frozen, module = "hirsch", get_all)]
pub(crate) struct Record {
    /// The header up to its first blank.
    name: Py<PyString>,
    /// The letters.
    sequence: Py<PyString>,
    /// The rest of the header.
    description: Py<PyString>,
    /// One character for each letter, in Phred+33, or None if the file has no qualities.
    quality: Option<Py<PyString>>,
}

impl Record {
    pub(crate) fn new_from(py: Python<'_>, record: &fastx::Record) -> Self {
        let string = |bytes| PyString::new(py, &text(bytes)).unbind();
        Self {
            name: string(record.name()),
            sequence: string(record.sequence()),
            description: string(record.comment()),
            quality: record.quality().map(string),
        }
    }

    pub(crate) fn for_library(&self, py: Python<'_>) -> PyResult<fastx::Record> {
        let (name, sequence) = (self.name.to_str(py)?, self.sequence.to_str(py)?);
        let record = fastx::Record::new(name.as_bytes(), sequence.as_bytes());
        Ok(record.with_comment(self.description.to_str(py)?.as_bytes()))
    }

    fn fields<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyTuple>> {
        (&self.name, &self.sequence, &self.description, &self.quality).into_pyobject(py)
    }
}

#[pymethods]
impl Record {
    #[new]
    #[pyo3(signature = (name, sequence, description = "", quality = None))]
    fn new(
        py: Python<'_>,
        name: Py<PyString>,
        sequence: Py<PyString>,
        description: &str,
        quality: Option<Py<PyString>>,
    ) -> Self {
        Self { name, sequence, description: PyString::new(py, description).unbind(), quality }
    }

    fn __len__(&self, py: Python<'_>) -> PyResult<usize> {
        self.sequence.bind(py).len()
    }

    fn __repr__<'py>(this: &Bound<'py, Self>) -> PyResult<Bound<'py, PyAny>> {
        this.py().import("hirsch._views")?.call_method1("as_repr", (this,))
    }

    fn __reduce__<'py>(
        &self,
        py: Python<'py>,
    ) -> PyResult<(Bound<'py, PyType>, Bound<'py, PyTuple>)> {
        Ok((py.get_type::<Self>(), self.fields(py)?))
    }

    fn __eq__(&self, py: Python<'_>, other: &Self) -> PyResult<bool> {
        self.fields(py)?.eq(other.fields(py)?)
    }

    fn __hash__(&self, py: Python<'_>) -> PyResult<isize> {
        self.fields(py)?.hash()
    }
}
