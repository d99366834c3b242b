//! The library's errors and warnings, as Python's.

use std::any::Any;
use std::ffi::CString;
use std::io;
use std::panic::{AssertUnwindSafe, catch_unwind};

use hirsch::Error;
use hirsch::fastx::Cause;
use pyo3::create_exception;
use pyo3::exceptions::{PyOSError, PyRuntimeError, PyUserWarning, PyValueError};
use pyo3::prelude::*;

create_exception!(
    hirsch,
    InputWarning,
    PyUserWarning,
    "An input was repaired or is unusual, or other settings would suit it better."
);

/// `OSError` for a file that cannot be read or written, and `ValueError` for all else.
pub(crate) fn exception<E: Into<Error>>(error: E) -> PyErr {
    let error = error.into();
    let message = error.to_string();
    match &error {
        Error::Read(read) => match read.cause() {
            Cause::Io(cause) => os_error(cause, message),
            _ => PyValueError::new_err(message),
        },
        Error::Write(cause) | Error::Spill { error: cause, .. } => os_error(cause, message),
        _ => PyValueError::new_err(message),
    }
}

/// Python picks a subclass, such as `FileNotFoundError`, by the error's number.
fn os_error(cause: &io::Error, message: String) -> PyErr {
    match cause.raw_os_error() {
        Some(number) => PyOSError::new_err((number, message)),
        None => io::Error::new(cause.kind(), message).into(),
    }
}

/// Runs `work`, and turns its error or its panic into an ordinary exception.
pub(crate) fn guard<T>(work: impl FnOnce() -> hirsch::Result<T>) -> PyResult<T> {
    catch_unwind(AssertUnwindSafe(work)).map_err(|panic| bug(&*panic))?.map_err(exception)
}

fn bug(panic: &(dyn Any + Send)) -> PyErr {
    let formatted = panic.downcast_ref::<String>().map(String::as_str);
    let message = formatted.or(panic.downcast_ref::<&str>().copied()).unwrap_or("no message");
    PyRuntimeError::new_err(format!("a bug in hirsch: {message}"))
}

/// Issues a warning, at the line that is `stack_level` Python frames up.
pub(crate) fn warn(py: Python<'_>, message: &str, stack_level: i32) -> PyResult<()> {
    let message = CString::new(message.replace('\0', "\\0"))?;
    PyErr::warn(py, &py.get_type::<InputWarning>(), &message, stack_level)
}
