//! The cells of a dot plot in which two sequences share a k-mer.
//!
//! k is large enough that chance alone gives few dots. Long sequences are sampled to bound memory:
//! only k-mers with a small hash are used. Those are the same k-mers in both sequences, so
//! diagonals stay visible.

use std::collections::HashMap;

use hirsch_align::{Alphabet, reverse_complement};

/// The most cells along an axis.
const MAX_CELLS: usize = 480;
/// About how many k-mers of a sequence are sampled. More give denser diagonals, and take more
/// memory.
const MAX_KMERS: usize = 100_000;
/// The most dots that unrelated sequences are expected to give. Fewer need longer k-mers, which
/// miss weaker similarity.
const CHANCE_DOTS: f64 = 1000.0;
/// In a small plot, at most one cell in this many is expected to have a chance dot.
const CELLS_PER_CHANCE_DOT: f64 = 12.0;

/// The base of the rolling hash: an odd number with well-mixed bits.
const MULTIPLIER: u64 = 0x9e37_79b9_7f4a_7c15;

/// The dots, as grids stored row by row. The target runs across and the query down.
pub(super) struct Dots {
    pub kmer_length: usize,
    /// One k-mer in this many is sampled.
    pub sampling: usize,
    pub width: usize,
    pub height: usize,
    pub forward: Vec<bool>,
    /// The dots of the query's reverse complement. Empty unless the letters are nucleotides.
    pub reverse: Vec<bool>,
}

impl Dots {
    /// `lengths` counts the letters of the query and of the target. Neither is 0.
    pub(super) fn new(
        query: &[u8],
        target: &[u8],
        lengths: [usize; 2],
        alphabet: Alphabet,
    ) -> Self {
        let [height, width] = lengths.map(|length| length.min(MAX_CELLS));
        let chance_dots = CHANCE_DOTS.min((width * height) as f64 / CELLS_PER_CHANCE_DOT);
        let variety: f64 = if alphabet == Alphabet::Dna { 4.0 } else { 16.0 };
        let kmer_length = (lengths[0] as f64 * lengths[1] as f64 / chance_dots).log(variety).ceil();
        let sampling = lengths[0].max(lengths[1]).div_ceil(MAX_KMERS);
        let kmers =
            Kmers { alphabet, length: kmer_length as usize, max_hash: u64::MAX / sampling as u64 };

        let columns = kmers.cells(target, |middle| cell(middle, lengths[1], width));
        let grid = |rows: HashMap<u64, Vec<usize>>| {
            let mut grid = vec![false; width * height];
            for (hash, rows) in rows {
                for column in columns.get(&hash).into_iter().flatten() {
                    rows.iter().for_each(|row| grid[row * width + column] = true);
                }
            }
            grid
        };
        let row = |middle| cell(middle, lengths[0], height);
        let reverse = (alphabet == Alphabet::Dna).then(|| {
            grid(kmers.cells(&reverse_complement(query), |middle| row(lengths[0] - 1 - middle)))
        });
        let forward = grid(kmers.cells(query, row));
        Self {
            kmer_length: kmers.length,
            sampling,
            width,
            height,
            forward,
            reverse: reverse.unwrap_or_default(),
        }
    }
}

fn cell(position: usize, length: usize, cells: usize) -> usize {
    (position as u64 * cells as u64 / length as u64) as usize
}

struct Kmers {
    alphabet: Alphabet,
    length: usize,
    max_hash: u64,
}

impl Kmers {
    /// For each sampled k-mer's hash, the cells along the axis in which its middle letter lies.
    fn cells(&self, letters: &[u8], cell: impl Fn(usize) -> usize) -> HashMap<u64, Vec<usize>> {
        let mut cells: HashMap<u64, Vec<usize>> = HashMap::new();
        let (mut window, mut hash, mut known) = (vec![0u64; self.length], 0u64, 0);
        let oldest_weight = MULTIPLIER.wrapping_pow(self.length as u32);
        let letters = letters.utf8_chunks().flat_map(|chunk| chunk.valid().chars());
        for (position, letter) in letters.enumerate() {
            let code = self.code(letter);
            known = if code.is_some() { known + 1 } else { 0 };
            let code = code.map_or(0, u64::from);
            let oldest = std::mem::replace(&mut window[position % self.length], code);
            hash = hash.wrapping_sub(oldest.wrapping_mul(oldest_weight));
            hash = hash.wrapping_add(code).wrapping_mul(MULTIPLIER);
            if known >= self.length && hash <= self.max_hash {
                let (seen, cell) =
                    (cells.entry(hash).or_default(), cell(position - self.length / 2));
                if seen.last() != Some(&cell) {
                    seen.push(cell);
                }
            }
        }
        cells
    }

    /// A letter in the form that is hashed, or `None` for an ambiguous one, which no k-mer may
    /// contain.
    fn code(&self, letter: char) -> Option<char> {
        match (self.alphabet, letter.to_ascii_uppercase()) {
            (Alphabet::Dna, 'U') => Some('T'),
            (Alphabet::Dna, base) => matches!(base, 'A' | 'C' | 'G' | 'T').then_some(base),
            (Alphabet::Protein, residue) => (residue != 'X').then_some(residue),
            _ => Some(letter),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn marked(grid: &[bool], width: usize) -> Vec<(usize, usize)> {
        (0..grid.len())
            .filter(|&cell| grid[cell])
            .map(|cell| (cell / width, cell % width))
            .collect()
    }

    #[test]
    fn shared_words_lie_on_diagonals_and_runs_of_n_share_none() {
        let dots = Dots::new(b"aaguNNN", b"NNAAGTNACTT", [7, 11], Alphabet::Dna);
        assert_eq!(dots.kmer_length, 2);
        assert_eq!(marked(&dots.forward, 11), [(0, 2), (1, 3), (2, 4)]);
        assert_eq!(marked(&dots.reverse, 11), [(1, 9), (2, 8), (3, 7)]);
    }
}
