//! Records, warnings and errors, through the public interface.

mod bam;
mod broken;
mod compression;
mod flat_files;
mod limits;
mod ordinary;
mod outcome;
mod properties;
