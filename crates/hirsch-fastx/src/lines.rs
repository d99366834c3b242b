//! The lines of a stream, ended by LF, CRLF or CR, in constant memory.

use std::io::{self, Cursor, Read};
use std::mem;

use memchr::memchr2;

use crate::stream::Stream;

/// The size of the read buffer: small enough to stay in the second-level cache between the read and
/// the parse, and large enough to need few reads.
const BUFFER_BYTES: usize = 1 << 17;

/// A line without its line break, or a part of one. Only a line that is longer than the buffer
/// comes in several pieces, so the pieces do not depend on how a pipe delivers the bytes.
#[derive(Clone, Copy)]
pub(crate) struct Piece<'a> {
    pub bytes: &'a [u8],
    pub line: u64,
    pub starts_line: bool,
    /// Whether a line end follows the piece, and not more of the line or the end of the stream.
    pub ends_line: bool,
}

pub(crate) struct Lines {
    stream: Stream,
    buffer: Box<[u8]>,
    /// The unread part of the buffer is `start..end`.
    start: usize,
    end: usize,
    /// The end of the next piece, once it has been looked for.
    stop: Option<usize>,
    line: u64,
    starts_line: bool,
    /// Whether the last line ended with CR, so that an LF now is the rest of a CRLF.
    follows_cr: bool,
    exhausted: bool,
}

impl Lines {
    /// `line` is the number of the stream's first line.
    pub(crate) fn new(stream: Stream, line: u64) -> Self {
        Self {
            stream,
            buffer: vec![0; BUFFER_BYTES].into(),
            start: 0,
            end: 0,
            stop: None,
            line,
            starts_line: true,
            follows_cr: false,
            exhausted: false,
        }
    }

    /// The line of the next piece.
    pub(crate) fn line(&self) -> u64 {
        self.line
    }

    /// The next piece. Repeated calls return the same one until it is [consumed](Self::consume).
    #[inline(always)]
    pub(crate) fn peek(&mut self) -> io::Result<Option<Piece<'_>>> {
        let stop = match self.stop {
            Some(stop) => stop,
            None => match self.find_line_end(self.start) {
                Some(stop) => stop,
                None => self.refill()?,
            },
        };
        self.stop = Some(stop);
        Ok((self.start < self.end).then(|| Piece {
            bytes: &self.buffer[self.start..stop],
            line: self.line,
            starts_line: self.starts_line,
            ends_line: stop < self.end,
        }))
    }

    /// Moves past the piece that was peeked at, and its line break.
    #[inline(always)]
    pub(crate) fn consume(&mut self) {
        let Some(stop) = self.stop.take() else { return };
        self.starts_line = stop < self.end;
        self.follows_cr = self.starts_line && self.buffer[stop] == b'\r';
        self.start = stop + usize::from(self.starts_line);
        self.line += u64::from(self.starts_line);
    }

    /// Moves past the first `length` bytes of the piece that was peeked at.
    pub(crate) fn skip(&mut self, length: usize) {
        self.start += length;
        if self.start == self.end {
            self.stop = None;
        }
    }

    /// Hands over the rest of the stream, starting with the piece that was peeked at.
    pub(crate) fn take_stream(&mut self) -> Stream {
        let buffered = Cursor::new(self.buffer[self.start..self.end].to_vec());
        let rest = mem::replace(&mut self.stream, Box::new(io::empty()));
        (self.start, self.stop) = (self.end, None);
        if self.exhausted { Box::new(buffered) } else { Box::new(buffered.chain(rest)) }
    }

    #[inline(always)]
    fn find_line_end(&mut self, mut from: usize) -> Option<usize> {
        if self.follows_cr && self.start < self.end {
            self.follows_cr = false;
            self.start += usize::from(self.buffer[self.start] == b'\n');
            from = self.start;
        }
        memchr2(b'\n', b'\r', &self.buffer[from..self.end]).map(|length| from + length)
    }

    /// Reads until a line ends, the buffer is full or the stream is over. Returns where the piece
    /// ends in the buffer.
    #[cold]
    fn refill(&mut self) -> io::Result<usize> {
        while !self.exhausted {
            if self.start > 0 {
                self.buffer.copy_within(self.start..self.end, 0);
                (self.start, self.end) = (0, self.end - self.start);
            }
            let searched = self.end;
            if searched == BUFFER_BYTES {
                break;
            }
            self.end += self.stream.read(&mut self.buffer[searched..])?;
            self.exhausted = self.end == searched;
            if let Some(stop) = self.find_line_end(searched) {
                return Ok(stop);
            }
        }
        Ok(self.end)
    }
}
