//! One metric for each pair.

mod matrix;

use std::io::Write;
use std::mem;

use hirsch_align::{Aligner, Alignment, Comparer, Metric, Mode, SimdLevel};
use hirsch_fastx::Record;
use hirsch_report::internal::DistanceTable;
use hirsch_report::{ColumnList, Format};

use crate::forecast::cells_per_second;
use crate::input::{Pair, Pairing};
use crate::jobs::long_pairs::filled_fraction;
use crate::output::entry;
use crate::{Error, Estimate, Forecast, Pairs, Result, Runner, WorkUnit, pipeline};

/// Measures an edit distance, or another [`Metric`], of pairs of sequences.
///
/// ```
/// use hirsch::align::{Alphabet, Comparer, Metric};
/// use hirsch::report::Format;
/// use hirsch::{DistanceJob, Pairs, Runner, Source};
///
/// let words = Source::from_sequences("words", [("a", "vintner"), ("b", "writers")]);
/// let job = DistanceJob::new(Comparer::new(Metric::Edit, Alphabet::Text)?, Pairs::Within(words));
/// let mut table = Vec::new();
/// job.write(&mut table, Format::Tsv, &Runner::new())?;
/// assert!(table.ends_with(b"a\tb\t5\n"));
/// # Ok::<(), hirsch::Error>(())
/// ```
#[derive(Debug)]
#[must_use = "a job does nothing until `write` or `for_each`"]
pub struct DistanceJob {
    comparer: Comparer,
    pairs: Pairs,
    has_witnesses: bool,
    columns: Option<ColumnList>,
    simd: SimdLevel,
}

/// One result of a [`DistanceJob`].
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct MeasuredPair<'a> {
    /// The query.
    pub query: &'a Record,
    /// The target.
    pub target: &'a Record,
    /// The value of the metric.
    pub value: u64,
    /// The pair's [witness](Comparer::witness), if [`DistanceJob::with_witnesses`] asked for one.
    pub witness: Option<Alignment>,
}

/// What a [`DistanceJob`] did.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct DistanceSummary {
    /// The pairs that were measured.
    pub pairs: usize,
    /// The pairs that were reported: all except those beyond [`Comparer::with_max_distance`].
    pub results: usize,
}

impl DistanceJob {
    /// A job that gives the metric's value for each pair.
    pub fn new(comparer: Comparer, pairs: Pairs) -> Self {
        Self { comparer, pairs, has_witnesses: false, columns: None, simd: SimdLevel::best() }
    }

    /// Adds each pair's witness: the edits, the subsequence or the substring.
    pub fn with_witnesses(self, has_witnesses: bool) -> Self {
        Self { has_witnesses, ..self }
    }

    /// Chooses and orders the columns that [`write`](Self::write) writes, among the default ones
    /// and the sequences' descriptions and lengths.
    pub fn with_columns(self, columns: impl Into<Option<ColumnList>>) -> Self {
        Self { columns: columns.into(), ..self }
    }

    /// Sets the comparer's instruction set, which the [`Forecast`] of the job's speed also uses.
    ///
    /// # Errors
    ///
    /// [`Error::Usage`] if this CPU lacks it.
    pub fn with_simd(self, simd: SimdLevel) -> Result<Self> {
        Ok(Self { comparer: self.comparer.with_simd(simd).map_err(Error::usage)?, simd, ..self })
    }

    /// Runs the job, and writes a row for each result, as `tsv`, `csv` or `jsonl`.
    ///
    /// # Errors
    ///
    /// [`Error::Usage`] for any other format or a column that distances lack, and otherwise the
    /// first error in input order.
    pub fn write(
        self,
        mut out: impl Write,
        format: Format,
        runner: &Runner,
    ) -> Result<DistanceSummary> {
        let Self { comparer, pairs, has_witnesses, columns, simd } = self;
        let (metric, scoring) = (comparer.metric(), comparer.scoring());
        let table = DistanceTable::new(format, metric, scoring.alphabet(), has_witnesses)?
            .with_columns(columns.as_ref())?;
        let (pairing, streams) = Pairing::new(pairs, scoring, runner)?;
        let comparer = start(comparer, simd, pairing.cells(), pairing.first(&streams), runner);
        // The header waits for the first rows: a job that fails before them writes nothing.
        let (mut header, mut summary) = (table.header(), DistanceSummary::default());
        pipeline::run(
            runner,
            pairing.chunks(pairing.rows(streams)),
            |chunk| {
                pairing.with_pairs(&chunk, comparer.scoring(), |pairs| {
                    let (mut results, mut rows) = (0, Vec::new());
                    measure(pairs, &comparer, has_witnesses, |index, value, witness| {
                        let records @ [query, target] = pairs[index].records;
                        if has_witnesses || columns.is_some() {
                            table.row(records.map(entry), value, witness.as_ref(), &mut rows);
                        } else {
                            table.value(query.name(), target.name(), value, &mut rows);
                        }
                        results += 1;
                    })?;
                    Ok((pairs.len(), results, rows))
                })
            },
            |(pairs, results, rows)| {
                summary.pairs += pairs;
                summary.results += results;
                out.write_all(&mem::take(&mut header))?;
                Ok(out.write_all(&rows)?)
            },
        )?;
        out.write_all(&header).and_then(|()| out.flush())?;
        Ok(summary)
    }

    /// Runs a job of [`Pairs::Within`], and writes the square matrix of its values as PHYLIP.
    ///
    /// # Errors
    ///
    /// [`Error::Usage`] for other pairs, or for a pair beyond [`Comparer::with_max_distance`], as
    /// the matrix needs every value. Otherwise the first error in input order.
    pub fn write_matrix(self, out: impl Write, runner: &Runner) -> Result<DistanceSummary> {
        match self.pairs {
            Pairs::Within(source) => matrix::write(source, self.comparer, self.simd, out, runner),
            _ => Err(Error::usage("phylip is the square matrix of one file")),
        }
    }

    /// Runs the job, and hands each result to `consume`, by query and then by target.
    ///
    /// # Errors
    ///
    /// The first error in input order, from the job or from `consume`.
    pub fn for_each(
        self,
        runner: &Runner,
        mut consume: impl FnMut(MeasuredPair<'_>) -> Result<()>,
    ) -> Result<DistanceSummary> {
        let Self { comparer, pairs, has_witnesses, simd, .. } = self;
        let (pairing, streams) = Pairing::new(pairs, comparer.scoring(), runner)?;
        let comparer = start(comparer, simd, pairing.cells(), pairing.first(&streams), runner);
        let mut summary = DistanceSummary::default();
        pipeline::run(
            runner,
            pairing.chunks(pairing.rows(streams)),
            |chunk| {
                let mut results = Vec::new();
                pairing.with_pairs(&chunk, comparer.scoring(), |pairs| {
                    let keep = |index, value, witness| results.push((index, value, witness));
                    measure(pairs, &comparer, has_witnesses, keep)
                })?;
                Ok((chunk, results))
            },
            |(chunk, results)| {
                let records = pairing.records(&chunk);
                summary.pairs += records.len();
                summary.results += results.len();
                results.into_iter().try_for_each(|(index, value, witness)| {
                    let [query, target] = records[index];
                    consume(MeasuredPair { query, target, value, witness })
                })
            },
        )?;
        Ok(summary)
    }
}

/// If the metric fills tables, reports the job's forecast to the runner and makes the comparer
/// report its progress. The `typical` pair tells how much of each table is filled.
fn start(
    comparer: Comparer,
    simd: SimdLevel,
    cells: Estimate,
    typical: Option<[&Record; 2]>,
    runner: &Runner,
) -> Comparer {
    if matches!(comparer.metric(), Metric::Hamming | Metric::Snps | Metric::Substring) {
        return comparer;
    }
    runner.start(|| {
        let aligner = Aligner::new(comparer.scoring().clone(), Mode::Global);
        Forecast::new(WorkUnit::Cells, cells, cells_per_second(simd), runner.threads())
            .computing(filled_fraction(&aligner, typical, runner))
    });
    runner.progress().into_iter().fold(comparer, Comparer::with_progress)
}

/// Tells `found` the index, the value and the witness of each pair within the comparer's limit.
fn measure(
    pairs: &[Pair<'_>],
    comparer: &Comparer,
    has_witnesses: bool,
    mut found: impl FnMut(usize, u64, Option<Alignment>),
) -> Result<()> {
    let sequences: Vec<_> = pairs.iter().map(|pair| pair.sequences).collect();
    let locate = |error| locate(pairs, error);
    if has_witnesses {
        for (index, witness) in
            comparer.witness_pairs(&sequences).map_err(locate)?.into_iter().enumerate()
        {
            if let Some(witness) = witness {
                found(index, witness.score.unsigned_abs(), Some(witness));
            }
        }
    } else {
        for (index, value) in
            comparer.measure_pairs(&sequences).map_err(locate)?.into_iter().enumerate()
        {
            if let Some(value) = value {
                found(index, value, None);
            }
        }
    }
    Ok(())
}

/// Names the pair that has no Hamming distance.
fn locate(pairs: &[Pair<'_>], error: hirsch_align::Error) -> Error {
    let unequal = pairs.iter().find(|pair| pair.sequences.0.len() != pair.sequences.1.len());
    match (&error, unequal) {
        (hirsch_align::Error::UnequalLengths { .. }, Some(pair)) => pair.refuse(error),
        _ => error.into(),
    }
}
