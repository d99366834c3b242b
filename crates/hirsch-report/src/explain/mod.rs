//! One pair's table for people: in a terminal, or as a page.

mod page;
mod path;
mod terminal;

use std::io::{self, Write};

use hirsch_align::{Alignment, Cell, Decimal, Explanation, Strand, reverse_complement};

use self::path::Path;
use crate::Entry;
use crate::columns::printable;

const RECURRENCE: &str = "Recurrence, without any term outside the table";
const LEGEND: &str = "An arrow points to where a value comes from.";

/// Shows an [`Explanation`]: the recurrence, the table with the first optimal alignment's path,
/// that alignment and its edits, and how many others there are.
///
/// ```
/// use hirsch_align::{Alphabet, Comparer, Metric};
/// use hirsch_report::{Entry, ExplanationReport};
///
/// let (query, target) = (Entry::new(b"q", b"cat"), Entry::new(b"t", b"cart"));
/// let comparer = Comparer::new(Metric::Edit, Alphabet::Text)?;
/// let explanation = comparer.explain(query.letters, target.letters)?;
/// let mut out = Vec::new();
/// ExplanationReport::new(&explanation, query, target).write_text(&mut out)?;
/// assert!(String::from_utf8(out)?.contains("insert r"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug, Clone)]
#[must_use]
pub struct ExplanationReport<'a> {
    explanation: &'a Explanation,
    first: Alignment,
    /// The query's letters, on the strand that was aligned.
    query: Vec<char>,
    target: Vec<char>,
    settings: Vec<(String, String)>,
    listed: usize,
    colour: bool,
}

/// One of the recurrence's tables.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Layer {
    H,
    E,
    F,
}

impl Layer {
    fn value(self, cell: Cell) -> Option<i64> {
        match self {
            Self::H => cell.value,
            Self::E => cell.deletion,
            Self::F => cell.insertion,
        }
    }

    fn arrows(self, cell: Cell) -> impl Iterator<Item = char> {
        let arrows = [(cell.left, '←'), (cell.diagonal, '↖'), (cell.up, '↑')].into_iter();
        arrows.filter_map(move |(has, arrow)| (has && self == Self::H).then_some(arrow))
    }

    fn title(self) -> &'static str {
        match self {
            Self::H => "Table H",
            Self::E => "Table E, of alignments that end with a target letter against a gap",
            Self::F => "Table F, of alignments that end with a query letter against a gap",
        }
    }
}

impl<'a> ExplanationReport<'a> {
    /// Joins an explanation to the sequences that it was made from. If other sequences are given,
    /// writing may panic.
    pub fn new(explanation: &'a Explanation, query: Entry<'_>, target: Entry<'_>) -> Self {
        let first = explanation.optimal().iter().next().unwrap_or_default();
        let text = |bytes: &[u8]| -> Vec<char> {
            String::from_utf8_lossy(bytes).chars().map(printable).collect()
        };
        let (rows, strand) = match first.strand {
            Strand::Forward => (text(query.letters), ""),
            Strand::Reverse => (text(&reverse_complement(query.letters)), ", reverse complement"),
        };
        let columns = text(target.letters);
        let [query, target] = [query, target].map(|entry| String::from_iter(text(entry.name)));
        let settings = vec![
            ("Rows".to_owned(), format!("q = {query}{strand}, n = {}", rows.len())),
            ("Columns".to_owned(), format!("t = {target}, m = {}", columns.len())),
        ];
        Self {
            explanation,
            first,
            query: rows,
            target: columns,
            settings,
            listed: 0,
            colour: false,
        }
    }

    /// Adds a line to the settings that the report shows.
    pub fn setting(mut self, label: impl Into<String>, value: impl Into<String>) -> Self {
        self.settings.push((label.into(), value.into().chars().map(printable).collect()));
        self
    }

    /// Also lists up to `listed` optimal alignments. An HTML page lists at most 1,000.
    pub fn list(self, listed: usize) -> Self {
        Self { listed, ..self }
    }

    /// Colours the text with a terminal's escape codes.
    pub fn colour(self, colour: bool) -> Self {
        Self { colour, ..self }
    }

    /// Writes the explanation as text, and each listed alignment as soon as it is found.
    ///
    /// # Errors
    ///
    /// If writing to `out` fails.
    pub fn write_text(&self, out: impl Write) -> io::Result<()> {
        let mut out = io::BufWriter::new(out);
        terminal::write(self, &mut out)?;
        out.flush()
    }

    /// Writes the explanation as one self-contained web page.
    ///
    /// # Errors
    ///
    /// If writing to `out` fails.
    pub fn write_html(&self, mut out: impl Write) -> io::Result<()> {
        out.write_all(page::render(self).as_bytes())
    }

    fn layers(&self) -> &'static [Layer] {
        if self.explanation.is_affine() { &[Layer::H, Layer::E, Layer::F] } else { &[Layer::H] }
    }

    /// The optimal score.
    fn score(&self) -> Decimal {
        self.explanation.scale().decimal(self.first.score)
    }

    /// A cell's value in one of the tables, or a dot if it has none.
    fn value(&self, layer: Layer, cell: Cell) -> String {
        let scale = self.explanation.scale();
        layer.value(cell).map_or("·".to_owned(), |value| scale.decimal(value).to_string())
    }

    fn path(&self, alignment: &Alignment) -> Path {
        Path::new(alignment, &self.query, &self.target)
    }

    fn recurrence(&self) -> impl Iterator<Item = String> {
        self.explanation.recurrence().lines().map(|line| line.chars().map(printable).collect())
    }

    /// The number of optimal alignments, and the singular or plural noun to print after it.
    fn count(&self) -> (String, &'static str) {
        let count = self.explanation.optimal().count().to_string();
        let noun = if count == "1" { "optimal alignment" } else { "optimal alignments" };
        (count, noun)
    }

    /// The heading of a list of at most `limit` alignments.
    fn list_title(&self, limit: usize) -> String {
        match self.explanation.optimal().count().to_u64() {
            Some(count) if count <= limit as u64 => "Every optimal alignment".to_owned(),
            _ => format!("The first {limit} of the optimal alignments"),
        }
    }
}
