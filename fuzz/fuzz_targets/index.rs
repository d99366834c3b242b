//! Any bytes give an error, or an index that can be mapped to and written out again.

#![no_main]

use hirsch_align::{Aligner, Mode, Scoring, SimdLevel, Strands};
use hirsch_map::{Index, Mapper, Read};

/// The bytes with their checksums made right, so that a change reaches what lies behind those.
fn with_checksums(bytes: &[u8]) -> Option<Vec<u8>> {
    let mut bytes = bytes.to_vec();
    let number = |at: usize| Some(u32::from_le_bytes(*bytes.get(at..)?.first_chunk()?) as usize);
    let last = bytes.len().checked_sub(4)?;
    // What each checksum covers; it follows at once. A file of version 2 under 1 MiB has two.
    let covered = match number(8)? {
        1 => {
            let lengths = 28..28 + 8 * number(16)?;
            vec![0..24, lengths.clone(), lengths.end + 4..last]
        }
        _ => vec![0..64, 0..last],
    };
    for range in covered {
        let mut checksum = flate2::Crc::new();
        checksum.update(bytes.get(range.clone())?);
        bytes.get_mut(range.end..range.end + 4)?.copy_from_slice(&checksum.sum().to_le_bytes());
    }
    Some(bytes)
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    for bytes in [Some(bytes.to_vec()), with_checksums(bytes)].into_iter().flatten() {
        let Ok(index) = Index::read(&bytes[..]) else { continue };
        let mut written = Vec::new();
        index.write(&mut written).unwrap();
        assert_eq!(Index::read(&written[..]).unwrap().reference(), index.reference());

        let reference = index.reference();
        let ends = (0..reference.len().min(3)).map(|record| reference.letters(record));
        let ends = ends.map(|letters| &letters[letters.len().saturating_sub(40)..]);
        let reads: Vec<_> = ends.map(|letters| Read::new(b"read", letters)).collect();
        let aligner =
            Aligner::new(Scoring::dna(), Mode::Local).with_strands(Strands::Both).unwrap();
        let mapper = Mapper::new(&index, aligner.with_simd(SimdLevel::Scalar).unwrap()).unwrap();
        mapper.map(&reads).unwrap();
    }
});
