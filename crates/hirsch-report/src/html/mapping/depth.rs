//! Counts the aligned bases along the reference.

use std::ops::Range;

use super::Reference;
use crate::covered::Covered;

/// The most bins in a track: about as many as a plot can show.
const MAX_BINS: usize = 500;
/// The most bins in the tracks of all records together, to bound memory. With many records, each
/// gets fewer.
const MAX_TOTAL_BINS: usize = 1 << 21;

/// The aligned bases in each bin of a sequence. The bins' widths differ by one at most.
#[derive(Debug)]
pub(super) struct Track {
    pub length: usize,
    bins: Vec<usize>,
}

impl Track {
    fn new(length: usize, bins: usize) -> Self {
        Self { length, bins: vec![0; bins.min(length)] }
    }

    /// The first position of a bin.
    fn edge(&self, bin: usize) -> usize {
        (bin * self.length).div_ceil(self.bins.len())
    }

    fn add(&mut self, Range { mut start, end }: Range<usize>) {
        while start < end {
            let bin = start * self.bins.len() / self.length;
            let stop = self.edge(bin + 1).min(end);
            self.bins[bin] += stop - start;
            start = stop;
        }
    }

    pub(super) fn bases(&self) -> usize {
        self.bins.iter().sum()
    }

    /// The mean depth of each bin.
    pub(super) fn depths(&self) -> Vec<f64> {
        let depth = |(bin, &bases)| bases as f64 / (self.edge(bin + 1) - self.edge(bin)) as f64;
        self.bins.iter().enumerate().map(depth).collect()
    }
}

#[derive(Debug)]
pub(super) struct Depth {
    /// The track of all records laid end to end.
    pub whole: Track,
    /// The track of each record, or `None` if nothing aligns to it.
    pub records: Vec<Option<Track>>,
    covered: Covered,
}

impl Depth {
    pub(super) fn new(reference: &Reference) -> Self {
        Self {
            whole: Track::new(reference.bases(), MAX_BINS),
            records: (0..reference.records()).map(|_| None).collect(),
            covered: Covered::new(reference.bases()),
        }
    }

    pub(super) fn add(&mut self, reference: &Reference, record: usize, span: Range<usize>) {
        let place = reference.place(record);
        let overall = place.start + span.start..place.start + span.end;
        let bins = (MAX_TOTAL_BINS / reference.records()).clamp(1, MAX_BINS);
        self.records[record].get_or_insert_with(|| Track::new(place.len(), bins)).add(span);
        self.whole.add(overall.clone());
        self.covered.add(overall);
    }

    pub(super) fn bases(&self) -> usize {
        self.whole.bases()
    }

    /// How many of these bases of the whole reference lie in any alignment.
    pub(super) fn covered(&self, place: Range<usize>) -> usize {
        self.covered.count(place)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn bins_and_bits_agree_with_counting_each_base() {
        for length in [1, 63, 64, 499, 500, 501, 1777] {
            let reference = Reference::new(vec![(b"a".to_vec(), 70), (b"b".to_vec(), length)]);
            let (mut depth, mut each) = (Depth::new(&reference), vec![0; length]);
            for seed in 0..9 {
                let start = seed * 331 % length;
                let span = start..(start + seed * seed * 3).min(length);
                each[span.clone()].iter_mut().for_each(|count| *count += 1);
                depth.add(&reference, 1, span);
            }
            let mut bins = vec![0; length.min(MAX_BINS)];
            (0..length).for_each(|at| bins[at * length.min(MAX_BINS) / length] += each[at]);
            assert_eq!(depth.records[1].as_ref().unwrap().bins, bins);
            assert_eq!(depth.bases(), each.iter().sum::<usize>());
            let covered = each.iter().filter(|&&count| count > 0).count();
            assert_eq!([0, 1].map(|record| depth.covered(reference.place(record))), [0, covered]);
        }
    }
}
