//! From the names of circular records to their indices.

use std::collections::HashSet;

use crate::{Error, Result};

/// The records that the values name, in order. A value is `all`, else one name, else a list.
pub(super) fn records<'a>(
    values: &[Vec<u8>],
    names: impl Iterator<Item = &'a [u8]> + Clone,
    of: &str,
) -> Result<Vec<usize>> {
    if values.is_empty() {
        return Ok(Vec::new());
    }
    let known: HashSet<&[u8]> = names.clone().collect();
    let mut named = HashSet::new();
    for value in values.iter().map(Vec::as_slice) {
        match value {
            b"all" => named.extend(&known),
            _ if known.contains(value) => named.extend([value]),
            _ => {
                let list = value.strip_suffix(b",").unwrap_or(value);
                for name in list.split(|&byte| byte == b',').map(<[u8]>::trim_ascii) {
                    named.insert(*known.get(name).ok_or_else(|| unknown(name, of))?);
                }
            }
        }
    }
    Ok(names.enumerate().filter(|(_, name)| named.contains(name)).map(|(index, _)| index).collect())
}

fn unknown(name: &[u8], of: &str) -> Error {
    let name = name.escape_ascii();
    Error::usage(format!("--circular: the {of} has no record named '{name}'"))
}
