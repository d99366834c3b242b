//! Looking for a read where its mate says that it should be.

use std::ops::Range;

use hirsch_align::{Strand, Strands};

use super::InsertSize;
use super::insert::five_prime;
use crate::circles::Circles;
use crate::{Error, Mapper, Placement, Read};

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
        mapper: &Mapper<'_>,
    ) -> Self {
        let (anchor, (least, most)) = (five_prime(mate), insert.proper().into_inner());
        let (strand, ends) = match mate.alignment.strand {
            Strand::Forward => (Strand::Reverse, [anchor + least - length as i64, anchor + most]),
            Strand::Reverse => (Strand::Forward, [anchor - most, anchor - least + length as i64]),
        };
        let letters = mapper.index().reference().letters(mate.record).len();
        let range = mapper.circles.fit(mate.record, letters, ends[0]..ends[1]);
        Self { read, record: mate.record, strand, range }
    }

    /// The parts before and after the middle of a placement, where its tandem copies would be.
    pub(super) fn around(self, placement: &Placement, circles: &Circles) -> [Self; 2] {
        let (Range { start, end }, target) = (self.range.clone(), &placement.alignment.target);
        let (ends, width) = ([start, target.start.midpoint(target.end)], self.range.len() as i64);
        let offset = circles.distance(self.record, ends.map(|it| it as i64), width / 2);
        let middle = start + offset.clamp(0, width) as usize;
        [start..middle, middle..end].map(|range| Self { range, ..self })
    }
}

/// The best placement in each window, with its read's number, if it reaches the least score.
pub(super) fn search(
    mapper: &Mapper<'_>,
    reads: &[Read<'_>],
    windows: &[Window],
) -> Result<Vec<(usize, Placement)>, Error> {
    let (aligner, reference) = (mapper.aligner(), mapper.index().reference());
    let (mut found, mut min_scores) = (Vec::new(), mapper.min_scores());
    for (strand, alone) in
        [(Strand::Forward, Strands::Forward), (Strand::Reverse, Strands::Reverse)]
    {
        if ![alone, Strands::Both].contains(&aligner.strands()) {
            continue;
        }
        let windows = windows.iter().filter(|it| it.strand == strand && !it.range.is_empty());
        let encode = |window: &Window| -> Result<_, Error> {
            let target = &mapper.window(window.record, window.range.clone());
            let scoring = aligner.scoring();
            Ok((scoring.encode(reads[window.read].letters)?, scoring.encode(target)?))
        };
        let encoded = windows.clone().map(encode).collect::<Result<Vec<_>, _>>()?;
        let pairs: Vec<_> = encoded.iter().map(|(read, target)| (read, target)).collect();
        let alignments = aligner.clone().with_strands(alone)?.align_pairs(&pairs)?;
        for (window, alignment) in windows.zip(alignments) {
            if alignment.score >= min_scores(&reads[window.read]) {
                let placement = mapper.circles.place(window.record, window.range.start, alignment);
                found.push((window.read, placement));
            }
        }
    }
    if let Some(joiner) = &mapper.joiner {
        joiner.join(found.iter_mut().map(|(read, it)| (reads[*read].letters, it)), reference)?;
    }
    Ok(found)
}
