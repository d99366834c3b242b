//! A stamp: the checksums that show that a report is complete, and which inputs it was made from.
//!
//! A stamp depends on contents alone, not files' sizes or times. So nothing has to be synced to the
//! disk: after a crash, a stamp and a report that disagree only cause the work to be done again.

use std::fs::{self, File};
use std::io::{self, Read};
use std::path::Path;

use hirsch::report::internal::Findings;
use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};

use super::{Outcome, SeedBound};
use crate::cli::failure::{Failure, Result};

/// The bytes of a file that are hashed at a time.
const BLOCK_BYTES: u64 = 1 << 18;

/// The version of the stored form.
const VERSION: u32 = 1;

#[derive(Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(super) struct Stamp {
    version: u32,
    /// The [`fingerprint`] of all that the report depends on.
    pub recipe: String,
    /// The report's [`checksum`].
    pub report: String,
    /// That of its index, if it is sorted BAM.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub index: Option<String>,
    findings: Findings,
    /// Only a seeded search that can have missed a hit has one.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    bound: Option<SeedBound>,
}

impl Stamp {
    pub(super) fn new(
        recipe: String,
        report: String,
        index: Option<String>,
        outcome: Outcome,
    ) -> Self {
        let Outcome { findings, bound } = outcome;
        Self { version: VERSION, recipe, report, index, findings, bound }
    }

    pub(super) fn into_outcome(self) -> Outcome {
        Outcome { findings: self.findings, bound: self.bound }
    }

    /// `None` for a stamp that is damaged, or of another version.
    pub(super) fn parse(bytes: &[u8]) -> Option<Self> {
        serde_json::from_slice::<Self>(bytes).ok().filter(|stamp| stamp.version == VERSION)
    }

    pub(super) fn to_bytes(&self) -> Vec<u8> {
        serde_json::to_vec(self).expect("a stamp holds only what JSON can")
    }
}

/// One digest of a list. Each part's length is hashed too, so `ab`, `c` differs from `a`, `bc`.
pub(super) fn fingerprint(parts: &[String]) -> String {
    let mut hasher = Sha256::new();
    for part in parts {
        hasher.update((part.len() as u64).to_le_bytes());
        hasher.update(part);
    }
    hex(hasher)
}

/// A file's SHA-256. A pipe is refused, since hashing would consume its data.
pub(super) fn checksum(path: &Path) -> Result<String> {
    let read = || {
        match fs::metadata(path)? {
            file if file.is_file() => {}
            folder if folder.is_dir() => {
                return Err(io::Error::other("it is a folder, which gives this sample no file"));
            }
            _ => return Err(io::Error::other("a batch reads only regular files")),
        }
        let (mut file, mut hasher, mut block) = (File::open(path)?, Sha256::new(), Vec::new());
        while file.by_ref().take(BLOCK_BYTES).read_to_end(&mut block)? > 0 {
            hasher.update(&block);
            block.clear();
        }
        Ok(hex(hasher))
    };
    read().map_err(|error| Failure::at(path.display(), error))
}

fn hex(hasher: Sha256) -> String {
    hasher.finalize().iter().map(|byte| format!("{byte:02x}")).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn stored_stamps_are_read_and_written_as_ever() {
        let stored: Vec<_> = include_str!("../../../tests/stamps-v1.jsonl").lines().collect();
        assert_eq!(stored.len(), 3);
        for line in stored {
            assert_eq!(Stamp::parse(line.as_bytes()).unwrap().to_bytes(), line.as_bytes());
            let later = line.replace(r#""version":1"#, r#""version":2"#);
            assert_eq!(Stamp::parse(later.as_bytes()), None);
            assert_eq!(Stamp::parse(&line.as_bytes()[..line.len() - 1]), None);
        }
    }

    #[test]
    fn the_optional_fields_are_read_and_written() {
        let files = [
            include_str!("../../../tests/stamp-v1-seeded.json"),
            include_str!("../../../tests/stamp-v1-sorted.json"),
            include_str!("../../../tests/stamps-v1-genomes.jsonl"),
        ];
        for line in files.into_iter().flat_map(str::lines) {
            assert_eq!(Stamp::parse(line.as_bytes()).unwrap().to_bytes(), line.as_bytes());
        }
    }
}
