//! `diff`: how genomes differ from a reference.

use hirsch::report::Differences;
use hirsch::{DiffJob, Differ, ReadOptions, ReferenceSource};
use pyo3::prelude::*;

use crate::input::Input;
use crate::job::Launch;
use crate::keywords::Keywords;
use crate::output::{Compared, Output, Results};
use crate::results::text;

#[pyfunction]
pub(crate) fn diff(
    reference: &Bound<'_, PyAny>,
    samples: Vec<(String, Bound<'_, PyAny>)>,
    keywords: Keywords<'_>,
) -> PyResult<Results> {
    let (py, mut launch) = (reference.py(), Launch::new(keywords.threads()?.count()));
    let is_per_record = keywords.flag("per_record")?;
    let reference = launch.input(reference, "reference")?;
    let named = |(name, contigs)| Ok((name, launch.input(&contigs, "samples")?));
    let samples = samples.into_iter().map(named).collect::<PyResult<Vec<_>>>()?;
    let job = launch.start(py, move |context| {
        let reference = match reference {
            Input::File(path) => ReferenceSource::open(path, &context.runner)?,
            iterable => context.open(iterable, ReadOptions::default())?.into(),
        };
        reference.require_nucleotides()?;
        let differ = Differ::new(reference.load(&context.runner)?, &context.runner)?;
        let mut job = DiffJob::new(&differ).with_sample_per_record(is_per_record);
        for (name, contigs) in samples {
            job = match contigs {
                Input::File(path) => job.with_file(name, path),
                iterable => job.with_sample(name, context.open(iterable, ReadOptions::default())?),
            };
        }
        context.ready();
        job.for_each(&context.runner, |found| {
            Output::Compared(fields(&found, &differ)).send(context)
        })?;
        Ok(())
    })?;
    Ok(job.into())
}

fn fields(found: &Differences, differ: &Differ) -> Compared {
    let variants = found.variants().iter().cloned().map(|variant| {
        let record = text(differ.reference().name(variant.record)).into_owned();
        (record, variant.position, variant.reference, variant.alternative, variant.effects)
    });
    (
        found.sample().to_owned(),
        found.identity(),
        found.reference_coverage(),
        found.sample_coverage(),
        found.snps(),
        found.insertions(),
        found.deletions(),
        found.rearrangements(),
        variants.collect(),
    )
}
