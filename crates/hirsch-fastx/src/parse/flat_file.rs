//! GenBank and EMBL flat files. Of each entry, the name, the title and the letters are read, and
//! if asked for the coding sequences.
//!
//! Both are lines that start with a keyword, then the letters among position numbers, then `//`.
//! An entry becomes the record that NCBI's FASTA of it would be: named `ACCESSION.VERSION`, and in
//! upper case.

use super::draft::Draft;
use super::flat_heading::{Heading, is_unit, split_keyword, words};
use super::letters::{indent, is_letter};
use super::{Parser, Result};
use crate::features::FeatureTable;
use crate::{Cause, Record, Repair};

/// What the last line of an entry starts with.
const END: &[u8] = b"//";

/// Whether a line is the first of an entry.
pub(super) fn starts_entry(line: &[u8]) -> bool {
    line.starts_with(b"LOCUS  ") || line.starts_with(b"ID   ")
}

/// Whether a line that starts like an entry also states a length. That tells a real entry from a
/// title that happens to start with the same word.
pub(super) fn states_length(line: &[u8]) -> bool {
    words(line).any(is_unit)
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
        let mut features = self.keeps_genes.then(FeatureTable::default);
        let has_letters = self.read_heading(&mut heading, &mut features);
        record.bytes = heading.header();
        self.keep_name(record, line)?;
        if has_letters? {
            self.read_numbered_letters(Draft::new(record))?;
        } else if heading.lengths().eq([0]) {
            record.sequence_end = record.name_end;
        } else {
            return Err(Cause::NoSequence.at(line));
        }
        let found = record.sequence().len();
        match heading.lengths().find(|&stated| stated != found) {
            Some(_) if found == 0 => return Err(Cause::NoSequence.at(line)),
            Some(stated) => return Err(Cause::Length { stated, found }.at(line)),
            None => {}
        }
        if let Some(joined) = heading.name_and_length() {
            let digits = found.to_string();
            match joined.strip_suffix(digits.as_bytes()) {
                Some(name @ [_, ..]) if record.name() == joined => record.cut_name(name.len()),
                Some(_) => {}
                None => self.repairs.note(Repair::UnreadableLength, line),
            }
        }
        record.is_circular = heading.is_circular;
        record.coding_sequences = features.map(|table| table.finish(found).into());
        Ok(true)
    }

    /// Moves past the `//` that ends an entry. Files that were joined without a final line break
    /// have the next record on that line.
    fn pass_entry_end(&mut self) -> Result<()> {
        let Some(piece) = self.lines.peek()? else { return Ok(()) };
        let (rest, line) = (&piece.bytes[END.len()..], piece.line);
        let rest = &rest[indent(rest)..];
        if starts_entry(rest) || rest.starts_with(b">") {
            self.repairs.note(Repair::GluedHeader, line);
            self.lines.skip(END.len());
        } else {
            self.lines.consume();
        }
        Ok(())
    }

    /// Reads the lines before the letters, and returns true. If the entry ends without letters, it
    /// returns false.
    fn read_heading(
        &mut self,
        heading: &mut Heading,
        features: &mut Option<FeatureTable>,
    ) -> Result<bool> {
        while let Some(piece) = self.lines.peek()? {
            let line = if piece.starts_line { piece.bytes } else { b"-" };
            let has_letters = matches!(split_keyword(line).0, b"ORIGIN" | b"SQ");
            if starts_entry(line) {
                break;
            } else if line.starts_with(END) {
                return self.pass_entry_end().map(|()| false);
            }
            heading.add(line);
            if let Some(table) = features.as_mut().filter(|_| piece.starts_line) {
                table.add(line);
            }
            self.lines.consume();
            if has_letters {
                return Ok(true);
            }
        }
        Err(Cause::CutShort.into())
    }

    /// Reads through the entry's last line.
    fn read_numbered_letters(&mut self, mut draft: Draft<'_>) -> Result<()> {
        let mut letters = Vec::new();
        while let Some(piece) = self.lines.peek()? {
            if piece.starts_line && piece.bytes.starts_with(END) {
                return self.pass_entry_end().and_then(|()| draft.finish());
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
