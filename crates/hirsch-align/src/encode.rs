//! From letters to their codes, a vector at a time.

use std::sync::LazyLock;

use fearless_simd::prelude::*;
use rayon::prelude::*;

use crate::alphabet::PAD;
use crate::lane::Lookup;
use crate::simd::{Kernel, Vectors};

/// The letters that a thread encodes at a time. Most of the time goes into mapping new pages.
const PIECE: usize = 1 << 20;

/// Looks each letter up in `table`, which must give both cases of A to Z one code. `None` if any
/// has the code of padding. A chromosome is shared among the threads of the caller's pool, if any.
pub(crate) fn encode(letters: &[u8], table: &[u8; 256]) -> Option<Box<[u8]>> {
    static VECTORS: LazyLock<Option<Vectors>> = LazyLock::new(Vectors::best);
    let encode_piece = |(letters, codes): (&[u8], &mut [u8])| {
        if !VECTORS.is_some_and(|vectors| vectors.run(Encode { letters, table, codes })) {
            codes
                .iter_mut()
                .zip(letters)
                .for_each(|(code, &letter)| *code = table[usize::from(letter)]);
        }
        !codes.contains(&PAD)
    };
    let mut codes = vec![0; letters.len()].into_boxed_slice();
    let is_whole = match letters.len() > PIECE && rayon::current_thread_index().is_some() {
        true => letters.par_chunks(PIECE).zip(codes.par_chunks_mut(PIECE)).all(encode_piece),
        false => encode_piece((letters, &mut codes)),
    };
    is_whole.then_some(codes)
}

/// The vector kernel of [`encode`]. It returns false, and leaves the work to the scalar loop, if
/// the letters are too few to fill a vector or are not all from A to Z.
struct Encode<'a> {
    letters: &'a [u8],
    table: &'a [u8; 256],
    codes: &'a mut [u8],
}

impl Kernel for Encode<'_> {
    type Output = bool;

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) -> bool {
        let Self { letters, table, codes } = self;
        let Some(last) = letters.len().checked_sub(S::u8s::LEN) else { return false };
        let lookup =
            Lookup::new(simd, &std::array::from_fn(|rank| table[0x40 + rank].cast_signed()));
        let mut highest = S::u8s::splat(simd, 0);
        for start in (0..letters.len()).step_by(S::u8s::LEN) {
            let range = start.min(last)..start.min(last) + S::u8s::LEN;
            let bytes = S::u8s::from_slice(simd, &letters[range.clone()]);
            highest = highest.max((bytes | 0x20) - b'a');
            lookup.get::<i8>(bytes & 31).to_bytes().store_slice(&mut codes[range]);
        }
        highest.simd_gt(b'z' - b'a').to_bitmask() == 0
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Alphabet, SimdLevel};

    #[test]
    fn every_byte_in_every_place_gets_its_code_or_is_left_to_the_table() {
        let levels = SimdLevel::available().filter_map(|level| Vectors::of(level).unwrap());
        for vectors in levels {
            for table in [Alphabet::Dna, Alphabet::Protein].map(Alphabet::codes) {
                for (byte, place) in (0..=u8::MAX).flat_map(|byte| [0, 33, 69].map(|at| (byte, at)))
                {
                    let (mut letters, mut codes) = (b"ACGTacg".repeat(10), [0; 70]);
                    letters[place] = byte;
                    let expected: Vec<_> =
                        letters.iter().map(|&letter| table[usize::from(letter)]).collect();
                    let is_done =
                        vectors.run(Encode { letters: &letters, table, codes: &mut codes });
                    assert_eq!(is_done, byte.is_ascii_alphabetic());
                    assert!(!is_done || codes[..] == expected);
                    let whole = (!expected.contains(&PAD)).then(|| expected.into());
                    assert_eq!(encode(&letters, table), whole);
                }
            }
        }
    }

    #[test]
    fn threads_give_the_same_codes_and_miss_no_stray_byte() {
        let (pool, table) =
            (rayon::ThreadPoolBuilder::new().build().unwrap(), Alphabet::Dna.codes());
        for length in [PIECE, PIECE + 1, 2 * PIECE + 77] {
            let mut letters = Vec::from_iter(b"ACGTNacgu".iter().copied().cycle().take(length));
            let expected = letters.iter().map(|&letter| table[usize::from(letter)]).collect();
            assert!(pool.install(|| encode(&letters, table)) == Some(expected));
            letters[length - 1] = b'!';
            assert!(pool.install(|| encode(&letters, table)).is_none());
        }
    }
}
