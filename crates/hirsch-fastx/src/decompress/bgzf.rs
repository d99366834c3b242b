//! Detecting truncated BGZF. BGZF is gzip in blocks, and a file cut between two blocks is still
//! valid gzip. So a whole file ends with an empty block as a marker (SAM specification, section
//! 4.1.2).

use std::io::{self, Read};
use std::sync::Arc;
use std::sync::atomic::Ordering;

use crate::stream::{Meter, Stream};

const END_MARKER: &[u8; 28] =
    b"\x1f\x8b\x08\x04\0\0\0\0\0\xff\x06\0BC\x02\0\x1b\0\x03\0\0\0\0\0\0\0\0\0";

pub(super) fn starts(magic: &[u8]) -> bool {
    magic.starts_with(&END_MARKER[..4]) && magic.get(12..16) == Some(&END_MARKER[12..16])
}

/// The marker without its trailing zeros, which cannot be told from zeros that pad the file.
const MARKER_START: &[u8] = END_MARKER.split_at(19).0;

/// Passes bytes through, and records in the meter whether the bytes so far end with the marker,
/// ignoring trailing zeros.
pub(super) struct EndCheck {
    stream: Stream,
    /// The last bytes that were read.
    tail: Vec<u8>,
    meter: Arc<Meter>,
}

impl EndCheck {
    pub(super) fn new(stream: Stream, meter: Arc<Meter>) -> Self {
        Self { stream, tail: Vec::new(), meter }
    }
}

impl Read for EndCheck {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let length = self.stream.read(buffer)?;
        let bytes = &buffer[..length];
        let end = bytes.iter().rposition(|&byte| byte != 0).map_or(0, |last| last + 1);
        for (part, is_content) in [(&bytes[..end], end > 0), (&bytes[end..], false)] {
            self.tail.extend_from_slice(&part[part.len().saturating_sub(MARKER_START.len())..]);
            self.tail.drain(..self.tail.len().saturating_sub(MARKER_START.len()));
            if is_content {
                self.meter.lacks_end_marker.store(self.tail != MARKER_START, Ordering::Relaxed);
            }
        }
        Ok(length)
    }
}
