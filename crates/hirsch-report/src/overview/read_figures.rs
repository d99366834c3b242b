//! The figures that tell which sample of reads went wrong, and the samples that stand out by them.

use super::ReadCounts;
use crate::ReadStatistics;
use crate::html::markup::percent;
use crate::read_statistics::ratio;

/// A sample stands out only if it is worse than the median by this many median absolute
/// deviations, so that none does in a batch whose samples all differ.
const DEVIATIONS: f64 = 5.0;

/// Added before a logarithm is taken, so that 0 has one, and rates near 0 all count as alike.
const LOG_OFFSET: f64 = 1e-3;

/// One figure of a sample.
pub(super) struct Figure {
    /// Its name in `summary.tsv`.
    pub column: &'static str,
    pub label: &'static str,
    pub value: fn(&ReadCounts) -> Option<f64>,
    pub decimals: u32,
    pub is_percent: bool,
    worse: Worse,
}

/// In which direction a figure is bad, and the least difference that matters.
#[derive(Clone, Copy)]
enum Worse {
    PointsLower(f64),
    TimesLower(f64),
    TimesHigher(f64),
    TimesEitherWay(f64),
}

/// The number of reads, and then the last columns of `summary.tsv`.
pub(super) const FIGURES: [Figure; 8] = [
    Figure::new("reads", "Reads", 0, Worse::TimesLower(4.0), |counts| Some(counts.reads as f64)),
    Figure::percent("mapped_percent", "Mapped", |counts| share(counts.mapped, counts)),
    Figure::percent("proper_percent", "Properly paired", |counts| {
        share(2 * counts.proper_pairs?, counts)
    }),
    Figure::percent("mapq30_percent", "MAPQ 30 or more", |counts| {
        share(counts.statistics?.mapq30, counts)
    }),
    Figure::new("error_rate", "Error rate", 6, Worse::TimesHigher(2.0), |counts| {
        counts.statistics?.error_rate()
    }),
    Figure::new("insert_size", "Insert size", 1, Worse::TimesEitherWay(1.5), |counts| {
        counts.statistics?.insert_size()
    }),
    Figure::new("mean_depth", "Mean depth", 4, Worse::TimesLower(4.0), |counts| {
        counts.statistics.as_ref().map(ReadStatistics::mean_depth)
    }),
    Figure::percent("breadth_percent", "Breadth of coverage", |counts| {
        counts.statistics.as_ref().map(ReadStatistics::breadth_percent)
    }),
];

impl ReadCounts {
    /// The sample's figures, by their names in `summary.tsv`.
    pub fn figures(&self) -> impl Iterator<Item = (&'static str, Option<f64>)> {
        FIGURES.iter().map(|figure| (figure.column, (figure.value)(self)))
    }
}

fn share(reads: usize, counts: &ReadCounts) -> Option<f64> {
    ratio(100 * reads, counts.reads)
}

impl Figure {
    const fn new(
        column: &'static str,
        label: &'static str,
        decimals: u32,
        worse: Worse,
        value: fn(&ReadCounts) -> Option<f64>,
    ) -> Self {
        Self { column, label, value, decimals, is_percent: false, worse }
    }

    const fn percent(
        column: &'static str,
        label: &'static str,
        value: fn(&ReadCounts) -> Option<f64>,
    ) -> Self {
        Self { is_percent: true, ..Self::new(column, label, 2, Worse::PointsLower(10.0), value) }
    }

    /// A value as the table has it. As everywhere, only the whole is 100%.
    pub(super) fn cell(&self, value: f64) -> String {
        const PARTS: f64 = 1e12;
        match self.is_percent {
            true => percent((value / 100.0 * PARTS) as usize, PARTS as usize, self.decimals),
            false => format!("{value:.*}", self.decimals as usize),
        }
    }

    /// The typical one of the samples' values, and whether each stands out from that.
    pub(super) fn judge(&self, values: &[Option<f64>]) -> Option<(f64, Vec<bool>)> {
        // In units of the least difference that matters, and higher for a worse sample.
        let badness = |value: f64| match self.worse {
            Worse::PointsLower(points) => -value / points,
            Worse::TimesLower(times) => -(value + LOG_OFFSET).log(times),
            Worse::TimesHigher(times) | Worse::TimesEitherWay(times) => {
                (value + LOG_OFFSET).log(times)
            }
        };
        let known = Vec::from_iter(values.iter().flatten().copied());
        let typical = low_median(known.clone(), badness)?;
        let excess = |value: f64| badness(value) - badness(typical);
        let spread = excess(low_median(known.clone(), |value| excess(value).abs())?).abs();
        let limit = (DEVIATIONS * spread).max(1.0);
        let stands_out = |value: f64| match self.worse {
            // Of two samples, neither is the odd one.
            Worse::TimesEitherWay(_) => known.len() > 2 && excess(value).abs() > limit,
            _ => excess(value) > limit,
        };
        Some((typical, values.iter().map(|value| value.is_some_and(stands_out)).collect()))
    }
}

/// The middle value by a key. Of two, it is the lower: so one bad sample stands out from one good.
fn low_median(mut values: Vec<f64>, key: impl Fn(f64) -> f64) -> Option<f64> {
    values.sort_by(|&a, &b| key(a).total_cmp(&key(b)));
    values.get(values.len().checked_sub(1)? / 2).copied()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn outliers(column: &str, values: &[f64]) -> Vec<f64> {
        let figure = FIGURES.iter().find(|figure| figure.column == column).unwrap();
        let (_, marks) = figure.judge(&Vec::from_iter(values.iter().copied().map(Some))).unwrap();
        values.iter().zip(marks).filter(|(_, is_marked)| *is_marked).map(|pair| *pair.0).collect()
    }

    #[test]
    fn a_sample_stands_out_if_it_is_worse_by_a_difference_that_matters() {
        for (column, usual, near, far) in [
            ("mapped_percent", 95.0, 85.1, 84.9),
            ("reads", 4000.0, 1001.0, 999.0),
            ("mean_depth", 40.0, 10.1, 0.0),
            ("error_rate", 0.009, 0.0189, 0.0191),
            ("insert_size", 300.0, 449.0, 451.0),
            ("insert_size", 300.0, 201.0, 199.0),
        ] {
            assert_eq!(outliers(column, &[usual, near, usual, far, usual]), [far], "{column}");
        }
        assert_eq!(outliers("mapped_percent", &[50.0, 50.0, 99.0]), [0.0; 0]);
    }

    #[test]
    fn samples_that_all_differ_hide_a_small_difference_but_not_a_large_one() {
        let with = |value| outliers("mapped_percent", &[95.0, 90.0, 85.0, 80.0, value]);
        assert_eq!([with(61.0), with(59.0)], [vec![], vec![59.0]]);
    }

    #[test]
    fn of_two_samples_only_the_worse_stands_out() {
        assert_eq!(outliers("mapped_percent", &[2.0, 99.0]), [2.0]);
        assert_eq!(outliers("insert_size", &[100.0, 900.0]), [0.0; 0]);
        assert_eq!(FIGURES[4].judge(&[None]), None);
    }
}
