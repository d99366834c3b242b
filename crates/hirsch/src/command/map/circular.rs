//! From the values of `--circular` to records.

use std::collections::HashSet;
use std::ffi::OsString;

use hirsch_map::Reference;

use crate::failure::{Failure, Result};

/// The records that the values name, in order. A value is `all`, else one name, else a list.
pub(super) fn records(values: &[OsString], reference: &Reference) -> Result<Vec<usize>> {
    if values.is_empty() {
        return Ok(Vec::new());
    }
    let all = 0..reference.len();
    let known: HashSet<&[u8]> = all.clone().map(|record| reference.name(record)).collect();
    let mut wanted = HashSet::new();
    for value in values.iter().map(|value| value.as_encoded_bytes()) {
        match value {
            b"all" => wanted.extend(&known),
            _ if known.contains(value) => wanted.extend([value]),
            _ => {
                let list = value.strip_suffix(b",").unwrap_or(value);
                for name in list.split(|&byte| byte == b',').map(<[u8]>::trim_ascii) {
                    wanted.insert(*known.get(name).ok_or_else(|| unknown(name))?);
                }
            }
        }
    }
    Ok(all.filter(|&record| wanted.contains(reference.name(record))).collect())
}

fn unknown(name: &[u8]) -> Failure {
    let name = name.escape_ascii();
    Failure::usage(format!("--circular: the reference has no record named '{name}'"))
}
