//! Writing an index file.

use std::io::{self, Write};

use flate2::Crc;

use super::header::{BLOCK, Header, RUN_SIZE};
use crate::Index;

/// The file is written in aligned pieces of this size. Linux can then cache it in huge pages, so
/// that lookups miss the TLB less often.
const HUGE_PAGE: usize = 2 << 20;

impl Index {
    /// Stores the index with its reference. That takes about 2 bytes a base for a reference of over
    /// 67 million bases, and under 6 for a smaller one, besides the names and runs of N. `out` need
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
        let reference = self.reference();
        let (mut records, mut names, mut runs) = (Vec::new(), Vec::new(), Vec::new());
        for record in 0..reference.len() {
            for count in [reference.name(record).len(), reference.length(record)] {
                let count = u32::try_from(count).map_err(|_| io::ErrorKind::FileTooLarge)?;
                records.extend(count.to_le_bytes());
            }
            names.extend(reference.name(record));
        }
        for run in reference.ambiguous_in(0..reference.end()) {
            runs.extend(
                [run.positions.start, run.positions.end]
                    .map(|end| (end as u64).to_le_bytes())
                    .as_flattened(),
            );
            runs.push(run.letter);
        }
        let header = Header {
            layout: self.layout,
            records: reference.len(),
            name_bytes: names.len(),
            runs: runs.len() / RUN_SIZE,
            letters: reference.end(),
            entries: self.view().buckets(0, (1 << self.layout.bucket_bits) - 1).end as usize,
        };

        let mut out = Checksummed { out, written: 0, block: Crc::new(), sums: Vec::new() };
        out.write(&header.to_bytes())?;
        let packed = reference.packed().0.as_flattened();
        let contents = [&records[..], &names, &runs, packed, &self.table, &self.entries];
        for (section, content) in header.sections().into_iter().zip(contents) {
            out.write(&vec![0; section.start - out.written])?;
            out.write(content)?;
        }
        out.finish()
    }
}

/// A destination that ends with the checksum of each block that went into it.
struct Checksummed<W> {
    out: W,
    written: usize,
    block: Crc,
    sums: Vec<u8>,
}

impl<W: Write> Checksummed<W> {
    fn write(&mut self, mut bytes: &[u8]) -> io::Result<()> {
        while !bytes.is_empty() {
            let (now, later) =
                bytes.split_at(bytes.len().min(HUGE_PAGE - self.written % HUGE_PAGE));
            self.out.write_all(now)?;
            self.add_to_sums(now);
            bytes = later;
        }
        Ok(())
    }

    fn add_to_sums(&mut self, mut bytes: &[u8]) {
        while !bytes.is_empty() {
            let (now, later) = bytes.split_at(bytes.len().min(BLOCK - self.written % BLOCK));
            self.block.update(now);
            (self.written, bytes) = (self.written + now.len(), later);
            if self.written.is_multiple_of(BLOCK) {
                self.end_block();
            }
        }
    }

    fn end_block(&mut self) {
        self.sums.extend(self.block.sum().to_le_bytes());
        self.block.reset();
    }

    fn finish(mut self) -> io::Result<()> {
        if !self.written.is_multiple_of(BLOCK) {
            self.end_block();
        }
        self.out.write_all(&self.sums)?;
        self.out.flush()
    }
}
