//! What the command line and the Python module both do with a user's settings.

mod scores;
mod tables;

use std::num::NonZero;
use std::thread::available_parallelism;

use hirsch_align::{Aligner, Alphabet, GeneticCode, Metric, Translation};
use hirsch_map::{Index, Reference};

pub use self::scores::Scores;
pub use self::tables::{built_in_matrix, load_matrix, read_costs};
use crate::input::AlphabetSample;
use crate::{Error, Result, Source};

/// The largest cost of one kind of edit.
pub const MAX_COST: u32 = 10_000;

/// The largest mean or deviation of an insert size. It bounds the window in which a mate is
/// searched for, which is ten deviations wide.
pub const MAX_INSERT: u32 = 100_000;

/// The most threads that can be asked for.
pub const MAX_THREADS: u16 = 4096;

/// Idle threads poll each other's queues, which takes time quadratic in their number. So no more
/// than this many are started for each core.
const THREADS_PER_CORE: usize = 2;
/// That cap is never below this, however few cores there are.
const ALWAYS_ALLOWED: usize = 16;

/// The threads to start: those asked for, up to a cap, or else one for each core.
pub fn thread_count(asked: Option<u16>) -> usize {
    let cores = available_parallelism().map_or(1, NonZero::get);
    let max_threads = ALWAYS_ALLOWED.max(THREADS_PER_CORE * cores);
    asked.map_or(cores, |threads| max_threads.min(threads.into()))
}

/// The alphabet for a metric, if the letters fit several. Protein is preferred: an ordinary word
/// such as `Saturday` consists of IUPAC codes, and as DNA its U and T would count as equal.
pub fn implied_by_metric(metric: &Metric) -> Option<Alphabet> {
    let suits = |&alphabet: &Alphabet| !matches!(metric, Metric::WeightedEdit(costs) if !costs.suits(alphabet));
    [Alphabet::Protein, Alphabet::Dna].into_iter().find(suits)
}

/// The side to translate: by the queries' alphabet if that is given, and else by the letters.
pub fn choose_translation(
    alphabet: Option<Alphabet>,
    queries: &AlphabetSample,
    targets: &[Source],
) -> Result<Translation> {
    match alphabet {
        None => queries.choose_translation(targets),
        Some(Alphabet::Dna) => Ok(Translation::of_queries()),
        Some(Alphabet::Protein) => Ok(Translation::of_targets()),
        Some(other) => Err(Error::Usage(format!("--translate cannot read {other}"))),
    }
}

/// The genetic code that NCBI gives this number. The error, which is also that for no number, lists
/// the valid ones.
pub fn choose_genetic_code(number: Option<u32>) -> std::result::Result<GeneticCode, String> {
    number.and_then(GeneticCode::numbered).ok_or_else(|| {
        let numbers = Vec::from_iter(GeneticCode::all().map(|code| code.number().to_string()));
        format!("NCBI's tables are {}", numbers.join(", "))
    })
}

/// Checks that a mapper can use an aligner, by trying it on one base, before a genome is read.
pub fn check_mapping(aligner: &Aligner) -> Result<()> {
    let trial = Index::new(Reference::new([("", "A")]).map_err(Error::usage)?);
    hirsch_map::Mapper::new(&trial, aligner.clone()).map(drop).map_err(Error::usage)
}
