//! `distance` and `distances`: a metric's value for pairs.

use std::path::PathBuf;

use hirsch::DistanceJob;
use hirsch::align::{self, Alphabet, EditCosts, Metric};
use hirsch::internal::{MAX_COST, choose_pair_alphabet, implied_by_metric, read_costs};
use pyo3::prelude::*;

use crate::errors::{exception, guard, warn};
use crate::job::{Launch, THROUGH_WRAPPER};
use crate::keywords::{Keywords, Threads, refuse};
use crate::output::{Output, Results};
use crate::pairs::{self, ByAlphabet, PairInputs};
use crate::{input, threads};

const METRICS: [(&str, &Metric); 7] = [
    ("edit", &Metric::Edit),
    ("levenshtein", &Metric::Edit),
    ("indel", &Metric::Indel),
    ("hamming", &Metric::Hamming),
    ("snps", &Metric::Snps),
    ("lcs", &Metric::Lcs),
    ("substring", &Metric::Substring),
];

#[pyclass(frozen, module = "hirsch._hirsch")]
pub(crate) struct Comparer {
    settings: Settings,
    comparers: ByAlphabet<align::Comparer>,
    threads: Threads,
}

#[derive(Clone)]
struct Settings {
    metric: Metric,
    max_distance: Option<u64>,
    alphabet: Option<Alphabet>,
    implied_alphabet: Option<Alphabet>,
}

#[pymethods]
impl Comparer {
    #[new]
    fn new(py: Python<'_>, keywords: Keywords<'_>) -> PyResult<Self> {
        let metric = metric(py, &keywords)?;
        let settings = Settings {
            implied_alphabet: implied_by_metric(&metric),
            metric,
            max_distance: keywords.get("max_distance")?,
            alphabet: keywords.alphabet()?,
        };
        Ok(Self { settings, comparers: ByAlphabet::new(), threads: keywords.threads()? })
    }

    fn measure(
        &self,
        query: &Bound<'_, PyAny>,
        target: &Bound<'_, PyAny>,
    ) -> PyResult<Option<u64>> {
        let (py, query, target) = (query.py(), input::letters(query)?, input::letters(target)?);
        let Settings { alphabet, implied_alphabet, .. } = self.settings;
        // Of two words, one may look like DNA and the other not. Protein has all their letters.
        let detect =
            || choose_pair_alphabet(&query, &target, implied_alphabet).unwrap_or(Alphabet::Protein);
        let alphabet = alphabet.unwrap_or_else(detect);
        let comparer = guard(|| self.comparers.get(alphabet, || self.settings.comparer(alphabet)))?;
        let cells = threads::cells(&query, &target);
        if !threads::is_job(cells) {
            return threads::run_pair(py, cells, || {
                let (query, target) = pairs::encode(comparer.scoring(), &query, &target)?;
                Ok(comparer.measure_pairs(&[(&query, &target)])?[0])
            });
        }
        let job = DistanceJob::new(comparer.clone(), pairs::literal(&query, &target));
        Launch::new(self.threads.count()).run(py, move |context| {
            let mut value = None;
            job.for_each(&context.runner, |pair| {
                value = Some(pair.value);
                Ok(())
            })?;
            Ok(value)
        })
    }

    fn measure_many(
        &self,
        queries: &Bound<'_, PyAny>,
        targets: Option<&Bound<'_, PyAny>>,
        is_zipped: bool,
    ) -> PyResult<Results> {
        let (mut launch, settings) = (Launch::new(self.threads.count()), self.settings.clone());
        let inputs = PairInputs::new(&mut launch, queries, targets, is_zipped)?;
        let job = launch.start(queries.py(), move |context| {
            let (pairs, alphabet) = inputs.keeping_gaps(settings.metric.keeps_gaps()).open(
                context,
                settings.alphabet,
                settings.implied_alphabet,
            )?;
            let job = DistanceJob::new(settings.comparer(alphabet)?, pairs);
            context.ready();
            job.for_each(&context.runner, |pair| {
                let names = [pair.query, pair.target].map(|record| record.name().to_vec());
                Output::Distance(names, pair.value).send(context)
            })?;
            Ok(())
        })?;
        Ok(job.into())
    }
}

impl Settings {
    fn comparer(&self, alphabet: Alphabet) -> hirsch::Result<align::Comparer> {
        let comparer = align::Comparer::new(self.metric.clone(), alphabet)?;
        Ok(self.max_distance.into_iter().try_fold(comparer, align::Comparer::with_max_distance)?)
    }
}

fn metric(py: Python<'_>, keywords: &Keywords) -> PyResult<Metric> {
    let metric = keywords.choice("metric", &METRICS)?.unwrap_or(&Metric::Edit);
    let cost = |keyword| keywords.within(keyword, 0..=MAX_COST);
    let numbers = [cost("substitution_cost")?, cost("insertion_cost")?, cost("deletion_cost")?];
    let costs = match (keywords.get::<PathBuf>("costs")?, numbers) {
        (None, [None, None, None]) => return Ok(metric.clone()),
        _ if *metric != Metric::Edit => return Err(refuse("metric", "only 'edit' takes costs")),
        (None, numbers) => {
            let [substitution, insertion, deletion] = numbers.map(|cost| cost.unwrap_or(1));
            EditCosts::new(substitution, insertion, deletion).map_err(exception)?
        }
        (Some(path), [None, None, None]) => {
            let (costs, warning) = read_costs(&path).map_err(exception)?;
            warning.iter().try_for_each(|message| warn(py, message, THROUGH_WRAPPER))?;
            costs
        }
        (Some(_), _) => return Err(refuse("costs", "a table excludes the single costs")),
    };
    Ok(Metric::WeightedEdit(costs))
}
