//! Records that are done with, whose buffers are filled again, so that a read needs no allocation.

use std::iter;
use std::sync::{Mutex, MutexGuard, PoisonError};

use hirsch_fastx::Record;

use super::Source;
use crate::Result;

/// A record with more bytes of name, letters and comment is freed. Otherwise every buffer would in
/// time grow to the size of the longest read.
const MAX_BYTES: usize = 1 << 10;

/// Spare records, by the chunk. A new record is made only when there is no spare one, so they
/// number about as many as were once in use together.
#[derive(Default)]
pub(crate) struct Spares(Mutex<Vec<Vec<Record>>>);

impl Spares {
    /// The records of `source`, read into spare ones where there are any.
    pub(crate) fn read(&self, mut source: Source) -> impl Iterator<Item = Result<Record>> + Send {
        let mut taken = Vec::new();
        iter::from_fn(move || {
            if taken.is_empty() {
                taken = self.lock().pop().unwrap_or_default();
            }
            source.next_into(taken.pop())
        })
    }

    pub(crate) fn give_back(&self, mut records: Vec<Record>) {
        records.retain(|record| {
            record.name().len() + record.sequence().len() + record.comment().len() <= MAX_BYTES
        });
        if !records.is_empty() {
            self.lock().push(records);
        }
    }

    fn lock(&self) -> MutexGuard<'_, Vec<Vec<Record>>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

#[cfg(test)]
mod tests {
    use std::io::Cursor;

    use hirsch_fastx::Reader;

    use super::*;
    use crate::Runner;

    #[test]
    fn spare_records_are_refilled_and_keep_nothing_of_their_past() {
        let record = |number: usize| {
            let (letters, comment) = ("A".repeat(100 - number % 7), "c".repeat(number % 3));
            format!("@{number} {comment}\n{letters}\n+\n{letters}\n")
        };
        let text: String = (0..10_000).map(record).collect();
        let open = || {
            let reader = Reader::new("in", Cursor::new(text.clone())).unwrap().with_comments();
            Source::from_reader(reader, &Runner::new()).unwrap()
        };
        let spares = Spares::default();
        let mut reads = spares.read(open());
        for expected in open() {
            let read = reads.next().unwrap().unwrap();
            assert_eq!(read, expected.unwrap());
            spares.give_back(vec![read]);
            assert_eq!(spares.lock().len(), 1);
        }
        assert!(reads.next().is_none());
        spares.give_back(vec![Record::new(b"long", &[b'A'; MAX_BYTES])]);
        assert!(spares.lock().is_empty());
    }
}
