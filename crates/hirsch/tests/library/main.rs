//! The library's jobs, through its public interface.

mod control;
mod errors;
mod fixtures;
mod results;
mod sharing;
