//! One run's settings, and the choice of layout.

use hirsch_align::{Alphabet, Scoring};

use crate::buffers::Buffers;
use crate::chosen::{ChosenTable, Rows};
use crate::html::{Choice, Page};
use crate::pair::Pair;
use crate::sam::{Provenance, Sam};
use crate::table::{Dialect, Table};
use crate::{ColumnList, Error, Format, ReadGroup};

/// How the results of one run are rendered. Threads can share it.
#[derive(Debug)]
pub struct Report {
    pub(crate) format: Format,
    pub(crate) scoring: Scoring,
    pub(crate) layout: Layout,
    pub(crate) buffers: Buffers,
}

/// A format, with whatever it prepares once for all records.
#[derive(Debug)]
pub(crate) enum Layout {
    Pair(Pair),
    Table(Table),
    Scores(Table),
    Chosen(ChosenTable),
    ChosenScores(ChosenTable),
    Fasta,
    Blast6,
    Paf { eqx: bool },
    Bed,
    Sam(Box<Sam>),
    Html(Page),
}

impl Report {
    /// Starts a report of alignments that were made under `scoring`. It takes scores in units of
    /// 1/[`Scoring::scale`], and prints the numbers that they stand for.
    pub fn builder(format: Format, scoring: &Scoring) -> ReportBuilder {
        ReportBuilder {
            format,
            scoring: scoring.clone(),
            score_name: "score",
            scores_only: false,
            significance: false,
            mapped: false,
            translated: false,
            columns: None,
            colour: false,
            eqx: false,
            references: Vec::new(),
            circular: Vec::new(),
            read_group: None,
            further_read_groups: Vec::new(),
            input_read_groups: Vec::new(),
            input_header: Vec::new(),
            command_line: String::new(),
            settings: Vec::new(),
        }
    }
}

/// The settings of a [`Report`]. A format ignores those that it has no use for.
#[derive(Debug, Clone)]
#[must_use]
pub struct ReportBuilder {
    format: Format,
    scoring: Scoring,
    score_name: &'static str,
    scores_only: bool,
    significance: bool,
    mapped: bool,
    translated: bool,
    columns: Option<ColumnList>,
    colour: bool,
    eqx: bool,
    references: Vec<(Vec<u8>, usize)>,
    circular: Vec<Vec<u8>>,
    read_group: Option<ReadGroup>,
    further_read_groups: Vec<ReadGroup>,
    input_read_groups: Vec<ReadGroup>,
    input_header: Vec<Vec<u8>>,
    command_line: String,
    settings: Vec<(String, String)>,
}

impl ReportBuilder {
    /// Gives the `score` column of `tsv`, `csv` and `jsonl` another name, such as `distance`.
    pub fn score_name(self, score_name: &'static str) -> Self {
        Self { score_name, ..self }
    }

    /// Cuts `tsv`, `csv` and `jsonl` down to query, target and score, for [`Batch::score`](crate::Batch::score).
    pub fn scores_only(self, scores_only: bool) -> Self {
        Self { scores_only, ..self }
    }

    /// Adds the columns `evalue` and `bitscore` to `tsv`, `csv` and `jsonl`.
    pub fn significance(self, significance: bool) -> Self {
        Self { significance, ..self }
    }

    /// Adds the columns `mapq`, `upper_bound`, `role` and `whole_score` to `tsv`, `csv` and
    /// `jsonl`, for [`Batch::read`](crate::Batch::read).
    pub fn mapped(self, mapped: bool) -> Self {
        Self { mapped, ..self }
    }

    /// Declares that every record has a [`Translation`](crate::Translation). The report's scoring
    /// is that of the proteins.
    pub fn translated(self, translated: bool) -> Self {
        Self { translated, ..self }
    }

    /// Chooses and orders the columns of `tsv`, `csv`, `jsonl` and `blast6`, in place of the
    /// default ones. Any other format refuses them.
    pub fn columns(self, columns: impl Into<Option<ColumnList>>) -> Self {
        Self { columns: columns.into(), ..self }
    }

    /// Colours `pair` with a terminal's escape codes.
    pub fn colour(self, colour: bool) -> Self {
        Self { colour, ..self }
    }

    /// Writes `=` and `X` in place of `M` in the CIGARs of `sam`, `bam` and `paf`.
    pub fn eqx(self, eqx: bool) -> Self {
        Self { eqx, ..self }
    }

    /// The name and length of every target, for `sam`, `bam` and the plots of mapped reads in
    /// `html`. Empty targets are left out.
    pub fn references<'a>(self, targets: impl IntoIterator<Item = (&'a [u8], usize)>) -> Self {
        let references = targets.into_iter().map(|(name, length)| (name.to_vec(), length));
        Self { references: references.collect(), ..self }
    }

    /// The names of the [references](Self::references) that `sam` and `bam` mark as circular.
    pub fn circular<'a>(self, names: impl IntoIterator<Item = &'a [u8]>) -> Self {
        Self { circular: names.into_iter().map(<[u8]>::to_vec).collect(), ..self }
    }

    /// The read group of every record of `sam` and `bam`.
    pub fn read_group(self, read_group: Option<ReadGroup>) -> Self {
        Self { read_group, ..self }
    }

    /// The read groups that [batches](crate::Batch::with_read_group) give their records, for the header of
    /// `sam` and `bam`.
    pub fn further_read_groups(self, groups: impl IntoIterator<Item = ReadGroup>) -> Self {
        Self { further_read_groups: groups.into_iter().collect(), ..self }
    }

    /// The read groups that the queries' own `RG` tags name, for the header of `sam` and `bam`.
    /// They are ignored if one group is set [for every record](Self::read_group).
    pub fn input_read_groups(self, groups: impl IntoIterator<Item = ReadGroup>) -> Self {
        Self { input_read_groups: groups.into_iter().collect(), ..self }
    }

    /// The header lines of the queries' files, without their line breaks. `sam` and `bam` copy the
    /// `@RG`, `@PG` and `@CO` lines as they are, and name the last program as the one before
    /// hirsch. The read groups count as [the input's](Self::input_read_groups).
    pub fn input_header(self, lines: impl IntoIterator<Item = impl Into<Vec<u8>>>) -> Self {
        Self { input_header: lines.into_iter().map(Into::into).collect(), ..self }
    }

    /// The command that made the results, for the header of `sam` and `bam`.
    pub fn command_line(self, command_line: impl Into<String>) -> Self {
        Self { command_line: command_line.into(), ..self }
    }

    /// Adds a line to the settings that `html` shows besides the scoring.
    pub fn setting(mut self, label: impl Into<String>, value: impl Into<String>) -> Self {
        self.settings.push((label.into(), value.into()));
        self
    }

    /// The report.
    ///
    /// # Errors
    ///
    /// [`Error::Alphabet`] for SAM of anything but nucleotides, and for FASTA of text;
    /// [`Error::NeedsAlignments`]; [`Error::Reference`]; [`Error::Translated`];
    /// [`Error::Columns`]; [`Error::Fractional`]; [`Error::ReadGroup`] if two groups differ but
    /// share an `ID`.
    pub fn build(self) -> Result<Report, Error> {
        let (format, alphabet) = (self.format, self.scoring.alphabet());
        if self.translated {
            format.check_translated()?;
        }
        format.check_scale(self.scoring.scale())?;
        if let Some(columns) = &self.columns {
            let layout = self.chosen_layout(columns)?;
            return Ok(Report {
                format,
                scoring: self.scoring,
                layout,
                buffers: Buffers::default(),
            });
        }
        let scale = self.scoring.scale();
        let table = |dialect| match self.scores_only {
            true => Layout::Scores(Table::of_scores(dialect, self.score_name).with_scale(scale)),
            false => {
                let table =
                    Table::new(dialect, self.score_name, self.significance).with_scale(scale);
                Layout::Table(if self.mapped { table.with_mapping() } else { table })
            }
        };
        let layout = match format {
            Format::Tsv => table(Dialect::Tsv),
            Format::Csv => table(Dialect::Csv),
            Format::Jsonl => table(Dialect::Jsonl),
            _ if self.scores_only => return Err(Error::NeedsAlignments(format)),
            Format::Pair => Layout::Pair(Pair::new(&self.scoring, self.colour)),
            Format::Blast6 => Layout::Blast6,
            Format::Paf => Layout::Paf { eqx: self.eqx },
            Format::Bed => Layout::Bed,
            Format::Html => {
                // If the score column has another name, such as `distance`, a higher score need not
                // be better.
                let choice = if self.score_name == "score" { Choice::Best } else { Choice::First };
                Layout::Html(Page::new(self.settings, &self.scoring, self.references, choice))
            }
            Format::Fasta if alphabet != Alphabet::Text => Layout::Fasta,
            Format::Sam | Format::Bam if alphabet == Alphabet::Dna => {
                let groups = self.input_read_groups.iter().map(|group| group.line().into());
                let lines = Vec::from_iter(groups.chain(self.input_header));
                let provenance = Provenance::new(self.read_group, &lines, &self.command_line)
                    .with_further_groups(self.further_read_groups)?;
                let sam = Sam::new(format, self.references, self.circular, provenance, self.eqx)?;
                Layout::Sam(Box::new(sam))
            }
            Format::Fasta | Format::Sam | Format::Bam => {
                return Err(Error::Alphabet { format, alphabet });
            }
        };
        Ok(Report { format, scoring: self.scoring, layout, buffers: Buffers::default() })
    }

    fn chosen_layout(&self, columns: &ColumnList) -> Result<Layout, Error> {
        let table = |rows| {
            let table = ChosenTable::new(columns, self.format, rows, self.score_name);
            table.map(|table| table.with_scale(self.scoring.scale()))
        };
        Ok(match self {
            Self { scores_only: true, .. } => Layout::ChosenScores(table(Rows::Scores)?),
            Self { mapped: true, .. } => Layout::Chosen(table(Rows::Reads)?),
            _ => Layout::Chosen(table(Rows::Hits)?),
        })
    }
}
