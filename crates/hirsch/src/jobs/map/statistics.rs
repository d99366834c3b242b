//! Summing a job's [`ReadStatistics`]: each chunk on its worker, and then the chunks in turn.

use std::ops::Range;

use hirsch_align::Op;
use hirsch_fastx::Record;
use hirsch_map::Mapping;
use hirsch_report::internal::{Covered, edits};
use hirsch_report::{Entry, ReadStatistics};

use super::Mapper;
use super::pieces::{Piece, Pieces};

/// The defaults of `samtools stats`: a larger insert size counts as this one, and the mean is over
/// the smallest sizes that hold more than this percentage of the pairs.
const MAX_INSERT_SIZE: usize = 8000;
const BULK_PERCENT: usize = 99;

/// The flags of reads that failed quality control or are duplicates. They add no depth.
const DISCARDED: u16 = 0x600;

/// The statistics of one chunk.
#[derive(Default)]
pub(super) struct ChunkStatistics {
    sums: ReadStatistics,
    /// The stretches that reads' bases are aligned to, each with the index of its record.
    stretches: Vec<(usize, Range<usize>)>,
    insert_sizes: Vec<usize>,
}

impl ChunkStatistics {
    /// If the reads `are_pairs`, each is followed by its mate.
    pub(super) fn of(
        mapper: &Mapper,
        reads: &[Record],
        mappings: &[&Mapping],
        are_pairs: bool,
    ) -> Self {
        let scoring = mapper.mapper().aligner().scoring();
        let pieces = Pieces::of(mappings.iter().copied(), mapper.reference(), scoring);
        let (mut chunk, mut scratch) = (Self::default(), Default::default());
        for (index, (read, mapping)) in reads.iter().zip(mappings).enumerate() {
            let Some((primary, others)) = pieces.of_read(index).split_first() else { continue };
            chunk.sums.mapq30 += usize::from(mapping.quality >= 30);
            let parts = others.iter().filter(|piece| piece.part_quality.is_some());
            for piece in [primary].into_iter().chain(parts) {
                let query = Entry::new(read.name(), read.sequence());
                let record =
                    hirsch_report::Record::new(query, pieces.target(piece), &piece.alignment);
                chunk.sums.edits += edits(&record, &mut scratch);
                chunk.sums.aligned_bases += piece.alignment.query.len();
                if read.bam_flags().unwrap_or(0) & DISCARDED == 0 {
                    chunk.add_stretches(piece);
                }
            }
            if are_pairs && index % 2 == 1 {
                let mate = pieces.of_read(index - 1).first();
                chunk.insert_sizes.extend(mate.and_then(|mate| insert_size(primary, mate)));
            }
        }
        chunk
    }

    fn add_stretches(&mut self, piece: &Piece<'_>) {
        let (mut start, mut end) = (piece.alignment.target.start, piece.alignment.target.start);
        for (op, length) in piece.alignment.cigar.runs().filter(|(op, _)| op.has_target()) {
            if op == Op::Deletion {
                self.stretches.push((piece.record, start..end));
                start = end + length;
            }
            end += length;
        }
        self.stretches.push((piece.record, start..end));
    }
}

/// `TLEN`, without its sign.
fn insert_size(read: &Piece<'_>, mate: &Piece<'_>) -> Option<usize> {
    let [own, other] = [read, mate].map(|piece| &piece.alignment.target);
    (read.record == mate.record).then(|| own.end.max(other.end) - own.start.min(other.start))
}

/// The statistics of the chunks so far.
pub(super) struct JobStatistics {
    sums: ReadStatistics,
    /// Where each record starts, if all are laid end to end.
    starts: Vec<usize>,
    covered: Covered,
    /// The pairs of each insert size.
    pairs: Vec<usize>,
}

impl JobStatistics {
    pub(super) fn new(mapper: &Mapper) -> Self {
        let (reference, mut sums) = (mapper.reference(), ReadStatistics::default());
        let mut starts = Vec::with_capacity(reference.len());
        for record in 0..reference.len() {
            starts.push(sums.reference_bases);
            sums.reference_bases += reference.length(record);
        }
        let covered = Covered::new(sums.reference_bases);
        Self { sums, starts, covered, pairs: vec![0; MAX_INSERT_SIZE + 1] }
    }

    pub(super) fn add(&mut self, chunk: ChunkStatistics) {
        self.sums.mapq30 += chunk.sums.mapq30;
        self.sums.aligned_bases += chunk.sums.aligned_bases;
        self.sums.edits += chunk.sums.edits;
        for (record, stretch) in chunk.stretches {
            self.sums.total_depth += stretch.len();
            self.covered
                .add(self.starts[record] + stretch.start..self.starts[record] + stretch.end);
        }
        chunk.insert_sizes.into_iter().for_each(|size| self.pairs[size.min(MAX_INSERT_SIZE)] += 1);
    }

    pub(super) fn finish(mut self) -> ReadStatistics {
        self.sums.covered_bases = self.covered.count(0..self.sums.reference_bases);
        let all: usize = self.pairs.iter().sum();
        for (size, &pairs) in self.pairs.iter().enumerate() {
            if 100 * self.sums.sized_pairs > BULK_PERCENT * all {
                break;
            }
            self.sums.sized_pairs += pairs;
            self.sums.total_insert_size += size * pairs;
        }
        self.sums
    }
}
