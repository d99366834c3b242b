//! The `NM` and `MD` tags.
//!
//! They compare letters as samtools does, whatever the scoring: equal codes match, except N.

use hirsch_align::{Cigar, Op};

use crate::{Record, field};

const LETTERS: &[u8; 15] = b"ACMGRSVTWYHKDBU";

/// Maps each byte to one of the 15 base codes that BAM stores: upper case, T for U, and N for
/// anything else.
static BASES: [u8; 256] = table(b"ACMGRSVTWYHKDBT");
static PAIRED_BASES: [u8; 256] = table(b"TGKCYSBAWRDMHVA");

const fn table(bases: &[u8; 15]) -> [u8; 256] {
    let mut table = [b'N'; 256];
    let mut i = 0;
    while i < LETTERS.len() {
        table[LETTERS[i] as usize] = bases[i];
        table[LETTERS[i].to_ascii_lowercase() as usize] = bases[i];
        i += 1;
    }
    table
}

fn base(letter: u8) -> u8 {
    BASES[usize::from(letter)]
}

/// Appends letters normalised by [`base`], or their reverse complement.
pub(super) fn push_bases(letters: &[u8], is_reverse: bool, out: &mut Vec<u8>) {
    // Most reads have only A, C, G and T, which need no table. Of the four, C and G have bit 1 set.
    let is_plain = |letter: u8| (letter == b'A') | (letter | 4 == b'G') | (letter == b'T');
    let are_plain = field::all(letters, is_plain);
    let paired = |bases: u64| {
        let is_strong = bases >> 1 & field::spread(1);
        bases ^ field::spread(b'A' ^ b'T') ^ (is_strong * u64::from(b'A' ^ b'T' ^ b'C' ^ b'G'))
    };
    match is_reverse {
        true if are_plain => field::reversed(letters, paired, out),
        false if are_plain => out.extend_from_slice(letters),
        true => out.extend(letters.iter().rev().map(|&letter| PAIRED_BASES[usize::from(letter)])),
        false => out.extend(letters.iter().map(|&letter| base(letter))),
    }
}

/// A record's `NM`. The buffers are scratch space.
pub fn edits(record: &Record<'_>, [bases, md]: &mut [Vec<u8>; 2]) -> usize {
    bases.clear();
    push_bases(&record.query.letters[record.alignment.query.clone()], record.is_reverse(), bases);
    differences(&record.alignment.cigar, bases, record.target_letters(), md)
}

/// Returns the `NM` of the aligned letters, and writes their `MD` to `md`. The query must be
/// normalised by [`base`], and on the target's strand.
pub(super) fn differences(
    cigar: &Cigar,
    mut query: &[u8],
    mut target: &[u8],
    md: &mut Vec<u8>,
) -> usize {
    let (mut edits, mut equal) = (0, 0);
    md.clear();
    for (op, length) in cigar.runs() {
        match op {
            Op::Match if are_identical(&query[..length], &target[..length]) => equal += length,
            Op::Match | Op::Mismatch => {
                for (&read, &reference) in query[..length].iter().zip(target) {
                    if read == base(reference) && read != b'N' {
                        equal += 1;
                    } else {
                        field::run(std::mem::take(&mut equal), reference.to_ascii_uppercase(), md);
                        edits += 1;
                    }
                }
            }
            Op::Insertion => edits += length,
            Op::Deletion => {
                field::run(std::mem::take(&mut equal), b'^', md);
                md.extend(target[..length].iter().map(u8::to_ascii_uppercase));
                edits += length;
            }
        }
        query = &query[if op.has_query() { length } else { 0 }..];
        target = &target[if op.has_target() { length } else { 0 }..];
    }
    field::integer(equal, md);
    edits
}

/// The fast check that a run of matches has only equal bases and no N.
fn are_identical(read: &[u8], reference: &[u8]) -> bool {
    read == reference && field::all(read, |base| base != b'N')
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_byte_gives_the_base_of_the_tables() {
        for letter in 0..=u8::MAX {
            let mut out = Vec::new();
            push_bases(&[letter, b'C'], false, &mut out);
            push_bases(&[letter, b'C'], true, &mut out);
            assert_eq!(out, [base(letter), b'C', b'G', PAIRED_BASES[usize::from(letter)]]);
        }
    }
}
