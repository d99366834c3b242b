//! `hirsch._hirsch`: the native half of the Python package, a thin layer over the `hirsch` library.
//!
//! The signatures, defaults and docstrings of the package's functions are in `python/hirsch`, which
//! hands their [`keywords`] over as a dictionary. A short call then runs on the caller's
//! [thread](threads), and a long one as a [`job`] in the background. Both give [`results`].

#![cfg(feature = "python")]

mod aligner;
mod comparer;
mod diff;
mod errors;
mod find;
mod input;
mod job;
mod keywords;
mod mailbox;
mod mapper;
mod output;
mod pairs;
mod read;
mod reads;
mod results;
mod scores;
mod search;
mod threads;

use std::ffi::OsString;

use pyo3::prelude::*;

/// Runs the command line, whose first argument is its name, and returns its exit status.
#[pyfunction]
fn run_command(py: Python<'_>, arguments: Vec<OsString>) -> PyResult<u8> {
    py.detach(|| errors::guard(|| Ok(hirsch::cli::run(arguments))))
}

/// The most arenas that glibc's allocator should make, if a cap on memory limits them.
#[pyfunction]
fn most_arenas() -> Option<u64> {
    hirsch::cli::most_arenas()
}

#[pymodule]
fn _hirsch(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add("VERSION", env!("CARGO_PKG_VERSION"))?;
    module.add("InputWarning", module.py().get_type::<errors::InputWarning>())?;
    module.add_class::<aligner::Aligner>()?;
    module.add_class::<comparer::Comparer>()?;
    module.add_class::<mapper::Mapper>()?;
    module.add_class::<results::Alignment>()?;
    module.add_class::<results::Hit>()?;
    module.add_class::<results::MappedRead>()?;
    module.add_class::<results::Occurrence>()?;
    module.add_class::<results::Record>()?;
    module.add_class::<output::Results>()?;
    module.add_function(wrap_pyfunction!(diff::diff, module)?)?;
    module.add_function(wrap_pyfunction!(find::find, module)?)?;
    module.add_function(wrap_pyfunction!(read::read, module)?)?;
    module.add_function(wrap_pyfunction!(search::search, module)?)?;
    module.add_function(wrap_pyfunction!(most_arenas, module)?)?;
    module.add_function(wrap_pyfunction!(run_command, module)?)
}
