//! Mate rescue: aligning a read to the stretch where its mate says that it should be.

use std::ops::Range;

use hirsch_align::{Strand, Strands};

use super::InsertSize;
use super::insert::five_prime;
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
}

impl Window {
    /// Where a read of `length` letters lies if it makes a proper pair with `mate`.
    pub(super) fn beside(
        mate: &Placement,
        read: usize,
        length: usize,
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
        Self { read, record: mate.record, strand, range }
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

/// The best placement in each window, with its read's number, if it reaches the minimum score.
pub(super) fn search(
    genome: &Genome,
    settings: &Settings,
    reads: &[Read<'_>],
    windows: &[Window],
) -> Result<Vec<(usize, Placement)>, Error> {
    let aligner = settings.aligner;
    let (mut found, mut min_scores) = (Vec::new(), settings.thresholds.cached_min_score());
    for (strand, alone) in
        [(Strand::Forward, Strands::Forward), (Strand::Reverse, Strands::Reverse)]
    {
        if ![alone, Strands::Both].contains(&aligner.strands()) {
            continue;
        }
        let windows =
            windows.iter().filter(|window| window.strand == strand && !window.range.is_empty());
        let encode = |window: &Window| -> Result<_, Error> {
            let target = &genome.window(window.record, window.range.clone());
            let scoring = aligner.scoring();
            Ok((scoring.encode(reads[window.read].letters)?, scoring.encode(target)?))
        };
        let encoded = windows.clone().map(encode).collect::<Result<Vec<_>, _>>()?;
        let pairs: Vec<_> = encoded.iter().map(|(read, target)| (read, target)).collect();
        let alignments = aligner.clone().with_strands(alone)?.align_pairs(&pairs)?;
        for (window, alignment) in windows.zip(alignments) {
            if alignment.score >= min_scores(reads[window.read].letters.len()) {
                let placement = genome.circles.place(window.record, window.range.start, alignment);
                found.push((window.read, placement));
            }
        }
    }
    if let Some(joiner) = settings.joiner {
        joiner.join(
            found.iter_mut().map(|(read, placement)| (reads[*read].letters, placement)),
            genome,
        )?;
    }
    Ok(found)
}
