//! The header lines that say where the reads come from, and what was done to them.

use std::collections::HashSet;

use super::ReadGroup;
use crate::Error;

/// The `ID` of hirsch's own `@PG` line, unless an input has it.
const PROGRAM: &str = "hirsch";

#[derive(Debug, Default)]
pub(crate) struct Provenance {
    /// The read group that the user gave for every record, in place of the inputs' own.
    pub(super) given_group: Option<ReadGroup>,
    /// The lines of the groups that some batches give their records instead.
    further_groups: Vec<Vec<u8>>,
    /// The `@RG`, `@PG` and `@CO` lines of the inputs, in that order.
    groups: Vec<Vec<u8>>,
    programs: Vec<Vec<u8>>,
    comments: Vec<Vec<u8>>,
    command_line: String,
}

impl Provenance {
    /// Of several inputs' lines, the first with each read group's `ID` is kept, and each program's
    /// and each comment once. Programs that differ but share an `ID` are told apart by a number.
    pub(crate) fn new(
        given_group: Option<ReadGroup>,
        lines: &[Vec<u8>],
        command_line: &str,
    ) -> Self {
        let mut own = Self { given_group, command_line: escaped(command_line), ..Self::default() };
        let (mut seen, mut group_ids) = (HashSet::new(), HashSet::new());
        let is_one_line = |line: &&Vec<u8>| !line.iter().any(|byte| b"\n\r\0".contains(byte));
        for line in lines.iter().filter(is_one_line).filter(|&line| seen.insert(line)) {
            match line.first_chunk() {
                Some(b"@RG\t") if group_ids.insert(value(line, b"ID:")) => {
                    own.groups.push(line.clone());
                }
                Some(b"@PG\t") => {
                    let fields = line.split(|&byte| byte == b'\t').map(|field| {
                        let id = field.strip_prefix(b"ID:").map(|id| own.unused_id(id));
                        id.map_or_else(|| field.to_vec(), |id| [b"ID:", &id[..]].concat())
                    });
                    let line = Vec::from_iter(fields).join(&b'\t');
                    own.programs.push(line);
                }
                Some(b"@CO\t") => own.comments.push(line.clone()),
                _ => {}
            }
        }
        own
    }

    /// Adds each group that the header lacks.
    pub(crate) fn with_further_groups(mut self, groups: Vec<ReadGroup>) -> Result<Self, Error> {
        for group in groups {
            let (id, line) = (group.id(), group.line().as_bytes());
            let namesake =
                self.group_lines().find(|line| value(line, b"ID:") == Some(id.as_bytes()));
            match namesake.map(|other| other == line) {
                None => self.further_groups.push(line.into()),
                Some(true) => {}
                Some(false) => {
                    return Err(Error::ReadGroup(format!("shares the ID '{id}' with another")));
                }
            }
        }
        Ok(self)
    }

    pub(super) fn has_input_groups(&self) -> bool {
        !self.groups.is_empty()
    }

    fn group_lines(&self) -> impl Iterator<Item = &[u8]> {
        let given = self.given_group.as_ref().map(|group| group.line().as_bytes());
        let inputs = self.groups.iter().filter(move |_| given.is_none());
        given.into_iter().chain(inputs.chain(&self.further_groups).map(Vec::as_slice))
    }

    /// Appends the lines, with hirsch as the last program.
    pub(super) fn write(&self, out: &mut Vec<u8>) {
        let own = self.own_program();
        let others = self.programs.iter().chain([&own]).chain(&self.comments);
        for line in self.group_lines().chain(others.map(Vec::as_slice)) {
            out.extend_from_slice(line);
            out.push(b'\n');
        }
    }

    fn own_program(&self) -> Vec<u8> {
        let mut line = [b"@PG\tID:", &self.unused_id(PROGRAM.as_bytes())[..]].concat();
        line.extend(format!("\tPN:{PROGRAM}").bytes());
        // The last program is one that no other names as its predecessor.
        let earlier: HashSet<_> = self.programs.iter().map(|line| value(line, b"PP:")).collect();
        let mut ids = self.programs.iter().filter_map(|line| value(line, b"ID:"));
        if let Some(last) = ids.rfind(|&id| !earlier.contains(&Some(id))) {
            line.extend([b"\tPP:", last].concat());
        }
        line.extend(concat!("\tVN:", env!("CARGO_PKG_VERSION")).bytes());
        if !self.command_line.is_empty() {
            line.extend(format!("\tCL:{}", self.command_line).bytes());
        }
        line
    }

    /// `id`, or if a program has that, `id.1` or the next that is free, as samtools numbers them.
    fn unused_id(&self, id: &[u8]) -> Vec<u8> {
        let used: HashSet<_> = self.programs.iter().map(|line| value(line, b"ID:")).collect();
        let numbered = (1..).map(|number| [id, format!(".{number}").as_bytes()].concat());
        let mut ids = [id.to_vec()].into_iter().chain(numbered);
        ids.find(|id| !used.contains(&Some(id))).expect("the numbers do not end")
    }
}

/// The value of a line's first field that starts with `tag`.
fn value<'a>(line: &'a [u8], tag: &[u8]) -> Option<&'a [u8]> {
    line.split(|&byte| byte == b'\t').find_map(|field| field.strip_prefix(tag))
}

/// Escapes all but printable ASCII for a header value, in which a tab would start a new field and a
/// line break a new record.
fn escaped(text: &str) -> String {
    let mut out = String::new();
    for character in text.chars() {
        match character {
            ' '..='~' => out.push(character),
            _ => out.extend(character.escape_default()),
        }
    }
    out
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn two_inputs_share_what_is_equal_and_no_id_stands_twice() {
        let first = ["@CO\tx", "@PG\tID:b\tPP:hirsch", "@PG\tID:hirsch", "@RG\tID:1\tSM:a"];
        let second = ["@CO\tx", "@PG\tID:hirsch", "@RG\tID:1\tSM:b", "@SQ\tSN:c", "@CO\ty\n@SQ"];
        let header = |lines: &[&str]| {
            let (lines, mut out) = (Vec::from_iter(lines.iter().map(|&line| line.into())), vec![]);
            Provenance::new(None, &lines, "").write(&mut out);
            String::from_utf8(out).unwrap().replace(env!("CARGO_PKG_VERSION"), "")
        };
        assert_eq!(
            header(&[&first[..], &second].concat()),
            "@RG\tID:1\tSM:a\n@PG\tID:b\tPP:hirsch\n@PG\tID:hirsch\n\
             @PG\tID:hirsch.1\tPN:hirsch\tPP:b\tVN:\n@CO\tx\n"
        );
        assert_eq!(
            header(&["@PG\tID:a\tCL:one", "@PG\tID:a\tCL:two"]),
            "@PG\tID:a\tCL:one\n@PG\tID:a.1\tCL:two\n@PG\tID:hirsch\tPN:hirsch\tPP:a.1\tVN:\n"
        );
    }
}
