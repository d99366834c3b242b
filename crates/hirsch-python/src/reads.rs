//! The reads of a mapping job, with the keywords that say how they are read and paired.

use hirsch::internal::MAX_INSERT;
use hirsch::map::InsertSize;
use hirsch::{Error, MapJob, Mapper, ReadOptions, Source};
use pyo3::prelude::*;

use crate::input::Input;
use crate::job::{Context, Launch};
use crate::keywords::{Keywords, refuse};

pub(crate) struct Reads {
    reads: Input,
    mates: Option<Input>,
    options: ReadOptions,
    is_interleaved: bool,
    insert_size: Option<InsertSize>,
    /// Whether they are taken for nucleotides without a look at their letters.
    is_declared: bool,
}

impl Reads {
    pub(crate) fn new(
        reads: &Bound<'_, PyAny>,
        mates: Option<&Bound<'_, PyAny>>,
        keywords: &Keywords<'_>,
        is_declared: bool,
        launch: &mut Launch,
    ) -> PyResult<Self> {
        let (is_interleaved, insert_size) = (keywords.flag("interleaved")?, insert_size(keywords)?);
        let options = ReadOptions::default().phred64(keywords.flag("phred64")?);
        let reads = launch.input(reads, "reads")?;
        let mates = mates.map(|mates| launch.input(mates, "mates")).transpose()?;
        if is_interleaved && mates.is_some() {
            return Err(refuse("interleaved", "the mates are then among the reads"));
        } else if is_interleaved {
            launch.number_in_pairs();
        }
        Ok(Self { reads, mates, options, is_interleaved, insert_size, is_declared })
    }

    /// Opens the reads.
    pub(crate) fn job<'a, T: Send + 'static>(
        self,
        mapper: &'a Mapper,
        context: &Context<T>,
    ) -> hirsch::Result<MapJob<'a>> {
        let Self { reads, mates, options, is_interleaved, insert_size, is_declared } = self;
        let open = |input| -> hirsch::Result<Source> {
            let source = context.open(input, options)?;
            if is_declared { Ok(source) } else { source.require_nucleotides().map(|()| source) }
        };
        let (reads, mates) = (open(reads)?, mates.map(open).transpose()?);
        if insert_size.is_some() && mates.is_none() && !is_interleaved && !reads.has_mates() {
            return Err(Error::Usage("insert_size: it needs pairs".into()));
        }
        let job = MapJob::new(mapper, reads).with_mates(mates).with_interleaved(is_interleaved);
        Ok(job.with_insert_size(insert_size))
    }
}

pub(crate) fn insert_size(keywords: &Keywords) -> PyResult<Option<InsertSize>> {
    match keywords.get::<[i32; 2]>("insert_size")? {
        None => Ok(None),
        Some([mean, deviation @ (0..)])
            if mean.unsigned_abs().max(deviation as u32) <= MAX_INSERT =>
        {
            Ok(Some(InsertSize::new(mean, deviation as u32)))
        }
        Some(_) => Err(refuse("insert_size", "it needs a mean and a deviation of up to 100,000")),
    }
}
