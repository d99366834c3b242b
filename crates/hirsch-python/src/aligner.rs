//! `Aligner`: scores and alignments of pairs.

use std::sync::Arc;

use hirsch::AlignJob;
use hirsch::align::{self, Alphabet, Mode, Scoring, Strands};
use hirsch::internal::choose_pair_alphabet;
use pyo3::prelude::*;

use crate::errors::guard;
use crate::input;
use crate::job::Launch;
use crate::keywords::{Keywords, Threads};
use crate::output::{Output, Results};
use crate::pairs::{self, ByAlphabet, PairInputs};
use crate::results::{Aligned, Alignment, Score, Side};
use crate::scores::AlignerSettings;
use crate::threads;

#[pyclass(frozen, module = "hirsch._hirsch")]
pub(crate) struct Aligner {
    settings: AlignerSettings,
    implied_alphabet: Option<Alphabet>,
    aligners: ByAlphabet<Prepared>,
    threads: Threads,
}

struct Prepared {
    aligner: align::Aligner,
    /// The aligner's scoring, for the results to share.
    scoring: Arc<Scoring>,
}

#[pymethods]
impl Aligner {
    #[new]
    fn new(keywords: Keywords<'_>) -> PyResult<Self> {
        let settings = AlignerSettings::new(&keywords, Mode::Global, Strands::Forward)?;
        let (implied_alphabet, threads) = (settings.scores.implied_alphabet(), keywords.threads()?);
        let this = Self { settings, implied_alphabet, aligners: ByAlphabet::new(), threads };
        // Settings that suit no alphabet fail now, and not at the first pair.
        let likely = this.settings.alphabet.or(implied_alphabet).unwrap_or(Alphabet::Dna);
        guard(|| this.prepared(likely).map(drop))?;
        Ok(this)
    }

    fn score(&self, query: &Bound<'_, PyAny>, target: &Bound<'_, PyAny>) -> PyResult<Score> {
        let (py, query, target) = (query.py(), input::letters(query)?, input::letters(target)?);
        let Prepared { aligner, scoring } = guard(|| self.prepared_for(&query, &target))?;
        let cells = threads::cells(&query, &target);
        let score = match threads::is_job(cells) {
            true => self.run_job(py, aligner, [&query, &target], true)?.score,
            false => threads::run_pair(py, cells, || {
                let (query, target) = pairs::encode(scoring, &query, &target)?;
                Ok(aligner.score_pairs(&[(&query, &target)])?[0])
            })?,
        };
        Ok(Score::new(score, scoring))
    }

    fn align(&self, query: &Bound<'_, PyAny>, target: &Bound<'_, PyAny>) -> PyResult<Alignment> {
        let py = query.py();
        let records = [input::record(query, "query")?, input::record(target, "target")?];
        let [query, target] = records.each_ref().map(|record| record.sequence());
        let Prepared { aligner, scoring } = guard(|| self.prepared_for(query, target))?;
        let cells = threads::cells(query, target);
        let alignment = match threads::is_job(cells) {
            true => self.run_job(py, aligner, [query, target], false)?,
            false => threads::run_pair(py, cells, || {
                let (query, target) = pairs::encode(scoring, query, target)?;
                Ok(aligner.align_pairs(&[(&query, &target)])?.swap_remove(0))
            })?,
        };
        let [query, target] = records.map(|record| Side::whole(&record, scoring.alphabet()));
        Ok(Aligned::new(alignment, query, Some(target), scoring).into())
    }

    fn align_many(
        &self,
        queries: &Bound<'_, PyAny>,
        targets: Option<&Bound<'_, PyAny>>,
        is_zipped: bool,
    ) -> PyResult<Results> {
        let mut launch = Launch::new(self.threads.count());
        let inputs = PairInputs::new(&mut launch, queries, targets, is_zipped)?;
        let (settings, implied) = (self.settings.clone(), self.implied_alphabet);
        let job = launch.start(queries.py(), move |context| {
            let (pairs, alphabet) = inputs.open(context, settings.alphabet, implied)?;
            let aligner = settings.aligner(alphabet)?;
            let scoring = Arc::new(aligner.scoring().clone());
            context.ready();
            AlignJob::new(aligner, pairs).for_each(&context.runner, |pair| {
                let alignment = pair.alignment.unwrap_or_default();
                let query = Side::whole(pair.query, alphabet);
                let target = Side::covered(pair.target, &alignment.target, alphabet);
                Output::Pair(Aligned::new(alignment, query, Some(target), &scoring)).send(context)
            })?;
            Ok(())
        })?;
        Ok(job.into())
    }
}

impl Aligner {
    fn prepared(&self, alphabet: Alphabet) -> hirsch::Result<&Prepared> {
        self.aligners.get(alphabet, || {
            let aligner = self.settings.aligner(alphabet)?;
            Ok(Prepared { scoring: Arc::new(aligner.scoring().clone()), aligner })
        })
    }

    fn prepared_for(&self, query: &[u8], target: &[u8]) -> hirsch::Result<&Prepared> {
        let detect = || choose_pair_alphabet(query, target, self.implied_alphabet);
        self.prepared(self.settings.alphabet.map_or_else(detect, Ok)?)
    }

    /// Aligns a long pair. With `scores_only`, the alignment has nothing but its score.
    fn run_job(
        &self,
        py: Python<'_>,
        aligner: &align::Aligner,
        [query, target]: [&[u8]; 2],
        scores_only: bool,
    ) -> PyResult<align::Alignment> {
        let job = AlignJob::new(aligner.clone(), pairs::literal(query, target));
        Launch::new(self.threads.count()).run(py, move |context| {
            let mut found = align::Alignment::default();
            job.with_scores_only(scores_only).for_each(&context.runner, |pair| {
                found = pair.alignment.unwrap_or_default();
                found.score = pair.score;
                Ok(())
            })?;
            Ok(found)
        })
    }
}
