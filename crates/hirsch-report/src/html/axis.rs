//! Tick positions and labels for the axes of all plots.

use std::iter::StepBy;
use std::ops::RangeInclusive;

/// The least of 1, 2, 5, 10, 20 and so on for which `suffices` is true.
pub(crate) fn round_number(suffices: impl Fn(usize) -> bool) -> usize {
    let powers = (0..usize::MAX.ilog10()).map(|power| 10usize.pow(power));
    let mut numbers = powers.flat_map(|power| [power, 2 * power, 5 * power]);
    numbers.find(|&number| suffices(number)).unwrap_or(usize::MAX)
}

/// At most `count` tick positions, at round numbers from 0.
pub(crate) fn ticks(length: usize, count: usize) -> StepBy<RangeInclusive<usize>> {
    (0..=length).step_by(round_number(|step| length / step < count))
}

/// A number of bases as a label, in kb, Mb or Gb if it is that large.
pub(crate) fn bases(count: usize) -> String {
    let units = [(1e9, "Gb"), (1e6, "Mb"), (1e3, "kb")];
    match units.into_iter().find(|&(size, _)| count as f64 >= size) {
        Some((size, unit)) => format!("{} {unit}", count as f64 / size),
        None => count.to_string(),
    }
}

/// A name, cut with an ellipsis to at most `characters` characters.
pub(crate) fn shortened(name: &[u8], characters: usize) -> String {
    let name = String::from_utf8_lossy(name);
    match name.chars().nth(characters) {
        Some(_) => name.chars().take(characters.saturating_sub(1)).chain(['…']).collect(),
        None => name.into_owned(),
    }
}
