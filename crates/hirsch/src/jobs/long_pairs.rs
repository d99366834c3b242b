//! How much of their tables long pairs fill.

use hirsch_align::Aligner;
use hirsch_fastx::Record;

use crate::Runner;

/// A pair with fewer cells than this is aligned so quickly that it is not worth estimating how many
/// cells it skips.
const LONG_PAIR_CELLS: f64 = 1e11;

/// The fraction of their tables that pairs like this one fill. Long, similar sequences skip most.
pub(super) fn filled_fraction(
    aligner: &Aligner,
    pair: Option<[&Record; 2]>,
    runner: &Runner,
) -> f64 {
    let Some(pair) = pair else { return 1.0 };
    let cells: f64 = pair.iter().map(|record| record.sequence().len() as f64).product();
    if cells > LONG_PAIR_CELLS
        && let [Ok(query), Ok(target)] =
            pair.map(|record| aligner.scoring().encode(record.sequence()))
        && let Ok(expected) = runner.install(|| aligner.expected_cells(&query, &target))
    {
        return expected as f64 / cells;
    }
    1.0
}
