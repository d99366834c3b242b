//! BAM sorted by coordinate, in bounded memory: an external merge sort.
//!
//! Records gather in memory. When that is full they are sorted, and spilled to disk as one *run*.
//! At the end all runs are merged, and the result is compressed and indexed on the way out. Records
//! that tie keep their order, as in `samtools sort`, so neither the threads nor the memory change
//! a byte.

mod index;
mod merge;
mod record;
mod spill;
#[cfg(test)]
mod tests;

use std::io::Write;
use std::path::PathBuf;

use hirsch_report::internal::sorting;
use rayon::slice::ParallelSliceMut;

pub use self::index::BamIndex;
use self::index::{Compressed, Indexer};
use self::merge::{BLOCK_BYTES, Run, merge};
use self::spill::{Spill, SpilledRun};
use crate::{Result, Runner, pipeline};

/// The memory and the disk that sorting may use. Neither changes the result.
#[derive(Debug, Clone)]
#[must_use]
pub struct SortOptions {
    memory: usize,
    folder: PathBuf,
}

impl SortOptions {
    pub(crate) const DEFAULT_MEMORY: usize = 256 << 20;

    /// Sets the bytes of records that are held at once; by default, 256 MiB. The merge takes up to
    /// as much again, in proportion to what was spilled.
    pub fn memory(self, memory: usize) -> Self {
        Self { memory, ..self }
    }

    /// Sets where the other records are spilled; by default, in the system's temporary folder. The
    /// file has no name, so it cannot be left behind.
    pub fn folder(self, folder: impl Into<PathBuf>) -> Self {
        Self { folder: folder.into(), ..self }
    }
}

impl Default for SortOptions {
    fn default() -> Self {
        Self { memory: Self::DEFAULT_MEMORY, folder: std::env::temp_dir() }
    }
}

/// Takes uncompressed BAM records in any order, and writes them sorted.
pub(crate) struct Sorter<'a> {
    memory: usize,
    runner: &'a Runner,
    /// The records since the last spill.
    held: Vec<u8>,
    /// Each one's sort key, and its place in `held`, which breaks ties.
    order: Vec<(u64, usize)>,
    spill: Spill,
    /// In the order in which their records came.
    spilled: Vec<SpilledRun>,
}

impl<'a> Sorter<'a> {
    pub(crate) fn new(options: &SortOptions, runner: &'a Runner) -> Self {
        let (held, order, spilled) = Default::default();
        let spill = Spill::new(options.folder.clone());
        Self { memory: options.memory, runner, held, order, spill, spilled }
    }

    /// Adds whole records.
    pub(crate) fn push(&mut self, records: &[u8]) -> Result<()> {
        let bytes = self.held.len() + size_of_val(&self.order[..]);
        if bytes > 0 && bytes + records.len() > self.memory {
            self.sort_held();
            let run = self.spill.write(merge(vec![self.held_run()]), self.runner)?;
            self.spilled.push(run);
            self.held.clear();
            self.order.clear();
        }
        let keyed = record::each(records).map(|(at, record)| (record.key(), self.held.len() + at));
        self.order.extend(keyed);
        self.held.extend_from_slice(records);
        Ok(())
    }

    /// Writes the compressed `header`, all records and the end marker. `lengths` are those of the
    /// header's references.
    pub(crate) fn finish(
        mut self,
        header: &[u8],
        lengths: &[usize],
        mut out: impl Write,
    ) -> Result<BamIndex> {
        self.sort_held();
        self.merge_excess_runs()?;
        let runs = self.spilled.iter().map(|&run| self.spill.read(run));
        let blocks = merge(runs.chain([self.held_run()]).collect());
        let mut indexer = Indexer::new(lengths, header.len());
        out.write_all(header)?;
        let compress = |block: Vec<u8>| Ok(Compressed::of(&block));
        pipeline::run(self.runner, blocks, compress, |compressed| {
            out.write_all(&compressed.bytes)?;
            indexer.add(&compressed)
        })?;
        out.write_all(&sorting::end_marker()).and_then(|()| out.flush())?;
        Ok(indexer.finish())
    }

    fn sort_held(&mut self) {
        self.runner.install(|| self.order.par_sort_unstable());
    }

    fn held_run(&self) -> Run<'_> {
        Run::Held { records: &self.held, order: &self.order }
    }

    /// A merge holds a block of each run. While those would not fit the memory, this merges
    /// neighbouring runs into longer ones.
    fn merge_excess_runs(&mut self) -> Result<()> {
        let most = (self.memory / BLOCK_BYTES).max(2);
        while self.spilled.len() > most {
            let join = |group: &[SpilledRun]| {
                let runs = group.iter().map(|&run| self.spill.read(run));
                self.spill.write(merge(runs.collect()), self.runner)
            };
            self.spilled = self.spilled.chunks(most).map(join).collect::<Result<_>>()?;
        }
        Ok(())
    }
}
