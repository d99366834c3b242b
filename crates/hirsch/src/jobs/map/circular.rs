//! From the names of circular records to their indices.

use std::collections::HashSet;

use hirsch_map::Reference;

use crate::{Error, Result};

/// The records that the values name, in order. A value is `all`, else one name, else a list.
pub(super) fn records(values: &[Vec<u8>], reference: &Reference) -> Result<Vec<usize>> {
    if values.is_empty() {
        return Ok(Vec::new());
    }
    let all = 0..reference.len();
    let known: HashSet<&[u8]> = all.clone().map(|record| reference.name(record)).collect();
    let mut named = HashSet::new();
    for value in values.iter().map(Vec::as_slice) {
        match value {
            b"all" => named.extend(&known),
            _ if known.contains(value) => named.extend([value]),
            _ => {
                let list = value.strip_suffix(b",").unwrap_or(value);
                for name in list.split(|&byte| byte == b',').map(<[u8]>::trim_ascii) {
                    named.insert(*known.get(name).ok_or_else(|| unknown(name))?);
                }
            }
        }
    }
    Ok(all.filter(|&record| named.contains(reference.name(record))).collect())
}

fn unknown(name: &[u8]) -> Error {
    let name = name.escape_ascii();
    Error::usage(format!("--circular: the reference has no record named '{name}'"))
}
