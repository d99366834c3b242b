//! Refusing a record that would not fit under a cap on the memory, such as `ulimit -v`.
//!
//! An allocation that fails ends a Rust program at once, with no word of the cause and no cleaning
//! up. So the memory that a large record is about to take is asked for first, and given back
//! untouched.

use hirsch_fastx::Record;

use super::Origin;
use crate::{Error, Result};

/// Smaller allocations are not tested beforehand.
const LARGE: usize = 8 << 20;

/// What buffers, tables and the allocator's own reserves take besides.
const OVERHEAD: usize = 96 << 20;

/// The bytes for each letter of any record: its codes on both strands, and a copy.
pub(super) const WORKING: usize = 4;

/// The bytes for each letter of a query that is aligned, which also needs a column of the table.
pub(super) const ALIGNING: usize = 20;

/// The bytes that indexing a reference takes: 3 for each letter, and up to twice that for a small
/// one, whose index is denser.
pub(super) fn for_indexing(letters: usize) -> usize {
    const DENSE_LETTERS: usize = 1 << 25;
    3 * (letters + letters.min(DENSE_LETTERS))
}

/// Fails, naming the record, unless `bytes` more can be allocated.
pub(super) fn require(bytes: usize, origin: &Origin, record: &Record) -> Result<()> {
    let mut trial = Vec::<u8>::new();
    if bytes >= LARGE && trial.try_reserve_exact(bytes + OVERHEAD).is_err() {
        let megabytes = (bytes + OVERHEAD).div_ceil(1_000_000);
        let cause = format!("there is not enough memory; it needs about {megabytes} MB more");
        return Err(Error::at(origin.place(record), cause));
    }
    // An allocation that is never used may be optimised away, and so always succeed.
    std::hint::black_box(&trial);
    Ok(())
}

/// The bytes that a record takes, without its qualities.
pub(super) fn of_record(record: &Record) -> usize {
    size_of::<Record>() + record.name().len() + record.sequence().len() + record.comment().len()
}
