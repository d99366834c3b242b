//! From arguments to encoded sequences: streamed, or held in memory.

mod alphabet;
mod collection;
mod estimate;
mod mates;
mod memory;
mod origin;
mod pairs;
mod reference;
mod sam_names;
mod source;

pub(crate) use self::mates::shared_name;
pub(crate) use alphabet::{Evidence, choose_alphabet};
pub(crate) use collection::Collection;
pub(crate) use estimate::Estimate;
pub(crate) use origin::Origin;
pub(crate) use pairs::{Pair, Pairing};
pub(crate) use reference::{ReferenceSource, require_nucleotides};
pub(crate) use sam_names::check_references;
pub(crate) use source::{Reading, Source};
