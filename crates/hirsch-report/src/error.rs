//! What a format cannot hold.

use hirsch_align::{Alphabet, Scale};

use crate::Format;

/// Why a report cannot be made, or a record cannot go into it.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The format cannot hold this alphabet, as SAM cannot hold protein.
    #[error("the {} format cannot hold {alphabet}", format.name())]
    Alphabet {
        /// The format asked for.
        format: Format,
        /// The alphabet of the run.
        alphabet: Alphabet,
    },
    /// The format has no place for a score without its alignment.
    #[error("the {} format needs alignments; scores alone go in tsv, csv or jsonl", .0.name())]
    NeedsAlignments(Format),
    /// A query's name is not valid in SAM. The text says which rule it breaks.
    #[error("SAM forbids a read name {0}")]
    ReadName(&'static str),
    /// An `@RG` line is malformed. The text says how.
    #[error("the read group {0}")]
    ReadGroup(String),
    /// A target cannot be a reference sequence of SAM.
    #[error("the target '{}' cannot be a SAM reference, as {cause}", name.escape_debug())]
    Reference {
        /// The target's name.
        name: String,
        /// Why SAM cannot list the target.
        cause: &'static str,
    },
    /// A value is beyond what its SAM or BAM field holds.
    #[error("SAM cannot hold {0}")]
    Field(String),
    /// The format cannot hold hits between a protein and nucleotides.
    #[error(
        "the {} format cannot hold translated hits; they go in blast6, tsv, csv, jsonl, pair, \
         fasta, bed or html",
        .0.name()
    )]
    Translated(Format),
    /// The chosen columns cannot be written. The text says why, and lists those that can.
    #[error("{0}")]
    Columns(String),
    /// A name of a sample or a record cannot go into the format. The text says why.
    #[error("the name '{name}' {cause}", name = .0.escape_debug(), cause = .1)]
    Name(String, &'static str),
    /// The format's score is an integer, and the scoring has decimals.
    #[error(
        "the {} format holds only whole scores; choose another, such as tsv, or multiply all \
         scores and penalties by {}, which gives the same alignments",
        format.name(),
        scale.get()
    )]
    #[non_exhaustive]
    Fractional {
        /// The format asked for.
        format: Format,
        /// The scoring's scale.
        scale: Scale,
    },
}

impl Format {
    /// Checks that the format can hold the scores of a scoring with this scale.
    ///
    /// # Errors
    ///
    /// [`Error::Fractional`] if the scoring has decimals, for `sam`, `bam` and `paf`, whose `AS` tag
    /// is an integer.
    pub fn check_scale(self, scale: Scale) -> Result<(), Error> {
        match self {
            Self::Sam | Self::Bam | Self::Paf if scale != Scale::ONE => {
                Err(Error::Fractional { format: self, scale })
            }
            _ => Ok(()),
        }
    }

    /// Checks that the format can hold [translated](crate::Translation) hits.
    ///
    /// # Errors
    ///
    /// [`Error::Translated`] for `sam`, `bam` and `paf`, whose CIGARs count the letters of both
    /// sequences one for one.
    pub fn check_translated(self) -> Result<(), Error> {
        match self {
            Self::Sam | Self::Bam | Self::Paf => Err(Error::Translated(self)),
            _ => Ok(()),
        }
    }
}
