//! The formats and their names.

/// How a report is laid out.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// Blocks for people, in the EMBOSS `srspair` layout.
    Pair,
    /// A header line and a tab-separated line for each alignment.
    Tsv,
    /// The fields of `Tsv`, for spreadsheets.
    Csv,
    /// The fields of `Tsv`, as one JSON object to a line.
    Jsonl,
    /// The two gapped rows.
    Fasta,
    /// BLAST's 12 tabular columns.
    Blast6,
    /// minimap2's pairwise mapping format.
    Paf,
    /// Six columns that mark the range of the target, with the number of edits as the score.
    Bed,
    /// The Sequence Alignment/Map format, for nucleotides.
    Sam,
    /// The binary, compressed form of `Sam`.
    Bam,
    /// One self-contained web page.
    Html,
}

/// Each format with its name, and then the other file extensions that stand for it.
const NAMES: [(Format, &[&str]); 11] = [
    (Format::Pair, &["pair"]),
    (Format::Tsv, &["tsv"]),
    (Format::Csv, &["csv"]),
    (Format::Jsonl, &["jsonl", "ndjson"]),
    (Format::Fasta, &["fasta", "fa", "fna", "faa", "afa"]),
    (Format::Blast6, &["blast6", "b6", "m8"]),
    (Format::Paf, &["paf"]),
    (Format::Bed, &["bed"]),
    (Format::Sam, &["sam"]),
    (Format::Bam, &["bam"]),
    (Format::Html, &["html", "htm"]),
];

impl Format {
    /// Every format.
    pub fn all() -> impl Iterator<Item = Self> {
        NAMES.into_iter().map(|(format, _)| format)
    }

    /// The format's name, which is also its file extension.
    pub fn name(self) -> &'static str {
        NAMES[self as usize].1[0]
    }

    /// A format by its name or by one of its usual file extensions, in any case.
    ///
    /// ```
    /// use hirsch_report::Format;
    ///
    /// assert_eq!(Format::named("M8"), Some(Format::Blast6));
    /// assert!(Format::all().all(|format| Format::named(format.name()) == Some(format)));
    /// ```
    pub fn named(name: &str) -> Option<Self> {
        let has_name = |names: &[&str]| names.iter().any(|known| known.eq_ignore_ascii_case(name));
        NAMES.into_iter().find_map(|(format, names)| has_name(names).then_some(format))
    }

    /// Whether the format lists the targets ahead of the records, and marks one record of each
    /// query as primary. See [`ReportBuilder::references`](crate::ReportBuilder::references) and
    /// [`Batch::query`](crate::Batch::query).
    pub fn has_references(self) -> bool {
        matches!(self, Self::Sam | Self::Bam)
    }
}
