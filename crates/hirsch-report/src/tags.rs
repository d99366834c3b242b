//! The SAM tags that a read brings with it, in its comment or from unaligned BAM.

use std::iter;

/// How the tags start that describe an alignment. They are never copied, as they would be stale.
/// The specification reserves the first seven names. Any program may use the others, so only the
/// type that aligners give them marks those.
const STALE: [&[u8]; 11] =
    [b"AS", b"CG", b"MC", b"MD", b"MQ", b"NM", b"SA", b"XS:i", b"cg:Z", b"tp:A", b"ub:i"];

/// The text that a read's tags are taken from.
#[derive(Debug, Clone, Copy)]
pub(crate) enum Tags<'a> {
    /// A header's comment, in which tags may stand among other words.
    Comment(&'a [u8]),
    /// The tags of BAM, with a tab between each two. Any other byte belongs to a value.
    Bam(&'a [u8]),
}

/// A field of the form `XX:T:value`.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Tag<'a> {
    pub name: [u8; 2],
    pub kind: u8,
    pub value: &'a [u8],
}

/// Whether all of a read's comment is copied to its records. Left out are the fields that are no
/// valid SAM tags, those that repeat a tag, and those that describe an alignment, such as `NM`.
///
/// ```
/// use hirsch_report::internal::is_all_tags;
///
/// assert!(is_all_tags(b"BC:Z:ACGT\tML:B:C,7,255 qs:f:9.5"));
/// assert!(!is_all_tags(b"1:N:0:ACGT"));
/// ```
pub fn is_all_tags(comment: &[u8]) -> bool {
    let tags = Tags::Comment(comment);
    tags.copied().count() == tags.fields().count()
}

/// Whether one of the tags that are copied from a comment is `RG`.
pub fn has_read_group(comment: &[u8]) -> bool {
    Tags::Comment(comment).copied().any(|tag| tag.name == *b"RG")
}

impl<'a> Tags<'a> {
    /// The valid tags that describe no alignment, each name once.
    pub(crate) fn copied(self) -> impl Iterator<Item = Tag<'a>> {
        let mut seen = Vec::new();
        let fresh = self.fields().filter(|field| !STALE.iter().any(|old| field.starts_with(old)));
        fresh.filter_map(Tag::split).filter(move |tag| {
            let is_new = self.allows(tag) && !seen.contains(&tag.name);
            seen.extend(is_new.then_some(tag.name));
            is_new
        })
    }

    /// In a comment, a field also ends at a space that another tag follows. No other space ends it,
    /// since a text value may hold spaces.
    fn fields(self) -> impl Iterator<Item = &'a [u8]> {
        let (Self::Comment(mut rest) | Self::Bam(mut rest)) = self;
        let is_comment = matches!(self, Self::Comment(_));
        iter::from_fn(move || {
            rest = rest.trim_ascii_start();
            let ends = |&at: &usize| match &rest[at..] {
                [b' ', next @ ..] => is_comment && Tag::split(next).is_some(),
                other => other[0] == b'\t',
            };
            let end = (0..rest.len()).find(ends).unwrap_or(rest.len());
            let field = rest.split_off(..end).filter(|field| !field.is_empty())?;
            Some(if is_comment { field.trim_ascii_end() } else { field })
        })
    }

    /// A word of a comment must follow the specification to count as a tag. A tag of BAM is one
    /// already, and need only fit into a line of SAM.
    fn allows(self, tag: &Tag<'_>) -> bool {
        let is_bam = matches!(self, Self::Bam(_));
        let is_number = |kind: u8, text: &[u8]| match kind {
            b'f' => parse::<f32>(text).is_some_and(|number| is_bam || number.is_finite()),
            _ => number(kind, text).is_some(),
        };
        match (tag.kind, tag.value) {
            (b'A', [_]) | (b'Z' | b'H', _) if is_bam => !tag.value.iter().any(u8::is_ascii_control),
            (b'A', value) => matches!(value, [b'!'..=b'~']),
            (b'i', value) => is_number(b'i', value) || is_number(b'I', value),
            (b'f', value) => is_number(b'f', value),
            (b'Z', value) => value.iter().all(|byte| matches!(byte, b' '..=b'~')),
            (b'H', value) => {
                value.len().is_multiple_of(2)
                    && value.iter().all(|byte| matches!(byte, b'0'..=b'9' | b'A'..=b'F'))
            }
            (b'B', [kind] | [kind, b',', ..]) => {
                is_number(*kind, b"0") && tag.items().all(|item| is_number(*kind, item))
            }
            _ => false,
        }
    }
}

impl<'a> Tag<'a> {
    fn split(field: &'a [u8]) -> Option<Self> {
        let &[first, second, b':', kind, b':', ref value @ ..] = field else { return None };
        let is_name = first.is_ascii_alphabetic() && second.is_ascii_alphanumeric();
        is_name.then_some(Self { name: [first, second], kind, value })
    }

    /// The numbers of an array.
    fn items(&self) -> impl Iterator<Item = &'a [u8]> + use<'a> {
        self.value.split(|&byte| byte == b',').skip(1)
    }

    /// Appends a tab, and the tag as SAM spells it.
    pub(crate) fn write(self, out: &mut Vec<u8>) {
        out.extend_from_slice(&[b'\t', self.name[0], self.name[1], b':', self.kind, b':']);
        out.extend_from_slice(self.value);
    }

    /// Appends a tag of [`Tags::copied`] as BAM stores it (SAM specification, section 4.2.4).
    pub(crate) fn encode(self, out: &mut Vec<u8>) {
        let push = |kind: u8, text: &[u8], out: &mut Vec<u8>| {
            let (bytes, width) = number(kind, text).expect("a copied tag is valid");
            out.extend_from_slice(&bytes[..width]);
        };
        let is_beyond_i32 = self.kind == b'i' && number(b'i', self.value).is_none();
        let kind = if is_beyond_i32 { b'I' } else { self.kind };
        out.extend_from_slice(&[self.name[0], self.name[1], kind]);
        match kind {
            b'A' => out.extend_from_slice(self.value),
            b'Z' | b'H' => out.extend(self.value.iter().chain(&[0])),
            b'B' => {
                out.push(self.value[0]);
                out.extend((self.items().count() as u32).to_le_bytes());
                self.items().for_each(|item| push(self.value[0], item, out));
            }
            _ => push(kind, self.value, out),
        }
    }
}

/// A number of one of BAM's types, in little-endian order, and how many of the bytes it takes.
fn number(kind: u8, text: &[u8]) -> Option<([u8; 4], usize)> {
    let (bits, width) = match kind {
        b'c' => (parse::<i8>(text)? as u32, 1),
        b'C' => (parse::<u8>(text)?.into(), 1),
        b's' => (parse::<i16>(text)? as u32, 2),
        b'S' => (parse::<u16>(text)?.into(), 2),
        b'i' => (parse::<i32>(text)? as u32, 4),
        b'I' => (parse::<u32>(text)?, 4),
        b'f' => (parse::<f32>(text)?.to_bits(), 4),
        _ => return None,
    };
    Some((bits.to_le_bytes(), width))
}

fn parse<N: std::str::FromStr>(text: &[u8]) -> Option<N> {
    str::from_utf8(text).ok()?.parse().ok()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn written(tags: Tags<'_>) -> String {
        let mut out = Vec::new();
        tags.copied().for_each(|tag| tag.write(&mut out));
        String::from_utf8(out).unwrap()
    }

    #[test]
    fn only_valid_new_tags_are_copied_from_a_comment() {
        let cases = [
            ("length=72 BC:Z:AC GT  RX:Z:A\tXA:A:!", "\tBC:Z:AC GT\tRX:Z:A\tXA:A:!"),
            ("a1:i:-5\ta1:i:6\tNM:i:0\t\ta2:H:1F", "\ta1:i:-5\ta2:H:1F"),
            ("a1:i:4294967296 a2:f:nan a3:H:1 a4:B:C,256 a5:B:x a6:A:ab 7a:i:1 a8:Z:é", ""),
            ("XS:i:3 ub:i:9 tp:A:P cg:Z:1M", ""),
            ("XS:A:+ ws:i:9 tp:B:c,-1", "\tXS:A:+\tws:i:9\ttp:B:c,-1"),
        ];
        for (comment, expected) in cases {
            assert_eq!(written(Tags::Comment(comment.as_bytes())), expected);
        }
    }

    #[test]
    fn the_values_of_bam_are_not_parsed_again() {
        let tags = "CO:Z:was NM:i:3 in lane XY:i:2\ta1:Z: José  \ta2:f:NaN\ta3:Z:\ta4:A: ";
        assert_eq!(written(Tags::Bam(tags.as_bytes())), format!("\t{tags}"));
        assert_eq!(written(Tags::Bam(b"a1:Z:two\nlines\tNM:i:1\ta2:i:x")), "");
    }
}
