//! Any bytes give an error, or an index that can be mapped to and written out again.

#![no_main]

use hirsch_align::{Aligner, Mode, Scoring, SimdLevel, Strands};
use hirsch_map::{Index, Mapper, Read};

/// The magic bytes, the version and three counts, of which the second is that of the records.
const HEADER: usize = 24;

/// The bytes with their three checksums made right, so that a change reaches what lies behind those.
fn with_checksums(bytes: &[u8]) -> Option<Vec<u8>> {
    let mut bytes = bytes.to_vec();
    let records = u32::from_le_bytes(*bytes.get(16..)?.first_chunk()?) as usize;
    let mut start = 0;
    for end in [HEADER, HEADER + 4 + 8 * records, bytes.len() - 4] {
        let mut checksum = flate2::Crc::new();
        checksum.update(bytes.get(start..end)?);
        bytes.get_mut(end..end + 4)?.copy_from_slice(&checksum.sum().to_le_bytes());
        start = end + 4;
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
