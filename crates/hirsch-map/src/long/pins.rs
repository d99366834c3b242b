//! Choosing the *pins* of a chain: the cells that its alignment must go through.

use super::chains::Chain;
use super::course::Course;
use super::path::{Cell, Side};
use crate::Error;

/// Pins are about this far apart, where there are anchors. Closer ones would save little time, and
/// each is a chance to miss the optimum.
const SPACING: usize = 256;

/// The most cells between two pins, in local mode. So long a stretch without an anchor is a repeat,
/// which extensions follow in linear time, or else unrelated.
const LARGEST_TABLE: usize = 3000 * 3000;

/// The pins of a chain, in runs that are aligned apart: one, unless it crosses a long unrelated stretch.
pub(super) fn pins(course: &Course, chain: &Chain) -> Result<Vec<Vec<Cell>>, Error> {
    let is_local = course.read.aligners.to_the_end.is_none();
    let (mut runs, mut run) = (Vec::new(), Vec::<Cell>::new());
    for pin in in_anchors(chain, course.lead()) {
        if let Some(&last) = run.last().filter(|&&last| is_local && is_far(last, pin)) {
            match across(course, last, pin)? {
                Some(between) => run.extend(between),
                None => runs.push(std::mem::take(&mut run)),
            }
        }
        run.push(pin);
    }
    runs.push(run);
    Ok(runs)
}

/// The middle of the longest anchor in each stretch of the read.
fn in_anchors(chain: &Chain, lead: usize) -> impl Iterator<Item = Cell> {
    let mut rest = &chain.anchors[..];
    std::iter::from_fn(move || {
        let first = rest.first()?;
        let near = rest.iter().take_while(|it| it.query < first.query + SPACING / 2);
        let best = near.max_by_key(|it| it.length)?;
        let half = best.length / 2;
        let pin = Cell { query: best.query + half, target: lead + best.target + half };
        rest =
            &rest[rest.partition_point(|it| it.query + it.length / 2 < pin.query + SPACING / 2)..];
        Some(pin)
    })
}

fn is_far(from: Cell, to: Cell) -> bool {
    from.distance(to).into_iter().product::<usize>() > LARGEST_TABLE
}

/// The cells that the extensions from two distant pins go through, if they come near each other.
fn across(course: &Course, from: Cell, to: Cell) -> Result<Option<Vec<Cell>>, Error> {
    let mut cells = course.beyond(from, Side::End, to.query)?;
    cells.retain(|cell| cell.target <= to.target);
    let reached = cells.last().copied().unwrap_or(from);
    let mut back = course.beyond(to, Side::Start, reached.query)?;
    back.retain(|cell| cell.target >= reached.target);
    let is_near = !is_far(reached, back.last().copied().unwrap_or(to));
    Ok(is_near.then(|| cells.into_iter().chain(back.into_iter().rev()).collect()))
}
