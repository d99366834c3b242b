//! Exact matches between a long read and the reference.

use std::cmp::Reverse;

use hirsch_align::Strand;

use super::LongRead;
use crate::Reference;

/// Longer matches are cut up, so that anchors which follow each other also start near each other.
pub(super) const LONGEST: usize = 256;

/// The reference letters of a diagonal are prefetched this many diagonals ahead.
const AHEAD: usize = 8;

/// A match is extended by unpacking this many letters of the reference at a time.
const STEP: usize = 32;

/// Equal letters of the read, on one strand, and of a record. N equals N here, so that a chain
/// follows a scaffold through its gaps.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Anchor {
    pub is_reverse: bool,
    pub record: u32,
    pub target: usize,
    pub query: usize,
    pub length: usize,
}

/// An occurrence of a seed.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Hit {
    pub diagonal: i64,
    pub query: usize,
}

/// Extends the hits of one strand to maximal exact matches, adds those as anchors, and returns
/// whether it got through all hits. In a tandem array every diagonal has a long match, which is cut
/// into many anchors. So diagonals with the most hits go first, and it stops once cutting has added
/// `spare` anchors.
pub(super) fn add_anchors(
    read: &LongRead,
    strand: Strand,
    hits: &mut [Hit],
    mut spare: usize,
    anchors: &mut Vec<Anchor>,
) -> bool {
    hits.sort_unstable();
    let mut diagonals: Vec<_> = hits.chunk_by(|a, b| a.diagonal == b.diagonal).collect();
    if diagonals.len().saturating_mul(read.len() / LONGEST) > spare {
        let tie_hash = |hits: &[Hit]| read.tie_break.hash(0, hits[0].diagonal, strand);
        diagonals.sort_by_cached_key(|hits| (Reverse(hits.len()), tie_hash(hits)));
    }
    for (number, hits) in diagonals.iter().enumerate() {
        if let Some([Hit { diagonal, query }, ..]) = diagonals.get(number + AHEAD) {
            read.genome.reference().packed().prefetch((diagonal + *query as i64) as usize);
        }
        let mut done = 0;
        for &hit in *hits {
            if hit.query >= done {
                let before = anchors.len();
                done = widen(read, strand, hit, anchors);
                let extra = (anchors.len() - before).saturating_sub(1);
                let Some(left) = spare.checked_sub(extra) else { return false };
                spare = left;
            }
        }
    }
    true
}

/// Adds the longest match around a hit, within its record. Returns where that ends in the read.
fn widen(read: &LongRead, strand: Strand, hit: Hit, anchors: &mut Vec<Anchor>) -> usize {
    let (reference, position) =
        (read.genome.index.reference(), (hit.diagonal + hit.query as i64) as usize);
    let record = reference.record_at(position);
    let bounds = reference.positions(record);
    let (offset, (head, tail)) = (position - bounds.start, read.on(strand).split_at(hit.query));
    let before = common_suffix(&head[head.len().saturating_sub(offset)..], reference, position);
    let after = common_prefix(&tail[..tail.len().min(bounds.end - position)], reference, position);

    // The hit may be false: the index reads N as A, and its words run from one record into the
    // next.
    let total = if before + after < read.seed_length() { 0 } else { before + after };
    let parts = total.div_ceil(LONGEST);
    anchors.extend((0..parts).map(|part| {
        let [start, end] = [part, part + 1].map(|part| part * total / parts);
        Anchor {
            is_reverse: strand == Strand::Reverse,
            record: record as u32,
            target: offset - before + start,
            query: hit.query - before + start,
            length: end - start,
        }
    }));
    hit.query + after
}

/// How many of the first letters equal those of the reference from `position` on.
fn common_prefix(letters: &[u8], reference: &Reference, position: usize) -> usize {
    let (mut done, mut buffer) = (0, [0; STEP]);
    for letters in letters.chunks(STEP) {
        reference.unpack(position + done, &mut buffer[..letters.len()]);
        let words = letters.as_chunks::<8>().0.iter().zip(buffer.as_chunks::<8>().0);
        let whole = 8 * words.take_while(|(a, b)| a == b).count();
        let equal = whole
            + letters[whole..].iter().zip(&buffer[whole..]).take_while(|(a, b)| a == b).count();
        done += equal;
        if equal < STEP {
            break;
        }
    }
    done
}

/// How many of the last letters equal those of the reference before `position`.
fn common_suffix(letters: &[u8], reference: &Reference, position: usize) -> usize {
    let (mut done, mut buffer) = (0, [0; STEP]);
    for letters in letters.rchunks(STEP) {
        let target = &mut buffer[..letters.len()];
        reference.unpack(position - done - letters.len(), target);
        let equal =
            letters.iter().rev().zip(target.iter().rev()).take_while(|(a, b)| a == b).count();
        done += equal;
        if equal < STEP {
            break;
        }
    }
    done
}
