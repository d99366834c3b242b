//! Telling mates by their names.

use std::borrow::Cow;

use hirsch_fastx::Record;

/// The name of two mates, without what tells them apart: `/1` and `/2` or `/3`, at the end or
/// before a suffix such as `:UMI`, or a final `.1` and `.2`, or `_1` and `_2`. `None` if the names
/// are not those of mates.
pub(crate) fn shared_mate_name<'a>(first: &'a Record, second: &Record) -> Option<Cow<'a, [u8]>> {
    match (first.name(), second.name()) {
        ([a @ .., b'/', b'1' | b'2'], [b @ .., b'/', b'1' | b'2']) if a == b && !a.is_empty() => {
            Some(a.into())
        }
        (a, b) if a == b => Some(a.into()),
        (a, b) => {
            let mark = a.iter().zip(b).take_while(|(a, b)| a == b).count().checked_sub(1)?;
            let suffix = match (&a[mark..], &b[mark..]) {
                ([b'/', b'1'..=b'4', a @ ..], [_, b'1'..=b'4', b @ ..]) if a == b => a,
                ([b'.' | b'_', b'1'], [_, b'2']) => &[],
                _ => return None,
            };
            // PacBio names such as `movie/12/ccs` and `movie/1/ccs` number different reads.
            let is_number =
                suffix.first().is_some_and(|&byte| byte.is_ascii_digit() || byte == b'/');
            let stem = Some(&a[..mark]).filter(|stem| !stem.is_empty() && !is_number)?;
            Some(if suffix.is_empty() { stem.into() } else { [stem, suffix].concat().into() })
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn mates_differ_only_in_their_number() {
        let shared = |a: &str, b: &str| {
            let [a, b] = [a, b].map(|name| Record::new(name.as_bytes(), b""));
            shared_mate_name(&a, &b).map(|name| String::from_utf8(name.into_owned()).unwrap())
        };
        for (a, b) in [("x", "x"), ("x/1", "x/2"), ("x/2", "x/1"), ("x/1", "x/3"), ("x_1", "x_2")] {
            assert_eq!(shared(a, b).as_deref(), Some("x"), "{a} {b}");
        }
        assert_eq!(shared("x/1:ACGT", "x/2:ACGT").as_deref(), Some("x:ACGT"));
        let unrelated = [
            ("x/1:ACGT", "x/2:ACGA"),
            ("x/1", "y/2"),
            ("x/1", "x/5"),
            ("x.1", "x.3"),
            ("x1", "x2"),
            ("/1", "/2"),
            ("x/10", "x/20"),
            ("m/1/ccs", "m/2/ccs"),
            ("x", "x/2"),
        ];
        for (a, b) in unrelated {
            assert_eq!(shared(a, b), None, "{a} {b}");
        }
    }
}
