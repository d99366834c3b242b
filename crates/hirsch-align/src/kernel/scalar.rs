//! The scalar kernel: the recurrence of Gotoh (1982) as written, one cell at a time.
//!
//! ```text
//! D(i, j) = max(D(i, j−1), H(i, j−1) − open) − deletion(t[j])
//! I(i, j) = max(I(i−1, j), H(i−1, j) − open) − insertion(q[i])
//! H(i, j) = max(H(i−1, j−1) + score(i, j), D(i, j), I(i, j))      and 0, if local
//! ```
//!
//! It is the reference for the vector kernels. Its 64-bit scores cannot overflow: they hold 2^32
//! columns at the largest cost many times over.

use super::End;
use super::tile::{Edge, Options, Tile};
use crate::scoring::Costs;
#[cfg(test)]
use crate::tests::reached;

/// Fills a tile. Returns its best cell and, if they are to be kept, all scores column by column.
pub(super) fn fill(tile: Tile, options: Options, costs: &Costs) -> (End, Vec<i64>) {
    #[cfg(test)]
    reached::record(reached::Ran::Scalar);
    let floor = if options.zero_floor { 0 } else { i64::MIN };
    let (mut best, mut scores) = (End::NONE, Vec::new());
    let mut corner = tile.corner;
    for (j, (&t, up)) in tile.pair.target.iter().zip(tile.top).enumerate() {
        let mut diagonal = std::mem::replace(&mut corner, up.score);
        for (i, (&q, left)) in tile.pair.query.iter().zip(&mut *tile.left).enumerate() {
            let deletion = left.gap - costs.deletion(t);
            let insertion = up.gap - costs.insertion(q);
            let score = (diagonal + costs.pair(q, t)).max(deletion).max(floor).max(insertion);
            diagonal = left.score;
            *left = Edge { score, gap: deletion.max(score - costs.open) };
            *up = Edge { score, gap: insertion.max(score - costs.open) };
            if score > best.score {
                best = End { score, row: i + 1, column: j + 1 };
            }
        }
        if options.keep {
            scores.extend(tile.left.iter().map(|cell| cell.score));
        }
    }
    (best, scores)
}
