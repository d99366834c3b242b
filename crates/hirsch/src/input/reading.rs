//! The options for opening a file.

/// How a file is read. Every option is off by default.
#[derive(Debug, Clone, Copy, Default)]
#[must_use]
pub struct ReadOptions {
    pub(super) verbatim: bool,
    pub(super) phred64: bool,
    pub(super) comments: bool,
    pub(super) gaps: bool,
}

impl ReadOptions {
    /// Takes the sequences as text, whose blanks, digits and gaps are kept.
    pub fn verbatim(self, verbatim: bool) -> Self {
        Self { verbatim, ..self }
    }

    /// Converts qualities from Phred+64.
    pub fn phred64(self, phred64: bool) -> Self {
        Self { phred64, ..self }
    }

    /// Keeps what follows the name in each header. The tags of BAM are kept in any case.
    pub fn comments(self, comments: bool) -> Self {
        Self { comments, ..self }
    }

    /// Keeps the gaps of aligned FASTA, for a metric that [compares columns](hirsch_align::Metric::keeps_gaps).
    pub fn gaps(self, gaps: bool) -> Self {
        Self { gaps, ..self }
    }
}
