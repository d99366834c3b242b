//! Forms that are refused, with the line, the record and the cause.

use crate::outcome::Outcome;

fn assert_refused(cases: &[(&[u8], &str)]) {
    for (bytes, expected) in cases {
        let message = Outcome::of(bytes).error;
        assert!(message.starts_with(&format!("in: {expected}")), "{expected}: {message}");
    }
}

#[test]
fn stray_characters() {
    assert_refused(&[
        (b">a\nAC\n>b x\r\nAC\r\n\r\nA%C\n", "line 6: record 'b': stray character '%'"),
        (b">a\nAC\n\0\0\0", "line 3: record 'a': stray character '\\x00' (a zero byte)"),
        (b">a\nAC\n>b\0\0\0", "line 3: stray character '\\x00'"),
        (b">a\nT0123\n", "line 2: record 'a': stray character '0'"),
        (b">a\nAC\n@b\nAC\n+\nII\n", "line 3: record 'a': stray character '@'"),
        (b"@a\nA-\n+\nII\n", "line 2: record 'a': stray character '-'"),
        (b"@a\nAC\n+\nI\0\n", "line 4: record 'a': stray character '\\x00'"),
        (b"@a\nAC\n+\nII\n\0\0", "line 5: stray character '\\x00'"),
    ]);
}

#[test]
fn malformed_fastq() {
    assert_refused(&[
        (b"@a\nA\n+\nI\n@b x\nAC\n+\nI\n", "line 8: record 'b': the quality is not as long"),
        (b"@a\nAC\n+\nIII\n@b\nA\n+\nI\n", "line 4: record 'a': the quality is not as long"),
        (b"@a\nAC\n+\n@@@\n@b\nA\n+\nI\n", "line 4: record 'a': the quality is not as long"),
        // The next header has just the length that is missing.
        (b"@a\nACGT\n+\nII\n@b\nA\n+\nI\n", "line 4: record 'a': the quality is not as long"),
        // So has the whole next record.
        (b"@a\nACGTACGT\n+\nIII\n@b\nA\n+\nI\n", "line 4: record 'a': the quality is not as long"),
        (b"@a\nAC\n+\nI", "line 4: record 'a': the file is cut short"),
        (b"@a\nAC\n+\n", "line 1: record 'a': the file is cut short"),
        (b"@a\nAC\n", "line 2: record 'a': the file is cut short"),
        (b"@a", "line 1: record 'a': the file is cut short"),
        (b"@a\nAC\n@b\nAC\n", "line 3: record 'a': expected the '+' line"),
        (b"@a\nAC\n+\nII\n>b\nAC\n", "line 5: expected a FASTQ header"),
    ]);
}

#[test]
fn other_formats() {
    assert_refused(&[
        (b"\n<!DOCTYPE html>\n>", "line 2: this is a web page"),
        (b"ID   X_HUMAN   Reviewed;   9 AA.", "line 1: this is UniProt text data"),
        (b"CRAM\x03", "line 1: this is CRAM data"),
        (b"@HD\tVN:1.6\n", "line 1: this is SAM data"),
        (b"# STOCKHOLM 1.0\na AC\n", "line 1: this is Stockholm data"),
        (b"\0\0\n>a\nAC\n", "line 1: not FASTA or FASTQ: found '\\x00'"),
        (b"genes\nname,letters\n", "line 2: not FASTA or FASTQ: found ','"),
    ]);
}
