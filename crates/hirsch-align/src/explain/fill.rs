//! The whole table of the recurrence in [`kernel`](crate::kernel), with every arrow.

use crate::Op;
use crate::mode::Span;
use crate::scoring::Costs;

/// The score of a cell that no alignment reaches. It stays below [`POSSIBLE`] whatever a table adds
/// to it.
const NEVER: i64 = i64::MIN / 2;
const POSSIBLE: i64 = NEVER / 2;

/// Which kinds of alignment columns are allowed, and what they score.
#[derive(Clone, Copy)]
pub(crate) struct Rules<'a> {
    pub costs: &'a Costs,
    pub span: Span,
    pub mismatches: bool,
    pub gaps: bool,
    /// The factor from a score to the value that is shown: −1 for a distance, and otherwise 1.
    pub sign: i64,
}

/// One cell's three scores in Gotoh's recurrence: H, D and I.
#[derive(Debug, Clone, Copy)]
pub(super) struct Scores {
    pub best: i64,
    pub deletion: i64,
    pub insertion: i64,
}

impl Scores {
    const NONE: Self = Self { best: NEVER, deletion: NEVER, insertion: NEVER };
}

/// A traceback step from a cell.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Move {
    Diagonal,
    Left,
    Up,
    /// The alignment starts here.
    Stop,
}

impl Move {
    /// The cell that this move leads to from the given one.
    pub(super) fn leave(self, (row, column): (usize, usize)) -> (usize, usize) {
        let (up, left) = (self != Self::Left, self != Self::Up);
        (row - usize::from(up), column - usize::from(left))
    }

    pub(super) fn op(self, matches: bool) -> Op {
        match self {
            Self::Left => Op::Deletion,
            Self::Up => Op::Insertion,
            _ if matches => Op::Match,
            _ => Op::Mismatch,
        }
    }
}

/// The optimal traceback steps from one cell. Bits 0 to 3 say which [`Move`]s give its H. Bits 4
/// and 5 say whether a deletion that leaves the cell is best opened there, or extended, or both;
/// bits 6 and 7 say the same for an insertion.
#[derive(Debug, Clone, Copy)]
pub(super) struct Arrows(u8);

impl Arrows {
    pub(super) fn has(self, way: Move) -> bool {
        self.0 >> way as u8 & 1 == 1
    }

    /// The moves that may follow `last`, each once, in the order that the tie rule prefers.
    pub(super) fn after(self, last: Move) -> impl Iterator<Item = Move> {
        let gap = match last {
            Move::Left => self.0 >> 4,
            Move::Up => self.0 >> 6,
            Move::Diagonal | Move::Stop => 1,
        };
        let (opens, extends) = (gap & 1 != 0, gap & 2 != 0);
        let all = [Move::Stop, Move::Diagonal, Move::Left, Move::Up].into_iter();
        all.filter(move |&way| opens && self.has(way)).chain(extends.then_some(last))
    }
}

impl Rules<'_> {
    /// The value to show for a score, or `None` if no alignment reaches the cell.
    pub(super) fn shown(&self, score: i64) -> Option<i64> {
        (score > POSSIBLE).then(|| self.sign * score)
    }

    /// Visits the cells row by row, and says of each whether an alignment may end in it.
    ///
    /// If `optimum` is given, an alignment that may end in a cell with that score is not extended
    /// past it. This leaves out alignments that only add columns that sum to 0.
    pub(super) fn fill(
        &self,
        [query, target]: [&[u8]; 2],
        optimum: Option<i64>,
        mut visit: impl FnMut(Scores, Arrows, bool),
    ) {
        let Self { costs, span: Span { start, end }, .. } = *self;
        let (n, m, open) = (query.len(), target.len(), costs.open);
        let mut row = vec![Scores::NONE; m + 1];
        for i in 0..=n {
            let (mut left, mut corner) = (Scores::NONE, NEVER);
            for (j, above) in row.iter_mut().enumerate() {
                let (mut cell, mut diagonal) = (Scores::NONE, NEVER);
                if self.gaps && j > 0 {
                    let before = left.deletion.max(left.best - open);
                    cell.deletion = before - costs.deletion(target[j - 1]);
                }
                if self.gaps && i > 0 {
                    let before = above.insertion.max(above.best - open);
                    cell.insertion = before - costs.insertion(query[i - 1]);
                }
                if i > 0 && j > 0 && (self.mismatches || costs.matches(query[i - 1], target[j - 1]))
                {
                    diagonal = corner + costs.pair(query[i - 1], target[j - 1]);
                }
                let may_start = start.anywhere
                    || (j == 0 && (i == 0 || start.query))
                    || (i == 0 && start.target);
                let may_end =
                    end.anywhere || (j == m && (i == n || end.query)) || (i == n && end.target);
                let floor = if may_start { 0 } else { NEVER };
                cell.best = diagonal.max(cell.deletion).max(cell.insertion).max(floor);

                let mut onward = cell;
                if may_end && Some(cell.best) == optimum {
                    let keep = |score| if score == cell.best { NEVER } else { score };
                    (onward.deletion, onward.insertion) =
                        (keep(cell.deletion), keep(cell.insertion));
                    onward.best = NEVER;
                }
                let gives = |score, way: Move| u8::from(score == cell.best) << way as u8;
                let moves = match may_start && cell.best == 0 {
                    true => 1 << Move::Stop as u8,
                    false if cell.best < POSSIBLE => 0,
                    false => {
                        gives(diagonal, Move::Diagonal)
                            | gives(cell.deletion, Move::Left)
                            | gives(cell.insertion, Move::Up)
                    }
                };
                // With linear gaps, extending a gap is already one of the moves of H, and must not
                // count twice.
                let opened = onward.best - open;
                let gap =
                    |score| u8::from(opened >= score) | u8::from(open > 0 && score >= opened) << 1;
                visit(
                    cell,
                    Arrows(moves | gap(onward.deletion) << 4 | gap(onward.insertion) << 6),
                    may_end,
                );
                (corner, left, *above) = (above.best, onward, onward);
            }
        }
    }
}
