//! Any bytes give a square table within the limits, or an error that is safe to print.

#![no_main]

use hirsch_align::{EditCosts, Error, Matrix};

/// The largest score, as it is written.
const MAX_SCORE: u32 = 10_000;

fn check_error(error: Error, bytes: &[u8]) {
    let Error::Matrix { line, cause } = error else { panic!("it names no line: {error}") };
    assert!((1..=bytes.len() + 1).contains(&line));
    assert!(!cause.contains(char::is_control));
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    match Matrix::parse("fuzzed", bytes) {
        Ok(matrix) => {
            let has_row = |&letter: &u8| matrix.score(letter, letter).is_some();
            let letters = Vec::from_iter((0..=u8::MAX).filter(has_row));
            assert!(!letters.is_empty());
            for (&query, &target) in
                letters.iter().flat_map(|q| letters.iter().map(move |t| (q, t)))
            {
                let score = matrix.score(query, target).expect("the table is square");
                assert!(score.unsigned_abs() <= MAX_SCORE * matrix.scale().get());
            }
        }
        Err(error) => check_error(error, bytes),
    }
    if let Err(error) = EditCosts::parse("fuzzed", bytes) {
        check_error(error, bytes);
    }
});
