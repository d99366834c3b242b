//! Global alignment in linear memory, by divide and conquer.

use super::needleman_wunsch::needleman_wunsch;
use crate::{Alignment, Cigar, Strand};

/// Hirschberg's algorithm: an optimal global alignment, in memory linear in the two lengths.
///
/// The scores of one column of the [Needleman–Wunsch](needleman_wunsch()) table need only the
/// column before it. Every alignment crosses the middle column in some row i, so with mid = m / 2,
///
/// ```text
/// forward(i)  = the best score of q[..i] against t[..mid]
/// backward(i) = the best score of q[i..] against t[mid..]
/// optimum     = max over i of forward(i) + backward(i)
/// ```
///
/// The best i splits the problem into two that are solved in the same way. Together they have half
/// the cells, so all levels fill at most about twice the cells of the table: O(nm) time, in
/// O(n + m) memory.
///
/// The score is that of [`needleman_wunsch`](needleman_wunsch()). Where several alignments have it,
/// the two functions may pick different ones.
///
/// Hirschberg (1975), "A linear space algorithm for computing maximal common subsequences",
/// Commun. ACM 18, 341–343.
///
/// ```
/// use hirsch_align::textbook::hirschberg;
///
/// let score = |a, b| if a == b { 2 } else { -1 };
/// let alignment = hirschberg(b"AGTACGCA", b"TATGC", score, 2);
/// assert_eq!((alignment.score, alignment.cigar.to_string().as_str()), (1, "2I2=1X2=1I"));
/// ```
pub fn hirschberg(
    query: &[u8],
    target: &[u8],
    score: impl Fn(u8, u8) -> i32,
    gap: u32,
) -> Alignment {
    let mut cigar = Cigar::default();
    let score = divide_and_conquer(query, target, &score, gap, &mut cigar);
    let (query, target) = (0..query.len(), 0..target.len());
    Alignment { score, strand: Strand::Forward, query, target, cigar }
}

/// Appends an optimal global alignment to `cigar`, and returns its score.
fn divide_and_conquer(
    query: &[u8],
    target: &[u8],
    score: &impl Fn(u8, u8) -> i32,
    gap: u32,
    cigar: &mut Cigar,
) -> i64 {
    // With at most one letter on either side, the full table is linear in size already.
    if query.len() <= 1 || target.len() <= 1 {
        let alignment = needleman_wunsch(query, target, score, gap);
        cigar.append(&alignment.cigar);
        return alignment.score;
    }
    let (left, right) = target.split_at(target.len() / 2);
    let (upper, lower) = query.split_at(crossing_row(query, left, right, score, gap));
    divide_and_conquer(upper, left, score, gap, cigar)
        + divide_and_conquer(lower, right, score, gap, cigar)
}

/// The row in which an optimal alignment passes from the `left` half of the target to the `right`.
fn crossing_row(
    query: &[u8],
    left: &[u8],
    right: &[u8],
    score: &impl Fn(u8, u8) -> i32,
    gap: u32,
) -> usize {
    let reversed = |letters: &[u8]| -> Vec<u8> { letters.iter().rev().copied().collect() };
    let forward = last_column(query, left, score, gap);
    let mut backward = last_column(&reversed(query), &reversed(right), score, gap);
    backward.reverse();
    (0..=query.len()).max_by_key(|&i| forward[i] + backward[i]).expect("there is a row 0")
}

/// The last column of the Needleman–Wunsch table, computed with two columns in memory.
fn last_column(query: &[u8], target: &[u8], score: &impl Fn(u8, u8) -> i32, gap: u32) -> Vec<i64> {
    let gap = i64::from(gap);
    let mut previous: Vec<i64> = (0..=query.len()).map(|i| -(i as i64) * gap).collect();
    let mut current = previous.clone();
    for &letter in target {
        current[0] = previous[0] - gap;
        for i in 1..=query.len() {
            let diagonal = previous[i - 1] + i64::from(score(query[i - 1], letter));
            let left = previous[i] - gap;
            let up = current[i - 1] - gap;
            current[i] = diagonal.max(left).max(up);
        }
        std::mem::swap(&mut previous, &mut current);
    }
    previous
}
