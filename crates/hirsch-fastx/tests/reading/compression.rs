//! Every compression, joined, cut and damaged.

use std::io::Write;

use hirsch_fastx::Repair;
use ruzstd::encoding::{CompressionLevel, compress_to_vec};

use crate::outcome::Outcome;

type Compress = fn(&[u8]) -> Vec<u8>;

const COMPRESSIONS: [(&str, Compress); 4] =
    [("gzip", gzip), ("bzip2", bzip2), ("xz", xz), ("zstd", zstd)];

const TEXTS: [&[u8]; 2] = [b">a\nACGT\n>b\nTT\n", b"@a\nACGT\n+\nIIII\n@b\nTT\n+\nII\n"];

pub(crate) fn gzip(text: &[u8]) -> Vec<u8> {
    gzip_with(flate2::GzBuilder::new(), text)
}

fn gzip_with(builder: flate2::GzBuilder, text: &[u8]) -> Vec<u8> {
    let mut encoder = builder.write(Vec::new(), flate2::Compression::default());
    encoder.write_all(text).unwrap();
    encoder.finish().unwrap()
}

fn bgzf_block(text: &[u8]) -> Vec<u8> {
    let mut block = gzip_with(flate2::GzBuilder::new().extra(&b"BC\x02\0\0\0"[..]), text);
    block[16] = u8::try_from(block.len() - 1).unwrap();
    block
}

fn bzip2(text: &[u8]) -> Vec<u8> {
    let mut encoder = bzip2::write::BzEncoder::new(Vec::new(), bzip2::Compression::fast());
    encoder.write_all(text).unwrap();
    encoder.finish().unwrap()
}

fn xz(text: &[u8]) -> Vec<u8> {
    let options = lzma_rust2::XzOptions::with_preset(0);
    let mut encoder = lzma_rust2::XzWriter::new(Vec::new(), options).unwrap();
    encoder.write_all(text).unwrap();
    encoder.finish().unwrap()
}

fn zstd(text: &[u8]) -> Vec<u8> {
    compress_to_vec(text, CompressionLevel::Fastest)
}

#[test]
fn every_member_is_read() {
    for (name, compress) in COMPRESSIONS {
        assert_eq!(Outcome::of(compress(b"")), Outcome::default(), "{name}");
        for text in TEXTS {
            let members = [&text[..5], b"", &text[5..]].map(compress).concat();
            assert_eq!(Outcome::of(members), Outcome::of(text), "{name}");
        }
        let long = TEXTS[1].repeat(20_000);
        assert_eq!(Outcome::of(compress(&long)).records.len(), 40_000, "{name}");
    }
}

#[test]
fn padding_and_notes_between_members_are_passed() {
    let (text, notes) = (TEXTS[0], b"\x50\x2a\x4d\x18\x02\0\0\0hi".to_vec());
    let frames = [notes.clone(), zstd(&text[..5]), notes.clone(), zstd(&text[5..]), notes];
    assert_eq!(Outcome::of(frames.concat()), Outcome::of(text));
    let streams = [xz(&text[..5]), vec![0; 8], xz(&text[5..]), vec![0; 4]];
    assert_eq!(Outcome::of(streams.concat()), Outcome::of(text));
}

#[test]
fn a_cut_anywhere_is_refused() {
    for (name, compress) in COMPRESSIONS {
        for text in TEXTS {
            let member = compress(text);
            for whole in [&[][..], &member] {
                for length in 6..member.len() {
                    let error = Outcome::of([whole, &member[..length]].concat()).error;
                    assert!(error.ends_with(&format!("{name} data is cut short")), "{error}");
                }
                for length in 1..6 {
                    let cut = [&member, whole, &member[..length]].concat();
                    assert_ne!(Outcome::of(cut).error, "", "{name}, {length}");
                }
            }
        }
    }
}

#[test]
fn damage_is_refused_or_harmless() {
    for (name, compress) in COMPRESSIONS {
        let member = compress(TEXTS[0]);
        let error = Outcome::of([&member[..], TEXTS[1]].concat()).error;
        assert!(error.contains(&format!("the {name} data is damaged")), "{name}: {error}");
        for index in 6..member.len() {
            let mut damaged = member.clone();
            damaged[index] ^= 2;
            let outcome = Outcome::of_stream(std::io::Cursor::new(damaged));
            assert!(!outcome.error.is_empty() || outcome == Outcome::of(TEXTS[0]), "{name}");
        }
    }
}

#[test]
fn bgzf_warns_only_without_its_end_marker() {
    let blocks = [&TEXTS[0][..5], &TEXTS[0][5..], b""].map(bgzf_block);
    assert_eq!(Outcome::of(blocks.concat()), Outcome::of(TEXTS[0]));
    let cut = Outcome::of(blocks[..2].concat());
    assert_eq!(cut.listing(), "a=ACGT b=TT");
    assert_eq!(cut.repairs, [(Repair::MissingEndMarker, None)]);
}

#[test]
fn zeros_may_follow_the_last_member_but_not_stand_for_one() {
    for (name, compress) in COMPRESSIONS {
        for zeros in [1, 7, 512, 100_000] {
            let padded = [compress(TEXTS[0]), vec![0; zeros]].concat();
            assert_eq!(Outcome::of(&padded), Outcome::of(TEXTS[0]), "{name}, {zeros}");
            let holed = Outcome::of([padded, compress(TEXTS[0])].concat());
            assert!(name == "xz" || holed.error.contains("zero bytes in its middle"), "{name}");
        }
    }
    let [data, end] = [TEXTS[0], b""].map(bgzf_block);
    assert_eq!(Outcome::of([&data[..], &end, &[0; 999]].concat()), Outcome::of(TEXTS[0]));
    assert_eq!(Outcome::of([&data[..], &[0; 999]].concat()).repairs.len(), 1);
}
