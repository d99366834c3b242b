//! Global alignment in a full table.

use crate::{Alignment, Cigar, Op, Strand};

/// The Needleman–Wunsch algorithm: an optimal alignment of all of `query` to all of `target`.
///
/// ```text
/// H(i, 0) = −i × gap
/// H(0, j) = −j × gap
/// H(i, j) = max of  H(i−1, j−1) + score(q[i], t[j])     pair the two letters
///                   H(i, j−1) − gap                     t[j] against a gap: a deletion
///                   H(i−1, j) − gap                     q[i] against a gap: an insertion
/// ```
///
/// The optimum is H(n, m). The traceback goes from there to H(0, 0), each time by the first of the
/// three terms that gives the cell's score. That is also the tie rule of an
/// [`Aligner`](crate::Aligner) in [`Mode::Global`](crate::Mode::Global).
///
/// It takes O(nm) time, and 8 bytes for each cell. [`hirschberg`](super::hirschberg()) needs only
/// linear memory.
///
/// Needleman and Wunsch (1970), "A general method applicable to the search for similarities in the
/// amino acid sequence of two proteins", J. Mol. Biol. 48, 443–453.
///
/// ```
/// use hirsch_align::textbook::needleman_wunsch;
///
/// let score = |a, b| if a == b { 2 } else { -4 };
/// let alignment = needleman_wunsch(b"GCAAAT", b"GCAAAAT", score, 5);
/// assert_eq!((alignment.score, alignment.cigar.to_string().as_str()), (7, "2=1D4="));
/// ```
pub fn needleman_wunsch(
    query: &[u8],
    target: &[u8],
    score: impl Fn(u8, u8) -> i32,
    gap: u32,
) -> Alignment {
    let (n, m) = (query.len(), target.len());
    let gap = i64::from(gap);
    let pair = |i: usize, j: usize| i64::from(score(query[i - 1], target[j - 1]));

    // Fill the table. In row 0 and column 0, one sequence is all gaps.
    let mut h = vec![vec![0; m + 1]; n + 1];
    for j in 1..=m {
        h[0][j] = h[0][j - 1] - gap;
    }
    for i in 1..=n {
        h[i][0] = h[i - 1][0] - gap;
        for j in 1..=m {
            let diagonal = h[i - 1][j - 1] + pair(i, j);
            let left = h[i][j - 1] - gap;
            let up = h[i - 1][j] - gap;
            h[i][j] = diagonal.max(left).max(up);
        }
    }

    // Trace back from the last cell to the first. The columns come out last first.
    let mut columns = Cigar::default();
    let (mut i, mut j) = (n, m);
    while i > 0 || j > 0 {
        if i > 0 && j > 0 && h[i][j] == h[i - 1][j - 1] + pair(i, j) {
            columns.push(if query[i - 1] == target[j - 1] { Op::Match } else { Op::Mismatch }, 1);
            (i, j) = (i - 1, j - 1);
        } else if j > 0 && h[i][j] == h[i][j - 1] - gap {
            columns.push(Op::Deletion, 1);
            j -= 1;
        } else {
            columns.push(Op::Insertion, 1);
            i -= 1;
        }
    }

    let cigar = columns.reversed();
    Alignment { score: h[n][m], strand: Strand::Forward, query: 0..n, target: 0..m, cigar }
}
