//! Any bytes give a square table within the limits, or an error that is safe to print.
//!
//! The parser's file is compiled in, with stand-ins for the three names that it imports. Linking
//! `hirsch-align` would put the kernels and all of `bio` through the instrumented build.

#![no_main]

#[path = "../../crates/hirsch-align/src/scoring/ncbi.rs"]
mod ncbi;

const MAX_SCORE: i32 = 10_000;

mod matrix {
    pub const GAP: u8 = b'-';
}

enum Error {
    Matrix { line: usize, cause: String },
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let entries = [ncbi::Entries::Scores, ncbi::Entries::Costs][bytes.len() % 2];
    match ncbi::parse(bytes, entries) {
        Ok((letters, scores)) => {
            assert!(!letters.is_empty());
            assert_eq!(scores.len(), letters.len().pow(2));
            assert!(scores.iter().all(|score| score.abs() <= MAX_SCORE));
        }
        Err(Error::Matrix { line, cause }) => {
            assert!((1..=bytes.len() + 1).contains(&line));
            assert!(!cause.contains(char::is_control));
        }
    }
});
