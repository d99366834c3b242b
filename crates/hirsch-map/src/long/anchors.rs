//! Exact matches between a long read and the reference.

use std::cmp::Reverse;

use hirsch_align::Strand;

use super::LongRead;
use crate::prefetch::prefetch;

/// Longer matches are cut up, so that anchors which follow each other also start near each other.
pub(super) const LONGEST: usize = 256;

/// The reference letters of a diagonal are prefetched this many diagonals ahead.
const AHEAD: usize = 8;

/// Equal letters of the read, on one strand, and of a record. N equals N here, so that a chain
/// follows a scaffold through its gaps.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Anchor {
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
            prefetch(read.genome.index.reference().all().get((diagonal + *query as i64) as usize));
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
    let offset = position - reference.positions(record).start;
    let (query, target) =
        (read.on(strand).split_at(hit.query), reference.letters(record).split_at(offset));
    let (before, after) = (common_suffix(query.0, target.0), common_prefix(query.1, target.1));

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

fn common_prefix(a: &[u8], b: &[u8]) -> usize {
    let words = a.as_chunks::<8>().0.iter().zip(b.as_chunks::<8>().0);
    let done = 8 * words.take_while(|(a, b)| a == b).count();
    done + a[done..].iter().zip(&b[done..]).take_while(|(a, b)| a == b).count()
}

fn common_suffix(a: &[u8], b: &[u8]) -> usize {
    let words = a.as_rchunks::<8>().1.iter().rev().zip(b.as_rchunks::<8>().1.iter().rev());
    let done = 8 * words.take_while(|(a, b)| a == b).count();
    let (a, b) = (&a[..a.len() - done], &b[..b.len() - done]);
    done + a.iter().rev().zip(b.iter().rev()).take_while(|(a, b)| a == b).count()
}
