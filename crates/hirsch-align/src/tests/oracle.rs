//! The oracle of the property tests: Gotoh's three full tables and the tie rule, in plain code that
//! shares nothing with the kernels.

use std::cmp::Reverse;

use crate::mode::Span;
use crate::scoring::Costs;
use crate::{Aligner, Alignment, Op, Sequence, Strand};

const NEVER: i64 = i64::MIN / 2;

pub(crate) fn align(aligner: &Aligner, query: &Sequence, target: &Sequence) -> Alignment {
    let (costs, span) = (aligner.scoring().costs(), Span::from(aligner.mode()));
    let on = |strand: &Strand| match strand {
        Strand::Forward => gotoh(costs, span, query.codes(), target.codes()),
        Strand::Reverse => {
            let reversed = query.reverse_complement();
            let mut alignment =
                gotoh(costs, span.query_reversed(), reversed.codes(), target.codes());
            alignment.onto_reverse_strand(query.len());
            alignment
        }
    };
    aligner
        .strands()
        .each()
        .iter()
        .map(on)
        .min_by_key(|alignment| Reverse(alignment.score))
        .unwrap()
}

pub(super) fn gotoh(
    costs: &Costs,
    Span { start, end }: Span,
    query: &[u8],
    target: &[u8],
) -> Alignment {
    let (n, m, open) = (query.len(), target.len(), costs.open);
    let may_start =
        |i, j| start.anywhere || ((i == 0 || start.query) && j == 0) || (start.target && i == 0);
    let may_end =
        |i, j| end.anywhere || ((i == n || end.query) && j == m) || (end.target && i == n);
    let [mut h, mut d, mut ins] = [(); 3].map(|()| vec![vec![NEVER; m + 1]; n + 1]);
    for (i, j) in (0..=n).flat_map(|i| (0..=m).map(move |j| (i, j))) {
        if j > 0 {
            d[i][j] = d[i][j - 1].max(h[i][j - 1] - open) - costs.deletion(target[j - 1]);
        }
        if i > 0 {
            ins[i][j] = ins[i - 1][j].max(h[i - 1][j] - open) - costs.insertion(query[i - 1]);
        }
        h[i][j] = d[i][j].max(ins[i][j]).max(if may_start(i, j) { 0 } else { NEVER });
        if i > 0 && j > 0 {
            h[i][j] = h[i][j].max(h[i - 1][j - 1] + costs.pair(query[i - 1], target[j - 1]));
        }
    }

    let cells = (0..=m).flat_map(|j| (0..=n).map(move |i| (i, j)));
    let last =
        cells.filter(|&(i, j)| may_end(i, j)).min_by_key(|&(i, j)| Reverse(h[i][j])).unwrap();
    let ((mut i, mut j), mut steps, mut gap) = (last, Vec::new(), None);
    loop {
        match gap {
            Some(Op::Deletion) => {
                j -= 1;
                steps.push(Op::Deletion);
                gap = gap.filter(|_| h[i][j] - open < d[i][j]);
            }
            Some(_) => {
                i -= 1;
                steps.push(Op::Insertion);
                gap = gap.filter(|_| h[i][j] - open < ins[i][j]);
            }
            None if may_start(i, j) && h[i][j] == 0 => break,
            None if i > 0
                && j > 0
                && h[i][j] == h[i - 1][j - 1] + costs.pair(query[i - 1], target[j - 1]) =>
            {
                (i, j) = (i - 1, j - 1);
                steps.push(if costs.matches(query[i], target[j]) {
                    Op::Match
                } else {
                    Op::Mismatch
                });
            }
            None => gap = Some(if h[i][j] == d[i][j] { Op::Deletion } else { Op::Insertion }),
        }
    }
    Alignment {
        score: h[last.0][last.1],
        strand: Strand::Forward,
        query: i..last.0,
        target: j..last.1,
        cigar: steps.into_iter().rev().map(|op| (op, 1)).collect(),
    }
}
