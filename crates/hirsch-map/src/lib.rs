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
//!
//! # Where to find what
//!
//! | To | Use | Its method is in `src/` |
//! |---|---|---|
//! | Index a reference, and store or load the index | [`Reference`], [`Index`] | `index/` |
//! | Map reads of any length, and contigs | [`Mapper`] | `pipeline.rs` |
//! | Map pairs, with mate rescue | [`PairMapper`], [`InsertSize`] | `pair/mod.rs` |
//! | Read what is proven, by the pigeonhole principle | [`Mapping::upper_bound`], [`Verdict`] | `losses.rs`, `bound.rs` |
//! | Keep variants near the ends of reads | [`Mapper::with_clip_penalty`] | `clips.rs` |
//! | Read the mapping quality (MAPQ) | [`Mapping::quality`] | `mapq.rs` |
//! | See what work a read took | [`Mapping::trace`] | `trace.rs` |

mod accept;
mod align;
mod bases;
mod bound;
mod candidates;
mod chains;
mod circles;
mod clips;
mod error;
mod filter;
mod genome;
mod indels;
mod index;
mod losses;
mod mapper;
mod mapping;
mod mapq;
mod minimums;
mod packed;
mod pair;
mod pipeline;
mod ranges;
mod recycling;
mod reference;
mod rounds;
mod scan;
mod search;
mod seed;
mod select;
mod settings;
mod storage;
mod tables;
#[cfg(test)]
mod tests;
mod thresholds;
mod tie_break;
mod trace;
mod tuning;

pub use error::Error;
pub use index::{FileError, Index};
pub use mapper::{Mapper, PairMapper, PairMapping};
pub use mapping::{Mapping, Part, Placement, Read, Verdict};
pub use pair::InsertSize;
pub use reference::Reference;
pub use trace::Trace;
