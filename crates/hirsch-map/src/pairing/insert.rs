//! How far apart mates lie.

use std::ops::RangeInclusive;

use hirsch_align::Strand;

use crate::circles::Circles;
use crate::{Error, Mapper, Mapping, Placement, Read};

/// A proper pair is within this many standard deviations of the mean.
const PROPER_DEVIATIONS: i64 = 5;

/// Amplicons all have one size, yet a pair with an indel is proper.
const LEAST_DEVIATION: u32 = 10;

/// The pairs that are mapped at a time to learn from.
const STEP: usize = 250;
/// Learning fails with fewer sizes than the first, and stops at the second.
const SIZES: [usize; 2] = [20, 500];
/// Only reads that are placed this surely are learned from.
const SURE: u8 = 20;
/// Mates further apart are taken for no fragment's.
const LARGEST: i64 = 10_000;

/// The sizes of a library's fragments: the distance between the 5' ends of two mates on opposite
/// strands. It is negative for mates that face away from each other.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct InsertSize {
    mean: i32,
    deviation: u32,
}

impl InsertSize {
    /// Sizes of this mean and standard deviation.
    pub fn new(mean: i32, deviation: u32) -> Self {
        Self { mean, deviation: deviation.max(1) }
    }

    /// Maps as many of the pairs as it needs, from the first on, and takes the median and the
    /// quartiles of those that are placed surely. `None` if under 20 are.
    ///
    /// # Errors
    ///
    /// As [`Mapper::map`].
    pub fn learn(mapper: &Mapper<'_>, pairs: &[[Read<'_>; 2]]) -> Result<Option<Self>, Error> {
        let mut sizes = Vec::new();
        for step in pairs.chunks(STEP) {
            let mappings = mapper.map(step.as_flattened())?;
            let pairs = mappings.as_chunks().0.iter();
            sizes.extend(pairs.filter_map(|pair| sure_size(pair, &mapper.circles)));
            if sizes.len() >= SIZES[1] {
                break;
            }
        }
        // A library faces one way, and the pairs that face the other are its artefacts.
        let (inward, outward): (Vec<_>, Vec<_>) = sizes.into_iter().partition(|&size| size > 0);
        let mut sizes = if inward.len() >= outward.len() { inward } else { outward };
        sizes.sort_unstable();
        Ok((sizes.len() >= SIZES[0]).then(|| {
            let [lower, median, upper] = [1, 2, 3].map(|quarter| sizes[sizes.len() * quarter / 4]);
            // The quartiles of a normal distribution are 1.35 standard deviations apart.
            let deviation = ((upper - lower) as f64 / 1.35).round() as u32;
            Self::new(median as i32, deviation.max(LEAST_DEVIATION))
        }))
    }

    /// The mean.
    pub fn mean(&self) -> i32 {
        self.mean
    }

    /// The standard deviation.
    pub fn deviation(&self) -> u32 {
        self.deviation
    }

    /// The sizes of proper pairs: within five standard deviations, and of the mean's sign.
    pub fn proper(&self) -> RangeInclusive<i64> {
        let (mean, reach) = (i64::from(self.mean), PROPER_DEVIATIONS * i64::from(self.deviation));
        if mean > 0 {
            (mean - reach).max(1)..=mean + reach
        } else {
            mean - reach..=(mean + reach).min(0)
        }
    }

    /// How much less likely than the mean the size of a proper pair is, Phred-scaled.
    pub(super) fn cost(&self, a: &Placement, b: &Placement, circles: &Circles) -> Option<f64> {
        let size =
            size(a, b, circles, self.mean.into()).filter(|size| self.proper().contains(size))?;
        let z = (size - i64::from(self.mean)) as f64 / f64::from(self.deviation);
        Some(10.0 * std::f64::consts::LOG10_E * z * z / 2.0)
    }
}

/// Mates that face each other, up to 1,000 bases apart.
impl Default for InsertSize {
    fn default() -> Self {
        Self::new(500, 100)
    }
}

/// Where on the record the read's first letter lies, or would lie if it were not clipped.
pub(super) fn five_prime(Placement { alignment, .. }: &Placement) -> i64 {
    match alignment.strand {
        Strand::Forward => alignment.target.start as i64 - alignment.query.start as i64,
        Strand::Reverse => (alignment.target.end + alignment.query.start) as i64,
    }
}

/// On a circle, it is measured the way round that comes closest to `expected`.
fn size(a: &Placement, b: &Placement, circles: &Circles, expected: i64) -> Option<i64> {
    let (forward, reverse) = match (a.alignment.strand, b.alignment.strand) {
        (Strand::Forward, Strand::Reverse) => (a, b),
        (Strand::Reverse, Strand::Forward) => (b, a),
        _ => return None,
    };
    (a.record == b.record)
        .then(|| circles.distance(a.record, [forward, reverse].map(five_prime), expected))
}

fn sure_size([a, b]: &[Mapping; 2], circles: &Circles) -> Option<i64> {
    let (first, second) = (a.placements.first()?, b.placements.first()?);
    // Mates on a circle face both ways. They count as inward if that is usual, else the short way.
    let usual = InsertSize::default().proper();
    let inward = circles.length(first.record).map_or(0, |length| length as i64 / 2);
    let size = size(first, second, circles, inward)
        .filter(|size| usual.contains(size))
        .or_else(|| size(first, second, circles, 0))?;
    (a.quality.min(b.quality) >= SURE && size.abs() <= LARGEST).then_some(size)
}
