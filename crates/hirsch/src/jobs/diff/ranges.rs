//! Sets of positions, as ranges that are in order and apart.

use std::ops::Range;

/// The positions that at least `depth` of some ranges have.
pub(super) fn covered(ranges: impl Iterator<Item = Range<usize>>, depth: i32) -> Vec<Range<usize>> {
    let mut ends = Vec::from_iter(ranges.flat_map(|range| [(range.start, 1), (range.end, -1)]));
    ends.sort_unstable();
    let (mut all, mut open, mut start) = (Vec::new(), 0, 0);
    for here in ends.chunk_by(|a, b| a.0 == b.0) {
        let (position, was_deep) = (here[0].0, open >= depth);
        open += here.iter().map(|end| end.1).sum::<i32>();
        match (was_deep, open >= depth) {
            (false, true) => start = position,
            (true, false) => all.push(start..position),
            _ => {}
        }
    }
    all
}

/// The parts of a set that are within a range.
pub(super) fn within(
    set: &[Range<usize>],
    range: Range<usize>,
) -> impl Iterator<Item = Range<usize>> {
    let rest = set[set.partition_point(|own| own.end <= range.start)..].iter();
    let near = rest.take_while(move |own| own.start < range.end);
    near.map(move |own| own.start.max(range.start)..own.end.min(range.end))
}

/// A set without the positions of some ranges, which may be in any order.
pub(super) fn without(set: &[Range<usize>], ranges: Vec<Range<usize>>) -> Vec<Range<usize>> {
    let (holes, mut rest) = (covered(ranges.into_iter(), 1), Vec::new());
    for own in set {
        let mut start = own.start;
        for hole in within(&holes, own.clone()).chain(std::iter::once(own.end..own.end)) {
            rest.extend(Some(start..hole.start).filter(|part| !part.is_empty()));
            start = hole.end;
        }
    }
    rest
}

pub(super) fn is_base(letter: u8) -> bool {
    matches!(letter, b'A' | b'C' | b'G' | b'T')
}

/// The runs of other letters than A, C, G and T, in positions that count from `first`.
pub(super) fn ambiguous(letters: &[u8], mut first: usize) -> impl Iterator<Item = Range<usize>> {
    letters.chunk_by(|&a, &b| is_base(a) == is_base(b)).filter_map(move |run| {
        first += run.len();
        (!is_base(run[0])).then(|| first - run.len()..first)
    })
}
