//! Needleman–Wunsch, Smith–Waterman and Hirschberg as a lecture gives them: one cell at a time,
//! with linear gaps, on plain bytes.
//!
//! These functions are for reading, for teaching and for checking other code. For real work use an
//! [`Aligner`](crate::Aligner), which finds the same scores far faster.
//!
//! | Function | Aligns | Time | Memory |
//! |---|---|---|---|
//! | [`needleman_wunsch`](needleman_wunsch()) | all of both sequences | O(nm) | O(nm) |
//! | [`smith_waterman`](smith_waterman()) | the best-scoring part of each | O(nm) | O(nm) |
//! | [`hirschberg`](hirschberg()) | all of both sequences | O(nm) | O(n + m) |
//!
//! Each takes a query q of n letters, a target t of m letters, a function `score(a, b)` for a query
//! letter against a target letter, and the penalty `gap` for each letter that faces a gap. H(i, j)
//! is the best score of an alignment that ends after i query letters and j target letters.
//!
//! There is no alphabet here: any byte is a letter, and a column is `=` in the CIGAR if its two
//! bytes are equal. So `a` against `A` is an `X`, and `N` against `N` is an `=`, whatever they
//! score.
//!
//! A [`Scoring`](crate::Scoring) can supply the scores:
//!
//! ```
//! use hirsch_align::{Aligner, Mode, Scoring, textbook};
//!
//! let scoring = Scoring::protein(); // BLOSUM62, gap 10
//! let blosum62 = |a: u8, b: u8| scoring.pair_score(a.into(), b.into()).unwrap();
//! let (query, target) = (b"PAWHEAE", b"HEAGAWGHEE");
//!
//! let slow = textbook::smith_waterman(query, target, blosum62, 10);
//! let fast = Aligner::new(scoring, Mode::Local).align(query, target)?;
//! assert_eq!(slow, fast);
//! # Ok::<(), hirsch_align::Error>(())
//! ```

mod hirschberg;
mod needleman_wunsch;
mod smith_waterman;

pub use self::hirschberg::hirschberg;
pub use self::needleman_wunsch::needleman_wunsch;
pub use self::smith_waterman::smith_waterman;
