//! Threads: a job's own, and those of callers that share what was prepared.

use std::collections::HashSet;
use std::sync::{Arc, Mutex};
use std::thread;

use hirsch::report::Format;
use hirsch::{
    AlignJob, CancelToken, Collection, Database, DistanceJob, Error, FindJob, IndexedReference,
    MapJob, MapOptions, Mapper, Patterns, Runner, SearchJob, SearchOptions, Source,
};
use rayon::prelude::*;

use crate::fixtures::*;

#[test]
fn what_is_prepared_is_owned_and_shareable() {
    fn shareable<T: Send + Sync + 'static>() {}
    fn sendable<T: Send>() {}
    shareable::<(Database, Mapper, Patterns, IndexedReference, Collection)>();
    shareable::<(Runner, CancelToken, Error)>();
    sendable::<(Source, AlignJob, DistanceJob, SearchJob<'_>, MapJob<'_>, FindJob<'_>)>();
}

#[test]
fn threads_share_a_database_and_a_mapper_and_get_the_same_bytes() {
    let runner = Runner::new();
    let shared = Arc::new((database(&runner), mapper(MapOptions::default(), &runner)));
    let workers = [1, 2, 3, 4].map(|threads| {
        let shared = shared.clone();
        thread::spawn(move || {
            let (runner, mut out) = (Runner::new().with_threads(threads).unwrap(), Vec::new());
            // All of them want the seed filter at once.
            let search = SearchJob::new(&shared.0, source(&pieces(100, 400)));
            let search = search.with_options(SearchOptions::default().min_score(750));
            assert!(search.write(&mut out, Format::Sam, &runner).unwrap().has_seed_filter);
            let map = MapJob::new(&shared.1, source(&pieces(5000, 60)));
            map.write(&mut out, Format::Bam, &runner).unwrap();
            out
        })
    });
    let outputs = workers.map(|worker| worker.join().unwrap());
    assert!(outputs.iter().all(|output| *output == outputs[0]));
}

#[test]
fn a_job_computes_on_its_runners_threads() {
    for threads in [1, 5] {
        let (runner, seen) =
            (Runner::new().with_threads(threads).unwrap(), Mutex::new(HashSet::new()));
        let database = database(&runner);
        let job = SearchJob::new(&database, source(&pieces(10, 30)))
            .inspect(|_| _ = seen.lock().unwrap().insert(rayon::current_num_threads()));
        job.for_each(&runner, |_| Ok(())).unwrap();
        assert_eq!(seen.into_inner().unwrap(), HashSet::from([threads]));
    }
}

#[test]
fn jobs_can_be_started_from_every_thread_of_the_global_pool() {
    let runner = Runner::new();
    let mapper = mapper(MapOptions::default(), &runner);
    let map = |_| MapJob::new(&mapper, source(&pieces(10, 60))).for_each(&runner, |_| Ok(()));
    let jobs = 2 * runner.threads();
    let mapped: usize = (0..jobs).into_par_iter().map(|job| map(job).unwrap().mapped).sum();
    assert_eq!(mapped, 10 * jobs);
}
