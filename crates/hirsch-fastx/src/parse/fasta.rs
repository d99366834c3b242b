//! FASTA: a header, and lines of letters up to the next header.

use super::draft::Draft;
use super::letters::{all, blank, indent, is_letter, is_text, run};
use super::{Parser, Result};
use crate::lines::Piece;
use crate::warning::Repairs;
use crate::{Cause, Record, Repair};

pub(super) fn is_comment(piece: Piece<'_>) -> bool {
    piece.starts_line && matches!(piece.bytes.get(indent(piece.bytes)), Some(b';' | b'#'))
}

/// Puts the piece's letters into `letters`, dropping blanks, gaps and position numbers. It stops at
/// any other byte, and returns that byte's index.
pub(super) fn sift(
    piece: Piece<'_>,
    [verbatim, keeps_gaps]: [bool; 2],
    letters: &mut Vec<u8>,
    repairs: &mut Repairs,
) -> Option<usize> {
    let (bytes, mut at) = (piece.bytes, 0);
    letters.clear();
    if verbatim {
        let bytes = bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(bytes);
        let is_header = piece.starts_line && bytes.starts_with(b">");
        letters.extend_from_slice(&bytes[..if is_header { 0 } else { run(bytes, is_text) }]);
        return (letters.len() < bytes.len())
            .then(|| piece.bytes.len() - bytes.len() + letters.len());
    }
    while let rest @ &[byte, ..] = &bytes[at..] {
        at += match byte {
            _ if is_letter(byte) => {
                let length = run(rest, is_letter);
                letters.extend_from_slice(&rest[..length]);
                length
            }
            b'-' | b'.' if keeps_gaps => {
                letters.push(b'-');
                1
            }
            b'-' | b'.' => {
                repairs.note(Repair::Gaps, piece.line);
                run(rest, |byte| matches!(byte, b'-' | b'.'))
            }
            // A digit right after a letter is a typo or SOLiD colour space, and not a position
            // number.
            b'0'..=b'9' if !bytes[..at].last().is_some_and(|&before| is_letter(before)) => {
                repairs.note(Repair::Numbering, piece.line);
                run(rest, |byte| byte.is_ascii_digit())
            }
            _ => match blank(rest) {
                Some(length) => length,
                None => return Some(at),
            },
        };
    }
    None
}

impl Parser {
    /// Reads one record, and returns whether there was one. The next piece must be a header, unless
    /// the stream is over.
    pub(super) fn read_fasta(&mut self, record: &mut Record) -> Result<bool> {
        if self.lines.peek()?.is_none() {
            return Ok(false);
        }
        self.read_header(record)?;
        self.read_fasta_letters(Draft::new(record))?;
        Ok(true)
    }

    /// Reads up to the next header.
    pub(super) fn read_fasta_letters(&mut self, mut draft: Draft<'_>) -> Result<()> {
        let (mut letters, mut comment_line) = (Vec::new(), 0);
        while let Some(piece) = self.lines.peek()? {
            if piece.line != comment_line && all(piece.bytes, is_letter) {
                draft.push(piece.bytes, piece.line)?;
            } else if piece.starts_line && piece.bytes.starts_with(b">") {
                break;
            } else if piece.line == comment_line || (!self.verbatim && is_comment(piece)) {
                comment_line = piece.line;
                draft.filler.add(piece.bytes.len())?;
            } else {
                let stop =
                    sift(piece, [self.verbatim, self.keeps_gaps], &mut letters, &mut self.repairs);
                draft.filler.add(piece.bytes.len())?;
                draft.push(&letters, piece.line)?;
                if let Some(at) = stop {
                    if piece.bytes[at] != b'>' {
                        return Err(Cause::Stray(piece.bytes[at]).into());
                    }
                    if !piece.starts_line || indent(piece.bytes) < at {
                        self.repairs.note(Repair::GluedHeader, piece.line);
                    }
                    self.lines.skip(at);
                    break;
                }
            }
            self.lines.consume();
        }
        draft.finish()
    }
}
