//! The fast path for FASTQ with four clean lines a record, through needletail.
//!
//! needletail cannot continue after a record that it refuses, or give its buffer back. So all that
//! it reads is also kept in a replay buffer until its record is accepted. At the first irregular
//! record, the line parser takes over from that buffer, to repair the record or to report the
//! error.

use std::io::{self, Cursor, Read};
use std::mem;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use memchr::memchr_iter;
use needletail::FastxReader;
use needletail::parser::FastqReader;

use super::header::{comment, name};
use super::letters::{all, is_letter, is_quality, is_text};
use crate::Record;
use crate::lines::Lines;
use crate::stream::Stream;

/// The most bytes in the replay buffer. needletail holds a whole record in memory, so a larger one
/// goes to the line parser, which enforces the limits.
const MAX_UNACCEPTED: usize = 1 << 20;

/// Records of more bytes than this go to the line parser, which is faster for long reads because it
/// copies them once and not twice.
const LONG_RECORD: usize = 1 << 13;

/// The most bytes that are copied at once. glibc copies more with `rep movsb`, which on AMD's Zen
/// is several times slower between buffers that are not aligned alike.
const COPY_BYTES: usize = 1 << 11;

/// A stream, with a copy of the bytes that were read from it and may have to be read again.
struct ReplayBuffer {
    stream: Stream,
    kept: Vec<u8>,
    /// How the stream ended, if it has.
    end: Option<io::Result<()>>,
}

struct Shared {
    replay: Mutex<ReplayBuffer>,
    /// How many bytes at the start of `kept` belong to accepted records. Only one thread uses it at
    /// a time; it is atomic to avoid taking the lock for each record.
    accepted: AtomicUsize,
}

impl Shared {
    /// Locks the replay buffer, and drops the bytes of accepted records from it.
    fn replay(&self) -> MutexGuard<'_, ReplayBuffer> {
        let mut replay = self.replay.lock().unwrap_or_else(PoisonError::into_inner);
        // The count assumes a line break after each record, which the stream's last line may lack.
        let accepted = self.accepted.swap(0, Ordering::Relaxed).min(replay.kept.len());
        replay.kept.drain(..accepted);
        replay
    }
}

/// The reader that needletail uses, which copies all it reads into the replay buffer. A read error
/// looks like a normal end to needletail, and is kept for the line parser.
struct CopyingReader(Arc<Shared>);

impl Read for CopyingReader {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let mut replay = self.0.replay();
        if replay.kept.len() > MAX_UNACCEPTED {
            return Err(io::ErrorKind::FileTooLarge.into());
        }
        if replay.end.is_none() && !buffer.is_empty() {
            match replay.stream.read(buffer) {
                Ok(length @ 1..) => {
                    for piece in buffer[..length].chunks(COPY_BYTES) {
                        replay.kept.extend_from_slice(piece);
                    }
                    return Ok(length);
                }
                end => replay.end = Some(end.map(drop)),
            }
        }
        Ok(0)
    }
}

/// A reader that replays how the original stream ended: normally, or with its error.
struct End(io::Result<()>);

impl Read for End {
    fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
        mem::replace(&mut self.0, Ok(())).map(|()| 0)
    }
}

pub(super) struct FourLine {
    parser: FastqReader<CopyingReader>,
    shared: Arc<Shared>,
    line: u64,
}

impl FourLine {
    /// Takes the stream from `lines`, whose next piece is a header.
    pub(super) fn new(lines: &mut Lines) -> Self {
        let replay =
            Mutex::new(ReplayBuffer { stream: lines.take_stream(), kept: Vec::new(), end: None });
        let shared = Arc::new(Shared { replay, accepted: AtomicUsize::new(0) });
        Self {
            parser: FastqReader::new(CopyingReader(Arc::clone(&shared))),
            shared,
            line: lines.line(),
        }
    }

    /// Fills an empty record, and returns true, if the next one is clean. After false, the caller
    /// must continue with [`rest`](Self::rest).
    #[inline]
    pub(super) fn read(&mut self, record: &mut Record, keeps_comment: bool) -> bool {
        let Some(Ok(parsed)) = self.parser.next() else { return false };
        let (text, header, letters) = (parsed.all(), parsed.id(), parsed.raw_seq());
        let (name, quality) = (name(header), parsed.qual().unwrap_or_default());
        let has_plain_separator = text.len() == header.len() + 2 * letters.len() + "@\n\n+\n".len();
        let is_clean = all(letters, is_letter)
            && all(quality, is_quality)
            && all(header, is_text)
            && (has_plain_separator || !has_lone_cr(text));
        if !is_clean || name.is_empty() || text.len() > LONG_RECORD {
            return false;
        }
        if keeps_comment {
            record.comment.extend_from_slice(comment(header));
        }
        record.bytes.reserve(name.len() + 2 * letters.len());
        for part in [name, letters, quality] {
            record.bytes.extend_from_slice(part);
        }
        (record.name_end, record.sequence_end) = (name.len(), name.len() + letters.len());
        (record.has_quality, record.line) = (true, self.line);
        record.layout.note(self.line + 1, 0, letters.len());

        let accepted = &self.shared.accepted;
        accepted.store(accepted.load(Ordering::Relaxed) + text.len() + 1, Ordering::Relaxed);
        self.line += 4;
        true
    }

    /// The lines after the last accepted record.
    pub(super) fn rest(&mut self) -> Lines {
        let mut replay = self.shared.replay();
        let stream = match replay.end.take() {
            Some(end) => Box::new(End(end)),
            None => mem::replace(&mut replay.stream, Box::new(io::empty())),
        };
        Lines::new(Box::new(Cursor::new(mem::take(&mut replay.kept)).chain(stream)), self.line)
    }
}

/// Whether the text has a CR without an LF. The line parser takes that for a line break, and
/// needletail does not.
fn has_lone_cr(text: &[u8]) -> bool {
    memchr_iter(b'\r', text).any(|at| text.get(at + 1).is_some_and(|&next| next != b'\n'))
}
