//! Short reads: seed, cluster, align, bound. [`map`] takes these steps in order, in *rounds* of
//! ever more seeds, until no alignment that it has not seen could change a read's result.
//!
//! The seeds are disjoint, so the pigeonhole principle bounds every alignment that matches none of
//! them (Baeza-Yates and Perleberg 1992). `docs/exactness.md` has the proof.
//!
//! | Step | Module | Gives |
//! |---|---|---|
//! | Seed | [`seeds`] | Every occurrence of the read's seeds in the reference |
//! | Cluster | [`clusters`] | [Windows](window) around those, each with a bound on its score |
//! | Align | [`choice`], [`align`], [`ungapped`] | The best alignment of each window that could matter |
//! | Bound | [`search`], [`outcome`] | A bound on all that was not aligned; the verdict and MAPQ |
//!
//! [`effort`] decides how many seeds and windows a round has. Many reads go through the steps
//! together, so that their windows fill the vector lanes and their index lookups overlap.

mod align;
mod chained;
mod choice;
mod clusters;
mod effort;
mod outcome;
mod places;
mod search;
mod seeds;
mod task;
mod ungapped;
mod window;

use std::cell::Cell;

use self::align::Batch;
use self::clusters::Clustered;
use self::search::{Lists, Next, Search};
use self::seeds::Seeder;
use self::task::Task;
pub(crate) use self::task::{Query, Settings};
use crate::genome::Genome;
use crate::packed::PackedSet;
use crate::{Error, Mapping, Verdict};

/// The reads whose seeds are looked up together: enough to hide the latency of memory, and few
/// enough for what they fetch to stay in the first-level cache.
const BLOCK: usize = 16;

/// Windows are scored once this many wait, which keeps them in the cache.
const MAX_WAITING: usize = 512;

/// The buffers of [`map`]. Each thread keeps them from one call to the next. With the
/// [spares](crate::spares) for its results, a read allocates nothing unless it needs a traceback or
/// chains.
#[derive(Default)]
struct Workspace {
    reads: PackedSet,
    lists: Vec<Lists>,
    seeder: Seeder,
    clustered: Clustered,
    batch: Batch,
}

thread_local! {
    static WORKSPACE: Cell<Workspace> = Cell::default();
}

/// Maps reads. Each one's result depends on nothing but that read and the settings.
pub(crate) fn map(
    genome: &Genome,
    settings: &Settings,
    queries: &[Query],
) -> Result<Vec<Mapping>, Error> {
    // It is taken, not borrowed: while this thread waits for the aligner, rayon may run another
    // call.
    let mut workspace = WORKSPACE.take();
    let Workspace { reads, lists, seeder, clustered, batch } = &mut workspace;
    lists.resize_with(lists.len().max(queries.len()), Lists::default);
    clustered.forget_scores();
    let tasks = Task::all(genome, settings, queries, reads)?;
    let mut searches: Vec<_> =
        tasks.zip(lists).map(|(task, lists)| Search::new(task, lists)).collect();
    let mut active: Vec<usize> = (0..searches.len()).collect();
    active.retain(|&read| searches[read].bound_and_continue());

    while !active.is_empty() {
        for block in active.chunks(BLOCK) {
            seeder.look_up(block.iter().filter_map(|&read| searches[read].due_round()));
            for &read in block {
                let search = &mut searches[read];
                match search.next {
                    Next::Seeds(round) => {
                        clustered.refill(seeder.next_read(&search.task));
                        search.start_seeded_round(round, clustered);
                    }
                    Next::Chains => search.start_chained_round(clustered)?,
                    Next::Windows | Next::Bound => {}
                }
                search.choose_windows(batch);
            }
            if batch.len() >= MAX_WAITING {
                batch.flush_scores(&mut searches);
            }
        }
        batch.flush_scores(&mut searches);
        batch.flush_traces(&mut searches)?;
        active.retain(|&read| searches[read].bound_and_continue());
    }

    scan_open_reads(genome, settings, &mut searches)?;
    let mut mappings: Vec<_> = searches.iter_mut().map(Search::finish).collect();
    drop(searches);
    WORKSPACE.set(workspace);
    if let Some(joiner) = settings.joiner {
        let placements = queries.iter().zip(&mut mappings).flat_map(|(query, mapping)| {
            mapping.placements.iter_mut().map(|placement| (query.read.letters, placement))
        });
        joiner.join(placements, genome)?;
    }
    Ok(mappings)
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
