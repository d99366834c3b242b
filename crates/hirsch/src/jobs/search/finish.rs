//! What becomes of a query's hits after the engine has found them: those on a circle come back onto
//! it, the parts of an interrupted gene are joined, and each hit gets its state.

use std::cmp::Reverse;
use std::ops::Range;

use hirsch_align::{Aligner, Alignment, Alphabet, Mode, Strand, reverse_complement};

use super::outline::Outline;
use super::{QueryHits, SearchOptions, TargetHit, state};
use crate::Result;

/// The longest insertion around which two parts are joined. Most transposons are shorter.
const MAX_INTERRUPTION: usize = 12_000;

/// The fewest letters in the second part. With half their perfect score, so many are no chance match.
const MIN_PART: usize = 25;

pub(super) fn finish(
    found: &mut QueryHits<'_>,
    options: &SearchOptions,
    outline: Outline<'_>,
) -> Result<()> {
    let Outline { aligner, translation, circular, .. } = outline;
    if options.reshapes(outline) {
        for hit in &mut found.hits {
            hit.is_circular = circular.binary_search(&hit.target_index).is_ok();
            let length = hit.target.sequence().len();
            if let Some(alignment) =
                hit.alignment.as_mut().filter(|own| hit.is_circular && own.target.start >= length)
            {
                alignment.target = alignment.target.start - length..alignment.target.end - length;
            }
            if options.joins(outline) {
                join(hit, found.query.sequence(), aligner)?;
            }
        }
        found.hits = select(std::mem::take(&mut found.hits), found.query_length, options, outline);
    }
    let alphabet = aligner.scoring().alphabet();
    for hit in found.hits.iter_mut().filter(|_| options.judges && alphabet != Alphabet::Text) {
        if let Some((state, changes)) =
            state::judge(found.query.sequence(), hit, alphabet, translation)
        {
            (hit.state, hit.changes) = (Some(state), changes);
        }
    }
    Ok(())
}

/// The hits that pass the filters and share no letter with a better one, of the best targets.
fn select<'a>(
    mut hits: Vec<TargetHit<'a>>,
    query_length: usize,
    options: &SearchOptions,
    outline: Outline<'_>,
) -> Vec<TargetHit<'a>> {
    hits.sort_by_key(|hit| (hit.target_index, Reverse(hit.score)));
    let mut targets = Vec::<Vec<TargetHit<'a>>>::new();
    for hit in hits.into_iter().filter(|hit| options.admits(hit, query_length)) {
        match targets.last_mut().filter(|kept| kept[0].target_index == hit.target_index) {
            None => targets.push(vec![hit]),
            Some(kept) if kept.len() >= options.per_target => {}
            Some(kept)
                if options.is_along_target() && kept.iter().any(|own| overlap(own, &hit)) => {}
            Some(kept) if kept.iter().any(|own| own.alignment == hit.alignment) => {}
            Some(kept) => kept.push(hit),
        }
    }
    targets.sort_by_key(|hits| Reverse(hits[0].score));
    targets.into_iter().take(options.top_among(outline.targets)).flatten().collect()
}

/// Whether two hits in one target share a letter of it.
fn overlap(one: &TargetHit<'_>, other: &TargetHit<'_>) -> bool {
    let meet = |a: &Range<usize>, b: &Range<usize>| a.start < b.end && b.start < a.end;
    one.target_ranges().any(|own| other.target_ranges().any(|range| meet(&own, &range)))
}

/// Looks for the rest of the query beyond an insertion, at the end of the hit that lacks more of it.
fn join(hit: &mut TargetHit<'_>, query: &[u8], aligner: &Aligner) -> Result<()> {
    let target = hit.target.sequence();
    let Some(part) = hit.alignment.clone().filter(|part| part.target.end <= target.len()) else {
        return Ok(());
    };
    let lacks_start = part.query.start > query.len() - part.query.end;
    let rest = if lacks_start { 0..part.query.start } else { part.query.end..query.len() };
    let (is_reverse, reach) = (part.strand == Strand::Reverse, MAX_INTERRUPTION + rest.len());
    let comes_first = lacks_start != is_reverse;
    let window = match comes_first {
        true => part.target.start.saturating_sub(reach)..part.target.start,
        false => part.target.end..target.len().min(part.target.end + reach),
    };
    if rest.len() < MIN_PART {
        return Ok(());
    }
    let in_mode = |mode| Aligner::new(aligner.scoring().clone(), mode).with_simd(aligner.simd());
    let (infix, local) = (in_mode(Mode::Infix)?, in_mode(Mode::Local)?);
    let oriented = |rows: &Range<usize>| match is_reverse {
        true => reverse_complement(&query[rows.clone()]),
        false => query[rows.clone()].to_vec(),
    };
    let whole = |rows: Range<usize>, columns: &Range<usize>| -> Result<Alignment> {
        let mut found = infix.align(&oriented(&rows), &target[columns.clone()])?;
        found.target = columns.start + found.target.start..columns.start + found.target.end;
        (found.query, found.strand) = (rows, part.strand);
        Ok(found)
    };
    let perfect =
        rest.len() as i64 * i64::from(aligner.scoring().pair_score('A', 'A').unwrap_or(0));
    if 2 * infix.score(&oriented(&rest), &target[window.clone()])? < perfect.max(1) {
        return Ok(());
    }
    let mut both = [part.clone(), whole(rest, &window)?];
    // The first part may extend into the insertion by chance. A local alignment beyond the insertion
    // finds the junction.
    let free = local.align(&oriented(&(0..query.len())), &target[window.clone()])?.query;
    let junction = match (lacks_start, is_reverse) {
        (false, false) => free.start,
        (true, false) => free.end,
        (false, true) => query.len() - free.end,
        (true, true) => query.len() - free.start,
    };
    if part.query.start < junction && junction < part.query.end {
        let moved = match lacks_start {
            true => [whole(junction..part.query.end, &part.target)?, whole(0..junction, &window)?],
            false => [
                whole(part.query.start..junction, &part.target)?,
                whole(junction..query.len(), &window)?,
            ],
        };
        if moved[0].score + moved[1].score > both[0].score + both[1].score {
            both = moved;
        }
    }
    let [part, other] = both;
    let (first, second) = if comes_first { (other, part) } else { (part, other) };
    if first.target.end < second.target.start {
        hit.score = first.score + second.score;
        (hit.alignment, hit.continuation) = (Some(first), Some(second));
    }
    Ok(())
}
