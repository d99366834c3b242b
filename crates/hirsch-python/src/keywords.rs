//! The keyword arguments of a call, checked and converted. An error names its keyword.

use std::fmt::Display;
use std::ops::RangeInclusive;

use hirsch::align::{Alphabet, Decimal, Strands};
use hirsch::internal::{MAX_THREADS, thread_count};
use pyo3::exceptions::{PyOverflowError, PyTypeError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::PyDict;

const ALPHABETS: [(&str, Option<Alphabet>); 5] = [
    ("auto", None),
    ("dna", Some(Alphabet::Dna)),
    ("rna", Some(Alphabet::Dna)),
    ("protein", Some(Alphabet::Protein)),
    ("text", Some(Alphabet::Text)),
];

const STRANDS: [(&str, Strands); 3] =
    [("forward", Strands::Forward), ("reverse", Strands::Reverse), ("both", Strands::Both)];

/// A keyword that is missing counts as `None`.
#[derive(FromPyObject)]
pub(crate) struct Keywords<'py>(Bound<'py, PyDict>);

/// The error for a value that has the right type, and is wrong.
pub(crate) fn refuse(keyword: &str, cause: impl Display) -> PyErr {
    PyValueError::new_err(format!("{keyword}: {cause}"))
}

/// The value that has this name, in any case.
pub(crate) fn choose<T: Copy>(keyword: &str, name: &str, choices: &[(&str, T)]) -> PyResult<T> {
    let chosen = choices.iter().find(|(known, _)| known.eq_ignore_ascii_case(name));
    chosen.map(|&(_, value)| value).ok_or_else(|| {
        let names = Vec::from_iter(choices.iter().map(|&(known, _)| known));
        refuse(keyword, format_args!("{name:?} is none of {}", names.join(", ")))
    })
}

impl<'py> Keywords<'py> {
    pub(crate) fn get<T: FromPyObjectOwned<'py>>(&self, keyword: &str) -> PyResult<Option<T>> {
        let Some(value) = self.0.get_item(keyword)?.filter(|value| !value.is_none()) else {
            return Ok(None);
        };
        value.extract::<T>().map(Some).map_err(|error| {
            let (py, error): (_, PyErr) = (value.py(), error.into());
            match error.is_instance_of::<PyOverflowError>(py) {
                true => refuse(keyword, format_args!("{value} is out of range")),
                false => PyTypeError::new_err(format!("{keyword}: {}", error.value(py))),
            }
        })
    }

    pub(crate) fn flag(&self, keyword: &str) -> PyResult<bool> {
        Ok(self.get(keyword)?.unwrap_or(false))
    }

    pub(crate) fn within<T: FromPyObjectOwned<'py> + PartialOrd + Display>(
        &self,
        keyword: &str,
        range: RangeInclusive<T>,
    ) -> PyResult<Option<T>> {
        match self.get(keyword)? {
            Some(value) if value < *range.start() => {
                Err(refuse(keyword, format_args!("{value} is less than {}", range.start())))
            }
            Some(value) if !range.contains(&value) => {
                Err(refuse(keyword, format_args!("{value} is not {} or less", range.end())))
            }
            value => Ok(value),
        }
    }

    pub(crate) fn choice<T: Copy>(
        &self,
        keyword: &str,
        choices: &[(&str, T)],
    ) -> PyResult<Option<T>> {
        self.get::<String>(keyword)?.map(|name| choose(keyword, &name, choices)).transpose()
    }

    /// One `str`, or a sequence of them.
    pub(crate) fn names(&self, keyword: &str) -> PyResult<Vec<String>> {
        match self.get(keyword) {
            Ok(name) => Ok(Vec::from_iter(name)),
            Err(_) => Ok(self.get(keyword)?.unwrap_or_default()),
        }
    }

    /// A score. A float stands for the shortest decimal that gives it, as Python prints it.
    pub(crate) fn decimal(&self, keyword: &str) -> PyResult<Option<Decimal>> {
        let parse = |number: f64| {
            let refuse = |error| refuse(&format!("{keyword}={number}"), error);
            number.to_string().parse().map_err(refuse)
        };
        self.get(keyword)?.map(parse).transpose()
    }

    pub(crate) fn alphabet(&self) -> PyResult<Option<Alphabet>> {
        Ok(self.choice("alphabet", &ALPHABETS)?.flatten())
    }

    pub(crate) fn strands(&self) -> PyResult<Option<Strands>> {
        self.choice("strand", &STRANDS)
    }

    /// The threads that were asked for.
    pub(crate) fn threads(&self) -> PyResult<Threads> {
        self.within("threads", 1..=MAX_THREADS).map(Threads)
    }
}

/// The cores are counted only when a job starts, since that takes longer than a short call.
#[derive(Clone, Copy)]
pub(crate) struct Threads(Option<u16>);

impl Threads {
    pub(crate) fn count(self) -> usize {
        thread_count(self.0)
    }
}
