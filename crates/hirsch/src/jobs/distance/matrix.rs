//! The square matrix of one input's sequences.

use std::collections::VecDeque;
use std::io::Write;

use hirsch_align::{Comparer, SimdLevel};
use hirsch_report::PhylipWriter;

use super::{DistanceSummary, locate, start};
use crate::input::Pair;
use crate::{Collection, Error, Estimate, Result, Runner, Source, WarningKind, pipeline};

/// Writes the matrix. Under a symmetric metric only its upper triangle is measured.
pub(super) fn write(
    source: Source,
    comparer: Comparer,
    simd: SimdLevel,
    out: impl Write,
    runner: &Runner,
) -> Result<DistanceSummary> {
    let held = Collection::read([source], comparer.scoring(), runner)?;
    held.check_names(false, runner)?;
    let (size, is_symmetric) = (held.records.len(), comparer.metric().is_symmetric());
    if !comparer.metric().is_distance() {
        runner.warn(WarningKind::Settings, format_args!(
            "the {} grows as sequences agree, so a tree builder makes a wrong tree of this matrix; \
             --metric indel gives distances",
            comparer.metric()
        ));
    } else if !is_symmetric {
        runner.warn(
            WarningKind::Settings,
            "these costs are not symmetric, so a tree builder, which reads half of this matrix or \
              averages the halves, makes a wrong tree of it",
        );
    }
    let all = held.letters().powi(2);
    let cells =
        Estimate::About(if is_symmetric { (all + held.self_pair_cells()) / 2.0 } else { all });
    let comparer = start(comparer, simd, cells, None, runner);

    let measure = |row: usize| {
        let pair = |column: usize| Pair {
            records: [&held.records[row], &held.records[column]],
            sequences: (&held.sequences[row], &held.sequences[column]),
        };
        let pairs: Vec<_> = (if is_symmetric { row } else { 0 }..size).map(pair).collect();
        let sequences: Vec<_> = pairs.iter().map(|pair| pair.sequences).collect();
        let values = comparer.measure_pairs(&sequences).map_err(|error| locate(&pairs, error))?;
        let values = values.into_iter().collect::<Option<VecDeque<_>>>();
        let too_far =
            || Error::usage("phylip is the square matrix of all pairs, without --max-distance");
        Ok((row, values.ok_or_else(too_far)?))
    };
    let mut matrix = PhylipWriter::new(out, size)?;
    // For each earlier row, its values right of the diagonal that later rows have yet to copy.
    let mut above: Vec<VecDeque<u64>> = Vec::new();
    pipeline::run(runner, (0..size).map(Ok), measure, |(row, mut values)| {
        let mirrored = above.iter_mut().filter_map(VecDeque::pop_front);
        matrix.row(held.records[row].name(), mirrored.chain(values.iter().copied()))?;
        if is_symmetric {
            values.pop_front();
            above.push(values);
        }
        Ok(())
    })?;
    matrix.into_inner().flush()?;
    let pairs = size * size.saturating_sub(1) / if is_symmetric { 2 } else { 1 };
    Ok(DistanceSummary { pairs, results: pairs })
}
