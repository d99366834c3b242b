//! One optimal alignment for each pair, or several.

use hirsch_align::{Aligner, Alignment};

use crate::Result;
use crate::input::Pair;

/// Each pair's alignment, or up to `max_optimal` of its optimal ones, each with the pair's index.
pub(super) fn alignments(
    pairs: &[Pair<'_>],
    aligner: &Aligner,
    max_optimal: Option<usize>,
) -> Result<Vec<(usize, Alignment)>> {
    let Some(max_optimal) = max_optimal else {
        let sequences: Vec<_> = pairs.iter().map(|pair| pair.sequences).collect();
        return Ok(aligner.align_pairs(&sequences)?.into_iter().enumerate().collect());
    };
    let mut found = Vec::new();
    for (index, pair) in pairs.iter().enumerate() {
        let [query, target] = pair.records.map(|record| record.sequence());
        let optimal = aligner
            .optimal_alignments(query, target)
            .map_err(|error| pair.refuse(format_args!("--all-optimal: {error}")))?;
        found.extend(optimal.iter().take(max_optimal).map(|alignment| (index, alignment)));
    }
    Ok(found)
}
