//! Mate rescue: aligning a read to the stretch where its mate says that it should be.

use std::borrow::Cow;
use std::ops::Range;

use hirsch_align::{Alignment, Strand, reverse_complement};

use super::InsertSize;
use super::insert::five_prime;
use super::prefilter::Prefilter;
use crate::bases::oriented;
use crate::circles::Circles;
use crate::genome::Genome;
use crate::short::Settings;
use crate::{Error, Placement, Read};

/// A stretch of the reference to align one strand of one read to.
#[derive(Debug, Clone)]
pub(super) struct Window {
    /// The read's number in its batch.
    pub read: usize,
    record: usize,
    strand: Strand,
    range: Range<usize>,
    /// An alignment that scores less is of no use.
    min_score: i64,
}

impl Window {
    /// Where a read of `length` letters lies if it makes a proper pair with `mate`.
    pub(super) fn beside(
        mate: &Placement,
        read: usize,
        length: usize,
        min_score: i64,
        insert: InsertSize,
        genome: &Genome,
    ) -> Self {
        let (anchor, (min_size, max_size)) = (five_prime(mate), insert.proper().into_inner());
        let (strand, ends) = match mate.alignment.strand {
            Strand::Forward => {
                (Strand::Reverse, [anchor + min_size - length as i64, anchor + max_size])
            }
            Strand::Reverse => {
                (Strand::Forward, [anchor - max_size, anchor - min_size + length as i64])
            }
        };
        let range = genome.fit(mate.record, ends[0]..ends[1]);
        Self { read, record: mate.record, strand, range, min_score }
    }

    /// Splits the window at the middle of a placement, so that each half can find a tandem copy of
    /// it but not the placement itself.
    pub(super) fn around(self, placement: &Placement, circles: &Circles) -> [Self; 2] {
        let (Range { start, end }, target) = (self.range.clone(), &placement.alignment.target);
        let (ends, width) = ([start, target.start.midpoint(target.end)], self.range.len() as i64);
        let offset = circles.distance(self.record, ends.map(|end| end as i64), width / 2);
        let middle = start + offset.clamp(0, width) as usize;
        [start..middle, middle..end].map(|range| Self { range, ..self })
    }
}

/// The best placement in each window, with its read's number, if it reaches the minimum scores of
/// both the window and the read.
pub(super) fn search(
    genome: &Genome,
    settings: &Settings,
    reads: &[Read<'_>],
    windows: &[Window],
) -> Result<Vec<(usize, Placement)>, Error> {
    let (aligner, scoring) = (settings.forward, settings.forward.scoring());
    let is_possible =
        |window: &&Window| settings.strands.contains(&window.strand) && !window.range.is_empty();
    let (mut prefilter, mut hopeful, mut encoded) = (Prefilter::default(), Vec::new(), Vec::new());
    for window in windows.iter().filter(is_possible) {
        let read = match window.strand {
            Strand::Forward => Cow::Borrowed(reads[window.read].letters),
            Strand::Reverse => Cow::Owned(reverse_complement(reads[window.read].letters)),
        };
        let target = genome.window(window.record, window.range.clone());
        if prefilter.may_reach(&read, &target, window.min_score, &settings.losses) {
            hopeful.push(window);
            encoded.push((scoring.encode(&read)?, scoring.encode(&target)?));
        }
    }
    let pairs: Vec<_> = encoded.iter().map(|(read, target)| (read, target)).collect();

    // Most windows still hold nothing, which their scores show at a fraction of the cost of a
    // traceback.
    let (scores, mut min_score) =
        (aligner.score_pairs(&pairs)?, settings.thresholds.cached_min_score());
    let (windows, pairs): (Vec<&Window>, Vec<_>) = (hopeful.into_iter().zip(pairs).zip(scores))
        .filter(|((window, (read, _)), score)| {
            *score >= window.min_score.max(min_score(read.len()))
        })
        .map(|(window_and_pair, _)| window_and_pair)
        .unzip();
    let place = |(window, mut alignment): (&Window, Alignment)| {
        alignment.strand = window.strand;
        alignment.query =
            oriented(alignment.query, reads[window.read].letters.len(), window.strand);
        (window.read, genome.circles.place(window.record, window.range.start, alignment))
    };
    let mut found: Vec<_> =
        windows.into_iter().zip(aligner.align_pairs(&pairs)?).map(place).collect();
    if let Some(joiner) = settings.joiner {
        joiner.join(found.iter_mut().map(|(read, place)| (reads[*read].letters, place)), genome)?;
    }
    Ok(found)
}
