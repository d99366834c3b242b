//! BGZF, the blocks of gzip that BAM is stored in: section 4.1 of the SAM specification.
//!
//! libdeflate at level 1 is the fastest compressor that keeps BAM within 15% of the size that
//! samtools gives it. zlib-rs needs its level 2 for that, at half the speed.

use libdeflater::{CompressionLvl, Compressor, crc32};

const LEVEL: i32 = 1;

/// The bytes that go into a block, as in samtools. They fit in 64 KiB even if they do not
/// compress.
pub const MAX_DATA: usize = 0xff00;
const MAX_BLOCK: usize = 1 << 16;

/// A block's gzip header, up to its last field, which is the size of the block less 1.
const HEADER: &[u8; 16] = b"\x1f\x8b\x08\x04\0\0\0\0\0\xff\x06\0BC\x02\0";

/// The bytes of a block besides its deflate stream: header, size, checksum and length of the data.
const OVERHEAD: usize = HEADER.len() + 2 + 4 + 4;

/// Appends whole blocks, which can be concatenated with others.
pub fn compress(bytes: &[u8], out: &mut Vec<u8>) {
    let mut compressor = Compressor::new(CompressionLvl::new(LEVEL).expect("the level exists"));
    let mut stream = [0; MAX_BLOCK - OVERHEAD];
    for data in bytes.chunks(MAX_DATA) {
        let length = compressor.deflate_compress(data, &mut stream).expect("the data fit a block");
        block(data, &stream[..length], out);
    }
}

/// Where each of some whole blocks starts, and last where they end.
pub fn block_starts(blocks: &[u8]) -> impl Iterator<Item = usize> {
    std::iter::successors(Some(0), |&start| {
        let size = blocks.get(start + HEADER.len()..)?.first_chunk()?;
        Some(start + usize::from(u16::from_le_bytes(*size)) + 1)
    })
}

/// The empty block that ends a file. Readers look for exactly these bytes.
pub fn end_marker() -> Vec<u8> {
    let mut out = Vec::new();
    block(&[], &[3, 0], &mut out);
    out
}

fn block(data: &[u8], stream: &[u8], out: &mut Vec<u8>) {
    out.extend_from_slice(HEADER);
    out.extend_from_slice(&((stream.len() + OVERHEAD - 1) as u16).to_le_bytes());
    out.extend_from_slice(stream);
    out.extend_from_slice(&crc32(data).to_le_bytes());
    out.extend_from_slice(&(data.len() as u32).to_le_bytes());
}

#[cfg(test)]
mod tests {
    use std::io::Read;
    use std::iter;

    use super::*;

    #[test]
    fn noodles_reads_the_blocks_even_of_noise() {
        let next =
            |state: &u64| Some(state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1));
        for length in [0, 1, MAX_DATA - 1, MAX_DATA, MAX_DATA + 1, 3 * MAX_DATA] {
            for bits in [2, 8] {
                let states = iter::successors(Some(1), next).take(length);
                let bytes: Vec<_> = states.map(|state| (state >> (64 - bits)) as u8).collect();
                let (mut blocks, mut read) = (Vec::new(), Vec::new());
                compress(&bytes, &mut blocks);
                noodles_bgzf::io::Reader::new(&blocks[..]).read_to_end(&mut read).unwrap();
                assert!(read == bytes, "{length} bytes of {bits} bits");
            }
        }
    }

    #[test]
    fn the_end_marker_is_that_of_noodles() {
        assert_eq!(end_marker(), noodles_bgzf::io::Writer::new(Vec::new()).finish().unwrap());
    }
}
