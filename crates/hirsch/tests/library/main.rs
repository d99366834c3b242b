//! The library's jobs, through its public interface.

mod control;
mod errors;
mod fixtures;
mod forecast;
mod loci;
mod results;
mod sharing;
mod streaming;
mod translated;
