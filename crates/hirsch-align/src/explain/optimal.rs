//! Every optimal alignment of a pair, as the paths along a table's arrows.

use std::fmt;
use std::iter;

use num_bigint::BigUint;

use super::Problem;
use super::fill::{Arrows, Move};
use crate::mode::FreeEndGaps;
use crate::{Alignment, Strand};

/// All the optimal alignments of one pair, to count or to list.
///
/// Two alignments differ if their ranges or their columns do. Where ends are free, an alignment is
/// left out if it only lengthens another by columns whose scores add up to 0, and the empty
/// alignment counts once.
///
/// ```
/// use hirsch_align::{Aligner, Mode, Scoring};
///
/// let optimal = Aligner::new(Scoring::dna(), Mode::Global).optimal_alignments(b"CAT", b"CAAT")?;
/// let cigars: Vec<_> = optimal.iter().map(|alignment| alignment.cigar.to_string()).collect();
/// assert_eq!(cigars, ["1=1D2=", "2=1D1="]);
/// assert_eq!(optimal.count().to_string(), "2");
/// # Ok::<(), hirsch_align::Error>(())
/// ```
#[derive(Clone)]
pub struct OptimalAlignments {
    score: i64,
    strand: Strand,
    rows: Vec<u8>,
    columns: Vec<u8>,
    /// For each row's code, the column codes that it matches.
    matches: Vec<[bool; 256]>,
    /// The arrows of all cells, row by row. Every path from an end reaches a start, so listing
    /// meets no dead ends.
    arrows: Vec<Arrows>,
    /// The optimal ends as (row, column), sorted by column and then by row.
    ends: Vec<(usize, usize)>,
}

/// A number of alignments, which may have hundreds of digits.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct Count(BigUint);

impl Count {
    /// The number, if it fits 64 bits.
    pub fn to_u64(&self) -> Option<u64> {
        u64::try_from(&self.0).ok()
    }
}

impl fmt::Display for Count {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

/// A cell on the path being listed, and the index of the next move to try from it.
#[derive(Clone, Copy)]
struct Step {
    cell: (usize, usize),
    /// The move that led here.
    last: Move,
    choice: usize,
}

impl OptimalAlignments {
    /// `codes` are the query, on the problem's strand, and the target.
    pub(super) fn new(problem: &Problem<'_>, codes: [&[u8]; 2]) -> Self {
        let (rules, [rows, columns]) = (problem.rules, codes);
        let mut best = None;
        if rules.span.end != FreeEndGaps::NONE {
            rules.fill(codes, None, |cell, _, is_end| best = best.max(is_end.then_some(cell.best)));
        }
        let width = columns.len() + 1;
        let (mut arrows, mut ends) = (Vec::with_capacity((rows.len() + 1) * width), Vec::new());
        let (mut score, mut empty) = (0, None);
        rules.fill(codes, best, |cell, ways, is_end| {
            if is_end && best.is_none_or(|best| best == cell.best) {
                let end = (arrows.len() % width, arrows.len() / width);
                score = rules.sign * cell.best;
                match ways.has(Move::Stop) {
                    true => empty = Some(end.min(empty.unwrap_or(end))),
                    false => ends.push(end),
                }
            }
            arrows.push(ways);
        });
        ends.extend(empty);
        ends.sort_unstable();
        let matches = |row| std::array::from_fn(|column| rules.costs.matches(row, column as u8));
        Self {
            score,
            strand: problem.strand,
            matches: (0..=rows.iter().copied().max().unwrap_or(0)).map(matches).collect(),
            rows: rows.to_vec(),
            columns: columns.to_vec(),
            arrows,
            ends: ends.into_iter().map(|(column, row)| (row, column)).collect(),
        }
    }

    /// The number of optimal alignments, computed without listing them.
    pub fn count(&self) -> Count {
        const LAST: [Move; 3] = [Move::Diagonal, Move::Left, Move::Up];
        // For two rows at a time: the number of paths from an end to each cell, by the move with
        // which they arrive.
        let row = vec![[const { BigUint::ZERO }; 3]; self.columns.len() + 1];
        let (mut paths, mut total) = ([row.clone(), row], BigUint::ZERO);
        let mut ends = self.ends.clone();
        ends.sort_unstable();
        for row in (0..=self.rows.len()).rev() {
            for cell in (0..=self.columns.len()).rev().map(|column| (row, column)) {
                let mut arrived = std::mem::take(&mut paths[row % 2][cell.1]);
                if ends.pop_if(|end| *end == cell).is_some() {
                    arrived[Move::Diagonal as usize] += 1_u8;
                }
                for (last, count) in
                    LAST.into_iter().zip(&arrived).filter(|arrival| arrival.1.bits() > 0)
                {
                    for way in self.arrows(cell).after(last) {
                        if way == Move::Stop {
                            total += count;
                        } else {
                            let (row, column) = way.leave(cell);
                            paths[row % 2][column][way as usize] += count;
                        }
                    }
                }
            }
        }
        Count(total)
    }

    /// Lists the optimal alignments, each in time linear in its length. The first is the one that
    /// the tie rule of [`Aligner`](crate::Aligner) picks.
    pub fn iter(&self) -> impl Iterator<Item = Alignment> {
        let (mut ends, mut path) = (self.ends.iter(), Vec::<Step>::new());
        iter::from_fn(move || {
            loop {
                let Some(step) = path.last_mut() else {
                    path.push(Step { cell: *ends.next()?, last: Move::Diagonal, choice: 0 });
                    continue;
                };
                let (cell, way) =
                    (step.cell, self.arrows(step.cell).after(step.last).nth(step.choice));
                step.choice += 1;
                match way {
                    None => path.truncate(path.len() - 1),
                    Some(Move::Stop) => return Some(self.alignment(&path)),
                    Some(last) => path.push(Step { cell: last.leave(cell), last, choice: 0 }),
                }
            }
        })
    }

    fn arrows(&self, (row, column): (usize, usize)) -> Arrows {
        self.arrows[row * (self.columns.len() + 1) + column]
    }

    fn alignment(&self, path: &[Step]) -> Alignment {
        let (start, end) = (path[path.len() - 1].cell, path[0].cell);
        let column = |&Step { cell: (row, column), last, .. }: &Step| {
            let matches = last == Move::Diagonal
                && self.matches[usize::from(self.rows[row])][usize::from(self.columns[column])];
            (last.op(matches), 1)
        };
        let mut alignment = Alignment {
            score: self.score,
            strand: Strand::Forward,
            query: start.0..end.0,
            target: start.1..end.1,
            cigar: path[1..].iter().rev().map(column).collect(),
        };
        if self.strand == Strand::Reverse {
            alignment.onto_reverse_strand(self.rows.len());
        }
        alignment
    }
}

impl fmt::Debug for OptimalAlignments {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("OptimalAlignments").field("score", &self.score).finish_non_exhaustive()
    }
}
