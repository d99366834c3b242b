//! The Hamming distance: letters are compared position by position, without gaps.

use crate::{Alignment, Alphabet, Cigar, Error, Op};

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

/// Tells whether two codes are definite letters that differ.
fn snp_test(alphabet: Alphabet) -> impl Fn(u8, u8) -> bool {
    let letters: &[u8] = if alphabet == Alphabet::Dna { b"ACGT" } else { b"ACDEFGHIKLMNPQRSTVWY" };
    let bit = |&letter: &u8| 1_u32 << alphabet.codes()[usize::from(letter)];
    let definite: u32 = letters.iter().map(bit).sum();
    move |q, t| q != t && definite >> q & definite >> t & 1 == 1
}

pub(super) fn snps(query: &[u8], target: &[u8], alphabet: Alphabet) -> u64 {
    let is_snp = snp_test(alphabet);
    let count = |(query, target): (&[u8], &[u8])| {
        query.iter().zip(target).filter(|&(&q, &t)| is_snp(q, t)).count() as u64
    };
    query
        .chunks(CHUNK)
        .zip(target.chunks(CHUNK))
        .filter(|(query, target)| query != target)
        .map(count)
        .sum()
}

/// Every column but a SNP is a match.
pub(super) fn snp_alignment(query: &[u8], target: &[u8], alphabet: Alphabet) -> Alignment {
    columns(query, target, snp_test(alphabet))
}

pub(super) fn alignment(query: &[u8], target: &[u8]) -> Alignment {
    columns(query, target, |q, t| q != t)
}

fn columns(query: &[u8], target: &[u8], differ: impl Fn(u8, u8) -> bool) -> Alignment {
    let column = |(&q, &t)| (if differ(q, t) { Op::Mismatch } else { Op::Match }, 1);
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
