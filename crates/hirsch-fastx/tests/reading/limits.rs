//! Inputs without end are refused by the name of the limit that they meet.

use std::io::{self, Cursor, Read};

use crate::compression::gzip;
use crate::outcome::Outcome;

/// The same bytes again and again.
struct Endless(Cursor<Vec<u8>>);

impl Read for Endless {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.set_position(self.0.position() % self.0.get_ref().len() as u64);
        self.0.read(buffer)
    }
}

#[test]
fn a_name_may_have_one_mebibyte() {
    for (marker, rest) in [('>', "A"), ('@', "A\n+\nI")] {
        let read = |length| Outcome::of(format!("{marker}{}\n{rest}\n", "x".repeat(length)));
        assert_eq!(read(1 << 20).records[0].name().len(), 1 << 20);
        assert_eq!(read((1 << 20) + 1).error, "in: line 1: the name is over the limit of 1 MiB");
    }
}

#[test]
fn a_header_may_have_128_mebibytes() {
    let read = |length: u64| {
        let moves = io::repeat(b'1').take(length - 2);
        Outcome::of_stream(Cursor::new("@a ").chain(moves).chain(Cursor::new("\nA\n+\nI\n")))
    };
    assert_eq!(read(128 << 20).listing(), "a=A");
    assert_eq!(read((128 << 20) + 1).error, "in: line 1: the header is over the limit of 128 MiB");
}

#[test]
fn endless_expansion_is_refused() {
    let blanks = format!("{:60}\n", "");
    let cases = [
        (">", "x", "limit of 128 MiB"),
        ("@", "x", "limit of 128 MiB"),
        ("", "\0", "a zero byte"),
        ("", "one, two\n", "not FASTA or FASTQ"),
        ("", &blanks, "limit of 64 MiB"),
        (";", "x", "limit of 64 MiB"),
        (">a\n", "-", "limit of 64 MiB"),
        (">a\nAC\n", &blanks, "limit of 64 MiB"),
        ("@a\nAC\n+", "x", "limit of 64 MiB"),
        ("@a\nAC\n+\n", &blanks, "limit of 64 MiB"),
        ("@a\nAC\n+\n", "I", "the quality is not as long"),
        ("@a\nAC\n+\nII\n", &blanks, "limit of 64 MiB"),
    ];
    for (start, unit, expected) in cases {
        let member = gzip(unit.repeat((1 << 20) / unit.len()).as_bytes());
        let input = Cursor::new(gzip(start.as_bytes())).chain(Endless(Cursor::new(member)));
        let error = Outcome::of_stream(input).error;
        assert!(error.contains(expected), "{start:?}, {unit:?}: {error}");
    }
}
