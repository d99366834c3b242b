//! The header of SAM and BAM.
//!
//! It is written here and not by noodles, which refuses the names that the specification excludes,
//! such as `chr1:100-200(+)`. Real references have such names, samtools reads them, and hirsch
//! never changes a name.

use std::collections::HashSet;
use std::num::NonZero;

use noodles_sam::header::record::value::Map;
use noodles_sam::header::record::value::map::ReferenceSequence;

use super::Provenance;
use crate::{Error, field};

/// The fields of the `@HD` line that say how the records are ordered.
pub(crate) const BY_QUERY: &str = "SO:unsorted\tGO:query";
pub(crate) const BY_COORDINATE: &str = "SO:coordinate";

/// Whether the SAM specification allows a reference of this name. Others are written unchanged:
/// samtools reads them, but Picard does not.
///
/// ```
/// use hirsch_report::internal::is_standard_reference_name;
///
/// assert!(is_standard_reference_name(b"HLA-A*01:01"));
/// assert!(!is_standard_reference_name(b"chr1:100-200(+)"));
/// ```
pub fn is_standard_reference_name(name: &[u8]) -> bool {
    let is_allowed = |byte: &u8| byte.is_ascii_graphic() && !br#"\,"`'()[]{}<>"#.contains(byte);
    !matches!(name, [] | [b'*' | b'=', ..]) && name.iter().all(is_allowed)
}

#[derive(Debug)]
pub(super) struct Header {
    dictionary: noodles_sam::Header,
    circular: HashSet<Vec<u8>>,
    pub provenance: Provenance,
}

impl Header {
    pub(super) fn new(
        targets: Vec<(Vec<u8>, usize)>,
        circular: Vec<Vec<u8>>,
        provenance: Provenance,
    ) -> Result<Self, Error> {
        let mut dictionary = noodles_sam::Header::default();
        let references = dictionary.reference_sequences_mut();
        for (name, length) in targets {
            let Some(length) = NonZero::new(length) else { continue };
            if matches!(name[..], [] | [b'*' | b'=']) || name.iter().any(u8::is_ascii_control) {
                return Err(refusal(
                    &name,
                    "its name has a meaning in SAM, or a control character",
                ));
            } else if references.contains_key(&name[..]) {
                return Err(refusal(&name, "another has its name"));
            } else if i32::try_from(length.get()).is_err() {
                return Err(refusal(&name, "it has over 2^31 - 1 letters"));
            }
            references.insert(name.into(), Map::<ReferenceSequence>::new(length));
        }
        let circular = circular.into_iter().collect();
        Ok(Self { dictionary, circular, provenance })
    }

    /// The references, as noodles' encoders take them.
    pub(super) fn dictionary(&self) -> &noodles_sam::Header {
        &self.dictionary
    }

    /// The number of the reference with a name. `last` is the previous answer, which is tried first
    /// because mates, and often neighbouring reads, share their reference.
    pub(super) fn find(&self, name: &[u8], last: &mut usize) -> Result<usize, Error> {
        let references = self.dictionary.reference_sequences();
        if references.get_index(*last).is_none_or(|(known, _)| known != name) {
            let found = references.get_index_of(name);
            *last = found.ok_or_else(|| refusal(name, "the header does not list it"))?;
        }
        Ok(*last)
    }

    pub(super) fn text(&self, order: &str) -> Vec<u8> {
        let mut out = format!("@HD\tVN:1.6\t{order}\n").into_bytes();
        for (name, reference) in self.dictionary.reference_sequences() {
            out.extend_from_slice(b"@SQ\tSN:");
            out.extend_from_slice(name);
            out.extend_from_slice(b"\tLN:");
            field::integer(reference.length().get(), &mut out);
            if self.circular.contains(&name[..]) {
                out.extend_from_slice(b"\tTP:circular");
            }
            out.push(b'\n');
        }
        self.provenance.write(&mut out);
        out
    }

    /// The BAM header before compression, as in section 4.2 of the SAM specification.
    pub(super) fn binary(&self, order: &str) -> Vec<u8> {
        let number = |value: usize| (value as u32).to_le_bytes();
        let (text, references) = (self.text(order), self.dictionary.reference_sequences());
        let mut out = [b"BAM\x01", &number(text.len()), &text[..]].concat();
        out.extend(number(references.len()));
        for (name, reference) in references {
            out.extend(number(name.len() + 1));
            out.extend_from_slice(name);
            out.push(0);
            out.extend(number(reference.length().get()));
        }
        out
    }
}

fn refusal(name: &[u8], cause: &'static str) -> Error {
    Error::Reference { name: String::from_utf8_lossy(name).into_owned(), cause }
}
