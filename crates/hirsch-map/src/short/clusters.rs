//! The cluster step: from the occurrences of seeds to windows, each with a bound on its score.

use std::ops::Range;

use hirsch_align::Strand;

use super::task::Task;
use super::window::Window;

/// Windows reach at least this far past the read, to find gaps that the bound does not ask for.
pub(super) const MIN_PADDING: usize = 14;

/// An occurrence of a seed. Its diagonal is the position at which it puts the read's start.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Hit {
    pub record: u32,
    pub diagonal: i64,
    pub seed: u32,
    /// Whether the letters beside the seed are no more alike than by chance.
    pub is_singleton: bool,
}

/// Turns one strand's hits into windows.
pub(super) struct Clusters<'a> {
    pub task: &'a Task<'a>,
    pub strand: Strand,
    /// The least loss for breaking all seeds.
    pub loss: i64,
    pub per_seed: i64,
    pub seeds: usize,
}

impl Clusters<'_> {
    /// An alignment that loses less than `loss` has few gap letters. So all seeds that it matches
    /// are in one cluster, and it lies within the window of any of them.
    pub(super) fn add(&self, hits: &mut [Hit], windows: &mut Vec<Window>) {
        let length = self.task.read.letters.len();
        let gaps = self.task.settings.losses.max_gaps(self.loss);
        let (link, padding) = (gaps.max(length / 3) as i64, gaps.max(MIN_PADDING));
        let circles = &self.task.genome.circles;
        hits.sort_unstable();
        if !circles.is_empty() {
            hits.chunk_by_mut(|a, b| a.record == b.record).for_each(|hits| self.wrap(hits, link));
        }
        for cluster in hits.chunk_by(|a, b| a.record == b.record && b.diagonal - a.diagonal <= link)
        {
            let spared = self.count(cluster) as i64 * self.per_seed;
            let max_score = self.task.perfect - (self.loss - spared).max(0);
            let record = cluster[0].record as usize;
            let bounds = self.task.genome.index.reference().positions(record);
            for group in self.copies(cluster) {
                let (first, last) =
                    (cluster[group.start].diagonal, cluster[group.end - 1].diagonal);
                let [start, end] =
                    [first, last + length as i64].map(|end| end - bounds.start as i64);
                windows.push(Window {
                    strand: self.strand,
                    record,
                    span: start..end,
                    padding,
                    seeds: self.count(&cluster[group]),
                    max_score,
                    is_scored: false,
                    is_singleton: matches!(cluster, [hit] if hit.is_singleton),
                    tie_hash: self.task.tie_break.hash(record, first, self.strand),
                });
            }
        }
    }

    /// Takes the diagonals of a circular record modulo its length, and orders them so that no
    /// cluster is cut in two. The hits are those of one record, and sorted.
    fn wrap(&self, hits: &mut [Hit], link: i64) {
        let (genome, record) = (self.task.genome, hits[0].record as usize);
        let Some(length) = genome.circles.length(record).map(|length| length as i64) else {
            return;
        };
        let origin = genome.index.reference().positions(record).start as i64;
        for hit in &mut *hits {
            let start = (hit.diagonal - origin).rem_euclid(length);
            hit.diagonal = origin + start;
            // If the read runs across the origin, the flanks that were compared belong to another
            // record.
            hit.is_singleton &= start + self.task.read.letters.len() as i64 <= length;
        }
        hits.sort_unstable();
        if hits[0].diagonal + length - hits[hits.len() - 1].diagonal <= link
            && let Some(last) =
                hits.windows(2).position(|pair| pair[1].diagonal - pair[0].diagonal > link)
        {
            hits[..=last].iter_mut().for_each(|hit| hit.diagonal += length);
            hits.rotate_left(last + 1);
        }
    }

    /// The number of different seeds among some hits, or an upper bound on it if the read has over
    /// 128.
    fn count(&self, hits: &[Hit]) -> usize {
        self.set(hits).map_or(hits.len().min(self.seeds), |set| set.count_ones() as usize)
    }

    fn set(&self, hits: &[Hit]) -> Option<u128> {
        hits.iter().try_fold(0, |set, hit| Some(set | 1_u128.checked_shl(hit.seed)?))
    }

    /// Splits a cluster where a seed occurs again, so that each copy of a tandem repeat gets its
    /// own window.
    fn copies(&self, cluster: &[Hit]) -> impl Iterator<Item = Range<usize>> {
        let mut diagonals = cluster.chunk_by(|a, b| a.diagonal == b.diagonal).peekable();
        let mut end = 0;
        std::iter::from_fn(move || {
            let (start, mut seen) = (end, 0);
            while let Some(hits) = diagonals.next_if(|hits| self.set(hits).unwrap_or(0) & seen == 0)
            {
                seen |= self.set(hits).unwrap_or(0);
                end += hits.len();
            }
            (start < end).then_some(start..end)
        })
    }
}
