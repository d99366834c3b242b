//! `hirsch distance` into the square matrix of one file.

use std::collections::VecDeque;

use hirsch_align::Comparer;
use hirsch_report::PhylipWriter;

use super::{blame, describe, watch};
use crate::failure::Result;
use crate::input::{Collection, Estimate, Pair, Source};
use crate::options::RunOptions;
use crate::output::Output;
use crate::pipeline;
use crate::status::{Status, warn};

/// Writes the matrix, and says what it did.
pub(super) fn write(
    source: Source,
    comparer: Comparer,
    run: &RunOptions,
    status: &mut Status,
    output: &mut Output,
) -> Result<String> {
    let held = Collection::read(vec![source], comparer.scoring())?;
    let (size, mirrors) = (held.records.len(), comparer.metric().is_symmetric());
    if !comparer.metric().is_distance() {
        warn(format_args!(
            "the {} grows as sequences agree, so a tree builder makes a wrong tree of this matrix; \
             --metric indel gives distances",
            comparer.metric()
        ));
    } else if !mirrors {
        warn(
            "these costs are not symmetric, so a tree builder, which reads half of this matrix or \
              averages the halves, makes a wrong tree of it",
        );
    }
    let own: f64 = held.sequences.iter().map(|it| (it.len() as f64).powi(2)).sum();
    let all = held.letters().powi(2);
    let cells = Estimate::About(if mirrors { (all + own) / 2.0 } else { all });
    let comparer = watch(comparer, cells, run, status);

    let measure = |row: usize| {
        let pair = |column: usize| Pair {
            records: [&held.records[row], &held.records[column]],
            sequences: (&held.sequences[row], &held.sequences[column]),
        };
        let pairs: Vec<_> = (if mirrors { row } else { 0 }..size).map(pair).collect();
        let sequences: Vec<_> = pairs.iter().map(|pair| pair.sequences).collect();
        let values = comparer.measure_pairs(&sequences).map_err(|error| blame(&pairs, error))?;
        Ok((row, values.into_iter().flatten().collect::<VecDeque<_>>()))
    };
    let failure = output.failure();
    let mut matrix = PhylipWriter::new(output, size).map_err(&failure)?;
    // Of each earlier row, the values that later rows have yet to mirror.
    let mut above: Vec<VecDeque<u64>> = Vec::new();
    pipeline::run((0..size).map(Ok), measure, |(row, mut values)| {
        let mirrored = above.iter_mut().filter_map(VecDeque::pop_front);
        let write = || matrix.row(held.records[row].name(), mirrored.chain(values.iter().copied()));
        status.suspend(write).map_err(&failure)?;
        if mirrors {
            values.pop_front();
            above.push(values);
        }
        Ok(())
    })?;
    Ok(describe(size * size.saturating_sub(1) / if mirrors { 2 } else { 1 }))
}
