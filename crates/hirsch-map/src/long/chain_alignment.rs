//! From a chain to its alignments.
//!
//! The alignment is optimal from each [pin](super::pins) to the next, and is extended from the
//! outer pins for as long as its score rises. Then each [long indel](super::long_gaps) is made one
//! gap, and the alignment is split at a [Z-drop](super::zdrop) or an
//! [inversion](super::inversions).

use std::ops::Range;

use hirsch_align::{Alignment, Op};

use super::LongRead;
use super::chain_aligner::ChainAligner;
use super::chains::Chain;
use super::inversions::inversions;
use super::long_gaps::{self, LONG_GAP};
use super::path::{Cell, Path, Side};
use super::pins::pins;
use super::zdrop::ZDrop;
use crate::indels::{prefer, shift};
use crate::{Error, Placement};

/// One alignment along a chain.
pub(super) struct ChainAlignment {
    pub placement: Placement,
    /// The alignment's score, not counting the penalty for N against N.
    pub score_without_n: i64,
    /// Whether the alignment is an inversion: on the other strand, between two parts of the chain.
    pub is_inversion: bool,
    /// Whether the chain has a long gap or an inversion, which an optimal alignment may break up
    /// into many small edits.
    pub is_rearranged: bool,
}

impl From<Placement> for ChainAlignment {
    fn from(placement: Placement) -> Self {
        let score_without_n = placement.alignment.score;
        Self { placement, score_without_n, is_inversion: false, is_rearranged: false }
    }
}

/// The alignments along a chain.
pub(super) fn align_chain(read: &LongRead, chain: &Chain) -> Result<Vec<ChainAlignment>, Error> {
    let aligner = ChainAligner { read, strand: chain.strand, record: chain.record };
    let (runs, mut alignments, mut first_row) = (pins(&aligner, chain)?, Vec::new(), 0);
    for (number, pins) in runs.iter().enumerate() {
        let last_row = runs.get(number + 1).map_or(read.len(), |next| next[0].query);
        alignments.extend(through_pins(&aligner, pins, first_row..last_row)?);
        first_row = pins[pins.len() - 1].query;
    }
    Ok(alignments)
}

/// Aligns a chain through its pins, the cells that the path must visit, using only the given rows
/// of the read.
fn through_pins(
    aligner: &ChainAligner,
    pins: &[Cell],
    rows: Range<usize>,
) -> Result<Vec<ChainAlignment>, Error> {
    let read = aligner.read;
    let before = aligner.extend_end(pins[0], Side::Start, rows.start)?;
    let after = aligner.extend_end(pins[pins.len() - 1], Side::End, rows.end)?;
    let cells: Vec<_> = before.into_iter().rev().chain(pins.iter().copied()).chain(after).collect();
    let path = long_gaps::gather(aligner, aligner.fill_between(&cells)?)?;
    let is_long_gap =
        |&(op, length): &(Op, usize)| op.has_query() != op.has_target() && length >= LONG_GAP;
    let has_long_gap = path.runs().iter().any(is_long_gap);
    if read.settings.aligners.to_the_end.is_some() {
        let whole = ChainAlignment::from(placement(aligner, &path));
        return Ok(vec![ChainAlignment { is_rearranged: has_long_gap, ..whole }]);
    }

    let zdrop = ZDrop::new(aligner, &path);
    let valleys = zdrop.valleys();
    let inversions = inversions(aligner, &path, &valleys)?;
    let is_rearranged = has_long_gap || !inversions.is_empty();
    let deep =
        valleys.into_iter().filter(|valley| zdrop.is_too_deep(valley)).map(|valley| valley.runs);
    let parts = zdrop
        .parts(deep.chain(inversions.iter().map(|inversion| inversion.runs.clone())).collect());

    let (mut alignments, mut covered) = (Vec::new(), rows.start);
    for (number, runs) in parts.iter().enumerate() {
        let next = parts.get(number + 1).map_or(rows.end, |next| path.cells()[next.start].query);
        let part = extended(aligner, &path, runs.clone(), covered..next)?;
        covered = part.end().query;
        let placement = placement(aligner, &part);
        let spared = |run| zdrop.score(run) - read.settings.losses.of_run(path.runs()[run]);
        let score_without_n = placement.alignment.score + runs.clone().map(spared).sum::<i64>();
        alignments.push(ChainAlignment {
            placement,
            score_without_n,
            is_inversion: false,
            is_rearranged,
        });
    }
    alignments.extend(inversions.into_iter().map(|inversion| ChainAlignment {
        is_inversion: true,
        is_rearranged,
        ..ChainAlignment::from(inversion.placement)
    }));
    Ok(alignments)
}

/// A part of a path, extended again within `rows` at each end where it was cut. The path was
/// heading for a pin there, and may have missed the best end.
fn extended(
    aligner: &ChainAligner,
    path: &Path,
    runs: Range<usize>,
    rows: Range<usize>,
) -> Result<Path, Error> {
    let (mut head, mut tail) = (vec![path.cells()[runs.start]], vec![path.cells()[runs.end]]);
    if runs.start > 0 {
        head.extend(aligner.extend_end(head[0], Side::Start, rows.start)?);
        head.reverse();
    }
    if runs.end < path.runs().len() {
        tail.extend(aligner.extend_end(tail[0], Side::End, rows.end)?);
    }
    let mut part = aligner.fill_between(&head)?;
    part.append(path.runs()[runs].iter().copied());
    part.append(aligner.fill_between(&tail)?.runs().iter().copied());
    Ok(part)
}

fn placement(aligner: &ChainAligner, path: &Path) -> Placement {
    let (read, first, last) = (aligner.read, path.start(), path.end());
    let target = aligner.target(first.target..last.target);
    let mut alignment = Alignment::default();
    alignment.cigar = path.runs().iter().copied().collect();
    alignment.score = read.settings.losses.score(&alignment.cigar);
    let query = &aligner.query()[first.query..last.query];
    let joined = shift::join_and_left_align(&alignment.cigar, query, &target);
    prefer(&mut alignment, joined, &read.settings.losses);
    alignment.strand = aligner.strand;
    alignment.query = read.mirrored(first.query..last.query, aligner.strand);
    alignment.target = 0..target.len();
    read.genome.circles.place(aligner.record, first.target, alignment)
}
