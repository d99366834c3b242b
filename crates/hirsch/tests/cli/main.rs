//! The `hirsch` command, run as users run it.

mod align;
mod batch;
mod circular;
mod distance;
mod errors;
mod explain;
mod find;
mod formats;
mod html;
mod index;
mod input;
mod manual;
mod map;
mod mates;
mod output;
mod presets;
mod reproducible;
mod rerun;
mod sam;
mod sandbox;
mod scores;
mod search;
mod shard;
mod sheet;
mod splits;
