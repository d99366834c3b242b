//! Cancellation, progress and warnings.

use std::io::{self, Read};
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, Mutex};

use hirsch::align::Alphabet;
use hirsch::fastx::Reader;
use hirsch::report::Format;
use hirsch::{
    AlignJob, CancelToken, Database, Error, Estimate, FindJob, FindOptions, MapJob, MapOptions,
    Pairs, Patterns, Runner, SearchJob, Source, WarningKind, WorkUnit,
};

use crate::fixtures::*;

/// FASTA without an end.
struct Endless(std::iter::Cycle<std::vec::IntoIter<u8>>);

impl Read for Endless {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        buffer.fill_with(|| self.0.next().unwrap());
        Ok(buffer.len())
    }
}

/// It has a runner of its own, so that only the job's runner can stop the job.
fn endless() -> Source {
    let bytes = Endless(fasta(&pieces(10, 100)).into_bytes().into_iter().cycle());
    Source::from_reader(Reader::new("endless", bytes).unwrap(), &Runner::new()).unwrap()
}

#[test]
fn a_token_ends_an_endless_job_within_a_chunk() {
    let (token, mut reads) = (CancelToken::new(), 0);
    let runner = Runner::new().with_cancel_token(token.clone());
    let mapper = mapper(MapOptions::default(), &runner);
    let outcome = MapJob::new(&mapper, endless()).for_each(&runner, |_| {
        token.cancel();
        reads += 1;
        Ok(())
    });
    assert!(matches!(outcome, Err(Error::Cancelled)));
    assert!((1..=4096).contains(&reads), "{reads}");
}

#[test]
fn a_cancelled_runner_writes_nothing_and_loads_nothing() {
    let (token, plain) = (CancelToken::new(), Runner::new());
    let runner = Runner::new().with_cancel_token(token.clone());
    token.cancel();
    let patterns =
        Patterns::new(source(&pieces(1, 20)), Alphabet::Dna, FindOptions::new(1), &plain);
    let mut out = Vec::new();
    let outcomes = [
        SearchJob::new(&database(&plain), endless()).write(&mut out, Format::Sam, &runner).err(),
        FindJob::new(&patterns.unwrap(), endless()).write(&mut out, Format::Tsv, &runner).err(),
        AlignJob::new(local(), Pairs::Zipped(endless(), endless()))
            .write(&mut out, Format::Tsv, &runner)
            .err(),
        Database::new([endless()], local(), &runner).err(),
    ];
    assert!(outcomes.iter().all(|error| matches!(error, Some(Error::Cancelled))), "{outcomes:?}");
    assert!(out.is_empty());
}

#[test]
fn the_consumer_can_stop_a_job() {
    let (runner, mut reads) = (Runner::new(), 0);
    let outcome =
        MapJob::new(&mapper(MapOptions::default(), &runner), endless()).for_each(&runner, |_| {
            reads += 1;
            if reads < 5 { Ok(()) } else { Err(Error::Cancelled) }
        });
    assert!(matches!(outcome, Err(Error::Cancelled)) && reads == 5);
}

#[test]
fn progress_adds_up_to_the_forecast() {
    let check = |unit, total: u64, job: &dyn Fn(&Runner)| {
        let (forecasts, done) = (Arc::new(Mutex::new(Vec::new())), Arc::new(AtomicU64::new(0)));
        let (seen, counter) = (forecasts.clone(), done.clone());
        job(&Runner::new()
            .on_start(move |forecast| seen.lock().unwrap().push((forecast.unit, forecast.total)))
            .on_progress(move |work| _ = counter.fetch_add(work, Ordering::Relaxed)));
        assert_eq!(*forecasts.lock().unwrap(), [(unit, Estimate::About(total as f64))]);
        assert_eq!(done.load(Ordering::Relaxed), total);
    };
    let queries = || source(&pieces(10, 50));
    check(WorkUnit::Cells, 500 * 500 * 2, &|runner| {
        AlignJob::new(local(), Pairs::All(queries(), queries()))
            .for_each(runner, |_| Ok(()))
            .unwrap();
    });
    check(WorkUnit::Cells, 500 * 20_000 * 2, &|runner| {
        SearchJob::new(&database(runner), queries()).for_each(runner, |_| Ok(())).unwrap();
    });
    check(WorkUnit::IndexedBases, 20_000, &|runner| _ = mapper(MapOptions::default(), runner));
    let mapper = mapper(MapOptions::default(), &Runner::new());
    check(WorkUnit::Bases, 500, &|runner| {
        MapJob::new(&mapper, queries()).write(io::sink(), Format::Bam, runner).unwrap();
    });
    check(WorkUnit::Cells, 500 * 500 * 2, &|runner| {
        let patterns =
            Patterns::new(queries(), Alphabet::Dna, FindOptions::new(1), runner).unwrap();
        FindJob::new(&patterns, queries()).for_each(runner, |_| Ok(())).unwrap();
    });
}

#[test]
fn warnings_reach_the_callback_and_those_of_a_database_come_once() {
    let warnings = Arc::new(Mutex::new(Vec::new()));
    let seen = warnings.clone();
    let runner = Runner::new().on_warning(move |warning| {
        seen.lock().unwrap().push((warning.kind(), warning.to_string()))
    });
    let reader = Reader::new("t.fa", &b">t\nAC-GT\n>t\nACGT\n"[..]).unwrap();
    let targets = Source::from_reader(reader, &runner).unwrap();
    let database = Database::new([targets], local(), &runner).unwrap();
    for _ in 0..2 {
        SearchJob::new(&database, source(&pieces(1, 20))).for_each(&runner, |_| Ok(())).unwrap();
    }
    let warnings = warnings.lock().unwrap();
    let [(WarningKind::Repair, repair), (WarningKind::Input, duplicate)] = &warnings[..] else {
        panic!("{warnings:?}");
    };
    assert!(repair.starts_with("t.fa: line 2: gap characters"), "{repair}");
    assert!(duplicate.starts_with("two targets have one name"), "{duplicate}");
}
