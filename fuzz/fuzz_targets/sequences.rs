//! Any bytes give sound records or an error, however they arrive, and the records survive being
//! written out and read again. The corpus decides which formats are reached: give it GenBank, EMBL
//! and BAM too, the last without its compression.

#![no_main]

use std::io::{self, Cursor, Read};

use hirsch_fastx::{Error, Reader, Record};

/// A pipe that delivers at most so many bytes a read.
struct Pipe(Cursor<Vec<u8>>, u64);

impl Read for Pipe {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        (&mut self.0).take(self.1).read(buffer)
    }
}

fn open(bytes: &[u8], step: u64) -> Result<Reader, Error> {
    Reader::new("in", Pipe(Cursor::new(bytes.to_vec()), step)).map(Reader::with_comments)
}

fn read(bytes: &[u8], step: u64) -> Option<Vec<Record>> {
    open(bytes, step).and_then(Iterator::collect).map_err(|error| error.to_string()).ok()
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let Ok(reader) = open(bytes, u64::MAX) {
        assert!(reader.verbatim().flatten().all(|record| !record.sequence().contains(&b'\n')));
    }
    if let Ok(reader) = open(bytes, u64::MAX) {
        reader.with_genes().for_each(drop);
    }
    let records = read(bytes, u64::MAX);
    assert_eq!(records, read(bytes, 1 + bytes.len() as u64 % 7));

    let (records, mut text) = (records.unwrap_or_default(), Vec::new());
    // BAM may mix reads with and without qualities, which no text can.
    let has_qualities = records.iter().all(|record| record.quality().is_some());
    for record in &records {
        let letters = record.sequence();
        assert!(!record.name().is_empty());
        assert!(!record.name().iter().any(|byte| b" \t\r\n\0".contains(byte)));
        assert!(letters.iter().all(|&byte| byte.is_ascii_alphabetic() || byte == b'*'));
        assert!(letters.is_empty() || record.line_of(letters.len() - 1) >= record.line());
        assert!(!record.comment().iter().any(|byte| b"\r\n\0".contains(byte)));
        text.extend(match record.quality().filter(|_| has_qualities) {
            Some(quality) => [b"@r\n", letters, b"\n+\n", quality, b"\n"].concat(),
            None => [b">r\n", letters, b"\n"].concat(),
        });
    }
    let again = read(&text, u64::MAX).expect("a clean file is accepted");
    assert!(again.iter().map(Record::sequence).eq(records.iter().map(Record::sequence)));
    assert!(
        !has_qualities || again.iter().map(Record::quality).eq(records.iter().map(Record::quality))
    );
});
