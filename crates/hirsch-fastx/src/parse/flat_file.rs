//! GenBank and EMBL flat files. Of each entry, only the name, the title and the letters are read.
//!
//! Both are lines that start with a keyword, then the letters among position numbers, then `//`.
//! An entry becomes the record that NCBI's FASTA of it would be: named `ACCESSION.VERSION`, and in
//! upper case.

use super::draft::Draft;
use super::letters::{indent, is_letter};
use super::{Parser, Result};
use crate::{Cause, Record};

/// The longest title that is kept.
const MAX_TITLE: usize = 1 << 16;

/// The placeholders that programs write when an entry has no name.
const PLACEHOLDERS: [&[u8]; 5] = [b"", b".", b"XXX", b"unknown", b"<unknown"];

/// Whether a line is the first of an entry.
pub(super) fn starts_entry(line: &[u8]) -> bool {
    line.starts_with(b"LOCUS  ") || line.starts_with(b"ID   ")
}

/// Whether a line that starts like an entry also states a length. That tells a real entry from a
/// title that happens to start with the same word.
pub(super) fn states_length(line: &[u8]) -> bool {
    words(line).any(is_unit)
}

/// What the lines before an entry's letters say.
#[derive(Default)]
struct Heading {
    /// The entry's names in order of preference: accession with version, accession, and locus.
    names: [Vec<u8>; 3],
    title: Vec<u8>,
    /// Whether the line before was a part of a GenBank title, which may go on.
    is_in_title: bool,
    length: Option<usize>,
}

impl Heading {
    fn new(line: &[u8]) -> Result<Self> {
        let words: Vec<_> = words(line).collect();
        let word = |index: usize| words.get(index).copied().unwrap_or_default();
        if matches!(word(2), b"Reviewed" | b"Unreviewed") {
            return Err(Cause::Unsupported("UniProt text").into());
        }
        // Some programs let a long name run into the length, which then cannot be read.
        let length = words.iter().rposition(|word| is_unit(word)).filter(|&unit| unit > 2);
        let length = length.and_then(|unit| str::from_utf8(word(unit - 1)).ok()?.parse().ok());
        let mut heading = Self { length, ..Self::default() };
        heading.set_name(2, word(1));
        if word(2) == b"SV" && word(3).first().is_some_and(u8::is_ascii_digit) {
            heading.set_name(0, &[word(1), b".", word(3)].concat());
        }
        Ok(heading)
    }

    fn add(&mut self, line: &[u8]) {
        let (keyword, rest) = split_keyword(line);
        let first = || words(rest).find(|&word| word != b"*").unwrap_or_default();
        self.is_in_title = keyword == b"DEFINITION" || (self.is_in_title && keyword.is_empty());
        match keyword {
            b"VERSION" | b"SV" => self.set_name(0, first()),
            b"ACCESSION" | b"AC" => self.set_name(1, first()),
            _ if (self.is_in_title || keyword == b"DE") && self.title.len() < MAX_TITLE => {
                self.title.extend((!self.title.is_empty()).then_some(b' '));
                self.title.extend_from_slice(rest);
            }
            _ => {}
        }
    }

    fn set_name(&mut self, rank: usize, name: &[u8]) {
        let is_placeholder = PLACEHOLDERS.contains(&name) || name.starts_with(b"XXX.");
        if self.names[rank].is_empty() && !is_placeholder {
            self.names[rank] = name.to_vec();
        }
    }

    /// The entry's FASTA header, without the `>`.
    fn header(&self) -> Vec<u8> {
        let Some(name) = self.names.iter().find(|name| !name.is_empty()) else { return Vec::new() };
        [name, &b" "[..], self.title.strip_suffix(b".").unwrap_or(&self.title)].concat()
    }
}

impl Parser {
    /// Reads one entry, and returns whether there was one. The next line that is not blank must
    /// start an entry.
    pub(super) fn read_flat_file(&mut self, record: &mut Record) -> Result<bool> {
        self.pass_blank_lines()?;
        let Some(piece) = self.lines.peek()? else { return Ok(false) };
        let (first, line) = (&piece.bytes[indent(piece.bytes)..], piece.line);
        if !starts_entry(first) {
            return Err(Cause::MissingEntry.into());
        }
        let mut heading = Heading::new(first)?;
        self.lines.consume();
        let has_letters = self.read_heading(&mut heading);
        record.bytes = heading.header();
        self.keep_name(record, line)?;
        if has_letters? {
            self.read_numbered_letters(Draft::new(record))?;
        } else if heading.length == Some(0) {
            record.sequence_end = record.name_end;
        } else {
            return Err(Cause::NoSequence.at(line));
        }
        match (heading.length, record.sequence().len()) {
            (Some(stated), 0) if stated > 0 => Err(Cause::NoSequence.at(line)),
            (Some(stated), found) if stated != found => {
                Err(Cause::Length { stated, found }.at(line))
            }
            _ => Ok(true),
        }
    }

    /// Reads the lines before the letters, and returns true. If the entry ends without letters, it
    /// returns false.
    fn read_heading(&mut self, heading: &mut Heading) -> Result<bool> {
        while let Some(piece) = self.lines.peek()? {
            let line = if piece.starts_line { piece.bytes } else { b"-" };
            let has_letters = matches!(split_keyword(line).0, b"ORIGIN" | b"SQ");
            let is_last = has_letters || line.starts_with(b"//");
            if starts_entry(line) {
                break;
            }
            heading.add(line);
            self.lines.consume();
            if is_last {
                return Ok(has_letters);
            }
        }
        Err(Cause::CutShort.into())
    }

    /// Reads through the entry's last line.
    fn read_numbered_letters(&mut self, mut draft: Draft<'_>) -> Result<()> {
        let mut letters = Vec::new();
        while let Some(piece) = self.lines.peek()? {
            if piece.starts_line && piece.bytes.starts_with(b"//") {
                self.lines.consume();
                return draft.finish();
            } else if piece.starts_line && starts_entry(piece.bytes) {
                break;
            }
            letters.clear();
            for &byte in piece.bytes {
                match byte {
                    _ if is_letter(byte) => letters.push(byte.to_ascii_uppercase()),
                    b' ' | b'\t' | b'0'..=b'9' => {}
                    _ => return Err(Cause::Stray(byte).into()),
                }
            }
            draft.filler.add(piece.bytes.len())?;
            draft.push(&letters, piece.line)?;
            self.lines.consume();
        }
        Err(Cause::CutShort.into())
    }
}

/// A line's keyword, which is empty if the line is indented, and the text after it.
fn split_keyword(line: &[u8]) -> (&[u8], &[u8]) {
    let end = line.iter().position(u8::is_ascii_whitespace).unwrap_or(line.len());
    (&line[..end], line[end..].trim_ascii())
}

fn words(text: &[u8]) -> impl Iterator<Item = &[u8]> {
    text.split(|&byte| byte.is_ascii_whitespace() || byte == b';').filter(|word| !word.is_empty())
}

fn is_unit(word: &[u8]) -> bool {
    matches!(word, b"bp" | b"aa" | b"BP." | b"AA.")
}
