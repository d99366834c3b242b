//! Merging sorted runs into one sequence of blocks.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::collections::binary_heap::PeekMut;
use std::iter;

use hirsch_align::internal::prefetch;
use hirsch_report::internal::sorting;

use super::record::BamRecord;
use crate::Result;

/// A block has the whole records that fit in this many bytes, or else one record. It is what a
/// thread compresses at a time, and what is read of a spilled run at a time.
pub(super) const BLOCK_BYTES: usize = 4 * sorting::MAX_DATA;

/// Held records are taken in no order of memory, so each is fetched this many records ahead of its
/// turn, for as many cache lines as a short read has.
const AHEAD: usize = 8;
const FETCHED_LINES: usize = 7;
const LINE_BYTES: usize = 64;

/// Replaces a block with the next one of its run, or empties it at the run's end.
type Refill<'a> = Box<dyn FnMut(&mut Vec<u8>) -> Result<()> + Send + 'a>;

/// The sorted records that are left of a run.
pub(super) enum Run<'a> {
    Held { records: &'a [u8], order: &'a [(u64, usize)] },
    Spilled { block: Vec<u8>, next: usize, refill: Refill<'a> },
}

impl Run<'_> {
    /// The key of the next record, which is loaded if need be.
    fn key(&mut self) -> Result<Option<u64>> {
        match self {
            Self::Held { order, .. } => Ok(order.first().map(|&(key, _)| key)),
            Self::Spilled { block, next, refill } => {
                if *next == block.len() {
                    *next = 0;
                    refill(block)?;
                }
                Ok(BamRecord::first(&block[*next..]).map(BamRecord::key))
            }
        }
    }

    /// Moves the next record, whose key was just given, into a block. Returns false if that is full.
    fn move_into(&mut self, out: &mut Vec<u8>) -> bool {
        let rest = match self {
            Self::Held { records, order } => {
                if let Some(&(_, later)) = order.get(AHEAD) {
                    (0..FETCHED_LINES)
                        .for_each(|line| prefetch(records.get(later + line * LINE_BYTES)));
                }
                &records[order[0].1..]
            }
            Self::Spilled { block, next, .. } => &block[*next..],
        };
        let BamRecord(record) = BamRecord::first(rest).expect("the run has a record");
        let length = record.len();
        if !out.is_empty() && out.len() + length > BLOCK_BYTES {
            return false;
        }
        out.extend_from_slice(record);
        match self {
            Self::Held { order, .. } => *order = &order[1..],
            Self::Spilled { next, .. } => *next += length,
        }
        true
    }
}

/// All records in order. Of those that tie, an earlier run's come first.
pub(super) fn merge(mut runs: Vec<Run<'_>>) -> impl Iterator<Item = Result<Vec<u8>>> + Send {
    let (mut heads, mut unopened) = (BinaryHeap::new(), 0..runs.len());
    let mut next = move || {
        for number in &mut unopened {
            heads.extend(runs[number].key()?.map(|key| Reverse((key, number))));
        }
        let mut block = Vec::with_capacity(BLOCK_BYTES);
        while let Some(mut head) = heads.peek_mut() {
            let Reverse((_, number)) = *head;
            if !runs[number].move_into(&mut block) {
                break;
            }
            match runs[number].key()? {
                Some(key) => *head = Reverse((key, number)),
                None => drop(PeekMut::pop(head)),
            }
        }
        Ok(Some(block).filter(|block| !block.is_empty()))
    };
    iter::from_fn(move || next().transpose())
}
