//! What a search forecasts at its start.

use std::sync::mpsc::channel;

use hirsch::align::{Aligner, Mode, Scoring, Translation};
use hirsch::{Database, Forecast, Runner, SearchJob, SearchOptions};

use crate::fixtures::{genome, local, pieces, source};

fn forecast(database: &Database, options: SearchOptions) -> Forecast {
    let (sender, forecasts) = channel();
    let runner = Runner::new().on_start(move |forecast| sender.send(*forecast).unwrap());
    let job = SearchJob::new(database, source(&pieces(10, 300))).with_options(options);
    job.for_each(&runner, |_| Ok(())).unwrap();
    forecasts.try_recv().unwrap()
}

#[test]
fn seeds_are_suggested_only_for_a_full_scan_that_could_use_them() {
    let new = |aligner| Database::new([source(&[genome()])], aligner, &Runner::new()).unwrap();
    let (database, loose) = (new(local()), SearchOptions::default());
    let scan = forecast(&database, loose.clone());
    assert!(scan.could_be_seeded && scan.computed == scan.total);
    for options in [loose.clone().seeded(true), loose.clone().min_identity(99.0).min_coverage(99.0)]
    {
        let quick = forecast(&database, options);
        assert!(!quick.could_be_seeded && quick.computed.amount() < quick.total.amount() / 100.0);
    }
    assert!(!forecast(&new(Aligner::new(Scoring::dna(), Mode::Overlap)), loose).could_be_seeded);
}

#[test]
fn six_frames_have_twice_the_cells_of_the_letters() {
    let (aligner, targets) = (Aligner::new(Scoring::protein(), Mode::Local), source(&[genome()]));
    let database =
        Database::translated([targets], aligner, Translation::of_targets(), &Runner::new())
            .unwrap();
    let forecast = forecast(&database, SearchOptions::default());
    assert_eq!(
        (forecast.total.amount(), forecast.could_be_seeded),
        (2.0 * 3000.0 * 20_000.0, true)
    );
}
