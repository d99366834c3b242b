//! Unaligned BAM.

use std::io::Cursor;

use hirsch_fastx::{Reader, Record};
use noodles_sam::alignment::io::Write as _;

use crate::outcome::Outcome;

const HEADER: &str = "@HD\tVN:1.6\n@SQ\tSN:chr\tLN:99\n@RG\tID:a\tSM:x\n@RG\tID:b\n";
const TAGS: &str = "RG:Z:a\tMM:Z:C+m,0;\tML:B:C,255,3\tqs:f:9.5\tts:i:-70000\ttp:A:x\tXH:H:1F";

/// BAM of reads that are given as name, flag, letters, qualities and tags.
fn bam(reads: &[[&str; 5]]) -> Vec<u8> {
    let line = |[name, flag, letters, qualities, tags]: &[&str; 5]| {
        let place = if *flag == "0" { "chr\t1\t60\t4M" } else { "*\t0\t0\t*" };
        format!("{name}\t{flag}\t{place}\t*\t0\t0\t{letters}\t{qualities}\t{tags}\n")
    };
    let text = HEADER.to_owned() + &reads.iter().map(line).collect::<String>();
    let mut sam = noodles_sam::io::Reader::new(text.as_bytes());
    let (header, mut bam) = (sam.read_header().unwrap(), noodles_bam::io::Writer::new(Vec::new()));
    bam.write_header(&header).unwrap();
    sam.records().for_each(|read| bam.write_alignment_record(&header, &read.unwrap()).unwrap());
    bam.into_inner().finish().unwrap()
}

fn sample() -> Vec<u8> {
    bam(&[
        ["one", "4", "ACGTN", "!I5~#", TAGS],
        ["pair", "77", "AAC", "*", "RG:Z:b"],
        ["pair", "157", "AACR", "ABCD", "RG:Z:b"],
    ])
}

#[test]
fn reads_come_as_sequenced_with_their_tags_groups_and_mates() {
    assert_eq!(Outcome::of(sample()).listing(), "one=ACGTN pair/1=AAC pair/2=YGTT");
    let reader = Reader::new("in", Cursor::new(sample())).unwrap().with_comments().with_phred64();
    assert_eq!(reader.read_groups(), ["@RG\tID:a\tSM:x", "@RG\tID:b"]);
    let reads: Vec<Record> = reader.map(Result::unwrap).collect();
    let qualities = [Some(&b"!I5~#"[..]), None, Some(b"DCBA")];
    assert!(reads.iter().map(Record::quality).eq(qualities));
    assert!(reads.iter().map(Record::mate).eq([None, Some(1), Some(2)]));
    assert_eq!(reads[0].comment(), TAGS.as_bytes());
}

#[test]
fn an_aligned_read_is_refused_with_the_command_that_helps() {
    let error =
        Outcome::of(bam(&[["a", "4", "A", "*", TAGS], ["b", "0", "ACGT", "*", TAGS]])).error;
    assert!(error.starts_with("in: read 2: record 'b': this BAM is aligned"), "{error}");
    assert!(error.contains("samtools fastq"));
}

#[test]
fn a_cut_file_is_an_error_wherever_it_is_cut() {
    let packed = sample();
    for end in 2..packed.len() {
        let error = Outcome::of(&packed[..end]).error;
        assert!(error.starts_with("in: ") && error.contains("cut short"), "{end}: {error}");
    }
    let error = Outcome::of(&packed[..packed.len() - 28]).error;
    assert_eq!(error, "in: read 4: the BAM data is cut short: its end marker is missing");
}

#[test]
fn a_damaged_read_is_an_error_that_numbers_it() {
    let mut plain = Vec::new();
    std::io::copy(&mut flate2::read::MultiGzDecoder::new(&sample()[..]), &mut plain).unwrap();
    let name = plain.windows(5).position(|bytes| bytes == b"pair\0").unwrap();
    // Before the name are the 32 fixed bytes of a read, and before those its length.
    let (length, letters) = (name - 36, name - 16);
    for (at, value, cause) in [
        (length, 0, "damaged"),
        (length, 1 << 29, "cut short"),
        (length, (1 << 29) + 1, "damaged"),
        (letters, 900, "damaged"),
        (letters, 2, "damaged"),
        (name, 0x0909_0909_u32, "damaged"),
    ] {
        let mut damaged = plain.clone();
        damaged[at..at + 4].copy_from_slice(&value.to_le_bytes());
        let error = Outcome::of(damaged).error;
        assert!(error.starts_with("in: read 2: ") && error.contains(cause), "{value}: {error}");
    }
}
