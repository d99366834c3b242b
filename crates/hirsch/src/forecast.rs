//! How much work a job expects, and how long that may take.

use hirsch_align::{Aligner, SimdLevel, Strands};

use crate::Estimate;

/// The cells that one core fills in a second, to the order of magnitude: without vectors, with
/// those of 128 bits, and with wider ones.
const SCALAR_CELLS_PER_SECOND: f64 = 4e8;
const NARROW_CELLS_PER_SECOND: f64 = 6e9;
const WIDE_CELLS_PER_SECOND: f64 = 2e10;

/// The work that a job expects, as told to [`Runner::on_start`](crate::Runner::on_start).
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Forecast {
    /// What the work is counted in.
    pub unit: WorkUnit,
    /// What the [progress](crate::Runner::on_progress) will add up to.
    pub total: Estimate,
    /// The part of `total` that is expected to be computed. A band or a filter skips the rest.
    pub computed: Estimate,
    /// How much all threads together compute in a second, to the order of magnitude.
    pub per_second: f64,
    /// Whether the job is a search that would be far quicker if it were
    /// [seeded](crate::SearchOptions::seeded).
    pub could_be_seeded: bool,
    /// Whether the job is a search that skips most of `computed` if its queries have close targets.
    pub may_skip_targets: bool,
}

/// What a job's work is counted in.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum WorkUnit {
    /// Cells of dynamic-programming tables: query letters times target letters, for each strand.
    Cells,
    /// Bases of reads to map.
    Bases,
    /// Bases of a reference to index.
    IndexedBases,
}

impl Forecast {
    /// Work that is all computed, at `per_core` units a second on each thread.
    pub(crate) fn new(unit: WorkUnit, total: Estimate, per_core: f64, threads: usize) -> Self {
        let per_second = per_core * threads as f64;
        Self {
            unit,
            total,
            computed: total,
            per_second,
            could_be_seeded: false,
            may_skip_targets: false,
        }
    }

    /// The work of an aligner, given the cells for one strand.
    pub(crate) fn of_aligner(aligner: &Aligner, cells: Estimate, threads: usize) -> Self {
        let per_core = cells_per_second(aligner.simd());
        Self::new(WorkUnit::Cells, cells.times(strand_count(aligner.strands())), per_core, threads)
    }

    /// This forecast, with only `fraction` of the total work expected to be computed.
    pub(crate) fn computing(self, fraction: f64) -> Self {
        Self { computed: self.total.times(fraction), ..self }
    }
}

pub(crate) fn strand_count(strands: Strands) -> f64 {
    if strands == Strands::Both { 2.0 } else { 1.0 }
}

/// One core's speed, to the order of magnitude.
pub(crate) fn cells_per_second(simd: SimdLevel) -> f64 {
    match simd {
        SimdLevel::Scalar => SCALAR_CELLS_PER_SECOND,
        SimdLevel::Sse | SimdLevel::Neon => NARROW_CELLS_PER_SECOND,
        _ => WIDE_CELLS_PER_SECOND,
    }
}
