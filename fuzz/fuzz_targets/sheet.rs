//! Any bytes give samples that each have a name and one or two files, or an error.

#![no_main]

// The command line is no library, so its two modules are compiled in.
#[allow(dead_code)]
#[path = "../../crates/hirsch/src/cli/batch/extensions.rs"]
mod extensions;
#[path = "../../crates/hirsch/src/cli/batch/sheet.rs"]
mod sheet;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let Ok(samples) = sheet::read(bytes, "no-such-folder".as_ref()) {
        assert!(!samples.is_empty());
        assert!(
            samples.iter().all(|(name, files)| !name.is_empty() && matches!(files.len(), 1 | 2))
        );
    }
});
