//! Named sets of scores.

use std::fmt;

use super::Decimal;
use crate::Alphabet;

/// A named set of scores, for [`ScoringBuilder::preset`](crate::ScoringBuilder::preset).
///
/// ```
/// use hirsch_align::{Alphabet, Preset, Scoring};
///
/// let bwa = Preset::Bwa.scoring();
/// assert_eq!(bwa.to_string(), "preset bwa: match 1, mismatch 4, gap open 6, gap 1");
///
/// let stricter = Scoring::builder(Alphabet::Dna).preset(Preset::Bwa).gap_open(9).build()?;
/// assert_eq!((stricter.gap_open(), stricter.gap()), (9, Some(1)));
/// # Ok::<(), hirsch_align::Error>(())
/// ```
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Preset {
    /// For accurate short reads that go to a variant caller. An indel of 40 bases stays one gap.
    ShortReads,
    /// For noisy long reads, whose small indels should be aligned as gaps.
    LongReads,
    /// The defaults of `bwa mem`.
    Bwa,
    /// The defaults of `blastn -task blastn`.
    Blastn,
    /// The defaults of `blastp`.
    Blastp,
    /// The defaults of EMBOSS `needle` and `water`: EDNAFULL or BLOSUM62 by the alphabet, and gaps
    /// that cost 10 for their first letter and 0.5 for each further one.
    Emboss,
    /// For contigs and genomes of close relatives. A deletion of whole codons stays one gap.
    Assembly,
}

/// What a preset sets.
pub(super) struct PresetScores {
    /// The match score and the mismatch penalty. `None` stands for BLOSUM62.
    pub uniform: Option<[i32; 2]>,
    pub gap_open: Decimal,
    pub gap: Decimal,
}

impl Preset {
    /// Every preset.
    pub fn all() -> impl Iterator<Item = Self> + Clone {
        [
            Self::ShortReads,
            Self::LongReads,
            Self::Assembly,
            Self::Bwa,
            Self::Blastn,
            Self::Blastp,
            Self::Emboss,
        ]
        .into_iter()
    }

    /// The preset with this [name](Self::name), in any letter case.
    pub fn named(name: &str) -> Option<Self> {
        Self::all().find(|preset| preset.name().eq_ignore_ascii_case(name))
    }

    /// The preset's name on the command line, such as `short-reads`.
    pub fn name(self) -> &'static str {
        match self {
            Self::ShortReads => "short-reads",
            Self::LongReads => "long-reads",
            Self::Assembly => "assembly",
            Self::Bwa => "bwa",
            Self::Blastn => "blastn",
            Self::Blastp => "blastp",
            Self::Emboss => "emboss",
        }
    }

    /// Whether the preset has scores for this alphabet.
    pub fn suits(self, alphabet: Alphabet) -> bool {
        alphabet == self.alphabet() || (self, alphabet) == (Self::Emboss, Alphabet::Protein)
    }

    /// The preset's scoring, with no setting overridden. For [`Emboss`](Self::Emboss) it is that of
    /// nucleotides.
    pub fn scoring(self) -> super::Scoring {
        super::Scoring::builder(self.alphabet()).preset(self).build().expect("presets are valid")
    }

    /// The preset's scoring for mapping reads. It differs from [`scoring`](Self::scoring) only for
    /// [`ShortReads`](Self::ShortReads), whose gaps cost more to open. Or else a read's last few
    /// bases would take a false gap to save the [clip penalty](Self::clip_penalty).
    pub fn mapping_scoring(self) -> super::Scoring {
        let builder = super::Scoring::builder(self.alphabet()).preset(self);
        let builder = if self == Self::ShortReads { builder.gap_open(14) } else { builder };
        builder.build().expect("presets are valid")
    }

    /// What each clipped end costs a read that is mapped.
    pub fn clip_penalty(self) -> u32 {
        match self {
            Self::ShortReads => 10,
            Self::Bwa => 5,
            _ => 0,
        }
    }

    fn alphabet(self) -> Alphabet {
        if self == Self::Blastp { Alphabet::Protein } else { Alphabet::Dna }
    }

    pub(super) fn scores(self, alphabet: Alphabet) -> PresetScores {
        let (uniform, gap_open, gap) = match self {
            Self::ShortReads => (Some([2, 8]), 12, 1),
            Self::LongReads => (Some([2, 4]), 4, 2),
            Self::Assembly => (Some([1, 6]), 12, 1),
            Self::Bwa => (Some([1, 4]), 6, 1),
            Self::Blastn => (Some([2, 3]), 5, 2),
            Self::Blastp => (None, 11, 1),
            Self::Emboss => {
                // EDNAFULL's scores among A, C, G and T, for settings that rule out a matrix.
                let uniform = (alphabet == Alphabet::Dna).then_some([5, 4]);
                let [gap_open, gap] = [950, 50].map(Decimal::from_hundredths);
                return PresetScores { uniform, gap_open, gap };
            }
        };
        PresetScores { uniform, gap_open: gap_open.into(), gap: gap.into() }
    }
}

impl fmt::Display for Preset {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}
