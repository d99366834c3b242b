//! The Hamming distance: letters are compared position by position, without gaps.

use crate::{Alignment, Cigar, Error, Op};

/// How many letters are compared at a time. Their count of differences fits a byte, so the compiler
/// can use 8-bit lanes.
const CHUNK: usize = 224;

pub(super) fn check(query: usize, target: usize) -> Result<(), Error> {
    if query == target { Ok(()) } else { Err(Error::UnequalLengths { query, target }) }
}

/// The number of differences. Counting stops once the count is over `max_distance`, and that
/// partial count is returned.
pub(super) fn distance(query: &[u8], target: &[u8], max_distance: u64) -> u64 {
    let mut distance = 0;
    for (query, target) in query.chunks(CHUNK).zip(target.chunks(CHUNK)) {
        distance += u64::from(query.iter().zip(target).map(|(q, t)| u8::from(q != t)).sum::<u8>());
        if distance > max_distance {
            break;
        }
    }
    distance
}

pub(super) fn alignment(query: &[u8], target: &[u8]) -> Alignment {
    let column = |(q, t)| (if q == t { Op::Match } else { Op::Mismatch }, 1);
    let cigar: Cigar = query.iter().zip(target).map(column).collect();
    let score = cigar.count(Op::Mismatch) as i64;
    Alignment {
        score,
        query: 0..query.len(),
        target: 0..target.len(),
        cigar,
        ..Alignment::default()
    }
}
