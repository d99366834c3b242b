//! The one temporary file that holds all spilled runs.
//!
//! It has no name, so the system frees it however the process ends. A block is stored as the length
//! of its LZ4 data, its own length, and that data. LZ4 makes the file twice as large as gzip would,
//! and is several times as fast.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::path::PathBuf;
use std::sync::{Mutex, PoisonError};

use super::merge::Run;
use crate::{Error, Result, Runner, pipeline};

const LENGTHS_BYTES: usize = 2 * size_of::<u64>();

pub(super) struct Spill {
    folder: PathBuf,
    /// It is made when it is first used.
    file: Mutex<Option<File>>,
}

/// The bytes of the file that hold a run.
#[derive(Clone, Copy)]
pub(super) struct SpilledRun {
    start: u64,
    end: u64,
}

impl Spill {
    pub(super) fn new(folder: PathBuf) -> Self {
        Self { folder, file: Mutex::new(None) }
    }

    /// Appends a run, and compresses it on all threads.
    pub(super) fn write(
        &self,
        blocks: impl Iterator<Item = Result<Vec<u8>>> + Send,
        runner: &Runner,
    ) -> Result<SpilledRun> {
        let end = || self.at(SeekFrom::End(0), File::stream_position);
        let pack = |block: Vec<u8>| {
            let data = lz4_flex::block::compress(&block);
            Ok(([data.len(), block.len()].map(|length| (length as u64).to_le_bytes()), data))
        };
        let start = end()?;
        pipeline::run(runner, blocks, pack, |(lengths, data)| {
            self.at(SeekFrom::End(0), |file| {
                file.write_all(lengths.as_flattened()).and_then(|()| file.write_all(&data))
            })
        })?;
        Ok(SpilledRun { start, end: end()? })
    }

    pub(super) fn read(&self, mut run: SpilledRun) -> Run<'_> {
        let refill = move |block: &mut Vec<u8>| {
            if run.start == run.end {
                *block = Vec::new();
                return Ok(());
            }
            self.at(SeekFrom::Start(run.start), |file| {
                let mut lengths = [[0; size_of::<u64>()]; 2];
                file.read_exact(lengths.as_flattened_mut())?;
                let [stored, length] = lengths.map(u64::from_le_bytes);
                let mut data = Vec::with_capacity(stored as usize);
                file.take(stored).read_to_end(&mut data)?;
                run.start += LENGTHS_BYTES as u64 + stored;
                // Growing by `resize` alone would double the capacity.
                block.reserve_exact((length as usize).saturating_sub(block.len()));
                block.resize(length as usize, 0);
                match lz4_flex::block::decompress_into(&data, block) {
                    Ok(unpacked) if unpacked == block.len() => Ok(()),
                    _ => Err(io::Error::other("it does not read back as it was written")),
                }
            })
        };
        Run::Spilled { block: Vec::new(), next: 0, refill: Box::new(refill) }
    }

    /// Uses the file from a place on.
    fn at<T>(&self, place: SeekFrom, act: impl FnOnce(&mut File) -> io::Result<T>) -> Result<T> {
        let attempt = || {
            let file = &mut *self.file.lock().unwrap_or_else(PoisonError::into_inner);
            let file = match file {
                Some(file) => file,
                None => file.insert(tempfile::tempfile_in(&self.folder)?),
            };
            file.seek(place)?;
            act(file)
        };
        attempt().map_err(|error| Error::Spill { folder: self.folder.clone(), error })
    }
}
