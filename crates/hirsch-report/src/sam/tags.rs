//! SAM tags in the comment of a read.

use std::iter;

/// The tags that describe hirsch's own alignment. They are never copied from the input, where they
/// would be stale.
const OWN: [&[u8]; 12] =
    [b"AS", b"CG", b"MC", b"MD", b"MQ", b"NM", b"SA", b"XS", b"cg", b"tp", b"ub", b"ws"];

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
    copied(comment).count() == fields(comment).count()
}

/// Whether one of the tags that are copied from a comment is `RG`.
pub fn has_read_group(comment: &[u8]) -> bool {
    copied(comment).any(|tag| tag.starts_with(b"RG"))
}

/// Puts a comma after each empty `B` array in the last line, which begins at `start`. noodles
/// refuses an empty array that a tab follows, but accepts it with the comma.
pub(crate) fn pad_empty_arrays(start: usize, out: &mut Vec<u8>) {
    /// The fields of SAM before the tags.
    const FIXED: usize = 11;
    let tabs: Vec<_> = (start..out.len()).filter(|&at| out[at] == b'\t').skip(FIXED - 1).collect();
    for &[before, after] in tabs.array_windows().rev() {
        if matches!(out[before + 1..after], [_, _, b':', b'B', b':', _]) {
            out.insert(after, b',');
        }
    }
}

/// Appends those of the comment's tags whose names pass `filter`, each after a tab.
pub(crate) fn copy(comment: &[u8], filter: impl Fn(&[u8]) -> bool, out: &mut Vec<u8>) {
    for tag in copied(comment).filter(|tag| filter(&tag[..2])) {
        out.push(b'\t');
        out.extend_from_slice(tag);
    }
}

fn copied(comment: &[u8]) -> impl Iterator<Item = &[u8]> {
    let mut seen = Vec::new();
    fields(comment).filter(|field| is_tag(field)).filter(move |tag| {
        let is_new = !OWN.contains(&&tag[..2]) && !seen.contains(&&tag[..2]);
        seen.extend(is_new.then_some(&tag[..2]));
        is_new
    })
}

/// Splits a comment into fields. A field ends at a tab, or at a space that another tag follows,
/// since a text value may hold spaces.
fn fields(mut rest: &[u8]) -> impl Iterator<Item = &[u8]> {
    iter::from_fn(move || {
        rest = rest.trim_ascii_start();
        let ends = |&at: &usize| match &rest[at..] {
            [b' ', next @ ..] => split(next).is_some(),
            other => other[0] == b'\t',
        };
        let end = (0..rest.len()).find(ends).unwrap_or(rest.len());
        rest.split_off(..end).filter(|field| !field.is_empty()).map(<[u8]>::trim_ascii_end)
    })
}

/// The type and the value of a field of the form `XX:T:value`.
fn split(field: &[u8]) -> Option<(u8, &[u8])> {
    let [first, second, b':', kind, b':', value @ ..] = field else { return None };
    (first.is_ascii_alphabetic() && second.is_ascii_alphanumeric()).then_some((*kind, value))
}

fn is_tag(field: &[u8]) -> bool {
    let Some((kind, Ok(value))) = split(field).map(|(kind, value)| (kind, str::from_utf8(value)))
    else {
        return false;
    };
    match kind {
        b'A' => matches!(value.as_bytes(), [b'!'..=b'~']),
        b'i' => is_number("i", value) || is_number("I", value),
        b'f' => is_number("f", value),
        b'Z' => value.bytes().all(|byte| matches!(byte, b' '..=b'~')),
        b'H' => {
            value.len().is_multiple_of(2)
                && value.bytes().all(|byte| matches!(byte, b'0'..=b'9' | b'A'..=b'F'))
        }
        b'B' => {
            let mut items = value.split(',');
            let kind = items.next().unwrap_or_default();
            is_number(kind, "0") && items.all(|item| is_number(kind, item))
        }
        _ => false,
    }
}

/// Whether the text is a number of one of BAM's types.
fn is_number(kind: &str, text: &str) -> bool {
    match kind {
        "c" => text.parse::<i8>().is_ok(),
        "C" => text.parse::<u8>().is_ok(),
        "s" => text.parse::<i16>().is_ok(),
        "S" => text.parse::<u16>().is_ok(),
        "i" => text.parse::<i32>().is_ok(),
        "I" => text.parse::<u32>().is_ok(),
        "f" => text.parse().is_ok_and(f32::is_finite),
        _ => false,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_valid_new_tags_are_copied() {
        let cases = [
            ("length=72 BC:Z:AC GT  RX:Z:A\tXA:A:!", "\tBC:Z:AC GT\tRX:Z:A\tXA:A:!"),
            ("a1:i:-5\ta1:i:6\tNM:i:0\tRG:Z:x\t\ta2:H:1F", "\ta1:i:-5\ta2:H:1F"),
            ("a1:i:4294967296 a2:f:nan a3:H:1 a4:B:C,256 a5:B:x a6:A:ab 7a:i:1 a8:Z:é", ""),
        ];
        for (comment, expected) in cases {
            let mut out = Vec::new();
            copy(comment.as_bytes(), |name| name != b"RG", &mut out);
            assert_eq!(String::from_utf8(out).unwrap(), expected);
        }
    }
}
