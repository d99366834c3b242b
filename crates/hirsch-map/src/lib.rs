//! Read mapping that says how sure it is: each read comes with a proven upper bound on the score of
//! any alignment of it, anywhere in the reference.
//!
//! ```
//! use hirsch_align::{Aligner, Mode, Scoring, Strands};
//! use hirsch_map::{Index, Mapper, Read, Reference, Verdict};
//!
//! let index = Index::new(Reference::new([("plasmid", "CCGATTACAGGCTTAACGTCATGGA")])?);
//! let aligner = Aligner::new(Scoring::dna(), Mode::Local).with_strands(Strands::Both)?;
//! let mapper = Mapper::new(&index, aligner)?.with_min_score(20);
//! let mapping = &mapper.map(&[Read::new(b"read", b"TACAGGCTTAAC")])?[0];
//! assert_eq!(mapping.placements[0].alignment.target, 5..17);
//! assert_eq!((mapping.upper_bound, mapping.verdict), (24, Verdict::Optimal));
//! # Ok::<(), hirsch_map::Error>(())
//! ```

mod bases;
mod bound;
mod circles;
mod error;
mod file;
mod filter;
mod gaps;
mod index;
mod long;
mod lots;
mod mapper;
mod mapping;
mod mapq;
mod pairing;
mod prefetch;
mod ranges;
mod reference;
mod search;
mod splits;
#[cfg(test)]
mod tests;

pub use error::Error;
pub use file::FileError;
pub use index::Index;
pub use mapper::Mapper;
pub use mapping::{Mapping, Part, Placement, Read, Verdict};
pub use pairing::{InsertSize, PairMapper, PairMapping};
pub use reference::Reference;
