//! What commit e158264 offered, and what it stored, keeps working.
//!
//! The binary of that commit wrote the outputs in `commands.txt`, the flags in `flags.txt`, and all
//! of `files/stored*`. None of them is ever made again by a later one.

mod commands;
mod examples {
    mod align;
    mod fastx;
    mod map;
    mod report;
}
mod folder;
mod stored;
