//! The documentation's examples for `hirsch-fastx`, as commit e158264 released them.
//!
//! Never edit this file: users have code like it. If it fails, mend the library.

#[test]
fn front_page() -> Result<(), hirsch_fastx::Error> {
    use hirsch_fastx::Reader;

    let mut reader = Reader::new("sample.fa", &b">one first\r\nACGT\r\nAC\r\n"[..])?;
    let record = reader.next().unwrap()?;
    assert_eq!((record.name(), record.sequence()), (&b"one"[..], &b"ACGTAC"[..]));
    Ok(())
}

#[test]
fn verbatim() -> Result<(), hirsch_fastx::Error> {
    let mut reader = hirsch_fastx::Reader::new("in", &b">a\nto be, or\n"[..])?.verbatim();
    assert_eq!(reader.next().unwrap()?.sequence(), b"to be, or");
    Ok(())
}

#[test]
fn with_comments() -> Result<(), hirsch_fastx::Error> {
    let text = b"@a BC:Z:AC \nT\n+\nI\n@b\ttwo words\nT\nT\n+\nII\n";
    let mut reader = hirsch_fastx::Reader::new("in", &text[..])?.with_comments();
    assert_eq!(reader.next().unwrap()?.comment(), b"BC:Z:AC");
    assert_eq!(reader.next().unwrap()?.comment(), b"two words");
    Ok(())
}

#[test]
fn take_warnings() -> Result<(), hirsch_fastx::Error> {
    let mut reader = hirsch_fastx::Reader::new("in", &b">a\nA--C\n"[..])?;
    assert_eq!(reader.next().unwrap()?.sequence(), b"AC");
    let warning = reader.take_warnings().next().unwrap();
    assert_eq!(warning.to_string(), "in: line 2: gap characters ('-', '.') are left out");
    Ok(())
}

#[test]
fn read_record() -> Result<(), hirsch_fastx::Error> {
    use hirsch_fastx::{Reader, Record};

    let mut reader = Reader::new("reads.fq", &b"@a\nACG\n+\nIII\n@b\nT\n+\nI\n"[..])?;
    let (mut record, mut letters) = (Record::default(), 0);
    while reader.read_record(&mut record)? {
        letters += record.sequence().len();
    }
    assert_eq!(letters, 4);
    Ok(())
}

#[test]
fn line_of() -> Result<(), hirsch_fastx::Error> {
    let mut reader = hirsch_fastx::Reader::new("in", &b">a\nACG\n\nT\n"[..])?;
    assert_eq!(reader.next().unwrap()?.line_of(3), Some(4));
    Ok(())
}
