//! Sequences that are held in memory for the whole run.

use std::collections::HashMap;

use hirsch_align::{Scoring, Sequence};
use hirsch_fastx::Record;
use rayon::prelude::*;

use super::origin::Origin;
use super::{Source, check_references, memory};
use crate::failure::Result;
use crate::status::{warn, warn_of_first};

/// Records, and their encoded sequences in the same order.
#[derive(Default)]
pub(crate) struct Collection {
    pub records: Vec<Record>,
    pub sequences: Vec<Sequence>,
    /// Each source, with the index of its first record.
    origins: Vec<(usize, Origin)>,
}

impl Collection {
    /// Reads targets, of which each source must have some.
    pub(crate) fn of_targets(sources: Vec<Source>, scoring: &Scoring) -> Result<Self> {
        sources.iter().try_for_each(Source::require_records)?;
        Self::read(sources, scoring)
    }

    /// Reads targets for a SAM header.
    pub(crate) fn of_references(sources: Vec<Source>, scoring: &Scoring) -> Result<Self> {
        sources.iter().try_for_each(Source::require_records)?;
        Self::load(sources, scoring)?.checked_as_references()
    }

    /// Reads queries that are each other's targets, for a SAM header. There may be none.
    pub(crate) fn of_own_references(source: Source, scoring: &Scoring) -> Result<Self> {
        Self::load(vec![source], scoring)?.checked_as_references()
    }

    /// Reads sequences, of which there may be none.
    pub(crate) fn read(sources: Vec<Source>, scoring: &Scoring) -> Result<Self> {
        let collection = Self::load(sources, scoring)?;
        if let Some(message) = collection.shared_name() {
            warn(message);
        }
        Ok(collection)
    }

    /// Reads the sources one after the other, and encodes on all threads.
    pub(crate) fn load(sources: Vec<Source>, scoring: &Scoring) -> Result<Self> {
        let mut collection = Self::default();
        for source in sources {
            let (origin, start) = (source.origin().clone(), collection.records.len());
            for record in source {
                collection.records.push(record?);
            }
            let added = &collection.records[start..];
            let length = |record: &Record| record.sequence().len();
            if let Some(longest) = added.iter().max_by_key(|record| length(record)) {
                let bytes = added.iter().map(length).sum::<usize>()
                    + (memory::WORKING - 1) * length(longest);
                memory::require(bytes, &origin, longest)?;
            }
            let added = added.par_iter();
            // All results are kept, so that the error is the first in the file on any threads.
            let encoded: Vec<_> = added.map(|record| origin.encode(record, scoring)).collect();
            collection.sequences.reserve(encoded.len());
            for sequence in encoded {
                collection.sequences.push(sequence?);
            }
            collection.origins.push((start, origin));
        }
        Ok(collection)
    }

    pub(crate) fn letters(&self) -> f64 {
        self.sequences.iter().map(|sequence| sequence.len() as f64).sum()
    }

    pub(crate) fn names(&self) -> Vec<String> {
        self.records.iter().map(|it| String::from_utf8_lossy(it.name()).into_owned()).collect()
    }

    /// Each record's name and number of letters.
    pub(crate) fn lengths(&self) -> impl Iterator<Item = (&[u8], usize)> + Clone {
        self.records.iter().map(Record::name).zip(self.sequences.iter().map(Sequence::len))
    }

    fn checked_as_references(self) -> Result<Self> {
        check_references(self.lengths(), self.shared_name(), |index| self.place(index))?;
        Ok(self)
    }

    /// Warns once, however many records are affected.
    pub(crate) fn warn_of_any(
        &self,
        is_affected: impl Fn(&Record, &Sequence) -> bool,
        message: &str,
    ) {
        let affected = self.records.iter().zip(&self.sequences).map(|it| is_affected(it.0, it.1));
        warn_of_first(affected, |index| self.place(index), message);
    }

    /// Says where the first two records with one name are.
    fn shared_name(&self) -> Option<String> {
        let mut seen = HashMap::with_capacity(self.records.len());
        self.records.iter().enumerate().find_map(|(index, record)| {
            let (first, second) =
                (self.place(seen.insert(record.name(), index)?), self.place(index));
            Some(format!("two targets have one name ({first}; {second})"))
        })
    }

    pub(crate) fn place(&self, index: usize) -> String {
        let source = self.origins.partition_point(|(start, _)| *start <= index) - 1;
        self.origins[source].1.place(&self.records[index])
    }
}
