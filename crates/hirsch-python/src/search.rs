//! `search`: each query's best targets.

use std::iter;
use std::sync::Arc;

use hirsch::align::{Aligner, Along, GeneticCode, Mode, Scoring, Strands, Translation};
use hirsch::internal::{
    AlphabetSample, aligned_amino_acids, choose_genetic_code, choose_translation,
};
use hirsch::{QueryHits, SearchOptions, Source, StreamingSearchJob, Targets, choose_alphabet};
use pyo3::prelude::*;

use crate::job::{Context, Launch};
use crate::keywords::{Keywords, choose, refuse};
use crate::output::{Output, Results};
use crate::pairs::read_options;
use crate::results::{Aligned, Frame, Hit, Score, Side, text};
use crate::scores::AlignerSettings;

#[pyfunction]
pub(crate) fn search(
    queries: &Bound<'_, PyAny>,
    targets: Vec<Bound<'_, PyAny>>,
    keywords: Keywords<'_>,
) -> PyResult<Results> {
    let settings = AlignerSettings::new(&keywords, Mode::Local, Strands::Both)?;
    let (options, min_score) = (options(&keywords)?, keywords.decimal("min_score")?);
    let (genetic_code, circular) = (genetic_code(&keywords)?, keywords.names("circular")?);
    let (py, mut launch) = (queries.py(), Launch::new(keywords.threads()?.count()));
    let queries = launch.input(queries, "queries")?;
    let targets = targets.iter().map(|targets| launch.input(targets, "targets"));
    let targets = targets.collect::<PyResult<Vec<_>>>()?;

    let job = launch.start(py, move |context| {
        let reading = read_options(settings.alphabet);
        let queries = context.open(queries, reading)?.for_aligning()?;
        let (inputs, mut targets) = (targets, Targets::default());
        for input in inputs {
            targets.add(context.open(input, reading.comments(true))?)?;
        }
        let (aligner, translation) = set_up(&settings, genetic_code, &queries, targets.samples())?;
        let scoring = Arc::new(aligner.scoring().clone());
        let options = options.min_score(min_score.map(|score| scoring.scale().ceil(score)));
        let job = StreamingSearchJob::new(queries, targets, aligner);
        let job = job.with_translation(translation).with_options(options);
        let job = job.with_circular(circular).prepared(&context.runner)?;
        context.ready();
        job.for_each(&context.runner, |found| send(found, &scoring, translation, context))?;
        Ok(())
    })?;
    Ok(job.into())
}

/// All options but the minimum score, which depends on the scoring's scale.
fn options(keywords: &Keywords) -> PyResult<SearchOptions> {
    let per_target = match keywords.get::<String>("per_target") {
        Ok(Some(name)) => Some(choose("per_target", &name, &[("all", usize::MAX)])?),
        _ => keywords.within("per_target", 1..=usize::MAX)?,
    };
    let sides = [("query", Along::Query), ("target", Along::Target)];
    let along = keywords.get::<String>("along")?.map(|name| choose("along", &name, &sides));
    Ok(SearchOptions::default()
        .along(along.transpose()?.unwrap_or_default())
        .database_size(keywords.within("database_size", 1..=u64::MAX)?)
        .min_target_coverage(keywords.within("min_target_coverage", 0.0..=100.0)?)
        .top(keywords.within("top", 1..=usize::MAX)?.unwrap_or(usize::MAX))
        .per_target(per_target.unwrap_or(1))
        .best_per_locus(keywords.flag("best_per_locus")?)
        .states(keywords.flag("states")?)
        .seeded(keywords.flag("seeded")?)
        .max_evalue(keywords.within("max_evalue", 0.0..=f64::INFINITY)?)
        .min_identity(keywords.within("min_identity", 0.0..=100.0)?)
        .min_coverage(keywords.within("min_coverage", 0.0..=100.0)?))
}

/// The genetic code, if the search is translated.
fn genetic_code(keywords: &Keywords) -> PyResult<Option<GeneticCode>> {
    let number = keywords.get("genetic_code")?;
    if !keywords.flag("translate")? {
        return number.map_or(Ok(None), |_| Err(refuse("genetic_code", "it needs translate=True")));
    }
    choose_genetic_code(number.or(Some(1))).map(Some).map_err(|cause| refuse("genetic_code", cause))
}

fn set_up(
    settings: &AlignerSettings,
    genetic_code: Option<GeneticCode>,
    queries: &Source,
    targets: &[Source],
) -> hirsch::Result<(Aligner, Option<Translation>)> {
    let Some(genetic_code) = genetic_code else {
        let sources = iter::once(queries).chain(targets);
        let detect = || choose_alphabet(sources, settings.scores.implied_alphabet());
        return Ok((settings.aligner(settings.alphabet.map_or_else(detect, Ok)?)?, None));
    };
    let translation = choose_translation(settings.alphabet, &AlphabetSample::of(queries), targets)?
        .with_genetic_code(genetic_code)
        .with_strands(settings.strands.unwrap_or(Strands::Both));
    Ok((Aligner::new(settings.scores.build_translated()?, settings.mode), Some(translation)))
}

fn send(
    found: QueryHits<'_>,
    scoring: &Arc<Scoring>,
    translation: Option<Translation>,
    context: &Context<Output>,
) -> hirsch::Result<()> {
    let alphabet = scoring.alphabet();
    let query = Side::whole(&found.query, alphabet);
    for hit in &found.hits {
        let frame = translation.zip(hit.frame).map(|(translation, number)| {
            let amino_acids = aligned_amino_acids(translation, query.letters(), hit);
            Frame { is_of_query: translation.is_of_queries(), number, amino_acids }
        });
        for alignment in hit.alignment.iter().chain(&hit.continuation) {
            let facts = Hit {
                evalue: hit.significance.map(|significance| significance.evalue),
                bitscore: hit.significance.map(|significance| significance.bit_score),
                upper_bound: found.upper_bound.map(|bound| Score::new(bound, scoring)),
                target_description: text(hit.target.comment()).into_owned(),
                state: hit.state.map(|state| state.name().to_owned()),
                changes: hit.changes.clone(),
                ties: hit.ties.iter().map(|name| text(name).into_owned()).collect(),
            };
            let (range, length) = (&alignment.target, hit.target.sequence().len());
            let target = match range.end > length {
                true => Side::part(hit.target.name(), &hit.target_letters(), range.start, length),
                false => Side::covered(hit.target, range, alphabet),
            };
            let aligned = Aligned::new(alignment.clone(), query.clone(), Some(target), scoring);
            Output::Hit(aligned.in_frame(frame.clone()), facts).send(context)?;
        }
    }
    Ok(())
}
