//! Files of scores and of costs.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use hirsch_align::{EditCosts, Matrix};

use crate::{Error, Result};

/// The largest file that is read: far more than any such table needs.
const MAX_TABLE_BYTES: u64 = 1 << 20;

/// The built-in matrix that an argument names, if it does.
pub fn built_in_matrix(argument: &Path) -> Option<Matrix> {
    Matrix::named(argument.to_str()?)
}

/// The matrix that has this name, or else the one in this file.
pub fn load_matrix(argument: &Path) -> Result<Matrix> {
    let name = argument.display().to_string();
    if let Some(matrix) = built_in_matrix(argument) {
        return Ok(matrix);
    } else if !argument.exists() {
        let names = Matrix::names().collect::<Vec<_>>().join(", ");
        return Err(Error::Usage(format!("--matrix {name} is neither a file nor one of {names}")));
    }
    Matrix::parse(&name, &read_table(argument)?).map_err(|error| Error::at(name, error))
}

/// The costs in a file, and a warning if they break the triangle inequality.
pub fn read_costs(path: &Path) -> Result<(EditCosts, Option<String>)> {
    let name = path.display().to_string();
    let costs =
        EditCosts::parse(&name, &read_table(path)?).map_err(|error| Error::at(&name, error))?;
    let warning = costs.shortcut().map(|[from, via, to]| {
        format!(
            "{name} breaks the triangle inequality: '{from}' to '{to}' costs more than '{from}' to \
             '{via}' to '{to}'; each letter is still edited only once"
        )
    });
    Ok((costs, warning))
}

fn read_table(path: &Path) -> Result<Vec<u8>> {
    let mut text = Vec::new();
    File::open(path)
        .and_then(|file| file.take(MAX_TABLE_BYTES + 1).read_to_end(&mut text))
        .map_err(|error| Error::at(path.display(), error))?;
    if text.len() as u64 > MAX_TABLE_BYTES {
        return Err(Error::at(path.display(), "over 1 MiB, which is too large for a matrix"));
    }
    Ok(text)
}
