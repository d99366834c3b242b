//! Opening an index file, which may be damaged or forged.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use memmap2::Mmap;
use rayon::prelude::*;

use super::header::{self, BLOCK, Header, RECORD_SIZE, RUN_SIZE};
use super::{FileError, GOES_ON, OUT_OF_RANGE, VERSION, check, version_1};
use crate::reference::{AmbiguousRun, Name};
use crate::storage::{self, Storage};
use crate::{Index, Reference};

type Result<T> = std::result::Result<T, FileError>;

/// The magic bytes and the version.
const START: usize = 12;

/// The letters that a run may have.
const AMBIGUOUS: &[u8] = b"MRSVWYHKDBN";

impl Index {
    /// Opens what [`write`](Self::write) stored. The file is mapped into memory and used in place,
    /// so processes that open one file share one copy. All of it is checked first, on the current
    /// `rayon` thread pool. What cannot be mapped, such as a pipe, is [read](Self::read) instead.
    ///
    /// The file must not be written to while the index is in use. Replacing it by another file of
    /// the same name, as `hirsch index` and `mv` do, is safe.
    ///
    /// # Errors
    ///
    /// As [`read`](Self::read).
    pub fn open(path: impl AsRef<Path>) -> Result<Self> {
        let file = File::open(path)?;
        match map(&file) {
            Ok(map)
                if map.get(..START).is_some_and(|start| matches!(version(start), Ok(VERSION))) =>
            {
                from_storage(map.into())
            }
            _ => Self::read(file),
        }
    }

    /// Loads what [`write`](Self::write) stored, to the end of `input`, which need not be buffered.
    /// A file of version 1 gives its reference, which is indexed anew.
    ///
    /// # Errors
    ///
    /// If it cannot be read, is no index, is of a newer version, or was cut or altered.
    pub fn read(mut input: impl Read) -> Result<Self> {
        let mut header = Vec::new();
        input.by_ref().take(START as u64).read_to_end(&mut header)?;
        if version(&header)? == 1 {
            let reference = version_1::read_reference((&header[..]).chain(input))?;
            return Ok(Self { is_from_version_1: true, ..Self::new(reference) });
        }
        header.resize(header::SIZE, 0);
        input.read_exact(&mut header[START..])?;
        let mut memory = storage::zeroed(parse_header(&header)?.checksums().end)?;
        memory[..header::SIZE].copy_from_slice(&header);
        input.read_exact(&mut memory[header::SIZE..])?;
        if io::copy(&mut input.take(1), &mut io::sink())? > 0 {
            return Err(GOES_ON);
        }
        from_storage(memory.make_read_only()?.into())
    }

    /// Whether the index was built anew from a file of version 1.
    pub fn is_from_version_1(&self) -> bool {
        self.is_from_version_1
    }
}

#[expect(unsafe_code, reason = "mapping a file has no safe interface")]
fn map(file: &File) -> io::Result<Mmap> {
    // SAFETY: The mapping is read-only and only ever seen as bytes, for which any content is valid,
    // and every offset taken from it is checked against its length. What remains is that no one may
    // change or shorten the file while it is mapped. hirsch never does: it writes an index under
    // another name and renames it, which leaves a mapped file intact. `Index::open` asks the same
    // of others.
    let map = unsafe { Mmap::map(file) }?;
    // This is only a hint, and a file system without huge pages refuses it.
    #[cfg(target_os = "linux")]
    let _ = map.advise(memmap2::Advice::HugePage);
    Ok(map)
}

/// The version of a file that starts with these bytes, if it is one that can be read.
fn version(start: &[u8]) -> Result<u32> {
    let (magic, version) = start.split_at(Index::MAGIC.len().min(start.len()));
    if magic.is_empty() || !Index::MAGIC.starts_with(magic) {
        return Err(FileError::NoIndex);
    }
    match u32::from_le_bytes(*version.first_chunk().ok_or(FileError::CutShort)?) {
        0 => Err(OUT_OF_RANGE),
        known @ ..=VERSION => Ok(known),
        newer => Err(FileError::Newer(newer)),
    }
}

fn parse_header(file: &[u8]) -> Result<Header> {
    Header::parse(file.first_chunk().ok_or(FileError::CutShort)?)
}

/// Checks a whole file of the current version, and uses its large sections in place.
fn from_storage(file: Storage) -> Result<Index> {
    let header = parse_header(&file)?;
    let sums = header.checksums();
    if file.len() != sums.end {
        return Err(if file.len() < sums.end { FileError::CutShort } else { GOES_ON });
    }
    let (content, sums) = file.split_at(sums.start);
    content
        .par_chunks(BLOCK)
        .zip(sums.par_chunks(4))
        .try_for_each(|(block, sum)| check(block, sum))?;

    // Checksums catch accidents. These checks keep even a forged file from causing a panic.
    let [records, names, runs, packed, table, entries] =
        header.sections().map(|range| file.slice(range));
    let (names, starts) = parse_records(&records, &names).ok_or(OUT_OF_RANGE)?;
    let runs = parse_runs(&runs, header.letters).ok_or(OUT_OF_RANGE)?;
    if starts.last() != Some(&header.letters) || !is_table(table.as_chunks().0, header.entries) {
        return Err(OUT_OF_RANGE);
    }
    let reference = Reference::from_parts(names, starts, packed, runs);
    Ok(Index { reference, layout: header.layout, table, entries, is_from_version_1: false })
}

/// The name of each record, and the first position of each with the total at the end.
fn parse_records(records: &[u8], mut text: &[u8]) -> Option<(Vec<Name>, Vec<usize>)> {
    let (mut names, mut starts, mut total) = (Vec::new(), vec![0], 0_usize);
    for record in records.as_chunks::<RECORD_SIZE>().0 {
        let [name, letters] = [0, 1].map(|field| u32::from_le_bytes(record.as_chunks().0[field]));
        i32::try_from(letters).ok()?;
        names.push(text.split_off(..name as usize)?.into());
        total = total.checked_add(letters as usize)?;
        starts.push(total);
    }
    text.is_empty().then_some((names, starts))
}

fn parse_runs(runs: &[u8], letters: usize) -> Option<Vec<AmbiguousRun>> {
    let mut done = 0;
    let parse = |run: &[u8; RUN_SIZE]| {
        let [start, end] = [0, 1].map(|field| u64::from_le_bytes(run.as_chunks().0[field]));
        let letter = run[RUN_SIZE - 1];
        let is_valid =
            done <= start && start < end && end <= letters as u64 && AMBIGUOUS.contains(&letter);
        done = end;
        is_valid.then_some(AmbiguousRun { positions: start as usize..end as usize, letter })
    };
    runs.as_chunks().0.iter().map(parse).collect()
}

/// Whether the buckets are in order, and end with the last entry.
fn is_table(table: &[[u8; 4]], entries: usize) -> bool {
    let number = |&bytes: &[u8; 4]| u32::from_le_bytes(bytes);
    // It has no early exit, so that it is vectorised.
    let pairs = table.iter().zip(&table[1..]);
    pairs.fold(true, |so_far, (a, b)| so_far & (number(a) <= number(b)))
        && table.last().map(|last| number(last) as usize) == Some(entries)
}
