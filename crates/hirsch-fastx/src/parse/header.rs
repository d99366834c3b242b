//! Headers, and the names in them.

use memchr::{memchr, memchr2};

use super::letters::indent;
use super::{Parser, Result};
use crate::{Cause, Record, Repair};

/// The most bytes in a header. A nanopore read of 4 Mb has about 40 MiB of tags for signal moves
/// and base modifications.
const MAX_HEADER: usize = 128 << 20;
const MAX_NAME: usize = 1 << 20;

/// The first word of a header, which is given without its `>` or `@`.
#[inline]
pub(super) fn name(header: &[u8]) -> &[u8] {
    let header = header.trim_ascii_start();
    &header[..memchr2(b' ', b'\t', header).unwrap_or(header.len())]
}

/// The rest of a header after its [`name`].
pub(super) fn comment(header: &[u8]) -> &[u8] {
    header.trim_ascii_start()[name(header).len()..].trim_ascii()
}

impl Parser {
    /// Reads a header into an empty record, and keeps its name. The next piece must start with `>`
    /// or `@`, perhaps after blanks.
    pub(super) fn read_header(&mut self, record: &mut Record) -> Result<()> {
        let line = self.lines.line();
        if let Some(piece) = self.lines.peek()? {
            let marker = indent(piece.bytes) + 1;
            self.lines.skip(marker);
        }
        while let Some(piece) = self.lines.peek()? {
            if record.bytes.len() + piece.bytes.len() > MAX_HEADER {
                return Err(Cause::LongHeader.into());
            }
            record.bytes.try_reserve(piece.bytes.len()).map_err(|_| Cause::OutOfMemory)?;
            record.bytes.extend_from_slice(piece.bytes);
            let is_whole = piece.ends_line;
            self.lines.consume();
            if is_whole {
                break;
            }
        }
        self.keep_name(record, line)
    }

    /// Cuts the header in the record down to its name, and stores the comment if comments are kept.
    pub(super) fn keep_name(&mut self, record: &mut Record, line: u64) -> Result<()> {
        let header = &mut record.bytes;
        if memchr(0, header).is_some() {
            return Err(Cause::Stray(0).at(line));
        }
        if name(header).len() > MAX_NAME {
            return Err(Cause::LongName.at(line));
        }
        if self.keeps_comments {
            record.comment.try_reserve(header.len()).map_err(|_| Cause::OutOfMemory.at(line))?;
            record.comment.extend_from_slice(comment(header));
        }
        header.drain(..header.len() - header.trim_ascii_start().len());
        header.truncate(name(header).len());
        if header.is_empty() {
            header.extend_from_slice(self.records.to_string().as_bytes());
            self.repairs.note(Repair::EmptyHeader, line);
        }
        (record.name_end, record.line) = (header.len(), line);
        Ok(())
    }
}
