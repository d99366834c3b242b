//! Reading an index file, which may be anything.

use std::io::{self, BufReader, Read};

use flate2::CrcReader;

use super::{BLOCK, FileError, LETTERS, VERSION};
use crate::{Index, Reference};

type Result<T> = std::result::Result<T, FileError>;

const OUT_OF_RANGE: FileError = FileError::Damaged("it holds an impossible value");

impl Index {
    /// Loads what [`write`](Self::write) stored, to the end of `input`, which need not be buffered.
    ///
    /// # Errors
    ///
    /// If it cannot be read, is no index, is of a newer version, or was cut or altered.
    pub fn read(input: impl Read) -> Result<Self> {
        let mut input = Input(CrcReader::new(BufReader::with_capacity(BLOCK, input)));
        let [k, records, positions] = input.header()?;
        let kmers = 4_usize.checked_pow(k).ok_or(OUT_OF_RANGE)?;
        let lengths = input.numbers((records as usize).saturating_mul(2))?;
        input.checksum()?;

        let mut fault = None;
        let records = lengths.as_chunks().0.iter().map_while(|&[name, letters]| {
            input.record(name, letters).map_err(|error| fault = Some(error)).ok()
        });
        let reference = Reference::new(records);
        fault.map_or(Ok(()), Err)?;
        let reference = reference.map_err(|_| OUT_OF_RANGE)?;
        let (starts, positions) = (input.numbers(kmers + 1)?, input.numbers(positions as usize)?);
        input.checksum()?;
        if !input.at_most(1)?.is_empty() {
            return Err(FileError::Damaged("it goes on after its end"));
        }
        Self::from_parts(reference, k as usize, starts, positions).ok_or(OUT_OF_RANGE)
    }
}

struct Input<R>(CrcReader<R>);

impl<R: Read> Input<R> {
    /// The length of a k-mer, and the numbers of records and of positions.
    fn header(&mut self) -> Result<[u32; 3]> {
        let magic = self.at_most(Index::MAGIC.len())?;
        if magic.is_empty() || !Index::MAGIC.starts_with(&magic) {
            return Err(FileError::NoIndex);
        }
        match self.number()? {
            VERSION => {}
            0 => return Err(OUT_OF_RANGE),
            newer => return Err(FileError::Newer(newer)),
        }
        let counts = [self.number()?, self.number()?, self.number()?];
        self.checksum()?;
        Ok(counts)
    }

    /// A record's name and letters, given their lengths.
    fn record(&mut self, name: u32, letters: u32) -> Result<(Vec<u8>, Vec<u8>)> {
        let name = self.array(name as usize, |[byte]| byte)?;
        let unpack =
            |[pair]: [u8; 1]| [pair >> 4, pair & 15].map(|code| LETTERS[usize::from(code)]);
        let mut unpacked = self.array(letters.div_ceil(2) as usize, unpack)?.into_flattened();
        unpacked.truncate(letters as usize);
        Ok((name, unpacked))
    }

    /// Holds the bytes since the last checksum against the next.
    fn checksum(&mut self) -> Result<()> {
        if self.0.crc().sum() != self.number()? {
            return Err(FileError::Damaged("its checksum does not match"));
        }
        self.0.reset();
        Ok(())
    }

    fn at_most(&mut self, count: usize) -> Result<Vec<u8>> {
        let mut bytes = Vec::new();
        self.0.by_ref().take(count as u64).read_to_end(&mut bytes)?;
        Ok(bytes)
    }

    fn number(&mut self) -> Result<u32> {
        let mut bytes = [0; 4];
        self.0.read_exact(&mut bytes)?;
        Ok(u32::from_le_bytes(bytes))
    }

    fn numbers(&mut self, count: usize) -> Result<Vec<u32>> {
        self.array(count, u32::from_le_bytes)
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
