//! FASTQ in any layout: wrapped, with blank lines, or joined without a line break.
//!
//! `@` and `+` are valid quality characters too, so a record's end is found by counting qualities,
//! and not by looking for `@`.

use super::draft::{Draft, Filler};
use super::letters::{all, blank, indent, is_letter, is_quality, is_text};
use super::{Parser, Result};
use crate::{Cause, Record, Repair};

impl Parser {
    pub(super) fn read_fastq(&mut self, record: &mut Record) -> Result<bool> {
        if let Some((header, line)) = self.glued_header.take() {
            record.bytes = header;
            self.keep_name(record, line)?;
        } else {
            match self.pass_blank_lines()? {
                None => return Ok(false),
                Some(b'@') => self.read_header(record)?,
                Some(0) => return Err(Cause::Stray(0).into()),
                Some(_) => return Err(Cause::MissingHeader.into()),
            }
        }
        self.read_fastq_letters(record)?;
        self.pass_separator()?;
        self.read_quality(record)?;
        Ok(true)
    }

    /// Skips blank lines, and returns the first byte that is not blank. The piece that holds that
    /// byte is not consumed.
    pub(super) fn pass_blank_lines(&mut self) -> Result<Option<u8>> {
        let mut filler = Filler::default();
        while let Some(piece) = self.lines.peek()? {
            if let Some(&byte) = piece.bytes.get(indent(piece.bytes)) {
                return Ok(Some(byte));
            }
            filler.add(piece.bytes.len())?;
            self.lines.consume();
        }
        Ok(None)
    }

    /// Reads up to the `+` line.
    fn read_fastq_letters(&mut self, record: &mut Record) -> Result<()> {
        let mut last_line = record.line;
        let (mut draft, mut letters) = (Draft::new(record), Vec::new());
        while let Some(piece) = self.lines.peek()? {
            last_line = piece.line;
            match piece.bytes.get(indent(piece.bytes)).filter(|_| piece.starts_line) {
                Some(b'+') => return draft.finish(),
                Some(b'@') => return Err(Cause::MissingSeparator.into()),
                _ if all(piece.bytes, is_letter) => draft.push(piece.bytes, piece.line)?,
                _ => {
                    letters.clear();
                    for byte in without_blanks(piece.bytes, self.verbatim) {
                        if is_letter(byte) || (self.verbatim && is_text(byte)) {
                            letters.push(byte);
                        } else if byte == b'.' {
                            letters.push(b'N');
                            self.repairs.note(Repair::UncalledBase, piece.line);
                        } else {
                            return Err(Cause::Stray(byte).into());
                        }
                    }
                    draft.filler.add(piece.bytes.len())?;
                    draft.push(&letters, piece.line)?;
                }
            }
            self.lines.consume();
        }
        Err(Cause::CutShort.at(last_line))
    }

    /// Skips the `+` line, whose text is ignored.
    fn pass_separator(&mut self) -> Result<()> {
        let (line, mut filler) = (self.lines.line(), Filler::default());
        while let Some(piece) = self.lines.peek()?.filter(|piece| piece.line == line) {
            filler.add(piece.bytes.len())?;
            self.lines.consume();
        }
        Ok(())
    }

    fn read_quality(&mut self, record: &mut Record) -> Result<()> {
        let letters = record.sequence().len();
        let is_wrapped = record.line_of(0) != record.line_of(letters.saturating_sub(1));
        record.bytes.try_reserve(letters).map_err(|_| Cause::OutOfMemory.at(record.line))?;
        record.has_quality = true;

        let (end, mut filler) = (record.sequence_end + letters, Filler::default());
        // The last line that held qualities, and whether it had its line end.
        let (mut last_line, mut was_whole) = (None, false);
        // If the letters were on one line, a further line that starts with `@` is more likely the
        // next header than more qualities. It is accepted as qualities only if all quality lines
        // but the last have one width, and the record ends with them. Otherwise the error is
        // reported at `suspect`, the line before it.
        let (mut suspect, mut width, mut is_even) = (None, None, true);
        while record.bytes.len() < end {
            let Some(piece) = self.lines.peek()? else {
                let last_line = suspect.or(last_line);
                let cause = if was_whole { Cause::QualityLength } else { Cause::CutShort };
                return Err(cause.at(last_line.unwrap_or(record.line)));
            };
            let (start, line) = (record.bytes.len(), piece.line);
            let may_be_header = was_whole && piece.bytes.starts_with(b"@");
            let is_clean = all(piece.bytes, is_quality);
            if is_clean {
                let room = piece.bytes.len().min(end - start + 1);
                record.bytes.extend_from_slice(&piece.bytes[..room]);
            } else {
                record.bytes.extend(without_blanks(piece.bytes, false).take(end - start + 1));
            }
            let is_over = record.bytes.len() > end;
            let added = record.bytes.len() - start;
            if added > 0 {
                let width = *width.get_or_insert(added);
                is_even &= added == width || (added < width && record.bytes.len() == end);
            }
            if may_be_header && (is_over || !is_wrapped) {
                suspect = suspect.or(last_line);
            }
            if let Some(line) = suspect.filter(|_| is_over || !is_even) {
                return Err(Cause::QualityLength.at(line));
            }
            if !is_clean
                && let Some(&byte) = record.bytes[start..].iter().find(|&&byte| !is_quality(byte))
            {
                return Err(Cause::Stray(byte).into());
            }
            if is_over {
                record.bytes.truncate(end);
                let excess = piece.bytes[end - start..].strip_prefix(b"@").map(<[u8]>::to_vec);
                return self.keep_glued_header(excess, line);
            }
            if record.bytes.len() == start {
                filler.add(piece.bytes.len())?;
            } else {
                (last_line, was_whole, filler) = (Some(line), piece.ends_line, Filler::default());
            }
            self.lines.consume();
        }
        match suspect {
            Some(line) if !matches!(self.pass_blank_lines()?, None | Some(b'@')) => {
                Err(Cause::QualityLength.at(line))
            }
            _ => Ok(()),
        }
    }

    /// Handles a quality line that is too long. The excess is the next record's header, with its
    /// line break missing, if it starts with `@` and a line of letters follows. Otherwise it is an
    /// error.
    fn keep_glued_header(&mut self, header: Option<Vec<u8>>, line: u64) -> Result<()> {
        self.lines.consume();
        let has_letters = self.lines.peek()?.is_some_and(|next| {
            next.starts_line && next.bytes.first().is_some_and(|&byte| is_letter(byte))
        });
        let header = header.filter(|_| has_letters).ok_or(Cause::QualityLength.at(line))?;
        self.glued_header = Some((header, line));
        self.repairs.note(Repair::GluedHeader, line);
        Ok(())
    }
}

/// The bytes without blanks, or all of them if `verbatim`.
fn without_blanks(mut bytes: &[u8], verbatim: bool) -> impl Iterator<Item = u8> {
    std::iter::from_fn(move || {
        while let Some(length) = blank(bytes).filter(|_| !verbatim) {
            bytes = &bytes[length..];
        }
        bytes.split_off_first().copied()
    })
}
