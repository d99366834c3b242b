//! Writing an index file.

use std::io::{self, BufWriter, Write};

use flate2::CrcWriter;

use super::{BLOCK, LETTERS, VERSION};
use crate::Index;

impl Index {
    /// Stores the index with its reference, in under 6 bytes a base besides the names. `out` need
    /// not be buffered.
    ///
    /// ```
    /// use hirsch_map::{Index, Reference};
    ///
    /// let (index, mut file) = (Index::new(Reference::new([("a", "GATTACA")])?), Vec::new());
    /// index.write(&mut file)?;
    /// assert_eq!(Index::read(&file[..])?.reference(), index.reference());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// Those of the destination.
    pub fn write(&self, out: impl Write) -> io::Result<()> {
        let mut out = CrcWriter::new(BufWriter::with_capacity(BLOCK, out));
        let (reference, records) = (self.reference(), 0..self.reference().len());
        out.write_all(&Self::MAGIC)?;
        numbers(&[VERSION, count(self.k)?], &mut out)?;
        numbers(&[count(records.len())?, count(self.positions.len())?], &mut out)?;
        checksum(&mut out)?;

        for record in records.clone() {
            let (name, letters) = (reference.name(record), reference.letters(record));
            numbers(&[count(name.len())?, count(letters.len())?], &mut out)?;
        }
        checksum(&mut out)?;

        let mut codes = [0; 256];
        LETTERS.iter().zip(0..).for_each(|(&letter, code)| codes[usize::from(letter)] = code);
        for record in records {
            out.write_all(reference.name(record))?;
            for block in reference.letters(record).chunks(BLOCK) {
                let code =
                    |at: usize| block.get(at).map_or(0, |&letter| codes[usize::from(letter)]);
                let pairs = (0..block.len()).step_by(2).map(|at| code(at) << 4 | code(at + 1));
                out.write_all(&pairs.collect::<Vec<u8>>())?;
            }
        }
        numbers(&self.starts, &mut out)?;
        numbers(&self.positions, &mut out)?;
        checksum(&mut out)?;
        out.flush()
    }
}

fn count(count: usize) -> io::Result<u32> {
    u32::try_from(count).map_err(|_| io::ErrorKind::FileTooLarge.into())
}

fn numbers(numbers: &[u32], out: &mut impl Write) -> io::Result<()> {
    numbers.chunks(BLOCK / 4).try_for_each(|block| {
        let bytes: Vec<_> = block.iter().map(|number| number.to_le_bytes()).collect();
        out.write_all(bytes.as_flattened())
    })
}

/// Writes the checksum of the bytes since the last one.
fn checksum(out: &mut CrcWriter<impl Write>) -> io::Result<()> {
    numbers(&[out.crc().sum()], out)?;
    out.reset();
    Ok(())
}
