//! Short reads: seed, cluster, align, bound. [`map`] takes these steps in order, in *rounds* of ever
//! more seeds, until no alignment that it has not seen could change a read's result.
//!
//! The seeds are disjoint, so the pigeonhole principle bounds every alignment that matches none of
//! them (Baeza-Yates and Perleberg 1992). `docs/exactness.md` has the proof.
//!
//! | Step | Module | Gives |
//! |---|---|---|
//! | Seed | [`seeds`] | Every occurrence of the read's seeds in the reference |
//! | Cluster | [`clusters`] | [Windows](window) around those, each with a bound on its score |
//! | Align | [`align`], [`ungapped`] | The best alignment of each window that could matter |
//! | Bound | [`search`], [`outcome`] | A bound on all that was not aligned; the verdict and MAPQ |
//!
//! [`effort`] decides how many seeds and windows a round has. Many reads go through the steps
//! together, so that their windows fill the vector lanes and their index lookups overlap.

mod align;
mod chained;
mod clusters;
mod effort;
mod outcome;
mod places;
mod search;
mod seeds;
mod task;
mod ungapped;
mod window;

use self::align::Batch;
use self::search::{Next, Search};
use self::seeds::{Lookup, RARE, Round};
pub(crate) use self::task::{Query, Settings};
use crate::genome::Genome;
use crate::{Error, Mapping, Verdict};

/// The reads whose seeds are looked up together: enough to hide the latency of memory, and few
/// enough for their buckets to stay in the first-level cache.
const BLOCK: usize = 16;

/// Maps reads. Each one's result depends on nothing but that read and the settings.
pub(crate) fn map(
    genome: &Genome,
    settings: &Settings,
    queries: &[Query],
) -> Result<Vec<Mapping>, Error> {
    let search = |&query| Search::new(genome, settings, query);
    let mut searches: Vec<_> = queries.iter().map(search).collect();
    let mut batch = Batch::new(genome, settings, &searches)?;
    let mut lookups = Default::default();
    let mut active: Vec<usize> = (0..searches.len()).collect();
    active.retain(|&read| searches[read].bound_and_continue());

    while !active.is_empty() {
        for block in active.chunks(BLOCK) {
            seed_and_cluster(block, &mut searches, &mut lookups)?;
            for &read in block {
                searches[read].choose_windows(|request, window| batch.add(read, request, window));
            }
        }
        batch.align(&mut searches)?;
        active.retain(|&read| searches[read].bound_and_continue());
    }

    scan_open_reads(genome, settings, &mut searches)?;
    let mut mappings: Vec<_> = searches.into_iter().map(Search::finish).collect();
    if let Some(joiner) = settings.joiner {
        let placements = queries.iter().zip(&mut mappings).flat_map(|(query, mapping)| {
            mapping.placements.iter_mut().map(|placement| (query.read.letters, placement))
        });
        joiner.join(placements, genome)?;
    }
    Ok(mappings)
}

/// Starts the next round of those reads of a block that have finished one.
fn seed_and_cluster(
    block: &[usize],
    searches: &mut [Search],
    lookups: &mut [Lookup; BLOCK],
) -> Result<(), Error> {
    let mut rounds = Vec::new();
    for &read in block {
        match searches[read].next {
            // Repetitive seeds are looked up one read at a time, to bound memory.
            Next::Seeds(round) if round.max_occurrences > RARE => {
                start_rounds(&[(read, round)], searches, lookups);
            }
            Next::Seeds(round) => rounds.push((read, round)),
            Next::Chains => searches[read].start_chained_round()?,
            Next::Windows | Next::Bound => {}
        }
    }
    start_rounds(&rounds, searches, lookups);
    Ok(())
}

/// Each step of a lookup prefetches what the next one reads, so all reads take a step before any
/// takes the next.
fn start_rounds(rounds: &[(usize, Round)], searches: &mut [Search], lookups: &mut [Lookup]) {
    for (lookup, &(read, round)) in lookups.iter_mut().zip(rounds) {
        lookup.cut(&searches[read].task, round);
    }
    for (lookup, &(read, round)) in lookups.iter_mut().zip(rounds) {
        lookup.find_buckets(&searches[read].task, round);
    }
    for (lookup, &(read, _)) in lookups.iter_mut().zip(rounds) {
        lookup.list_positions(&searches[read].task);
    }
    for (lookup, &(read, round)) in lookups.iter_mut().zip(rounds) {
        let clustered = lookup.cluster(&searches[read].task, round);
        searches[read].start_seeded_round(round, clustered);
    }
}

/// Aligns the reads that are still open to the whole reference, where that is asked for or cheap.
fn scan_open_reads(
    genome: &Genome,
    settings: &Settings,
    searches: &mut [Search],
) -> Result<(), Error> {
    let is_due = |search: &&mut Search| search.verdict() == Verdict::Open && search.task.scans();
    let searches: Vec<_> = searches.iter_mut().filter(is_due).collect();
    if searches.is_empty() {
        return Ok(());
    }
    let scoring = settings.aligner.scoring();
    let reads = searches.iter().map(|search| scoring.encode(search.task.read.letters));
    let reads = reads.collect::<Result<Vec<_>, _>>()?;
    let reads: Vec<_> = reads.iter().collect();
    let found = settings.scanner.scan(genome, settings.aligner, &reads, settings.placements + 1)?;
    for (search, placements) in searches.into_iter().zip(found) {
        search.add_scanned(placements);
    }
    Ok(())
}
