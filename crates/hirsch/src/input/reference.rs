//! The reference of `map` and `index`: FASTA, or a stored index.

use std::collections::HashMap;
use std::fs::File;
use std::io::{self, Cursor, Read};
use std::path::Path;

use hirsch_align::{Alphabet, Scoring};
use hirsch_fastx::Reader;
use hirsch_map::{Index, Reference};

use super::{Origin, Reading, Source, choose_alphabet, memory};
use crate::failure::{Failure, Result};

/// The letters that are checked at a time, so that a chromosome is not copied for it.
const BLOCK: usize = 1 << 16;

/// A reference that has been opened, but not yet read.
pub(crate) enum ReferenceSource {
    Sequences(Source),
    Stored(Origin, Box<dyn Read>),
}

impl ReferenceSource {
    /// Opens a path, or standard input for `-`. The first bytes tell what it is.
    pub(crate) fn open(path: &Path) -> Result<Self> {
        let name = if path == "-" { "standard input".into() } else { path.display().to_string() };
        let opened = if path == "-" { Ok(None) } else { File::open(path).map(Some) };
        let mut stream: Box<dyn Read + Send> = match opened {
            Ok(None) => Box::new(io::stdin()),
            Ok(Some(file)) if !path.is_dir() => Box::new(file),
            // The sequence reader has the words for a path that is no file.
            _ => return Source::open(path, Reading::default()).map(Self::Sequences),
        };
        let mut start = Vec::new();
        let peeked = stream.by_ref().take(Index::MAGIC.len() as u64).read_to_end(&mut start);
        peeked.map_err(|error| Failure::at(&name, error))?;
        let is_index = !start.is_empty() && Index::MAGIC.starts_with(&start);
        let stream = Cursor::new(start).chain(stream);
        if is_index {
            return Ok(Self::Stored(Origin::named(name), Box::new(stream)));
        }
        Source::new(Reader::new(&name, stream)?).map(Self::Sequences)
    }

    /// The sequences, unless it is an index.
    pub(crate) fn sequences(&self) -> Option<&Source> {
        match self {
            Self::Sequences(source) => Some(source),
            Self::Stored(..) => None,
        }
    }

    /// Reads the index or builds it. With it comes what to say if two records have one name.
    pub(crate) fn load(self) -> Result<(Index, Option<String>)> {
        let (origin, index, lines) = match self {
            Self::Sequences(source) => {
                let origin = source.origin().clone();
                let (reference, lines) = read(source)?;
                (origin, Index::new(reference), lines)
            }
            Self::Stored(origin, stream) => {
                let index = Index::read(stream).map_err(|error| Failure::at(&origin, error))?;
                (origin, index, Vec::new())
            }
        };
        let (reference, mut seen) = (index.reference(), HashMap::new());
        let shared_name = (0..reference.len()).find_map(|record| {
            let name = reference.name(record);
            let [first, second] =
                [seen.insert(name, record)?, record].map(|it| match lines.get(it) {
                    Some(line) => format!("line {line}"),
                    None => format!("record {}", it + 1),
                });
            Some(format!(
                "{origin}: two records are named '{}' ({first}; {second})",
                name.escape_ascii()
            ))
        });
        Ok((index, shared_name))
    }
}

/// Refuses an input that does not look like DNA or RNA.
pub(crate) fn require_nucleotides(source: &Source) -> Result<()> {
    match choose_alphabet([source], Some(Alphabet::Dna))? {
        Alphabet::Dna => Ok(()),
        other => Err(Failure::Data(format!(
            "{} looks like {other}, and only nucleotides are mapped; use `hirsch search`, or if \
             these are nucleotides, set --alphabet dna",
            source.origin()
        ))),
    }
}

/// The reference, and the line of each record. Only one record at a time is held beside it.
fn read(source: Source) -> Result<(Reference, Vec<u64>)> {
    source.require_records()?;
    let (origin, scoring) = (source.origin().clone(), Scoring::dna());
    let (mut lines, mut outcome) = (Vec::new(), Result::Ok(()));
    // The record that brings the reference over the memory for its index is the one to name.
    let (mut letters, mut checked_letters) = (0, 0);
    let checked = source.map(|record| {
        let record = record?;
        if record.sequence().chunks(BLOCK).any(|block| scoring.encode(block).is_err()) {
            origin.encode(&record, &scoring)?;
        }
        letters += record.sequence().len();
        if letters > checked_letters {
            checked_letters = letters + letters / 32;
            memory::require(memory::INDEXING * checked_letters, &origin, &record)?;
        }
        lines.extend(record.line());
        Ok((record.name().to_vec(), Letters(record)))
    });
    let reference = Reference::new(checked.map_while(|it| it.map_err(|it| outcome = Err(it)).ok()));
    outcome?;
    match reference.map_err(|error| Failure::at(&origin, error))? {
        empty if empty.total_letters() == 0 => {
            Err(Failure::Data(format!("{origin} holds no letters")))
        }
        reference => Ok((reference, lines)),
    }
}

struct Letters(hirsch_fastx::Record);

impl AsRef<[u8]> for Letters {
    fn as_ref(&self) -> &[u8] {
        self.0.sequence()
    }
}
