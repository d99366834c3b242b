//! The keywords that say what an aligner scores, and where its alignments may start and end.

use std::path::PathBuf;

use hirsch::Error;
use hirsch::align::{Aligner, Alphabet, FreeEnds, Mode, Preset, Strands};
use hirsch::internal::{Scores, load_matrix};
use pyo3::prelude::*;

use crate::errors::exception;
use crate::keywords::{Keywords, choose, refuse};

const MODES: [(&str, Mode); 4] = [
    ("global", Mode::Global),
    ("local", Mode::Local),
    ("infix", Mode::Infix),
    ("overlap", Mode::Overlap),
];

const ENDS: [(&str, usize); 4] =
    [("query-start", 0), ("query-end", 1), ("target-start", 2), ("target-end", 3)];

/// All that makes an aligner, once the alphabet is known.
#[derive(Clone)]
pub(crate) struct AlignerSettings {
    pub scores: Scores,
    pub mode: Mode,
    pub strands: Option<Strands>,
    /// The strands of nucleotides, unless `strands` is given.
    default_strands: Strands,
    pub alphabet: Option<Alphabet>,
}

impl AlignerSettings {
    pub(crate) fn new(keywords: &Keywords, mode: Mode, default_strands: Strands) -> PyResult<Self> {
        Ok(Self {
            scores: scores(keywords)?,
            mode: chosen_mode(keywords)?.unwrap_or(mode),
            strands: keywords.strands()?,
            default_strands,
            alphabet: keywords.alphabet()?,
        })
    }

    pub(crate) fn aligner(&self, alphabet: Alphabet) -> hirsch::Result<Aligner> {
        let default =
            if alphabet == Alphabet::Dna { self.default_strands } else { Strands::Forward };
        Aligner::new(self.scores.build(alphabet)?, self.mode)
            .with_strands(self.strands.unwrap_or(default))
            .map_err(Error::from)
    }
}

fn scores(keywords: &Keywords) -> PyResult<Scores> {
    let presets = Vec::from_iter(Preset::all().map(|preset| (preset.name(), preset)));
    let preset = |name: String| choose("preset", &name.replace('_', "-"), &presets);
    let matrix = keywords.get::<PathBuf>("matrix")?.map(|name| load_matrix(&name));
    Ok(Scores {
        preset: keywords.get("preset")?.map(preset).transpose()?,
        match_score: keywords.decimal("match")?,
        mismatch: keywords.decimal("mismatch")?,
        matrix: matrix.transpose().map_err(exception)?,
        gap: keywords.decimal("gap")?,
        gap_open: keywords.decimal("gap_open")?,
        iupac: keywords.flag("iupac")?,
    })
}

fn chosen_mode(keywords: &Keywords) -> PyResult<Option<Mode>> {
    let (mode, ends) = (keywords.choice("mode", &MODES)?, keywords.names("free_ends")?);
    if ends.is_empty() {
        return Ok(mode);
    } else if mode.is_some_and(|mode| mode != Mode::Global) {
        return Err(refuse("free_ends", "it is for global mode"));
    }
    let mut is_free = [false; ENDS.len()];
    for name in ends.iter().flat_map(|names| names.split(',')) {
        is_free[choose("free_ends", &name.replace('_', "-"), &ENDS)?] = true;
    }
    let [query_start, query_end, target_start, target_end] = is_free;
    Ok(Some(Mode::FreeEnds(FreeEnds { query_start, query_end, target_start, target_end })))
}
