//! What a search takes from its flags and its first records, for one database or for many.

use std::iter;

use hirsch::align::{Aligner, Alphabet, Scale, Scoring, Translation};
use hirsch::internal::AlphabetSample;
use hirsch::report::Format;
use hirsch::{Database, Source};

use super::{DEFAULTS, SearchOptions};
use crate::cli::failure::{Failure, Result};
use crate::cli::warnings::runner;

/// The aligner and the translation of a search, checked against its flags.
pub(super) struct Setup<'a> {
    flags: &'a SearchOptions,
    queries: AlphabetSample,
    pub aligner: Aligner,
    pub translation: Option<Translation>,
}

impl<'a> Setup<'a> {
    /// Chooses the alphabets from the queries and whichever `targets` are open already.
    pub(super) fn new(
        flags: &'a SearchOptions,
        format: Format,
        queries: &Source,
        targets: &[Source],
    ) -> Result<Self> {
        let (alignment, sample) = (&flags.alignment, AlphabetSample::of(queries));
        let translation = flags.translate.translation(alignment, &sample, targets)?;
        let aligner = match translation {
            None => alignment.aligner(DEFAULTS, format, iter::once(queries).chain(targets))?,
            Some(_) => {
                let scoring = alignment.scoring.scores()?.build_translated()?;
                let aligner = Aligner::new(scoring, alignment.mode.mode(DEFAULTS.mode));
                aligner.with_simd(alignment.run.simd).map_err(Failure::usage)?
            }
        };
        flags.for_library(aligner.scoring().scale()).check(&aligner, &runner())?;
        Ok(Self { flags, queries: sample, aligner, translation })
    }

    pub(super) fn scale(&self) -> Scale {
        self.aligner.scoring().scale()
    }

    /// Which hits are reported, with the minimum score in the aligner's scale.
    pub(super) fn options(&self) -> hirsch::SearchOptions {
        self.flags.for_library(self.scale())
    }

    /// The scoring that encodes the queries.
    pub(super) fn query_scoring(&self) -> Scoring {
        match self.translation {
            Some(translation) if translation.is_of_queries() => Scoring::dna(),
            _ => self.aligner.scoring().clone(),
        }
    }

    /// Checks that targets which were opened later fit the alphabets that were chosen.
    pub(super) fn confirm(&self, targets: &[Source]) -> Result<()> {
        let Self { flags, queries, .. } = self;
        if flags.alignment.input.alphabet().is_some() {
            return Ok(());
        }
        let Some(chosen) = self.translation else {
            return Ok(queries.confirm(self.aligner.scoring().alphabet(), targets)?);
        };
        // One unfit database among many is bad data, and no fault of the flags.
        match queries.choose_translation(targets) {
            Ok(shown) if shown.is_of_queries() == chosen.is_of_queries() => Ok(()),
            Ok(_) => {
                let taken = if chosen.is_of_queries() { Alphabet::Dna } else { Alphabet::Protein };
                Err(Failure::Data(format!(
                    "it looks like {taken}, which the queries were taken for; set --alphabet"
                )))
            }
            Err(error) => Err(Failure::Data(error.to_string())),
        }
    }

    pub(super) fn database(&self, targets: Vec<Source>) -> Result<Database> {
        let aligner = self.aligner.clone();
        let database = match self.translation {
            Some(translation) => Database::translated(targets, aligner, translation, &runner()),
            None => Database::new(targets, aligner, &runner()),
        }?;
        // Of many genomes, each has only some of the names.
        let has = |name: &&str| {
            *name == "all"
                || database.targets().iter().any(|target| target.name() == name.as_bytes())
        };
        let values = self.flags.hits.circular.iter().map(String::as_str);
        let names =
            values.flat_map(|value| iter::once(value).chain(value.split(',').map(str::trim)));
        let names = Vec::from_iter(names.filter(has));
        Ok(database.with_circular(names, &runner())?)
    }
}
