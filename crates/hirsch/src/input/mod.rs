//! From files and records to encoded sequences: streamed, or held in memory.

mod alphabet;
mod collection;
mod mates;
mod memory;
mod opening;
mod origin;
mod pairing;
mod pairs;
mod reading;
mod reference;
mod sam_names;
mod shard;
mod source;
mod spares;
mod stream;
mod targets;

pub(crate) use self::spares::Spares;
pub use alphabet::{AlphabetSample, choose_alphabet, choose_pair_alphabet};
pub use collection::Collection;
pub(crate) use mates::shared_mate_name;
pub(crate) use origin::Origin;
pub(crate) use pairing::{Pairing, Row};
pub(crate) use pairs::Pair;
pub use pairs::Pairs;
pub use reading::ReadOptions;
pub use reference::{IndexedReference, ReferenceSource};
pub(crate) use sam_names::{NameCheck, check_names};
pub use shard::Shard;
pub use source::Source;
pub use targets::Targets;
