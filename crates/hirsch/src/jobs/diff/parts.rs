//! A sample's alignments to the reference, and the order in which they lie.

use std::ops::Range;

use hirsch_align::{Cigar, Strand};
use hirsch_fastx::Record;
use hirsch_map::{Mapper, Read};
use hirsch_report::internal::{Block, Genome};

use super::ranges;
use crate::Result;

/// A contig is cut at a run of so many unknown letters. Such a run says nothing of its true length,
/// and to align it would give gaps that are not there.
const MIN_BREAK: usize = 10;

/// An alignment with a lower mapping quality has a rival, and so is not one to one.
const MIN_QUALITY: u8 = 20;

/// A block with fewer bases of the reference to itself is no rearrangement. Most such blocks are
/// mobile elements.
const MIN_REARRANGED: usize = 2000;

/// A sample's contigs end to end, in upper case and with T for U.
pub(super) struct Contigs {
    pub letters: Vec<u8>,
    ranges: Vec<Range<usize>>,
}

pub(super) struct Part {
    pub block: Block,
    /// Along the reference.
    pub cigar: Cigar,
    contig: usize,
}

impl Contigs {
    pub(super) fn new(records: &[Record]) -> Self {
        let (mut letters, mut ranges) = (Vec::new(), Vec::new());
        for record in records {
            ranges.push(letters.len()..letters.len() + record.sequence().len());
            let upper = record.sequence().iter().map(u8::to_ascii_uppercase);
            letters.extend(upper.map(|letter| if letter == b'U' { b'T' } else { letter }));
        }
        Self { letters, ranges }
    }

    /// The alignments that have no rival. `unknown` is the runs of other letters than bases.
    pub(super) fn map(
        &self,
        unknown: &[Range<usize>],
        mapper: &Mapper<'_>,
        genome: &Genome<'_>,
    ) -> Result<Vec<Part>> {
        let breaks = unknown.iter().filter(|run| run.len() >= MIN_BREAK).cloned();
        let pieces = ranges::without(&self.ranges, breaks.collect());
        // Without its name, a piece aligns alike whatever its contig is called.
        let reads =
            Vec::from_iter(pieces.iter().map(|piece| Read::new(b"", &self.letters[piece.clone()])));
        let mut parts = Vec::new();
        for (piece, mapping) in pieces.iter().zip(mapper.map(&reads)?) {
            let contig = self.ranges.partition_point(|contig| contig.end <= piece.start);
            let first = mapping.placements.into_iter().take(1).map(|best| (best, mapping.quality));
            let others =
                mapping.supplementary.into_iter().map(|part| (part.placement, part.quality));
            for (placement, _) in first.chain(others).filter(|part| part.1 >= MIN_QUALITY) {
                let (alignment, record) = (placement.alignment, genome.starts[placement.record]);
                let block = Block {
                    reference: record + alignment.target.start..record + alignment.target.end,
                    sample: piece.start + alignment.query.start..piece.start + alignment.query.end,
                    is_reverse: alignment.strand == Strand::Reverse,
                };
                parts.push(Part { block, cigar: alignment.cigar, contig });
            }
        }
        parts.sort_by_key(|part| (part.block.reference.start, part.block.sample.start));
        Ok(parts)
    }
}

/// The breakpoints: two blocks that follow each other in a contig, and not in the reference. A
/// record's last block is followed by its first, since a circle may be opened anywhere.
pub(super) fn rearrangements(parts: &[Part], known: &[Range<usize>], genome: &Genome<'_>) -> usize {
    let own = |part: &Part| {
        ranges::within(known, part.block.reference.clone()).map(|own| own.len()).sum::<usize>()
    };
    let large = Vec::from_iter(parts.iter().filter(|part| own(part) >= MIN_REARRANGED));
    let record = |part: &Part| genome.record_at(part.block.reference.start);
    let mut next = Vec::new();
    for same in large.chunk_by(|a, b| record(a) == record(b)) {
        let first = next.len();
        next.extend((1..=same.len()).map(|after| first + after % same.len()));
    }
    let mut along_sample = Vec::from_iter(0..large.len());
    along_sample.sort_by_key(|&index| large[index].block.sample.start);
    let is_breakpoint = |&&[a, b]: &&[usize; 2]| {
        let is_collinear = match [a, b].map(|index| large[index].block.is_reverse) {
            [false, false] => next[a] == b,
            [true, true] => next[b] == a,
            _ => false,
        };
        large[a].contig == large[b].contig && !is_collinear
    };
    along_sample.array_windows().filter(is_breakpoint).count()
}
