//! Patterns that are ready to be looked for.

use std::path::Path;
use std::sync::atomic::AtomicUsize;

use hirsch_align::{Alphabet, Finder, Scoring, Strands};
use hirsch_report::{Format, Report};

use super::FindOptions;
use super::order::Search;
use super::texts::Texts;
use crate::delivery::Delivery;
use crate::failure::{Failure, Result};
use crate::input::{Collection, Estimate, Source};
use crate::options::ShardOptions;
use crate::provenance;

pub(super) struct Patterns<'a> {
    options: &'a FindOptions,
    scoring: Scoring,
    pub collection: Collection,
    /// For all the patterns at once, unless the format takes them one by one.
    finder: Option<Finder>,
}

impl<'a> Patterns<'a> {
    pub(super) fn prepare(
        options: &'a FindOptions,
        source: Source,
        alphabet: Alphabet,
        format: Format,
    ) -> Result<Self> {
        let FindOptions { matching, run, .. } = options;
        let scoring = Scoring::builder(alphabet).match_score(0).mismatch(1).gap(1).build()?;
        // Flags that do not suit these letters are refused before more is read.
        Report::builder(format, &scoring).build().map_err(Failure::usage)?;
        matching.finder(&[], alphabet, run.simd)?;

        source.warn_if_empty();
        let collection = Collection::load(vec![source], &scoring)?;
        matching.warn_of_short(&collection);
        let finder = (!format.has_references())
            .then(|| matching.finder(&collection.records, alphabet, run.simd))
            .transpose()?;
        Ok(Self { options, scoring, collection, finder })
    }

    /// Writes one report. `files` are the patterns' and the texts'. Each pattern's hits are
    /// added to its place in `counts`, if it has one.
    pub(super) fn find(
        &self,
        texts: Texts<'_>,
        files: &[&Path],
        shard: ShardOptions,
        counts: &[AtomicUsize],
        mut delivery: Delivery,
    ) -> Result<()> {
        let Self { options, scoring, collection: patterns, finder } = self;
        let (matching, simd, alphabet) = (&options.matching, options.run.simd, scoring.alphabet());
        let report = delivery.report(scoring).score_name("distance").eqx(options.cigar.eqx);
        let report = matching.describe(provenance::inputs(report, files), alphabet);
        let strands = if matching.strands(alphabet) == Strands::Both { 2.0 } else { 1.0 };
        let rate = matching.cells_per_second(patterns, simd);
        let mut search = |letters: Estimate| {
            let cells = shard.share(letters).times(patterns.letters() * strands);
            let bar = delivery.status.progress(cells, rate);
            Search { matching, simd, shard, scoring, patterns, counts, bar }
        };
        if let Some(finder) = finder {
            return search(texts.letters()).by_text(finder, texts, report, delivery);
        }
        let sources = texts.sources().map(|source| source?.closed());
        let texts = Collection::of_references(sources.collect::<Result<_>>()?, scoring)?;
        search(Estimate::About(texts.letters())).by_pattern(&texts, report, delivery)
    }
}
