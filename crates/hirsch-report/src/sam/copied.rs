//! Which of a read's own tags go into one of its records, and in what form.

use std::convert::identity;

use super::Provenance;
use super::differences::push_bases;
use super::record::Line;
use crate::field;
use crate::tags::Tag;

impl Line<'_> {
    /// Calls `write` with each tag that this record takes over from its read. `has_group` says
    /// whether it was given a read group.
    pub(super) fn copy_tags(
        &self,
        provenance: &Provenance,
        has_group: bool,
        mut write: impl FnMut(Tag<'_>),
    ) {
        let comment = self.rank.read.map(|read| read.comment).filter(|text| !text.is_empty());
        let mut turned = Vec::new();
        for tag in self.query.tags_in(comment.unwrap_or(self.query.tags)).copied() {
            match (&tag.name, tag.kind) {
                (name, _) if self.integer_tags().any(|(own, _)| own.as_bytes() == name) => {}
                (b"RG", _) if has_group => {}
                (b"RG", _) if self.rank.read.is_none() && !provenance.has_input_groups() => {}
                // The positions of base modifications refer to the whole read.
                (b"MM" | b"ML" | b"MN" | b"Mm" | b"Ml", _) if self.is_supplementary() => {}
                // These have a quality or a letter for each base, and run along `SEQ`.
                (b"OQ" | b"U2" | b"E2", b'Z') if self.is_reverse() || self.is_supplementary() => {
                    if tag.value.len() != self.query.letters.len() {
                        continue;
                    }
                    turned.clear();
                    match &tag.value[self.kept()] {
                        kept if tag.name == *b"E2" => {
                            push_bases(kept, self.is_reverse(), &mut turned);
                        }
                        kept if self.is_reverse() => field::reversed(kept, identity, &mut turned),
                        kept => turned.extend_from_slice(kept),
                    }
                    write(Tag { value: &turned, ..tag });
                }
                _ => write(tag),
            }
        }
    }
}
