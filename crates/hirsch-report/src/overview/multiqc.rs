//! The figures of mapped reads as "custom content" for MultiQC, which shows them as a table.

use std::io::{self, Write};

use serde::{Serialize, Serializer};
use serde_json::{Value, json};

use super::Overview;
use super::read_figures::{FIGURES, Figure};

/// A JSON object whose keys stay in their order, which MultiQC gives its columns.
struct Object<T>(Vec<(String, T)>);

impl<T: Serialize> Serialize for Object<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.0.iter().map(|(key, value)| (key, value)))
    }
}

#[derive(Serialize)]
struct Content {
    id: &'static str,
    section_name: &'static str,
    description: &'static str,
    plot_type: &'static str,
    pconfig: Value,
    headers: Object<Value>,
    data: Object<Object<f64>>,
}

impl Overview {
    /// Writes what MultiQC reads from a file whose name ends in `_mqc.json`.
    ///
    /// # Errors
    ///
    /// If writing to `out` fails.
    pub fn write_multiqc(&self, mut out: impl Write) -> io::Result<()> {
        let rows = self.samples.iter().filter_map(|sample| {
            let counts = sample.outcome.as_ref().ok()?.1.reads()?;
            let cell = |figure: &Figure| {
                Some((figure.column.to_owned(), figure.cell((figure.value)(counts)?).parse().ok()?))
            };
            Some((sample.name.clone(), Object(FIGURES.iter().filter_map(cell).collect())))
        });
        let content = Content {
            id: "hirsch",
            section_name: "hirsch",
            description: "How each sample's reads map to the reference.",
            plot_type: "table",
            pconfig: json!({"id": "hirsch_map", "title": "hirsch: mapped reads"}),
            headers: Object(FIGURES.iter().map(header).collect()),
            data: Object(rows.collect()),
        };
        out.write_all(&serde_json::to_vec_pretty(&content)?)
    }
}

fn header(figure: &Figure) -> (String, Value) {
    let format = format!("{{:,.{}f}}", figure.decimals);
    let mut header = json!({"title": figure.label, "format": format, "min": 0});
    if figure.is_percent {
        (header["max"], header["suffix"]) = (100.into(), "%".into());
    }
    (figure.column.to_owned(), header)
}
