//! What comes before the first header: a title, another format, or letters that have no header.

use std::path::Path;

use super::draft::Draft;
use super::fasta::{is_comment, sift};
use super::flat_file::{starts_entry, states_length};
use super::four_line::FourLine;
use super::letters::{indent, is_text};
use super::{Format, Parser, Result};
use crate::warning::Repairs;
use crate::{Cause, Record, Repair};

/// The most bytes of text before the first header that can be skipped as a title.
const MAX_TITLE: usize = 1 << 20;

/// The first bytes of the formats that are most often given by mistake, with their names.
const OTHER_FORMATS: [(&[u8], &str); 14] = [
    (b"CRAM\x02", "CRAM"),
    (b"CRAM\x03", "CRAM"),
    (b"@HD\tVN:", "SAM"),
    (b"@SQ\tSN:", "SAM"),
    (b"CLUSTAL ", "Clustal"),
    (b"# STOCKHOLM", "Stockholm"),
    (b"#NEXUS", "NEXUS"),
    (b"##fileformat=VCF", "VCF"),
    (b"\x43\x27\x41\x1a", "2bit"),
    (b"ABIF\0", "ABI trace"),
    (b"PK\x03\x04", "ZIP or Office"),
    (b"\xd0\xcf\x11\xe0", "Office"),
    (b"{\\rtf", "RTF"),
    (b"%PDF", "PDF"),
];

fn other_format(line: &[u8]) -> Option<Cause> {
    match OTHER_FORMATS.iter().find(|(start, _)| line.starts_with(start)) {
        Some((_, name)) => Some(Cause::Unsupported(name)),
        None => line.starts_with(b"<").then_some(Cause::WebPage),
    }
}

impl Parser {
    /// Skips what precedes the first header, and returns the format that the header shows. If no
    /// header comes, the text is read into `record` as a sequence, and it returns `None`.
    pub(super) fn read_preamble(&mut self, record: &mut Record) -> Result<Option<Format>> {
        // The stream cannot be rewound, so the text is collected as letters until a header shows
        // that it was only a title.
        record.bytes.extend_from_slice(name_after(&self.file).as_bytes());
        (record.name_end, record.line) = (record.bytes.len(), 1);
        let mut draft = Draft::new(record);
        let (mut letters, mut repairs, mut stray) = (Vec::new(), Repairs::default(), None);
        let (mut first_line, mut comment_line, mut length) = (None, 0, 0);
        while let Some(piece) = self.lines.peek()? {
            let blanks = indent(piece.bytes);
            let text = &piece.bytes[blanks..];
            if let Some(cause) = other_format(text).filter(|_| first_line.is_none()) {
                return Err(cause.into());
            }
            let is_entry = starts_entry(text) && (first_line.is_none() || states_length(text));
            if piece.starts_line && (is_entry || matches!(text, [b'>' | b'@', ..])) {
                let marker = text[0];
                if first_line.is_some() {
                    self.repairs.note(Repair::Title, first_line);
                }
                self.lines.skip(blanks);
                return Ok(Some(match marker {
                    b'>' => Format::Fasta,
                    b'@' => Format::FourLine(Box::new(FourLine::new(&mut self.lines))),
                    _ => Format::FlatFile,
                }));
            }
            if text.is_empty() || piece.line == comment_line || is_comment(piece) {
                comment_line = if text.is_empty() { comment_line } else { piece.line };
                draft.filler.add(piece.bytes.len())?;
            } else if length > MAX_TITLE {
                break;
            } else {
                first_line.get_or_insert(piece.line);
                length += piece.bytes.len();
                if let Some(at) =
                    sift(piece, [self.verbatim, self.keeps_gaps], &mut letters, &mut repairs)
                {
                    stray.get_or_insert(Cause::UnknownFormat(piece.bytes[at]).at(piece.line));
                    if !text.iter().all(|&byte| is_text(byte)) {
                        break;
                    }
                }
                draft.push(&letters, piece.line)?;
            }
            self.lines.consume();
        }
        if let Some(stray) = stray {
            return Err(stray);
        }
        self.repairs = repairs;
        self.read_fasta_letters(draft)?;
        Ok(None)
    }
}

/// The name for a record without a header: the file's name without its folder, and with blanks
/// replaced.
fn name_after(file: &str) -> String {
    let name = Path::new(file).file_name().and_then(|name| name.to_str()).unwrap_or(file);
    name.replace(|character: char| character.is_whitespace() || character.is_control(), "_")
}
