//! `find`: every occurrence of some patterns within k edits.

use std::path::PathBuf;
use std::sync::Arc;

use hirsch::align::{Alphabet, Occurrences};
use hirsch::internal::edit_scoring;
use hirsch::{FindJob, FindOptions, Patterns, choose_alphabet};
use pyo3::prelude::*;

use crate::job::Launch;
use crate::keywords::{Keywords, refuse};
use crate::output::{Output, Results};
use crate::pairs::read_options;
use crate::results::{Aligned, Side};

const REPORTS: [(&str, Occurrences); 4] = [
    ("loci", Occurrences::Loci),
    ("ends", Occurrences::Ends),
    ("substrings", Occurrences::Substrings),
    ("best", Occurrences::Best),
];

/// `more_texts` are further files.
#[pyfunction]
pub(crate) fn find(
    patterns: &Bound<'_, PyAny>,
    texts: &Bound<'_, PyAny>,
    more_texts: Vec<PathBuf>,
    keywords: Keywords<'_>,
) -> PyResult<Results> {
    let (options, given) = (options(&keywords)?, keywords.alphabet()?);
    let (py, mut launch) = (texts.py(), Launch::new(keywords.threads()?.count()));
    let (patterns, texts) = (launch.input(patterns, "patterns")?, launch.input(texts, "texts")?);

    let job = launch.start(py, move |context| {
        let patterns = context.open(patterns, read_options(given))?;
        // If the patterns are text, the texts must be read with their blanks and digits.
        let shown = given.map_or_else(|| choose_alphabet([&patterns], None), Ok)?;
        let known = given.or((shown == Alphabet::Text).then_some(shown));
        let texts = context.open(texts, read_options(known))?;
        let alphabet = known.map_or_else(|| choose_alphabet([&patterns, &texts], None), Ok)?;
        let patterns = Patterns::new(patterns, alphabet, options, &context.runner)?;
        context.ready();

        let scoring = Arc::new(edit_scoring(alphabet)?);
        let queries =
            Vec::from_iter(patterns.records().iter().map(|one| Side::whole(one, alphabet)));
        // A text in the text alphabet is kept whole, and so its hits share one copy.
        let mut shared: Option<(usize, Side)> = None;
        let job = FindJob::new(&patterns, texts).with_files(more_texts, read_options(known));
        job.for_each(&context.runner, |hit| {
            let text = match shared.as_ref().filter(|(index, _)| *index == hit.text_index) {
                Some((_, text)) => text.clone(),
                None => Side::covered(hit.text, &hit.alignment.target, alphabet),
            };
            shared = (alphabet == Alphabet::Text).then(|| (hit.text_index, text.clone()));
            let pattern = queries[hit.pattern_index].clone();
            let aligned = Aligned::new(hit.alignment, pattern, Some(text), &scoring);
            Output::Occurrence(aligned, hit.distance).send(context)
        })?;
        Ok(())
    })?;
    Ok(job.into())
}

fn options(keywords: &Keywords) -> PyResult<FindOptions> {
    let occurrences = keywords.choice("report", &REPORTS)?.unwrap_or(Occurrences::Loci);
    let max_distance = match (keywords.get::<u32>("k")?, keywords.get("max_distance")?) {
        (Some(_), Some(_)) => return Err(refuse("k", "max_distance is another name for it")),
        (None, None) if occurrences != Occurrences::Best => {
            return Err(refuse("k", "give the most edits, or ask for report='best'"));
        }
        (k, max_distance) => k.or(max_distance),
    };
    let options = FindOptions::new(max_distance.map(|distance| distance as usize))
        .occurrences(occurrences)
        .indels(!keywords.flag("no_indels")?);
    Ok(keywords.strands()?.into_iter().fold(options, FindOptions::strands))
}
