//! The `phylip` format: a square matrix of distances, for tree builders.
//!
//! A name is padded to the 10 characters that PHYLIP itself reads. A longer one is kept whole, as
//! in relaxed PHYLIP, because cutting names could make two of them equal.

use std::io::{self, Write};

use crate::field;

const NAME_WIDTH: usize = 10;

/// Writes a square matrix. Each row is a single write, so the destination needs no buffer.
///
/// ```
/// let mut matrix = hirsch_report::PhylipWriter::new(Vec::new(), 2)?;
/// matrix.row(b"human", [0, 7])?;
/// matrix.row(b"orangutan", [7, 0])?;
/// assert_eq!(matrix.into_inner(), b"    2\nhuman      0 7\norangutan  7 0\n");
/// # Ok::<(), std::io::Error>(())
/// ```
#[derive(Debug)]
pub struct PhylipWriter<W>(W);

impl<W: Write> PhylipWriter<W> {
    /// Starts a matrix of `size` rows, each of `size` values.
    ///
    /// # Errors
    ///
    /// If writing to `out` fails.
    pub fn new(mut out: W, size: usize) -> io::Result<Self> {
        out.write_all(format!("{size:5}\n").as_bytes())?;
        Ok(Self(out))
    }

    /// Writes the next row.
    ///
    /// # Errors
    ///
    /// If writing to the destination fails.
    pub fn row(&mut self, name: &[u8], values: impl IntoIterator<Item = u64>) -> io::Result<()> {
        let mut line = name.to_vec();
        field::blanks(NAME_WIDTH.saturating_sub(name.len()), &mut line);
        for value in values {
            line.push(b' ');
            field::integer(value, &mut line);
        }
        line.push(b'\n');
        self.0.write_all(&line)
    }

    /// Gives back the destination.
    pub fn into_inner(self) -> W {
        self.0
    }
}
