//! A sample's row in a table of the page.

use std::fmt::{self, Formatter};

use super::{Findings, Sample};
use crate::html::markup::{Escaped, Link};

impl Sample {
    /// `cells` fills the `width` columns after the sample's name.
    pub(super) fn row(
        &self,
        f: &mut Formatter<'_>,
        width: usize,
        cells: impl FnOnce(&mut Formatter<'_>, &Findings) -> fmt::Result,
    ) -> fmt::Result {
        let name = Escaped(&self.name);
        write!(f, "<tr><th scope=\"row\" title=\"{name}\">")?;
        match &self.outcome {
            Ok((report, findings)) => {
                write!(f, "<a href=\"./{}\">{name}</a></th>", Link(report))?;
                cells(f, findings)?;
            }
            Err(_) => write!(f, "{name}</th><td class=\"failed\" colspan=\"{width}\">failed")?,
        }
        writeln!(f, "</tr>")
    }
}
