//! What calls return.
//!
//! A job's threads make plain Rust values. Python's thread only wraps each in an object, whose
//! attributes are converted when they are read.

mod aligned;
mod alignment;
mod hit;
mod mapped_read;
mod pickle;
mod record;

use std::borrow::Cow;

pub(crate) use self::aligned::{Aligned, Frame, Score, Side};
pub(crate) use self::alignment::Alignment;
pub(crate) use self::hit::{Hit, Occurrence};
pub(crate) use self::mapped_read::{MappedRead, PlacedRead};
pub(crate) use self::record::Record;

/// Bytes from a file, as Python's `str`. Those that are not UTF-8 become U+FFFD.
pub(crate) fn text(bytes: &[u8]) -> Cow<'_, str> {
    String::from_utf8_lossy(bytes)
}
