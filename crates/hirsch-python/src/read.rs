//! `read`: the records of a file.

use std::path::PathBuf;

use pyo3::prelude::*;

use crate::job::Launch;
use crate::keywords::Keywords;
use crate::output::{Output, Results};
use crate::pairs::read_options;

#[pyfunction]
pub(crate) fn read(py: Python<'_>, path: PathBuf, keywords: Keywords<'_>) -> PyResult<Results> {
    let options = read_options(keywords.alphabet()?).phred64(keywords.flag("phred64")?);
    let job = Launch::new(1).start(py, move |context| {
        let mut source = options.comments(true).open(path, &context.runner)?;
        context.ready();
        source.try_for_each(|record| Output::Record(record?).send(context))
    })?;
    Ok(job.into())
}
