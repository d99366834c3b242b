//! Any bytes give rows that each have a name and one or two files, or an error. The lanes of those
//! rows get labels, and no file's name upsets the reading of Illumina's.

#![no_main]
#![allow(dead_code)]

// The command line is no library, so its modules are compiled in.
#[path = "../../crates/hirsch/src/cli/batch/extensions.rs"]
mod extensions;
#[path = "../../crates/hirsch/src/cli/batch/illumina.rs"]
mod illumina;
#[path = "../../crates/hirsch/src/cli/batch/lanes.rs"]
mod lanes;
#[path = "../../crates/hirsch/src/cli/batch/sheet.rs"]
mod sheet;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Ok(rows) = sheet::read(bytes, "no-such-folder".as_ref()) else { return };
    assert!(!rows.is_empty());
    assert!(rows.iter().all(|row| !row.sample.is_empty() && matches!(row.lane.files.len(), 1 | 2)));
    for (_, lanes) in lanes::group(rows.into_iter().map(|row| (row.sample, row.lane))) {
        let labels = lanes::labels(&lanes);
        assert!(labels.len() == lanes.len() && labels.iter().all(|label| !label.is_empty()));
    }
});
