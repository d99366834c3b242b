//! The sorter against a stable sort in memory, and its index against a scan of all records.

use std::io::Cursor;
use std::num::NonZero;

use noodles_bam::{self as bam, bai};
use noodles_core::{Position, Region};
use noodles_csi::{self as csi, BinningIndex};
use noodles_sam::Header;
use noodles_sam::alignment::RecordBuf;
use noodles_sam::alignment::io::Write as _;
use noodles_sam::alignment::record::Flags;
use noodles_sam::alignment::record::cigar::Op;
use noodles_sam::alignment::record::cigar::op::Kind;
use noodles_sam::header::record::value::Map;
use noodles_sam::header::record::value::map::ReferenceSequence;

use super::*;
use crate::Error;

const BAI_LIMIT: usize = 1 << 29;

/// Three references of one length, of which the second has no records.
struct Case {
    length: usize,
    header: Header,
    records: Vec<RecordBuf>,
}

impl Case {
    /// The records lie in the references' last 200,000 bases, and many tie.
    fn new(length: usize, count: usize) -> Self {
        let reference = Map::<ReferenceSequence>::new(NonZero::new(length).unwrap());
        let add = |header: noodles_sam::header::Builder, name| {
            header.add_reference_sequence(name, reference.clone())
        };
        let header = ["a", "b", "c"].into_iter().fold(Header::builder(), add).build();
        let mut state = 1_u64;
        let mut below = |bound: usize| {
            state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
            (state >> 33) as usize % bound
        };
        let record = |number: usize| {
            // One record is larger than a block.
            let letters = if number == 77 { 2 * BLOCK_BYTES } else { 50 + below(400) };
            let bases = Vec::from_iter((0..letters).map(|_| b"ACGT"[below(4)]));
            let record =
                RecordBuf::builder().set_name(number.to_string()).set_sequence(bases.into());
            let room = 1000 * (1 + below(200));
            let placed = |record: noodles_sam::alignment::record_buf::Builder, reference| {
                let start = Position::new(length - room + 1).unwrap();
                record.set_reference_sequence_id(reference).set_alignment_start(start)
            };
            let span = 1 + below(if number.is_multiple_of(50) { room } else { 300 });
            let cigar =
                [(Kind::Match, 1), (Kind::Deletion, span - 1), (Kind::SoftClip, letters - 1)];
            let cigar = cigar.into_iter().map(|(kind, length)| Op::new(kind, length)).collect();
            let strand = [Flags::empty(), Flags::REVERSE_COMPLEMENTED][below(2)];
            match below(10) {
                0 => record.set_flags(Flags::UNMAPPED),
                1 => placed(record, 0).set_flags(Flags::UNMAPPED),
                _ => placed(record, 2 * below(2)).set_flags(strand).set_cigar(cigar),
            }
            .build()
        };
        Self { length, header, records: (0..count).map(record).collect() }
    }

    fn sort(&self, options: &SortOptions, threads: usize) -> Result<(Vec<u8>, BamIndex)> {
        let runner = Runner::new().with_threads(threads)?;
        let mut sorter = Sorter::new(options, &runner);
        for chunk in self.records.chunks(100) {
            let mut writer = bam::io::Writer::from(Vec::new());
            chunk
                .iter()
                .try_for_each(|record| writer.write_alignment_record(&self.header, record))?;
            sorter.push(writer.get_ref())?;
        }
        let (mut writer, mut header) = (bam::io::Writer::from(Vec::new()), Vec::new());
        writer.write_header(&self.header)?;
        sorting::compress(writer.get_ref(), &mut header);
        let mut out = Vec::new();
        sorter.finish(&header, &[self.length; 3], &mut out).map(|index| (out, index))
    }

    fn sorted(&self) -> Vec<RecordBuf> {
        let mut records = self.records.clone();
        records.sort_by_key(|record| {
            let reference = record.reference_sequence_id().unwrap_or(usize::MAX);
            (reference, record.alignment_start(), record.flags().is_reverse_complemented())
        });
        records
    }

    /// Each of many regions has the records that a scan finds.
    fn check_regions(&self, bytes: &[u8], index: &impl BinningIndex) {
        let (mut reader, sorted) = (bam::io::Reader::new(Cursor::new(bytes)), self.sorted());
        for (reference, name) in ["a", "b", "c"].into_iter().enumerate() {
            for start in (self.length - 210_000..self.length).step_by(7001) {
                let [first, last] = [start, self.length.min(start + 400)]
                    .map(|position| Position::new(position).unwrap());
                let query = reader.query(&self.header, index, &Region::new(name, first..=last));
                let found: Vec<_> = (query.unwrap().records())
                    .map(|record| record.unwrap().name().unwrap().to_owned())
                    .collect();
                let overlaps = |record: &&RecordBuf| {
                    record.reference_sequence_id() == Some(reference)
                        && record.alignment_start() <= Some(last)
                        && record.alignment_end() >= Some(first)
                };
                let names = sorted.iter().filter(overlaps).map(|record| record.name().unwrap());
                assert_eq!(found, Vec::from_iter(names), "{name}:{start}");
            }
        }
        let unplaced = sorted.iter().filter(|record| record.alignment_start().is_none()).count();
        assert_eq!(index.unplaced_unmapped_record_count(), Some(unplaced as u64));
    }
}

fn written(index: &BamIndex) -> Vec<u8> {
    let mut bytes = Vec::new();
    index.write(&mut bytes).unwrap();
    bytes
}

#[test]
fn neither_memory_nor_threads_change_a_byte_of_the_stable_order() {
    for count in [0, 1, 8000] {
        let case = Case::new(300_000, count);
        let (bytes, index) = case.sort(&SortOptions::default(), 1).unwrap();
        let mut reader = bam::io::Reader::new(&bytes[..]);
        let header = reader.read_header().unwrap();
        let records: Vec<_> = reader.record_bufs(&header).map(Result::unwrap).collect();
        assert!(records == case.sorted() && bytes.ends_with(&sorting::end_marker()));
        // The runs are merged at once, in two rounds, and two at a time.
        for (memory, threads) in [(8 * BLOCK_BYTES, 2), (2 * BLOCK_BYTES, 1), (0, 3)] {
            let spilled = case.sort(&SortOptions::default().memory(memory), threads).unwrap();
            assert!(spilled.0 == bytes && written(&spilled.1) == written(&index), "{memory}");
        }
    }
}

#[test]
fn a_region_is_found_through_bai_as_far_as_that_reaches_and_through_csi_beyond() {
    for (length, extension) in [(BAI_LIMIT, "bai"), (BAI_LIMIT + 1, "csi"), (i32::MAX as _, "csi")]
    {
        let case = Case::new(length, 4000);
        let (bytes, index) = case.sort(&SortOptions::default(), 2).unwrap();
        assert_eq!(index.extension(), extension);
        let index = &written(&index)[..];
        match extension {
            "bai" => case.check_regions(&bytes, &bai::io::Reader::new(index).read_index().unwrap()),
            _ => case.check_regions(&bytes, &csi::io::Reader::new(index).read_index().unwrap()),
        }
    }
}

#[test]
fn only_records_that_exceed_the_memory_need_the_folder() {
    let (case, folder) = (Case::new(300_000, 200), tempfile::tempdir().unwrap());
    let missing = SortOptions::default().folder(folder.path().join("missing"));
    assert!(case.sort(&missing, 1).is_ok());
    assert!(matches!(case.sort(&missing.memory(1000), 1), Err(Error::Spill { .. })));
    case.sort(&SortOptions::default().folder(folder.path()).memory(1000), 1).unwrap();
    assert_eq!(folder.path().read_dir().unwrap().count(), 0);
}
