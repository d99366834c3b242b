//! Byte streams that cannot be rewound.

use std::io::{self, Cursor, ErrorKind, Read};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};

use encoding_rs_io::DecodeReaderBytesBuilder;

/// A source of bytes. Decompression and decoding each wrap a stream in another stream.
pub(crate) type Stream = Box<dyn Read + Send>;

/// Returns the first `length` bytes, or all if there are fewer, and a stream that still starts with
/// them.
///
/// A pipe may deliver them one at a time, so a single read would not do.
pub(crate) fn peek(mut stream: Stream, length: u64) -> io::Result<(Vec<u8>, Stream)> {
    let mut start = Vec::new();
    stream.by_ref().take(length).read_to_end(&mut start)?;
    Ok((start.clone(), Box::new(Cursor::new(start).chain(stream))))
}

/// Converts UTF-16 to UTF-8, and passes anything else through. UTF-16 without a byte-order mark is
/// recognised by the zero byte in its first character.
pub(crate) fn from_utf16(stream: Stream) -> io::Result<Stream> {
    let (start, stream) = peek(stream, 2)?;
    let missing_mark: &[u8] = match start[..] {
        [0xff, 0xfe] | [0xfe, 0xff] => &[],
        [b'>' | b'@' | b';', 0] => &[0xff, 0xfe],
        [0, b'>' | b'@' | b';'] => &[0xfe, 0xff],
        _ => return Ok(stream),
    };
    Ok(Box::new(DecodeReaderBytesBuilder::new().strip_bom(true).build(missing_mark.chain(stream))))
}

/// Facts about the raw input, shared with the reader after decoders have taken ownership of the
/// stream.
#[derive(Default)]
pub(crate) struct Meter {
    pub bytes: AtomicU64,
    pub lacks_end_marker: AtomicBool,
}

/// Counts the bytes read, and retries interrupted reads so that no decoder sees them.
pub(crate) struct Metered {
    pub stream: Stream,
    pub meter: Arc<Meter>,
}

impl Read for Metered {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            match self.stream.read(buffer) {
                Ok(length) => {
                    self.meter.bytes.fetch_add(length as u64, Ordering::Relaxed);
                    return Ok(length);
                }
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                Err(error) => return Err(error),
            }
        }
    }
}
