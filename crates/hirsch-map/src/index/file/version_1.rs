//! Reading a file of version 1, which version 0.1.0 wrote.
//!
//! Only its reference is kept, to be indexed anew. The rest is still checked, so that a damaged
//! file is refused as it was before.

use std::io::{self, BufReader, Read};

use flate2::CrcReader;

use super::{FileError, GOES_ON, MISMATCH, OUT_OF_RANGE};
use crate::Reference;

type Result<T> = std::result::Result<T, FileError>;

/// The letters by their four-bit codes, which are BAM's. Code 0 fills a record's last byte.
const LETTERS: &[u8; 16] = b"=ACMGRSVTWYHKDBN";

/// The most bytes that are converted at a time.
const BLOCK: usize = 1 << 16;

/// Reads a whole file, whose magic bytes and version are known to be right.
pub(super) fn read_reference(input: impl Read) -> Result<Reference> {
    let mut input = Input(CrcReader::new(BufReader::with_capacity(BLOCK, input)));
    input.skip(12)?;
    let [k, records, positions] = [input.number()?, input.number()?, input.number()?];
    input.checksum()?;
    let kmers = if (1..=15).contains(&k) { 4_u64.pow(k) } else { return Err(OUT_OF_RANGE) };
    let lengths = input.array((records as usize).saturating_mul(2), u32::from_le_bytes)?;
    input.checksum()?;

    let mut fault = None;
    let records = lengths.as_chunks().0.iter().map_while(|&[name, letters]| {
        input.record(name, letters).map_err(|error| fault = Some(error)).ok()
    });
    let reference = Reference::new(records);
    fault.map_or(Ok(()), Err)?;
    let reference = reference.map_err(|_| OUT_OF_RANGE)?;
    input.skip(4 * (kmers + 1 + u64::from(positions)))?;
    input.checksum()?;
    match input.skip(1) {
        Err(FileError::CutShort) => Ok(reference),
        other => other.and(Err(GOES_ON)),
    }
}

struct Input<R>(CrcReader<R>);

impl<R: Read> Input<R> {
    /// A record's name and letters, given their lengths.
    fn record(&mut self, name: u32, letters: u32) -> Result<(Vec<u8>, Vec<u8>)> {
        let name = self.array(name as usize, |[byte]| byte)?;
        let unpack =
            |[pair]: [u8; 1]| [pair >> 4, pair & 15].map(|code| LETTERS[usize::from(code)]);
        let mut unpacked = self.array(letters.div_ceil(2) as usize, unpack)?.into_flattened();
        unpacked.truncate(letters as usize);
        Ok((name, unpacked))
    }

    /// Reads a stored checksum, and compares it with that of the bytes since the previous one.
    fn checksum(&mut self) -> Result<()> {
        if self.0.crc().sum() != self.number()? {
            return Err(MISMATCH);
        }
        self.0.reset();
        Ok(())
    }

    fn skip(&mut self, count: u64) -> Result<()> {
        let skipped = io::copy(&mut self.0.by_ref().take(count), &mut io::sink())?;
        if skipped == count { Ok(()) } else { Err(FileError::CutShort) }
    }

    fn number(&mut self) -> Result<u32> {
        let mut bytes = [0; 4];
        self.0.read_exact(&mut bytes)?;
        Ok(u32::from_le_bytes(bytes))
    }

    /// `count` items of `N` bytes each.
    fn array<const N: usize, T>(
        &mut self,
        count: usize,
        decode: impl Fn([u8; N]) -> T,
    ) -> Result<Vec<T>> {
        let (mut items, mut block) = (Vec::new(), vec![[0; N]; count.min(BLOCK / N)]);
        items.try_reserve_exact(count).map_err(io::Error::from)?;
        while items.len() < count {
            block.truncate(count - items.len());
            self.0.read_exact(block.as_flattened_mut())?;
            items.extend(block.iter().map(|&bytes| decode(bytes)));
        }
        Ok(items)
    }
}
