//! A chunk of one lane's reads, before and after it is mapped.

use hirsch_fastx::Record;
use hirsch_map::{InsertSize, Mapping, PairMapper, PairMapping, Read};

use super::{Mapper, ReadMapping};
use crate::{Error, Result, Runner};

pub(super) enum Chunk {
    Singles(Vec<Record>),
    Pairs(Vec<[Record; 2]>, InsertSize),
}

/// Some reads, and their mappings in the same order.
pub(super) enum MappedChunk {
    Singles(Vec<Record>, Vec<Mapping>),
    Pairs(Vec<[Record; 2]>, Vec<PairMapping>),
}

impl Chunk {
    /// `locate` makes an error name its read, which is one of the given fragments.
    pub(super) fn map(
        self,
        mapper: &hirsch_map::Mapper<'_>,
        locate: impl Fn(hirsch_map::Error, &mut dyn Iterator<Item = &[Record]>) -> Error,
    ) -> Result<MappedChunk> {
        match self {
            Self::Singles(reads) => match mapper.map(&Vec::from_iter(reads.iter().map(as_read))) {
                Ok(mappings) => Ok(MappedChunk::Singles(reads, mappings)),
                Err(error) => Err(locate(error, &mut reads.chunks(1))),
            },
            Self::Pairs(pairs, insert_size) => {
                let mapper = PairMapper::new(mapper.clone(), insert_size);
                match mapper.map(&Vec::from_iter(pairs.iter().map(as_reads))) {
                    Ok(mappings) => Ok(MappedChunk::Pairs(pairs, mappings)),
                    Err(error) => Err(locate(error, &mut pairs.as_flattened().chunks(2))),
                }
            }
        }
    }
}

impl Mapper {
    /// Maps one read, or two as a pair, without the threads of a job.
    ///
    /// # Panics
    ///
    /// For any other number of reads.
    #[doc(hidden)]
    pub fn map_fragment<const N: usize>(
        &self,
        reads: [Record; N],
        insert_size: InsertSize,
        runner: &Runner,
    ) -> Result<[ReadMapping; N]> {
        let chunk = match <[Record; 2]>::try_from(Vec::from(reads)) {
            Ok(pair) => Chunk::Pairs(vec![pair], insert_size),
            Err(single) => Chunk::Singles(single),
        };
        let mapped =
            runner.install(|| chunk.map(self.mapper(), |error, _| Error::at("the read", error)))?;
        Ok(mapped.into_values().try_into().expect("a fragment has one read or two"))
    }
}

impl MappedChunk {
    /// All reads and their mappings, a first mate before its second.
    pub(super) fn flat(&self) -> (&[Record], Vec<&Mapping>) {
        match self {
            Self::Singles(reads, mappings) => (reads, mappings.iter().collect()),
            Self::Pairs(pairs, mappings) => {
                (pairs.as_flattened(), mappings.iter().flat_map(|pair| &pair.mates).collect())
            }
        }
    }

    pub(super) fn into_values(self) -> Vec<ReadMapping> {
        match self {
            Self::Singles(reads, mappings) => {
                let single = |(read, mapping)| ReadMapping {
                    read,
                    mapping,
                    mate: None,
                    is_proper_pair: false,
                };
                reads.into_iter().zip(mappings).map(single).collect()
            }
            Self::Pairs(pairs, mappings) => {
                let mates = |(reads, pair): ([Record; 2], PairMapping)| {
                    let is_proper_pair = pair.is_proper;
                    reads.into_iter().zip(pair.mates).zip([Some(1), Some(2)]).map(
                        move |((read, mapping), mate)| ReadMapping {
                            read,
                            mapping,
                            mate,
                            is_proper_pair,
                        },
                    )
                };
                pairs.into_iter().zip(mappings).flat_map(mates).collect()
            }
        }
    }
}

fn as_read(record: &Record) -> Read<'_> {
    Read::new(record.name(), record.sequence())
}

pub(super) fn as_reads(pair: &[Record; 2]) -> [Read<'_>; 2] {
    pair.each_ref().map(as_read)
}
