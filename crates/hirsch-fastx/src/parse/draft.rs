//! A record whose letters are still being read. It enforces the limits on length and memory.

use super::Result;
use crate::{Cause, Record};

const MAX_LETTERS: usize = i32::MAX as usize;
const MAX_FILLER: usize = 64 << 20;

/// Counts consecutive bytes that add nothing to a record, such as blanks and comments, so that an
/// endless run of them is refused.
#[derive(Default)]
pub(super) struct Filler(usize);

impl Filler {
    /// Adds a piece of `length` bytes, and its line end.
    pub(super) fn add(&mut self, length: usize) -> Result<()> {
        self.0 += length + 1;
        if self.0 > MAX_FILLER { Err(Cause::LongFiller.into()) } else { Ok(()) }
    }
}

pub(super) struct Draft<'a> {
    record: &'a mut Record,
    letters: usize,
    /// The bytes skipped since the last letter.
    pub filler: Filler,
    /// Whether an allocation has failed. Letters are then only counted, so that the error can say
    /// whether the sequence is over the limit or just too large for the memory.
    out_of_memory: bool,
}

impl<'a> Draft<'a> {
    /// Starts on a record that holds only its name so far.
    pub(super) fn new(record: &'a mut Record) -> Self {
        Self { record, letters: 0, filler: Filler::default(), out_of_memory: false }
    }

    #[inline(always)]
    pub(super) fn push(&mut self, letters: &[u8], line: u64) -> Result<()> {
        if letters.is_empty() {
            return self.filler.add(0);
        }
        let start = self.letters;
        (self.letters, self.filler) = (start + letters.len(), Filler::default());
        if self.letters > MAX_LETTERS {
            return Err(Cause::LongSequence.into());
        }
        let bytes = &self.record.bytes;
        if !self.out_of_memory && bytes.capacity() - bytes.len() < letters.len() {
            self.grow();
        }
        if !self.out_of_memory {
            self.record.bytes.extend_from_slice(letters);
            self.record.layout.note(line, start, letters.len());
        }
        Ok(())
    }

    /// Makes room for twice the letters so far, but never for more than the limit.
    #[cold]
    fn grow(&mut self) {
        let Record { bytes, name_end, .. } = self.record;
        let capacity = *name_end + (2 * self.letters).min(MAX_LETTERS);
        if bytes.try_reserve_exact(capacity - bytes.len()).is_err() {
            bytes.truncate(*name_end);
            bytes.shrink_to_fit();
            self.out_of_memory = true;
        }
    }

    pub(super) fn finish(self) -> Result<()> {
        self.record.sequence_end = self.record.bytes.len();
        if self.out_of_memory { Err(Cause::OutOfMemory.at(self.record.line)) } else { Ok(()) }
    }
}
