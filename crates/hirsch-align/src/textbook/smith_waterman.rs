//! Local alignment in a full table.

use crate::{Alignment, Cigar, Op, Strand};

/// The Smith–Waterman algorithm: the best alignment of any part of `query` to any part of `target`.
///
/// ```text
/// H(i, 0) = H(0, j) = 0
/// H(i, j) = max of  0                                   start afresh here
///                   H(i−1, j−1) + score(q[i], t[j])     pair the two letters
///                   H(i, j−1) − gap                     t[j] against a gap: a deletion
///                   H(i−1, j) − gap                     q[i] against a gap: an insertion
/// ```
///
/// The optimum is the highest cell; of several, the first in the target, then in the query. The
/// traceback goes from there to a cell of 0, each time by the first term that gives the cell's
/// score. That is also the tie rule of an [`Aligner`](crate::Aligner) in
/// [`Mode::Local`](crate::Mode::Local). If no pair of letters scores above 0, the alignment is
/// empty.
///
/// It takes O(nm) time, and 8 bytes for each cell.
///
/// Smith and Waterman (1981), "Identification of common molecular subsequences", J. Mol. Biol. 147,
/// 195–197.
///
/// ```
/// use hirsch_align::textbook::smith_waterman;
///
/// let score = |a, b| if a == b { 3 } else { -3 };
/// let alignment = smith_waterman(b"GGTTGACTA", b"TGTTACGG", score, 2);
/// assert_eq!((alignment.score, alignment.cigar.to_string().as_str()), (13, "3=1I2="));
/// assert_eq!((alignment.query, alignment.target), (1..7, 1..6));
/// ```
pub fn smith_waterman(
    query: &[u8],
    target: &[u8],
    score: impl Fn(u8, u8) -> i32,
    gap: u32,
) -> Alignment {
    let (n, m) = (query.len(), target.len());
    let gap = i64::from(gap);
    let pair = |i: usize, j: usize| i64::from(score(query[i - 1], target[j - 1]));

    // Fill the table column by column, and remember the first cell with the highest score.
    let mut h = vec![vec![0; m + 1]; n + 1];
    let (mut end_i, mut end_j) = (0, 0);
    for j in 1..=m {
        for i in 1..=n {
            let diagonal = h[i - 1][j - 1] + pair(i, j);
            let left = h[i][j - 1] - gap;
            let up = h[i - 1][j] - gap;
            h[i][j] = diagonal.max(left).max(up).max(0);
            if h[i][j] > h[end_i][end_j] {
                (end_i, end_j) = (i, j);
            }
        }
    }

    // Trace back from that cell to a 0. The columns come out last first.
    let mut columns = Cigar::default();
    let (mut i, mut j) = (end_i, end_j);
    while h[i][j] > 0 {
        if h[i][j] == h[i - 1][j - 1] + pair(i, j) {
            columns.push(if query[i - 1] == target[j - 1] { Op::Match } else { Op::Mismatch }, 1);
            (i, j) = (i - 1, j - 1);
        } else if h[i][j] == h[i][j - 1] - gap {
            columns.push(Op::Deletion, 1);
            j -= 1;
        } else {
            columns.push(Op::Insertion, 1);
            i -= 1;
        }
    }

    Alignment {
        score: h[end_i][end_j],
        strand: Strand::Forward,
        query: i..end_i,
        target: j..end_j,
        cigar: columns.reversed(),
    }
}
